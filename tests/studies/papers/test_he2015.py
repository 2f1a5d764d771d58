"""The tables as printed, misprints included, and the rerun."""

import numpy as np
import pandas as pd
import pytest

from ecgwave import wavelet_denoise
from ecgwave.cli.main import main
from ecgwave.data import physionet
from ecgwave.studies import catalogue, results
from ecgwave.studies.compare import BEST_FIT, confirmed, published
from ecgwave.studies.papers.he2015 import conclusions, example, fingerprint, matlab
from ecgwave.studies.papers.he2015 import protocol as he
from ecgwave.studies.papers.he2015.claims import PAPER, published_t_tests
from ecgwave.studies.papers.he2015.trials import trials

RUN = results.read_tables(results.RECORDED / "he2015")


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
    assert round(conclusions.critical_t(16), 4) == 1.6973


def test_he_best_fit_is_within_half_a_decibel_of_the_e_com_rows():
    cells = catalogue.paper("he2015").compare(RUN)
    rows = cells.query("reading == @BEST_FIT and row == 'E_com' and column == 'SNR' and table < 5")
    assert len(rows) == 3 and (rows["difference"].abs() < 0.5).all()


def test_recorded_results_are_what_the_code_computes(need):
    need("mitdb/116")
    signal, fit = physionet.load("mitdb/116", he.SAMPLES).signal[:, 0], he.READINGS[BEST_FIT]
    recorded = RUN["picks"].query("record == 116")
    rerun = recorded[["reading", "row"]].merge(
        pd.DataFrame(trials(116, signal, 20, 0, he.READINGS))
    )
    assert rerun["wavelet"].tolist() == recorded["wavelet"].tolist()
    assert rerun["SNR"].tolist() == pytest.approx(recorded["SNR"].tolist(), abs=1e-5)

    noisy = he.with_noise(signal[:1500], he.authors_draws(1500), 20, fit)
    table2 = example.first_tables(signal[:1500], noisy, fit)[2].to_numpy().ravel()
    assert RUN["table2"].query("reading == @BEST_FIT")["rerun"].tolist() == pytest.approx(table2)


def test_the_recorded_run_rounds_to_the_printed_digits_but_for_five_cells():
    cells = PAPER.compare(RUN)
    assert confirmed(cells) == [BEST_FIT]
    fitted = cells.query("reading == @BEST_FIT and table <= 3")
    decimals = [1, 4, 1, 4, 4, 6, 4, 9, 6] + [4] * 72
    differs = fitted["published"] != list(map(round, fitted["rerun"], decimals))
    errata = [[2, "E_com", "r"], *([3, "E_com", index] for index in he.INDEXES)]
    assert fitted.loc[differs, ["table", "row", "column"]].values.tolist() == errata


def test_the_command_shows_the_picks_and_the_erratum(no_data, capsys):
    assert main(["reproduce", "he2015"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.count(", as published") >= 9
    assert "best fit: coif5, coif1, coif5, coif1, coif1, db9, db1, db8, coif4 (9 of 9" in printed
    assert "35 of 36 to the digit; r of E_com is 0.9813, printed 0.9829" in printed


@pytest.mark.parametrize(("length", "start"), [(777, 0), (1234, 17_000), (2048, 29_000)])
def test_the_searches_find_a_planted_length_and_noise(length, start, ecg):
    clean, fit = ecg[:length], he.READINGS[BEST_FIT]
    noisy = clean + 0.1 * matlab.randn(start + length)[start:]
    table2 = example.first_tables(clean, noisy, fit)[2]
    low, high = fingerprint.implied_power(table2.round(4))
    lengths = fingerprint.lengths_with_power(ecg[:10_000], low, high)["length"].tolist()
    assert length in lengths and len(lengths) < 100
    search = fingerprint.noise_search(clean, fingerprint.energies(noisy).round(4), 30_000)
    assert search["start"][search["error"].idxmin()] == start


@pytest.mark.parametrize("noise", ["sln", "pooled", "mln"])
def test_the_literal_filter_is_the_packages(noise, ecg):
    expected = wavelet_denoise(ecg[:3000], "coif4", 8, "universal", noise=noise)
    np.testing.assert_allclose(he.filtered(ecg[:3000], "coif4", he.Reading(noise=noise)), expected)
