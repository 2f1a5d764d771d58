"""The rerun beside the published tables, with the baselines that ignore the criteria."""

import pandas as pd
from scipy import stats

from ecgwave.studies.compare import BEST_FIT, published
from ecgwave.studies.results import Tables
from ecgwave.studies.tolerance import side_by_side

from .protocol import FOLDER, INDEXES, READINGS, RECORDS

BASELINES = {"random": "a random wavelet", "coif4": "always coif4"}


def _side_by_side(cells: pd.DataFrame) -> pd.DataFrame:
    """The values of Table 1 are no metric of error, and count as amplitudes."""
    first = cells["table"] == 1
    parts = [side_by_side(FOLDER, cells[first], "amplitude"), side_by_side(FOLDER, cells[~first])]
    return pd.concat(parts, ignore_index=True)


def picks(tables: Tables) -> pd.DataFrame:
    """The wavelets of Table 1: as published, and under each reading."""
    ours = tables["table1"].pivot(index="row", columns="reading", values="wavelet")
    return published(FOLDER, 1)["wavelet"].to_frame("published").join(ours[list(READINGS)])


def compare(tables: Tables) -> pd.DataFrame:
    """Tables 1 to 5, cell by cell. In Table 1, a note gives the wavelet."""
    theirs = tables["table1"]["row"].map(published(FOLDER, 1)["wavelet"])
    notes = [
        f"{ours}, as published" if ours == printed else f"{ours}, not {printed}"
        for ours, printed in zip(tables["table1"]["wavelet"], theirs, strict=True)
    ]
    parts = [tables["table1"].assign(note=notes), tables["table2"], tables["cells"]]
    return _side_by_side(pd.concat(parts, ignore_index=True))


def baseline_comparisons(tables: Tables) -> dict[str, pd.DataFrame]:
    """The same cells under the best fit, with one baseline standing in for every criterion."""
    places = tables["cells"][["table", "row"]].drop_duplicates()
    fitted = tables["baseline_cells"].query(f"reading == {BEST_FIT!r}")
    found = {}
    for way, name in BASELINES.items():
        first = tables["example_baselines"].query(f"baseline == {way!r}")
        rest = fitted[fitted["row"] == way].drop(columns="row").merge(places)
        found[name] = _side_by_side(pd.concat([first, rest], ignore_index=True))
    return found


def by_record(tables: Tables, reading: str, index: str = "SNR") -> pd.DataFrame:
    """Records x ways of choosing, each the mean over noise levels and seeds."""
    runs = tables["by_record"]
    return runs[runs["reading"] == reading].pivot_table(index, "record", "row", sort=False)


def overall(tables: Tables, reading: str) -> pd.DataFrame:
    """Table 4 for every way of choosing, to the four decimals that the paper prints."""
    return pd.DataFrame({i: by_record(tables, reading, i).mean() for i in INDEXES}).round(4)


def student_tests(table5: pd.DataFrame, records: int) -> pd.DataFrame:
    """Student's test on the means and deviations in a table of the form of Table 5."""
    rows = {}
    for index in INDEXES:
        ours, theirs = (table5.loc[row, [index, f"{index} sd"]] for row in ("E_com", "shape"))
        rows[index] = stats.ttest_ind_from_stats(*ours, records, *theirs, records)
    return pd.DataFrame(rows, ["t", "p"]).T


def published_t_tests() -> pd.DataFrame:
    """Student's test on Table 5 as it is printed."""
    return student_tests(published(FOLDER, 5), len(RECORDS))


def t_tests(tables: Tables, way: str = "E_com", rival: str = "shape") -> pd.DataFrame:
    """One way against another: the paper's test, and the paired test. Each p is two-sided."""
    rows = []
    for reading in READINGS:
        for index in INDEXES:
            scores = by_record(tables, reading, index)
            pair = scores[way], scores[rival]
            rows.append((reading, index, *stats.ttest_ind(*pair), *stats.ttest_rel(*pair)))
    return pd.DataFrame(rows, columns=["reading", "index", "t", "p", "paired t", "paired p"])
