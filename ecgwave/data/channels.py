"""What all readers must settle: which channels are the ECG, in what unit, and at what rate."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ecgwave.data.recording import Recording

Samples = NDArray[np.floating]

_MILLIVOLTS = {"v": 1e3, "mv": 1.0, "uv": 1e-3, "nv": 1e-6}
#: In mV, the span of any ECG. Since it is narrower than 1000 to 1, V and µV fall outside it.
_ECG_SPAN = (0.03, 25.0)
_ECG = re.compile(
    r"ecg|ekg|lead|^(ml)?i{1,3}$|^av[rlf]$|^(v|mcl|mv|d|ch|channel)[ _]?\d+$|"
    r"^(signal|value|voltage)",
    re.IGNORECASE,
)
_NOT_ECG = re.compile(
    r"eeg|emg|eog|eda|resp|pleth|ppg|spo2|sao2|temp|flow|snor|chin|thor|abd|marker|event|label|"
    r"annot|^(abp|art|bp|cvp|pap|hr|rr|loc|roc|leg)\b|^acc|^(fp|[fcpot])[\dz]-",
    re.IGNORECASE,
)


@dataclass
class Request:
    """What the user said about a file, and the notes on what was assumed in reading it."""

    fs: float | None = None
    unit: str | None = None
    gain: float | None = None
    leads: Sequence[str | int] | None = None
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Channel:
    """A column or signal of a file, as the file describes it."""

    name: str
    unit: str = ""
    fs: float | None = None
    raw: bool = False  # converter counts, with no calibration


def millivolts_per(unit: str) -> float | None:
    """The factor to mV, if ``unit`` is a unit of voltage."""
    unit = unit.replace("Âµ", "µ").replace("Î¼", "µ")  # UTF-8 that was read as Latin-1
    text = unicodedata.normalize("NFKC", unit).strip().lower().replace("μ", "u")
    text = re.sub("volts?$", "v", text).replace("milli", "m").replace("micro", "u")
    return _MILLIVOLTS.get(text)


def _listing(channels: Sequence[Channel]) -> str:
    return ", ".join(repr(c.name) + (f" ({c.unit})" if c.unit else "") for c in channels)


def _named(channels: Sequence[Channel], wanted: str | int) -> int:
    found = [k for k, channel in enumerate(channels) if channel.name == wanted]
    found = found or [k for k, c in enumerate(channels) if c.name.lower() == str(wanted).lower()]
    if len(found) == 1:
        return found[0]
    if not found and str(wanted).isdecimal() and int(wanted) < len(channels):
        return int(wanted)
    raise ValueError(
        f"{len(found) or 'no'} channels are called {wanted!r}; give leads= (--leads) as names "
        f"or as positions from 0 among {_listing(channels)}"
    )


def choose(channels: Sequence[Channel], request: Request) -> list[int]:
    """The positions of the channels to read."""
    if not channels:
        raise ValueError("it holds no signal")
    if request.leads is not None:
        chosen = [_named(channels, wanted) for wanted in request.leads]
    else:
        chosen = _ecg_channels(channels)
        if left := [c for k, c in enumerate(channels) if k not in chosen]:
            request.notes.append(
                f"left out {_listing(left)} as not ECG or not calibrated; leads= (--leads) chooses"
            )
    if len({channels[k].fs for k in chosen}) > 1:
        rates = ", ".join(f"{channels[k].name!r} at {channels[k].fs:g} Hz" for k in chosen)
        raise ValueError(f"its leads differ in rate ({rates}); pick one rate with leads= (--leads)")
    return chosen


def _ecg_channels(channels: Sequence[Channel]) -> list[int]:
    possible = {
        k: c
        for k, c in enumerate(channels)
        if (not c.unit or c.raw or millivolts_per(c.unit))
        and (re.search("ecg|ekg", c.name, re.IGNORECASE) or not _NOT_ECG.search(c.name))
    }
    named = [k for k, c in possible.items() if _ECG.search(c.name)]
    in_volts = [k for k, c in possible.items() if c.unit and not c.raw]
    if in_volts or named or len(possible) == 1:
        return in_volts or named or list(possible)
    raise ValueError(
        f"it is not clear which of {_listing(channels)} is the ECG; name it with leads= (--leads)"
    )


def _factors(
    columns: Sequence[Samples], channels: Sequence[Channel], request: Request
) -> list[float]:
    """What turns each column into mV."""
    given = 1 / request.gain if request.gain else millivolts_per(request.unit or "")
    factors, spans = [], []
    for values, channel in zip(columns, channels, strict=True):
        stated = None if channel.raw else millivolts_per(channel.unit)
        if stated and given and stated != given:
            raise ValueError(f"it states {channel.unit} for {channel.name!r}; drop unit= or gain=")
        if not stated and not given:
            if channel.raw or channel.unit:
                raise ValueError(
                    f"{channel.name!r} holds {'raw counts' if channel.raw else channel.unit}, not "
                    "a voltage; give the counts per mV with gain= (--gain), or unit= (--unit)"
                )
            known = values[~np.isnan(values)]
            spans.append(np.ptp(np.quantile(known, [0.002, 0.998])) if len(known) else 0.0)
        factors.append(stated or given or 1.0)
    if spans:
        span = float(np.median([s for s in spans if s] or [1.0]))
        if not _ECG_SPAN[0] < span < _ECG_SPAN[1]:
            raise ValueError(
                f"it states no unit, and its values span {span:.3g}, which is no ECG in mV; give "
                "unit= (--unit) as V, mV or uV, or the counts per mV with gain= (--gain)"
            )
        request.notes.append(
            "no unit is stated; the values fit mV and were read so (unit=, --unit)"
        )
    return factors


def _rate(stated: float | None, given: float | None) -> float:
    if stated is None and given is None:
        raise ValueError("it does not state its sampling rate; give it in Hz with fs= (--fs)")
    if stated is not None and given is not None and abs(stated / given - 1) > 0.01:
        raise ValueError(f"its sampling rate is {stated:g} Hz, not {given:g}; drop fs= (--fs)")
    return given or stated or 0.0


def assemble(
    columns: Sequence[Samples], channels: Sequence[Channel], request: Request
) -> Recording:
    """Make the chosen channels into a recording in mV."""
    if len(columns[0]) == 0:
        raise ValueError("it holds no samples")
    fs = _rate(channels[0].fs, request.fs)
    signal = np.stack(columns, axis=1, dtype=np.float64)
    if np.isnan(signal).all():
        raise ValueError(f"every sample of {_listing(channels)} is missing")
    if np.isinf(signal).any():
        raise ValueError("it holds infinite values; leave missing samples blank, or write NaN")
    signal *= _factors(columns, channels, request)
    return Recording(signal, fs, tuple(channel.name for channel in channels))
