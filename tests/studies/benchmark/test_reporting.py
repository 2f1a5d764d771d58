"""Functions that misbehave; and the summary, the comparison, the LaTeX and the figure."""

import sys
import threading

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config
from scipy import stats

import ecgwave
from ecgwave import Recording, benchmark

QUICK = {"against": "none", "noises": "white", "levels": 10, "harm": False}


def smooth(x, fs):
    return np.convolve(x, np.ones(3) / 3, "same")


@pytest.mark.parametrize(
    ("function", "error"),
    [
        (lambda x, fs: 1 / 0, "raised ZeroDivisionError"),
        (lambda x: x, "raised TypeError"),
        (lambda x, fs: sys.exit(), "raised SystemExit"),
        (lambda x, fs: x[1:], "shape (2499,)"),
        (lambda x, fs: x[:, None], "shape (2500, 1)"),
        (lambda x, fs: np.r_[np.nan, x[1:]], "NaN or infinity in 1 of"),
        (lambda x, fs: np.ma.masked_greater(x, 0), "NaN or infinity"),
        (lambda x, fs: None, "returned NoneType"),
        (lambda x, fs: (x, fs), "returned tuple"),
        (lambda x, fs: x + 0j, "complex128"),
    ],
)
def test_a_failure_is_reported_by_case_and_the_rest_goes_on(function, error, strips):
    with pytest.warns(UserWarning, match="'bad' failed on 5 cases"):
        result = benchmark({"bad": function}, strips, **QUICK)
    assert result.failures["record"].tolist() == list(strips)
    assert all(error in text for text in result.failures["error"])
    assert result.scores.groupby("method")["SNR"].count().to_dict() == {"bad": 0, "none": 5}
    assert "bad" in repr(result)


def test_failing_on_one_recording_leaves_no_mean_to_flatter(strips):
    def choosy(x, fs):
        return smooth(x, fs) if fs == 250 else None

    other = {"other": Recording(strips["s0"].signal, 200, ("II",))}
    with pytest.warns(UserWarning, match="failed on 2 cases"):
        result = benchmark({"choosy": choosy}, strips | other, **QUICK | {"harm": True})
    summary = result.summary().loc["white 10 dB"]
    assert summary["failed"].tolist() == [1, 0] and summary.loc["none"].notna().all()
    assert summary.loc["choosy"].drop(["records", "failed"]).isna().all()
    compared = result.compare("choosy", "none")
    assert compared[["choosy", "difference", "low", "high"]].isna().all(axis=None)
    assert (compared["failed"] == 1).all()
    figure = result.plot()
    assert "failed on 1" in [text.get_text() for text in figure.axes[1].texts]
    plt.close(figure)


def test_the_leaderboard_still_raises(no_data):
    with pytest.warns(UserWarning), pytest.raises(ValueError, match="'bad' must return finite"):
        ecgwave.leaderboard({"bad": lambda x, fs: x[1:]})
    with pytest.warns(UserWarning), pytest.raises(ZeroDivisionError):
        ecgwave.leaderboard({"bad": lambda x, fs: 1 / 0})


def test_a_function_may_change_its_input_and_reuse_its_output(strips):
    def in_place(x, fs):
        x *= 0.5
        return x

    buffer = np.empty(2500)
    functions = {"in place": in_place, "buffer": lambda x, fs: np.multiply(x, 0.5, out=buffer)}
    functions["plain"] = lambda x, fs: list(0.5 * x)
    result = benchmark(functions, strips["s0"], **QUICK | {"harm": True})
    summary = result.summary("all").loc["white 10 dB"]
    assert len(summary.loc[list(functions)].drop_duplicates()) == 1
    assert summary.loc["none", "SNR (dB)"] == pytest.approx(10, abs=0.3)


def test_workers_change_nothing_and_take_any_function(strips):
    lock = threading.Lock()  # which cannot be sent to another process
    here = benchmark({"mine": smooth}, strips, **QUICK)
    with parallel_config(n_jobs=2):
        sent = benchmark(
            {"mine": lambda x, fs: np.convolve(x, [1 / 3] * 3, "same")}, strips, **QUICK
        )
        kept = benchmark({"mine": lambda x, fs: lock and smooth(x, fs)}, strips, **QUICK)
    pd.testing.assert_frame_equal(sent.scores, here.scores)
    pd.testing.assert_frame_equal(kept.scores, here.scores)
    assert "could not be sent" in kept.notes[-1]


def test_the_comparison_is_scipys_paired_interval(strips):
    result = benchmark({"mine": smooth}, strips, **QUICK)
    wide = result.scores.pivot(index="record", columns="method", values="RMSE")
    row = result.compare("mine", "none").loc["white 10 dB", "RMSE (mV)"]
    expected = stats.ttest_rel(wide["mine"], wide["none"]).confidence_interval()
    assert row[["low", "high"]].tolist() == pytest.approx(list(expected))
    assert row[["mine", "none"]].tolist() == pytest.approx(wide.mean().tolist())
    assert row[["wins", "records", "failed"]].tolist() == [5, 5, 0]
    with pytest.raises(ValueError, match="unknown method 'auto'; choose from mine, none"):
        result.compare("mine", "auto")
    with pytest.raises(ValueError, match="unknown measure 'snr'"):
        result.summary("snr")
    with pytest.raises(ValueError, match="'lone P kept' was not measured"):
        result.summary("lone P kept")


def test_one_recording_gives_no_interval(strips):
    with pytest.warns(UserWarning, match="at least 2 recordings"):
        table = benchmark({"mine": smooth}, strips["s0"], **QUICK).compare("mine", "none")
    assert table["difference"].notna().all() and table["low"].isna().all()


def test_the_latex_is_escaped_and_rounded(strips, tmp_path):
    result = benchmark({"9_0 %": lambda x, fs: 0.9 * x}, strips, **QUICK | {"levels": 200})
    summary = result.summary()
    assert r"white 200 dB & 9\_0 \% & 20.00 & 0.0" in summary.to_latex()
    assert r"& 10.0 & 1.000 & 5 & 0 \\" in summary.to_latex()
    compared = result.compare("9_0 %", "none")
    for table in (summary, summary.loc["white 200 dB"], summary.T, summary.reset_index(), compared):
        for options in ({}, {"float_format": "%.1f"}):
            bare = table.to_latex(**options).replace(r"\%", "").replace(r"\_", "")
            assert "%" not in bare and "_" not in bare and "multirow" not in bare
    summary.to_latex(tmp_path / "table.tex", caption="Mine")
    assert r"\caption{Mine}" in (tmp_path / "table.tex").read_text()


def test_the_figure_shows_the_tables_values(strips):
    result = benchmark({"mine": smooth}, strips, **QUICK | {"harm": True})
    figure = result.plot()
    panels = {axes.get_xlabel().replace("\n", " "): axes for axes in figure.axes}
    for column in ("SNR (dB)", "R amplitude error (%)"):
        means = [line.get_xdata()[0] for line in panels[column].lines if line.get_marker() == "D"]
        assert means == pytest.approx(result.summary().loc["white 10 dB", column].tolist())
    plt.close(figure)
    plt.close(result.plot("no added noise"))
    with pytest.raises(ValueError, match="choose from white 10 dB"):
        result.plot("muscle")
