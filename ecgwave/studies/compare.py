"""Published beside rerun: the one tolerance rule, and the verdicts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from ecgwave.studies.results import Study, Tables

Numbers = TypeVar("Numbers")

LITERAL, BEST_FIT = "literal", "best fit"
#: Half a decibel is 6% in amplitude: less than anyone sees on a trace, or acts on.
TOLERANCE_DB = 0.5
#: A published number is one draw, so it may lie this many deviations from our mean.
SPREAD_MULTIPLE = 2
MOST, HALF = 0.9, 0.5

_DECIBELS: dict[str, Callable[[float], float]] = {
    "dB": lambda value: value,
    "power": lambda value: 10 * np.log10(value),
    "amplitude": lambda value: 20 * np.log10(value),
    "correlation": lambda value: -10 * np.log10(1 - value**2),
}
_SCALES = {
    "SNR": "dB",
    "PSNR": "dB",
    "MSE": "power",
    "NMSE": "power",
    "r": "correlation",
}


class Verdict(StrEnum):
    """What became of a claim."""

    REPRODUCED = "reproduced"
    PARTLY = "partly"
    NOT_REPRODUCED = "not reproduced"
    NOT_TESTABLE = "not testable"


@dataclass(frozen=True)
class Check:
    """One test of a claim, and its outcome on our rerun and on two controls.

    A fair test holds on the paper's own numbers, and fails on baselines that ignore the method.
    """

    question: str
    rerun: Mapping[str, bool]  # by reading
    published: bool | None  # None if the paper prints no number that bears on it
    baselines: Mapping[str, bool]


@dataclass(frozen=True)
class Claim:
    """A statement of a paper, in our words, with its verdict and the section that argues it."""

    statement: str
    verdict: Verdict
    evidence: str
    section: str
    checks: Sequence[Check] = ()


@dataclass(frozen=True)
class Paper:
    """A paper's experiment, and how its results meet what was published."""

    label: str
    study: Study
    compare: Callable[[Tables], pd.DataFrame]
    claims: Callable[[Tables], list[Claim]]


def published(paper: str | Path, table: int) -> pd.DataFrame:
    """A table as printed, misprints included. ``paper`` is a folder, or one of our four names."""
    folder = paper if isinstance(paper, Path) else Path(__file__).with_name("papers") / paper
    file = folder / f"table{table}.csv"
    read = pd.read_csv(file, comment="#", dtype={"row": str}, keep_default_na=False)
    return read.set_index("row")


def agrees(printed: float, rerun: float, spread: float, quantity: str) -> bool:
    """Whether the two are within half a decibel, or two standard deviations."""
    decibels = _DECIBELS[_SCALES.get(quantity, "amplitude")]
    with np.errstate(divide="ignore", invalid="ignore"):
        close = abs(decibels(rerun) - decibels(printed)) <= TOLERANCE_DB
    return bool(close or abs(rerun - printed) <= SPREAD_MULTIPLE * spread)


def over_seeds(runs: pd.DataFrame, keys: list[str], values: list[str]) -> pd.DataFrame:
    """Average within each seed, then give the mean and deviation over seeds, a cell to a row."""
    per_seed = runs.groupby([*keys, "seed"], sort=False)[values].mean()
    cells = per_seed.rename_axis(columns="column").stack().groupby([*keys, "column"], sort=False)
    return cells.agg(rerun="mean", sd="std").fillna({"sd": 0.0}).reset_index()


def side_by_side(
    paper: str | Path, cells: pd.DataFrame, quantity: str | None = None
) -> pd.DataFrame:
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


def check(
    question: str,
    test: Callable[[Numbers], object],
    *,
    rerun: Mapping[str, Numbers],
    published: Numbers | None,
    baselines: Mapping[str, Numbers],
) -> Check:
    """Put one test to each reading of the rerun, the paper, and each baseline."""
    return Check(
        question,
        {reading: bool(test(numbers)) for reading, numbers in rerun.items()},
        None if published is None else bool(test(published)),
        {name: bool(test(numbers)) for name, numbers in baselines.items()},
    )


def judged(statement: str, checks: Sequence[Check], evidence: str, section: str) -> Claim:
    """A claim with the verdict that its checks give, over every reading."""
    verdict = verdict_of(held for one in checks for held in one.rerun.values())
    return Claim(statement, verdict, evidence, section, tuple(checks))


def to_the_digit(cells: pd.DataFrame, decimals: int) -> pd.Series:
    """Which rerun cells are within one unit of the last printed decimal."""
    return (cells["rerun"] - cells["published"]).abs() <= 10.0**-decimals


def table_claim(
    comparison: pd.DataFrame,
    table: int,
    about: str,
    section: str,
    baselines: Mapping[str, pd.DataFrame],
    decimals: int = 4,
) -> Claim:
    """The verdict on a table, from those of its cells that can be tested.

    ``baselines`` are comparisons of the same cells with results that ignore the method. A reading
    earns nothing unless more of its cells agree than of theirs. A fitted reading earns
    "reproduced" only by matching to the ``decimals`` printed, which fitting alone cannot do.
    """

    def testable(cells: pd.DataFrame) -> pd.DataFrame:
        return cells[(cells["table"] == table) & cells["agrees"].notna()].astype({"agrees": bool})

    readings = {str(r): c for r, c in testable(comparison).groupby("reading", sort=False)}
    controls = {name: testable(cells) for name, cells in baselines.items()}
    by_chance = max(cells["agrees"].mean() for cells in controls.values())
    perfect = readings[LITERAL].assign(rerun=lambda cells: cells["published"], agrees=True)

    def earns(share: float) -> Callable[[pd.DataFrame], bool]:
        return lambda cells: cells["agrees"].mean() >= share and cells["agrees"].mean() > by_chance

    best = max(readings, key=lambda reading: readings[reading]["agrees"].mean())
    exact = [r for r, cells in readings.items() if to_the_digit(cells, decimals).mean() >= MOST]
    checks = [
        check(
            f"Do at least {share:.0%} of the cells agree, and more than for any baseline?",
            earns(share),
            rerun={reading: readings[reading]},
            published=perfect,
            baselines=controls,
        )
        for share, reading in ((MOST, exact[0] if exact else LITERAL), (HALF, best))
    ]

    def counts(groups: Mapping[str, pd.DataFrame]) -> str:
        return ", ".join(f"{c['agrees'].sum()} of {len(c)} ({name})" for name, c in groups.items())

    evidence = f"Cells within tolerance: {counts(readings)}. For baselines: {counts(controls)}."
    return judged(f"Table {table}: {about}", checks, evidence, section)
