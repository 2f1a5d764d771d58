"""The experiment as the paper describes it, and the readings of what it leaves open."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from ecgwave.denoisers.selection import WAVELETS
from ecgwave.signals import metrics
from ecgwave.signals.arrays import Array
from ecgwave.signals.noise import level_sigmas, mad_sigma
from ecgwave.studies.compare import BEST_FIT, LITERAL
from ecgwave.studies.parallel import generator
from ecgwave.wavelets import criteria
from ecgwave.wavelets.shrinkage import soft
from ecgwave.wavelets.thresholds import universal

from . import matlab

FOLDER = Path(__file__).parent
RECORDS = (100, 103, 105, 106, 107, 113, 115, 116, 117, 123, 124, 217, 219, 220, 223, 234)
NOISE_LEVELS = (15, 20, 25, 30, 35, 40)
SAMPLES, FS, LEVEL, SEEDS = 10_000, 360, 8, 10
#: The case of Tables 1 and 2.
EXAMPLE_RECORD, EXAMPLE_NOISE = 116, 20
#: Where an excerpt starts, if not at the record's first sample.
STARTS = {103: 9999}
#: The authors' noise is MATLAB's default stream, in blocks of ``SAMPLES`` draws. Each record has a
#: slot of seven blocks, as if for 0, 5, ..., 30 dB. That of 35 and 40 dB has not been found.
SLOTS = dict(zip(RECORDS, (*range(11), 12, 13, 14, 15, 18), strict=True))
SLOT_LEVELS = (0, 5, 10, 15, 20, 25, 30)

INDEXES = {"SNR": metrics.snr, "RMSE": metrics.rmse, "PRD": metrics.prd, "r": metrics.correlation}
#: Which part of ``[a8, d8, ..., d1]`` is the paper's coefficient sequence C.
SEQUENCES = {
    "all": slice(None),
    **{f"d{LEVEL + 1 - k}": slice(k, k + 1) for k in range(1, LEVEL + 1)},
}


@dataclass(frozen=True)
class Reading:
    """One way to fill in the paper's blanks. The defaults are the literal reading."""

    power: str = "measured"  # what the input SNR refers to; "nominal" is 1 mV²
    noise: str = "sln"  # which coefficients give the MAD; "all" includes the approximation
    sequence: str = "d8"  # Equation 5 sums over one scale
    marginals: str = "amplitude"  # or "energy": p(s) and p(c) are those of Equation 7
    grid: str = "shared"  # or "own": Equation 12 bins S and C each on its own range
    approximation: str = "kept"  # or "shrunk", with the details
    samples: int = SAMPLES  # from the start of the excerpt


#: The literal filter, with the criteria that ``ecgwave.select_wavelet`` computes.
ALL_LEVELS = "all levels"
#: With the authors' noise the best fit gives Tables 1 to 3 to the digit, but for five cells.
READINGS = {
    LITERAL: Reading(),
    ALL_LEVELS: Reading(sequence="all", grid="own"),
    BEST_FIT: Reading(
        power="nominal",
        noise="all",
        sequence="all",
        marginals="energy",
        approximation="shrunk",
        samples=1500,
    ),
}


def with_noise(clean: Array, draws: Array, snr_in: int, reading: Reading) -> Array:
    """The clean signal plus standard normal ``draws``, scaled to an input SNR."""
    power = np.mean(clean**2) if reading.power == "measured" else 1.0
    return np.asarray(clean + np.sqrt(power / 10 ** (snr_in / 10)) * draws)


def has_authors_noise(record: int | str, snr_in: int) -> bool:
    """Whether we know the noise that the authors drew for a case."""
    return record in SLOTS and snr_in in SLOT_LEVELS


def first_draw(record: int, snr_in: int) -> int:
    """Where the noise of such a case starts in MATLAB's stream, counting from 0."""
    return SAMPLES * (len(SLOT_LEVELS) * SLOTS[record] + SLOT_LEVELS.index(snr_in))


@cache
def _stream() -> Array:
    return matlab.randn(first_draw(RECORDS[-1], SLOT_LEVELS[-1]) + SAMPLES)


def authors_draws(n: int, record: int = EXAMPLE_RECORD, snr_in: int = EXAMPLE_NOISE) -> Array:
    """The standard normal numbers behind such a case; by default, that of Tables 1 and 2."""
    return _stream()[first_draw(record, snr_in) :][:n].copy()


def contaminate(clean: Array, record: int | str, snr_in: int, seed: int, reading: Reading) -> Array:
    """The noisy signal of one case. Seed 0 is the authors' own draw, where that is known."""
    if seed == 0 and has_authors_noise(record, snr_in):
        draws = authors_draws(len(clean), int(record), snr_in)
    else:
        draws = generator("he2015", record, snr_in, seed).standard_normal(len(clean))
    return with_noise(clean, draws, snr_in, reading)


def shrunk(coefficients: list[Array], n: int, reading: Reading) -> list[Array]:
    """The coefficients of ``n`` samples, after the soft universal threshold."""
    approximation, *details = coefficients
    if reading.noise == "all":
        sigmas = [mad_sigma(np.concatenate(coefficients))] * len(details)
    else:
        sigmas = level_sigmas(details, reading.noise)
    thresholds = universal(n) * np.array(sigmas)
    if reading.approximation == "shrunk":
        approximation = soft(approximation, thresholds[0])
    return [approximation, *map(soft, details, thresholds)]


def filtered(noisy: Array, wavelet: str, reading: Reading) -> Array:
    """The paper's filter: eight levels, the universal threshold, soft shrinkage."""
    coefficients = matlab.wavedec(noisy, wavelet, LEVEL)
    return matlab.waverec(shrunk(coefficients, len(noisy), reading), wavelet, len(noisy))


def criteria_of(noisy: Array, wavelet: str, reading: Reading) -> dict[str, float]:
    """The nine criteria of one wavelet."""
    c = np.concatenate(matlab.wavedec(noisy, wavelet, LEVEL)[SEQUENCES[reading.sequence]])
    if reading.marginals == "energy":
        return criteria.share_criteria(noisy, c)
    return criteria.all_criteria(noisy, c, shared=reading.grid == "shared")


def choices(values: list[dict[str, float]]) -> dict[str, int]:
    """Which of the candidates each criterion picks."""
    return {
        name: criteria.best(sign * np.array([v[name] for v in values]))
        for name, sign in criteria.CRITERIA.items()
    }


def indexes(clean: Array, estimate: Array) -> dict[str, float]:
    """The paper's four measures of a filter. One that wipes out a weak signal has an r of 0."""
    wiped_out = np.ptp(estimate) == 0
    return {
        name: 0.0 if name == "r" and wiped_out else index(clean, estimate)
        for name, index in INDEXES.items()
    }


def winners(noisy: Array, reading: Reading) -> pd.DataFrame:
    """The form of Table 1: the wavelet that each criterion picks, and its winning value."""
    values = [criteria_of(noisy, wavelet, reading) for wavelet in WAVELETS]
    picks = choices(values)
    rows = [(WAVELETS[k], values[k][name]) for name, k in picks.items()]
    return pd.DataFrame(rows, list(picks), ["wavelet", "value"])


def outcomes(clean: Array, noisy: Array, reading: Reading) -> dict[str, dict[str, float]]:
    """The four indexes after filtering with each wavelet."""
    return {w: indexes(clean, filtered(noisy, w, reading)) for w in WAVELETS}
