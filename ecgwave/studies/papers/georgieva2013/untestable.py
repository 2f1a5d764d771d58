"""The claims that the paper gives too little to test, each with what we can say of it."""

import pandas as pd

from ecgwave.studies.compare import BEST_FIT, LITERAL, Claim, Verdict
from ecgwave.studies.results import Tables

from . import protocol as geo

_TABLES = {
    2: ("seven wavelets", "georgieva2013-wavelets"),
    3: ("ten depths", "georgieva2013-levels"),
    4: ("five methods", "georgieva2013-rivals"),
}


def table_claims(cells: pd.DataFrame) -> list[Claim]:
    """The three tables, whose numbers belong to an excerpt that we cannot identify."""
    snr = cells[cells["column"] == "SNR"]
    gaps = snr["difference"].abs().groupby([snr["table"], snr["reading"]]).median()
    return [
        Claim(
            f"Table {table}: {about}",
            Verdict.NOT_TESTABLE,
            "The paper does not name its excerpt, and our search could not identify it. On one "
            f"of nearly the same power, the median gap in SNR is {gaps[table, LITERAL]:.1f} dB "
            f"({LITERAL}) or {gaps[table, BEST_FIT]:.1f} dB ({BEST_FIT}).",
            section,
        )
        for table, (about, section) in _TABLES.items()
    ]


def other_claims(tables: Tables) -> list[Claim]:
    """Claims that lack a range, a definition, a machine or a criterion."""
    noise = tables["by_noise"].pivot_table("MSE", "sigma", "method")
    ahead = noise.index[noise["proposed"] < noise[["hard", "soft"]].min(axis=1)]
    decimation = tables["decimation"].set_index("level")["SNR"]
    seconds = tables["timing"].query("samples == 2**20").set_index("row")["seconds"]
    untestable = [
        (
            "Figure 8: as the noise varies, the adaptive threshold has the least error",
            "We lack the figure, and the text gives no range of noise. Between "
            f"{noise.index.min()} and {noise.index.max()} mV, we find the new threshold ahead of "
            f"both hard and soft thresholding from {ahead.min()} mV upward.",
            "georgieva2013-noise",
        ),
        (
            "Decimation is the fastest method, but is not accurate",
            "The paper does not define it. If it means discarding all details, its SNR is "
            f"{decimation[geo.LEVEL]:.1f} dB at four levels and {decimation[3]:.1f} dB at three, "
            "so its rank would be our choice.",
            "georgieva2013-rivals",
        ),
        (
            f"Filtering 1,048,576 samples takes {geo.PUBLISHED_SECONDS} s",
            f"We have neither the authors' code nor their computer. Ours takes "
            f"{seconds['proposed']:.2f} s.",
            "georgieva2013-time",
        ),
        (
            "The denoised signals are fit for diagnosis",
            "The paper names no diagnostic measure or criterion.",
            "georgieva2013-practice",
        ),
    ]
    return [Claim(what, Verdict.NOT_TESTABLE, why, section) for what, why, section in untestable]
