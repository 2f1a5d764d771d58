"""``ecgwave.reproduce``: our four papers on other recordings, and a fifth from its folder."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config
from scipy.signal import resample_poly

import ecgwave
from ecgwave.cli.main import main
from ecgwave.data.cache import DataUnavailableError
from ecgwave.data.writing import write
from ecgwave.studies.names import PAPERS
from ecgwave.studies.paper_folder import open_paper
from ecgwave.studies.published_tables import OUR_PAPERS, published


@pytest.fixture(autouse=True)
def one_process():
    with parallel_config(n_jobs=1):
        yield


@pytest.fixture(scope="module")
def two(ecg):
    """Two half minutes at 250 Hz."""
    parts = np.split(resample_poly(ecg[:21_600], 25, 36), 2)
    return [ecgwave.Recording(part, 250, ("II",)) for part in parts]


@pytest.fixture
def folder(tmp_path):
    assert main(["new-paper", str(tmp_path / "fifth")]) == 0
    return tmp_path / "fifth"


def edit(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new), "utf-8")


def append(folder, code):
    with (folder / "paper.py").open("a", encoding="utf-8") as file:
        file.write(f"\n{code}\n")


def verdicts(folder):
    return list(ecgwave.reproduce(folder).claims["verdict"])


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_and_its_copy_run_on_two_recordings_with_no_data(name, two, no_data, tmp_path):
    result = ecgwave.reproduce(name, two)
    assert result.cells[["published", "difference", "agrees"]].isna().all().all()
    assert np.isfinite(result.cells["rerun"]).mean() > 0.9
    assert any(isinstance(key, int) for key in result.tables)
    assert set(result.claims["verdict"]) <= {"holds", "partly", "does not hold", "not testable"}
    assert set(result.claims["verdict"]) != {"not testable"}
    general = [claim.recordings > 2 for claim in open_paper(name).claims]
    assert (result.claims["verdict"][general] == "not testable").all()
    assert list(result.claims["evidence"].str.startswith("Too few recordings")) == general
    copy = shutil.copytree(OUR_PAPERS / name, tmp_path / "copy")
    pd.testing.assert_frame_equal(ecgwave.reproduce(copy, two).cells, result.cells)


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_takes_nothing_from_the_installed_papers(name):
    """Or a copy would silently run the original's code, or read its tables."""
    for file in (OUR_PAPERS / name).glob("*.py"):
        code = file.read_text("utf-8")
        assert not re.search(r"studies\.papers|(published|side_by_side)\(\s*\"", code), file


def test_a_copy_is_judged_on_its_own_tables(need, tmp_path):
    need(*open_paper("murthy2015").full_run.study.records)
    copy = shutil.copytree(OUR_PAPERS / "murthy2015", tmp_path / "copy")
    edit(copy / "table1.csv", "e0103,5.7762", "e0103,9.7762")
    cells = ecgwave.reproduce(copy).cells
    row = cells.query("table == 1 and reading == 'best fit' and row == 'e0103'")
    np.testing.assert_allclose(row["rerun"], published("murthy2015", 1).loc["e0103"], atol=1e-4)
    assert list(row["exact"]) == [False] + [True] * 12 and row["recomputed"].all()


def test_only_the_original_may_fall_back_on_the_recorded_run(no_data, tmp_path):
    with pytest.warns(UserWarning, match="not recomputed"):
        assert not ecgwave.reproduce("murthy2015").cells["recomputed"].any()
    with pytest.raises(DataUnavailableError):
        ecgwave.reproduce(shutil.copytree(OUR_PAPERS / "murthy2015", tmp_path / "copy"))


def test_a_short_or_flat_recording_is_left_out_by_name(folder, two):
    short, flat = (ecgwave.Recording(x, 250, ("II",)) for x in (two[0].signal[:500], np.ones(5000)))
    with pytest.warns(UserWarning) as told:
        result = ecgwave.reproduce(folder, {"good": two[0], "brief": short, "dead": flat})
    assert [str(w.message)[:31] for w in told] == [
        "brief is left out: too short: i",
        "dead is left out: lead II is fl",
    ]
    assert result.cells.equals(ecgwave.reproduce(folder, two[0]).cells)
    with pytest.raises(ValueError, match=r"no recording suits.*too short.*flat"):
        ecgwave.reproduce(folder, [short, flat])


