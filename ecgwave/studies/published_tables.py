"""A paper's tables as it printed them, from the files ``table1.csv``, ``table2.csv``, ..."""

import csv
import io
import re
from decimal import Decimal
from pathlib import Path

import pandas as pd

OUR_PAPERS = Path(__file__).with_name("papers")
#: What a paper prints in a cell that has no value.
BLANKS = ("", "-", "–", "—")
_SEPARATORS = ",;\t"
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_FILE = re.compile(r"table([1-9]\d*)\.csv")


def table_numbers(folder: Path) -> list[int]:
    """The numbers of the tables in a folder."""
    names = [path.name for path in folder.iterdir() if re.match(r"table.*\.csv$", path.name, re.I)]
    if odd := [name for name in names if not _FILE.fullmatch(name)]:
        raise ValueError(f"{folder / odd[0]}: a published table is named as table1.csv is")
    return sorted(int(_FILE.sub(r"\1", name)) for name in names)


def _rows(file: Path) -> list[list[str]]:
    """A file's cells, less its comments, and its empty lines and columns."""
    try:
        text = file.read_text("utf-8-sig")
    except UnicodeDecodeError:
        raise ValueError(f"{file} is not UTF-8: save it again as 'CSV UTF-8'") from None
    lines = [line for line in text.splitlines() if not line.lstrip('" ').startswith("#")]
    head = next(filter(str.strip, lines), "")
    separator = max(_SEPARATORS, key=head.count)
    table = io.StringIO("\n".join(lines).replace("−", "-"))
    read = csv.reader(table, delimiter=separator, skipinitialspace=True)
    rows = [[cell.strip() for cell in row] for row in read if any(map(str.strip, row))]
    filled = {k for row in rows for k, cell in enumerate(row) if cell}
    return [[cell for k, cell in enumerate(row) if k in filled] for row in rows]


def as_printed(paper: str | Path, table: int) -> pd.DataFrame:
    """A table with every cell as text. ``paper`` is a folder, or the name of one of our four."""
    file = (paper if isinstance(paper, Path) else OUR_PAPERS / paper) / f"table{table}.csv"
    rows = _rows(file)
    if len(rows) < 2 or len(rows[0]) < 2 or not all(rows[0][1:]):
        raise ValueError(
            f"{file} needs one line with a heading for each column, and then a line for each row; "
            "begin any other line with #"
        )
    head, *body = rows
    for row in body:
        if len(row) != len(head):
            raise ValueError(f"{file}: row {row[0]!r} has {len(row)} cells, not {len(head)}")
    names = pd.Index([row[0] for row in body], name="row")
    printed = pd.DataFrame([row[1:] for row in body], names, head[1:])
    for kind, labels in (("row", printed.index), ("column", printed.columns)):
        if labels.has_duplicates:
            raise ValueError(f"{file} has the {kind} {labels[labels.duplicated()][0]!r} twice")
    return printed


def is_number(text: str) -> bool:
    """Whether a cell holds a number, and nothing else."""
    return bool(_NUMBER.fullmatch(text))


def last_digit(text: str) -> float:
    """The value of one unit in the last digit of a printed number: 0.01 for "3.10"."""
    return 10.0 ** int(Decimal(text).as_tuple().exponent)


def published(paper: str | Path, table: int) -> pd.DataFrame:
    """A table as printed, misprints included. A column of numbers has NaN for a blank."""
    printed = as_printed(paper, table)
    for name, column in printed.items():
        blank = column.isin(BLANKS)
        if column[~blank].map(is_number).all():
            printed[name] = pd.to_numeric(column.mask(blank))
    return printed
