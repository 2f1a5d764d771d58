"""``reproduce``: any paper, on its own records or on the reader's."""

import os
import textwrap
import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from ecgwave.studies import own_recordings, reruns
from ecgwave.studies.own_recordings import Needs, Taken
from ecgwave.studies.paper_folder import PaperFolder, PaperTables, open_paper
from ecgwave.studies.recordings import Recordings, by_name, load
from ecgwave.studies.replication import deciding_reading, replicate

CELLS = [
    *("table", "reading", "row", "column", "published", "rerun", "sd", "difference"),
    *("agrees", "recomputed", "exact", "note"),
]
CLAIMS = ["statement", "verdict", "evidence"]
#: The reading that runs on the reader's recordings: ``experiment`` with no choice passed to it.
DEFAULT_READING = "default"
_WIDTH = 100
_YOURS = "These are the paper's tables on your recordings. They are not scored against its own."


@dataclass(frozen=True, repr=False)
class Reproduction:
    """What :func:`reproduce` returns. Printed, it is the text of ``ecgwave reproduce``."""

    title: str
    provenance: str
    cells: pd.DataFrame
    claims: pd.DataFrame
    tables: PaperTables
    notes: list[str]

    def _table_texts(self) -> list[str]:
        if self.cells["published"].isna().all():
            return [f"{_heading(key)}\n{_alone(table)}" for key, table in self.tables.items()]
        groups = self.cells.groupby(["table", "reading"], sort=False)
        return [
            f"{_heading(key)}, {reading}\n{_compared(cells)}" for (key, reading), cells in groups
        ]

    def __repr__(self) -> str:
        def indented(text: str, first: str = "") -> str:
            return textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent="    ")

        verdicts = []
        for claim in self.claims.to_dict("records"):
            verdicts.append(indented(f"[{claim['verdict']}] {claim['statement']}"))
            verdicts.append(indented(claim["evidence"], "    "))
        parts = [
            f"== {self.title} ==\n{textwrap.fill(self.provenance, _WIDTH)}",
            *self._table_texts(),
            "\n".join(map(indented, self.notes)),
            "\n".join(filter(None, verdicts)),
        ]
        if not self.cells["recomputed"].all():
            parts.append("The above is the recorded run, not recomputed on this machine.")
        return "\n\n".join(filter(None, parts))


def _heading(key: object) -> str:
    return key[:1].upper() + key[1:] if isinstance(key, str) else f"Table {key}"


def _alone(table: pd.DataFrame) -> str:
    return table.to_string(float_format="{:.5g}".format, na_rep="-", index_names=False)


def _compared(cells: pd.DataFrame) -> str:
    """Cells as text, with digits enough to see a match in a paper's last decimal."""
    shown = cells[["row", "column", "published", "rerun", "sd", "difference"]].copy()
    shown["agrees"] = ["not testable" if pd.isna(held) else str(held) for held in cells["agrees"]]
    if cells["exact"].any():
        shown["exact"] = ["yes" if exact else "" for exact in cells["exact"]]
    if (cells["note"] != "").any():
        shown["note"] = cells["note"]
    brief = dict.fromkeys(["sd", "difference"], "{:.5g}".format)
    text = shown.to_string(index=False, formatters=brief, float_format="{:.8g}".format, na_rep="-")
    return "\n".join(line.rstrip() for line in text.splitlines())


def _tidy(cells: pd.DataFrame, recomputed: bool) -> pd.DataFrame:
    """The same columns, whatever was run."""
    cells = cells.assign(recomputed=recomputed).reindex(columns=CELLS).reset_index(drop=True)
    exact = cells["exact"].eq(True) & cells["agrees"].notna()
    return cells.assign(exact=exact, note=cells["note"].astype(object).fillna("").astype(str))


