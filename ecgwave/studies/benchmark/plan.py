"""From references, noises and entrants to the tasks of ``benchmark``."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ecgwave.signals.arrays import Array
from ecgwave.signals.filters import remove_baseline
from ecgwave.signals.metrics import share
from ecgwave.studies.benchmark import measures, scorecard
from ecgwave.studies.benchmark.cases import HIGHPASS, QUIET, Case
from ecgwave.studies.benchmark.entrants import Entrant
from ecgwave.studies.benchmark.noises import Add
from ecgwave.studies.benchmark.references import Reference
from ecgwave.studies.benchmark.runner import Measure, Rows, Run, Task
from ecgwave.studies.recordings import UnusableError

#: The part of a case that is kept for the figure, in seconds.
TRACE = (2, 5)
_SOME_WANDER = 0.01  # of a reference's power


@dataclass(frozen=True)
class Condition:
    """A noise at one level."""

    noise: str
    level: float
    add: Add

    def __str__(self) -> str:
        return self.noise if self.noise == QUIET else f"{self.noise} {self.level:g} dB"


def _add_nothing(record: str, clean: Array, fs: float, level: float, seed: int) -> Case:
    return Case(record, QUIET, clean, clean, fs=fs)


NO_NOISE = Condition(QUIET, np.inf, _add_nothing)


@dataclass(frozen=True)
class Job:
    """A task, the table that it fills, the labels of its rows, and the measures due from it."""

    task: Task
    table: str
    labels: Mapping[str, Any]
    measures: Sequence[str]


def shown(fs: float) -> slice:
    """The samples of a case that the figure shows."""
    return slice(round(TRACE[0] * fs), round(TRACE[1] * fs))


def _trace(case: Case, run: Run) -> Rows:
    return [{"samples": run(case.noisy)[shown(case.fs)].copy()}]


def _wander(case: Case, run: Run) -> Rows:
    """The share of the reference's own wander that the output keeps, if it has any to speak of."""
    wander = case.reference - remove_baseline(case.reference, case.fs, HIGHPASS)
    if wander.var() < _SOME_WANDER * case.reference.var():
        return []
    return [{"kept": share(run(case.noisy), wander)}]


@dataclass(frozen=True)
class Plan:
    """What is to be run on every reference."""

    entrants: Mapping[str, Entrant]
    conditions: Sequence[Condition]
    seed: int
    #: Whether the references have had their wander removed.
    steady: bool
    #: Whether a condition's name must tell the length.
    several_lengths: bool
    #: Whether some entrants are the reader's, and so may remove the baseline without saying so.
    has_outsiders: bool

    def _labels(self, reference: Reference, condition: Condition, case: Case) -> dict[str, Any]:
        length = "whole" if reference.asked == np.inf else f"{reference.asked or 0:g} s"
        return case.labels | {
            "condition": f"{condition}, {length}" if self.several_lengths else str(condition),
            "noise": condition.noise,
            "level": float(condition.level),
            "seconds": len(case.noisy) / case.fs,
        }

    def _task(self, case: Case, measure: Measure) -> Task:
        measured = {"values": measure, "trace": _trace}
        if self.steady or case.highpass:
            return Task(case, self.entrants, measured)
        entrants = {name: e for name, e in self.entrants.items() if not e.removes_baseline}
        measured |= {"wander": _wander} if self.has_outsiders else {}
        return Task(case, entrants, measured)

    def _cases(
        self, reference: Reference, conditions: Iterable[Condition], gaps: list[str]
    ) -> Iterator[tuple[Condition, Case]]:
        record, clean, fs = reference.record, reference.signal, reference.fs
        for condition in conditions:
            try:
                yield condition, condition.add(record, clean, fs, condition.level, self.seed)
            except UnusableError as error:
                gaps.append(f"{record} is left out under {condition.noise}: {error}.")

    def scoring(self, reference: Reference, gaps: list[str]) -> Iterator[Job]:
        """The jobs for the table ``scores``."""
        for condition, case in self._cases(reference, self.conditions, gaps):
            labels = self._labels(reference, condition, case)
            yield Job(self._task(case, measures.accuracy), "scores", labels, list(measures.METRICS))

    def harming(
        self, reference: Reference, lacking: dict[tuple[str, str], list[str]], gaps: list[str]
    ) -> Iterator[Job]:
        """The jobs for the table ``harm``. ``lacking`` gets the measures that cannot be taken."""
        start = reference.signal[: round(scorecard.SECONDS * reference.fs)]
        clean = start - start.mean()
        truth = scorecard.truth_of(clean, reference.fs)
        for reason in dict.fromkeys(truth.lacking.values()):
            names = [name for name, why in truth.lacking.items() if why == reason]
            what = ", ".join(names) if truth.measures else "harm"
            lacking.setdefault((what, reason), []).append(reference.record)
        if not truth.measures:
            return
        conditions = [*self.conditions, NO_NOISE]
        for condition, case in self._cases(replace(reference, signal=clean), conditions, gaps):
            noise = case.noisy - clean
            same = replace(case, noisy=clean + noise)  # to the last bit, so that a run is shared
            task = self._task(same, partial(scorecard.harm, truth=truth, noise=noise))
            yield Job(task, "harm", self._labels(reference, condition, case), truth.measures)
