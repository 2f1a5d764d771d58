"""The transcribed tables, through their internal identities. Misprints are kept, and listed."""

import numpy as np
import pandas as pd
import pytest

from ecgwave.studies.compare import published
from ecgwave.studies.papers.chen2013.claims import marked_seconds
from ecgwave.studies.papers.he2015.claims import published_t_tests


def failing(holds):
    return set(holds.index[~holds])


def test_he_table_2():
    table = published("he2015", 2)
    np.testing.assert_allclose(100 * 10 ** (-table["SNR"] / 20), table["PRD"], atol=2e-4)
    np.testing.assert_allclose(table["RMSE"] / table["PRD"], 0.01148, rtol=1e-3)
    # One wavelet, one result.
    assert (table.groupby(published("he2015", 1)["wavelet"]).nunique() == 1).all(axis=None)


@pytest.mark.parametrize("number", [3, 4])
def test_he_means_obey_jensen(number):
    table = published("he2015", number)
    assert (table["PRD"] > 100 * 10 ** (-table["SNR"] / 20)).all()
    assert table.loc["E_joint"].equals(table.loc["E_con"])


def test_he_table_5():
    assert published("he2015", 5).loc["E_com"].iloc[:4].equals(published("he2015", 4).loc["E_com"])
    np.testing.assert_allclose(published_t_tests()["t"].abs(), [1.72, 2.41, 1.74, 2.37], atol=0.006)


def test_georgieva_identities_and_misprints():
    t = pd.concat({n: published("georgieva2013", n) for n in (2, 3, 4)})
    power = 0.16006
    assert failing((10 * np.log10(power / t["MSE"]) - t["SNR"]).abs() < 0.03) == {(2, "Haar")}
    assert failing((np.sqrt(t["MSE"] / 2) / t["RMSE"] - 1).abs() < 2e-3) == {(4, "decimation")}
    assert failing((t["MSE"] / power / t["NMSE"] - 1).abs() < 2e-3) == {
        (3, "5"),
        (4, "decimation"),
        (4, "hard"),
        (4, "soft"),
    }
    assert failing((100 * np.sqrt(t["MSE"] / power) - t["PRD"]).abs() < 0.02) == {
        (3, "6"),
        (4, "decimation"),
    }
    assert failing(t["PSNR"] != t["SNR"]) == {(4, "traditional")}


def test_murthy_identities_and_misprints():
    snr, mse, psnr = (published("murthy2015", n) for n in (1, 2, 3))
    power = mse * 10 ** (snr / 10)
    off = power.div(power.median(axis=1), axis=0).stack().sub(1).abs()
    assert failing(off < 0.05) == {
        ("e0103", "db2"),
        ("e0105", "db5"),
        ("e0106", "db2"),
        ("e0801", "sym6"),
    }
    assert len(failing((10 * np.log10(255**2 / mse) - psnr).abs().stack() <= 0.06)) == 9
    wins = {"coif2": 4, "db2": 3, "coif4": 2} | dict.fromkeys(
        ["db4", "db8", "sym4", "sym8", "coif3", "haar"], 1
    )
    assert snr.idxmax(axis=1).value_counts().to_dict() == wins


def test_chen_table():
    seconds = published("chen2013", 1)["seconds"].map(marked_seconds)
    assert len(seconds) == 25
    assert seconds[seconds > 0].to_dict() == {"03": 3, "08": 3, "10": 1, "11": 60, "13": 1, "23": 3}
