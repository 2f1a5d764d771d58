"""What the printed tables imply by arithmetic alone: the signal's power, and the misprints."""

import numpy as np
import pandas as pd

from ecgwave.studies.compare import published

from . import protocol as geo

#: Half a unit of the sixth decimal, to which every column but the PRD is printed.
ROUNDING = 5e-7
#: No two cells of this row agree, so it says nothing of the power or of which cell is wrong.
INCONSISTENT = (4, "decimation")


def printed_tables() -> pd.DataFrame:
    """Tables 2 to 4 in one frame, indexed by table and row."""
    tables = {n: published(geo.FOLDER, n) for n in (2, 3, 4)}
    return pd.concat(tables, names=["table", "row"])


def power_bounds() -> pd.DataFrame:
    """The least and greatest power that each row allows, from its two most precise cells."""
    rows = printed_tables()

    def power(slack: float) -> pd.Series:
        return 2 * (rows["RMSE"] + slack) ** 2 * 10 ** ((rows["SNR"] + slack) / 10)

    return pd.DataFrame({"low": power(-ROUNDING), "high": power(ROUNDING)})


def sound_bounds() -> pd.DataFrame:
    """The same, without the rows that a misprint puts far from the rest."""
    bounds = power_bounds()
    return bounds[np.isclose(bounds["low"], bounds["low"].median(), rtol=1e-4, atol=0)]


def fingerprint() -> tuple[float, float]:
    """The interval of powers that all the sound rows allow."""
    bounds = sound_bounds()
    return float(bounds["low"].max()), float(bounds["high"].min())


def error_shares() -> pd.DataFrame:
    """The error's power over the signal's, as each of five columns gives it."""
    rows, power = printed_tables(), np.mean(fingerprint())
    return pd.DataFrame(
        {
            "SNR": 10 ** (-rows["SNR"] / 10),
            "MSE": rows["MSE"] / power,
            "NMSE": rows["NMSE"],
            "RMSE": 2 * rows["RMSE"] ** 2 / power,
            "PRD": (rows["PRD"] / 100) ** 2,
        }
    )


def misprints() -> pd.DataFrame:
    """The cells that differ from the rest of their row by more than rounding can explain."""
    shares, power = error_shares().drop(INCONSISTENT), np.mean(fingerprint())
    middle = shares.median(axis=1)
    # The SNR is the most precise cell of a row, unless it is the one that is wrong.
    share = shares["SNR"].where(np.isclose(shares["SNR"], middle, rtol=0.01, atol=0), middle)
    implied = pd.DataFrame(
        {
            "SNR": -10 * np.log10(share),
            "MSE": share * power,
            "NMSE": share,
            "RMSE": np.sqrt(share * power / 2),
            "PRD": 100 * np.sqrt(share),
        }
    )
    printed = printed_tables().loc[implied.index, implied.columns]
    # Six decimals leave the smallest MSE uncertain by 6 parts in 100,000. The PRD is cut to two.
    wrong = shares.div(share, axis=0).sub(1).abs() > 1e-4
    wrong["PRD"] = (printed["PRD"] - implied["PRD"]).abs() > 0.011
    cells = pd.DataFrame({"printed": printed.stack(), "implied": implied.stack()})
    return cells[wrong.stack()].rename_axis(["table", "row", "column"])
