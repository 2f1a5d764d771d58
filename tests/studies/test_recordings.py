"""Naming the reader's recordings, and taking an excerpt of one."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ecgwave import Recording
from ecgwave.data.writing import write
from ecgwave.figures import samples
from ecgwave.studies.recordings import UnusableError, by_name, excerpt, load


def tone(seconds, fs):
    """7 Hz on an offset of 300 mV, as an electrode can give."""
    return 300 + np.sin(2 * np.pi * 7 * np.arange(round(seconds * fs)) / fs)


def one_lead(x, fs=250):
    return Recording(x, fs, ("II",))


@given(st.sampled_from([128, 130.04, 250, 360, 500, 512.844, 2000]), st.floats(4, 9))
def test_an_excerpt_is_the_same_wave_at_the_rate_asked_for(fs, seconds):
    part, notes = excerpt(one_lead(tone(seconds, fs), fs), 4, fs=360)
    assert (part.fs, len(part.signal)) == (360, 1440)
    np.testing.assert_allclose(part.signal[20:-20, 0], tone(4, 360)[20:-20], atol=0.01)
    assert any("resampled" in note for note in notes) == (fs != 360)


def test_at_its_own_rate_an_excerpt_is_untouched(ecg):
    part, _ = excerpt(one_lead(ecg, 360), 1500 / 360, fs=360)
    np.testing.assert_array_equal(part.signal[:, 0], ecg[:1500])


@pytest.mark.parametrize("lost", [np.nan, 0.25])
def test_it_begins_after_a_gap_or_a_loose_electrode(lost):
    x = tone(12, 250)
    x[250:750] = lost
    part, notes = excerpt(one_lead(x), 5)
    np.testing.assert_array_equal(part.signal[:, 0], x[750:2000])
    assert "from 3 s on" in notes[0]


def test_a_short_gap_is_bridged_and_told():
    x = tone(6, 250)
    x[100:103] = np.nan
    part, notes = excerpt(one_lead(x), 5)
    assert np.isfinite(part.signal).all() and "3 missing samples bridged" in notes


def test_less_will_do_down_to_the_shortest():
    assert excerpt(one_lead(tone(3, 250)), 5, shortest=2)[0].duration == 3


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (tone(3, 250), "too short: it lasts 3 s, and 5 s are needed"),
        (np.r_[tone(3, 250), np.full(99, np.nan), tone(4, 250)], "no gap or flat part lasts 4 s"),
        (np.zeros(2500), "lead II is flat"),
        (np.full(2500, np.nan), "lead II is flat"),
        (tone(10, 250) / 1000, "flat .it spans 2 µV"),
    ],
)
def test_what_will_not_do_is_named(x, cause):
    with pytest.raises(UnusableError, match=cause):
        excerpt(one_lead(x), 5)


def test_names():
    held = one_lead(np.zeros(5))
    names = by_name(["a/x.csv", "b/x.csv", "b/y.csv", "mitdb/100", held])
    assert list(names) == ["a/x.csv", "b/x.csv", "y.csv", "mitdb/100", "recording 5"]
    assert by_name(held) == {"recording 1": held} and by_name("x.csv") == {"x.csv": "x.csv"}


@pytest.mark.parametrize(
    ("given", "error", "cause"),
    [
        ([], ValueError, "empty"),
        (["x.csv", "x.csv"], ValueError, "twice"),
        (["x.csv"], FileNotFoundError, "no file x.csv"),
        (["mitdb/999"], ValueError, "known records are mitdb/100, mitdb/103"),
        (["116"], ValueError, "mitdb/116"),
        (np.zeros(9), TypeError, "ecgwave.Recording"),
    ],
)
def test_mistakes_are_named(given, error, cause):
    with pytest.raises(error, match=cause):
        [load(one) for one in by_name(given).values()]


def test_a_notebook_labels_a_file_as_itself_and_a_stand_in_as_one(no_data, ecg, tmp_path):
    write(one_lead(ecg[:2500]), tmp_path / "mine.csv")
    mine, absent = (samples.chosen(g, 4, 360) for g in (str(tmp_path / "mine.csv"), "mitdb/100"))
    assert (mine.label, mine.record, len(mine.signal)) == ("mine.csv", None, 1440)
    assert absent.record is None and "stand-in" in absent.label and "Record 100" in absent.about
