"""A verdict on each claim. The paper's one table cannot be rerun."""

from pathlib import Path

import numpy as np
import pandas as pd

from ecgwave.studies.compare import HALF, LITERAL, Claim, Paper, Verdict, check, judged, published
from ecgwave.studies.results import Tables

from .experiment import STUDY
from .minutes import RECORDS
from .protocol import CLEAN, HUM, IN_BAND, MINUTE, MOTION, OUT_OF_BAND, OWN, SHARED, UNTRIED, WANDER

FOLDER = Path(__file__).parent
SHUFFLED = "entropies shuffled among the windows"

RISES = "Noise raises the entropy of levels 2 to 4"
FINDS = "The method finds the stretches that strong noise has ruined"
KINDS = "It works for different kinds of noise"
ERRORS = "The marks fall where heartbeats are hard to detect"
BEATS_ENERGY = "Entropy shows noise better than energy does"


def above_zero(intervals: pd.DataFrame | pd.Series) -> bool:
    """Whether a 95% interval, or each of several, lies above zero."""
    return bool(np.all(intervals["low"] > 0))


def separates(seconds: pd.Series, ruined: str = MOTION, usable: str = CLEAN) -> bool:
    """Whether half a minute more is marked under the one kind of noise than under the other."""
    return bool(seconds[ruined] - seconds[usable] >= HALF * MINUTE)


def finds_each_kind(seconds: pd.Series) -> bool:
    """Whether every noise that hides the beats is told from none."""
    return all(separates(seconds, ruined=kind) for kind in IN_BAND)


def passes_wander_and_hum(seconds: pd.Series) -> bool:
    """Whether the two noises that leave the beats in sight are told from electrode motion."""
    return all(separates(seconds, usable=kind) for kind in OUT_OF_BAND)


def marked_seconds(printed: str) -> float:
    """How much of its minute a row of Table 1 marks."""
    if printed in ("none", "all"):
        return float(MINUTE) if printed == "all" else 0.0
    spans = (span.split("-") for span in printed.split(";"))
    return sum(float(stop) - float(start) for start, stop in spans)


def compare(tables: Tables) -> pd.DataFrame:
    """Table 1, with nothing beside it."""
    seconds = published(FOLDER, 1)["seconds"].map(marked_seconds)
    cells = {"table": 1, "reading": LITERAL, "row": seconds.index, "column": "Type II seconds"}
    unknown = dict.fromkeys(("rerun", "sd", "difference", "agrees"), np.nan)
    return pd.DataFrame(cells | {"published": seconds.to_numpy()} | unknown)


def _entropy_rises(tables: Tables) -> Claim:
    rises = tables["rises"].set_index("noise")
    noisy = rises.loc[list(IN_BAND)]
    rise = check(
        "Is the 95% interval of the rise above zero, at every level and for each kind of noise?",
        above_zero,
        rerun={"noise added": noisy},
        published=None,
        baselines={"no noise added": rises.loc[[CLEAN]]},
    )
    evidence = (
        f"Over {len(RECORDS)} public records, strong noise adds {noisy['mean'].min():.1f} to "
        f"{noisy['mean'].max():.1f} bits, depending on the level and the kind of noise."
    )
    return judged(RISES, [rise], evidence, "chen2013-rise")


