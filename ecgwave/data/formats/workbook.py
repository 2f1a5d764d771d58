"""Excel workbooks, through openpyxl."""

from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from ecgwave.data.channels import Request
from ecgwave.data.formats.foreign import parsing
from ecgwave.data.formats.table import Numbered, read_table
from ecgwave.data.recording import Recording


def _text(value: Any) -> str:
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="microseconds")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes:.0f}:{seconds:09.6f}"
    return "" if value is None else str(value)


def _rows(sheet: Any) -> Iterator[Numbered]:
    with parsing("xlsx workbook"):
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            # Two cells, so that an empty row counts as a row of empty cells in one column too.
            yield number, [_text(value) for value in row] + [""] * (2 - len(row))


def _has_numbers(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=200, values_only=True)
    return sum(any(isinstance(value, int | float) for value in row) for row in rows) > 20


def read_workbook(path: Path, request: Request) -> Recording:
    """Read the first sheet that holds a table of numbers."""
    from openpyxl import load_workbook

    with parsing("xlsx workbook"):
        book = load_workbook(path, read_only=True, data_only=True)
    with closing(book):
        with parsing("xlsx workbook"):
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # the stated size is often wrong
            tables = [sheet for sheet in book.worksheets if _has_numbers(sheet)]
            sheet = (tables or book.worksheets)[0]
        if len(tables) > 1:
            request.notes.append(f"{len(tables)} sheets hold numbers; only the first was read")
        return read_table(list(_rows(sheet)), request, request.decimal)
