"""Files that a release wrote. They are frozen: add new ones beside them, never write them again."""

from datetime import datetime
from pathlib import Path

import edfio
import numpy as np
import pandas as pd
import pytest
import wfdb

from ecgwave import read
from ecgwave.cli.main import main
from ecgwave.data import writing
from ecgwave.data.examples import synthetic_ecg

REFERENCE = Path(__file__).parents[1] / "reference"
FIRST, SECOND = REFERENCE / "written-by-0.1", REFERENCE / "written-by-0.2"
BEAT_TABLES = SECOND / "beats"
#: What release 0.2 was given to write.
DRAWN, BEATS = synthetic_ecg(6, 125, 0)
START = datetime(2020, 2, 3, 4, 5, 6)


@pytest.mark.parametrize("suffix", writing.FORMATS.values())
def test_files_written_by_the_first_release_still_open(suffix):
    expected = np.sin(np.arange(130) / 5)
    expected[40:50] = np.nan
    back = read(FIRST / f"sine{suffix}")
    np.testing.assert_allclose(back.signal[:, 0], expected, atol=2e-4)
    assert (back.fs, back.leads) == (100, ("II",))


@pytest.mark.parametrize("suffix", writing.FORMATS.values())
def test_files_written_by_the_second_release_still_open(suffix):
    expected = np.column_stack([DRAWN, -DRAWN / 2])
    expected[300:330, 1] = np.nan
    back = read(SECOND / f"drawn{suffix}")
    np.testing.assert_allclose(back.signal, expected, atol=1e-3)
    assert (back.fs, back.leads) == (125, ("II", "V1"))


@pytest.mark.parametrize("suffix", [".hea", ".edf"])
def test_their_start_and_annotations_are_still_carried(suffix, tmp_path):
    keeping = ["--method", "none", "--keep-time", "--keep-annotations"]
    copy = tmp_path / "copy.edf"
    assert main(["denoise", str(SECOND / f"drawn{suffix}"), "-o", str(copy), *keeping]) == 0
    edf = edfio.read_edf(copy)
    assert datetime.combine(edf.startdate, edf.starttime) == START
    assert [round(mark.onset * 125) for mark in edf.annotations if mark.text == "N"] == list(BEATS)


def test_a_beat_table_has_the_released_columns_and_meaning(tmp_path):
    assert main(["beats", str(SECOND / "drawn.hea"), "-o", str(tmp_path)]) == 0
    then, now = (pd.read_csv(folder / "drawn-beats.csv") for folder in (BEAT_TABLES, tmp_path))
    assert now.dtypes[then.columns].equals(then.dtypes)
    np.testing.assert_allclose(now["r_s"], then["r_s"], atol=0.01)
    marks = wfdb.rdann(str(BEAT_TABLES / "drawn"), "ecgwave")
    np.testing.assert_allclose(marks.sample[np.array(marks.symbol) == "N"], 125 * then["r_s"])
