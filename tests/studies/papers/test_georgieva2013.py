"""The tables as printed, misprints included, and the rerun."""

import numpy as np
import pandas as pd
import pytest
import pywt

from ecgwave.studies import results
from ecgwave.studies.compare import (
    BEST_FIT,
    confirmed,
    published,
)
from ecgwave.studies.papers.georgieva2013 import identities, printed
from ecgwave.studies.papers.georgieva2013 import protocol as geo
from ecgwave.studies.papers.georgieva2013.claims import PAPER, compare

RUN = results.read_tables(results.RECORDED / "georgieva2013")


def failing(holds):
    return set(holds.index[~holds])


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


def test_the_best_fit_is_the_best_of_the_readings_tried():
    top, reading = RUN["fits"].iloc[0], vars(geo.READINGS[BEST_FIT])
    shared = reading.keys() & set(top.index)
    assert shared == reading.keys() and all(top[key] == reading[key] for key in shared)


def test_the_misprints_are_those_that_rounding_cannot_explain():
    found = identities.misprints()["implied"]
    assert set(found.index) == {
        (2, "Haar", "SNR"),
        (2, "Db8", "NMSE"),
        (3, "2", "NMSE"),
        (3, "2", "RMSE"),
        (3, "5", "NMSE"),
        (3, "6", "PRD"),
        (3, "8", "MSE"),
        (3, "10", "MSE"),
        (4, "hard", "NMSE"),
        (4, "soft", "NMSE"),
    }
    assert found[2, "Haar", "SNR"] == pytest.approx(0.503024, abs=1e-4)


@pytest.mark.parametrize(("wavelet", "level"), [("Haar", 4), ("Db12", 1), ("Db12", 10)])
def test_with_wrapped_ends_the_psnr_is_that_of_the_noise(ecg, wavelet, level):
    clean = ecg[:1024]
    noisy = geo.contaminate(clean, 0)
    estimate = geo.filtered(noisy, "proposed", geo.READINGS[BEST_FIT], wavelet, level)
    assert printed.printed_psnr(clean, estimate) == pytest.approx(
        printed.printed_psnr(clean, noisy)
    )


@pytest.mark.parametrize("method", geo.METHODS[1:])
@pytest.mark.parametrize(("reading", "log"), [("literal", np.log), ("base 10", np.log10)])
def test_each_method_is_its_formula_with_that_logarithm(ecg, method, reading, log):
    noisy = geo.contaminate(ecg[:1024], 0)
    approximation, *details = pywt.wavedec(noisy, "db12", level=4)
    plain, shrunk = method in ("hard", "soft"), []
    for d in details:
        sigma = np.median(np.abs(details[-1] if plain else d)) / 0.6745
        threshold = sigma * np.sqrt(2 * log(len(noisy) if plain else len(d)))
        if method == "proposed":
            threshold /= np.abs(d).max()
        shrunk.append(pywt.threshold(d, threshold, "hard" if method == "hard" else "soft"))
    expected = pywt.waverec([approximation, *shrunk], "db12")
    np.testing.assert_allclose(
        geo.filtered(noisy, method, geo.READINGS[reading]), expected, atol=1e-9
    )


def test_with_no_reading_confirmed_every_one_counts():
    assert confirmed(compare(RUN)) == []
    checks = [one for claim in PAPER.claims(RUN) for one in claim.checks]
    assert checks and all(one.rerun.keys() >= geo.READINGS.keys() for one in checks)


def test_cells_from_another_excerpt_are_not_judged():
    low, _ = identities.fingerprint()
    assert (RUN["excerpts"]["power"] - low).abs().min() > 1e-4
    assert compare(RUN)["agrees"].isna().all()
