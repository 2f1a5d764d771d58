from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import resample_poly

import ecgwave
from ecgwave.cli.main import main
from ecgwave.studies.compare import published
from ecgwave.studies.names import PAPERS


def test_without_data_the_recorded_run_is_shown_and_says_so(no_data, tmp_path, capsys):
    assert main(["reproduce", "--csv", str(tmp_path / "c.csv")]) == 0
    printed, table = capsys.readouterr().out, pd.read_csv(tmp_path / "c.csv")
    assert printed.count("were not recomputed") == 4 and "mitdb/1.0.0/100.hea" in printed
    assert tuple(table["paper"].unique()) == PAPERS and not table["recomputed"].any()
    assert (
        table.query("paper == 'he2015' and table == 4 and row == 'E_com'")["published"].iloc[0]
        == 19.4922
    )


def test_with_data_it_is_recomputed(need, capsys):
    need("mitdb/100")
    assert main(["reproduce", "georgieva2013", "--jobs", "1"]) == 0
    assert "recomputed from the PhysioNet recordings" in capsys.readouterr().out


def test_murthys_e0103_row_is_seen_to_match_in_print_and_in_the_file(no_data, tmp_path, capsys):
    assert main(["reproduce", "murthy2015", "--csv", str(tmp_path / "m.csv")]) == 0
    printed = capsys.readouterr().out
    lines = printed.split("Table 1, best fit\n")[1].split("\n\n")[0].splitlines()
    shown = [line.split()[2:4] for line in lines if line.startswith("e0103")]
    cells = pd.read_csv(tmp_path / "m.csv").query("table == 1 and reading == 'best fit'")
    written = cells.query("row == 'e0103'")[["published", "rerun"]]
    for pairs in (np.array(shown, float), written.to_numpy()):
        np.testing.assert_array_equal(pairs[:, 0], published("murthy2015", 1).loc["e0103"])
        np.testing.assert_allclose(pairs[:, 1], pairs[:, 0], rtol=0, atol=1e-4)
    assert sum(line.endswith("not testable") for line in lines) == cells["agrees"].isna().sum() > 0
    assert "e0103: channel 0 (V4) matches: 13 of 13" in printed


def test_a_corrupt_mirror_is_an_error_not_a_fallback(no_data, tmp_path, monkeypatch, capsys):
    (tmp_path / "mitdb/1.0.0").mkdir(parents=True)
    (tmp_path / "mitdb/1.0.0/100.hea").write_text("100 2")
    monkeypatch.setenv("ECGWAVE_DATA", str(tmp_path))
    assert main(["reproduce", "he2015"]) == 1
    assert "100.hea is corrupt" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["he2016"], "choose from he2015"),
        (["he2015", "--paper-records"], "murthy2015 only"),
        (["murthy2015", "--paper-records"], "edb/1.0.0/e0103"),
        (["he2015", "--csv", __file__], "exists"),
    ],
)
def test_mistakes_are_named(arguments, cause, no_data, capsys):
    assert main(["reproduce", *arguments]) == 1
    assert cause in capsys.readouterr().err


def run(line):
    """In this process, since a worker that is reused stays in an earlier test's folder."""
    return main([*line.split(), *(["--jobs", "1"] if line.startswith("reproduce") else [])])


@pytest.fixture
def files(no_data, ecg, tmp_path, monkeypatch):
    """Two files of bare µV at 250 Hz, and a new paper's folder."""
    monkeypatch.chdir(tmp_path)
    for name, part in zip("ab", np.split(resample_poly(ecg[:10_800], 25, 36), 2), strict=True):
        np.savetxt(f"{name}.csv", 1000 * part, "%.1f")
    assert main(["new-paper", "fifth"]) == 0


def test_on_files_with_the_reading_options(files, capsys):
    line = "reproduce murthy2015 fifth --on a.csv b.csv --fs 250 --unit uV --start 2 --csv c.csv"
    assert run(line) == 0
    written = pd.read_csv("c.csv").query("paper == 'fifth'")
    read = [ecgwave.read(f"{name}.csv", 250, unit="uV", start=2) for name in "ab"]
    np.testing.assert_allclose(written["rerun"], ecgwave.reproduce("fifth", read).cells["rerun"])
    printed = capsys.readouterr().out
    assert written["published"].isna().all() and "Too few recordings" in printed
    assert "[holds] Hard" in printed and "reproduced" not in printed


def test_a_bad_file_fails_alone(files, capsys):
    np.savetxt("short.csv", np.loadtxt("a.csv")[:1000])
    line = "reproduce fifth --on short.csv absent.csv a.csv --fs 250 --unit uV"
    assert run(line) == 1
    printed, told = capsys.readouterr()
    assert "[holds]" in printed and "short.csv is left out: too short" in printed
    assert "absent.csv" in told and "2 of 3 files failed" in told


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("reproduce fifth --on a.csv --fs 250 --csv a.csv --overwrite", "is an input"),
        ("reproduce fifth --csv fifth/table1.csv --overwrite", "is an input"),
        ("reproduce fifth --fs 250", "--on"),
        ("reproduce fifth --on a.csv", "sampling rate"),
        ("reproduce .", "no paper.py"),
        ("new-paper fifth", "exists, and is kept"),
        ("new-paper a.csv", "is a file"),
    ],
)
def test_a_refusal_changes_no_file(line, cause, files, capsys):
    def contents():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    before = contents()
    assert run(line) == 1
    assert cause in capsys.readouterr().err and contents() == before


def test_a_folder_with_the_name_of_ours_is_not_passed_over_in_silence(files, capsys):
    assert main(["new-paper", "he2015"]) == 0
    assert "reproduce ./he2015" in capsys.readouterr().out
    assert main(["reproduce", "he2015"]) == 0
    assert "write ./he2015" in capsys.readouterr().err
