"""The experiment as the paper describes it, and the readings of what it leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ecgwave.denoisers import level_dependent as ld
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import snr
from ecgwave.signals.noise import mad_sigma
from ecgwave.studies.compare import BEST_FIT, LITERAL
from ecgwave.studies.parallel import generator
from ecgwave.wavelets.thresholding import shrink_details
from ecgwave.wavelets.transform import decompose, reconstruct

from .printed import TABULATED

FOLDER = Path(__file__).parent
#: The paper names no record. This one starts with nearly, but not exactly, the tables' power.
RECORD, SAMPLES = "mitdb/103", 1024
#: The noise deviation in mV, inferred from the first row of the paper's Table 3.
SIGMA = 0.28
WAVELET, LEVEL, SEEDS = "Db12", 4, 30
WAVELETS = ("Haar", "Db4", "Db6", "Db8", "Db10", "Db12", "Db20")
METHODS = ("decimation", "hard", "soft", "traditional", "proposed")
PUBLISHED_SECONDS = 2.44
LEVELS = range(1, 11)
#: The method, wavelet and depth of each row of each table.
CASES = (
    {(2, wavelet): ("proposed", wavelet, LEVEL) for wavelet in WAVELETS}
    | {(3, str(level)): ("proposed", WAVELET, level) for level in LEVELS}
    | {(4, method): (method, WAVELET, LEVEL) for method in METHODS}
)

_THRESHOLDS = {
    "decimation": ld.decimation_threshold,
    "traditional": ld.traditional_threshold,
    "proposed": ld.proposed_threshold,
    "unit-free": ld.unit_free_threshold,
}
BASE_10 = "base 10"
#: What a logarithm does to σ √(2 log n). It is the same as multiplying σ by this factor.
LOGARITHMS = {"natural": 1.0, BASE_10: 1 / np.sqrt(np.log(10))}


@dataclass(frozen=True)
class Reading:
    """One way to fill in the paper's blanks. The defaults are the literal reading."""

    number: str = "moments"  # what the 12 of "Db12" counts: vanishing moments, or taps
    noise: str = "mln"
    extension: str = "symmetric"
    logarithm: str = "natural"  # the "log" of Equations 2 and 4

    def wavelet(self, name: str) -> str:
        """PyWavelets' name for one of the paper's."""
        return (
            "haar"
            if name == "Haar"
            else f"db{int(name[2:]) // (2 if self.number == 'taps' else 1)}"
        )


#: The best fit is to Table 3; Tables 2 and 4 check it.
READINGS = {
    LITERAL: Reading(),
    BEST_FIT: Reading(extension="periodization"),
    BASE_10: Reading(logarithm=BASE_10),
}
#: The best fit, with each meaning of a wavelet's number. The rankings are tried under both.
NAMINGS = {number: Reading(number, extension="periodization") for number in ("moments", "taps")}
VARIANTS = READINGS | {"taps": NAMINGS["taps"]}
#: The readings that are also run on every record, each by the name of that rerun.
EVERY_RECORD = {
    "24 records": NAMINGS["moments"],
    "24 records, wavelets named by taps": NAMINGS["taps"],
    "24 records, base 10": READINGS[BASE_10],
}


def contaminate(clean: Array, seed: int, sigma: float = SIGMA) -> Array:
    """Equation 1: the signal plus white Gaussian noise."""
    rng = generator("georgieva2013", seed)  # the same seed gives the same noise
    return clean + sigma * rng.standard_normal(len(clean))


def filtered(
    noisy: Array, method: str, reading: Reading, wavelet: str = WAVELET, level: int = LEVEL
) -> Array:
    """One of the five methods of Table 4, or ``"unit-free"``."""
    name, extension = reading.wavelet(wavelet), reading.extension
    factor = LOGARITHMS[reading.logarithm]
    if method in ("hard", "soft"):
        bands = decompose(noisy, name, level, extension)
        sigma = factor * mad_sigma(bands[-1])
        shrunk = shrink_details(bands, len(noisy), "universal", method, sigma)
        return reconstruct(shrunk, name, len(noisy), extension)

    def threshold(d: Array, sigma: float) -> float:
        return _THRESHOLDS[method](d, factor * sigma)

    return ld.level_dependent_denoise(noisy, threshold, name, level, reading.noise, extension)


def tabulated(clean: Array, reading: Reading, seed: int) -> pd.DataFrame:
    """Every row and column of Tables 2 to 4, on one excerpt and one draw of the noise."""
    noisy, rows = contaminate(clean, seed), []
    for method, wavelet, level in CASES.values():
        estimate = filtered(noisy, method, reading, wavelet, level)
        rows.append([metric(clean, estimate) for metric in TABULATED.values()])
    index = pd.MultiIndex.from_tuples(CASES, names=["table", "row"])
    return pd.DataFrame(rows, index, list(TABULATED))


def snr_by_seed(
    clean: Array, reading: Reading, rows: Sequence[tuple[int, str]], seeds: int = SEEDS
) -> pd.DataFrame:
    """Seeds x (table, row): the SNR of some rows of the paper's tables, on one excerpt."""
    cases = [CASES[row] for row in rows]
    scores = [
        [snr(clean, filtered(noisy, method, reading, w, j)) for method, w, j in cases]
        for noisy in (contaminate(clean, seed) for seed in range(seeds))
    ]
    return pd.DataFrame(scores, columns=pd.MultiIndex.from_tuples(rows))
