"""The experiment as the paper describes it, and the readings of what it leaves open."""

from dataclasses import dataclass

import numpy as np

from ecgwave.signals import metrics
from ecgwave.signals.arrays import Array
from ecgwave.signals.noise import add_white_noise, level_sigmas, mad_sigma
from ecgwave.studies.compare import BEST_FIT, LITERAL
from ecgwave.studies.parallel import generator
from ecgwave.wavelets import criteria
from ecgwave.wavelets.shrinkage import soft
from ecgwave.wavelets.thresholds import universal
from ecgwave.wavelets.transform import decompose

from . import matlab

RECORDS = (100, 103, 105, 106, 107, 113, 115, 116, 117, 123, 124, 217, 219, 220, 223, 234)
NOISE_LEVELS = (15, 20, 25, 30, 35, 40)
SAMPLES, FS, LEVEL, SEEDS = 10_000, 360, 8, 10
#: The case of Tables 1 and 2.
EXAMPLE_RECORD, EXAMPLE_NOISE = 116, 20
#: Where its noise starts in MATLAB's default stream, counting from 0.
EXAMPLE_DRAW = 530_000

INDEXES = {"SNR": metrics.snr, "RMSE": metrics.rmse, "PRD": metrics.prd, "r": metrics.correlation}
#: Which part of ``[a8, d8, ..., d1]`` is the paper's coefficient sequence C.
SEQUENCES = {
    "all": slice(None),
    "details": slice(1, None),
    "a8": slice(0, 1),
    "a8+d8": slice(0, 2),
    **{f"d{LEVEL + 1 - k}": slice(k, k + 1) for k in range(1, LEVEL + 1)},
}


@dataclass(frozen=True)
class Reading:
    """One way to fill in the paper's blanks. The defaults are the literal reading."""

    power: str = "measured"  # what the input SNR refers to
    noise: str = "sln"  # which coefficients give the MAD; "all" includes the approximation
    sequence: str = "d8"  # Equation 5 sums over one scale
    centred: bool = False  # whether the criteria see the signal less its mean
    extension: str = "symmetric"  # of the transform that the criteria see
    bins: int = criteria.DEFAULT_BINS
    marginals: str = "amplitude"  # or "energy": p(s) and p(c) are those of Equation 7
    grid: str = "shared"  # or "own": Equation 12 bins S and C each on its own range
    logarithm: str = "binary"  # or "natural", in Equation 12 with energy marginals
    approximation: str = "kept"  # or "shrunk", with the details
    samples: int = SAMPLES  # from the start of the record


#: The literal filter, with the criteria that ``ecgwave.select_wavelet`` computes.
ALL_LEVELS = "all levels"
#: The best fit takes its length from Table 2 (see ``excerpt``), its criteria from Table 1 and
#: its filter from Table 3 (see ``search``).
READINGS = {
    LITERAL: Reading(),
    ALL_LEVELS: Reading(sequence="all", grid="own"),
    BEST_FIT: Reading(
        power="nominal",
        noise="all",
        sequence="all",
        marginals="energy",
        logarithm="natural",
        approximation="shrunk",
        samples=1500,
    ),
}


def contaminate(clean: Array, record: int, snr_in: int, seed: int, reading: Reading) -> Array:
    """The noisy signal of one case."""
    return add_white_noise(clean, snr_in, generator("he2015", record, snr_in, seed), reading.power)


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


def scored(s: Array, coefficients: list[Array], reading: Reading) -> dict[str, float]:
    """The nine criteria, from a signal and its transform."""
    c = np.concatenate(coefficients[SEQUENCES[reading.sequence]])
    if reading.marginals == "energy":
        return criteria.share_criteria(s, c, reading.logarithm == "natural")
    return criteria.all_criteria(s, c, reading.bins, reading.grid == "shared")


def criteria_of(noisy: Array, wavelet: str, reading: Reading) -> dict[str, float]:
    """The nine criteria of one wavelet."""
    s = noisy - noisy.mean() if reading.centred else noisy
    return scored(s, decompose(s, wavelet, LEVEL, reading.extension), reading)


def choices(values: list[dict[str, float]]) -> dict[str, int]:
    """Which of the candidates each criterion picks."""
    return {
        name: criteria.best(sign * np.array([v[name] for v in values]))
        for name, sign in criteria.CRITERIA.items()
    }


def indexes(clean: Array, estimate: Array) -> dict[str, float]:
    """The paper's four measures of a filter."""
    return {name: index(clean, estimate) for name, index in INDEXES.items()}
