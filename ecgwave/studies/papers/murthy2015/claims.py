"""A verdict on each claim, by the paper's own measure and under the reading that gives its row."""

from collections.abc import Callable

import pandas as pd

from ecgwave.studies.compare import Check, Claim, Paper, Verdict, check, judged, published
from ecgwave.studies.parallel import generator
from ecgwave.studies.results import Tables

from . import conclusions
from . import protocol as mm
from .contests import margin, wins
from .experiment import PAPER_STUDY, STUDY
from .search import channel_report
from .tables import compare, own_rows, table_claims

_RIVALS = [rule for rule in mm.RULES if rule != "rigrsure"]
_FIRST = "first ten seconds"


def _rule_check(question: str, test: Callable[[pd.Series], object], scores: pd.DataFrame) -> Check:
    """Test rigrsure's margin over the other rules. The paper shows its own only in figures."""
    return check(
        question,
        test,
        rerun={_FIRST: margin(scores, "rigrsure")},
        published=None,
        baselines={f"{rule} in its place": margin(scores, rule) for rule in _RIVALS},
    )


def _rule_claims(tables: Tables) -> list[Claim]:
    pairs = tables["pairs"].set_index(["rule", "row"])
    e0103, coif2 = pairs.xs("e0103", level="row").T, pairs["coif2"].unstack("rule")
    near = margin(e0103, "rigrsure")
    tally = conclusions.tally(margin(coif2, "rigrsure"))
    fair = tables["fair"].query("scaling == 'sln'").groupby("sigma")[list(mm.RULES)].mean()
    best = judged(
        f"{conclusions.BEST_RULE} (Figure 3 and the conclusion)",
        [
            _rule_check(
                "On e0103, is it ahead of the other three, whatever the wavelet?",
                conclusions.always_ahead,
                e0103,
            ),
            _rule_check(
                "With coif2, is it ahead on some records and behind on none?",
                conclusions.ahead_and_unbeaten,
                coif2,
            ),
        ],
        f"On e0103 it leads by {near.min():.1f} to {near.max():.1f} dB. With coif2 it is {tally}. "
        "But no noise is added, so the score rewards changing the signal least, and doing "
        "nothing would beat every rule. With known noise added, rigrsure has the best mean "
        f"of the four at {(margin(fair, 'rigrsure') > 0).sum()} of {len(fair)} noise levels.",
        "murthy2015-rules",
    )
    statement = "With coif2, rigrsure is ahead on every one of the paper's 15 records (Figure 4)"
    if len(own := own_rows(tables)) < len(mm.PAPER_RECORDS):
        evidence = f"We hold {len(own)} of those 15 signals. In our own sample it is {tally}."
        return [best, Claim(statement, Verdict.NOT_TESTABLE, evidence, "murthy2015-rules")]
    every = _rule_check("Is it ahead on every record?", conclusions.always_ahead, coif2)
    return [best, judged(statement, [every], f"It is {tally}.", "murthy2015-rules")]


def _wavelet_claim(tables: Tables) -> Claim:
    scores = tables["pairs"].query("rule == 'rigrsure'")[list(mm.WAVELETS)]
    repeats = tables["repeats"].set_index("wavelet")
    mixed = generator("murthy2015", "shuffled").permuted(scores.to_numpy(), axis=1)
    shuffled = pd.DataFrame(mixed, columns=scores.columns)
    stretches = f"{repeats['wins'].sum():,} stretches"

    def first(question: str, tally: Callable[[pd.DataFrame], pd.Series], column: str) -> Check:
        return check(
            question,
            conclusions.coif2_is_first,
            rerun={_FIRST: tally(scores), f"all {stretches}": repeats[column]},
            published=tally(published(mm.FOLDER, 1)),
            baselines={"wavelets shuffled": tally(shuffled)},
        )

    place = conclusions.place_of_coif2
    return judged(
        conclusions.BEST_WAVELET,
        [
            first(question, total, column)
            for column, (question, total) in conclusions.TOTALS.items()
        ],
        f"The paper counts wins. On the {_FIRST} of {len(scores)} records ({len(own_rows(tables))} "
        f"of them the paper's own signal), coif2 wins {wins(scores)['coif2']} and ranks "
        f"{place(scores.mean())} by mean SNR. Over {stretches} of the same records it ranks "
        f"{place(repeats['wins'])} by wins and {place(repeats['SNR'])} by mean SNR.",
        "murthy2015-chance",
    )


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    return [*table_claims(tables), *_rule_claims(tables), _wavelet_claim(tables)]


def _channel_notes(tables: Tables) -> list[str]:
    heading = "Which channel gives each row of Table 1, under the best fit:"
    return [heading, *channel_report(tables["channels"])]


PAPER = Paper("Murthy and Meenakshi (2015)", STUDY, compare, claims, _channel_notes, PAPER_STUDY)