def _finds_noise(tables: Tables) -> list[Claim]:
    seconds = tables["minutes"].groupby(["method", "reading"]).mean()
    own, shared = (seconds.loc["entropy", reading] for reading in (OWN, SHARED))
    rerun, shuffled = {OWN: own, SHARED: shared}, {SHUFFLED: seconds.loc["shuffled", OWN]}
    table1 = published(FOLDER, 1)["seconds"].map(marked_seconds)
    examples = pd.Series({MOTION: table1["11"], CLEAN: table1["01"]})  # as the text describes them
    found = check(
        "Are at least 30 more seconds marked in a ruined minute than in a clean one?",
        separates,
        rerun=rerun,
        published=examples,
        baselines=shuffled,
    )
    kinds = check(
        "Is that gap of 30 s reached for muscle and white noise too, with the same thresholds?",
        finds_each_kind,
        rerun=rerun,
        published=None,
        baselines=shuffled | {"amplitude in place of entropy": seconds.loc["amplitude", OWN]},
    )
    harmless = check(
        "Is it reached when the minute that should pass has baseline wander or powerline "
        "interference, which leave the beats in sight?",
        passes_wander_and_hum,
        rerun=rerun,
        published=None,
        baselines=shuffled,
    )
    return [
        judged(
            FINDS,
            [found],
            f"With thresholds tuned to each patient, it marks {own[MOTION]:.1f} s of a minute "
            f"ruined by electrode motion and {own[CLEAN]:.1f} s of a clean one; with other "
            f"patients' thresholds, {shared[MOTION]:.1f} s and {shared[CLEAN]:.1f} s. That is "
            f"less sharp than the paper's examples, {table1['11']:.0f} s and {table1['01']:.0f} s.",
            "chen2013-minutes",
        ),
        judged(
            KINDS,
            [kinds, harmless],
            f"Each patient's thresholds, tuned on electrode motion, mark {own['muscle']:.0f} s of "
            f"a minute of muscle noise and {own['white']:.0f} s of a minute of white noise. "
            f"But they also mark {own[WANDER]:.0f} s under baseline wander and {own[HUM]:.0f} s "
            "under powerline interference, which hide no beats and should pass. A steeper filter "
            "than ours cures the interference, but not the wander.",
            "chen2013-kinds",
        ),
    ]


def _marks_errors(tables: Tables) -> Claim:
    errors = tables["errors"].set_index("windows")
    overall = errors.loc["all windows"]
    likelier = check(
        "Is a detector's mistake likelier in a marked window, over all windows and over the "
        "noisy ones alone (95% intervals of the ratio above 1)?",
        lambda rows: (rows["low"] > 1).all(),
        rerun={SHARED: errors},
        published=None,
        baselines={"marks shuffled among the windows": tables["errors_shuffled"]},
    )
    evidence = (
        f"A missed or false beat is {overall['ratio']:.1f} times as likely in a marked window "
        f"(95% interval {overall['low']:.1f} to {overall['high']:.1f}), though only "
        f"{overall['type_ii']:.0%} of marked windows hold one."
    )
    return judged(ERRORS, [likelier], evidence, "chen2013-errors")


def _beats_energy(tables: Tables) -> Claim:
    lead = tables["lead_over_amplitude"].set_index(["method", "noise", "reading"])
    checks = [
        check(
            f"Under {noise} noise, does entropy separate ruined from clean minutes better than "
            "amplitude does (95% interval of its lead above zero)?",
            above_zero,
            rerun={reading: lead.loc["entropy", noise, reading] for reading in (OWN, SHARED)},
            published=None,
            baselines={SHUFFLED: lead.loc["shuffled", noise, OWN]},
        )
        for noise in (MOTION, UNTRIED)
    ]
    own, shared = (lead.loc["entropy", MOTION, reading] for reading in (OWN, SHARED))
    evidence = (
        f"Entropy leads a plain amplitude rule by {shared['mean']:.0f} s a minute when patients "
        "share thresholds, and also on noise that neither was tuned for. Tuned to the patient and "
        f"the noise, its lead is uncertain: {own['low']:.1f} to {own['high']:.1f} s."
    )
    return judged(BEATS_ENERGY, checks, evidence, "chen2013-energy")


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    table1 = Claim(
        "Table 1: the stretches marked in 25 recordings match what the authors saw",
        Verdict.NOT_TESTABLE,
        "The recordings are private, and the thresholds are not stated.",
        "chen2013-table-1",
    )
    speed = Claim(
        "It is more efficient than testing for each kind of noise in turn",
        Verdict.NOT_TESTABLE,
        "The paper gives no timing, and no measure of efficiency.",
        "chen2013-table-1",
    )
    rest = [*_finds_noise(tables), _marks_errors(tables), _beats_energy(tables)]
    return [table1, _entropy_rises(tables), *rest, speed]


PAPER = Paper("Chen, Xin, Hao, Kang and Cai (2013)", STUDY, compare, claims)
