"""From the chosen channels to a recording: its rate, its unit, and the part that was asked for."""

from collections.abc import Sequence

import numpy as np

from ecgwave.data.channels import listing
from ecgwave.data.limits import check_gaps, check_size
from ecgwave.data.request import NO_RATE, Request
from ecgwave.data.source import Source, glimpses
from ecgwave.data.stored import Channel, Samples, Stored
from ecgwave.data.units import millivolts_per

#: In mV, the span of any ECG. Since it is narrower than 1000 to 1, V and µV fall outside it.
_ECG_SPAN = (0.03, 25.0)
#: In mV, the spans past which a unit that a file states is in doubt.
_CREDIBLE_SPAN = (0.01, 100.0)


def _rate(stated: float | None, request: Request) -> float:
    if stated is not None and not 0 < stated < np.inf and not request.fs:
        raise ValueError(f"its sampling rate of {stated:g} Hz is impossible; give fs= (--fs)")
    if not (stated or request.fs):
        raise ValueError(NO_RATE)
    if stated and request.fs and not abs(stated / request.fs - 1) <= 0.01:
        request.note(f"it gives a rate of {stated:g} Hz, but fs={request.fs:g} was used")
    return float(request.fs or stated or 0)


def _span(parts: Sequence[Samples], columns: Sequence[int], factors: Sequence[float]) -> float:
    """The usual distance from lowest to highest value in some columns; 0 if they are flat."""
    spans = []
    for k in columns:
        values = np.concatenate([part[:, k] for part in parts])
        known = values[np.isfinite(values)]
        if len(known) and (span := np.ptp(np.quantile(known, [0.002, 0.998]))):
            spans.append(span * factors[k])
    return float(np.median(spans or [0]))


def _incredible_span(
    parts: Sequence[Samples], columns: Sequence[int], factors: Sequence[float]
) -> float | None:
    """The span in mV, if it puts the unit in doubt."""
    span = _span(parts, columns, factors)
    return span if span and not _CREDIBLE_SPAN[0] < span < _CREDIBLE_SPAN[1] else None


def _option(request: Request) -> str:
    return f"gain={request.gain:g}" if request.gain else f"unit={request.unit}"


def _overruled(
    parts: Sequence[Samples], channels: Sequence[Channel], given: float, request: Request
) -> None:
    """Tell of a stated unit that an option replaces."""
    stated = [0 if channel.raw else millivolts_per(channel.unit) or 0 for channel in channels]
    if not (differing := [k for k, factor in enumerate(stated) if factor not in (0, given)]):
        return
    unit = channels[differing[0]].unit
    if request.gain and _ECG_SPAN[0] < _span(parts, differing, stated) < _ECG_SPAN[1]:
        raise ValueError(
            f"it states {unit}, and its values fit that, so it holds no raw counts; "
            "drop gain= (--gain)"
        )
    request.note(f"it states {unit}, but {_option(request)} was used")


def _factors(
    parts: Sequence[Samples], channels: Sequence[Channel], request: Request
) -> list[float]:
    """What turns each channel into mV."""
    if given := 1 / request.gain if request.gain else millivolts_per(request.unit or ""):
        _overruled(parts, channels, given, request)
        factors = [given] * len(channels)
        if span := _incredible_span(parts, range(len(channels)), factors):
            request.note(f"with {_option(request)} it spans {span:.4g} mV, which is no ECG")
        return factors
    for channel in channels:
        if channel.raw or (channel.unit and not millivolts_per(channel.unit)):
            raise ValueError(
                f"{channel.name!r} holds {'raw counts' if channel.raw else channel.unit}, not "
                "a voltage; give the counts per mV with gain= (--gain), or unit= (--unit)"
            )
    factors = [millivolts_per(channel.unit) or 1.0 for channel in channels]
    stated = [k for k, channel in enumerate(channels) if channel.unit]
    if span := _incredible_span(parts, stated, factors):
        request.note(
            f"in its stated unit, {channels[stated[0]].unit}, it spans {span:.4g} mV, which is no "
            "ECG; if that unit is wrong, unit= (--unit) or gain= (--gain) overrules it"
        )
    if bare := [k for k, channel in enumerate(channels) if not channel.unit]:
        span = _span(parts, bare, factors)
        if span and not _ECG_SPAN[0] < span < _ECG_SPAN[1]:
            raise ValueError(
                f"it states no unit, and its values span {span:.3g}, which is no ECG in mV; give "
                "unit= (--unit) as V, mV or uV, or the counts per mV with gain= (--gain)"
            )
        request.note("no unit is stated; the values fit mV and were read so (unit=, --unit)")
    return factors


def _part(length: int, fs: float, request: Request) -> tuple[int, int]:
    """The first sample to read, and how many."""
    first = round(min((request.start or 0) * fs, length))
    if first >= length:
        raise ValueError(f"it ends at {length / fs:g} s, so nothing is at start={request.start:g}")
    if request.duration is None:
        return first, length - first
    if request.duration * fs > length - first + 0.5:
        request.note(f"it ends at {length / fs:g} s, before the duration asked for")
    return first, max(1, round(min(request.duration * fs, length - first)))


def settle(stored: Stored, columns: Sequence[int], request: Request) -> Source:
    """Settle what the file leaves open, and check the part against the limits."""
    channels = [stored.channels[k] for k in columns]
    if stored.length == 0:
        raise ValueError("it holds no samples")
    fs = _rate(channels[0].fs, request)
    first, length = _part(stored.length, fs, request)
    check_size(length * len(columns))
    places, _, sizes = stored.unbroken().T
    check_gaps(np.clip([places, places + sizes], first, first + length), length, len(columns), fs)
    factors = _factors(glimpses(stored, columns, fs), channels, request)
    source = Source(stored, columns, factors, fs, first, length)
    if all(np.isnan(block).all() for block in source.blocks()):
        where = " in this part" if length < stored.length else ""
        raise ValueError(f"every sample of {listing(channels)} is missing{where}")
    return source
