"""Any table of samples, from its rows of text. PhysioBank's and Polar's exports are such tables."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice

import numpy as np

from ecgwave.data.channels import Channel, Request, Samples, assemble, choose
from ecgwave.data.formats.cells import convert, decimal_mark, tidy
from ecgwave.data.formats.clock import Timing, timing
from ecgwave.data.formats.table_header import (
    Column,
    Role,
    Row,
    describe,
    first_data_row,
    stated_rate,
)
from ecgwave.data.limits import check_size
from ecgwave.data.recording import Recording

#: A row, and the line of the file that it stands on.
Numbered = tuple[int, Row]

HEAD_ROWS = 2000
_BATCH_ROWS = 50_000
_SHORTEST_GAP = 3  # rows of empty cells; fewer are spacing
_DAY = 86_400
_NO_SAMPLE = re.compile(r"# |(total|sum|mean|average)\b", re.IGNORECASE)


def _samples(rows: Iterable[Numbered], timed: bool, request: Request) -> Iterator[Numbered]:
    """Leave out comments, totals and blank rows, except rows that stand for missing samples."""
    uncommented = (item for item in rows if not (item[1] and _NO_SAMPLE.match(item[1][0])))
    waiting: list[Numbered] = []
    skipped = 0
    for filled, group in groupby(uncommented, lambda item: bool("".join(item[1]).strip())):
        if not filled:
            waiting = [] if timed else list(group)
            continue
        # Tables write a missing sample as "" or as bare separators, never as an empty line.
        cells = [item for item in waiting if len(item[1]) > 1 or list(item[1]) == [""]]
        gap = cells if cells and (len(cells[0][1]) == 1 or len(cells) >= _SHORTEST_GAP) else []
        skipped += len(waiting) - len(gap)
        yield from gap
        yield from group
    if skipped:
        request.notes.append(f"{skipped} blank rows were skipped; write NaN for a missing sample")


def read_columns(
    rows: Iterable[Numbered], wanted: Mapping[int, bool], width: int, decimal: str
) -> dict[int, Samples]:
    """The values of the wanted columns, each marked with whether it holds clock times."""
    parts: dict[int, list[Samples]] = {j: [np.empty(0)] for j in wanted}
    count, stream = 0, iter(rows)
    while batch := list(islice(stream, _BATCH_ROWS)):
        count += len(batch)
        check_size(count * len(wanted))
        lines = [line for line, _ in batch]
        for line, row in batch:
            if len(row) > width and "".join(row[width:]).strip():
                raise ValueError(f"line {line} has {len(row)} cells, but the table has {width}")
        for j, clock in wanted.items():
            cells = [row[j] if j < len(row) else "" for _, row in batch]
            parts[j].append(convert(cells, lines, decimal, clock))
    return {j: np.concatenate(values) for j, values in parts.items()}


def _timing(
    columns: Sequence[Column], stamps: Mapping[int, Samples], request: Request
) -> Timing | None:
    """The first time column that tells a rate; a spreadsheet may have ruined another."""
    found, failure = None, None
    for j in sorted(stamps, key=lambda j: not columns[j].unit):
        values, column = stamps[j], columns[j]
        if column.role is Role.CLOCK:  # past midnight
            values = values + _DAY * np.r_[0, np.cumsum(np.diff(values) < -_DAY / 2)]
        try:
            found = timing(values, column.unit, column.name, request)
        except ValueError as error:
            failure = error
        if found and found.fs:
            return found
    if failure and not request.fs:
        raise ValueError(f"{failure}; or give fs= (--fs) to take the rows as evenly spaced")
    if failure:
        request.notes.append(f"{failure}; the rows were taken as evenly spaced")
    return found


def read_table(rows: Iterable[Numbered], request: Request, decimal: str | None) -> Recording:
    """Read the ECG columns of a table."""
    stream = iter(rows)
    head = list(islice(stream, HEAD_ROWS))
    tidied = [[tidy(cell) for cell in row] for _, row in head]
    start = first_data_row(tidied)
    above, data = tidied[:start], tidied[start:]
    decimal = decimal or decimal_mark(chain.from_iterable(data))
    columns = describe(above, data, decimal)

    def having(role: Role) -> list[int]:
        return [j for j, column in enumerate(columns) if column.role is role]

    times = having(Role.TIME)
    if not any(columns[j].unit for j in times):
        times += having(Role.CLOCK)
    signals, fs = having(Role.SIGNAL), stated_rate(above)
    raw = any(columns[j].name.lower() == "sample #" for j in having(Role.COUNT))
    channels = [Channel(columns[j].name, columns[j].unit) for j in signals]
    chosen = [signals[k] for k in choose(channels, request)]
    wanted = {j: columns[j].role is Role.CLOCK for j in (*times, *chosen)}
    samples = _samples(chain(head[start:], stream), bool(times), request)
    values = read_columns(samples, wanted, len(columns), decimal)
    if times:  # a row with neither time nor value, such as a footnote, is no sample
        filled = ~np.all([np.isnan(column) for column in values.values()], axis=0)
        values = {j: column[filled] for j, column in values.items()}
    leads = [values[j] for j in chosen]
    if len(leads[0]) and (found := _timing(columns, {j: values[j] for j in times}, request)):
        if fs and found.fs and abs(fs / found.fs - 1) > 0.01:
            raise ValueError(f"it states {fs:g} Hz, but its times give {found.fs:g}; remove one")
        fs = fs or found.fs
        check_size((found.places[-1] + 1) * len(leads))
        placed = np.full((len(leads), found.places[-1] + 1), np.nan)
        placed[:, found.places] = leads
        leads = list(placed)
    described = [
        Channel(columns[j].name, columns[j].unit, fs, raw and not columns[j].unit) for j in chosen
    ]
    return assemble(leads, described, request)
