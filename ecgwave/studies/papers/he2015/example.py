"""Tables 1 and 2: record 116 with the authors' own noise."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ecgwave.denoisers.selection import WAVELETS
from ecgwave.signals.arrays import Array
from ecgwave.signals.metrics import snr
from ecgwave.studies.compare import BEST_FIT, LITERAL, published
from ecgwave.studies.results import Tables
from ecgwave.studies.tolerance import side_by_side

from . import protocol as he
from .protocol import FOLDER

#: The fields of ``Reading`` in which the best fit differs from the literal reading.
CHOICES = ("samples", "power", "noise", "approximation", "sequence", "marginals")


def first_tables(clean: Array, noisy: Array, reading: he.Reading) -> dict[int, pd.DataFrame]:
    """Tables 1 and 2 for one signal."""
    table1 = he.winners(noisy, reading)
    rows = [he.indexes(clean, he.filtered(noisy, w, reading)) for w in table1["wavelet"]]
    return {1: table1, 2: pd.DataFrame(rows, table1.index)}


def _signals(signal: Array, draws: Array, reading: he.Reading) -> tuple[Array, Array]:
    clean = signal[: reading.samples]
    return clean, he.with_noise(clean, draws[: len(clean)], he.EXAMPLE_NOISE, reading)


def _cells(tables: Mapping[int, pd.DataFrame], reading: str) -> pd.DataFrame:
    """A row for each number, with the wavelet behind it. With one draw there is no spread."""
    wavelets = tables[1].get("wavelet", {})
    rows = [
        (number, reading, row, column, value, 0.0, wavelets.get(row))
        for number, table in tables.items()
        for row, values in table.select_dtypes("number").iterrows()
        for column, value in values.items()
    ]
    columns = ["table", "reading", "row", "column", "rerun", "sd", "wavelet"]
    return pd.DataFrame(rows, columns=columns)


def _baseline_cells(clean: Array, noisy: Array, reading: he.Reading) -> pd.DataFrame:
    """Both tables if no criterion chose: with coif4, and as the mean over all the wavelets."""
    values = pd.DataFrame([he.criteria_of(noisy, w, reading) for w in WAVELETS], WAVELETS)
    scores = pd.DataFrame(he.outcomes(clean, noisy, reading)).T
    parts = []
    for way, among in {"random": list(WAVELETS), "coif4": ["coif4"]}.items():
        table1 = values.loc[among].mean().to_frame("value")
        table2 = pd.DataFrame([scores.loc[among].mean()] * len(table1), table1.index)
        parts.append(_cells({1: table1, 2: table2}, BEST_FIT).assign(baseline=way))
    return pd.concat(parts).drop(columns="wavelet")


def _mean_snr(signals: Mapping[int, Array], reading: he.Reading) -> float:
    """The E_com cell of Table 3."""
    found = []
    for record, signal in signals.items():
        clean = signal[: reading.samples]
        noisy = he.contaminate(clean, record, he.EXAMPLE_NOISE, 0, reading)
        wavelet = he.winners(noisy, reading)["wavelet"]["E_com"]
        found.append(snr(clean, he.filtered(noisy, wavelet, reading)))
    return float(np.mean(found))


def _one_change(signals: Mapping[int, Array], draws: Array) -> pd.DataFrame:
    """What is left of the match when one choice of the best fit is made literally."""
    fit, literal, rows = he.READINGS[BEST_FIT], vars(he.READINGS[LITERAL]), []
    changed = {choice: replace(fit, **{choice: literal[choice]}) for choice in CHOICES}
    for choice, reading in ({"nothing": fit} | changed).items():
        tables = first_tables(*_signals(signals[he.EXAMPLE_RECORD], draws, reading), reading)
        picks = (tables[1]["wavelet"] == published(FOLDER, 1)["wavelet"]).sum()
        exact = side_by_side(FOLDER, _cells(tables, choice), "amplitude")["exact"].sum()
        rows.append((choice, picks, exact, _mean_snr(signals, reading)))
    return pd.DataFrame(rows, columns=["changed", "picks", "exact", "SNR"])


def compute(signals: Mapping[int, Array]) -> Tables:
    """The example under each reading, for the baselines, and with one choice changed."""
    signal, draws = signals[he.EXAMPLE_RECORD], he.authors_draws(he.SAMPLES)
    cells = pd.concat(
        _cells(first_tables(*_signals(signal, draws, reading), reading), name)
        for name, reading in he.READINGS.items()
    )
    fit = he.READINGS[BEST_FIT]
    return {
        "table1": cells[cells["table"] == 1],
        "table2": cells[cells["table"] == 2],
        "example_baselines": _baseline_cells(*_signals(signal, draws, fit), fit),
        "one_change": _one_change(signals, draws),
    }
