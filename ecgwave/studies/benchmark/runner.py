"""The one loop of every denoiser benchmark: each entrant, on each case, by each measure."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.signals.arrays import Array
from ecgwave.studies.benchmark.cases import Case
from ecgwave.studies.benchmark.entrants import Entrant
from ecgwave.studies.parallel import each

Rows = list[dict[str, Any]]
#: An entrant, set to a case's rate and high-pass.
Run = Callable[[Array], Array]
Measure = Callable[[Case, Run], Rows]


@dataclass(frozen=True)
class Task:
    """A case, who is to run on it, and what to measure, by name."""

    case: Case
    entrants: Mapping[str, Entrant]
    measures: Mapping[str, Measure]


@dataclass(frozen=True)
class Outcome:
    """What one entrant came to on one case: the rows of each measure, or else why it failed."""

    rows: Mapping[str, Rows]
    error: str | None = None


class EntrantError(ValueError):
    """An entrant raised, or returned something that cannot be scored."""


def _fault(output: Any, x: Array) -> str | None:
    """What is wrong with an entrant's output."""
    try:
        y = np.asanyarray(output)
    except (TypeError, ValueError, RuntimeError):
        y = np.array(None)
    if y.dtype.kind not in "iuf":
        kind = f"{y.dtype} values" if y.ndim else type(output).__name__
        return f"returned {kind}, not an array of real numbers"
    if y.shape != x.shape:
        return f"returned the shape {y.shape} for an input of shape {x.shape}"
    if bad := np.count_nonzero(~np.ma.filled(np.isfinite(y), False)):
        return f"returned NaN or infinity in {bad} of {len(x)} samples"
    return None


def _runner(name: str, entrant: Entrant, case: Case, strict: bool) -> Run:
    """The entrant, checked. Most measures share an input, which is filtered only once."""
    done: dict[bytes, Array] = {}

    def checked(x: Array) -> Array:
        try:
            output = entrant.filter(np.array(x), case.fs, case.highpass)
        except (Exception, SystemExit) as error:
            if strict:
                raise
            raise EntrantError(f"raised {type(error).__name__}: {error}") from error
        if fault := _fault(output, x):
            rule = f"{name!r} must return finite values in the shape of its input, but "
            raise EntrantError(rule + fault if strict else fault)
        return np.array(output, dtype=float)  # a copy, since the entrant may use its array again

    def run(x: Array) -> Array:
        if (key := x.tobytes()) not in done:
            done[key] = checked(x)
        return done[key]

    return run


def judge(task: Task, strict: bool) -> dict[str, Outcome]:
    """Each entrant's outcome on one task. If ``strict``, an entrant's failure is raised."""
    found = {}
    for name, entrant in task.entrants.items():
        run = _runner(name, entrant, task.case, strict)
        try:
            rows = {kind: measure(task.case, run) for kind, measure in task.measures.items()}
            found[name] = Outcome(rows)
        except EntrantError as error:
            if strict:
                raise
            found[name] = Outcome({}, str(error))
    return found


def outcomes(tasks: Iterable[Task], label: str, strict: bool) -> Iterator[dict[str, Outcome]]:
    """Judge the tasks on every core, and yield their outcomes in order."""
    return each(judge, [(task, strict) for task in tasks], label)


def tables(tasks: Iterable[Task], label: str) -> dict[str, pd.DataFrame]:
    """A tidy table for each measure, labelled by case and method. No entrant may fail."""
    queue = list(tasks)
    found: dict[str, Rows] = {}
    for task, by_method in zip(queue, outcomes(queue, label, strict=True), strict=True):
        for method, outcome in by_method.items():
            labels = task.case.labels | {"method": method}
            for kind, rows in outcome.rows.items():
                found.setdefault(kind, []).extend(labels | row for row in rows)
    return {kind: pd.DataFrame(rows) for kind, rows in found.items()}
