"""Which kinds of noise hide the beats, and whether our filter is why the others are marked."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from scipy import signal

from ecgwave.beats.detection import detect_qrs, detection_errors
from ecgwave.data import physionet
from ecgwave.quality import multiscale_entropy as chen
from ecgwave.signals.arrays import Array, Indices
from ecgwave.signals.filters import bandpass

from . import protocol
from .minutes import DRAWS, FS, MINUTE, RECORDS, noises, two_minutes

#: A Butterworth band-pass of order 8, where the book's is of order 2.
STEEP = signal.butter(8, chen.PASSBAND, "bandpass", fs=FS, output="sos")
_SETTLING = 10 * FS  # samples


def steep_entropies(x: Array) -> Array:
    """Windows x scales, after the steep filter."""
    filtered = signal.sosfiltfilt(STEEP, x - x.mean(), padtype="even", padlen=_SETTLING)
    return chen.entropies(chen.windows(signal.resample_poly(filtered, chen.RATE, FS)))


def _patient(ecg: Array, beats: Indices, added: dict[str, Array]) -> Iterator[dict[str, Any]]:
    signals = protocol.stretches(ecg, added)
    steep = {name: steep_entropies(x) for name, x in signals.items()}
    for kind, seconds in protocol.marked_per_minute(steep, protocol.tune_on([steep])).items():
        found = detect_qrs(bandpass(signals[kind], FS, *chen.PASSBAND), FS)
        missed, false = detection_errors(found, beats, FS)
        yield {"noise": kind, "mistakes": len(missed) + len(false), "steep": seconds}


def compute() -> pd.DataFrame:
    """In a test minute: a detector's mistakes, and the seconds marked after the steep filter."""
    draws = [noises(draw) for draw in range(DRAWS)]
    rows: list[dict[str, Any]] = []
    for record in RECORDS:
        ecg, beats = two_minutes(record), physionet.beats(record)[0]
        in_test_minute = beats[beats // MINUTE == 1] - MINUTE
        for added in draws:
            rows.extend(_patient(ecg, in_test_minute, added))
    return pd.DataFrame(rows).groupby("noise", sort=False).mean().reset_index()
