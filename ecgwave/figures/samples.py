"""Signals to illustrate with: the real record if it can be had, else a labelled stand-in."""

import os
from dataclasses import dataclass
from pathlib import Path

from ecgwave.data import physionet
from ecgwave.data.cache import DataUnavailableError, flag
from ecgwave.data.examples import bundled_ecg
from ecgwave.signals.arrays import Array
from ecgwave.studies import recordings

STAND_IN = "stand-in (bundled ECG)"


@dataclass(frozen=True)
class Chosen:
    """The signal that a chapter's experiment runs on."""

    signal: Array  # one lead, in mV
    fs: float
    label: str  # such as "record 116", "mine.csv", or "stand-in (bundled ECG)"
    record: str | None  # its name in the catalogue; None for a file, and for a stand-in
    about: str  # a sentence that says which part it is, or why it is a stand-in


def chosen(
    given: recordings.Given, seconds: float, fs: float, shortest: float | None = None
) -> Chosen:
    """The start of a record, a file or a ``Recording``, at the paper's rate ``fs``.

    A record that cannot be had gets a stand-in. Anything else that is wrong is an error.
    """
    record = str(given) if recordings.is_record(given) else None
    label, why = "your recording", ""
    if record:
        label = f"record {record.partition('/')[2]}"
    elif isinstance(given, str | os.PathLike):
        label = Path(given).name
    try:
        whole = recordings.load(given)
    except DataUnavailableError:
        if flag("ECGWAVE_REQUIRE_DATA"):
            raise
        why = f"{label} is not on this machine, and could not be downloaded. "
        whole, label, record = bundled_ecg(), STAND_IN, None
    try:
        part, notes = recordings.excerpt(whole, seconds, shortest, fs)
        recordings.check_unit(part)
    except recordings.UnusableError as error:
        raise recordings.UnusableError(f"{label}: {error}") from None
    about = f"{why[:1].upper()}{why[1:]}Running on {label}: {', '.join(notes)}."
    return Chosen(part.signal[:, 0], part.fs, label, record, about)


def optional(record: str, samples: int | None = None, lead: int = 0) -> Array | None:
    """One lead of a record, or None if it cannot be had."""
    try:
        return physionet.load(record, samples).signal[:, lead]
    except DataUnavailableError:
        if flag("ECGWAVE_REQUIRE_DATA"):
            raise
        return None


def illustration(record: str, samples: int) -> tuple[Array, str]:
    """A 360 Hz signal for a picture, and what to call it. A stand-in is never scored."""
    signal = optional(record, samples)
    if signal is None:
        return bundled_ecg().signal[:samples, 0], STAND_IN
    return signal, f"record {record.partition('/')[2]}"
