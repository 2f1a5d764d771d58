"""A verdict on each claim, by the paper's own measure and under the reading that gives its row."""

from collections.abc import Callable

import pandas as pd

from ecgwave.studies.compare import BEST_FIT, Check, Claim, Paper, Verdict, check, judged, published
from ecgwave.studies.parallel import generator
from ecgwave.studies.results import Tables

from . import conclusions
from . import protocol as mm
from .contests import margin, wins
from .experiment import PAPER_STUDY, STUDY
from .search import channel_report
from .tables import compare, own_rows, table_claims

_RIVALS = [rule for rule in mm.RULES if rule != "rigrsure"]
#: A table of scores under each reading, by the reading's name.
ByReading = dict[str, pd.DataFrame]


def scores_by_reading(tables: Tables) -> ByReading:
    """(Rule, record) x wavelets: the paper's score."""
    scores = tables["scores"].set_index(["reading", "rule", "row"])
    return {reading: scores.xs(reading) for reading in mm.READINGS}


def _rule_check(question: str, test: Callable[[pd.Series], object], scores: ByReading) -> Check:
    """Test rigrsure's margin over the other rules. The paper shows its own only in figures."""
    return check(
        question,
        test,
        rerun={reading: margin(table, "rigrsure") for reading, table in scores.items()},
        published=None,
        baselines={f"{rule} in its place": margin(scores[BEST_FIT], rule) for rule in _RIVALS},
    )


def _rule_claims(tables: Tables) -> list[Claim]:
    scores = scores_by_reading(tables)
    e0103 = {reading: table.xs("e0103", level="row").T for reading, table in scores.items()}
    coif2 = {reading: table["coif2"].unstack("rule") for reading, table in scores.items()}
    near = margin(e0103[BEST_FIT], "rigrsure")
    tally = conclusions.tally(margin(coif2[BEST_FIT], "rigrsure"))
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
        f"Under the best fit, it leads on e0103 by {near.min():.1f} to {near.max():.1f} dB. "
        f"With coif2 it is {tally}. "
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
    evidence = f"Under the best fit it is {tally}."
    return [best, judged(statement, [every], evidence, "murthy2015-rules")]


def _wavelet_claim(tables: Tables) -> Claim:
    scores = {name: table.xs("rigrsure") for name, table in scores_by_reading(tables).items()}
    fit, repeats = scores[BEST_FIT], tables["repeats"].set_index("wavelet")
    mixed = generator("murthy2015", "shuffled").permuted(fit.to_numpy(), axis=1)
    shuffled = pd.DataFrame(mixed, columns=fit.columns)
    stretches = f"{repeats['wins'].sum():,} stretches"
    checks = [
        check(
            question,
            conclusions.coif2_is_first,
            rerun={reading: total(table) for reading, table in scores.items()}
            | {f"{BEST_FIT} on {stretches}": repeats[column]},
            published=total(published(mm.FOLDER, 1)),
            baselines={"wavelets shuffled": total(shuffled)},
        )
        for column, (question, total) in conclusions.TOTALS.items()
    ]
    place = conclusions.place_of_coif2
    return judged(
        conclusions.BEST_WAVELET,
        checks,
        f"The paper counts wins. On the first ten seconds of {len(fit)} records "
        f"({len(own_rows(tables))} of them the paper's own signal), coif2 wins "
        f"{wins(fit)['coif2']} and ranks {place(fit.mean())} by mean SNR. Over {stretches} of the "
        f"same records it ranks {place(repeats['wins'])} by wins and {place(repeats['SNR'])} by "
        "mean SNR.",
        "murthy2015-chance",
    )


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    return [*table_claims(tables), *_rule_claims(tables), _wavelet_claim(tables)]


def _channel_notes(tables: Tables) -> list[str]:
    heading = "Which channel gives each row of Table 1, under the best fit:"
    return [heading, *channel_report(tables["channels"])]


PAPER = Paper("Murthy and Meenakshi (2015)", STUDY, compare, claims, _channel_notes, PAPER_STUDY)
