"""16 records x 6 noise levels x 22 wavelets x 9 criteria, under three readings."""

from itertools import product

import pandas as pd

from ecgwave.data import physionet
from ecgwave.denoisers.selection import WAVELETS
from ecgwave.signals.arrays import Array
from ecgwave.studies.compare import BEST_FIT, published
from ecgwave.studies.parallel import gather, generator
from ecgwave.studies.results import Study, Tables
from ecgwave.studies.tolerance import over_seeds, side_by_side
from ecgwave.wavelets.criteria import CRITERIA

from . import example, fingerprint
from . import protocol as he
from .protocol import FOLDER
from .trials import INDEXES, Rows, means, over_records, trials

_BASELINES = ["random", "coif4"]
_CASE = ["reading", "record", "snr_in", "seed"]


def excerpt(record: int, start: int) -> Array:
    """The paper's 10,000 samples of a record's first lead."""
    return physionet.load(f"mitdb/{record}", start + he.SAMPLES).signal[start:, 0]


def _every_seed(record: int, signal: Array, snr_in: int) -> Rows:
    """Where the authors' noise is known, it stands for every seed."""
    if he.has_authors_noise(record, snr_in):
        theirs = trials(record, signal, snr_in, 0, he.READINGS)
        return [row | {"seed": seed} for seed in range(he.SEEDS) for row in theirs]
    each = (trials(record, signal, snr_in, seed, he.READINGS) for seed in range(he.SEEDS))
    return [row for rows in each for row in rows]


def _best_fixed(runs: pd.DataFrame) -> pd.DataFrame:
    """For each record, the runs of the wavelet that does best on the other fifteen."""
    fixed = runs[runs["row"].isin(WAVELETS)]
    snrs = fixed.pivot_table("SNR", ["reading", "record"], "row").round(9)
    chosen = (snrs.groupby("reading").transform("sum") - snrs).idxmax(axis=1).rename("row")
    return fixed.merge(chosen.reset_index()).assign(row="best fixed")


def _cells(runs: pd.DataFrame, rows: list[str], rows5: list[str]) -> pd.DataFrame:
    """Tables 3 and 4 for some ways of choosing, and Table 5 for others."""
    chosen = runs[runs["row"].isin(rows)]
    parts = {3: chosen[chosen["snr_in"] == he.EXAMPLE_NOISE], 4: chosen}
    cells = [over_seeds(p, ["reading", "row"], INDEXES).assign(table=n) for n, p in parts.items()]
    summary = over_records(runs[runs["row"].isin(rows5)], ["reading", "row", "seed"])
    table5 = over_seeds(summary.reset_index(), ["reading", "row"], list(summary)).assign(table=5)
    return pd.concat([*cells, table5])


def _pick_counts(nine: pd.DataFrame) -> Tables:
    """How varied the picks are, and how often two criteria agree, each beside random picks."""
    picks = nine.pivot(index=_CASE, columns="row", values="wavelet")[list(CRITERIA)]
    distinct = [w for w in WAVELETS if w not in ("sym2", "sym3")]  # they are db2 and db3
    picks["random"] = generator("he2015 random picks").choice(distinct, len(picks))
    at_20 = picks.xs(he.EXAMPLE_NOISE, level="snr_in")
    variety = at_20.groupby(["reading", "seed"]).nunique().groupby("reading").mean()
    first = picks.xs(0, level="seed")
    same = first[["E_con", "random"]].eq(first["E_joint"], axis=0).groupby("reading")
    twins = same.sum().assign(cases=same.size())
    return {
        "variety": variety.loc[list(he.READINGS)].reset_index(),
        "twins": twins.loc[list(he.READINGS)].reset_index(),
    }


def _searches(signal: Array) -> Tables:
    """The openings of record 116 that have the power of Table 2, and the search for the noise."""
    low, high = fingerprint.implied_power(published(FOLDER, 2))
    target = fingerprint.printed_energies(published(FOLDER, 1))
    lengths = fingerprint.lengths_with_power(signal, low, high)
    each = [
        fingerprint.noise_search(signal[:n], target).assign(length=n) for n in lengths["length"]
    ]
    return {"lengths": lengths, "noise_search": pd.concat(each)}


def _controls(signals: dict[int, Array]) -> pd.DataFrame:
    """How many cells of Table 3 stay exact with other noise, or with every excerpt from 0."""
    from_zero = {r: excerpt(r, start=0) for r in he.STARTS}
    ways = {"our own noise": (signals, 1), "every start at 0": (signals | from_zero, 0)}
    fit, rows = {BEST_FIT: he.READINGS[BEST_FIT]}, []
    for name, (cleans, seed) in ways.items():
        each = (trials(r, clean, he.EXAMPLE_NOISE, seed, fit) for r, clean in cleans.items())
        runs = pd.concat(map(pd.DataFrame, each))
        cells = over_seeds(runs[runs["row"].isin(list(CRITERIA))], ["reading", "row"], INDEXES)
        rows.append((name, side_by_side(FOLDER, cells.assign(table=3))["exact"].sum()))
    return pd.DataFrame(rows, columns=["control", "exact"])


def compute() -> Tables:
    """Run everything, and keep the summaries that the chapter shows."""
    signals = {r: excerpt(r, he.STARTS.get(r, 0)) for r in he.RECORDS}
    tasks = [(r, signals[r], snr_in) for r, snr_in in product(he.RECORDS, he.NOISE_LEVELS)]
    runs = gather(_every_seed, tasks, "he2015")
    other_wavelets = set(WAVELETS) - {"coif4", "db1"}
    ways = pd.concat([runs[~runs["row"].isin(other_wavelets)], _best_fixed(runs)])
    nine = runs[runs["row"].isin(list(CRITERIA))]
    first = nine[(nine["snr_in"] == he.EXAMPLE_NOISE) & (nine["seed"] == 0)]
    curves = ways[ways["row"].isin(["E_com", "no filter"])]
    return {
        "cells": _cells(runs, list(CRITERIA), ["E_com", "shape"]),
        "baseline_cells": _cells(runs, _BASELINES, _BASELINES),
        "by_record": means(ways, "reading", "row", "record").reset_index(),
        "by_wavelet": means(runs[runs["row"].isin(WAVELETS)], "reading", "row").reset_index(),
        "by_noise": means(curves, "reading", "row", "snr_in").reset_index(),
        "picks": first[["reading", "record", "row", "wavelet", "SNR"]],
        "controls": _controls(signals),
        **_pick_counts(nine),
        **example.compute(signals),
        **_searches(signals[he.EXAMPLE_RECORD]),
    }


# Eight digits, so that storing a number cannot change how it rounds to the paper's six.
STUDY = Study("he2015", [f"mitdb/{record}" for record in he.RECORDS], compute, digits=8)
