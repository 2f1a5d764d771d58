"""The rules by which beats and boundaries are scored."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching
from wfdb.processing import compare_annotations

from ecgwave.beats.detection import detection_errors, matched
from ecgwave.studies.benchmark import marks, split
from ecgwave.studies.benchmark.detection import count

times = st.lists(st.integers(0, 200), min_size=1, max_size=12).map(np.sort)


@given(found=times, true=times)
def test_as_many_pair_off_as_can(found, true):
    close = csr_array(np.abs(found[:, None] - true) <= 15)
    assert len(matched(found, true, 100)[0]) == (maximum_bipartite_matching(close) >= 0).sum()


@pytest.mark.parametrize("seed", range(10))
def test_missed_doubled_and_false_beats_are_those_of_wfdb(seed):
    rng = np.random.default_rng(seed)
    true = np.cumsum(rng.integers(200, 400, 80))
    hits = rng.choice(true, 70, replace=False)
    doubles = hits[:15] + rng.choice([-1, 1], 15) * rng.integers(20, 50, 15)
    found = np.sort(np.r_[hits + rng.integers(-10, 10, 70), doubles, hits[15:20] + 100])
    theirs = compare_annotations(true, found, 54)
    missed, false = detection_errors(found, true, 360)
    assert (len(missed), len(false)) == (theirs.fn, theirs.fp) == (10, 20)
    assert missed.tolist() == theirs.unmatched_ref_sample.tolist()
    assert false.tolist() == theirs.unmatched_test_sample.tolist()


def test_one_detection_cannot_stand_for_two_beats():
    missed, false = detection_errors(np.array([112]), np.array([100, 120]), 100)
    assert (missed.tolist(), false.tolist()) == ([100], [])


def test_a_beat_found_twice_is_one_false_and_flutter_is_not_scored():
    found, true, flutter = np.array([95, 105, 350]), np.array([100, 200]), np.array([300, 400])
    assert count(found, true, flutter, 100) == {"beats": 2, "missed": 1, "false": 1}


def test_marks_count_only_among_the_marked_beats():
    at = np.array([95, 100, 105, 130, 140, 180, 185, 190, 195, 200, 205])
    waves = marks.marked_waves(at, np.array(list("(N)t)(p)(N)")))
    r = np.array([0.0, 100, 200, 300])
    found = pd.DataFrame({"r": r, "p_on": r - 19, "p_off": np.nan, "qrs_on": r - 5})
    scored = marks.errors(found.assign(qrs_off=r + 5, t_off=r + 60), waves, 100)
    assert scored.groupby("point")["outcome"].agg(" ".join).to_dict() == {
        "p_on": "both",
        "p_off": "missed",
        "qrs_on": "both both",
        "qrs_off": "both both",
        "t_off": "missed false",
    }
    assert scored["error"].iloc[0] == 10


def test_an_excerpt_is_in_the_half_of_its_record():
    shared = [
        n for n in range(100, 240) if {f"mitdb/{n}", f"qtdb/sel{n}"} <= {*split.MITDB, *split.QTDB}
    ]
    assert shared and all(split.half(f"mitdb/{n}") == split.half(f"qtdb/sel{n}") for n in shared)
