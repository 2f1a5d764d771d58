"""The recorded run, the result cache, and running in parallel."""

import pandas as pd
import pytest
from distributed import Client, LocalCluster, get_task_stream
from joblib import parallel_config

import ecgwave
from ecgwave.cli.main import main
from ecgwave.data.cache import DataUnavailableError
from ecgwave.data.recording import Recording
from ecgwave.data.writing import write
from ecgwave.studies import catalogue, record, results
from ecgwave.studies.benchmark import accuracy, cases
from ecgwave.studies.benchmark.entrants import OURS


def test_a_stale_record_fails_the_check_and_timings_do_not(no_data, tmp_path, monkeypatch):
    tables = {
        "scores": pd.DataFrame({"who": ["a"], "SNR": [1.0]}),
        "times": pd.DataFrame({"s": [1.0]}),
    }
    monkeypatch.setattr(
        catalogue, "study", lambda name: results.Study(name, [], lambda: tables, timings=("times",))
    )
    monkeypatch.setattr(record, "RECORDED", tmp_path)
    assert record.main(["toy"]) == 0
    (tmp_path / "toy/times.csv").write_text("s\n99\n")
    assert record.main(["toy", "--check"]) == 0
    for wrong in ("who,SNR\na,1.01\n", "who,SNR\nb,1\n", "who,SNR\n"):
        (tmp_path / "toy/scores.csv").write_text(wrong)
        assert record.main(["toy", "--check"]) == 1


def test_results_are_reused_only_by_the_same_code(no_data, monkeypatch):
    calls = []
    study = results.Study("toy", [], lambda: calls.append(1) or {"t": pd.DataFrame({"x": [1]})})
    results.results(study), results.results(study)
    assert len(calls) == 1
    monkeypatch.setattr(results, "_fingerprint", lambda: "changed")
    results.results(study)
    assert len(calls) == 2


@pytest.mark.parametrize("library", ["numba", "llvmlite", "numpy"])
def test_the_cache_notices_a_new_version_of(library, monkeypatch):
    before, version = results._fingerprint(), results._version
    monkeypatch.setattr(results, "_version", lambda n: "0.0" if n == library else version(n))
    assert results._fingerprint() != before


@pytest.mark.parametrize(
    ("setting", "recorded"),
    [("0", []), ("benchmarks", ["speed"]), ("1", ["he2015", "speed"])],
)
def test_which_studies_show_the_recorded_run(setting, recorded, no_data, monkeypatch):
    monkeypatch.setenv("ECGWAVE_RECORDED", setting)
    toy = {"t": pd.DataFrame({"x": [1]})}
    found = {n: results.results(results.Study(n, [], lambda: toy)) for n in ("he2015", "speed")}
    assert [name for name, one in found.items() if "not recomputed" in one.notice] == recorded
    assert [name for name, one in found.items() if "t" not in one.tables] == recorded


def test_required_data_is_never_replaced_by_the_record(no_data, monkeypatch):
    monkeypatch.setenv("ECGWAVE_REQUIRE_DATA", "1")
    with pytest.raises(DataUnavailableError):
        results.results(catalogue.study("he2015"))


def test_the_same_results_for_any_workers_and_on_dask(ecg, tmp_path):
    noisy = [cases.white_case("x", ecg, c) for c in cases.WHITE]
    task = noisy, {name: OURS[name] for name in ("auto", "fdr")}, ""
    with parallel_config(n_jobs=1):
        serial = accuracy.score(*task)
    with parallel_config(n_jobs=2):
        pd.testing.assert_frame_equal(accuracy.score(*task), serial, check_exact=True)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        with Client(cluster) as client, parallel_config("dask"), get_task_stream(client) as stream:
            pd.testing.assert_frame_equal(accuracy.score(*task), serial, check_exact=True)
        assert stream.data
        files = [tmp_path / name for name in ("a.csv", "b.csv")]
        for file in files:
            write(Recording(ecg[:3600], 360, ("II",)), file)
        assert main(["quality", *map(str, files), "--scheduler", cluster.scheduler_address]) == 0


def test_a_readers_function_joins_the_leaderboard(need):
    need(*cases.NEEDS)
    with parallel_config(n_jobs=1):
        scores = ecgwave.leaderboard({"mine": lambda x, fs: x}).groupby("method")["SNR"]
    assert scores.get_group("mine").tolist() == pytest.approx(
        scores.get_group("none").tolist(), abs=1e-3
    )


def test_without_data_the_leaderboard_warns_and_keeps_the_stand_in_apart(no_data):
    with pytest.warns(UserWarning, match="bundled ECG"), parallel_config(n_jobs=1):
        scores = ecgwave.leaderboard({"mine": lambda x, fs: x})
    assert set(scores["record"]) == {"bundled"} and {"mine", "auto"} <= set(scores["method"])
