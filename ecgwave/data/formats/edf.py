"""EDF and EDF+, through edfio. The header's patient fields are never looked at."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ecgwave.data.channels import Channel, Request, Samples, assemble, choose
from ecgwave.data.formats.foreign import parsing
from ecgwave.data.limits import check_claim, check_size
from ecgwave.data.recording import Recording

#: EDF has no missing value and holds whole records only, so files that ecgwave writes mark
#: both in annotations: ``ecgwave gap 2`` for a gap in the third signal, and the padding.
GAP, PADDING = "ecgwave gap", "ecgwave padding"


@dataclass(frozen=True)
class _Layout:
    """Where the bytes of a file lie."""

    header: int
    records: int
    widths: list[int]  # bytes a record, by signal
    clock: int | None  # the annotation signal of a recording with interruptions


def _layout(path: Path) -> _Layout:
    size = path.stat().st_size
    with path.open("rb") as file:
        fixed = file.read(256)
        try:
            records, count = int(fixed[236:244]), int(fixed[252:256])
            signals = file.read(256 * max(count, 0))
            widths = [2 * int(signals[216 * count + 8 * k :][:8]) for k in range(count)]
        except ValueError:
            raise ValueError("it is not an EDF file, or its header is cut off") from None
    if min(widths, default=0) <= 0:
        raise ValueError("its EDF header describes no samples")
    header = 256 * (count + 1)
    check_claim(header + max(records, 0) * sum(widths), size, path.name)
    check_size((size - header) / 2)
    labels = [signals[16 * k :][:16].strip() for k in range(count)]
    interrupted = fixed[192:197] == b"EDF+D" and b"EDF Annotations" in labels
    clock = labels.index(b"EDF Annotations") if interrupted else None
    return _Layout(header, (size - header) // sum(widths), widths, clock)


def _channel(signal: Any, number: int) -> Channel:
    try:
        raw = signal.physical_min == signal.physical_max or signal.digital_min == signal.digital_max
    except ValueError:
        raw = True
    unit = signal.physical_dimension
    return Channel(signal.label or f"lead {number + 1}", unit, signal.sampling_frequency, raw)


def _onsets(path: Path, layout: _Layout, clock: int) -> Samples:
    """When each data record of an interrupted recording starts, in seconds."""
    rows = np.memmap(path, np.uint8, "r", layout.header, (layout.records, sum(layout.widths)))
    start = sum(layout.widths[:clock])
    stamps = rows[:, start : start + layout.widths[clock]]
    return np.array([float(bytes(stamp).partition(b"\x14")[0]) for stamp in stamps])


def _spread(values: Samples, onsets: Samples, fs: float) -> Samples:
    """Put each data record at its time, with NaN between."""
    records = values.reshape(len(onsets), -1)
    starts = np.round((onsets - onsets[0]) * fs)
    if not np.all(np.diff(starts) >= records.shape[1] - 1):
        raise ValueError("its data records overlap in time")
    check_size(starts[-1] + records.shape[1])
    out = np.full(int(starts[-1]) + records.shape[1], np.nan)
    out[starts.astype(int)[:, None] + np.arange(records.shape[1])] = records
    return out


def _restore(values: Samples, number: int, fs: float, annotations: list[Any]) -> Samples:
    """Undo what writing an EDF file had to do to gaps and to the length."""
    for note in annotations:
        start = round(note.onset * fs)
        if note.text == PADDING:
            values = values[:start]
        elif note.text == f"{GAP} {number}":
            values[start : start + round((note.duration or 0) * fs)] = np.nan
    return values


def read_edf(path: Path, request: Request) -> Recording:
    """Read the ECG signals of an EDF or EDF+ file."""
    import edfio

    layout = _layout(path)
    if layout.records < 1:
        raise ValueError("it holds no samples")
    with parsing("EDF file"):
        edf = edfio.read_edf(path, header_encoding="latin-1")
        channels = [_channel(signal, k) for k, signal in enumerate(edf.signals)]
    chosen = choose(channels, request)
    with parsing("EDF file"):
        columns = [
            np.array(edf.signals[k].digital if channels[k].raw else edf.signals[k].data, float)
            for k in chosen
        ]
        ours = re.search(r"\becgwave\b", edf.local_recording_identification)
        annotations = list(edf.annotations) if ours else []
        onsets = None if layout.clock is None else _onsets(path, layout, layout.clock)
    fs = edf.signals[chosen[0]].sampling_frequency
    if onsets is not None:
        columns = [_spread(values, onsets, fs) for values in columns]
    columns = [_restore(x, k, fs, annotations) for x, k in zip(columns, chosen, strict=True)]
    return assemble(columns, [channels[k] for k in chosen], request)
