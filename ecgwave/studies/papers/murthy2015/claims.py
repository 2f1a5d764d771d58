"""The rerun beside the published tables, and a verdict on each claim."""

import pandas as pd

from ecgwave.studies.compare import (
    Claim,
    Paper,
    published,
    side_by_side,
    table_claim,
    verdict_of,
)
from ecgwave.studies.papers.murthy2015.experiment import STUDY, TABLES
from ecgwave.studies.results import Tables


def compare(tables: Tables) -> pd.DataFrame:
    """Tables 1 to 3, for those of the records that the paper used."""
    cells = tables["cells"]
    cells = cells[cells["row"].isin(published("murthy2015", 1).index)]
    parts = [side_by_side("murthy2015", cells[cells["table"] == n], q) for q, n in TABLES.items()]
    return pd.concat(parts, ignore_index=True)


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    cells, standing, sweep = (
        compare(tables),
        tables["standing"].set_index("reading"),
        tables["sweep"],
    )
    records = standing["records"].max()

    def each(column: str) -> str:
        return ", ".join(f"{value} ({reading})" for reading, value in standing[column].items())

    return [
        *(
            table_claim(cells, n, f"{name} by record and wavelet", "murthy2015-tables")
            for name, n in TABLES.items()
        ),
        Claim(
            "rigrsure is the best of the four rules on every record",
            verdict_of([*(standing["rule_wins"] == records), *(standing["rule_losses"] == 0)]),
            f"With coif2, of {records} records it is best on {each('rule_wins')}, and beaten on "
            f"{each('rule_losses')}. The rest are ties.",
            "murthy2015-rules",
        ),
        Claim(
            "coif2 wins on more records than chance would give it",
            verdict_of(standing["p"] < 0.05),
            f"Of {records} records it wins {each('wins')}. Its wins are significant in "
            f"{(sweep['p'] < 0.05).sum()} of {len(sweep)} settings of noise and scaling.",
            "murthy2015-chance",
        ),
        Claim(
            "coif2 with rigrsure is the best of the 52 pairs",
            verdict_of(standing["rank"] == 1),
            f"By mean SNR it ranks {each('rank')}, at most {standing['behind'].max():.2f} dB "
            "behind the first.",
            "murthy2015-chance",
        ),
    ]


PAPER = Paper("Murthy and Meenakshi (2015)", STUDY, compare, claims)
