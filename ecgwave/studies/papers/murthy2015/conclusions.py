"""The paper's conclusions, each as a test of some scores."""

from collections.abc import Callable

import pandas as pd

from .contests import TIE, wins

BEST_RULE = "rigrsure scores best of the four threshold rules"
BEST_WAVELET = "With rigrsure, coif2 is the best of the 13 wavelets on the whole"
#: The ways to total a table of records x wavelets, each with the question that it answers.
TOTALS: dict[str, tuple[str, Callable[[pd.DataFrame], pd.Series]]] = {
    "wins": ("Does coif2 win more often than any other wavelet?", wins),
    "SNR": ("Does it have the highest mean SNR?", pd.DataFrame.mean),
}


def always_ahead(margins: pd.Series) -> bool:
    """Whether every margin over the best rival is a win."""
    return bool((margins > TIE).all())


def ahead_and_unbeaten(margins: pd.Series) -> bool:
    """Whether some margins are wins, and the rest are ties."""
    return bool((margins > TIE).any() and (margins >= -TIE).all())


def coif2_is_first(totals: pd.Series) -> bool:
    """Whether coif2 alone has the highest total."""
    return bool(totals["coif2"] > totals.drop("coif2").max())


def place_of_coif2(totals: pd.Series) -> int:
    """One more than the number of wavelets with a higher total."""
    return int((totals > totals["coif2"]).sum()) + 1


def tally(margins: pd.Series) -> str:
    """A rule's wins, ties and losses over the records, in words."""
    return (
        f"best on {(margins > TIE).sum()} of {len(margins)} records, "
        f"tied on {(margins.abs() <= TIE).sum()} and beaten on {(margins < -TIE).sum()}"
    )