def on_its_records(paper: PaperFolder, paper_records: bool = False) -> Reproduction:
    """The paper rerun, beside what it published."""
    found = replicate(paper, paper_records)
    cells = _tidy(found.comparison, found.recomputed)
    deciding = cells[cells["reading"] == deciding_reading(found.comparison)]
    tables: PaperTables = {}
    for number in deciding["table"].unique():
        part = deciding[deciding["table"] == number]
        wide = part.pivot(index="row", columns="column", values="rerun")
        tables[int(number)] = wide.loc[part["row"].unique(), part["column"].unique()]
    verdicts = [(c.statement, str(c.verdict), c.evidence) for c in found.claims]
    claims = pd.DataFrame(verdicts, columns=CLAIMS)
    return Reproduction(paper.title, found.provenance, cells, claims, tables, found.notes)


def on_recordings(paper: PaperFolder, taken: Mapping[str, Taken]) -> Reproduction:
    """The paper's experiment on what was taken from each of the reader's recordings."""
    recordings = own_recordings.usable(paper, taken)
    rerun = reruns.repeated(paper, paper.experiment, recordings, {})
    count = len(recordings)
    control = (
        reruns.repeated(paper, paper.baseline, recordings, {}).means if paper.baseline else None
    )
    verdicts = [
        (claim.statement, *own_recordings.conclusion(paper, claim, rerun.means, control, count))
        for claim in paper.claims
    ]
    notes = [
        f"{name}: {one.note}." if name in recordings else f"{name} is left out: {one.note}."
        for name, one in taken.items()
    ]
    with paper.running():
        notes += paper.notes(rerun.means) if paper.notes else []
    cells = _tidy(rerun.cells().assign(reading=DEFAULT_READING), recomputed=True)
    claims = pd.DataFrame(verdicts, columns=CLAIMS)
    return Reproduction(paper.title, _YOURS, cells, claims, rerun.means, notes)


def reproduce(paper: str | os.PathLike[str], recordings: Recordings | None = None) -> Reproduction:
    """Rerun a paper, on its own data or on yours, and judge its claims.

    Parameters
    ----------
    paper : str or path
        ``"he2015"``, ``"georgieva2013"``, ``"murthy2015"``, ``"chen2013"``, or the path of a
        paper's folder, whose ``paper.py`` is run.
    recordings : path or Recording, or a list or a mapping of them, optional
        Your own recordings, of which the first lead is used. For a file that needs options, pass
        what :func:`read` returns. A mapping gives them names. By default the paper is rerun on
        its own data, and set beside its published tables.

    Returns
    -------
    result
        With these attributes. Print it for all of them as text.

        ``cells``
            A DataFrame with a row for each number: ``table``, ``reading``, ``row``, ``column``,
            ``published``, ``rerun``, ``sd`` (over seeds), ``difference``, ``agrees``,
            ``recomputed``, ``exact`` (to the printed digits) and ``note``. On your recordings
            ``published``, ``difference`` and ``agrees`` are empty.
        ``claims``
            A DataFrame with a row for each claim: ``statement``, ``verdict`` and ``evidence``.
            A verdict is "reproduced", "partly", "not reproduced" or "not testable"; on your
            recordings, "holds", "partly", "does not hold" or "not testable".
        ``tables``
            The rerun tables as DataFrames in the paper's own layout, by their numbers.
        ``notes``
            A list of sentences: what was taken from each recording, and how to read the tables.

    Raises
    ------
    ValueError
        If the paper is unknown, its folder is faulty, or none of the recordings suits it.

    Warns
    -----
    UserWarning
        For each recording that is left out as too short, flat, in a wrong unit or a copy; and if
        the paper's data cannot be had, so that the result is the book's recorded run.

    Examples
    --------
    >>> result = reproduce("murthy2015", recordings="bundled")  # five minutes of a real ECG
    >>> result.tables[1].shape
    (1, 13)
    """
    opened = open_paper(paper)
    if recordings is None:
        result = on_its_records(opened)
        if not result.cells["recomputed"].all():
            warnings.warn(result.provenance, stacklevel=2)
        return result
    needs = Needs.of(opened)
    taken = {name: needs.take(load(given)) for name, given in by_name(recordings).items()}
    taken = own_recordings.each_once(taken)
    result = on_recordings(opened, taken)
    for name, one in taken.items():
        if one.recording is None:
            warnings.warn(f"{name} is left out: {one.note}", stacklevel=2)
    return result
