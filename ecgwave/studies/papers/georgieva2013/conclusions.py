"""The paper's conclusions, each as a test of the SNR column of one of its tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

RIVALS = ["hard", "soft", "traditional"]
_PLAIN = ["hard", "soft"]


@dataclass(frozen=True)
class Conclusion:
    """What the paper concludes from one table, and how to test it on a column of SNRs."""

    table: int
    statement: str
    question: str
    test: Callable[[pd.Series], bool]
    heading: str  # of the evidence
    finding: Callable[[pd.Series], str]

    def evidence(self, columns: Mapping[str, pd.Series]) -> str:
        """A sentence with the finding on each of several reruns."""
        findings = (f"{self.finding(snr)} ({name})" for name, snr in columns.items())
        return f"{self.heading}: {'; '.join(findings)}."


def leads(winners: list[str], losers: list[str] | None = None) -> Callable[[pd.Series], bool]:
    """The test that each winner beats each loser; by default, every other row."""
    return lambda snr: bool(snr[winners].min() > snr[losers or snr.index.drop(winners)].max())


def _margin(winner: str, losers: list[str]) -> Callable[[pd.Series], str]:
    return lambda snr: f"{snr[winner] - snr[losers].max():+.2f} dB"


def _suitable(snr: pd.Series) -> bool:
    return bool((snr.rank(ascending=False, method="max")[["Db4", "Db8"]] <= 3).all())


def _best_three(snr: pd.Series) -> str:
    return ", ".join(snr.nlargest(3).index)


def _ranking(
    table: int, statement: str, question: str, test: Callable[[pd.Series], bool]
) -> Conclusion:
    return Conclusion(table, statement, question, test, "The best three, in order", _best_three)


PROPOSED = Conclusion(
    4,
    "The new threshold gives a higher SNR than Donoho's universal threshold, hard or soft, "
    "and than the traditional threshold for each level",
    "Does it beat all three?",
    leads(["proposed"], RIVALS),
    "Its SNR less that of the best of the three",
    _margin("proposed", RIVALS),
)
TRADITIONAL = Conclusion(
    4,
    "The traditional threshold for each level also beats one threshold for all levels "
    "(as we read these rivals)",
    "Does it beat both hard and soft thresholding?",
    leads(["traditional"], _PLAIN),
    "Its SNR less that of the better of the two",
    _margin("traditional", _PLAIN),
)
RANKINGS = [
    _ranking(
        2, "Db12 is the best wavelet", "Has Db12 the highest SNR of the seven?", leads(["Db12"])
    ),
    _ranking(2, "Db4 and Db8 also suit the method", "Are both among the best three?", _suitable),
    _ranking(
        3,
        "Three, four and five levels are the best depths",
        "Do these three beat the other seven?",
        leads(["3", "4", "5"]),
    ),
]
