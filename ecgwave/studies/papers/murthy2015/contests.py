"""How coif2 and rigrsure stand against their rivals, and how much of that is luck."""

from collections.abc import Mapping

import pandas as pd
from scipy import stats

from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import Array
from ecgwave.studies.compare import BEST_FIT
from ecgwave.studies.parallel import gather
from ecgwave.studies.results import Tables
from ecgwave.studies.statistics import paired
from ecgwave.wavelets.criteria import best

from . import protocol as mm

TIE = 1e-9  # dB


def margin(scores: pd.DataFrame, champion: str) -> pd.Series:
    """In each row, how far one column is ahead of the best of the others."""
    return scores[champion] - scores.drop(columns=champion).max(axis=1)


def wins(scores: pd.DataFrame) -> pd.Series:
    """How many rows each column wins: the last line of the paper's tables."""
    return scores.idxmax(axis=1).value_counts().reindex(scores.columns, fill_value=0)


def standing(runs: pd.DataFrame) -> pd.Series:
    """How coif2 with rigrsure stands among the 52 pairs, over the records of one reading."""
    scores = runs.pivot_table("SNR", "row", ["rule", "column"])
    wavelets, means = scores["rigrsure"], scores.mean()
    won = int(wins(wavelets)["coif2"])
    lead = paired(wavelets["coif2"] - wavelets.drop(columns="coif2").mean(axis=1))
    rule_lead = margin(scores.xs("coif2", axis=1, level="column"), "rigrsure")
    return pd.Series(
        {
            "SNR": means["rigrsure", "coif2"],
            "rank": int((means > means["rigrsure", "coif2"] + TIE).sum()) + 1,
            "winner": " ".join(reversed(means.index[best(means.to_numpy())])),
            "behind": means.max() - means["rigrsure", "coif2"],
            "wins": won,
            "p": stats.binom.sf(won - 1, len(scores), 1 / len(mm.WAVELETS)),
            **vars(lead),
            "rule_wins": int((rule_lead > TIE).sum()),
            "rule_losses": int((rule_lead < -TIE).sum()),
            "records": len(scores),
        }
    )


def _every_stretch(record: str, channel: int, lead: Array) -> pd.DataFrame:
    rows = [mm.table_row(x, record, mm.READINGS[BEST_FIT]) for x in mm.stretches(lead)]
    scores = pd.DataFrame(rows, columns=list(mm.WAVELETS))
    return scores.assign(row=mm.patient(record), channel=channel, stretch=scores.index).dropna()


def repeats(recordings: Mapping[str, Recording]) -> Tables:
    """The contest of Table 1, held anew on each channel and each ten seconds of the records.

    ``repeats`` gives each wavelet's mean SNR, the stretches that it wins, and in how many contests
    it alone wins the most records, or has the highest mean. ``averages`` gives each record's means.
    """
    tasks = [(r, c, x) for r, one in recordings.items() for c, x in enumerate(one.signal.T)]
    scores = gather(_every_stretch, tasks, "murthy2015 repeats")
    scores = scores.set_index(["row", "channel", "stretch"])
    contests = [table for _, table in scores.groupby(["channel", "stretch"])]
    counts = pd.DataFrame([wins(table) for table in contests])
    summary = {
        "SNR": scores.mean(),
        "wins": wins(scores),
        "most_wins": pd.Series({w: (margin(counts, w) > 0).sum() for w in mm.WAVELETS}),
        "best_mean": wins(pd.DataFrame([table.mean() for table in contests])),
        "contests": len(contests),
    }
    return {
        "repeats": pd.DataFrame(summary).rename_axis("wavelet").reset_index(),
        "averages": scores.groupby("row").mean().reset_index(),
    }
