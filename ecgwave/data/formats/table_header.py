"""Finding the names, units and roles of a table's columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ecgwave.data.channels import millivolts_per
from ecgwave.data.formats.cells import is_missing, is_number, is_time, to_number
from ecgwave.data.formats.clock import SECONDS_PER

Row = Sequence[str]

_TIME = re.compile(r"time|^(t|zeit|temps|tiempo|tempo|date|datum|elapsed|sec\w*|m?s)\b", re.I)
_COUNT = re.compile(
    r"^(sample|index|idx|nseq|n|no|nr|row|unnamed: 0|#)\W*(no|number|interval)?$", re.I
)
_IDENTITY = re.compile(r"^(patient|subject|name|birth|born|dob|id)\b|^[^\[(]*\w: ", re.I)
_RATE = re.compile(
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|\bfs)\W*(?:hz\W*)?(\d+(?:[.,]\d+)?) *(k?)", re.I
)
_DAMAGED = re.compile(r"#[A-Z/0]+[!?]|[-+(~<>]?(inf|\d(?!.* sec$))", re.I)
_TIME_WORDS = {
    "sec": "s",
    "seconds": "s",
    "msec": "ms",
    "milliseconds": "ms",
    "µs": "us",
    "μs": "us",
}


class Role(Enum):
    """What a column holds."""

    SIGNAL = auto()
    TIME = auto()
    CLOCK = auto()
    COUNT = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Column:
    """A column of a table."""

    name: str
    unit: str
    role: Role


def is_data(row: Row) -> bool:
    """Whether a row of tidy cells holds values rather than words."""
    values = sum(is_number(cell) or is_time(cell) for cell in row)
    return values > 0 and values >= sum(not is_missing(cell) for cell in row) - values


def first_data_row(rows: Sequence[Row]) -> int:
    """Where the samples begin: a title such as ``Age,54`` has a number, but not their shape."""
    shapes = [tuple(is_number(c) or is_time(c) for c in row) for row in rows]
    data = [k for k, row in enumerate(rows) if is_data(row)]
    if not data:
        raise ValueError("no rows of numbers were found at its start; is it a table of samples?")
    late = data[len(data) // 2 :]
    numeric = {j for k in late for j, is_value in enumerate(shapes[k]) if is_value}

    def fits(row: Row, shape: Sequence[bool]) -> bool:
        return all(shape[j] or is_missing(row[j]) for j in numeric if j < len(row))

    start = next((k for k in data if fits(rows[k], shapes[k])), data[0])
    # A lone number among the titles, such as a year, is followed by more words.
    words = [k for k in range(start, min(start + 4, len(rows))) if _is_words(rows[k])]
    if words and any(k > words[-1] for k in data) and len(data) > 8:
        start = next(k for k in data if k > words[-1])
    # A damaged first row is data, and will be named; it is not a second header.
    if start > 1 and _is_words(rows[start - 2]) and any(map(_DAMAGED.match, rows[start - 1])):
        start -= 1
    if start == 0 and len(rows) > 1 and _is_numbering(rows[0], rows[1]):
        start = 1
    # Rows of missing samples at the start count, or every time would shift.
    while start and any(rows[start - 1]) and all(map(is_missing, rows[start - 1])):
        start -= 1
    return start


def _is_numbering(row: Row, below: Row) -> bool:
    """Whether a row is the 0, 1, 2 that pandas puts above unnamed columns of decimals."""
    numbers = list(row[1:] if row and not row[0] else row)
    counted = len(row) > 1 and numbers == [str(k) for k in range(len(numbers))]
    return counted and all("." in cell for cell in below[-len(numbers) :])


def _is_words(row: Row) -> bool:
    return not is_data(row) and any(
        _TIME.search(cell) or re.search("ecg|ekg|lead|mv", cell, re.I) for cell in row
    )


def stated_rate(rows: Sequence[Row]) -> float | None:
    """A rate in the rows above the samples, as in ``Sampling rate: 250 Hz``."""
    for row in rows:
        if found := _RATE.search(",".join(row)):
            return float(found[1].replace(",", ".")) * (1000 if found[2] else 1)
        if row and (found := re.fullmatch(r"(0\.\d*[1-9]\d*) sec", row[0])):
            return round(1 / float(found[1]), 2)
    return None


def _time_unit(text: str) -> str:
    unit = _TIME_WORDS.get(text.lower(), text.lower())
    return unit if unit in SECONDS_PER else ""


def _is_unit(text: str) -> bool:
    return bool(millivolts_per(text) or _time_unit(text))


def _split_unit(title: str) -> tuple[str, str]:
    """``ecg [uV]`` and ``ecg_uV`` as a name and a unit."""
    found = re.fullmatch(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", title, re.DOTALL)
    if found and (_is_unit(found[2]) or not re.search("ecg|ekg|lead", title, re.I)):
        return found[1], found[2].strip()
    found = re.fullmatch(r"(.*?)(?:[ _/]+|^)(?:in )?([^ _/]+)", title, re.DOTALL)
    if found and _is_unit(found[2]) and found[2].upper() != "V":
        return found[1] or title, found[2]
    return (title[:-2], "V") if title.endswith(("_V", "/V")) else (title, "")


def _titles(above: Sequence[Row], width: int) -> list[tuple[str, str]]:
    """Each column's name and unit, from the last rows above the samples."""
    rows = [[*row, *[""] * width][:width] for row in above if any(row) and not any(row[width:])]
    units = [""] * width
    if (
        len(rows) > 1
        and any(_is_unit(cell.strip("()[]")) for cell in rows[-1])
        and sum(map(bool, rows[-2])) >= width - 1
    ):
        units = [cell.strip("()[]") for cell in rows.pop()]
    names = rows[-1] if rows else [""] * width
    if not all(names[1:]) or _IDENTITY.search(names[0]) or _RATE.search(",".join(names)):
        names = names if sum(map(bool, names)) > 1 and not all(names) else [""] * width
    split = [
        _split_unit(name.removeprefix("# ") if k == 0 else name) for k, name in enumerate(names)
    ]
    return [(name, own or unit.strip("-")) for (name, own), unit in zip(split, units, strict=True)]


