"""The paper's experiment and conclusions, on any recordings."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import snr
from ecgwave.studies.compare import BEST_FIT, ENOUGH_RECORDINGS
from ecgwave.studies.paper_folder import PaperTables

from . import conclusions
from . import protocol as mm
from .claims import PAPER
from .contests import TIE, margin, wins
from .experiment import SIGMAS, TABLES
from .method import wden

TITLE = PAPER.label
RECORDS = list(mm.PAPER_RECORDS)
FS = mm.FS
LOWEST_RATE = 100
SECONDS = mm.TEN_SECONDS / FS
SHORTEST = 2  # four levels of the longest wavelet span 1.5 s
SEEDS = mm.SEEDS
FULL_RUN = PAPER

BY_RULE, FAIR_TEST = "Figure 4", "fair test"
NO_FILTER, AS_PUBLISHED = "no filter", "rigrsure, scaling one"
#: The confirmed reading, less its rounding of the MSE: that gives a small ECG an infinite PSNR.
_READING = replace(mm.READINGS[BEST_FIT], decimals=None)
_ANY_RECORD = ""  # in place of a name, from which the noise would be seeded


def _fair_test(signal: Array, seed: int) -> pd.DataFrame:
    """Noise levels x filters: the SNR with coif2, when known noise is added."""
    filters = {rule: (rule, "sln") for rule in mm.RULES} | {AS_PUBLISHED: ("rigrsure", "one")}
    rows = {}
    for sigma in filter(None, SIGMAS):
        clean, noisy = mm.prepare(signal, _ANY_RECORD, replace(_READING, sigma=sigma), seed)
        outputs = {name: wden(noisy, "coif2", *setting) for name, setting in filters.items()}
        outputs = {NO_FILTER: noisy} | outputs
        rows[f"{sigma} mV"] = {name: snr(clean, output) for name, output in outputs.items()}
    return pd.DataFrame(rows).T


def experiment(recordings: dict[str, Recording], seed: int) -> PaperTables:
    """Tables 1 to 3 and the SNRs of Figure 4, a recording to a row; and the fair test's means."""
    signals = {name: recording.signal[:, 0] for name, recording in recordings.items()}
    runs = pd.concat(
        pd.DataFrame(mm.trials(_ANY_RECORD, signal, _READING)).assign(row=name)
        for name, signal in signals.items()
    )

    def table(part: pd.DataFrame, columns: str, score: str) -> pd.DataFrame:
        return part.pivot_table(score, "row", columns, sort=False).rename_axis(columns=None)

    rigrsure, coif2 = runs[runs["rule"] == "rigrsure"], runs[runs["column"] == "coif2"]
    fair = pd.concat(_fair_test(signal, seed) for signal in signals.values())
    return {
        **{number: table(rigrsure, "column", score) for score, number in TABLES.items()},
        BY_RULE: table(coif2, "rule", "SNR"),
        FAIR_TEST: fair.groupby(level=0, sort=False).mean(),
    }


def _margins(tables: PaperTables) -> pd.Series:
    return margin(tables[BY_RULE], "rigrsure")


def _rule_evidence(tables: PaperTables) -> str:
    return f"By the paper's score and with coif2, it is {conclusions.tally(_margins(tables))}."


def _coif2_is_first(tables: PaperTables) -> list[bool]:
    totals = (total(tables[1]) for _, total in conclusions.TOTALS.values())
    return [conclusions.coif2_is_first(total) for total in totals]


def _wavelet_evidence(tables: PaperTables) -> str:
    won, means = wins(tables[1]), tables[1].mean()
    return (
        f"By the paper's score it wins {won['coif2']} of {len(tables[1])} records, where the most "
        f"is {won.max()} ({', '.join(won.index[won == won.max()])}). By mean SNR it ranks "
        f"{conclusions.place_of_coif2(means)}, and {means.idxmax()} is first."
    )


CLAIMS = [
    {
        "statement": conclusions.BEST_RULE,
        "test": lambda tables: conclusions.ahead_and_unbeaten(_margins(tables)),
        "evidence": _rule_evidence,
        "recordings": ENOUGH_RECORDINGS,
    },
    {
        "statement": "With coif2, rigrsure is ahead on every record (Figure 4)",
        "test": lambda tables: conclusions.always_ahead(_margins(tables)),
        "evidence": _rule_evidence,
    },
    {
        "statement": conclusions.BEST_WAVELET,
        "test": _coif2_is_first,
        "evidence": _wavelet_evidence,
        "recordings": ENOUGH_RECORDINGS,
    },
]


def notes(tables: PaperTables) -> list[str]:
    """What the paper's score rewards, and what the fair test finds."""
    fair, rules = tables[FAIR_TEST], tables[BY_RULE]
    ahead = (margin(fair[list(mm.RULES)], "rigrsure") > TIE).sum()
    useful = (fair["rigrsure"] > fair[NO_FILTER]).sum()
    harmful = (fair[AS_PUBLISHED] < fair[NO_FILTER]).sum()
    lines = [
        "Tables 1 to 3 and Figure 4 (SNR in dB, with coif2) follow the confirmed interpretation: "
        "the mean is removed, no noise is added, and the filter assumes noise of 1 mV, so the "
        "recordings must be in mV. Unlike the paper, we do not round the MSE for Table 3.",
        "That score compares the output with the input. It rewards changing the signal least, "
        "and doing nothing would beat every filter, so the verdicts say nothing of denoising.",
        "The fair test adds known white noise, lets each rule estimate it, and gives the mean SNR "
        f"in dB with coif2. There rigrsure is the best rule at {ahead} of {len(fair)} noise "
        f"levels, and beats no filter at {useful}. The paper's setting (scaling one) is worse than "
        f"no filter at {harmful}.",
    ]
    if tied := int((np.ptp(rules.to_numpy(), axis=1) <= TIE).sum()):
        lines.append(
            f"On {tied} of {len(rules)} recordings all four rules tie. That happens when the "
            "details are so small beside 1 mV that every rule removes them all."
        )
    return lines
