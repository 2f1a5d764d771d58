"""The experiment as the paper describes it, and the readings of what it leaves open."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ecgwave.data import physionet
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import mse, snr
from ecgwave.studies.compare import BEST_FIT, LITERAL, published
from ecgwave.studies.parallel import generator

from .method import wden

FOLDER = Path(__file__).parent
WAVELETS = tuple(published(FOLDER, 1).columns)
RULES = ("rigrsure", "heursure", "sqtwolog", "minimaxi")
SCALINGS = ("one", "sln", "mln")
FS, SEEDS = 250, 5
MINUTE, TEN_SECONDS = 60 * FS, 10 * FS
DECIMALS = 4  # of every table in the paper

PAPER_RECORDS = tuple(f"edb/{name}" for name in published(FOLDER, 1).index)
#: e0103, and the QT Database's excerpts of 14 more European ST-T records, 7 of them the paper's.
BOOK_RECORDS = ("edb/e0103", *physionet.database("qtdb"))


@dataclass(frozen=True)
class Reading:
    """One way to fill in the paper's blanks. The defaults are the literal reading."""

    sigma: float = 0.0  # mV of added white noise; the paper mentions none
    scaling: str = "sln"
    centred: bool = False
    samples: int = MINUTE  # from the start of the record
    decimals: int | None = None  # to which the MSE is rounded on its way to the PSNR


#: The best fit gives the e0103 row of the tables to the printed digits.
READINGS = {LITERAL: Reading(), BEST_FIT: Reading(0.0, "one", True, TEN_SECONDS, DECIMALS)}


def patient(record: str) -> str:
    """The European ST-T record that a record or excerpt comes from, such as ``e0106``."""
    return record[-5:]


def stretches(lead: Array) -> Array:
    """A lead cut into whole ten-second stretches, one to a row."""
    return lead[: len(lead) - len(lead) % TEN_SECONDS].reshape(-1, TEN_SECONDS)


def psnr_255(clean: Array, estimate: Array, decimals: int | None = None) -> float:
    """Equation 3, from the MSE as it is, or rounded to so many ``decimals``."""
    error = mse(clean, estimate)
    if decimals is not None:
        error = round(error, decimals)
    return float(10 * np.log10(255**2 / error)) if error else np.inf


def prepare(signal: Array, record: str, reading: Reading, seed: int) -> tuple[Array, Array]:
    """The reference, and the signal to be filtered."""
    stretch = signal[: reading.samples]
    clean = stretch - stretch.mean() if reading.centred else stretch
    noise = generator("murthy2015", patient(record), seed).standard_normal(len(clean))
    return clean, clean + reading.sigma * noise


def table_row(signal: Array, record: str, reading: Reading) -> Array:
    """A row of Table 1: the SNR of rigrsure with each wavelet, on one draw of any noise."""
    clean, noisy = prepare(signal, record, reading, seed=0)
    return np.array([snr(clean, wden(noisy, w, "rigrsure", reading.scaling)) for w in WAVELETS])


def trials(
    record: str, signal: Array, reading: Reading, rules: Sequence[str] = RULES
) -> list[dict[str, Any]]:
    """Every wavelet and rule on one record. Without added noise, one seed is all there is."""
    rows = []
    for seed in range(SEEDS if reading.sigma else 1):
        clean, noisy = prepare(signal, record, reading, seed)
        case = asdict(reading) | {"row": patient(record), "seed": seed}
        case["unfiltered"] = snr(clean, noisy)
        for rule, wavelet in product(rules, WAVELETS):
            estimate = wden(noisy, wavelet, rule, reading.scaling)
            scores = {"SNR": snr(clean, estimate), "MSE": mse(clean, estimate)}
            scores["PSNR"] = psnr_255(clean, estimate, reading.decimals)
            rows.append(case | {"rule": rule, "column": wavelet} | scores)
    return rows
