"""How much each choice matters: the method with one thing changed at a time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from ecgwave.quality import multiscale_entropy as chen
from ecgwave.signals.arrays import Array
from ecgwave.studies.statistics import auc, paired
from ecgwave.wavelets.transform import decompose

from .calibration import dial_score
from .minutes import FS, NOISES, RECORDS, two_minutes
from .protocol import MOTION, spoil


@dataclass(frozen=True)
class Variant:
    """The method's settings. The defaults are the book's."""

    exponent: int = 1
    one_pass: bool = False
    extension: str = "symmetric"
    window: float = chen.WINDOW
    scales: tuple[int, ...] = chen.SCALES

    def entropies(self, x: Array) -> Array:
        """Windows x scales, from a raw signal at the records' rate."""
        if self.one_pass:
            sos = signal.butter(4, chen.PASSBAND, "bandpass", fs=FS, output="sos")
            filtered = signal.resample_poly(signal.sosfilt(sos, x - x[0]), chen.RATE, FS)
        else:
            filtered = chen.preprocess(x, FS)
        rows = sliding_window_view(filtered, round(self.window * chen.RATE))
        rows = rows[:: round(chen.HOP * chen.RATE)]
        found = decompose(rows, chen.WAVELET, max(self.scales), self.extension)
        return np.column_stack([chen.scale_entropy(found[-j], self.exponent) for j in self.scales])


VARIANTS = {
    "our choices": Variant(),
    "squares in Equation 5": Variant(exponent=2),
    "filter of order 4, one pass": Variant(one_pass=True),
    "ends wrapped round": Variant(extension="periodization"),
    "window of 1.5 s": Variant(window=1.5),
    "scales 3 to 5": Variant(scales=(3, 4, 5)),
}


def compute() -> pd.DataFrame:
    """Each variant's mean AUC over patients, clean windows against electrode motion."""
    noise, areas = two_minutes(NOISES[MOTION])[1], []
    for trial, test in map(two_minutes, RECORDS):
        row = {}
        for name, variant in VARIANTS.items():
            good, clean, noisy = map(variant.entropies, (trial, test, spoil(test, noise)))
            score = dial_score(np.concatenate([clean, noisy]), good)
            row[name] = auc(score, np.repeat([False, True], len(clean)))
        areas.append(row)
    table = pd.DataFrame(areas)
    return pd.DataFrame(
        {"variant": name, "auc": area.mean()} | vars(paired(area - table["our choices"]))
        for name, area in table.items()
    )
