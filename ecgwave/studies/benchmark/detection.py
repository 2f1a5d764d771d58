"""The QRS detector beside its peers: errors on annotated records, in noise, and time."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.beats.candidates import evidence, find_candidates, steepness
from ecgwave.beats.delineator import delineate
from ecgwave.beats.detection import detect_qrs
from ecgwave.beats.detector import detect_beats
from ecgwave.beats.envelope import PAD, RATE, envelope
from ecgwave.beats.rhythm import choose
from ecgwave.data import physionet
from ecgwave.signals.arrays import Array, Indices
from ecgwave.signals.noise import add_recorded_noise, add_white_noise
from ecgwave.studies.benchmark import cases, peers, split
from ecgwave.studies.benchmark.cases import FS
from ecgwave.studies.benchmark.classic import classic_detector
from ecgwave.studies.benchmark.measures import beat_counts
from ecgwave.studies.parallel import gather, generator
from ecgwave.studies.results import Study, Tables
from ecgwave.studies.timing import best_times

OURS, BOTH = "detect_beats", "detect_beats, both leads"
DETECTORS: dict[str, Callable[[Array, float], Indices]] = {
    OURS: detect_beats,
    "SleepECG": detect_qrs,
    "NeuroKit2": peers.neurokit_peaks,
    "classic": classic_detector,
}
HARD = tuple(f"mitdb/{number}" for number in (104, 108, 203, 207, 228))
CLEAN, QT = "MIT-BIH", "QT Database"
#: Noise at 0 dB goes on so many samples: half of a noise recording, a quarter of an hour.
NOISY = 325_000
TIMED, HOURS = ("mitdb/100", "mitdb/203", "mitdb/208"), (0.5, 6, 24)
_ANNOTATED = [record for record in split.QTDB if physionet.is_annotated(record, "atr")]


def _truth(record: str) -> tuple[Indices, Indices]:
    """The beats, and the starts and ends in turn of ventricular flutter, which is not scored."""
    at, symbols = physionet.annotations(record)
    return physionet.beats(record)[0], at[np.isin(symbols, ["[", "]"])]


def count(found: Indices, true: Indices, flutter: Indices, fs: float) -> dict[str, int]:
    """Beats, and those missed and false, by the rules of the standard ANSI/AAMI EC57."""
    found, true = (each[np.searchsorted(flutter, each) % 2 == 0] for each in (found, true))
    return beat_counts(found, true, fs)


def stages(x: Array, fs: float) -> dict[str, Indices]:
    """What the detector would find in a few minutes, if it stopped after each of its steps."""
    c = find_candidates(envelope(x[None], fs))
    scores = evidence(c)
    chosen: dict[str, Any] = {
        "the envelope over half its usual height": c.size > 0.5,
        "the evidence above zero": scores > 0,
        "the best chain": choose(c.at / RATE, scores, steepness(c)),
    }
    return {name: np.round((c.at[k] - PAD) * fs / RATE).astype(int) for name, k in chosen.items()}


def _scores(
    record: str, condition: str, x: Array, fs: float, true: Indices, flutter: Indices
) -> list[dict[str, Any]]:
    found = {name: detector(x[:, 0].copy(), fs) for name, detector in DETECTORS.items()}
    found |= {BOTH: detect_beats(x, fs)} if x.shape[1] > 1 else {}
    found |= stages(x[:, 0], fs) if condition in (CLEAN, "electrode motion") else {}
    labels = {"record": record, "half": split.half(record), "condition": condition}
    return [
        labels | {"method": name} | count(beats, true[true < len(x)], flutter, fs)
        for name, beats in found.items()
    ]


def _tasks(noises: dict[str, Array]) -> Iterator[tuple[Any, ...]]:
    for record in split.MITDB:
        x, truth = physionet.load(record).signal, _truth(record)
        yield record, CLEAN, x, FS, *truth
        clean = x[:NOISY, :1] - x[:NOISY, 0].mean()
        for condition, noise in noises.items():
            part = noise[:NOISY] if record in split.TUNING else noise[NOISY:]
            yield record, condition, add_recorded_noise(clean, part, 0), FS, *truth
        white = add_white_noise(clean, 0, generator("detection", record))
        yield record, "white", white, FS, *truth
    for record in _ANNOTATED:
        yield record, QT, physionet.load(record).signal, 250, *_truth(record)


def _no_ecg(noises: dict[str, Array]) -> pd.DataFrame:
    """Beats a minute in noise alone."""
    alone = {name: noise[NOISY:, 0].copy() for name, noise in noises.items()}
    alone["white"] = generator("detection", "alone").standard_normal(NOISY)
    rows = [
        {"noise": name} | {m: len(f(x, FS)) * 60 * FS / NOISY for m, f in DETECTORS.items()}
        for name, x in alone.items()
    ]
    return pd.DataFrame(rows)


def _times() -> Tables:
    """Seconds on whole records beside the peers, and on ever longer leads."""
    leads = {record: physionet.load(record).signal[:, 0].copy() for record in TIMED}
    timed = DETECTORS | {"delineate": delineate}
    rows = [
        {"record": record} | best_times({m: partial(f, x, FS) for m, f in timed.items()}, 5)
        for record, x in leads.items()
    ]
    longer = []
    for hours in HOURS:
        x = np.resize(leads[TIMED[-1]], round(hours * 3600 * FS))
        longer.append({"hours": hours} | best_times({OURS: partial(detect_beats, x, FS)}, 2))
    return {"times": pd.DataFrame(rows), "scale": pd.DataFrame(longer)}


def compute() -> Tables:
    """Score every detector on every case."""
    noises = {name: physionet.load(r).signal[:, :1] for name, r in cases.RECORDED.items()}
    added = {name: noises[name] for name in ("electrode motion", "muscle")}
    scores = gather(_scores, _tasks(added), "detection")
    return {"scores": scores, "no_ecg": _no_ecg(noises)} | _times()


_NEEDS = (*split.MITDB, *_ANNOTATED, *cases.RECORDED.values())
# A candidate on the edge can fall either way with another processor's rounding.
STUDY = Study("detection", _NEEDS, compute, True, timings=("times", "scale"), rounding=0.02)