def test_a_wrong_unit_and_a_copy_are_left_out(folder, two):
    microvolts = ecgwave.Recording(1000 * two[1].signal, 250, ("II",))
    with pytest.warns(UserWarning) as told:
        ecgwave.reproduce(folder, {"a": two[0], "again": two[0], "huge": microvolts})
    again, huge = (str(warning.message) for warning in told)
    assert "same samples as a" in again and "no ECG; check unit=" in huge


@pytest.mark.parametrize("recordings", [None, "bundled"])
@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("20 * np.log10(clean.std() / rmse)", "np.nan", "missing (NaN)"),
        ('["SNR"]["soft"]', '["SNR"]["firm"]', "needs 'firm'"),
        ("lead_of_hard(tables) > 0", "lead_of_hard(tables) >= 0", "baseline"),
    ],
)
def test_a_claim_that_shows_nothing_is_not_testable(folder, recordings, old, new, why):
    edit(folder / "paper.py", old, new)
    claim = ecgwave.reproduce(folder, recordings).claims.iloc[-1]
    assert claim["verdict"] == "not testable" and why in claim["evidence"]


def test_a_missing_number_that_a_claim_does_not_need_does_not_stop_it(folder):
    edit(folder / "paper.py", '"RMSE": rmse', '"RMSE": np.nan')
    assert verdicts(folder)[-1] == "reproduced"


def test_a_misspelt_setting_is_pointed_out(folder):
    edit(folder / "paper.py", "SECONDS = 10", "SECOND = 10")
    with pytest.warns(UserWarning, match="SECOND has no effect here; is it SECONDS"):
        open_paper(folder)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("name", PAPERS)
def test_ours_open_without_a_warning(name):
    assert open_paper(name).full_run is not None


def test_the_template_is_reproduced_and_leaves_no_litter(folder, no_data):
    assert verdicts(folder) == ["reproduced", "reproduced"]
    assert sorted(path.name for path in folder.iterdir()) == ["paper.py", "table1.csv"]


def test_means_and_deviations_are_over_the_seeds(folder):
    append(folder, "SEEDS = 3\nCLAIMS = []")
    table = "pd.DataFrame({'SNR': [seed**2], 'pick': ['ab'[seed > 0]]}, ['x'])"
    append(folder, f"def experiment(recordings, seed): return {{1: {table}}}")
    cell = ecgwave.reproduce(folder, "bundled").cells.iloc[0]
    assert (cell["rerun"], cell["sd"]) == pytest.approx((5 / 3, np.std([0, 1, 4], ddof=1)))
    assert cell["note"] == "pick: b"


def test_an_edit_counts_at_once(folder):
    assert verdicts(folder)[0] == "reproduced"
    edit(folder / "paper.py", "INPUT_SNR = 10", "INPUT_SNR = 20")
    assert verdicts(folder)[0] == "not reproduced"


def test_a_check_that_the_paper_fails_earns_no_verdict(folder):
    edit(folder / "paper.py", "lead_of_hard(tables) > 0", "lead_of_hard(tables) > 2.4")
    claim = ecgwave.reproduce(folder).claims.iloc[1]
    assert claim["verdict"] == "not testable" and "fails on the paper's own" in claim["evidence"]


def test_a_reading_that_matches_to_the_digit_decides(folder):
    append(folder, "SEEDS = 1\nREADINGS = {'literal': {'sign': -1}, 'best fit': {'sign': 1}}")
    printed = "pd.read_csv(__file__.replace('paper.py', 'table1.csv'), comment='#', index_col=0)"
    append(folder, f"def experiment(r, seed, sign): return {{1: sign * {printed} + OFF}}")
    append(folder, "OFF = 0")
    assert verdicts(folder) == ["reproduced", "reproduced"]
    append(folder, "OFF = 0.003")  # within tolerance, but not to the digit
    assert verdicts(folder) == ["partly", "partly"]


