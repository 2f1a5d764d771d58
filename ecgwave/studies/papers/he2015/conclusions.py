"""The paper's conclusions in our words, each with its test. The numbers may be anyone's."""

import pandas as pd
from scipy import stats

HIGHER_IS_BETTER = pd.Series({"SNR": 1, "RMSE": -1, "PRD": -1, "r": 1})
#: The indexes on which the paper claims the lead, and the criteria whose picks it finds few.
LEADING, CONCENTRATED = ("SNR", "RMSE", "r"), ["E_energy", "E_r", "E_re", "E_com"]
DECIMALS = 4  # that the paper prints, and to which two criteria are level

SUPERIOR = "The combined criterion, E_com, has the best mean SNR, RMSE and r of the nine"
WORST = "Relative entropy, E_re, is the worst criterion on all four indexes"
BEATS_SHAPE = "E_com is significantly better than matching the wavelet's shape to the beats"
GATHER = "Figure 1: the picks of E_energy, E_r, E_re and E_com gather on a few wavelets"
TWINS = "Joint and conditional entropy always pick the same wavelet"


def e_com_leads(index: str, table4: pd.DataFrame) -> bool:
    """Whether E_com is the best of the nine on one index, or level with it."""
    merit = table4[index].round(DECIMALS) * HIGHER_IS_BETTER[index]
    return bool(merit["E_com"] == merit.max())


def e_re_is_last(table4: pd.DataFrame) -> bool:
    """Whether E_re is the last of the nine on all four indexes."""
    return bool(((table4 * HIGHER_IS_BETTER).idxmin() == "E_re").all())


def critical_t(records: int) -> float:
    """The paper's mark for t: one-sided at 5%, which is its 1.6973 for 16 records."""
    return float(stats.t.ppf(0.95, 2 * records - 2))


def significant(records: int, t: pd.Series) -> bool:
    """Whether the t of every index passes that mark, in favour of E_com."""
    return bool((t * HIGHER_IS_BETTER > critical_t(records)).all())


def picks_gather(variety: pd.Series) -> bool:
    """Whether each of the four criteria picks fewer wavelets than each of the other five."""
    return bool(variety[CONCENTRATED].max() < variety.drop(CONCENTRATED).min())
