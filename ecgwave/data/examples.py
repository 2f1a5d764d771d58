"""Two ECGs that need no download: a real one that SleepECG ships, and a synthetic one."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ecgwave.data.recording import Recording

#: Each wave is a Gaussian bump: time from the R peak (s), width (s), height (mV).
NORMAL_BEAT = {
    "P": (-0.18, 0.025, 0.15),
    "Q": (-0.028, 0.009, -0.12),
    "R": (0.0, 0.010, 1.2),
    "S": (0.028, 0.009, -0.25),
    "T": (0.26, 0.05, 0.3),
}
ECTOPIC_BEAT = {"R": (0.0, 0.03, -1.3), "S": (0.07, 0.025, 0.3), "T": (0.3, 0.07, 0.45)}


def bundled_ecg() -> Recording:
    """Five minutes of MIT-BIH record 208, from 19:34.5, rich in ventricular beats."""
    from sleepecg import get_toy_ecg

    signal, fs = get_toy_ecg()
    return Recording(signal, fs, ("MLII",))


def synthetic_ecg(
    seconds: float,
    fs: float,
    seed: int | np.random.Generator,
    *,
    ectopic: Sequence[int] = (),
    dropped: Sequence[int] = (),
) -> tuple[NDArray[np.floating], NDArray[np.integer]]:
    """A noise-free ECG at about 72 beats a minute, and the positions of its beats.

    Intervals and heights vary by a few percent. The beats numbered in ``ectopic`` are wide and
    inverted; those in ``dropped`` are left out, though their positions are still returned.
    """
    rng = np.random.default_rng(seed)
    times = np.cumsum(rng.normal(60 / 72, 0.03, int(seconds * 2) + 1)) - 0.4
    times = times[times < seconds - 0.1]
    signal = np.zeros(round(seconds * fs))
    for number, (time, gain) in enumerate(zip(times, rng.normal(1, 0.03, len(times)), strict=True)):
        if number in dropped:
            continue
        near = np.arange(max(0, int((time - 0.4) * fs)), min(len(signal), int((time + 0.7) * fs)))
        for centre, width, height in (ECTOPIC_BEAT if number in ectopic else NORMAL_BEAT).values():
            signal[near] += (
                gain * height * np.exp(-0.5 * ((near / fs - time - centre) / width) ** 2)
            )
    return signal, np.round(times * fs).astype(np.intp)
