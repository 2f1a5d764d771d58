"""WFDB records, through the wfdb library."""

import re
from collections import Counter
from pathlib import Path
from typing import Any

from ecgwave.data.channels import Channel, Request, assemble, choose
from ecgwave.data.formats.foreign import parsing
from ecgwave.data.limits import check_claim, check_size
from ecgwave.data.recording import Recording

#: Bytes a sample in each uncompressed format.
_WIDTHS = {"8": 1, "80": 1, "16": 2, "61": 2, "160": 2, "24": 3, "32": 4, "212": 1.5}
_WIDTHS |= {"310": 4 / 3, "311": 4 / 3}


def header_of(path: Path) -> Path | None:
    """The header of the record that ``path`` names, if it names one."""
    if path.suffix in (".hea", ".dat"):
        header = path.with_suffix(".hea")
    else:
        header = Path(f"{path}.hea")
        if path.is_file():
            return None
    return header if header.is_file() else None


def _lines(header: Path) -> list[list[str]]:
    raw = header.read_bytes()
    try:
        text = raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("latin-1")
    return [line.split() for line in text.splitlines() if line.strip()[:1] not in ("", "#")]


def files_of(path: Path) -> list[Path]:
    """The header of a record and the files that it refers to, segments included."""
    header = header_of(path.with_suffix(".hea") if path.suffix.lower() == ".mat" else path)
    if header is None:
        return []
    named = [header.parent / line[0] for line in _lines(header)[1:]]
    segments = [h for name in named if (h := Path(f"{name}.hea")).is_file()]
    inner = [header.parent / line[0] for h in segments for line in _lines(h)[1:]]
    return [header, *named, *segments, *inner]


def read_header(header: Path) -> Any:
    """wfdb's view of a header, with the segments' headers if it has any."""
    import wfdb

    with parsing("WFDB header"):
        return wfdb.rdheader(str(header.absolute().with_suffix("")), rd_segments=True)


def channels_of(header: Path, record: Any, request: Request) -> list[Channel]:
    """The signals of one segment."""
    lines = _lines(header)[1:]
    if not record.n_sig or len(lines) != record.n_sig:
        raise ValueError(f"{header.name} claims {record.n_sig} signals but describes {len(lines)}")
    channels = []
    for k, line in enumerate(lines):
        # wfdb drops what is not ASCII, which would turn µV into V.
        gain, _, unit = "".join(line[2:3]).partition("/")
        name = record.sig_name[k] or f"lead {k + 1}"
        if re.fullmatch(r"[0.]*(\(.*\))?", gain):
            request.notes.append(
                f"{name!r} is uncalibrated; WFDB's default of 200 counts per mV holds"
            )
        channels.append(Channel(name, unit or "mV", record.fs * record.samps_per_frame[k]))
    return channels


def _values_in(segment: Any, folder: Path) -> float:
    """How many values a segment holds, once its files are seen to be long enough."""
    per_frame: Counter[str] = Counter()
    for name, count in zip(segment.file_name, segment.samps_per_frame, strict=True):
        per_frame[name] += count
    total = 0.0
    for name in per_frame.keys() - {"~"}:
        if not (folder / name).is_file():
            raise FileNotFoundError(f"{folder / name} is missing, though its header names it")
        k, size = segment.file_name.index(name), (folder / name).stat().st_size
        width = _WIDTHS.get(segment.fmt[k], 0)
        values = segment.sig_len * per_frame[name] if segment.sig_len else size / (width or 1)
        if segment.sig_len:
            check_claim(int(values * width) + (segment.byte_offset[k] or 0), size, name)
        total += values
    return total


def read_wfdb(header: Path, request: Request) -> Recording:
    """Read the ECG signals of a record."""
    import wfdb

    record = read_header(header)
    several = isinstance(record, wfdb.MultiRecord)
    segments = [s for s in record.segments if s is not None] if several else [record]
    if not segments:
        raise ValueError("it holds no signal")
    headers = [header]
    if several:
        headers = [header.with_name(f"{name}.hea") for name in record.seg_name if name != "~"]
    channels, *later = [channels_of(h, s, request) for h, s in zip(headers, segments, strict=True)]
    units = {channel.name: channel.unit for channel in channels}
    if changed := [c.name for part in later for c in part if units.get(c.name, c.unit) != c.unit]:
        raise ValueError(f"{changed[0]!r} changes unit between segments; read them one by one")
    held = sum(_values_in(segment, header.parent) for segment in segments)
    check_size(max(held, (record.sig_len or 0) * record.n_sig))
    chosen = choose(channels, request)
    wanted = sorted(set(chosen))
    with parsing("WFDB record"):
        name = str(header.absolute().with_suffix(""))
        signals = wfdb.rdrecord(name, channels=wanted, smooth_frames=False).e_p_signal
    return assemble(
        [signals[wanted.index(k)] for k in chosen], [channels[k] for k in chosen], request
    )
