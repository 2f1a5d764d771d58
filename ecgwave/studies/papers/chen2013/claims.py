"""A verdict on each claim. The paper's one table cannot be rerun."""

import numpy as np
import pandas as pd

from ecgwave.studies.compare import LITERAL, Claim, Paper, Verdict, published, verdict_of
from ecgwave.studies.papers.chen2013.experiment import STUDY
from ecgwave.studies.results import Tables


def marked_seconds(printed: str) -> float:
    """How much of its minute a row of Table 1 marks."""
    if printed in ("none", "all"):
        return 60.0 * (printed == "all")
    spans = (span.split("-") for span in printed.split(";"))
    return sum(float(stop) - float(start) for start, stop in spans)


def compare(tables: Tables) -> pd.DataFrame:
    """Table 1, with nothing beside it."""
    seconds = published("chen2013", 1)["seconds"].map(marked_seconds)
    cells = {"table": 1, "reading": LITERAL, "row": seconds.index, "column": "Type II seconds"}
    unknown = dict.fromkeys(("rerun", "sd", "difference", "agrees"), np.nan)
    return pd.DataFrame(cells | {"published": seconds.to_numpy()} | unknown)


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    stress = tables["stress"].set_index(["method", "patient"])
    challenge = tables["challenge"].set_index("method")["accuracy"]
    ours, areas = stress.loc["size"], tables["scales"]["auc"]
    errors = tables["errors"].set_index("windows")
    overall = errors.loc["all windows"]
    beats_trivial = [
        *(ours["accuracy"] > stress.loc["accept all", "accuracy"]),
        challenge["entropy"] > challenge["accept all"],
    ]
    return [
        Claim(
            "Table 1: the Type II intervals of 25 recordings",
            Verdict.NOT_TESTABLE,
            "The recordings are private, and the thresholds are not stated.",
            "chen2013-table-1",
        ),
        Claim(
            "Noise raises the entropy of scales 2 to 4",
            verdict_of(areas > 0.5),
            f"One scale tells noisy from clean windows with an AUC of {areas.min():.2f} to "
            f"{areas.max():.2f}.",
            "chen2013-stress",
        ),
        Claim(
            "The method finds signal of unacceptable quality",
            verdict_of(beats_trivial),
            f"Under electrode motion, its sensitivity is {ours['sensitivity'].mean():.0%} and its "
            f"specificity {ours['specificity'].mean():.0%}. On the Challenge 2011 labels it is "
            f"{challenge['entropy']:.1%} accurate, against {challenge['accept all']:.1%} for "
            "accepting everything.",
            "chen2013-challenge",
        ),
        Claim(
            "Where the signal is Type II, QRS detection fails",
            verdict_of([*(errors["low"] > 1), overall["type_ii"] > 0.5]),
            f"An error is {overall['ratio']:.1f} times as likely in a Type II window (95% interval "
            f"{overall['low']:.1f} to {overall['high']:.1f}), but only {overall['type_ii']:.0%} of "
            "those windows have one.",
            "chen2013-errors",
        ),
    ]


PAPER = Paper("Chen, Xin, Hao, Kang and Cai (2013)", STUDY, compare, claims)
