"""The measures that ``benchmark`` reports, and how harm is found on a lead with no labels."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ecgwave.beats.delineator import mark_beats
from ecgwave.beats.detection import cut_beats, detection_errors, matched
from ecgwave.beats.detector import detect_beats
from ecgwave.beats.intervals import INTERVALS, intervals
from ecgwave.signals.arrays import Array, Indices, Mask
from ecgwave.studies.benchmark import measures, planting
from ecgwave.studies.benchmark.cases import Case
from ecgwave.studies.benchmark.planting import ABSENT_P, FIBRILLATION, LONE_P, SPIKES, Trial
from ecgwave.studies.benchmark.runner import Rows, Run


@dataclass(frozen=True)
class Scale:
    """A measure's unit, the value of a perfect denoiser, and the decimals worth printing."""

    unit: str
    ideal: float
    decimals: int = 1


#: The measure of each planted wave: first those that need sinus rhythm.
_P_WAVES = {
    ABSENT_P: "absent P drawn in",
    LONE_P: "lone P kept",
    "P between beats": "P between beats kept",
    "inverted P": "inverted P kept",
    "lengthening PR": "lengthening PR kept",
}
_WAVES = _P_WAVES | {
    FIBRILLATION: "fibrillation kept",
    "T-wave alternans": "T-wave alternans kept",
    "passing ST shift": "ST shift kept",
    SPIKES: "pacing spikes kept",
}
_HEIGHTS = {"R amplitude": "R amplitude error", "ST level": "ST level error"}
DELAY = "delay"
ACCURACY = {
    "SNR": Scale("dB", np.inf, 2),
    "RMSE": Scale("mV", 0, 4),
    "PRD": Scale("%", 0),
    "correlation": Scale("", 1, 3),
}
HARM = {
    **{name: Scale("%", 0 if wave == ABSENT_P else 100, 0) for wave, name in _WAVES.items()},
    "R amplitude error": Scale("%", 0),
    "ST level error": Scale("µV", 0),
    **{f"{name} right": Scale("%", 100, 0) for name in INTERVALS},
    **{f"{name} error": Scale("ms", 0) for name in INTERVALS},
    "beats missed": Scale("%", 0),
    "false beats": Scale("%", 0),
    DELAY: Scale("ms", 0),
}
SCALES = ACCURACY | HARM
MAIN = (*ACCURACY, _WAVES[ABSENT_P], _WAVES[LONE_P], "fibrillation kept", *_HEIGHTS.values())
MAIN += tuple(f"{name} right" for name in INTERVALS)

#: Harm is measured on so many seconds at most, since it takes a dozen runs of each denoiser.
SECONDS = 60
_FEWEST_BEATS = 3
_QRS_REACH = 0.06  # s on either side of an R peak
_ALIKE = 0.9  # the correlation of a normal complex with the median one
_PR_SPREAD = 40  # ms by which a normal beat's PR may differ from the median


@dataclass(frozen=True)
class Truth:
    """What a clean lead shows: its beats, their marks, and the waves that can be planted in it."""

    beats: Indices
    marks: pd.DataFrame
    trials: Mapping[str, Trial]
    #: Why each measure that cannot be taken on this lead cannot.
    lacking: Mapping[str, str]

    @property
    def measures(self) -> list[str]:
        """The measures that can be taken."""
        return [name for name in HARM if name not in self.lacking]


def _sinus(x: Array, beats: Indices, pr: pd.Series, fs: float) -> Mask:
    """Which beats have the usual complex, and a P wave at the usual distance before it."""
    sinus = np.zeros(len(beats), bool)
    if pr.count() == 0:
        return sinus
    reach = round(_QRS_REACH * fs)
    complexes = cut_beats(np.pad(x, reach, "edge"), beats + reach, reach, reach)
    with np.errstate(invalid="ignore", divide="ignore"):
        likeness = np.corrcoef(np.median(complexes, axis=0), complexes)[0, 1:]
    sinus[1:-1] = ((likeness >= _ALIKE) & (abs(pr - pr.median()) <= _PR_SPREAD).to_numpy())[1:-1]
    return sinus


def _planted(x: Array, beats: Indices, normal: Mask, fs: float) -> dict[str, Trial]:
    """The trials for which there is room among these beats."""
    if not planting.usable(beats, normal, len(x), fs).any():
        return {}
    return {name: t for name, t in planting.trials(x, beats, normal, fs).items() if t.wave.any()}


def truth_of(x: Array, fs: float) -> Truth:
    """Find and delineate the beats of a clean lead, and plant the small waves in it."""
    beats = detect_beats(x, fs)
    if measures.clear_of_ends(beats, len(x), fs).sum() < _FEWEST_BEATS:
        reason = f"fewer than {_FEWEST_BEATS} beats were found"
        return Truth(beats, pd.DataFrame(), {}, dict.fromkeys(HARM, reason))
    marks = mark_beats(x[None], beats, fs).astype(float)
    spans = intervals(marks, fs)
    inner = np.r_[False, np.ones(len(beats) - 2, bool), False]
    sinus = _sinus(x, beats, spans["PR"], fs)
    in_sinus_rhythm = sinus.sum() >= inner.sum() / 2
    trials = {w: t for w, t in _planted(x, beats, inner, fs).items() if w not in _P_WAVES}
    if in_sinus_rhythm:
        trials |= _planted(x, beats, sinus, fs)
    lacking = {}
    for wave in [wave for wave in _WAVES if wave not in trials]:
        no_p = wave in _P_WAVES and not in_sinus_rhythm
        lacking[_WAVES[wave]] = (
            "most beats have no regular P wave that delineate finds"
            if no_p
            else "it is too short to hold three normal beats in a row, clear of its ends"
        )
    for name, count in spans.count().items():
        if count < len(beats) / 2:
            reason = "delineate cannot measure that on most beats"
            lacking |= {f"{name} right": reason, f"{name} error": reason}
    return Truth(beats, marks, trials, lacking)


def harm(case: Case, run: Run, truth: Truth, noise: Array) -> Rows:
    """One row, with every measure of harm that this lead allows."""
    fs, true = case.fs, truth.beats
    shares = measures.small_waves(case, run, truth.trials, noise)
    row = {_WAVES[one["wave"]]: one["share"] for one in shares}

    inside = true[measures.clear_of_ends(true, len(noise), fs)]
    errors = measures.beat_errors(case, run, inside)
    row |= {name: np.median(errors[height]) for height, name in _HEIGHTS.items()}

    found = detect_beats(run(case.noisy), fs)
    for one in measures.interval_errors(case, run, truth.marks, beats=found):
        if one["marked"]:
            row[f"{one['interval']} right"] = 100 * one["right"] / one["marked"]
        if one["measured"]:
            row[f"{one['interval']} error"] = one["size"] / one["measured"]
    mistakes = detection_errors(found, true, fs)
    for name, at in zip(("beats missed", "false beats"), mistakes, strict=True):
        row[name] = 100 * measures.clear_of_ends(at, len(noise), fs).sum() / len(inside)
    mine, theirs = matched(found.astype(float), true.astype(float), fs)
    if len(mine):
        row[DELAY] = 1000 * np.median(found[mine] - true[theirs]) / fs
    return [row]
