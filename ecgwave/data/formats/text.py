"""Text files: their encoding, their separator, and which reader their lines go to."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from tqdm import tqdm

from ecgwave.data.channels import Request
from ecgwave.data.formats import devices
from ecgwave.data.formats.table import HEAD_ROWS, Numbered, read_table
from ecgwave.data.limits import check_size
from ecgwave.data.recording import Recording

_LONGEST_LINE = 100_000
_BYTES_PER_VALUE = 64  # more than any table spends, so the estimate errs toward reading
_VALUE = r"(?:[+\-−]?\d[\d:]*(?:[.,]\d+)?(?:e[+-]?\d+)?|-|nan)"
_SPACED = re.compile(rf"{_VALUE}(?: +{_VALUE})+", re.IGNORECASE)
_ONE_COLUMN = "\x1f"  # a separator that no table uses


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for name, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[high::2].count(0) > len(start) / 3 and 0 not in start[low::2]:
            return name
    if 0 in start:
        raise ValueError(
            "it is neither text nor a known format; a WFDB .dat needs its .hea beside it, and "
            "an .xls must be saved as .xlsx"
        )
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def _lines(file: TextIO) -> Iterator[str]:
    while line := file.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise ValueError("it has a very long line; a table has one sample a row, not a column")
        yield line.rstrip("\n\x1a")


def _comma_is_decimal(body: Sequence[str], above: str) -> bool:
    """Whether lines such as ``12,345`` are one number, rather than two columns."""
    if not all(
        re.fullmatch(r"[+\-−]?\d+(,\d+([eE][+-]?\d+)?)?|-|nan", line, re.I) for line in body
    ):
        return False
    if any(re.search(r"^[-−]0,|,0\d", line) for line in body):  # no integer is written so
        return True
    if above:
        return "," not in above
    if any(re.fullmatch(r"[^,]*\d", line) for line in body):
        return True
    raise ValueError(
        f"{body[0]!r} may be one number or two columns; "
        "give the decimal mark with decimal= (--decimal)"
    )


def _separator(head: Sequence[str], decimal: str | None) -> str:
    """The separator of the rows of samples, whatever the titles above them hold."""
    lines = [line.strip(" ") for line in head if line.strip()]
    numeric = [line for line in lines if re.match(r"[\"'\[,;|\s]*[+\-−]?[.,]?\d", line)]
    body = numeric[len(numeric) // 4 :] or lines or [""]
    unquoted = [re.sub(r'"[^"]*"', "q", line) for line in body]
    for separator in ("\t", ";", "|"):
        if 2 * sum(separator in line for line in unquoted) > len(body):
            return separator
    if all(_SPACED.fullmatch(line) for line in unquoted[:-1] or unquoted):
        return " "
    if any("," in line for line in unquoted):
        first = lines.index(numeric[0]) if numeric else 0
        above = lines[first - 1].rstrip(",") if first else ""
        one_number = decimal == "," if decimal else _comma_is_decimal(unquoted, above)
        return _ONE_COLUMN if one_number and all(line.count(",") < 2 for line in unquoted) else ","
    return _ONE_COLUMN


def _rows(lines: Iterable[str], separator: str) -> Iterator[Numbered]:
    if separator == " ":
        lines = (re.sub(r"\s+(?=[\[(])", "", line.strip().removeprefix("# ")) for line in lines)
    reader = csv.reader(
        (line.strip(" ") for line in lines), delimiter=separator, skipinitialspace=True
    )
    for row in reader:
        yield reader.line_num, row


def read_text(path: Path, request: Request) -> Recording:
    """Read a device's export or a table."""
    check_size(path.stat().st_size / _BYTES_PER_VALUE)
    with path.open("rb") as binary:
        encoding = _encoding(binary.read(1 << 16))
    with path.open(encoding=encoding, errors="replace") as file:
        rest = _lines(file)
        head = list(islice(rest, HEAD_ROWS))
        lines = tqdm(
            chain(head, rest), "reading", unit=" lines", leave=False, delay=2, disable=None
        )
        if devices.is_opensignals(head):
            return devices.read_opensignals(lines, head, request)
        if apple := devices.apple_watch_header(head):
            return devices.read_apple_watch(lines, *apple, request)
        return read_table(_rows(lines, _separator(head, request.decimal)), request, request.decimal)
