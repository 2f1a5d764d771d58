"""The screen on the noise stress records, where the noise is switched on at known times."""

from typing import Any

import numpy as np
import pandas as pd

from ecgwave.beats.detection import detect_qrs, detection_errors
from ecgwave.data import physionet
from ecgwave.quality import multiscale_entropy as chen
from ecgwave.signals.arrays import Array, Indices, Mask
from ecgwave.signals.filters import bandpass
from ecgwave.studies.parallel import gather, generator
from ecgwave.studies.results import Tables
from ecgwave.studies.statistics import auc

from .calibration import (
    DIAL,
    best_cut,
    dial_score,
    measures,
    roc,
    thresholds_at,
)
from .detector import error_rates

PATIENTS, NOISE_LEVELS = (118, 119), (0, 6, 12, 24)
RECORDS = {(p, db): f"nstdb/{p}e{db:02}" for p in PATIENTS for db in NOISE_LEVELS}
#: The noise levels whose noisy stretches count as bad signal.
STRONG = (0, 6)
WEIGHTS = {"size": 1, "energy": 2}


def noise_is_on(seconds: Array) -> Mask:
    """The database's schedule: five clean minutes, then two on and two off."""
    return (seconds >= 300) & ((seconds - 300) % 240 < 120)


def _columns(weight: str) -> list[str]:
    return [f"{weight}{j}" for j in chen.SCALES]


def describe(patient: int, db: int, x: Array, fs: float, beats: Indices) -> pd.DataFrame:
    """A row per window: its entropies, amplitude, true state, and any beat or detection error."""
    table = pd.DataFrame({"amplitude": chen.windows(chen.preprocess(x, fs)).std(axis=1)})
    for weight, exponent in WEIGHTS.items():
        table[_columns(weight)] = chen.window_entropies(x, fs, exponent)
    start = np.arange(len(table)) * chen.HOP
    found = detect_qrs(bandpass(x, fs, *chen.PASSBAND), fs)
    errors = np.sort(np.concatenate(detection_errors(found, beats, fs))) / fs

    def holds(times: Array) -> Mask:
        return np.searchsorted(times, start + chen.WINDOW) > np.searchsorted(times, start)

    table = table.assign(error=holds(errors), beat=holds(beats / fs))
    table = table.assign(patient=patient, db=db, start=start, noisy=noise_is_on(start))
    return table[table["noisy"] == noise_is_on(start + chen.WINDOW - 1e-6)]


def compute() -> Tables:
    """Calibrate on one patient and report on the other, both ways round."""
    tasks = []
    for (patient, db), name in RECORDS.items():
        record = physionet.load(name)
        tasks.append((patient, db, record.signal[:, 0], record.fs, physionet.beats(name)[0]))
    table = gather(describe, tasks, "chen2013 noise stress")
    strong = table[table["db"].isin(STRONG)]
    scores: list[dict[str, Any]] = []
    curves, thresholds, table["marked"] = [], [], False
    for patient in PATIENTS:
        train, test = strong[strong["patient"] != patient], strong[strong["patient"] == patient]
        known, bad = train["noisy"].to_numpy(), test["noisy"].to_numpy()
        for method in (*WEIGHTS, "amplitude"):
            columns = _columns(method) if method in WEIGHTS else [method]
            good = train.loc[~known, columns].to_numpy()
            dial = best_cut(dial_score(train[columns].to_numpy(), good), known, DIAL)
            limits, case = thresholds_at(good, dial), {"patient": patient, "method": method}
            marked = chen.type_ii(test[columns].to_numpy(), limits)
            score = dial_score(test[columns].to_numpy(), good)
            scores.append(case | measures(marked, bad) | {"auc": auc(score, bad)})
            curves.append(roc(score, bad, np.r_[-1, np.quantile(score, DIAL)]).assign(**case))
            if method == "size":
                thresholds.append(
                    {"patient": patient, "dial": dial} | dict(zip(columns, limits, strict=True))
                )
                mine = table["patient"] == patient
                table.loc[mine, "marked"] = chen.type_ii(
                    table.loc[mine, columns].to_numpy(), limits
                )
        nothing = measures(np.zeros_like(bad), bad) | {"auc": 0.5}
        scores.append({"patient": patient, "method": "accept all"} | nothing)
    single = [
        {"patient": patient, "weight": weight, "scale": j}
        | {"auc": auc(part[f"{weight}{j}"].to_numpy(), part["noisy"].to_numpy())}
        for patient, part in strong.groupby("patient")
        for weight in WEIGHTS
        for j in chen.SCALES
    ]
    parts = {"all windows": table, "noisy windows only": table[table["noisy"]]}
    rng = generator("chen2013", "shuffled marks")
    shuffled = {name: p.assign(marked=rng.permutation(p["marked"])) for name, p in parts.items()}
    quiet = table[~table["noisy"] & (table["db"] == max(NOISE_LEVELS))]
    alarms = quiet.groupby(["patient", "beat"])["marked"].agg(["count", "mean"])
    return {
        "false_alarms": alarms.reset_index(),
        "quiet_errors": quiet.groupby("patient")["error"].mean().reset_index(),
        "stress": pd.DataFrame(scores),
        "stress_roc": pd.concat(curves),
        "scales": pd.DataFrame(single),
        "thresholds": pd.DataFrame(thresholds),
        "errors": error_rates(parts),
        "errors_shuffled": error_rates(shuffled),
    }
