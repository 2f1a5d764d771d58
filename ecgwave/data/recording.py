"""A recording in memory."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Recording:
    """An ECG with its sampling rate and lead names. It holds nothing about the patient.

    Attributes
    ----------
    signal : ndarray
        Samples x leads, float64, in mV. NaN marks a missing sample.
    fs : float
        The sampling rate in Hz.
    leads : tuple of str
        One name per column of ``signal``.
    """

    signal: NDArray[np.floating]
    fs: float
    leads: tuple[str, ...]

    def __post_init__(self) -> None:
        signal = np.asarray(self.signal, dtype=np.float64)
        signal = signal[:, None] if signal.ndim == 1 else signal
        if signal.ndim != 2 or signal.shape[1] != len(self.leads):
            raise ValueError(
                f"a signal of shape {signal.shape} is not samples x {len(self.leads)} leads"
            )
        if not 0 < self.fs < np.inf:
            raise ValueError(f"the sampling rate must be a positive number, not {self.fs}")
        object.__setattr__(self, "signal", signal)
        object.__setattr__(self, "fs", float(self.fs))
        object.__setattr__(self, "leads", tuple(self.leads))

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return len(self.signal) / self.fs

    def __repr__(self) -> str:
        return f"Recording({self.duration:g} s at {self.fs:g} Hz, leads {', '.join(self.leads)})"
