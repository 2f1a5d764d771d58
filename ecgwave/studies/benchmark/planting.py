"""Small waves of known shape, planted in an ECG in sinus rhythm."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import sawtooth
from scipy.signal.windows import tukey

from ecgwave.beats.detection import cut_beats
from ecgwave.beats.morphology import qrs_bounds
from ecgwave.signals.arrays import Array, Indices, Mask

EVERY = 15  # beats, for the changes that are rare
ABSENT_P, LONE_P = "absent P", "lone P"
FIBRILLATION, SPIKES = "known fibrillation", "pacing spikes"


@dataclass(frozen=True)
class Trial:
    """Two signals for a filter, and the wave to look for in the difference between its outputs."""

    without: Array
    with_it: Array
    wave: Array


def added(signal: Array, wave: Array) -> Trial:
    """The usual trial: a signal without a wave, and with it."""
    return Trial(signal, signal + wave, wave)


def train(shape: Array, starts: Indices, length: int) -> Array:
    """Copies of a shape, beginning at the given samples."""
    out = np.zeros(length)
    for start in starts:
        out[start : start + len(shape)] += shape
    return out


def p_wave(x: Array, beats: Indices, fs: float) -> tuple[Array, int]:
    """The mean P wave of these beats, and how many samples before a beat's mark it begins."""
    half = round(0.4 * fs)
    mean = cut_beats(x, beats, half, half).mean(axis=0)
    onset = int(qrs_bounds(mean, np.array([half]), fs)[0][0])
    first = onset - round(0.2 * fs)
    p = mean[first : onset - round(0.01 * fs)]
    return (p - np.linspace(p[0], p[-1], len(p))) * tukey(len(p), 0.2), half - first


def fibrillation(length: int, fs: float, rate: float) -> Array:
    """A sawtooth of 0.05 mV at about ``rate`` Hz, whose rate and size wander slowly."""
    t = np.arange(length) / fs
    phase = 2 * np.pi * rate * t + 2 * np.sin(2 * np.pi * 0.1 * t)
    return 0.05 * (1 + 0.3 * np.sin(2 * np.pi * 0.08 * t)) * sawtooth(phase)


def usable(beats: Indices, normal: Mask, length: int, fs: float) -> Mask:
    """The normal beats that have room for a wave on either side."""
    return normal & (beats > fs) & (beats < length - 2 * fs)


def trials(
    x: Array, beats: Indices, normal: Mask, fs: float, rate: float = 6.0
) -> dict[str, Trial]:
    """Every planted wave, for an ECG in mV. ``normal`` says which ``beats`` follow a P wave."""
    n = len(x)
    free = usable(beats, normal, n, fs)
    sinus = beats[free]
    p, lead = p_wave(x, sinus, fs)
    # A rare change is made only between two normal beats. A short strip has one, in its middle.
    flanked = np.flatnonzero(free & np.roll(free, 1) & np.roll(free, -1))
    first = EVERY // 2 if len(flanked) > EVERY // 2 else len(flanked) // 2
    rare = flanked[first::EVERY]
    rare_p, all_p = train(p, beats[rare] - lead, n), train(p, sinus - lead, n)

    blocked = x.copy()
    for start, stop in zip(beats[rare] - lead, beats[rare + 1] - lead, strict=True):
        blocked[start:stop] = np.linspace(x[start], x[stop], stop - start)

    between = beats[rare] + np.round(0.55 * np.diff(beats)[rare]).astype(int)
    earlier = np.round(np.arange(len(sinus)) % 4 * 0.02 * fs).astype(int)
    t_wave, t_starts = np.hanning(round(0.2 * fs)), sinus + round(0.16 * fs)
    alternans = 0.025 * (train(t_wave, t_starts[::2], n) - train(t_wave, t_starts[1::2], n))
    episode = np.interp(np.arange(n) / fs - n / fs / 2, [-15, -10, 10, 15], [0, 1, 1, 0])
    st = -0.1 * episode * train(tukey(round(0.24 * fs)), sinus + round(0.02 * fs), n)
    spike = np.ones(max(1, round(0.003 * fs)))
    return {
        FIBRILLATION: added(x, fibrillation(n, fs, rate)),
        # The rare beats lack their P waves in both signals: only the other beats' differ.
        ABSENT_P: Trial(x - all_p, x - rare_p, rare_p),
        LONE_P: added(blocked, rare_p),
        "P between beats": added(x, train(p, between - len(p) // 2, n)),
        "inverted P": added(x, -2 * rare_p),
        "lengthening PR": added(x, train(p, sinus - lead - earlier, n) - all_p),
        "T-wave alternans": added(x, alternans),
        "passing ST shift": added(x, st),
        SPIKES: added(x, train(spike, beats[rare] - round(0.06 * fs), n)),
    }
