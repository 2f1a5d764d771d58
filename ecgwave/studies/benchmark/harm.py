"""What denoising does to the things that are measured on an ECG."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.beats.detection import detect_qrs
from ecgwave.beats.morphology import qrs_bounds, r_amplitude
from ecgwave.data import physionet
from ecgwave.denoisers.denoising import AUTO_SECONDS, denoise
from ecgwave.signals.arrays import Array, Indices
from ecgwave.studies.benchmark import measures, runner, waves
from ecgwave.studies.benchmark.cases import (
    FS,
    NEEDS,
    RECORDS,
    SECONDS,
    Case,
    first_leads,
    recorded_cases,
    white_case,
)
from ecgwave.studies.benchmark.entrants import OURS
from ecgwave.studies.benchmark.runner import Rows, Run
from ecgwave.studies.benchmark.waves import Symbols
from ecgwave.studies.parallel import gather
from ecgwave.studies.results import Study, Tables

METHODS = ("none", "auto", "translation_invariant", "he2015")
ERRORS = ["R amplitude", "QRS width", "ST level"]
STRESS = ("white 0 dB", "white 10 dB", "white 20 dB")
PAUSE = 3  # s
_DELINEATED = physionet.database("qtdb")
_TWELVE_LEAD = [record for record, good in physionet.challenge_labels().items() if good][:40]


def _kind(symbol: str) -> str:
    return "normal" if symbol == "N" else "ventricular" if symbol in "VFE" else "other abnormal"


def _distortion(case: Case, run: Run, marks: Indices, symbols: Symbols) -> Rows:
    """Each annotated beat's kind, and its errors in %, ms and µV."""
    inside = measures.clear_of_ends(marks, len(case.noisy), FS)
    errors = pd.DataFrame(measures.beat_errors(case, run, marks[inside]))
    return errors.assign(beats=[_kind(symbol) for symbol in symbols[inside]]).to_dict("records")


def _detection(case: Case, run: Run, marks: Indices) -> Rows:
    """The mistakes of an outside detector."""
    found = detect_qrs(run(case.noisy), FS)
    return [measures.beat_counts(found, marks[marks < len(case.noisy)], FS)]


def _task(case: Case, marks: Indices, symbols: Symbols) -> runner.Task:
    measured: dict[str, runner.Measure] = {
        "errors": partial(_distortion, marks=marks, symbols=symbols),
        "detections": partial(_detection, marks=marks),
    }
    return runner.Task(case, {name: OURS[name] for name in METHODS}, measured)


def rare_events(record: str, whole: Array, marks: Indices, symbols: Array) -> list[dict[str, Any]]:
    """How much of each lone ventricular beat is kept, and how tall a pause's tallest wave is."""
    half, rows = AUTO_SECONDS * FS // 2, []
    ventricular = marks[np.isin(symbols, list("VFE"))]
    apart = np.diff(np.r_[0, ventricular, len(whole)]) > half
    middle = np.array([half])
    for mark in ventricular[apart[:-1] & apart[1:]]:
        clean = whole[mark - half : mark + half] - whole[mark - half : mark + half].mean()
        onset = qrs_bounds(clean, middle, FS)[0]
        for condition in STRESS:
            x = denoise(white_case(f"{record} {mark}", clean, condition).noisy, FS)
            size = r_amplitude(x, middle, onset, FS) / r_amplitude(clean, middle, onset, FS)
            rows.append({"event": "lone beat", "condition": condition, "size": 100 * size[0]})
    # The pause holds the level of a moment late in the interval between two beats.
    k = np.searchsorted(marks, half)
    cut, near = int(marks[k] + 0.65 * (marks[k + 1] - marks[k])), marks[k - 10 : k + 10]
    clean = np.insert(whole[: 2 * half - PAUSE * FS], cut, np.full(PAUSE * FS, whole[cut]))
    clean -= clean.mean()
    usual = np.median(r_amplitude(whole, near, qrs_bounds(whole, near, FS)[0], FS))
    for condition in STRESS:
        error = denoise(white_case(record, clean, condition).noisy, FS) - clean
        size = np.abs(error[cut : cut + PAUSE * FS]).max() / usual
        rows.append({"event": "pause", "condition": condition, "size": 100 * size})
    return rows


def _width_check() -> pd.DataFrame:
    """Our QRS width beside the cardiologists' in the QT Database, a row per record."""
    rows = []
    for name in _DELINEATED:
        record, (at, symbols) = physionet.load(name), physionet.annotations(name, "q1c")
        k = np.flatnonzero((symbols[:-2] == "(") & (symbols[1:-1] == "N") & (symbols[2:] == ")"))
        onsets, ends = qrs_bounds(record.signal[:, 0], at[k + 1], record.fs)
        widths = np.median([ends - onsets, at[k + 2] - at[k]], axis=1) * 1000 / record.fs
        rows.append((name, *widths))
    return pd.DataFrame(rows, columns=["record", "ours", "cardiologist"])


def _identity_errors() -> pd.DataFrame:
    """The largest error in II = I + III, in µV, in twelve-lead records and after ``auto``."""
    rows = []
    for name in _TWELVE_LEAD:
        record = physionet.load(name)
        apart = np.column_stack([denoise(lead, record.fs) for lead in record.signal.T])
        signals = record.signal, apart, denoise(record.signal, record.fs)
        rows.append((name, *(1000 * abs(x[:, :3] @ [1, -1, 1]).max() for x in signals)))
    return pd.DataFrame(rows, columns=["record", "input", "lead by lead", "together"])


def compute() -> Tables:
    """Measure every beat of the benchmark's excerpts, and the rare events of the whole records."""
    signals, beats = first_leads(SECONDS), {record: physionet.beats(record) for record in RECORDS}
    cases = [Case(record, "no noise", x, x) for record, x in signals.items()]
    cases += [white_case(record, x, c) for c in STRESS[:2] for record, x in signals.items()]
    cases += recorded_cases(signals, "muscle") + recorded_cases(signals, "electrode motion")
    measured = runner.tables([_task(case, *beats[case.record]) for case in cases], "distortion")
    errors, detections = measured["errors"], measured["detections"]
    groups = errors.groupby(["condition", "method", "beats"], sort=False)[ERRORS]
    summary = (
        groups.median().join(groups.quantile(0.95), rsuffix=" 95%").assign(count=groups.size())
    )
    untouched = errors.query("condition == 'no noise' and method == 'auto'")
    events = gather(
        rare_events, [(r, x, *beats[r]) for r, x in first_leads(None).items()], "events"
    )
    sizes = events.groupby(["event", "condition"])["size"].agg(["count", "min", "median", "max"])
    counts = detections.groupby(["condition", "method"], sort=False)[["beats", "missed", "false"]]
    return {
        "errors": summary.reset_index(),
        "clean": untouched.groupby("record")["R amplitude"].median().reset_index(),
        "detection": counts.sum().reset_index(),
        "events": sizes.reset_index(),
        "width_check": _width_check(),
        "waves": waves.shares(),
        "identities": _identity_errors(),
    }


STUDY = Study("harm", (*NEEDS, *_DELINEATED, *waves.NEEDS, *_TWELVE_LEAD), compute, rounding=0.02)
