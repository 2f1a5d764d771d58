"""Whether the paper's rankings survive other noise, a shifted excerpt and other patients."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.denoisers.level_dependent import level_dependent_denoise
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import snr
from ecgwave.studies.parallel import gather
from ecgwave.studies.results import Tables

from . import protocol as geo

DRAWS, PATIENT_SEEDS = 200, 10
#: Four levels halve the rate four times, so an excerpt can sit on their grid in 16 ways.
SHIFTS = 2**geo.LEVEL
_ROWS = list(geo.CASES)
_WAVELETS = [(2, name) for name in geo.WAVELETS]


def wins(clean: Array) -> pd.DataFrame:
    """How often each wavelet has the best SNR, when all seven get the same noise."""
    counts = {}
    for name, reading in geo.VARIANTS.items():
        best = geo.snr_by_seed(clean, reading, _WAVELETS, DRAWS)[2].idxmax(axis=1)
        counts[name] = best.value_counts().reindex(geo.WAVELETS, fill_value=0)
    return pd.DataFrame(counts).rename_axis("wavelet").reset_index()


def shifts(signal: Array) -> pd.DataFrame:
    """Each wavelet's mean SNR when the excerpt starts a few samples later."""
    rows = []
    for (number, reading), start in product(geo.NAMINGS.items(), range(SHIFTS)):
        scores = geo.snr_by_seed(signal[start : start + geo.SAMPLES], reading, _WAVELETS)
        rows.append({"number": number, "start": start} | scores[2].mean().to_dict())
    return pd.DataFrame(rows)


def controls(clean: Array) -> dict[str, float]:
    """The mean SNR of filters that take no notice of a level's peak."""
    scores = []
    for seed in range(geo.SEEDS):
        noisy = geo.contaminate(clean, seed)
        fixed = level_dependent_denoise(noisy, lambda d, sigma: 1.0)
        scores.append((snr(clean, noisy), snr(clean, fixed)))
    return dict(zip(("no filter", "a fixed 1 mV"), np.mean(scores, axis=0), strict=True))


def patient(record: str, clean: Array) -> list[dict[str, Any]]:
    """The mean SNR of every row of Tables 2 to 4, on one excerpt."""
    return [
        {"rerun": name, "record": record, "table": table, "row": row, "SNR": scores.mean()}
        for name, reading in geo.EVERY_RECORD.items()
        for (table, row), scores in geo.snr_by_seed(clean, reading, _ROWS, PATIENT_SEEDS).items()
    ]


def rankings(signals: Mapping[str, Array]) -> Tables:
    """All of these, from each record's first lead."""
    clean = signals[geo.RECORD][: geo.SAMPLES]
    tasks = [(record, x[: geo.SAMPLES]) for record, x in signals.items()]
    return {
        "wins": wins(clean),
        "shifts": shifts(signals[geo.RECORD]),
        "controls": pd.DataFrame(controls(clean).items(), columns=["row", "SNR"]),
        "every_record": gather(patient, tasks, "georgieva2013 rankings"),
    }
