"""The tables as printed, misprints included, and the rerun."""

from itertools import product

import numpy as np
import pytest
import wfdb

from ecgwave import wavelet_denoise
from ecgwave.data import cache, physionet
from ecgwave.studies import results
from ecgwave.studies.compare import BEST_FIT, Verdict, published
from ecgwave.studies.papers.murthy2015 import protocol as mm
from ecgwave.studies.papers.murthy2015 import search
from ecgwave.studies.papers.murthy2015.claims import PAPER, compare
from ecgwave.studies.papers.murthy2015.method import wden

RUN = results.read_tables(results.RECORDED / "murthy2015")
SNR, MSE, PSNR = (published("murthy2015", n) for n in (1, 2, 3))


def failing(holds):
    return set(holds.index[~holds])


def test_the_recording_gives_all_13_snrs_of_e0103(need):
    need("edb/e0103")
    signal = physionet.load("edb/e0103", mm.MINUTE).signal[:, 0]
    row = mm.table_row(signal, "edb/e0103", mm.READINGS[BEST_FIT])
    assert row.shape == (13,)
    np.testing.assert_allclose(row, SNR.loc["e0103"], rtol=0, atol=1e-4)


def test_the_recorded_run_has_the_e0103_row_to_the_digit():
    cells = compare(RUN).query("row == 'e0103' and reading == @BEST_FIT")
    gaps = cells.set_index(["table", "column"])["difference"].abs()
    assert len(gaps) == 39 and failing(gaps <= 1e-4) == {(2, "db2")}  # printed ten times too large


def test_the_literal_reading_misses_that_row():
    assert not compare(RUN).query("row == 'e0103' and reading == 'literal'")["agrees"].any()


def test_one_cell_singles_out_the_best_fit_and_the_other_twelve_confirm_it():
    found, reading = RUN["readings"], mm.READINGS[BEST_FIT]
    top = found.iloc[0]
    assert (top["seconds"] * mm.FS, top["channel"]) == (reading.samples, 0)
    assert all(top[key] == vars(reading)[key] for key in ("sigma", "scaling", "centred"))
    assert (found["first"] <= 1e-4).sum() == 1 and top["others"] <= 1e-4


def test_other_stretches_are_not_testable():
    cells = compare(RUN).query("table == 1 and reading == @BEST_FIT")
    assert set(cells.dropna(subset="agrees")["row"]) == {"e0103"}
    assert (len(cells), cells["agrees"].isna().sum()) == (104, 91)


def test_a_tables_verdict_says_that_it_rests_on_one_row():
    for claim in PAPER.claims(RUN)[:3]:
        assert claim.verdict is Verdict.REPRODUCED
        assert "one row of 15" in claim.statement and "one row of 15" in claim.evidence


def test_each_check_runs_under_both_readings_and_the_rule_sets_the_literal_one_aside():
    claims = [claim for claim in PAPER.claims(RUN) if not claim.statement.startswith("Table")]
    checks = [one for claim in claims for one in claim.checks]
    assert len(checks) == 4
    assert all(BEST_FIT in one.rerun and list(one.set_aside) == ["literal"] for one in checks)


@pytest.mark.parametrize(("rule", "scaling"), list(product(mm.RULES, mm.SCALINGS)))
def test_the_step_by_step_filter_is_the_public_one(rule, scaling, ecg):
    for wavelet, x in product(("haar", "coif2"), (ecg[:2501], np.repeat(ecg[:600], 2))):
        expected = wavelet_denoise(x, wavelet, 4, rule, "soft", scaling)
        np.testing.assert_allclose(wden(x, wavelet, rule, scaling), expected, atol=1e-9)


@pytest.mark.parametrize(("rule", "scaling"), [("sure", "one"), ("rigrsure", "two")])
def test_an_unknown_name_is_refused(rule, scaling, ecg):
    with pytest.raises(ValueError, match="unknown"):
        wden(ecg[:500], "haar", rule, scaling)


def test_the_lead_names_are_those_of_the_headers(need):
    need("edb/e0103")
    for row, names in search.lead_names().iterrows():
        if not (header := cache.find(f"edb/1.0.0/{row}.hea")):
            pytest.skip(f"the header of {row} is not on this machine")
        assert wfdb.rdheader(str(header.with_suffix(""))).sig_name == list(names)


def test_murthy_identities_and_misprints():
    power = MSE * 10 ** (SNR / 10)
    off = power.div(power.median(axis=1), axis=0).stack().sub(1).abs()
    assert failing(off < 0.05) == {
        ("e0103", "db2"),
        ("e0105", "db5"),
        ("e0106", "db2"),
        ("e0801", "sym6"),
    }
    wins = {"coif2": 4, "db2": 3, "coif4": 2} | dict.fromkeys(
        ["db4", "db8", "sym4", "sym8", "coif3", "haar"], 1
    )
    assert SNR.idxmax(axis=1).value_counts().to_dict() == wins


def test_table_3_comes_from_the_rounded_mse():
    follows = (10 * np.log10(255**2 / MSE) - PSNR).abs().stack() <= 1e-4
    assert (len(follows), follows.sum()) == (195, 180)
