"""From the text of a table's cells to numbers and times."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from ecgwave.data.channels import Samples

_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"}
_NUMBER = re.compile(r"[+-]?(\d[\d.,' ]*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_CLOCK = re.compile(r"\[?(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)(?: [\d/]+)?\]?", re.ASCII)
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T ](\d\d?:\d\d:\d\d(?:[.,]\d+)?)\S*", re.ASCII)
_LOOKALIKES = str.maketrans("−–\u00a0\u202f’（）", "--  '()")


def tidy(cell: str) -> str:
    """A cell without the padding and quotes round it, and with plain minus signs and spaces."""
    return cell.translate(_LOOKALIKES).strip().strip("'\"").strip()


def is_missing(cell: str) -> bool:
    """Whether a tidy cell stands for no value."""
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether a tidy cell is a number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(cell))


def is_time(cell: str) -> bool:
    """Whether a tidy cell is a clock time, with or without a date."""
    return bool(_CLOCK.fullmatch(cell) or _DATE.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str:
    """The decimal mark that a sample of tidy cells shows."""
    numbers = [cell for cell in cells if is_number(cell)]
    marked = [cell for cell in numbers if re.search("[.,]", cell)]
    for cell in marked:
        if not re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", cell):
            last = re.findall("[.,]", cell)[-1]
            return last if cell.count(last) == 1 else ".,".replace(last, "")
    if marked and any(re.fullmatch(r"[+-]?\d{3}", cell) for cell in numbers):
        raise ValueError(
            f"the mark in {marked[0]!r} may separate decimals or thousands; "
            "give the decimal mark with decimal= (--decimal)"
        )
    return "," if marked and "," in marked[0] else "."


def to_number(cell: str, decimal: str) -> float:
    """One cell's value; NaN if it is missing."""
    text = tidy(cell)
    if is_missing(text):
        return np.nan
    group = "[' ,]" if decimal == "." else "[' .]"
    if re.match(rf"[+-]?[1-9]\d{{0,2}}({group}\d{{3}})+(\{decimal}|$)", text):
        text = re.sub(group, "", text)
    if not is_number(text) or (decimal == "," and "." in text):
        raise ValueError(text)
    return float(text.replace(decimal, "."))


def to_seconds(cell: str, decimal: str) -> float:
    """A clock time's seconds since midnight or since the start; NaN if it is missing."""
    text = tidy(cell)
    if is_missing(text):
        return np.nan
    dated = _DATE.fullmatch(text)
    clock = _CLOCK.fullmatch(dated[1] if dated else text)
    if not clock:
        raise ValueError(text)
    return 3600 * float(clock[1] or 0) + 60 * float(clock[2]) + float(clock[3].replace(",", "."))


def convert(
    cells: Sequence[str], lines: Sequence[int], decimal: str, clock: bool = False
) -> Samples:
    """A column's values; ``lines`` is where each cell stands, for the error."""
    joined = "\n".join(cells)
    if not clock and "_" not in joined and (decimal == "." or "." not in joined):
        with suppress(ValueError):  # the quick way, for a column with nothing unusual in it
            return np.array(joined.replace(decimal, ".").split("\n"), float).reshape(len(cells))
    parse, values = to_seconds if clock else to_number, np.empty(len(cells))
    for k, cell in enumerate(cells):
        try:
            values[k] = parse(cell, decimal)
        except ValueError:
            kind = "a time" if clock else f"a number with the decimal mark {decimal!r}"
            raise ValueError(f"line {lines[k]}: {cell[:30]!r} is not {kind}") from None
    return values
