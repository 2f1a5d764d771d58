"""The rerun beside the published tables, and a verdict on each claim."""

import numpy as np
import pandas as pd

from ecgwave.studies.compare import BEST_FIT, Check, Claim, Paper, check, judged, published
from ecgwave.studies.parallel import generator
from ecgwave.studies.results import Tables
from ecgwave.studies.statistics import paired
from ecgwave.studies.tolerance import side_by_side

from . import protocol as geo
from .conclusions import PROPOSED, RANKINGS, TRADITIONAL, Conclusion
from .experiment import STUDY
from .untestable import other_claims, table_claims


def compare(tables: Tables) -> pd.DataFrame:
    """Tables 2 to 4, cell by cell. Our excerpt is not the paper's, so no cell is judged."""
    return side_by_side(geo.FOLDER, tables["cells"]).assign(agrees=np.nan)


def by_record(tables: Tables, snr_in: int) -> pd.DataFrame:
    """Records x (method, unit), at one input SNR."""
    runs = tables["records"]
    return runs[runs["snr_in"] == snr_in].pivot_table(
        "SNR", "record", ["method", "unit"], sort=False
    )


def by_patient(tables: Tables, table: int, rerun: str = "24 records") -> pd.DataFrame:
    """Records x rows: the SNRs of one of the paper's tables, on the start of every record."""
    runs = tables["every_record"].query(f"table == {table} and rerun == '{rerun}'")
    return runs.pivot_table("SNR", "record", "row", sort=False)


def reruns(tables: Tables, table: int) -> dict[str, pd.Series]:
    """The SNR column of one of the paper's tables, under each reading and over every record."""
    cells = tables["cells"].query(f"table == {table} and column == 'SNR'")
    columns = {str(r): c.set_index("row")["rerun"] for r, c in cells.groupby("reading", sort=False)}
    means = {name: by_patient(tables, table, name).mean() for name in geo.EVERY_RECORD}
    return columns | means


def _thresholds(tables: Tables) -> list[Claim]:
    columns, printed = reruns(tables, 4), published(geo.FOLDER, 4)["SNR"]
    controls, patients = tables["controls"].set_index("row")["SNR"], by_patient(tables, 4)

    def beats(conclusion: Conclusion, method: str) -> Check:
        baselines = {
            f"{name} in its place": columns[BEST_FIT].mask(columns[BEST_FIT].index == method, snr)
            for name, snr in controls.items()
        }
        question, test = conclusion.question, conclusion.test
        return check(question, test, rerun=columns, published=printed, baselines=baselines)

    lead = {name: paired(patients["proposed"] - patients[name]) for name in ("soft", "hard")}
    return [
        judged(
            PROPOSED.statement,
            [beats(PROPOSED, "proposed")],
            "Over 24 records, with signals in mV, the paper's noise and the natural logarithm, it "
            f"leads soft thresholding by {lead['soft']}, and hard thresholding only barely: "
            f"{lead['hard']}. The paper claims only the order. In other units the formula is a "
            "different filter.",
            "georgieva2013-rivals",
        ),
        judged(
            TRADITIONAL.statement,
            [beats(TRADITIONAL, "traditional")],
            f"{TRADITIONAL.evidence(columns)} The paper describes these three rivals only briefly.",
            "georgieva2013-rivals",
        ),
    ]


def _ranking(tables: Tables, conclusion: Conclusion) -> Claim:
    table, question, test = conclusion.table, conclusion.question, conclusion.test
    columns, printed = reruns(tables, table), published(geo.FOLDER, table)["SNR"]
    rows, unfiltered = printed.index, tables["controls"].set_index("row").loc["no filter", "SNR"]
    shuffled = generator("georgieva2013", "shuffle", table).permutation(columns[BEST_FIT])
    baselines = {
        "no filter": pd.Series(unfiltered, rows),
        "rows shuffled": pd.Series(shuffled, rows),
    }
    if table == 3:
        baselines["all details discarded"] = tables["decimation"]["SNR"].set_axis(rows)
    return judged(
        conclusion.statement,
        [check(question, test, rerun=columns, published=printed, baselines=baselines)],
        conclusion.evidence(columns),
        "georgieva2013-wavelets" if table == 2 else "georgieva2013-levels",
    )


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    return [
        *_thresholds(tables),
        *(_ranking(tables, ranking) for ranking in RANKINGS),
        *table_claims(compare(tables)),
        *other_claims(tables),
    ]


PAPER = Paper("Georgieva-Tsaneva and Tcheshmedjiev (2013)", STUDY, compare, claims)
