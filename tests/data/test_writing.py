import csv

import numpy as np
import pytest

from ecgwave import Recording, read
from ecgwave.data import writing


@pytest.mark.parametrize("suffix", writing.FORMATS.values())
@pytest.mark.parametrize("fs", [360, 512.844, 130.04])
def test_round_trip(suffix, fs, ecg, tmp_path):
    x = np.column_stack([ecg[:1801], np.zeros(1801), 30 * ecg[:1801], np.full(1801, np.nan)])
    x[:3, 0], x[700:900, 0], x[-1, 2] = np.nan, np.nan, np.nan
    writing.write(Recording(x, fs, ("II", "aVR", "V 1", "V2")), tmp_path / f"a{suffix}")
    back = read(tmp_path / f"a{suffix}")
    np.testing.assert_allclose(back.signal, x, atol=1e-3)
    assert back.fs == pytest.approx(fs, rel=1e-6) and back.leads == ("II", "aVR", "V 1", "V2")


@pytest.mark.parametrize("suffix", writing.FORMATS.values())
def test_awkward_names_do_not_lose_a_lead(suffix, ecg, tmp_path):
    names = ("心電図", "=1+1", "=1+1", 'a,"b"\nc' * 5)
    writing.write(Recording(np.tile(ecg[:400, None], 4), 360, names), tmp_path / f"a{suffix}")
    assert read(tmp_path / f"a{suffix}").signal.shape == (400, 4)


@pytest.mark.parametrize("separator", ",;")
def test_names_stay_text_in_a_spreadsheet(separator, tmp_path):
    names = ("=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "x;=1")
    writing.write(Recording(np.zeros((9, 6)), 360, names), tmp_path / "a.csv")
    header = next(csv.reader((tmp_path / "a.csv").read_text().splitlines(), delimiter=separator))
    assert not any(cell.strip().startswith(tuple("=+-@")) for cell in header)


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(*args):
        raise OSError("no space left")

    (tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr(np, "column_stack", full_disk)
    with pytest.raises(OSError, match="no space"):
        writing.write(Recording(np.zeros(9), 360, ("I",)), tmp_path / "a.csv", overwrite=True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
