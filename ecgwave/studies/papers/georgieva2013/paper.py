"""The paper's experiment and conclusions, on any recordings."""

from typing import Any

import numpy as np
import pandas as pd

from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import snr
from ecgwave.studies.compare import ENOUGH_RECORDINGS, LITERAL
from ecgwave.studies.paper_folder import PaperTables

from . import protocol as geo
from .claims import PAPER
from .conclusions import PROPOSED, RANKINGS, RIVALS, TRADITIONAL, Conclusion
from .identities import fingerprint

TITLE = PAPER.label
RECORDS = [geo.RECORD]
FS = 360
LOWEST_RATE = 100
SECONDS = geo.SAMPLES / FS
SEEDS = 10
FULL_RUN = PAPER

EACH_READING, EACH_RECORDING = "SNR by interpretation", "SNR by recording"


def _input_snrs(clean: Array, seed: int) -> dict[str, float]:
    signals = {"input": clean, "input, mean removed": clean - clean.mean()}
    return {name: snr(x, geo.contaminate(x, seed)) for name, x in signals.items()}


def experiment(recordings: dict[str, Recording], seed: int) -> PaperTables:
    """Tables 2 to 4 as means over the recordings, and the SNRs that the conclusions need."""
    signals = {name: recording.signal[:, 0] for name, recording in recordings.items()}
    runs = {
        (name, variant): geo.tabulated(clean, reading, seed)
        for name, clean in signals.items()
        for variant, reading in geo.VARIANTS.items()
    }
    scores = pd.concat(runs, names=["recording", "variant"])
    means = scores.groupby(["variant", "table", "row"], sort=False).mean()
    by_reading = means["SNR"].unstack("variant").loc[list(geo.CASES), list(geo.VARIANTS)]
    by_reading.index = [f"Table {table}: {row}" for table, row in geo.CASES]
    by_recording = {
        name: _input_snrs(clean, seed) | runs[name, LITERAL]["SNR"].xs(4).to_dict()
        for name, clean in signals.items()
    }
    return {
        **{table: means.xs(LITERAL).xs(table) for table in (2, 3, 4)},
        EACH_READING: by_reading.rename_axis(columns=None),
        EACH_RECORDING: pd.DataFrame(by_recording).T,
    }


def _columns(tables: PaperTables, table: int) -> dict[str, pd.Series]:
    """One table's SNR column under each interpretation."""
    prefix = f"Table {table}: "
    part = tables[EACH_READING].filter(like=prefix, axis=0)
    return dict(part.rename(index=lambda row: row.removeprefix(prefix)).items())


def _in_general(conclusion: Conclusion) -> dict[str, Any]:
    def test(tables: PaperTables) -> list[bool]:
        return [conclusion.test(column) for column in _columns(tables, conclusion.table).values()]

    return {
        "statement": conclusion.statement,
        "test": test,
        "evidence": lambda tables: conclusion.evidence(_columns(tables, conclusion.table)),
        "recordings": ENOUGH_RECORDINGS,
    }


def _first_on_each(tables: PaperTables) -> list[bool]:
    return [PROPOSED.test(row) for _, row in tables[EACH_RECORDING].iterrows()]


def _tally(tables: PaperTables) -> str:
    scores = tables[EACH_RECORDING]
    wins = ", ".join(
        f"{r} on {(scores['proposed'] > scores[r]).sum()} of {len(scores)}" for r in RIVALS
    )
    return f"Under the literal interpretation it beats {wins}."


CLAIMS = [
    {
        "statement": "As on the paper's one excerpt, the new threshold beats hard, soft and "
        "traditional thresholding on each recording",
        "test": _first_on_each,
        "evidence": _tally,
    },
    *map(_in_general, [PROPOSED, TRADITIONAL, *RANKINGS]),
]


def _span(decibels: pd.Series) -> str:
    ends = dict.fromkeys(f"{value:.1f}" for value in (decibels.min(), decibels.max()))
    return f"{' to '.join(ends)} dB"


def notes(tables: PaperTables) -> list[str]:
    """Which interpretation ran, and how strong the fixed noise was beside these recordings."""
    scores = tables[EACH_RECORDING]
    in_the_paper = 10 * np.log10(fingerprint()[0] / geo.SIGMA**2)
    lines = [
        "Tables 2 to 4 are means over the recordings, under the literal interpretation and by the "
        "paper's own formulas: its RMSE is the usual one over √2, and its PSNR sees only the mean "
        "error. No interpretation is confirmed, so a general conclusion must hold under all.",
        f"The added noise is {geo.SIGMA} mV, whatever the recording's size. The input SNR was "
        f"{_span(scores['input'])}, against {in_the_paper:.1f} dB in the paper. That counts an "
        f"offset as signal, as all these SNRs do: without it, it was "
        f"{_span(scores['input, mean removed'])}. An offset changes no ranking.",
        "The new threshold is a pure number, near 1, so it depends on the unit: the recordings "
        "must be in mV. They also count as clean, so removing their own noise counts as error.",
    ]
    if harmed := int((scores["proposed"] < scores["input"]).sum()):
        lines.append(f"On {harmed} of {len(scores)}, the new threshold is worse than no filter.")
    return lines
