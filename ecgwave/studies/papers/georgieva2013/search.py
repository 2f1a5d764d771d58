"""The search for the paper's excerpt: by its power first, then by its SNRs."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import mse
from ecgwave.studies.compare import BEST_FIT
from ecgwave.studies.parallel import each
from ecgwave.studies.results import Tables

from . import protocol as geo
from .identities import fingerprint, printed_tables

LENGTHS = (512, 1000, 1024, 2048, 3600)
STEPS_PER_MV = 200
#: Converter steps per unit. Eleven bits over 10 mV, taken at its word, would be 204.8 per mV.
GAINS = {"mV": STEPS_PER_MV, "10 mV / 2048": 204.8, "V": 2e5, "µV": 0.2, "converter steps": 1}
PEAK_UNIT = "peak of 1"
#: Chance matches are estimated from a band of powers this many times as wide as the fingerprint.
BAND = 1001
SEEDS = 6
#: Candidates are ranked on the first rows and tested on the second. Left out are the row that
#: gave the noise, the repeats of Db12 at four levels, and the rows that the errata put in doubt.
RANKING = [(3, str(level)) for level in range(2, 8)]
HELD_OUT = [(2, name) for name in ("Db4", "Db6", "Db8", "Db10", "Db20")]
HELD_OUT += [(4, name) for name in ("hard", "soft", "traditional")]
_FIT = geo.READINGS[BEST_FIT]

Rows = list[dict[str, Any]]


def window_means(x: Array, length: int) -> Array:
    """The mean of every run of ``length`` samples, by its start."""
    sums = np.concatenate([[0], np.cumsum(x)])
    return (sums[length:] - sums[:-length]) / length


def window_powers(steps: Array, length: int) -> Iterator[tuple[str, str, Array]]:
    """Each offset and unit, with the power of every window. Whole steps keep the sums exact."""
    mean, square = window_means(steps, length), window_means(steps**2, length)
    inside = slice(length // 2, length // 2 + len(mean))
    top, bottom = maximum_filter1d(steps, length)[inside], minimum_filter1d(steps, length)[inside]
    for offset, zero, power in (("kept", 0, square), ("removed", mean, square - mean**2)):
        for unit, gain in GAINS.items():
            yield offset, unit, power / gain**2
        yield offset, PEAK_UNIT, power / np.maximum(np.maximum(top - zero, zero - bottom), 1) ** 2


def excerpt(steps: Array, start: int, length: int, offset: str, unit: str) -> Array:
    """One window, as the search reads it."""
    x = steps[start : start + length]
    x = x - x.mean() if offset == "removed" else x
    return x / (np.abs(x).max() if unit == PEAK_UNIT else GAINS[unit])


def distances(clean: Array, target: pd.Series) -> dict[str, float]:
    """How far an excerpt's SNRs lie from ``target`` in dB, and its level-1 MSE without noise."""
    rerun = geo.snr_by_seed(clean, _FIT, RANKING + HELD_OUT, SEEDS).mean()
    gap = (rerun - target[rerun.index]).abs()
    return {
        "ranking": gap[RANKING].mean(),
        "held_out": gap[HELD_OUT].mean(),
        "noiseless": mse(clean, geo.filtered(clean, "proposed", _FIT, level=1)),
    }


def search_record(record: str, signal: Array, low: float, high: float) -> tuple[Rows, Rows]:
    """Count the windows with a power from ``low`` to ``high``, and score them.

    Decoys, whose power lies in the next interval up, are known to be wrong and are scored too.
    """
    width, target = high - low, printed_tables()["SNR"]
    counts: Rows = []
    candidates: Rows = []
    for (lead, steps), length in product(enumerate(np.rint(signal.T * STEPS_PER_MV)), LENGTHS):
        for offset, unit, power in window_powers(steps, length):
            near = np.flatnonzero(
                (power > low - BAND // 2 * width) & (power < high + BAND // 2 * width)
            )
            interval = np.floor((power[near] - low) / width)
            found = {"match": near[interval == 0], "decoy": near[interval == 1]}
            how = {"length": length, "offset": offset, "unit": unit}
            tally = {"windows": len(power), "expected": len(near) / BAND}
            counts.append(how | tally | {"matches": len(found["match"])})
            candidates += [
                {"kind": kind, "record": record, "lead": lead, "start": start}
                | how
                | distances(excerpt(steps, start, length, offset, unit), target)
                for kind, starts in found.items()
                for start in starts
            ]
    return counts, candidates


def search(signals: Mapping[str, Array]) -> Tables:
    """Search every record, given as samples x leads in mV."""
    tasks = [(record, signal, *fingerprint()) for record, signal in signals.items()]
    counts, candidates = zip(*each(search_record, tasks, "georgieva2013 search"), strict=True)
    space = pd.DataFrame([row for rows in counts for row in rows])
    return {
        "search": space.groupby(["length", "offset", "unit"], sort=False).sum().reset_index(),
        "candidates": pd.DataFrame([row for rows in candidates for row in rows]),
    }
