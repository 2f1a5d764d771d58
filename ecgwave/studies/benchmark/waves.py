"""How much of each small wave a denoiser keeps, and how much of an absent one it draws in."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ecgwave.data import physionet
from ecgwave.signals.arrays import Array, Indices
from ecgwave.signals.filters import bandpass, remove_baseline
from ecgwave.signals.noise import add_recorded_noise, add_white_noise
from ecgwave.studies.benchmark import measures, runner
from ecgwave.studies.benchmark.cases import FS, HIGHPASS, QUIET, RECORDED, TUNING, Case
from ecgwave.studies.benchmark.entrants import OURS, Entrant
from ecgwave.studies.benchmark.planting import Trial, added, train, trials
from ecgwave.studies.parallel import generator

Symbols = NDArray[np.str_]

SECONDS = 120
NOISY = ("white 10 dB", "muscle", "electrode motion")
NOISY_SNR = 12  # dB, of the recorded noises
ATRIAL, VENTRICULAR = "recorded fibrillation and flutter", "ventricular flutter"
#: The records that open in sinus rhythm.
SINUS = [f"mitdb/{n}" for n in (100, 103, 105, 106, 109, 113, 115, 116, 117, 118, 119, 123, 124)]
SINUS += [f"mitdb/{n}" for n in (214, 220, 223, 234)]
#: Stretches that the database labels as atrial fibrillation or flutter: record, start in seconds.
ATRIAL_TUNING = [(219, 101), (219, 400), (219, 1400), (203, 870), (222, 1675)]
ATRIAL_HELD_OUT = [(201, 0), (201, 200), (201, 1600), (203, 310), (203, 1250)]
#: The atrial waves stand clear if they have this many times the power of all that is faster.
CLEAR = 2.0
ATRIAL_BAND = (4.0, 12.0)  # Hz
FLUTTER = ("mitdb/207", 1530, (12, 106))  # the record, a start, and the episode's place after it
NEEDS = (*SINUS, "mitdb/201", "mitdb/207", "mitdb/219", *physionet.FLUTTERING, *RECORDED.values())


@dataclass(frozen=True)
class Subject:
    """A stretch of one lead, the waves to look for in it, and its own draw of each noise."""

    name: str
    half: str
    signal: Array
    trials: Mapping[str, Trial]
    noises: Mapping[str, Array]


def _stretch(record: str, second: int, lead: int = 0) -> tuple[Array, Indices, Symbols]:
    """The samples less their mean, the beats among them, and the beats' symbols."""
    start, stop = second * FS, (second + SECONDS) * FS
    x, (beats, symbols) = physionet.load(record, stop).signal[start:, lead], physionet.beats(record)
    inside = (beats >= start) & (beats < stop)
    return x - x.mean(), beats[inside] - start, symbols[inside]


def atrial_waves(x: Array, beats: Indices, symbols: Symbols) -> tuple[Array, float]:
    """What lies in the atrial band between normal beats, once their mean is taken away.

    Also how clear that stands: its power over that of all that is faster.
    """
    x = remove_baseline(x, FS, HIGHPASS)
    before, after, fade = round(0.1 * FS), round(0.45 * FS), round(0.04 * FS)
    rest, between = x.copy(), np.zeros(len(x))
    usable = (symbols == "N") & (beats > before) & (beats < len(x) - after)
    mean = np.mean([x[beat - before : beat + after] for beat in beats[usable]], axis=0)
    rest -= train(mean, beats[usable] - before, len(x))
    for k in np.flatnonzero(usable[:-1] & usable[1:]):
        start, stop = beats[k] + before, beats[k + 1] - before
        edge = np.minimum(np.arange(stop - start), np.arange(stop - start)[::-1])
        between[start:stop] = np.minimum(edge / fade, 1)
    rest *= between
    waves = between * bandpass(rest, FS, *ATRIAL_BAND)
    faster = between * bandpass(rest, FS, 2 * ATRIAL_BAND[1], np.inf)
    return waves, float(waves.var() / faster.var())


def _subject(name: str, tuning: bool, x: Array, found: Mapping[str, Trial]) -> Subject:
    """Tuning draws on the first half of each noise recording, and the held-out on the second."""
    rng = generator("waves", name)
    noises = {QUIET: np.zeros(len(x)), NOISY[0]: add_white_noise(x, 10, rng) - x}
    for kind in NOISY[1:]:
        part = np.array_split(physionet.load(RECORDED[kind]).signal[:, 0], 2)[not tuning]
        start = rng.integers(len(part) - len(x))
        noises[kind] = add_recorded_noise(x, part[start : start + len(x)], NOISY_SNR) - x
    return Subject(name, "tuning" if tuning else "held out", x, found, noises)


def subjects() -> Iterator[Subject]:
    """Waves planted in sinus rhythm, and the recorded ones."""
    for record, rate in zip(SINUS, np.linspace(4.5, 8, len(SINUS)), strict=True):
        x, beats, symbols = _stretch(record, 0)
        planted = trials(x, beats, np.isin(symbols, list("NLR")), FS, rate)
        yield _subject(record, record in TUNING, x, planted)
    for place in ATRIAL_TUNING + ATRIAL_HELD_OUT:
        for lead in (0, 1):
            x, beats, symbols = _stretch(f"mitdb/{place[0]}", place[1], lead)
            waves, clear = atrial_waves(x, beats, symbols)
            if clear >= CLEAR:
                name = f"mitdb/{place[0]}, lead {lead}, from {place[1]} s"
                yield _subject(name, place in ATRIAL_TUNING, x, {ATRIAL: added(x - waves, waves)})
    record, second, (start, stop) = FLUTTER
    x = _stretch(record, second)[0]
    episode = np.interp(np.arange(len(x)) / FS, [start, start + 1, stop - 1, stop], [0, 1, 1, 0])
    yield _subject(record, True, x, {VENTRICULAR: added(x * (1 - episode), x * episode)})


def task(
    subject: Subject, condition: str, entrants: Mapping[str, Entrant], waves: Iterable[str]
) -> runner.Task:
    """Look for some of a subject's waves. Recorded noise is high-passed first, as usual."""
    noise, x = subject.noises[condition], subject.signal
    case = Case(subject.name, condition, x + noise, x, HIGHPASS if condition in RECORDED else None)
    wanted = {wave: subject.trials[wave] for wave in waves}
    measure = partial(measures.small_waves, trials=wanted, noise=noise)
    return runner.Task(case, entrants, {"waves": measure})


def shares() -> pd.DataFrame:
    """Every wave under every method: the mean, least and greatest share in each half."""
    everyone = list(subjects())
    tasks = [task(one, condition, OURS, one.trials) for one in everyone for condition in one.noises]
    rows = runner.tables(tasks, "small waves")["waves"]
    rows["half"] = rows["record"].map({one.name: one.half for one in everyone})
    rows = rows.sort_values(["record", "method"], key=lambda x: pd.Series(pd.factorize(x)[0]))
    groups = rows.groupby(["wave", "condition", "method", "half"], sort=False)["share"]
    return groups.agg(["count", "mean", "min", "max"]).reset_index()


def held_out(table: pd.DataFrame) -> pd.DataFrame:
    """The held-out rows of :func:`shares`, with the one episode of ventricular flutter."""
    return table[(table["half"] == "held out") | (table["wave"] == VENTRICULAR)]
