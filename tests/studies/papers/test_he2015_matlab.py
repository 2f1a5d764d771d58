"""MATLAB's random stream and coif5, and Tables 1 to 3 to the printed digits."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import pywt
from scipy import stats

from ecgwave.data import physionet
from ecgwave.denoisers.selection import WAVELETS
from ecgwave.studies.compare import BEST_FIT, published
from ecgwave.studies.papers.he2015 import matlab
from ecgwave.studies.papers.he2015 import protocol as he
from ecgwave.studies.papers.he2015.example import first_tables
from ecgwave.studies.papers.he2015.experiment import STUDY, excerpt

RANDN = np.loadtxt(Path(__file__).parents[2] / "reference" / "matlab_randn_default_1000.txt")


@pytest.fixture(scope="module")
def stream():
    return matlab.randn(540_000)


def test_the_stream_is_matlabs(stream):
    np.testing.assert_allclose(stream[:1000], RANDN, rtol=0, atol=1e-10)
    expected = [0.171080, -0.683669, 1.428767]
    np.testing.assert_allclose(stream[530_000:530_003], expected, rtol=0, atol=5e-7)


def test_the_stream_is_normal_even_in_its_tails(stream):
    assert stats.kstest(stream, "norm").pvalue > 0.01
    tails = np.abs(stream[np.abs(stream) > matlab.TAIL])
    assert stats.binomtest(len(tails), len(stream), 2 * stats.norm.sf(matlab.TAIL)).pvalue > 0.01
    assert stats.kstest(tails, stats.truncnorm(matlab.TAIL, np.inf).cdf).pvalue > 0.01


def test_a_short_stream_is_the_start_of_a_long_one(stream, rng):
    for count in [0, 1, *rng.integers(2, 5000, 40)]:
        np.testing.assert_array_equal(matlab.randn(count), stream[:count])


def test_the_old_coif5_is_orthogonal_and_near_pywavelets(rng):
    old, new = matlab.wavelet("coif5"), pywt.Wavelet("coif5")
    even_lags = np.correlate(old.dec_lo, old.dec_lo, "full")[29::2]
    np.testing.assert_allclose(even_lags, np.eye(15)[0], rtol=0, atol=1e-8)
    assert 1e-6 < np.abs(np.subtract(old.filter_bank, new.filter_bank)).max() < 2e-5
    x = rng.standard_normal(301)
    back = matlab.waverec(matlab.wavedec(x, "coif5", 8), "coif5", len(x))
    np.testing.assert_allclose(back, x, rtol=0, atol=1e-6)


def test_tables_1_and_2_to_the_printed_digits(need, stream):
    need("mitdb/116")
    fit, clean = he.READINGS[BEST_FIT], physionet.load("mitdb/116", 1500).signal[:, 0]
    noisy = clean + 0.1 * stream[530_000:531_500]
    values = [he.criteria_of(noisy, w, fit) for w in WAVELETS]
    picks, table1 = he.choices(values), published("he2015", 1)
    assert [WAVELETS[k] for k in picks.values()] == table1["wavelet"].tolist()
    decimals = [1, 4, 1, 4, 4, 6, 4, 9, 6]
    winning = [round(values[k][c], d) for (c, k), d in zip(picks.items(), decimals, strict=True)]
    assert winning == table1["value"].tolist()

    rows = {c: he.indexes(clean, he.filtered(noisy, WAVELETS[k], fit)) for c, k in picks.items()}
    table2 = pd.DataFrame(rows).T.round(4).stack()
    differs = table2 != published("he2015", 2).stack()
    assert table2[differs].to_dict() == {("E_com", "r"): 0.9813}


def test_table_3_to_the_printed_digits_but_for_the_row_of_e_com(need):
    need(*STUDY.records)
    fit, tables = he.READINGS[BEST_FIT], []
    for record in he.RECORDS:
        clean = excerpt(record, he.STARTS.get(record, 0))[:1500]
        tables.append(first_tables(clean, he.contaminate(clean, record, 20, 0, fit), fit)[2])
    table3, printed = (sum(tables) / len(tables)).round(4), published("he2015", 3)
    assert (table3 == printed).drop("E_com").all(axis=None)
    assert table3.loc["E_com"].tolist() == [14.6864, 0.1095, 19.9360, 0.9658]
