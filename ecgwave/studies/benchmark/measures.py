"""What is measured on a denoiser's output: its accuracy, and its harm to waves and beats."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ecgwave.beats.delineator import mark_beats
from ecgwave.beats.detection import detection_errors
from ecgwave.beats.detector import detect_beats
from ecgwave.beats.intervals import intervals
from ecgwave.beats.morphology import REACH, qrs_bounds, r_amplitude, st_level
from ecgwave.signals.arrays import Array, Indices, Mask
from ecgwave.signals.filters import remove_baseline
from ecgwave.signals.metrics import correlation, prd, rmse, share, snr
from ecgwave.studies.benchmark.cases import Case
from ecgwave.studies.benchmark.marks import on_marked_beats
from ecgwave.studies.benchmark.planting import Trial
from ecgwave.studies.benchmark.runner import Rows, Run

METRICS = {"SNR": snr, "RMSE": rmse, "PRD": prd, "correlation": correlation}
#: An interval is right if it is within so many ms of the true one: half a small square.
RIGHT = 20


def accuracy(case: Case, run: Run) -> Rows:
    """How close the output is to the reference. A constant output has no correlation."""
    output = run(case.noisy)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        return [{name: metric(case.reference, output) for name, metric in METRICS.items()}]


def kept(trial: Trial, noise: Array, run: Run, wave: Array | None = None) -> float:
    """The wave's share in the difference between two runs on the same noise, in percent."""
    difference = run(trial.with_it + noise) - run(trial.without + noise)
    return 100 * share(difference, trial.wave if wave is None else wave)


def small_waves(case: Case, run: Run, trials: Mapping[str, Trial], noise: Array) -> Rows:
    """The share of each wave. Where there is a high-pass, only what passes it is looked for."""
    rows = []
    for name, trial in trials.items():
        passed = remove_baseline(trial.wave, case.fs, case.highpass) if case.highpass else None
        rows.append({"wave": name, "share": kept(trial, noise, run, passed)})
    return rows


def clear_of_ends(beats: Indices, length: int, fs: float) -> Mask:
    """Which beats lie far enough inside a signal to be measured."""
    return (beats > REACH * fs) & (beats < length - REACH * fs)


def beat_errors(case: Case, run: Run, beats: Indices) -> dict[str, Array]:
    """For each beat, the size of the error in R amplitude (%), QRS width (ms) and ST level (µV)."""
    clean, x, fs = case.reference, run(case.noisy), case.fs
    onsets, ends = qrs_bounds(clean, beats, fs)
    first, last = qrs_bounds(x, beats, fs)
    height = r_amplitude(x, beats, onsets, fs) / r_amplitude(clean, beats, onsets, fs)
    level = st_level(x, onsets, ends, fs) - st_level(clean, onsets, ends, fs)
    return {
        "R amplitude": np.abs(100 * (height - 1)),
        "QRS width": np.abs(1000 * ((last - first) - (ends - onsets)) / fs),
        "ST level": np.abs(1000 * level),
    }


def beat_counts(found: Indices, true: Indices, fs: float) -> dict[str, int]:
    """The true beats, and how many were missed and false."""
    missed, false = detection_errors(found, true, fs)
    return {"beats": len(true), "missed": len(missed), "false": len(false)}


def interval_errors(
    case: Case, run: Run, true: pd.DataFrame, lending: bool = True, beats: Indices | None = None
) -> Rows:
    """For PR, QRS and QT: how many are marked, measured and right, and the errors' sums in ms.

    ``true`` has the marks of each beat. ``beats`` are those of the output, if they are known.
    """
    x, fs = run(case.noisy), case.fs
    beats = detect_beats(x, fs) if beats is None else beats
    found = on_marked_beats(mark_beats(x[None], beats, fs, lending), true, fs)
    theirs, rows = intervals(true, fs), []
    for name, apart in (intervals(found, fs) - theirs).items():
        error = apart.dropna().to_numpy()
        counts = {"interval": name, "marked": theirs[name].count(), "measured": len(error)}
        sums = {"right": sum(abs(error) <= RIGHT), "size": sum(abs(error)), "sum": sum(error)}
        rows.append(counts | sums)
    return rows
