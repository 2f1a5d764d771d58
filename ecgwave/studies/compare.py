"""Checks, claims, and the one rule that gives their verdicts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TypeVar

import pandas as pd

from ecgwave.studies.published_tables import published as published  # as notebooks import it
from ecgwave.studies.results import Study, Tables

Numbers = TypeVar("Numbers")

LITERAL, BEST_FIT = "literal", "best fit"
MOST, HALF = 0.9, 0.5
#: For a conclusion about records in general. With fewer, even a unanimous result may be luck:
#: five tosses of a coin fall alike one time in 16.
ENOUGH_RECORDINGS = 6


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
    #: Outcomes under readings that a confirmed one has ruled out.
    set_aside: Mapping[str, bool] = field(default_factory=dict)

    @property
    def fault(self) -> str | None:
        """Why this check cannot count towards a verdict, if it cannot."""
        if self.published is False:
            return "it fails on the paper's own numbers, so it does not test the paper's claim."
        if any(self.baselines.values()):
            return "it passes on a baseline too, so it says nothing of the method."
        return None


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
    #: The claims with their checks under every reading, before the rule is applied.
    checked: Callable[[Tables], list[Claim]]
    #: What the command prints after the tables, a line each.
    notes: Callable[[Tables], list[str]] | None = None
    #: The same study on the paper's own records, where the book uses others.
    paper_records: Study | None = None

    def claims(self, tables: Tables) -> list[Claim]:
        """Every table and claim of the paper, with its verdict by the one rule."""
        return by_the_rule(self.checked(tables), self.compare(tables))


def _testable(cells: pd.DataFrame) -> pd.DataFrame:
    return cells[cells["agrees"].notna()].astype({"agrees": bool})


def confirmed(comparison: pd.DataFrame) -> list[str]:
    """The readings that give nearly all of some table to the printed digits."""
    cells = _testable(comparison)
    tables = cells.groupby(["reading", "table"], sort=False)
    found = [str(reading) for (reading, _), table in tables if table["exact"].mean() >= MOST]
    return list(dict.fromkeys(found))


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


def _ruled(claim: Claim, ruled_out: set[str]) -> Claim:
    """A claim judged by its fair checks, under the readings that may be the paper's."""
    if not claim.checks:
        return claim
    checks = [
        replace(
            one,
            rerun={name: held for name, held in one.rerun.items() if name not in ruled_out},
            set_aside={name: held for name, held in one.rerun.items() if name in ruled_out},
        )
        for one in claim.checks
    ]
    outcomes = [held for one in checks if not one.fault for held in one.rerun.values()]
    verdict = verdict_of(outcomes) if outcomes else Verdict.NOT_TESTABLE
    faults = [f"Not counted ({one.question}): {one.fault}" for one in checks if one.fault]
    evidence = " ".join(filter(None, [claim.evidence, *faults]))
    return replace(claim, verdict=verdict, evidence=evidence, checks=tuple(checks))


def by_the_rule(claims: Iterable[Claim], comparison: pd.DataFrame) -> list[Claim]:
    """The verdicts. A confirmed reading rules out the others; without one, all of them count."""
    sure = confirmed(comparison)
    ruled_out = set(comparison["reading"]) - set(sure) if sure else set()
    return [_ruled(claim, ruled_out) for claim in claims]


def table_claim(
    comparison: pd.DataFrame,
    table: int,
    about: str,
    section: str,
    baselines: Mapping[str, pd.DataFrame],
) -> Claim:
    """The verdict on one table of a paper's whole comparison, from its testable cells.

    ``baselines`` are comparisons of the same cells with results that ignore the method. A reading
    earns nothing unless it does better than they do. Only a confirmed reading earns "reproduced",
    or failing one the literal reading, since fitting alone can bring a reading within tolerance.
    """

    def of_table(cells: pd.DataFrame) -> pd.DataFrame:
        return _testable(cells[cells["table"] == table])

    readings = {str(r): c for r, c in of_table(comparison).groupby("reading", sort=False)}
    controls = {name: of_table(cells) for name, cells in baselines.items()}
    sure = [reading for reading in confirmed(comparison) if reading in readings]
    best = max(sure or readings, key=lambda reading: readings[reading]["agrees"].mean())

    def earns(share: float) -> Callable[[pd.DataFrame], bool]:
        def by(column: str, cells: pd.DataFrame) -> bool:
            by_chance = max(control[column].mean() for control in controls.values())
            return cells[column].mean() >= share and cells[column].mean() > by_chance

        return lambda cells: by("agrees", cells) or by("exact", cells)

    checks = [
        check(
            f"For “{verdict}”: do {share:.0%} of the cells agree, and more than for a baseline?",
            earns(share),
            rerun={reading: readings[reading]},
            published=readings[best].assign(agrees=True, exact=True),
            baselines=controls,
        )
        for verdict, share, reading in (
            (Verdict.REPRODUCED, MOST, best if sure else LITERAL),
            (Verdict.PARTLY, HALF, best),
        )
    ]

    def counts(groups: Mapping[str, pd.DataFrame], column: str = "agrees") -> str:
        return ", ".join(f"{c[column].sum()} of {len(c)} ({name})" for name, c in groups.items())

    evidence = f"Cells within tolerance: {counts(readings)}. For baselines: {counts(controls)}."
    if sure:
        exact = counts({best: readings[best]}, "exact")
        evidence = f"Cells right to the last digit, ±1: {exact}. {evidence}"
    return judged(f"Table {table}" + (f": {about}" if about else ""), checks, evidence, section)
