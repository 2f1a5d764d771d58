"""13 wavelets x 4 rules x 15 records: as the paper scored them, and with known noise added."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ecgwave.data import physionet
from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import bridge
from ecgwave.studies.parallel import gather
from ecgwave.studies.results import Study, Tables
from ecgwave.studies.tolerance import over_seeds

from . import contests, search
from . import protocol as mm

SIGMAS = (0.0, 0.01, 0.03, 0.1, 0.2, 0.4)
MINUTES = 10  # read from each record, for the repeated contests
TABLES = {"SNR": 1, "MSE": 2, "PSNR": 3}
_DIGITS = 8  # enough to show that a PSNR matches in its fourth decimal


def _load(record: str) -> Recording:
    recording = physionet.load(record, MINUTES * mm.MINUTE)
    return replace(recording, signal=np.column_stack([bridge(x) for x in recording.signal.T]))


def _standings(runs: pd.DataFrame, *keys: str) -> pd.DataFrame:
    groups = runs.groupby(list(keys), sort=False)[["row", "rule", "column", "SNR"]]
    return groups.apply(contests.standing).reset_index()


def _cells(grid: pd.DataFrame) -> pd.DataFrame:
    tables = grid[grid["rule"] == "rigrsure"].rename(columns={"column": "wavelet"})
    cells = over_seeds(tables, ["reading", "row", "wavelet"], list(TABLES))
    return cells.assign(table=cells["column"].map(TABLES), column=cells.pop("wavelet"))


def _fair(sweep: pd.DataFrame) -> pd.DataFrame:
    """With coif2 and known noise, each record's SNR under each rule and under no filter."""
    runs, keys = sweep.query("sigma > 0 and column == 'coif2'"), ["scaling", "sigma", "row"]
    rules = runs.pivot_table("SNR", keys, "rule", sort=False)
    return rules.assign(unfiltered=runs.groupby(keys)["unfiltered"].mean()).reset_index()


def compute(records: Sequence[str]) -> Tables:
    """Run everything on one channel of each record.

    For the paper's own records that is the channel closer to its Table 1; for others, the first.
    """
    recordings = {record: _load(record) for record in records}
    channels = search.channels({r: x for r, x in recordings.items() if r in mm.PAPER_RECORDS})
    used = channels[channels["used"]].set_index("row")["channel"]
    minutes = {record: one.signal[: mm.MINUTE] for record, one in recordings.items()}
    signals = {r: x[:, used.get(mm.patient(r), 0)] for r, x in minutes.items()}

    def run(readings: Sequence[mm.Reading]) -> pd.DataFrame:
        tasks = [(r, x, reading) for reading in readings for r, x in signals.items()]
        return gather(mm.trials, tasks, "murthy2015")

    grid = pd.concat([run([reading]).assign(reading=name) for name, reading in mm.READINGS.items()])
    sweep = run([mm.Reading(s, c, True, mm.TEN_SECONDS) for c in mm.SCALINGS for s in SIGMAS])
    scores = grid.pivot_table("SNR", ["reading", "rule", "row"], "column", sort=False)
    first = [(mm.patient(r), r, np.mean(x[:, 0] ** 2), *x.var(axis=0)) for r, x in minutes.items()]
    return {
        "cells": _cells(grid),
        "scores": scores.reset_index(),
        "standing": _standings(grid, "reading"),
        "sweep": _standings(sweep, "scaling", "sigma"),
        "fair": _fair(sweep),
        **contests.repeats(recordings),
        "readings": search.readings(minutes["edb/e0103"]),
        "channels": channels,
        "powers": search.powers(recordings),
        "records": pd.DataFrame(first, columns=["row", "source", "power", "variance", "variance2"]),
    }


STUDY = Study("murthy2015", mm.BOOK_RECORDS, partial(compute, mm.BOOK_RECORDS), digits=_DIGITS)
#: The paper's own fifteen records, which have no recorded run.
PAPER_STUDY = Study(
    "murthy2015-paper", mm.PAPER_RECORDS, partial(compute, mm.PAPER_RECORDS), digits=_DIGITS
)
