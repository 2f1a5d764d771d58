"""The tables as printed, misprints included, and the rerun."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import accuracy_score, balanced_accuracy_score

from ecgwave.quality.multiscale_entropy import window_entropies
from ecgwave.signals.metrics import snr
from ecgwave.studies import results
from ecgwave.studies.compare import published
from ecgwave.studies.papers.chen2013 import calibration, challenge, choices, protocol
from ecgwave.studies.papers.chen2013.claims import marked_seconds, passes_wander_and_hum

RUN = results.read_tables(results.RECORDED / "chen2013")


def test_chen_table():
    seconds = published("chen2013", 1)["seconds"].map(marked_seconds)
    assert len(seconds) == 25
    assert seconds[seconds > 0].to_dict() == {"03": 3, "08": 3, "10": 1, "11": 60, "13": 1, "23": 3}


def test_the_dial_score_is_the_and_rule(rng):
    good, new = rng.standard_normal((2, 2000, 3))
    marked = (new > calibration.thresholds_at(good, 0.4)).all(axis=1)
    assert np.mean(marked == (calibration.dial_score(new, good) > 0.4)) > 0.998


@pytest.mark.parametrize(
    ("measure", "judge"), [("accuracy", accuracy_score), ("balanced", balanced_accuracy_score)]
)
def test_a_cut_is_the_best_by_its_own_measure(measure, judge, rng):
    bad = rng.random(500) < 0.15
    score, cuts = bad + rng.standard_normal(500), np.linspace(-1, 3, 17)
    cut = calibration.best_cut(score, bad, cuts, measure)
    assert judge(bad, score > cut) == max(judge(bad, score > other) for other in cuts)


def test_tuning_separates_what_can_be_separated(rng):
    good, bad = rng.random((119, 3)), 1 + rng.random((119, 3))
    thresholds = calibration.tune(good, bad)
    assert calibration.seconds_marked(good, thresholds) == 0
    assert calibration.seconds_marked(bad, thresholds) == 60


def test_a_spoiled_minute_is_at_minus_six_decibels(ecg, rng):
    x = ecg - ecg.mean()
    spoiled = protocol.spoil(x, 5 + rng.standard_normal(len(x)))
    assert snr(x, spoiled) == pytest.approx(-6.02, abs=0.01)


@pytest.mark.parametrize("windows", [9, 29, 119])
def test_marks_are_scaled_to_a_minute(windows):
    patient = {"none": np.zeros((windows, 3)), "white": np.ones((windows, 3))}
    assert protocol.marked_per_minute(patient, np.full(3, 0.5)) == {"none": 0, "white": 60}


@pytest.mark.parametrize(
    ("wander", "hum", "passes"), [(5, 25, True), (26, 5, False), (5, 26, False)]
)
def test_marks_under_wander_or_hum_count_against_the_method(wander, hum, passes):
    seconds = pd.Series({"electrode motion": 55, "baseline wander": wander, "mains hum": hum})
    assert passes_wander_and_hum(seconds) is passes


def test_the_default_variant_is_the_method(ecg):
    np.testing.assert_allclose(choices.Variant().entropies(ecg), window_entropies(ecg, 360))


@pytest.mark.parametrize(("samples", "found"), [(750, True), (499, False)])
def test_a_constant_second_is_found_in_any_lead(samples, found, rng):
    signal = rng.standard_normal((5000, 12))
    signal[1001 : 1001 + samples, 7] = 0.1
    assert challenge.has_constant_window(signal) is found
    assert not challenge.has_flat_lead(signal)


def test_every_missed_beat_of_the_clean_minute_is_normal_and_follows_a_marked_p_wave():
    (counts,) = RUN["clean_minute"].itertuples()
    assert counts.ventricular_missed == 0 < counts.ventricular
    assert counts.missed_after_p == counts.normal_missed > 0
