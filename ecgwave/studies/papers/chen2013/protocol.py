"""Our test of the method: tune on one stretch of each patient, then ruin the next and mark it."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.quality import multiscale_entropy as chen
from ecgwave.signals.arrays import Array
from ecgwave.studies.compare import ENOUGH_RECORDINGS
from ecgwave.studies.statistics import paired

from .calibration import seconds_marked, tune

CLEAN, MOTION, WANDER, HUM = "none", "electrode motion", "baseline wander", "mains hum"
#: The kinds of noise that the band-pass filter cannot remove, and the method should find.
IN_BAND = (MOTION, "muscle", "white")
#: The kinds that leave the beats in plain sight after the filter, and the method should pass.
OUT_OF_BAND = (WANDER, HUM)
UNTRIED = "muscle and white"  # the kinds that play no part in tuning
OWN, SHARED = "each patient's own thresholds", "other patients' thresholds"
MINUTE = 60  # s
STRENGTH = 2.0  # the noise's standard deviation over the ECG's: an SNR of -6 dB

#: For one patient: each stretch's windows x features, by the name of the stretch.
Features = dict[str, Array]


def spoil(x: Array, noise: Array) -> Array:
    """A recording with strong noise added."""
    return x + STRENGTH * x.std() * (noise - noise.mean()) / noise.std()


def halves(x: Array) -> Array:
    """The first half of a signal, for tuning, and the second, for the test."""
    length = len(x) // 2
    return x[: 2 * length].reshape(2, length)


def stretches(ecg: Array, noises: Mapping[str, Array]) -> dict[str, Array]:
    """A patient's first half, "good" and "bad", and the second half under each kind of noise."""
    trial, test = ecg
    length = len(trial)
    signals = {"good": trial, "bad": spoil(trial, noises[MOTION][0, :length]), CLEAN: test}
    return signals | {kind: spoil(test, noise[1, :length]) for kind, noise in noises.items()}


def describe(
    ecgs: Mapping[str, Array], noises: Mapping[str, Array], fs: float
) -> dict[str, dict[str, Features]]:
    """By method and patient: the entropies of all stretches, and their windows' amplitudes."""
    entropy, amplitude = {}, {}
    for record, ecg in ecgs.items():
        signals = stretches(ecg, noises)
        rows = {name: chen.windows(chen.preprocess(x, fs)) for name, x in signals.items()}
        entropy[record] = {name: chen.entropies(w) for name, w in rows.items()}
        amplitude[record] = {name: w.std(axis=1, keepdims=True) for name, w in rows.items()}
    return {"entropy": entropy, "amplitude": amplitude}


def tune_on(patients: list[Features]) -> Array:
    """One set of thresholds for the first halves of all these patients."""
    good, bad = (np.concatenate([p[name] for p in patients]) for name in ("good", "bad"))
    return tune(good, bad)


def seconds_covered(windows: Array) -> float:
    """The time from the start of the first window to the end of the last."""
    return (len(windows) - 1) * chen.HOP + chen.WINDOW


def marked_per_minute(patient: Features, thresholds: Array) -> dict[str, float]:
    """The seconds marked in a minute of a patient's second half, under each kind of noise."""
    covered = seconds_covered(patient[CLEAN])
    tests = {kind: h for kind, h in patient.items() if kind not in ("good", "bad")}
    return {kind: seconds_marked(h, thresholds) * MINUTE / covered for kind, h in tests.items()}


def marks(methods: Mapping[str, Mapping[str, Features]]) -> Iterator[dict[str, Any]]:
    """A row for each method, patient and reading.

    Shared thresholds come from alternate patients, if there are enough to stand for others.
    """
    for method, patients in methods.items():
        listed, shared = list(patients.values()), []
        if len(listed) >= ENOUGH_RECORDINGS:
            shared = [tune_on(listed[1::2]), tune_on(listed[0::2])]
        for k, (record, patient) in enumerate(patients.items()):
            readings = {OWN: tune_on([patient])}
            if shared:
                readings[SHARED] = shared[k % 2]
            for reading, thresholds in readings.items():
                case = {"method": method, "record": record, "reading": reading}
                yield case | marked_per_minute(patient, thresholds)


def rises(patients: Mapping[str, Features], kind: str) -> Array:
    """Patients x scales: the mean entropy under a noise, less that of the clean first half."""
    return np.array([(p[kind] - p["good"]).mean(axis=0) for p in patients.values()])


def over_patients(values: Array | pd.Series) -> dict[str, float]:
    """The mean of one value for each patient, with its 95% interval if there are enough."""
    if len(values) < ENOUGH_RECORDINGS:
        return {"mean": float(np.mean(values))}
    return vars(paired(values))


def leads(table: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """By how much a method's gap, ruined less clean, exceeds amplitude's; paired by patient."""
    for noise, kinds in ((MOTION, [MOTION]), (UNTRIED, ["muscle", "white"])):
        gaps = table.assign(gap=table[kinds].mean(axis=1) - table[CLEAN])
        for reading, part in gaps.groupby("reading"):
            gap = part.pivot_table("gap", "record", "method")
            for method in gap.columns.drop("amplitude"):
                lead = over_patients(gap[method] - gap["amplitude"])
                yield {"method": method, "noise": noise, "reading": reading} | lead
