"""A table of results that goes into a manuscript as it is."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.studies.benchmark.scorecard import SCALES

_SPECIAL = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "µ": r"$\mu$",
}
_HEAD_WIDTH = 8  # characters in a line of a column's head
_DECIMALS = 2  # of a number that is no one measure's
#: The options of ``to_latex`` that set the cells' text, or name the columns.
_FORMATTING = {"escape", "float_format", "formatters", "na_rep", "decimal", "columns"}


def heading(measure: str) -> str:
    """A measure with its unit."""
    unit = SCALES[measure].unit
    return f"{measure} ({unit})" if unit else measure


_PLACES = {heading(name): scale.decimals for name, scale in SCALES.items()}
_PLACES |= dict.fromkeys(["records", "failed", "wins"], 0)


def _escaped(label: object) -> str:
    return "".join(_SPECIAL.get(sign, sign) for sign in str(label))


def _head(label: object) -> str:
    """A column's name, on several lines to keep the table narrow."""
    name, bracket, unit = str(label).partition(" (")
    lines = textwrap.wrap(name, _HEAD_WIDTH, break_long_words=False, break_on_hyphens=False)
    lines += [f"({unit}"] if bracket else []
    stacked = r"\\".join(map(_escaped, lines))
    return rf"\shortstack[r]{{{stacked}}}" if len(lines) > 1 else stacked


def _cell(value: Any, row: object, column: object) -> str:
    if not isinstance(value, float):
        return _escaped(value)
    if np.isnan(value):
        return "--"
    labels = [column, *(row if isinstance(row, tuple) else [row])]
    decimals = next((_PLACES[str(name)] for name in labels if name in _PLACES), _DECIMALS)
    return f"{value:z.{decimals}f}".replace("-", "$-$").replace("inf", r"$\infty$")


class Table(pd.DataFrame):
    """A DataFrame whose ``to_latex`` escapes the names, and rounds each measure as suits it."""

    @property
    def _constructor(self) -> type["Table"]:
        return Table

    def to_latex(self, buf: Any = None, **options: Any) -> str | None:
        """As pandas does it, for LaTeX's ``booktabs``. Any option on formats switches ours off."""
        layout = {"multirow": False}
        if options.keys() & _FORMATTING or self.columns.nlevels > 1:
            return pd.DataFrame(self).to_latex(buf, **layout | {"escape": True} | options)
        cells = [
            [_cell(value, row, column) for column, value in zip(self.columns, values, strict=True)]
            for row, *values in self.itertuples(name=None)
        ]
        text = pd.DataFrame(cells, self.index, self.columns.map(_head)).rename(index=_escaped)
        labels = "l" * self.index.nlevels if options.get("index", True) else ""
        ours = {"column_format": labels + "r" * self.shape[1], "index_names": False}
        return text.to_latex(buf, escape=False, **layout | ours | options)
