"""The recordings and noises that every denoiser is scored on."""

from dataclasses import dataclass

import numpy as np

from ecgwave.data import physionet
from ecgwave.signals.arrays import Array
from ecgwave.signals.filters import remove_baseline
from ecgwave.signals.noise import add_recorded_noise, add_white_noise
from ecgwave.studies.parallel import generator

RECORDS = physionet.database("mitdb")
#: ``auto`` was tuned on every second record.
TUNING = RECORDS[::2]
FS, SECONDS, HIGHPASS, RECORDED_SNR = 360, 300, 0.5, 6
WHITE = {f"white {db} dB": db for db in (0, 5, 10, 15, 20)}
RECORDED = {"muscle": "nstdb/ma", "electrode motion": "nstdb/em", "baseline wander": "nstdb/bw"}
QUIET = "no added noise"
NEEDS = (*RECORDS, *RECORDED.values())


@dataclass(frozen=True)
class Case:
    """A noisy signal, and what a perfect denoiser would make of it."""

    record: str
    condition: str
    noisy: Array
    reference: Array
    highpass: float | None = None
    fs: float = FS

    @property
    def labels(self) -> dict[str, str]:
        """The columns that name this case in a table."""
        half = "tuning" if self.record in TUNING else "held out"
        return {"record": self.record, "half": half, "condition": self.condition}


def first_leads(seconds: int | None = SECONDS) -> dict[str, Array]:
    """The start of each record's first lead, less its mean."""
    samples = seconds * FS if seconds else None
    leads = {record: physionet.load(record, samples).signal[:, 0] for record in RECORDS}
    return {record: x - x.mean() for record, x in leads.items()}


def draws(record: str, noise: str, seed: int) -> np.random.Generator:
    """The random numbers of one case. The book's cases have the seed 0."""
    return generator("benchmark", record, noise, *([seed] if seed else []))


def white(record: str, clean: Array, fs: float, level: float, seed: int = 0) -> Case:
    """White noise at an input SNR of ``level`` dB."""
    condition = f"white {level:g} dB"
    noisy = add_white_noise(clean, level, draws(record, condition, seed))
    return Case(record, condition, noisy, clean, fs=fs)


def white_case(record: str, clean: Array, condition: str, fs: float = FS) -> Case:
    """White noise at one of the five levels."""
    return white(record, clean, fs, WHITE[condition])


def recorded(
    record: str,
    condition: str,
    clean: Array,
    noise: Array,
    fs: float = FS,
    level: float = RECORDED_SNR,
    seed: int = 0,
) -> Case:
    """A stretch of recorded noise. Those of the book's cases are spread evenly over it."""
    room = len(noise) - len(clean)
    if record in RECORDS and not seed:
        start = RECORDS.index(record) * room // (len(RECORDS) - 1)
    else:
        start = int(draws(record, condition, seed).integers(room + 1))
    noisy = add_recorded_noise(clean, noise[start : start + len(clean)], level)
    return Case(record, condition, noisy, remove_baseline(clean, fs, HIGHPASS), HIGHPASS, fs)


def recorded_cases(signals: dict[str, Array], condition: str) -> list[Case]:
    """One of the three recorded noises, on each record."""
    noise = physionet.load(RECORDED[condition]).signal[:, 0]
    return [recorded(record, condition, clean, noise) for record, clean in signals.items()]


def leaderboard_cases() -> list[Case]:
    """24 records under five levels of white noise and three recorded noises."""
    signals = first_leads()
    found = [white_case(record, x, c) for c in WHITE for record, x in signals.items()]
    return found + [case for condition in RECORDED for case in recorded_cases(signals, condition)]
