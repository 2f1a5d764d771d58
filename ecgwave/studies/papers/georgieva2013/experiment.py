"""The study: Tables 2 to 4, the noise and timing figures, and the test of units."""

import time
from dataclasses import asdict
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ecgwave.data import physionet
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import mse, snr
from ecgwave.signals.noise import add_white_noise
from ecgwave.studies.compare import BEST_FIT
from ecgwave.studies.parallel import gather, generator
from ecgwave.studies.results import Study, Tables
from ecgwave.studies.timing import best_times
from ecgwave.studies.tolerance import over_seeds

from . import protocol as geo
from .identities import printed_tables
from .printed import TABULATED
from .rankings import rankings
from .search import search

UNITS = {"V": 1e-3, "mV": 1.0, "µV": 1e3}
WIDE_SAMPLES, WIDE_NOISE, WIDE_SEEDS = 3600, (0, 10, 20), 5
_FIT = geo.READINGS[BEST_FIT]


def _cells(clean: Array) -> pd.DataFrame:
    runs = pd.concat(
        geo.tabulated(clean, reading, seed).reset_index().assign(reading=name, seed=seed)
        for (name, reading), seed in product(geo.READINGS.items(), range(geo.SEEDS))
    )
    return over_seeds(runs, ["table", "reading", "row"], list(TABULATED))


def _mean_snr(clean: Array, method: str, reading: geo.Reading, level: int) -> float:
    draws = (geo.contaminate(clean, seed) for seed in range(geo.SEEDS))
    return float(
        np.mean([snr(clean, geo.filtered(y, method, reading, level=level)) for y in draws])
    )


def _fits(clean: Array) -> pd.DataFrame:
    """Each reading's mean distance from the SNRs of Tables 3 and 4, the closest to Table 3 first.

    ``order`` says whether it ranks the four defined methods as Table 4 does.
    """
    target, rows = printed_tables()["SNR"], []
    depths = [(3, str(level)) for level in geo.LEVELS]
    methods = [(4, method) for method in geo.METHODS[1:]]
    extensions = ("symmetric", "periodization")
    for option in product(geo.NAMINGS, ("mln", "sln"), extensions, geo.LOGARITHMS):
        reading = geo.Reading(*option)
        rerun = geo.snr_by_seed(clean, reading, depths + methods).mean()
        gaps = (rerun - target[rerun.index]).abs()
        fit = {"table 3": gaps[depths].mean(), "to level 7": gaps[depths[:7]].mean()}
        fit["table 4"] = gaps[methods].mean()
        fit["order"] = list(rerun[methods].rank()) == list(target[methods].rank())
        rows.append(asdict(reading) | fit)
    return pd.DataFrame(rows).sort_values("table 3")


def _by_noise(clean: Array) -> pd.DataFrame:
    rows = []
    for method, sigma in product(geo.METHODS[1:], np.arange(1, 11) / 20):
        draws = (geo.contaminate(clean, seed, sigma) for seed in range(geo.SEEDS))
        error = np.mean([mse(clean, geo.filtered(noisy, method, _FIT)) for noisy in draws])
        rows.append({"method": method, "sigma": sigma, "MSE": error})
    return pd.DataFrame(rows)


def wide_trials(record: str, signal: Array) -> list[dict[str, Any]]:
    """Every method on one record, with the proposal and its repair in three units."""
    clean, rows = signal - signal.mean(), []
    cases = [*product(geo.METHODS[:-1], ["mV"]), *product(("proposed", "unit-free"), UNITS)]
    for snr_in, seed in product(WIDE_NOISE, range(WIDE_SEEDS)):
        noisy = add_white_noise(clean, snr_in, generator("georgieva2013", record, snr_in, seed))
        for method, unit in cases:
            estimate = geo.filtered(noisy * UNITS[unit], method, _FIT) / UNITS[unit]
            case = {"record": record, "snr_in": snr_in, "method": method, "unit": unit}
            rows.append(case | {"SNR": snr(clean, estimate)})
    return rows


def _timing(clean: Array) -> pd.DataFrame:
    rows = []
    for power in range(12, 21, 2):
        noisy = geo.contaminate(np.resize(clean, 2**power), 0)
        calls = {w: partial(geo.filtered, noisy, "proposed", _FIT, w) for w in geo.WAVELETS}
        calls |= {method: partial(geo.filtered, noisy, method, _FIT) for method in geo.METHODS}
        times = best_times(calls, 3, time.thread_time)
        rows += [{"samples": 2**power, "row": name, "seconds": t} for name, t in times.items()]
    return pd.DataFrame(rows)


def compute() -> Tables:
    """Run everything, and keep the summaries that the chapter shows."""
    signals = {r: physionet.load(r).signal for r in STUDY.records}
    starts = {record: both[:WIDE_SAMPLES, 0].copy() for record, both in signals.items()}
    clean = starts[geo.RECORD][: geo.SAMPLES]
    wide = gather(wide_trials, starts.items(), "georgieva2013")
    excerpts = [
        (record, lead, np.mean(x**2), x.mean())
        for record, both in signals.items()
        for lead, x in enumerate(both[: geo.SAMPLES].T)
    ]
    decimation = [(level, _mean_snr(clean, "decimation", _FIT, level)) for level in geo.LEVELS]
    keys = ["method", "unit", "snr_in", "record"]
    return {
        "cells": _cells(clean),
        "fits": _fits(clean),
        "by_noise": _by_noise(clean),
        "decimation": pd.DataFrame(decimation, columns=["level", "SNR"]),
        "excerpts": pd.DataFrame(excerpts, columns=["record", "lead", "power", "mean"]),
        "records": wide.groupby(keys, sort=False)["SNR"].mean().reset_index(),
        "timing": _timing(clean),
        **rankings(starts),
        **search(signals),
    }


STUDY = Study("georgieva2013", physionet.database("mitdb"), compute, timings=("timing",))
