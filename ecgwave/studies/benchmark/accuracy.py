"""Output SNR of every method and peer, and how ``auto`` holds up away from those cases."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd
from scipy.signal import resample_poly

from ecgwave.signals.arrays import Array
from ecgwave.signals.noise import add_recorded_noise
from ecgwave.studies.benchmark import measures, peers, runner
from ecgwave.studies.benchmark.cases import (
    FS,
    NEEDS,
    RECORDED,
    WHITE,
    Case,
    first_leads,
    white_case,
)
from ecgwave.studies.benchmark.entrants import ENTRANTS, Entrant
from ecgwave.studies.benchmark.interface import benchmark
from ecgwave.studies.benchmark.noises import pink_noise
from ecgwave.studies.parallel import gather, generator
from ecgwave.studies.results import Study, Tables

COLUMNS = ["record", "half", "condition", "method", "SNR"]
LENGTHS = {"10 s": 10, "1 min": 60, "30 min": None}
RATES = (125, 250, 500, 1000)
_MINUTE = 60 * FS
_DUEL = {"auto": ENTRANTS["auto"], "peer": ENTRANTS[peers.CYCLE_SPIN]}


def score(cases: Iterable[Case], entrants: Mapping[str, Entrant], label: str) -> pd.DataFrame:
    """The leaderboard's columns for some entrants, none of which may fail."""
    tasks = [runner.Task(case, entrants, {"scores": measures.accuracy}) for case in cases]
    return runner.tables(tasks, label)["scores"][COLUMNS]


def _everyone() -> pd.DataFrame:
    white = benchmark({}, against="all", noises="white", levels=WHITE.values(), harm=False)
    recorded = benchmark({}, against="all", noises=list(RECORDED), harm=False)
    if len(failures := [*white.failures["error"], *recorded.failures["error"]]):
        raise RuntimeError(f"a method failed on the benchmark: it {failures[0]}")
    by_noise = recorded.scores.assign(condition=recorded.scores["noise"])
    return pd.concat([white.scores, by_noise], ignore_index=True)[COLUMNS]


def _settings(record: str, whole: Array) -> Iterator[tuple[str, Case]]:
    """One record at other lengths and rates, and with other Gaussian noises."""
    for setting, seconds in LENGTHS.items():
        x = whole[: seconds * FS] if seconds else whole
        centred = x - x.mean()
        yield from ((setting, white_case(record, centred, c)) for c in WHITE)
    minute = whole[:_MINUTE] - whole[:_MINUTE].mean()
    for fs in RATES:
        x = resample_poly(minute, fs, FS, padtype="line")
        yield from ((f"{fs} Hz", white_case(record, x, c, fs)) for c in WHITE)
    rng = generator("benchmark", record, "coloured")
    swell = 10 ** (np.sin(2 * np.pi * np.arange(_MINUTE) / _MINUTE * 3) / 2)
    noises = {"pink": pink_noise(_MINUTE, rng), "swelling": swell * rng.standard_normal(_MINUTE)}
    for name, noise in noises.items():
        yield name, Case(record, name, add_recorded_noise(minute, noise, 6), minute)


def _elsewhere(record: str, whole: Array) -> runner.Rows:
    """``auto`` against cycle spinning in each setting."""
    rows = []
    for setting, case in _settings(record, whole):
        found = runner.judge(runner.Task(case, _DUEL, {"scores": measures.accuracy}), strict=True)
        snrs = {name: outcome.rows["scores"][0]["SNR"] for name, outcome in found.items()}
        rows.append({"setting": setting} | case.labels | snrs)
    return rows


def compute() -> Tables:
    """Score everything."""
    return {
        "scores": _everyone(),
        "elsewhere": gather(_elsewhere, first_leads(None).items(), "other lengths and rates"),
    }


STUDY = Study("accuracy", NEEDS, compute, needs_peers=True, rounding=1e-3)
