"""What ``benchmark`` returns: the tidy tables, and their summary, comparison and figure."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ecgwave.signals.arrays import check_choice
from ecgwave.studies.benchmark.latex import Table, heading
from ecgwave.studies.benchmark.scorecard import ACCURACY, MAIN, SCALES
from ecgwave.studies.statistics import paired

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: The columns that name a case, in every table.
LABELS = ["record", "half", "condition", "noise", "level", "seconds"]
_KEYS = ["condition", "record", "method"]
_USUAL_CONDITION = "white 10 dB"
_FEW_RECORDINGS = 5
_TIE = 1e-9  # a smaller difference is rounding


def _chosen(measures: str | Iterable[str] | None, values: pd.DataFrame) -> list[str]:
    """The measures that were asked for. Of a whole set, those that were taken will do."""
    taken = set(values["measure"])
    if measures is None or (isinstance(measures, str) and measures == "all"):
        return [name for name in (MAIN if measures is None else SCALES) if name in taken]
    chosen = [measures] if isinstance(measures, str) else list(dict.fromkeys(measures))
    for name in chosen:
        check_choice(name, SCALES, "measure")
        if name not in taken:
            raise ValueError(f"{name!r} was not measured: see harm=, and the result's notes")
    return chosen


def _difference(first: pd.Series, second: pd.Series, ideal: float) -> dict[str, float]:
    """Two methods on the same recordings. A recording that either lacks leaves it blank."""
    means = {"first": first.mean(skipna=False), "second": second.mean(skipna=False)}
    row = means | dict.fromkeys(["difference", "low", "high"], np.nan)
    differences = (first - second).to_numpy()
    if np.isfinite(differences).all():
        row["difference"] = differences.mean()
        if len(differences) > 1:
            interval = paired(differences)
            row |= {"low": interval.low, "high": interval.high}
    nearer = first - second if ideal == np.inf else abs(second - ideal) - abs(first - ideal)
    return row | {"wins": int((nearer > _TIE).sum()), "records": len(differences)}


@dataclass(frozen=True, eq=False, repr=False)
class BenchmarkResult:
    """The outcome of :func:`ecgwave.benchmark`, which describes its tables."""

    scores: pd.DataFrame
    harm: pd.DataFrame
    failures: pd.DataFrame
    notes: tuple[str, ...]
    _yours: tuple[str, ...] = ()
    #: For each condition, a few seconds of the first recording: its reference, then each output.
    _traces: Mapping[str, pd.DataFrame] = field(default_factory=dict)

    def _values(self) -> pd.DataFrame:
        """A row for each case, method and measure, and whether the method failed there."""
        scores = self.scores.melt(_KEYS, list(ACCURACY), "measure").assign(table="scores")
        harm = self.harm[[*_KEYS, "measure", "value"]].assign(table="harm")
        values = pd.concat([part for part in (scores, harm) if len(part)], ignore_index=True)
        cases = pd.MultiIndex.from_frame(values[[*_KEYS, "table"]])
        failed = list(self.failures[[*_KEYS, "table"]].itertuples(index=False, name=None))
        return values.assign(failed=cases.isin(failed))

    def summary(self, measures: str | Iterable[str] | None = None) -> pd.DataFrame:
        """The mean over the recordings, with a row for each condition and method.

        Parameters
        ----------
        measures : str or list of str, optional
            Which to show, or ``"all"``. The default is the four scores and the main harms.

        Returns
        -------
        DataFrame
            A column for each measure, named with its unit; ``records``, how many there were
            (a harm measure may rest on fewer: see ``notes``); and ``failed``, on how many the
            method failed. A mean is NaN if the method lacks the value on any recording, since a
            mean over the rest could flatter it. The table's ``to_latex()`` rounds and escapes
            by itself, and needs LaTeX's ``booktabs``.
        """
        values, rows = self._values(), ["condition", "method"]
        chosen = _chosen(measures, values)
        counts = values.groupby(rows, sort=False)["record"].nunique()
        failed = values[values["failed"]].groupby(rows)["record"].nunique()
        groups = values.groupby([*rows, "measure"])["value"]
        means = groups.mean().where(groups.count() == groups.size()).unstack()
        table = means.reindex(index=counts.index, columns=chosen)
        table = table.rename(columns=heading).rename_axis(columns=None)
        table = table.assign(records=counts, failed=failed.reindex(counts.index, fill_value=0))
        measured = values[values["measure"].isin(chosen)]["condition"].unique()
        return Table(pd.concat({name: table.loc[name] for name in measured}, names=rows[:1]))

    def compare(
        self, first: str, second: str, measures: str | Iterable[str] | None = None
    ) -> pd.DataFrame:
        """Two methods, paired by recording, with a row for each condition and measure.

        Parameters
        ----------
        first, second : str
            The names of the methods.
        measures : str or list of str, optional
            As for :meth:`summary`.

        Returns
        -------
        DataFrame
            Their means, under their names, and the ``difference``: the first less the second.
            ``low`` and ``high`` are Student's 95% interval for that, which needs two recordings or
            more, and makes no allowance for the number of rows. ``wins`` is on how many of the
            ``records`` the first is nearer the ideal, and ``failed`` on how many either failed.
            If one did, the difference is NaN. ``to_latex()`` works as in the summary.
        """
        values = self._values()
        chosen = _chosen(measures, values)
        for name in (first, second):
            check_choice(name, list(values["method"].unique()), "method")
        if first == second:
            raise ValueError(f"compare needs two methods, not {first!r} twice")
        pair = values[values["method"].isin([first, second]) & values["measure"].isin(chosen)]
        rows = {}
        for condition, part in pair.groupby("condition", sort=False):
            if not {first, second} <= set(part["method"]):
                continue
            for measure in [name for name in chosen if name in set(part["measure"])]:
                own = part[part["measure"] == measure]
                wide = own.pivot(index="record", columns="method", values="value")
                row = _difference(wide[first], wide[second], SCALES[measure].ideal)
                row["failed"] = own.loc[own["failed"], "record"].nunique()
                rows[condition, heading(measure)] = row
        if not rows:
            raise ValueError(f"{first!r} and {second!r} have none of these measures in common")
        index = pd.MultiIndex.from_tuples(list(rows), names=["condition", "measure"])
        table = Table(list(rows.values()), index)
        if (most := table["records"].max()) == 1:
            warnings.warn("There is no interval: it takes at least 2 recordings.", stacklevel=2)
        elif most < _FEW_RECORDINGS:
            warnings.warn(
                f"An interval from {most} recordings is wide, and rests on their differences being "
                f"Gaussian; use {_FEW_RECORDINGS} or more for a conclusion.",
                stacklevel=2,
            )
        return table.rename(columns={"first": first, "second": second})

    def plot(self, condition: str | None = None) -> "Figure":
        """Draw each method's output, SNR and main harms under one condition.

        Parameters
        ----------
        condition : str, optional
            The default is ``"white 10 dB"`` if that was run, and otherwise the first.

        Returns
        -------
        matplotlib.figure.Figure
            A dot is a recording, a diamond the mean, and a dotted line the ideal.
        """
        from ecgwave.studies.benchmark.chart import draw

        values = self._values()
        known = list(values["condition"].unique())
        if condition is None:
            condition = next((c for c in known if c.startswith(_USUAL_CONDITION)), known[0])
        check_choice(condition, known, "condition")
        part = values[values["condition"] == condition]
        count = part["record"].nunique()
        title = f"{condition}, on {count} recording{'s' if count > 1 else ''}"
        return draw(part, self._traces[condition], self._yours, title)

    def __repr__(self) -> str:
        groups = self.scores.groupby(["method", "condition"], sort=False)["SNR"]
        means = groups.mean().where(groups.count() == groups.size()).unstack()
        order = {
            "index": self.scores["method"].unique(),
            "columns": self.scores["condition"].unique(),
        }
        table = means.reindex(**order).to_string(float_format="{:z.2f}".format, na_rep="-")
        notes = "".join(f"\n- {note}" for note in self.notes)
        return f"Mean SNR in dB; summary() has the rest.\n{table}\nNotes:{notes}"
