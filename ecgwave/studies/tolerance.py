"""Published beside rerun, cell by cell, and when the two agree."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from ecgwave.studies.published_tables import as_printed, is_number, last_digit

#: Half a decibel is 6% in amplitude: less than anyone sees on a trace, or acts on.
TOLERANCE_DB = 0.5
#: A published number is one draw, so it may lie this many deviations from our mean.
SPREAD_MULTIPLE = 2

_DECIBELS: dict[str, Callable[[float], float]] = {
    "dB": lambda value: value,
    "power": lambda value: 10 * np.log10(abs(value)),
    "amplitude": lambda value: 20 * np.log10(abs(value)),
    "correlation": lambda value: -10 * np.log10(1 - value**2),
}
_SCALES = {
    "SNR": "dB",
    "PSNR": "dB",
    "MSE": "power",
    "NMSE": "power",
    "RMSE": "amplitude",
    "PRD": "amplitude",
    "r": "correlation",
}


def scale_of(quantity: str) -> str:
    """The scale of a metric. The name of a scale stands for any metric on it."""
    if quantity not in _SCALES and quantity not in _DECIBELS:
        known = ", ".join([*_SCALES, *_DECIBELS])
        raise ValueError(f"unknown metric {quantity!r}; choose from {known}")
    return _SCALES.get(quantity, quantity)


def agrees(printed: float, rerun: float, spread: float, quantity: str) -> bool:
    """Whether the two are within half a decibel, or two standard deviations."""
    scale = scale_of(quantity)
    decibels = _DECIBELS[scale]
    with np.errstate(divide="ignore", invalid="ignore"):
        close = abs(decibels(rerun) - decibels(printed)) <= TOLERANCE_DB
    if scale != "dB" and printed * rerun < 0:  # decibels hide the sign
        close = False
    return bool(close or abs(rerun - printed) <= SPREAD_MULTIPLE * spread)


def over_seeds(runs: pd.DataFrame, keys: list[str], values: list[str]) -> pd.DataFrame:
    """Average within each seed, then give the mean and deviation over seeds, a cell to a row."""
    per_seed = runs.groupby([*keys, "seed"], sort=False)[values].mean()
    cells = per_seed.rename_axis(columns="column").stack().groupby([*keys, "column"], sort=False)
    return cells.agg(rerun="mean", sd="std").fillna({"sd": 0.0}).reset_index()


def metric_of(column: str) -> str:
    """The metric in a column that is headed by it. A standard deviation is an amplitude."""
    return "amplitude" if column.endswith(" sd") else column


def side_by_side(
    paper: str | Path, cells: pd.DataFrame, quantity: str | None = None
) -> pd.DataFrame:
    """Join rerun cells (table, reading, row, column, rerun, sd) to the published ones.

    A rerun that rounds to the printed number agrees, however coarsely that is printed. A cell that
    agrees is also ``exact`` if it is within one unit of the last printed digit.
    """
    tables = {n: as_printed(paper, n) for n in cells["table"].unique()}
    out = cells[["table", "reading", "row", "column", "rerun", "sd"]].astype({"row": str})
    texts = [tables[c.table].loc[c.row, c.column] for c in out.itertuples()]
    for c, text in zip(out.itertuples(), texts, strict=True):
        if not is_number(text):
            where = f"table{c.table}.csv, row {c.row!r}, column {c.column!r}"
            raise ValueError(f"{where}: {text!r} is no number; write one as in 12.5")
    out.insert(4, "published", [float(text) for text in texts])
    out["difference"] = out["rerun"] - out["published"]
    digits = out["difference"].abs() / [last_digit(text) for text in texts]
    close = [
        agrees(c.published, c.rerun, c.sd, quantity or metric_of(c.column))
        for c in out.itertuples()
    ]
    out["agrees"] = (digits <= 0.5) | np.array(close, bool)
    out["exact"] = out["agrees"] & (digits <= 1)
    if "note" in cells:
        out["note"] = cells["note"].fillna("")
    return out
