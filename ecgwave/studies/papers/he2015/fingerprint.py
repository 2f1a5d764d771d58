"""From the printed numbers back to the authors' excerpt of record 116, and to their noise."""

import numpy as np
import pandas as pd

from ecgwave.signals.arrays import Array
from ecgwave.studies.compare import BEST_FIT
from ecgwave.wavelets.criteria import energy, energy_entropy

from . import matlab
from . import protocol as he

SHORTEST = 500  # samples, of an excerpt
#: The noise is sought at every ``STEP``-th place among so many of MATLAB's first draws.
DRAWS, STEP = 1_000_000, 1000


def implied_power(table: pd.DataFrame) -> tuple[float, float]:
    """The range of signal powers that every row allows, given four decimals."""
    half = 0.00005  # the most that rounding can have moved a printed value
    lowest = (table["RMSE"] - half) ** 2 * 10 ** ((table["SNR"] - half) / 10)
    highest = (table["RMSE"] + half) ** 2 * 10 ** ((table["SNR"] + half) / 10)
    return float(lowest.max()), float(highest.min())


def lengths_with_power(signal: Array, low: float, high: float) -> pd.DataFrame:
    """Every opening of a signal whose power lies between ``low`` and ``high``."""
    lengths = np.arange(1, len(signal) + 1)
    openings = pd.DataFrame({"length": lengths, "power": np.cumsum(signal**2) / lengths})
    return openings[openings["power"].between(low, high) & (lengths >= SHORTEST)]


def energies(noisy: Array) -> Array:
    """The four numbers in Table 1 that need no more than Equations 5 to 7."""
    coif5, coif1 = (np.concatenate(matlab.wavedec(noisy, w, he.LEVEL)) for w in ("coif5", "coif1"))
    return np.array([energy(coif5), *map(energy_entropy, (coif5, coif1, noisy))])


def printed_energies(table1: pd.DataFrame) -> Array:
    """The same four as published; Equations 8 and 10 give the second and the last."""
    v = table1["value"]
    return np.array(
        [v["E_energy"], v["E_energy"] / v["E_r"], v["E_entropy"], v["E_joint"] - v["E_con"]]
    )


def noise_search(clean: Array, target: Array, draws: int = DRAWS) -> pd.DataFrame:
    """For each start in MATLAB's stream, the largest relative error of the four numbers."""
    stream, rows = matlab.randn(draws + len(clean)), []
    for start in range(0, draws, STEP):
        part = stream[start : start + len(clean)]
        noisy = he.with_noise(clean, part, he.EXAMPLE_NOISE, he.READINGS[BEST_FIT])
        rows.append((start, np.abs(energies(noisy) / target - 1).max()))
    return pd.DataFrame(rows, columns=["start", "error"])
