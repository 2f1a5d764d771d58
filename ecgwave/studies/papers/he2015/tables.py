"""The rerun beside the published tables, with the baselines that ignore the criteria."""

import pandas as pd
from scipy import stats

from ecgwave.studies.compare import BEST_FIT, published, side_by_side
from ecgwave.studies.papers.he2015.protocol import INDEXES, READINGS, RECORDS
from ecgwave.studies.results import Tables

BASELINES = {"random": "a random wavelet", "coif4": "always coif4"}


def _beside(cells: pd.DataFrame) -> pd.DataFrame:
    first = cells["table"] == 1
    parts = side_by_side("he2015", cells[first], "amplitude"), side_by_side("he2015", cells[~first])
    return pd.concat(parts)


def compare(tables: Tables) -> pd.DataFrame:
    """Tables 1 to 5, cell by cell."""
    table1 = tables["table1"].assign(table=1, column="value")
    return _beside(pd.concat([table1, tables["cells"]], ignore_index=True))


def baseline_comparisons(tables: Tables) -> dict[str, pd.DataFrame]:
    """The same cells under the best fit, with one baseline standing in for every criterion."""
    places = compare(tables)[["table", "row"]].drop_duplicates()
    fitted, fixed = (
        tables["baseline_cells"].query(f"reading == {BEST_FIT!r}"),
        tables["table1_fixed"],
    )
    found = {}
    for way, name in BASELINES.items():
        chosen = fixed if way == "random" else fixed[fixed["wavelet"] == way]
        table1 = chosen.groupby("row", sort=False)[["rerun", "sd"]].mean().reset_index()
        rest = fitted[fitted["row"] == way].drop(columns="row").merge(places)
        cells = pd.concat([table1.assign(table=1, column="value", reading=BEST_FIT), rest])
        found[name] = _beside(cells.reset_index(drop=True))
    return found


def by_record(tables: Tables, reading: str, index: str = "SNR") -> pd.DataFrame:
    """Records x ways of choosing, each the mean over noise levels and seeds."""
    runs = tables["by_record"]
    return runs[runs["reading"] == reading].pivot_table(index, "record", "row", sort=False)


def overall(tables: Tables, reading: str) -> pd.DataFrame:
    """Table 4 for every way of choosing, to the four decimals that the paper prints."""
    return pd.DataFrame({i: by_record(tables, reading, i).mean() for i in INDEXES}).round(4)


def published_t_tests() -> pd.DataFrame:
    """Student's test on the means and deviations printed in Table 5."""
    table, n, rows = published("he2015", 5), len(RECORDS), {}
    for index in INDEXES:
        ours, theirs = (table.loc[row, [index, f"{index} sd"]] for row in ("E_com", "shape"))
        rows[index] = stats.ttest_ind_from_stats(*ours, n, *theirs, n)
    return pd.DataFrame(rows, ["t", "p"]).T


def t_tests(tables: Tables, way: str = "E_com", rival: str = "shape") -> pd.DataFrame:
    """One way against another: the paper's test, and the paired test. Each p is two-sided."""
    rows = []
    for reading in READINGS:
        for index in INDEXES:
            scores = by_record(tables, reading, index)
            pair = scores[way], scores[rival]
            rows.append((reading, index, *stats.ttest_ind(*pair), *stats.ttest_rel(*pair)))
    return pd.DataFrame(rows, columns=["reading", "index", "t", "p", "paired t", "paired p"])
