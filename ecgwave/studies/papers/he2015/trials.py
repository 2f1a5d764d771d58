"""One signal through every way of choosing a wavelet, and the paper's tables from such runs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.denoisers.selection import WAVELETS, shape_scores
from ecgwave.signals.arrays import Array
from ecgwave.wavelets.criteria import best

from . import protocol as he

Rows = list[dict[str, Any]]
INDEXES = list(he.INDEXES)


def _without_criteria(clean: Array, noisy: Array, reading: he.Reading) -> dict[str, dict[str, Any]]:
    """The outcome of each fixed wavelet, of shape matching, and of the baselines."""
    scores = he.outcomes(clean, noisy, reading)
    ways: dict[str, dict[str, Any]] = {w: {"wavelet": w, **scores[w]} for w in WAVELETS}
    snrs = np.array([scores[w]["SNR"] for w in WAVELETS])
    ways["oracle"], ways["worst"] = ways[WAVELETS[best(snrs)]], ways[WAVELETS[best(-snrs)]]
    ways["random"] = {i: np.mean([scores[w][i] for w in WAVELETS]) for i in INDEXES}
    ways["no filter"] = he.indexes(clean, noisy)
    try:
        ways["shape"] = ways[WAVELETS[best(shape_scores(noisy, he.FS, WAVELETS))]]
    except ValueError:  # no whole beat stands out of the noise, so it can only guess
        ways["shape"] = ways["random"]
    return ways


def trials(
    record: int | str, signal: Array, snr_in: int, seed: int, readings: Mapping[str, he.Reading]
) -> Rows:
    """A row for each reading and way to choose a wavelet. Each fixed wavelet is one way."""
    rows, done = [], {}
    for name, reading in readings.items():
        clean = signal[: reading.samples]
        noisy = he.contaminate(clean, record, snr_in, seed, reading)
        same_filter = reading.samples, reading.power, reading.noise, reading.approximation
        if same_filter not in done:
            done[same_filter] = _without_criteria(clean, noisy, reading)
        ways = done[same_filter]
        picks = he.winners(noisy, reading)["wavelet"]
        chosen = {criterion: ways[wavelet] for criterion, wavelet in picks.items()}
        case = {"reading": name, "record": record, "snr_in": snr_in, "seed": seed}
        rows += [case | {"row": way} | found for way, found in (chosen | ways).items()]
    return rows


def means(runs: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The mean of each index. Over the key "row", this is the form of Tables 2 to 4."""
    return runs.groupby(list(keys), sort=False)[INDEXES].mean()


def over_records(runs: pd.DataFrame, keys: Sequence[str] = ("row",)) -> pd.DataFrame:
    """The form of Table 5: the mean and deviation of the records' own means."""
    groups = means(runs, *keys, "record").groupby(list(keys), sort=False)
    return groups.mean().join(groups.std().add_suffix(" sd"))
