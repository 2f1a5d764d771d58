"""A wider test than the paper's: whole Challenge 2011 records, as people graded them."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from ecgwave.data import physionet
from ecgwave.quality import multiscale_entropy as chen
from ecgwave.signals.arrays import Array, Indices, Mask
from ecgwave.studies.parallel import each, generator
from ecgwave.studies.results import Tables
from ecgwave.studies.statistics import auc

from .calibration import DIAL, best_cut, dial_score, measures, roc

RECORDS = physionet.database("challenge-2011")
FS, FOLDS = 500.0, 5
_RESAMPLES = 500


def labelled() -> tuple[list[Array], Mask]:
    """The signals, and which of them were labelled unacceptable."""
    acceptable = physionet.challenge_labels()
    return [physionet.load(r).signal for r in RECORDS], np.array(
        [not acceptable[r] for r in RECORDS]
    )


def folds(bad: Mask) -> Indices:
    """Each record's fold: each class is dealt out in turn, in name order."""
    return np.where(bad, np.cumsum(bad), np.cumsum(~bad)) % FOLDS


def has_flat_lead(signal: Array) -> bool:
    """The trivial rule: some lead never moves."""
    return bool((np.ptp(signal, axis=0) == 0).any())


def has_constant_window(signal: Array) -> bool:
    """Whether some lead stands still for a whole window: a fault that the paper sets aside."""
    rows = sliding_window_view(signal, round(chen.WINDOW * FS), axis=0)[:: round(chen.HOP * FS)]
    return bool((np.ptp(rows, axis=-1) == 0).any())


def _describe(signal: Array) -> tuple[Array, float]:
    """The entropies of every lead's windows, and the deviation of the largest lead."""
    leads = [chen.preprocess(lead, FS) for lead in signal.T]
    rows = np.concatenate([chen.windows(lead) for lead in leads])
    return chen.entropies(rows), float(np.std(leads, axis=1).max())


def _described(signals: list[Array]) -> tuple[Array, Array, Mask]:
    found = each(_describe, [(s,) for s in signals], "chen2013 challenge")
    entropies, amplitude = (np.array(part) for part in zip(*found, strict=True))
    return entropies, amplitude, np.array([has_flat_lead(s) for s in signals])


def cross_validated(entropies: Array, flat: Mask, bad: Mask) -> pd.DataFrame:
    """Each record's score and verdicts, by cuts chosen on the other folds.

    The paper gives no rule for a whole record. Ours scores it by the mean dial setting of its
    windows, which is its share of Type II windows averaged over all thresholds. The cut of
    "entropy" is chosen for balanced accuracy; those of "accurate" and "either" for accuracy.
    """
    fold = folds(bad)
    table = pd.DataFrame({"flat": flat, "score": 0.0})
    table[["entropy", "accurate", "either"]] = False
    for k in range(FOLDS):
        train, test = fold != k, fold == k
        score = dial_score(entropies, np.concatenate(entropies[train & ~bad])).mean(axis=1)
        table.loc[test, "score"] = score[test]
        for column, measure in (("entropy", "balanced"), ("accurate", "accuracy")):
            cut = best_cut(score[train], bad[train], DIAL, measure)
            table.loc[test, column] = score[test] > cut
        live = train & ~flat
        cut = best_cut(score[live], bad[live], DIAL, "accuracy")
        table.loc[test, "either"] = flat[test] | (score[test] > cut)
    return table


def screen(signals: list[Array], bad: Mask) -> pd.DataFrame:
    """:func:`cross_validated`, from the signals."""
    entropies, _, flat = _described(signals)
    return cross_validated(entropies, flat, bad)


def _summary(table: pd.DataFrame, amplitude: Array, bad: Mask) -> dict[str, float]:
    """Each cut judged by the measure that chose it, and the AUC with its 95% interval."""
    score = table["score"].to_numpy()
    draws = generator("chen2013", "records").integers(len(bad), size=(_RESAMPLES, len(bad)))
    low, high = np.quantile([auc(score[draw], bad[draw]) for draw in draws], [0.025, 0.975])
    return {
        "count": len(bad),
        "bad": int(bad.sum()),
        "auc": auc(score, bad),
        "low": low,
        "high": high,
        "amplitude_auc": auc(amplitude, bad),
        "balanced": measures(table["entropy"].to_numpy(), bad)["balanced"],
        "accuracy": measures(table["accurate"].to_numpy(), bad)["accuracy"],
        "accept_all": float(np.mean(~bad)),
    }


def compute() -> Tables:
    """The screen on all the records, and on those free of the faults that the paper sets aside."""
    signals, bad = labelled()
    entropies, amplitude, flat = _described(signals)
    parts = {
        "all records": np.ones_like(flat),
        "no flat lead": ~flat,
        "no constant second": ~np.array([has_constant_window(s) for s in signals]),
    }
    tables = {name: cross_validated(entropies[p], flat[p], bad[p]) for name, p in parts.items()}
    rows, curves = [], []
    for name, p in parts.items():
        summary = _summary(tables[name], amplitude[p], bad[p])
        rows.append({"records": name} | summary)
        curve = roc(tables[name]["score"].to_numpy(), bad[p], np.r_[-1, DIAL])
        curves.append(curve.assign(records=name, auc=summary["auc"]))
    whole = tables["all records"]
    verdicts = {
        "accept all": np.zeros_like(bad),
        "flat lead": flat,
        "entropy": whole["accurate"].to_numpy(),
        "flat lead or entropy": whole["either"].to_numpy(),
    }
    scores = [{"method": name} | measures(v, bad) for name, v in verdicts.items()]
    return {
        "challenge": pd.DataFrame(scores).drop(columns="balanced"),
        "challenge_roc": pd.concat(curves),
        "challenge_scope": pd.DataFrame(rows),
    }
