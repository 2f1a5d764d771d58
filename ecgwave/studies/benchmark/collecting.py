"""Running the jobs of ``benchmark``, and gathering their outcomes into tables."""

import sys
from collections.abc import Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from pickle import PicklingError

import numpy as np
import pandas as pd
from joblib import parallel_config
from tqdm import tqdm

from ecgwave.studies.benchmark import plan, scorecard
from ecgwave.studies.benchmark.plan import Job
from ecgwave.studies.benchmark.result import LABELS
from ecgwave.studies.benchmark.runner import Outcome, Rows, outcomes

Outcomes = dict[str, Outcome]
_LABEL = "benchmark"
_WANDER_KEPT = 0.5  # of the wander: a method that keeps less is a high-pass
_LATE = 6  # ms of delay that are worth a word


def _with_bar(jobs: Sequence[Job]) -> list[Outcomes]:
    """A terminal has its bar from ``outcomes``. A notebook is no terminal, and needs its own."""
    found = outcomes([job.task for job in jobs], _LABEL, strict=False)
    in_notebook = type(sys.stdout).__module__.startswith("ipykernel") and not sys.stderr.isatty()
    bar = tqdm(found, _LABEL, len(jobs), leave=False, file=sys.stdout, disable=not in_notebook)
    return list(bar)


def run(jobs: Sequence[Job], notes: list[str]) -> list[Outcomes]:
    """Each job's outcomes: on every core, or here if a function cannot be sent to a worker."""
    try:
        return _with_bar(jobs)
    except (PicklingError, BrokenProcessPool) as error:
        # A worker that died is another matter: the same function would end this process too.
        if not isinstance(error, PicklingError) and "un-serialize" not in str(error):
            raise
    notes.append("A function could not be sent to other processes, so all ran in this one.")
    with parallel_config(n_jobs=1):
        return _with_bar(jobs)


def tables(jobs: Sequence[Job], found: Sequence[Outcomes]) -> list[pd.DataFrame]:
    """The tables ``scores``, ``harm`` and ``failures``. A failure leaves NaN in its rows."""
    scores: Rows = []
    harm: Rows = []
    failures: Rows = []
    for job, by_method in zip(jobs, found, strict=True):
        for method, outcome in by_method.items():
            labels = {**job.labels, "method": method}
            measured = {} if outcome.error else outcome.rows["values"][0]
            values = {name: float(measured.get(name, np.nan)) for name in job.measures}
            if outcome.error:
                failures.append(labels | {"table": job.table, "error": outcome.error})
            if job.table == "scores":
                scores.append(labels | values)
                continue
            for name, value in values.items():
                unit = scorecard.HARM[name].unit
                harm.append(labels | {"measure": name, "value": value, "unit": unit})
    return [
        pd.DataFrame(scores, columns=[*LABELS, "method", *scorecard.ACCURACY]),
        pd.DataFrame(harm, columns=[*LABELS, "method", "measure", "value", "unit"]),
        pd.DataFrame(failures, columns=[*LABELS, "method", "table", "error"]),
    ]


def traces(jobs: Sequence[Job], found: Sequence[Outcomes]) -> dict[str, pd.DataFrame]:
    """For each condition, a few seconds of its first case: the reference, then each output."""
    first: dict[str, pd.DataFrame] = {}
    for job, by_method in zip(jobs, found, strict=True):
        if job.labels["condition"] in first:
            continue
        case, part = job.task.case, plan.shown(job.task.case.fs)
        outputs = {m: o.rows["trace"][0]["samples"] for m, o in by_method.items() if not o.error}
        samples = np.column_stack([case.reference[part], *outputs.values()])
        times = (part.start + np.arange(len(samples))) / case.fs
        first[job.labels["condition"]] = pd.DataFrame(samples, times, [case.record, *outputs])
    return first


def troubles(harm: pd.DataFrame, failures: pd.DataFrame, yours: Sequence[str]) -> Iterator[str]:
    """A sentence for each method that failed, and for each of ``yours`` that lags."""
    for method, own in failures.groupby("method", sort=False):
        count, first = len(own.drop_duplicates(["record", "condition"])), own.iloc[0]
        yield (
            f"{method!r} failed on {count} case{'s' if count > 1 else ''}, so its means there are "
            f"blank; see .failures. On {first['record']} under {first['condition']} it "
            f"{first['error'].rstrip('.')}."
        )
    delays = harm[(harm["measure"] == scorecard.DELAY) & harm["method"].isin(yours)]
    for method, own in delays.dropna().groupby("method", sort=False):
        if abs(delay := own["value"].median()) >= _LATE:
            yield (
                f"{method!r} moves the beats by {delay:+.0f} ms. The scores compare sample with "
                "sample, and so count that as error; filter forward and backward, or shift back."
            )


def baseline_removers(found: Sequence[Outcomes], yours: Sequence[str]) -> Iterator[str]:
    """A sentence for each of ``yours`` that was charged for removing a reference's own wander."""
    for method in yours:
        kept = [row["kept"] for each in found for row in each[method].rows.get("wander", [])]
        if kept and np.median(kept) < _WANDER_KEPT:
            yield (
                f"{method!r} removes the references' own baseline wander, and is charged for that "
                "as error, except under recorded noise; give highpass=0.5 for a fair score."
            )
