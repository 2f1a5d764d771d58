"""Text exports with a layout of their own: Apple Watch and OpenSignals."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ecgwave.data.channels import Channel, Request, assemble, choose, millivolts_per
from ecgwave.data.formats.cells import is_number, tidy
from ecgwave.data.formats.foreign import parsing
from ecgwave.data.formats.table import Numbered, read_columns
from ecgwave.data.recording import Recording

_HERTZ = re.compile(
    r"(\d+(?:[.,]\d+)?)\s*(hertz|hercios|hz|гц|герц\w*|赫兹|赫茲|ヘルツ|헤르츠)", re.I
)
_BITALINO_MILLIVOLTS = 3.3 / 1.1  # across the converter's range


def _bare(line: str) -> str:
    """A line without the empty cells that a spreadsheet adds to it."""
    return tidy(line.strip().rstrip(",;\t"))


def _value(line: str) -> str:
    return tidy("".join(re.split("[,;\t]", _bare(line), maxsplit=1)[1:]))


def apple_watch_header(head: Sequence[str]) -> tuple[Channel, int] | None:
    """The channel and the number of lines above the samples, if this is an Apple Watch export.

    The keys are localised, so the rows are known by their values: a rate, then a lead and a
    unit. The rows before the rate identify the wearer, and nothing is taken from them.
    """
    start = next((k for k, line in enumerate(head) if is_number(_bare(line))), 0)
    values = [_value(line) for line in head[:start] if _bare(line)]
    rates = {k: found for k, value in enumerate(values) if (found := _HERTZ.fullmatch(value))}
    if not rates or not millivolts_per(values[-1]):
        return None
    position, rate = max(rates.items())
    lead = values[-2] if position < len(values) - 2 else "ECG"
    return Channel(lead, values[-1], float(rate[1].replace(",", "."))), start


def read_apple_watch(
    lines: Iterable[str], channel: Channel, start: int, request: Request
) -> Recording:
    """Read the samples, one a line, with either decimal mark."""
    numbered = islice(enumerate(lines, 1), start, None)
    rows = ((k, [cell.replace(",", ".")]) for k, line in numbered if (cell := _bare(line)))
    choose([channel], request)
    return assemble([read_columns(rows, {0: False}, 1, ".")[0]], [channel], request)


def is_opensignals(head: Sequence[str]) -> bool:
    """Whether the file starts as OpenSignals writes it."""
    return any(line.startswith("#") and '"sampling rate"' in line for line in head[:5])


def _opensignals_rows(lines: Iterable[str], described: int, width: int) -> Iterator[Numbered]:
    for number, line in islice(enumerate(lines, 1), described + 1, None):
        if _bare(line) and not _bare(line).startswith("# "):
            row = re.split(r"[\t;,]" if re.search(r"[\t;,]", line) else " +", line.strip(" "))
            if len(row) < width:
                raise ValueError(
                    f"line {number} has {len(row)} cells, but the header names {width}"
                )
            yield number, row


def read_opensignals(lines: Iterable[str], head: Sequence[str], request: Request) -> Recording:
    """Read the ECG sensors of every device, converting a BITalino's counts to mV."""
    described = next(line for line in head if '"sampling rate"' in line)
    channels, columns, bits, width = [], [], [], 0
    with parsing("OpenSignals header"):
        devices = json.loads(described.lstrip("# ")).values()
        for device in sorted(devices, key=lambda device: device.get("position", 0)):
            names, sensors = device["column"], device["sensor"]
            converted = bool(device.get("convertedValues"))
            bitalino = device.get("device", "bitalino").lower().startswith("bitalino")
            for k, label in enumerate(device.get("label") or names[-len(sensors) :]):
                sensor, column = sensors[k].upper(), names.index(label)
                resolution = device["resolution"][column - len(names)]
                known = sensor.startswith(("ECG", "RAW")) and (bitalino or converted)
                calibrated = known and (sensor != "RAW" or request.leads is not None)
                channel = (
                    f"{sensor} {label}",
                    "mV" if calibrated else "",
                    float(device["sampling rate"]),
                )
                channels.append(Channel(*channel, raw=not calibrated))
                columns.append(width + column)
                bits.append(int(resolution) if calibrated and not converted else 0)
            width += len(names)
    chosen = choose(channels, request)
    rows = _opensignals_rows(lines, head.index(described), width)
    values = read_columns(rows, {columns[k]: False for k in chosen}, width, ".")
    leads = [
        (values[columns[k]] / 2.0 ** bits[k] - 0.5) * _BITALINO_MILLIVOLTS
        if bits[k]
        else values[columns[k]]
        for k in chosen
    ]
    return assemble(leads, [channels[k] for k in chosen], request)
