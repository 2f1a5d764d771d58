"""A paper's folder rerun on its own records, and set beside its published tables."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from ecgwave.data.recording import Recording
from ecgwave.studies import recordings, reruns
from ecgwave.studies.compare import (
    LITERAL,
    Check,
    Claim,
    Paper,
    Verdict,
    by_the_rule,
    confirmed,
    judged,
    table_claim,
)
from ecgwave.studies.own_recordings import Needs
from ecgwave.studies.paper_folder import Conclusion, PaperFolder, PaperTables
from ecgwave.studies.published_tables import (
    BLANKS,
    as_printed,
    is_number,
    published,
    table_numbers,
)
from ecgwave.studies.reruns import Rerun
from ecgwave.studies.results import Results, Study, results, run_afresh
from ecgwave.studies.tolerance import metric_of, scale_of, side_by_side

BASELINE = "the baseline"
_PLACE = ["table", "row", "column"]


@dataclass(frozen=True)
class Replication:
    """Published beside rerun, the verdicts, and what to know of them."""

    comparison: pd.DataFrame
    claims: list[Claim]
    notes: list[str]
    provenance: str = "The results were computed from the paper's RECORDS."
    recomputed: bool = True


def deciding_reading(comparison: pd.DataFrame) -> str:
    """The reading to quote: a confirmed one, or else the literal."""
    return next(iter(confirmed(comparison)), LITERAL)


def _printed_cells(paper: PaperFolder) -> pd.DataFrame:
    """Each published number's place and metric. A column with no number in it is text."""
    rows = []
    for number in table_numbers(paper.folder):
        for column, texts in as_printed(paper.folder, number).items():
            if not texts.map(is_number).any():
                continue
            metric = paper.metrics.get(str(column), paper.metrics.get(number))
            try:
                scale = scale_of(metric or metric_of(str(column)))
            except ValueError as error:
                raise ValueError(
                    f"{paper.folder / f'table{number}.csv'}, column {column!r}: {error}. "
                    f"Head the column so, or name its metric in paper.py: "
                    f'METRICS = {{"{column}": "SNR"}}, or {{{number}: "SNR"}} for the whole table'
                ) from None
            rows += [(number, row, column, scale) for row in texts.index[~texts.isin(BLANKS)]]
    if not rows:
        raise ValueError(f"{paper.folder} needs a table1.csv with numbers, written as in 12.5")
    return pd.DataFrame(rows, columns=[*_PLACE, "scale"])


def _check_labels(paper: PaperFolder, rerun: Rerun) -> None:
    """Refuse a numbered table, or a part of one, that the paper does not print."""
    for number, table in rerun.means.items():
        if isinstance(number, str):
            continue
        if number not in table_numbers(paper.folder):
            raise ValueError(f"{paper.file} returns Table {number}, but has no table{number}.csv")
        printed = as_printed(paper.folder, number)
        for kind, ours, theirs in zip(("row", "column"), table.axes, printed.axes, strict=True):
            if strays := [label for label in ours if label not in theirs]:
                raise ValueError(
                    f"{paper.file} returns the {kind} {strays[0]!r}, which table{number}.csv "
                    f"does not have; its {kind}s are {', '.join(theirs)}"
                )
        for column in rerun.spreads[number]:
            texts = printed[column][~printed[column].isin(BLANKS)]
            if words := [text for text in texts if not is_number(text)]:
                raise ValueError(
                    f"{paper.folder / f'table{number}.csv'}, column {column!r}: "
                    f"{words[0]!r} is no number; write one as in 12.5"
                )


def _compared(paper: PaperFolder, printed: pd.DataFrame, rerun: Rerun, name: str) -> pd.DataFrame:
    """Every published cell beside one rerun. A cell that it lacks is not testable."""
    _check_labels(paper, rerun)
    ours = rerun.cells().astype({"table": object})
    cells = printed.astype({"table": object}).merge(ours, "left", _PLACE).assign(reading=name)
    parts = [side_by_side(paper.folder, part, str(scale)) for scale, part in cells.groupby("scale")]
    both = pd.concat(parts).sort_index().astype({"table": int})
    return both.assign(agrees=both["agrees"].astype(object).where(both["rerun"].notna()))


def _table_verdict(number: int, comparison: pd.DataFrame, control: pd.DataFrame) -> Claim:
    literal = comparison[(comparison["table"] == number) & (comparison["reading"] == LITERAL)]
    lacking = int(literal["agrees"].isna().sum())
    if lacking == len(literal):
        return Claim(f"Table {number}", Verdict.NOT_TESTABLE, "None of its cells was rerun.", "")
    if control.loc[control["table"] == number, "agrees"].isna().sum() > lacking:
        evidence = "The baseline lacks some of the cells that were rerun."
        return Claim(f"Table {number}", Verdict.NOT_TESTABLE, evidence, "")
    claim = table_claim(comparison, number, "", "", {BASELINE: control})
    if lacking:
        scope = f"{lacking} of its {len(literal)} cells were not rerun, and are not counted."
        return replace(claim, evidence=f"{claim.evidence} {scope}")
    return claim