def test_cells_that_were_not_rerun_are_counted_out_loud(folder):
    with (folder / "table1.csv").open("a") as file:
        file.write("firm,14.00,\n")
    shutil.copy(folder / "table1.csv", folder / "table2.csv")
    claims = ecgwave.reproduce(folder).claims
    assert "1 of its 5 cells were not rerun" in claims["evidence"][0]
    assert list(claims["verdict"][:2]) == ["reproduced", "not testable"]


def test_a_paper_brings_its_own_files_modules_and_metrics(folder, ecg, tmp_path, monkeypatch):
    write(ecgwave.Recording(ecg[:3600], 360, ("II",)), folder / "a.csv")
    (folder / "settings.py").write_text("RECORDS = ['a.csv']\nMETRICS = {'gain': 'dB'}\n")
    append(folder, "from .settings import METRICS, RECORDS")
    edit(folder / "paper.py", '"SNR"', '"gain"')
    edit(folder / "table1.csv", "SNR", "gain")
    monkeypatch.chdir(tmp_path)
    assert verdicts("fifth") == ["reproduced", "reproduced"]


@pytest.mark.parametrize("separator", ",;\t")
def test_a_table_as_a_spreadsheet_saves_it(separator, folder):
    before = ecgwave.reproduce(folder).cells
    lines = ['"# a, b",,', ",SNR ,RMSE", "hard, 15.66,8.41E-02", "soft,13.37,.1095", ",,"]
    text = ",\r\n".join(lines).replace(",", separator)
    (folder / "table1.csv").write_text(text, "utf-8-sig", newline="")
    pd.testing.assert_frame_equal(ecgwave.reproduce(folder).cells, before)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("table1.csv", "SNR", "snr", "unknown metric 'snr'; choose from SNR"),
        ("table1.csv", "hard", "Hard", "row 'hard', which table1.csv does not have"),
        ("table1.csv", "soft", "hard", "row 'hard' twice"),
        ("table1.csv", "15.66", '"15,66"', "'15,66' is no number"),
        ("table1.csv", "15.66", "15,66", "row 'hard' has 4 cells, not 3"),
        ("table1.csv", "row,", "Table 1,,\nrow,", "a heading for each column"),
        ("paper.py", "SEEDS = 20", "METRICS = {1: 'snr'}", "unknown metric 'snr'"),
        ("paper.py", "SEEDS = 20", "SEEDS = 0", "SEEDS must be"),
        ("paper.py", "SEEDS = 20", "SEEDS = = 1", r"paper.py, line \d+: invalid syntax"),
        ("paper.py", "SECONDS = 10", "SECONDS = 999", "bundled: too short"),
        ("paper.py", '["bundled"]', '["mitdb/1"]', "known records are mitdb/100"),
        ("paper.py", "def experiment", "def trial", "must define experiment"),
        ("paper.py", "def baseline", "def control", "must define baseline"),
        ("paper.py", '{"literal":', '{"plain":', "one called 'literal'"),
        ("paper.py", '"sym4", level', '"sym0", level', r"paper.py, line \d+: ValueError"),
        ("paper.py", "{1: pd.DataFrame(rows).T}", "pd.DataFrame(rows)", "a dict of DataFrames"),
        ("paper.py", "{1: pd.DataFrame(rows).T}", "{2: pd.DataFrame(rows)}", "no table2.csv"),
        ("paper.py", "lead_of_hard(tables) > 0", "lead_of_hard(tables)", "True or False"),
        ("paper.py", '"recordings": 1', '"records": 1', "unknown key 'records'"),
    ],
)
def test_a_faulty_folder_is_named(folder, file, old, new, cause):
    edit(folder / file, old, new)
    with pytest.raises(ValueError, match=cause):
        ecgwave.reproduce(folder)
