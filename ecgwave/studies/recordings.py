"""The reader's recordings: naming and reading them, and the part that an experiment needs."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly

from ecgwave._read import read
from ecgwave.data import physionet
from ecgwave.data.examples import bundled_ecg
from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import Array, Indices, as_rate, as_signal, bridge, runs, stretches

#: A recording, a file, a record of the catalogue such as ``"mitdb/100"``, or ``"bundled"``.
Given = Recording | str | os.PathLike[str]
Recordings = Given | Iterable[Given] | Mapping[str, Given]

BUNDLED = "bundled"
FLAT_MILLIVOLTS = 0.02  # from the lowest sample to the highest
MOST_MILLIVOLTS = 100  # the same, past which the unit must be wrong
STUCK_SECONDS = 1.0  # for which a lead keeps one value: an electrode is off
_RESAMPLING_MARGIN = 0.5  # s of signal beyond the excerpt, which keep its end free of edge effects
_LARGEST_DENOMINATOR = 2000  # of the ratio of two rates


class UnusableError(ValueError):
    """A recording that an experiment cannot run on. The message says why."""


def _is_on_disk(path: Path) -> bool:
    return path.expanduser().exists() or Path(f"{path}.hea").expanduser().exists()


def is_record(given: Given, folder: Path = Path()) -> bool:
    """Whether this names a record of the catalogue. A file of that name comes first."""
    return isinstance(given, str) and given in physionet.known() and not _is_on_disk(folder / given)


def load(given: Given, folder: Path = Path()) -> Recording:
    """One recording. A relative path starts from ``folder``."""
    if isinstance(given, Recording):
        return given
    if not isinstance(given, str | os.PathLike):
        raise TypeError(
            f"a recording is a path or a Recording, not {type(given).__name__}; "
            "wrap an array as ecgwave.Recording(signal, fs, leads)"
        )
    path = folder / Path(given).expanduser()
    if _is_on_disk(path):
        return read(path)
    if given == BUNDLED:
        return bundled_ecg()
    if is_record(given):
        return physionet.load(str(given))
    if path.suffix:
        raise FileNotFoundError(f"there is no file {path}")
    raise ValueError(f"{str(given)!r} is no file, and no record. {physionet.choices(str(given))}")


def names_of(listed: Iterable[Given]) -> list[str]:
    """A name for each: a record's own, a file's, or "recording 1". Alike files keep their paths."""

    def short(position: int, given: Given) -> str:
        if not isinstance(given, str | os.PathLike):
            return f"recording {position}"
        return str(given) if is_record(given) else Path(given).name

    listed = list(listed)
    names = [short(position, given) for position, given in enumerate(listed, start=1)]
    counts = Counter(names)
    pairs = zip(names, listed, strict=True)
    names = [name if counts[name] == 1 else str(given) for name, given in pairs]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"{twice[0]} is given twice, but a recording can count only once")
    return names


def by_name(recordings: Recordings) -> dict[str, Given]:
    """One recording, several, or a mapping of them, as a mapping. Nothing is read yet."""
    if isinstance(recordings, Mapping):
        found = {str(name): given for name, given in recordings.items()}
    else:
        several = isinstance(recordings, Iterable) and not isinstance(recordings, str | np.ndarray)
        listed = list(recordings) if several else [recordings]  # type: ignore[arg-type]
        found = dict(zip(names_of(listed), listed, strict=True))  # type: ignore[arg-type]
    if not found:
        raise ValueError("recordings is empty; give at least one path or Recording")
    return found


def resampled(x: Array, fs: float, rate: float) -> Array:
    """A lead at another rate. Its mean is set aside, since the filter would put a ripple on it."""
    ratio = Fraction(rate / fs).limit_denominator(_LARGEST_DENOMINATOR)
    if ratio == 1:
        return x
    mean = x.mean()
    return resample_poly(x - mean, ratio.numerator, ratio.denominator, padtype="line") + mean


def check_unit(part: Recording) -> None:
    """Refuse what cannot be an ECG in mV. The papers' thresholds and noises depend on the unit."""
    if (span := np.ptp(part.signal)) > MOST_MILLIVOLTS:
        raise UnusableError(f"it spans {span:.4g} mV, which is no ECG; check unit= (--unit)")


def _live_stretches(lead: Array, fs: float) -> Indices:
    """The parts of a lead that lie between its gaps, and between the times when it is stuck."""
    live, steady = lead.copy(), runs(np.diff(lead) == 0)
    for start, stop in steady[np.diff(steady).ravel() >= STUCK_SECONDS * fs]:
        live[start : stop + 1] = np.nan
    return stretches(live)


def excerpt(
    recording: Recording,
    seconds: float | None = None,
    shortest: float | None = None,
    fs: float | None = None,
) -> tuple[Recording, list[str]]:
    """The first unbroken ``seconds`` of the first lead, at the rate ``fs``; and notes on that.

    If there are not so many, the longest unbroken stretch will do, down to ``shortest`` seconds
    (by default, ``seconds``). With no ``seconds``, it is the longest in any case.
    """
    lead, name = as_signal(recording.signal[:, 0]), recording.leads[0]
    called = name if name.lower().startswith("lead") else f"lead {name}"
    own_rate, several = as_rate(recording.fs), len(recording.leads) > 1
    rate, needed = fs or own_rate, shortest or seconds or 0
    flat = f"{called} is flat" + ("; choose another with leads= (--leads)" if several else "")
    spans = _live_stretches(lead, own_rate)
    if len(spans) == 0:
        raise UnusableError(flat)
    # A sample short of a length, as rounding can leave it, still counts as that length.
    lengths = (np.diff(spans).ravel() + 1) / own_rate
    best = np.argmax(lengths >= min(seconds or np.inf, lengths.max()))
    start, stop = spans[best]
    held = (stop - start) / own_rate
    if lengths[best] < needed:
        whole = stop - start == len(lead)
        what = "it lasts" if whole else "its longest stretch with no gap or flat part lasts"
        raise UnusableError(f"too short: {what} {held:.4g} s, and {needed:.4g} s are needed")
    if seconds:
        stop = min(stop, start + round((seconds + _RESAMPLING_MARGIN) * own_rate))
    x = resampled(bridge(lead[start:stop]), own_rate, rate)
    if lengths[best] >= (seconds or np.inf) and seconds:
        wanted = round(seconds * rate)
        x = np.pad(x[:wanted], (0, max(0, wanted - len(x))), "edge")
    if np.ptp(x) < FLAT_MILLIVOLTS:
        raise UnusableError(f"{flat} (it spans {1000 * np.ptp(x):.2g} µV), or its unit is wrong")
    used = f"{len(x) / rate:.4g} s of {called}"
    notes = [f"{used}, from {start / own_rate:.4g} s on" if start else f"the first {used}"]
    if not np.isclose(rate, own_rate, rtol=1 / _LARGEST_DENOMINATOR / 2):
        notes.append(f"resampled from {own_rate:g} to {rate:g} Hz")
    if missing := int(np.isnan(lead[start : start + round(len(x) / rate * own_rate)]).sum()):
        notes.append(f"{missing} missing samples bridged")
    return Recording(x, rate, (name,)), notes