def _claim_verdict(
    paper: PaperFolder,
    claim: Conclusion,
    readings: Mapping[str, PaperTables],
    control: PaperTables,
    deciding: str,
) -> Claim:
    """One test put to each reading, to the published tables and to the baseline."""
    try:
        rerun = {name: reruns.outcomes(paper, claim, tables) for name, tables in readings.items()}
        chance = reruns.outcomes(paper, claim, control)
        evidence = reruns.evidence(paper, claim, readings[deciding])
    except reruns.LackingError as error:
        return Claim(claim.statement, Verdict.NOT_TESTABLE, str(error), "")
    printed: PaperTables = {n: published(paper.folder, n) for n in table_numbers(paper.folder)}
    try:
        theirs = reruns.outcomes(paper, claim, printed)
    except reruns.LackingError:
        theirs = []  # the test needs numbers that the paper does not print
    count = len(rerun[deciding])
    if count == 0:
        return Claim(claim.statement, Verdict.NOT_TESTABLE, evidence, "")
    if any(len(answers) not in (0, count) for answers in (*rerun.values(), theirs, chance)):
        raise ValueError(
            f"{paper.file}: the test of {claim.statement!r} must give as many answers for each "
            "reading, for the baseline and for the published tables"
        )
    checks = [
        Check(
            "its test" if count == 1 else f"answer {k + 1} of its test",
            {name: answers[k] for name, answers in rerun.items() if answers},
            theirs[k] if theirs else None,
            {BASELINE: chance[k]} if chance else {},
        )
        for k in range(count)
    ]
    return judged(claim.statement, checks, evidence, "")


def _its_own_records(paper: PaperFolder) -> tuple[dict[str, Recording], list[str]]:
    """The paper's own data. Leaving one out would change the tables, so a fault is an error."""
    if not paper.records:
        raise ValueError(f"{paper.file} has no RECORDS: name them, or run it on your recordings")
    found, notes, needs = {}, [], Needs.of(paper)
    for name, given in recordings.by_name(paper.records).items():
        taken = needs.take(recordings.load(given, paper.folder))
        if taken.recording is None:
            raise ValueError(f"{paper.file}: of its RECORDS, {name}: {taken.note}")
        found[name] = taken.recording
        notes.append(f"{name}: {taken.note}.")
    return found, notes


def _from_the_protocol(paper: PaperFolder) -> Replication:
    """Each reading of ``experiment``, with ``baseline`` for a control."""
    if paper.baseline is None:
        raise ValueError(f"{paper.file} must define baseline: the tables with the method ignored")
    printed = _printed_cells(paper)
    records, notes = _its_own_records(paper)
    runs = {
        name: reruns.repeated(paper, paper.experiment, records, choices)
        for name, choices in paper.readings.items()
    }
    baseline = reruns.repeated(paper, paper.baseline, records, {})
    parts = [_compared(paper, printed, run, name) for name, run in runs.items()]
    comparison = pd.concat(parts, ignore_index=True).sort_values("table", kind="stable")
    control = _compared(paper, printed, baseline, BASELINE)
    means = {name: run.means for name, run in runs.items()}
    deciding = deciding_reading(comparison)
    claims = [_table_verdict(n, comparison, control) for n in printed["table"].unique()]
    claims += [_claim_verdict(paper, c, means, baseline.means, deciding) for c in paper.claims]
    with paper.running():
        notes += paper.notes(means[deciding]) if paper.notes else []
    return Replication(comparison.reset_index(drop=True), by_the_rule(claims, comparison), notes)


def _from_the_full_run(paper: PaperFolder, full: Paper, study: Study) -> Replication:
    """A replication that the folder lays out for itself, as the book's four do."""
    with paper.running():
        # The recorded run and the cache vouch for the package's code alone.
        found = results(study, fresh=True) if paper.is_installed else Results(run_afresh(study))
        notes = full.notes(found.tables) if full.notes else []
        comparison, claims = full.compare(found.tables), full.claims(found.tables)
    return Replication(comparison, claims, notes, found.notice, found.not_recomputed is None)


def replicate(paper: PaperFolder, paper_records: bool = False) -> Replication:
    """Rerun a paper from scratch. With ``paper_records``, on those that it offers as such."""
    if (full := paper.full_run) is None:
        return _from_the_protocol(paper)
    return _from_the_full_run(paper, full, (paper_records and full.paper_records) or full.study)