def _counts_up(cells: Sequence[str], decimal: str) -> bool:
    """Whether a column rises by even steps, as time does and no ECG can."""
    try:
        steps = np.diff([to_number(cell, decimal) for cell in cells])
    except ValueError:
        return False
    usual = np.median(steps) if len(steps) > 1 else 0
    return bool(usual > 0 and np.mean((steps > 0.4 * usual) & (steps < 2.1 * usual)) > 0.97)


def _role(name: str, unit: str, cells: Sequence[str], alone: bool, decimal: str) -> Role:
    filled = [cell for cell in cells if not is_missing(cell)]
    if filled and 2 * sum(map(is_time, filled)) > len(filled):
        return Role.CLOCK
    if millivolts_per(unit):
        return Role.SIGNAL
    if 2 * sum(map(is_number, filled)) < len(filled) or not (filled or name):
        return Role.TEXT
    if _TIME.search(name) or _time_unit(unit):
        return Role.TIME
    if _COUNT.search(name) and not alone:
        return Role.COUNT
    return Role.TIME if not alone and _counts_up(filled, decimal) else Role.SIGNAL


def describe(above: Sequence[Row], data: Sequence[Row], decimal: str) -> list[Column]:
    """The columns of a table, from the tidy rows above its samples and the first samples."""
    reach = [max((j + 1 for j, cell in enumerate(row) if cell), default=0) for row in data]
    width = int(np.quantile([n for n in reach if n], 0.9, method="higher"))
    header = next((row for row in reversed(above) if any(row)), ())
    named = max((j + 1 for j, cell in enumerate(header) if cell), default=0)
    width = max(width, min(named, max(map(len, data))))  # a last column may start out empty
    columns: list[Column] = []
    for j, (name, unit) in enumerate(_titles(above, width)):
        role = _role(name, unit, [row[j] for row in data if j < len(row)], width == 1, decimal)
        if role is Role.SIGNAL:
            name = (
                "" if name.isdigit() else name
            ) or f"lead {1 + sum(c.role is Role.SIGNAL for c in columns)}"
        elif role is not Role.TEXT:
            unit = "s" if role is Role.CLOCK else _time_unit(unit)
        columns.append(Column(name or f"column {j + 1}", unit, role))
    return columns
