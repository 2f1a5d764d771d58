"""The rerun beside the paper's three tables, and the verdict on each."""

from dataclasses import replace

import pandas as pd

from ecgwave.studies.compare import BEST_FIT, Claim, Verdict, published, table_claim
from ecgwave.studies.parallel import generator
from ecgwave.studies.results import Tables
from ecgwave.studies.tolerance import side_by_side

from . import protocol as mm
from .experiment import TABLES

SECTION = "murthy2015-tables"


def own_rows(tables: Tables) -> list[str]:
    """The rows for which the run had the paper's own record, and not a later excerpt of it."""
    records = tables["records"]
    return list(records.loc[records["source"].isin(mm.PAPER_RECORDS), "row"])


def compare(tables: Tables) -> pd.DataFrame:
    """Tables 1 to 3. A row from another stretch of the paper's record has ``agrees`` NaN."""
    cells = tables["cells"]
    cells = cells[cells["row"].isin(published(mm.FOLDER, 1).index)]
    parts = [side_by_side(mm.FOLDER, cells[cells["table"] == n], q) for q, n in TABLES.items()]
    both = pd.concat(parts, ignore_index=True)
    testable = both["row"].isin(own_rows(tables))
    return both.assign(agrees=both["agrees"].astype(object).where(testable))


def _baselines(cells: pd.DataFrame, quantity: str) -> dict[str, pd.DataFrame]:
    """The best fit's cells with the wavelets ignored: one for all, and in the wrong order."""
    fit = cells[(cells["reading"] == BEST_FIT) & cells["agrees"].notna()]

    def scored(rerun: pd.Series) -> pd.DataFrame:
        return side_by_side(mm.FOLDER, fit.assign(rerun=rerun), quantity)

    fixed = [
        scored(fit["row"].map(one.set_index("row")["rerun"])) for _, one in fit.groupby("column")
    ]
    shuffle = generator("murthy2015", "shuffled").permutation
    return {
        "one wavelet throughout": max(fixed, key=lambda cells: cells["agrees"].sum()),
        "wavelets shuffled": scored(
            fit.groupby("row")["rerun"].transform(lambda x: shuffle(x.values))
        ),
    }


def table_claims(tables: Tables) -> list[Claim]:
    """A verdict on each table, which says how many of its rows it rests on."""
    comparison, own = compare(tables), own_rows(tables)
    total = len(mm.PAPER_RECORDS)
    scope = f"one row of {total} ({own[0]})" if len(own) == 1 else f"{len(own)} rows of {total}"
    found = []
    for name, n in TABLES.items():
        cells = comparison[comparison["table"] == n]
        about = f"the {name} of each wavelet, judged on {scope}"
        claim = table_claim(comparison, n, about, SECTION, _baselines(cells, name))
        evidence = (
            f"This rests on {scope}. The best fit takes the first ten seconds, with the mean "
            "removed and no noise added. "
        )
        found.append(replace(claim, evidence=evidence + claim.evidence))
    if len(own) < total:
        later = comparison.loc[comparison["agrees"].isna(), "row"].nunique()
        statement = f"Tables 1 to 3: the other {total - len(own)} rows"
        evidence = (
            f"We hold only later stretches of {later} of these records, and nothing of the rest. "
            "With access to PhysioNet, the option --paper-records tests them all."
        )
        found.append(Claim(statement, Verdict.NOT_TESTABLE, evidence, "murthy2015-other-rows"))
    return found
