"""The rerun beside the published tables, and a verdict on each claim."""

import pandas as pd

from ecgwave.studies.compare import (
    BEST_FIT,
    Claim,
    Paper,
    Verdict,
    side_by_side,
    table_claim,
    verdict_of,
)
from ecgwave.studies.papers.georgieva2013 import protocol as geo
from ecgwave.studies.papers.georgieva2013.experiment import STUDY, WIDE_NOISE
from ecgwave.studies.results import Tables
from ecgwave.studies.statistics import paired


def compare(tables: Tables) -> pd.DataFrame:
    """Tables 2 to 4, cell by cell."""
    return side_by_side("georgieva2013", tables["cells"])


def by_record(tables: Tables, snr_in: int) -> pd.DataFrame:
    """Records x (method, unit), at one input SNR."""
    runs = tables["records"]
    return runs[runs["snr_in"] == snr_in].pivot_table(
        "SNR", "record", ["method", "unit"], sort=False
    )


def _snr(tables: Tables, table: int) -> pd.DataFrame:
    cells = tables["cells"].query(f"table == {table} and column == 'SNR'")
    return cells.pivot_table("rerun", "row", "reading", sort=False)


def _general(tables: Tables) -> Claim:
    leads = {
        (snr_in, unit): paired(scores["proposed", unit] - scores["soft", "mV"])
        for snr_in in WIDE_NOISE
        for scores in [by_record(tables, snr_in)]
        for unit in ("mV", "V")
    }
    return Claim(
        "The new threshold suits ECGs in general better than Donoho's",
        verdict_of(lead.low > 0 for lead in leads.values()),
        f"On 24 records at 10 dB it leads by {leads[10, 'mV']} in mV, but by {leads[10, 'V']} "
        "for the same signals in volts.",
        "georgieva2013-units",
    )


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    cells = compare(tables)
    wavelets, levels, methods = (_snr(tables, n) for n in (2, 3, 4))
    top_levels = {r: sorted(map(int, x.nlargest(3).index)) for r, x in levels.items()}
    noise = tables["by_noise"].pivot_table("MSE", "sigma", "method")
    adaptive = noise["proposed"] < noise[["hard", "soft"]].min(axis=1)
    timing = tables["timing"].query("samples == 2**20").set_index("row")["seconds"]
    seconds = timing[list(geo.METHODS)]
    margin = methods.loc["proposed"] - methods.drop("proposed").max()

    def each(values: pd.Series | dict[str, list[int]]) -> str:
        return ", ".join(f"{value} ({reading})" for reading, value in values.items())

    return [
        table_claim(cells, 2, "seven wavelets", "georgieva2013-tables"),
        table_claim(cells, 3, "ten levels", "georgieva2013-tables"),
        table_claim(cells, 4, "five methods", "georgieva2013-rivals"),
        Claim(
            "The new threshold has the best SNR of the five methods on the paper's excerpt",
            verdict_of(margin > 0),
            f"It leads the next best by {each(margin.map('{:+.2f} dB'.format))}.",
            "georgieva2013-rivals",
        ),
        _general(tables),
        Claim(
            "Db12 is the best wavelet",
            verdict_of(wavelets.idxmax() == geo.WAVELET),
            f"The best is {each(wavelets.idxmax())}.",
            "georgieva2013-tables",
        ),
        Claim(
            "Levels 3, 4 and 5 are the best",
            verdict_of(found == [3, 4, 5] for found in top_levels.values()),
            f"The best three are {each(top_levels)}.",
            "georgieva2013-tables",
        ),
        Claim(
            "The new threshold has a lower MSE than hard and soft thresholding at any noise level",
            verdict_of(adaptive),
            f"It does at {adaptive.sum()} of {len(adaptive)} noise levels ({BEST_FIT}).",
            "georgieva2013-rivals",
        ),
        Claim(
            "Decimation is the least accurate method",
            verdict_of(methods.idxmin() == "decimation"),
            f"The least accurate is {each(methods.idxmin())}.",
            "georgieva2013-rivals",
        ),
        Claim(
            f"2^20 samples take {geo.PUBLISHED_SECONDS} s, and decimation is the fastest",
            Verdict.NOT_TESTABLE,
            f"Their hardware and code are not available. "
            f"Here it takes {seconds['proposed']:.2f} s, "
            f"and the five methods lie within {seconds.min():.2f} to {seconds.max():.2f} s.",
            "georgieva2013-time",
        ),
        Claim(
            "The denoised signals are fit for diagnosis",
            Verdict.NOT_TESTABLE,
            "The paper names no diagnostic measure or criterion.",
            "georgieva2013-practice",
        ),
    ]


PAPER = Paper("Georgieva-Tsaneva and Tcheshmedjiev (2013)", STUDY, compare, claims)
