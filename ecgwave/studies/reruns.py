"""Running a paper's experiment over its seeds, and putting a claim's test to the tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.data.recording import Recording
from ecgwave.studies.paper_folder import Conclusion, PaperFolder, PaperTables

CELL_COLUMNS = ["table", "row", "column", "rerun", "sd", "note"]
_GUESSES, _WILD = 20, 1e6  # how many guesses at a missing number, and their size


class LackingError(LookupError):
    """The tables lack what a claim needs. The message is a sentence of its evidence."""


@dataclass(frozen=True)
class Rerun:
    """An experiment's tables, as means over the seeds, and their standard deviations."""

    means: PaperTables
    spreads: PaperTables  # of the columns that hold numbers

    def cells(self) -> pd.DataFrame:
        """A row for each number. A table's columns of text become the note on their row."""
        rows = []
        for key, table in self.means.items():
            spreads = self.spreads[key]
            for row, words in table.drop(columns=spreads.columns).iterrows():
                note = "; ".join(f"{name}: {word}" for name, word in words.items())
                for column in spreads:
                    values = table.loc[row, column], spreads.loc[row, column]
                    rows.append((key, row, column, *values, note))
        return pd.DataFrame(rows, columns=CELL_COLUMNS).astype({"rerun": float, "sd": float})


def _as_tables(returned: Any, who: str) -> PaperTables:
    """What an experiment returned, with text for labels; or an error that says what is wrong."""
    if not isinstance(returned, Mapping) or not returned:
        raise ValueError(f"{who} must return a dict of DataFrames, such as {{1: table}}")
    tables = {}
    for key, table in returned.items():
        if not isinstance(table, pd.DataFrame) or table.empty:
            raise ValueError(f"{who} returned no filled DataFrame for table {key!r}")
        tables[key] = table = table.rename(index=str, columns=str).infer_objects()
        if any(labels.nlevels > 1 or labels.has_duplicates for labels in table.axes):
            raise ValueError(
                f"{who}: each row and column of table {key!r} needs one name of its own"
            )
    return tables


def _most_frequent(words: pd.Series) -> Any:
    listed = list(words)
    return max(listed, key=listed.count)


def repeated(
    paper: PaperFolder,
    experiment: Callable[..., PaperTables],
    recordings: Mapping[str, Recording],
    choices: Mapping[str, Any],
) -> Rerun:
    """Call an experiment once for each seed, each time on fresh copies of the recordings."""
    who, runs = f"{paper.file}: {getattr(experiment, '__name__', 'experiment')}", []
    for seed in range(paper.seeds):
        copies = {name: Recording(r.signal.copy(), r.fs, r.leads) for name, r in recordings.items()}
        with paper.running():
            returned = experiment(copies, seed, **choices)
        runs.append(_as_tables(returned, who))
    layouts = [{k: (set(t.index), set(t.columns)) for k, t in run.items()} for run in runs]
    if any(layout != layouts[0] for layout in layouts):
        raise ValueError(f"{who} must return the same tables, rows and columns for every seed")
    means, spreads = {}, {}
    for key, first in runs[0].items():
        tables = [run[key].loc[first.index, first.columns] for run in runs]
        numeric = first.select_dtypes(["number", "bool"]).columns
        numbers = np.array([table[numeric].to_numpy(float) for table in tables])
        means[key] = first.copy()
        with np.errstate(invalid="ignore"):  # an infinite SNR has no spread
            means[key][numeric] = numbers.mean(axis=0)
            spread = (numbers - numbers[0]).std(axis=0, ddof=min(1, len(runs) - 1))
        spreads[key] = pd.DataFrame(spread, first.index, numeric)
        for column in first.columns.difference(numeric):
            words = pd.concat([table[column] for table in tables], axis=1)
            means[key][column] = words.apply(_most_frequent, axis=1)
    return Rerun(means, spreads)


def _asked(paper: PaperFolder, question: Callable[[PaperTables], Any], tables: PaperTables) -> Any:
    """What a function of the paper's makes of a copy of the tables."""
    with paper.running():
        try:
            return question({key: table.copy() for key, table in tables.items()})
        except KeyError as error:
            lacking = error
    raise LackingError(f"It needs {lacking}, which is no table, row or column here.")


def _answers(paper: PaperFolder, claim: Conclusion, tables: PaperTables) -> list[bool]:
    answer = _asked(paper, claim.test, tables)
    if answer is None:
        return []
    answers = np.ravel(list(answer.values()) if isinstance(answer, Mapping) else answer).tolist()
    if not all(isinstance(one, bool | np.bool_) for one in answers):
        raise ValueError(
            f"{paper.file}: the test of {claim.statement!r} must return True or False, "
            f"several of those, or None; not {answer!r}"
        )
    return [bool(one) for one in answers]


def _filled(table: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A table with a wild guess in place of each missing number."""
    numbers = table.select_dtypes("number")
    guesses = rng.normal(0, _WILD, numbers.shape)
    return table.fillna(pd.DataFrame(guesses, numbers.index, numbers.columns))


def outcomes(paper: PaperFolder, claim: Conclusion, tables: PaperTables) -> list[bool]:
    """The answers of a claim's test; none if it declines to judge these tables.

    Any comparison with NaN is false, so a missing number would refute the claim. An answer
    therefore stands only if it is the same whatever is put in that number's place.
    """
    answers, rng = _answers(paper, claim, tables), np.random.default_rng(0)
    if answers and any(table.isna().any(axis=None) for table in tables.values()):
        for _ in range(_GUESSES):
            guessed = {key: _filled(table, rng) for key, table in tables.items()}
            if _answers(paper, claim, guessed) != answers:
                raise LackingError("It turns on a number that is missing (NaN).")
    return answers


def evidence(paper: PaperFolder, claim: Conclusion, tables: PaperTables) -> str:
    """What a claim has to say of these tables."""
    return str(_asked(paper, claim.evidence, tables)) if claim.evidence else ""
