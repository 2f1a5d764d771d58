"""Chen's experiment on any recording, and the simulated noises that it adds."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import ecgwave
from ecgwave.data import physionet
from ecgwave.data.examples import synthetic_ecg
from ecgwave.quality.multiscale_entropy import window_entropies
from ecgwave.studies import results
from ecgwave.studies.papers.chen2013 import claims, minutes, paper, protocol, simulated
from ecgwave.studies.recordings import excerpt


def patient(seconds=30, fs=250, seed=0, burst=(0, 0)):
    """A synthetic ECG with a trace of noise, and strong noise during the burst."""
    x, _ = synthetic_ecg(seconds, fs, seed)
    time = np.arange(len(x)) / fs
    sigma = np.where((time >= burst[0]) & (time < burst[1]), 0.8, 0.003)
    return ecgwave.Recording(x + np.random.default_rng(seed).normal(0, sigma), fs, ("II",))


def verdicts(result):
    return dict(zip(result.claims["statement"], result.claims["verdict"], strict=True))


@pytest.mark.parametrize("fs", [100, 250, 360, 1000])
def test_table_1_places_a_burst_at_any_rate(fs):
    recording = excerpt(patient(fs=fs, burst=(8, 14)), fs=paper.FS)[0]
    row = paper.table1_row(recording)
    start, stop = map(float, row["seconds"].split("-"))
    assert (start, stop) == pytest.approx((8, 14), abs=1)
    assert (row["total"], row["out of"]) == (stop - start, 30)


def test_table_1_has_the_papers_words_and_its_one_minute():
    recordings = {"good": patient(), "ruined": patient(burst=(0, 30))}
    recordings["ruined later"] = patient(90, burst=(60, 90))
    tables = paper.experiment(recordings, 0)
    assert tables[1]["seconds"].tolist() == ["none", "all", "none"]
    assert tables[1]["out of"].tolist() == [30, 30, 60]
    assert any("in 1 of 3 recordings" in note for note in paper.notes(tables))


def test_the_result_depends_on_the_seed_but_not_on_name_gain_or_offset():
    one = patient(burst=(20, 22))
    other = ecgwave.Recording(3 * one.signal + 5, one.fs, one.leads)
    first, same = paper.experiment({"a": one}, 1), paper.experiment({"b": other}, 1)
    for name in (paper.MARKED, paper.RISE, paper.LEAD):
        pd.testing.assert_frame_equal(first[name], same[name])
    assert not first[paper.RISE].equals(paper.experiment({"a": one}, 2)[paper.RISE])


def test_one_ten_second_strip_is_judged_where_one_is_enough():
    found = verdicts(ecgwave.reproduce("chen2013", recordings=[patient(10, fs=500)]))
    assert found[claims.FINDS] == "holds"
    assert found[claims.RISES] == found[claims.BEATS_ENERGY] == "not testable"


def test_the_conclusions_hold_on_ecgs_and_fail_on_noise_alone():
    for burst, verdict in (((0, 0), "holds"), ((0, 12), "does not hold")):
        recordings = [patient(12, seed=seed, burst=burst) for seed in range(6)]
        result = ecgwave.reproduce("chen2013", recordings=recordings)
        assert verdicts(result)[claims.FINDS] == verdicts(result)[claims.RISES] == verdict
        assert list(result.tables[paper.MARKED]) == [protocol.OWN, protocol.SHARED]


@pytest.mark.parametrize("kind", simulated.IMITATIONS)
def test_a_simulated_noise_is_like_its_recording(kind, need, rng):
    def measured(noise):
        rows = noise[: 30 * minutes.MINUTE].reshape(30, -1)
        f, power = signal.periodogram(rows, minutes.FS, "hann")
        mean_share = (power / power.sum(axis=1, keepdims=True)).mean(axis=0)
        bands, _ = np.histogram(f, np.r_[0, simulated.BAND_EDGES], weights=mean_share)
        return 10 * np.log10(bands), window_entropies(rows.ravel(), minutes.FS).mean(axis=0)

    need(minutes.NOISES[kind])
    recorded_db, recorded_bits = measured(physionet.load(minutes.NOISES[kind]).signal[:, 0])
    db, bits = measured(simulated.IMITATIONS[kind].draw(30 * minutes.MINUTE, minutes.FS, rng))
    assert db == pytest.approx(recorded_db, abs=2.5)
    assert bits == pytest.approx(recorded_bits, abs=0.2)


def test_the_fixed_thresholds_are_those_tuned_on_the_books_records(need):
    need(*minutes.RECORDS, *minutes.NOISES.values())
    ecgs = {record: minutes.two_minutes(record) for record in minutes.RECORDS}
    patients = list(protocol.describe(ecgs, minutes.noises(0), minutes.FS)["entropy"].values())
    np.testing.assert_allclose(paper.THRESHOLDS, protocol.tune_on(patients), atol=0.005)
    clean = [protocol.marked_per_minute(p, paper.THRESHOLDS)["none"] for p in patients]
    assert np.mean(clean) / 60 == pytest.approx(1 / 5, abs=0.02)  # as the note says


def test_simulated_noise_marks_the_books_records_as_recorded_noise_does(need):
    need(*minutes.RECORDS)
    result = ecgwave.reproduce("chen2013", recordings=minutes.RECORDS)
    full_run = results.read_tables(results.RECORDED / "chen2013")["minutes"]
    recorded = full_run.query("method == 'entropy'").groupby("reading").mean(numeric_only=True)
    recorded = recorded.drop(columns="draw").T.rename(index=paper.NOISE_NAMES)
    assert ((result.tables[paper.MARKED] - recorded).abs() < 6).all(axis=None)
    # The chapter says that only the last differs from the full run's.
    assert list(verdicts(result).values()) == ["holds", "holds", "partly", "not testable", "holds"]
