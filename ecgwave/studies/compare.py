"""Published beside rerun: the one tolerance rule, and the verdicts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from importlib.resources import files

import numpy as np
import pandas as pd

from ecgwave.studies.results import Study, Tables

LITERAL, BEST_FIT = "literal", "best fit"
#: Half a decibel is 6% in amplitude: less than anyone sees on a trace, or acts on.
TOLERANCE_DB = 0.5
#: A published number is one draw of the noise, so it may lie this many deviations from our mean.
SPREAD_MULTIPLE = 2
MOST, HALF = 0.9, 0.5

_DECIBELS: dict[str, Callable[[float], float]] = {
    "dB": lambda value: value,
    "power": lambda value: 10 * np.log10(value),
    "amplitude": lambda value: 20 * np.log10(value),
    "correlation": lambda value: -10 * np.log10(1 - value**2),
}
_SCALES = {"SNR": "dB", "PSNR": "dB", "MSE": "power", "NMSE": "power", "r": "correlation"}


class Verdict(StrEnum):
    """What became of a claim."""

    REPRODUCED = "reproduced"
    PARTLY = "partly"
    NOT_REPRODUCED = "not reproduced"
    NOT_TESTABLE = "not testable"


@dataclass(frozen=True)
class Claim:
    """A statement of a paper, in our words, with its verdict and the section that argues it."""

    statement: str
    verdict: Verdict
    evidence: str
    section: str


@dataclass(frozen=True)
class Paper:
    """A paper's experiment, and how its results meet what was published."""

    label: str
    study: Study
    compare: Callable[[Tables], pd.DataFrame]
    claims: Callable[[Tables], list[Claim]]


def published(paper: str, table: int) -> pd.DataFrame:
    """A paper's table as printed, misprints included."""
    with files(f"ecgwave.studies.papers.{paper}").joinpath(f"table{table}.csv").open() as file:
        return pd.read_csv(file, comment="#", dtype={"row": str}, keep_default_na=False).set_index(
            "row"
        )


def agrees(printed: float, rerun: float, spread: float, quantity: str) -> bool:
    """Whether a published number is within half a decibel, or two deviations, of the rerun."""
    decibels = _DECIBELS[_SCALES.get(quantity, "amplitude")]
    with np.errstate(divide="ignore", invalid="ignore"):
        close = abs(decibels(rerun) - decibels(printed)) <= TOLERANCE_DB
    return bool(close or abs(rerun - printed) <= SPREAD_MULTIPLE * spread)


def over_seeds(runs: pd.DataFrame, keys: list[str], values: list[str]) -> pd.DataFrame:
    """Average within each seed, then give the mean and deviation over seeds, a cell to a row."""
    per_seed = runs.groupby([*keys, "seed"], sort=False)[values].mean()
    cells = per_seed.rename_axis(columns="column").stack().groupby([*keys, "column"], sort=False)
    return cells.agg(rerun="mean", sd="std").fillna({"sd": 0.0}).reset_index()


def side_by_side(paper: str, cells: pd.DataFrame, quantity: str | None = None) -> pd.DataFrame:
    """Join rerun cells (table, reading, row, column, rerun, sd) to the published ones."""
    tables = {n: published(paper, n) for n in cells["table"].unique()}
    out = cells[["table", "reading", "row", "column", "rerun", "sd"]].astype({"row": str})
    printed = [float(tables[c.table].loc[c.row, c.column]) for c in out.itertuples()]
    out.insert(4, "published", printed)
    out["difference"] = out["rerun"] - out["published"]
    out["agrees"] = [
        agrees(c.published, c.rerun, c.sd, quantity or c.column) for c in out.itertuples()
    ]
    return out


def verdict_of(checks: Iterable[bool]) -> Verdict:
    """Reproduced if every check of a claim holds, partly if some do."""
    held = [bool(check) for check in checks]
    if all(held):
        return Verdict.REPRODUCED
    return Verdict.PARTLY if any(held) else Verdict.NOT_REPRODUCED


def table_claim(comparison: pd.DataFrame, table: int, about: str, section: str) -> Claim:
    """A table is reproduced only by the literal reading; a fitted one can earn it "partly"."""
    cells = comparison[comparison["table"] == table].groupby("reading", sort=False)["agrees"]
    share = cells.mean()
    verdict = verdict_of([share[LITERAL] >= MOST, share.max() >= HALF])
    counts = ", ".join(f"{a.sum()} of {len(a)} ({reading})" for reading, a in cells)
    return Claim(f"Table {table}: {about}", verdict, f"Cells that agree: {counts}.", section)
