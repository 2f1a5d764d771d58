"""The recordings, noises and choices that ``benchmark`` takes, and what it says of them."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import periodogram

import ecgwave
from ecgwave import Recording, benchmark
from ecgwave.data.examples import synthetic_ecg
from ecgwave.studies.benchmark import cases, entrants
from ecgwave.studies.benchmark.phantoms import phantom
from ecgwave.studies.benchmark.scorecard import HARM

QUICK = {"against": "none", "noises": "white", "levels": 10, "harm": False}


def same(x, fs):
    return x


def lead(x, fs=250):
    return Recording(x, fs, ("II",))


def test_two_csv_files_with_no_data_and_no_peers(tmp_path, no_data, monkeypatch):
    monkeypatch.setattr(entrants, "find_spec", lambda name: None)
    files = [tmp_path / "short.csv", tmp_path / "long.csv"]
    for file, seconds in zip(files, (10, 30), strict=True):
        x = synthetic_ecg(seconds, 250, seconds)[0] + 1.5
        pd.DataFrame({"time (s)": np.arange(len(x)) / 250, "II (mV)": x}).to_csv(file, index=False)
    with pytest.warns(UserWarning) as caught:
        result = benchmark({"mine": same}, files, levels=10)
    said = "\n".join(str(warning.message) for warning in caught)
    assert all(word in said for word in ("cycle_spin", "NeuroKit2", "'muscle' is left out"))
    assert set(result.scores["method"]) == {"mine", "auto", "wiener", "none"}
    assert set(result.scores["seconds"]) == {10, 30} and set(result.scores["noise"]) == {"white"}
    assert (result.harm.groupby(["record", "method"])["measure"].nunique() == len(HARM)).all()
    with pytest.warns(UserWarning, match="from 2 recordings is wide"):
        assert result.compare("mine", "auto")[["low", "high"]].notna().all(axis=None)


def test_the_books_records_give_the_leaderboards_numbers(need):
    need(*cases.NEEDS)
    options = {"against": "fdr", "noises": ["white", "muscle"], "harm": False}
    scores = benchmark({}, ["mitdb/103", "mitdb/208"], **options).scores
    board = ecgwave.leaderboard().set_index(["method", "record", "condition"])
    for row in scores.itertuples():
        recorded = board.loc["fdr", row.record, row.condition.removesuffix(" 6 dB")]
        assert (row.half, row.SNR) == (recorded["half"], pytest.approx(recorded["SNR"], abs=1e-3))
    held_out = benchmark({}, "held out", seconds=5, **QUICK).scores
    assert held_out["half"].tolist() == ["held out"] * 12


def test_without_data_the_bundled_ecg_stands_in_and_is_named(no_data):
    with pytest.warns(UserWarning, match="bundled ECG alone"):
        assert set(benchmark({"mine": same}, **QUICK).scores["record"]) == {"bundled"}
    with pytest.raises(ValueError, match=r"(?s)nothing to score.*'muscle' is left out"):
        benchmark({"mine": same}, "bundled", noises="muscle")


def test_the_noise_follows_the_seed_and_the_name_alone(strips):
    def rmse(recordings, seed):
        options = QUICK | {"noises": ["white", "pink", strips["s4"]], "against": "fdr"}
        return benchmark({}, recordings, seed, **options).scores.query("record == 's1'")["RMSE"]

    first = rmse(strips, 3).tolist()
    assert first == rmse({"s1": strips["s1"]}, 3).tolist()
    assert not set(first[:2]) & set(rmse(strips, 4))
    assert rmse(strips, np.random.default_rng(1)).equals(rmse(strips, np.random.default_rng(1)))


@pytest.mark.parametrize("fs", [128, 250, 1000])
def test_recorded_noise_keeps_its_frequency_and_has_its_level_at_any_rate(fs):
    hum, seen = lead(np.sin(2 * np.pi * 50 * np.arange(15_000) / 500), 500), []
    options = QUICK | {"noises": {"hum": hum}, "levels": [-10, 3]}
    x = synthetic_ecg(10, fs, 0)[0]
    result = benchmark({"spy": lambda x, fs: seen.append(x) or x}, lead(x, fs), **options)
    frequency, power = periodogram(seen[0], fs)
    assert frequency[power.argmax()] == pytest.approx(50)
    assert result.scores["SNR"].tolist() == pytest.approx([-10, -10, 3, 3], abs=0.2)
    assert result.scores["condition"].unique().tolist() == ["hum -10 dB", "hum 3 dB"]


def test_what_is_too_short_or_flat_is_named_and_the_rest_goes_on(strips, rng):
    long = lead(synthetic_ecg(30, 250, 0)[0])
    recordings = {"short": strips["s0"], "long": long, "flat": lead(np.ones(9000))}
    noises = {"white": "white", "ward": lead(rng.standard_normal(3000))}
    with pytest.warns(UserWarning):
        result = benchmark({}, recordings, seconds=[10, 20], **QUICK | {"noises": noises})
    assert result.scores.groupby("condition")["record"].agg(" ".join).to_dict() == {
        "white 10 dB, 10 s": "short long",
        "ward 10 dB, 10 s": "short long",
        "white 10 dB, 20 s": "long",
    }
    said = "\n".join(result.notes)
    assert "short is left out at 20 s: too short" in said and "lead II is flat" in said
    assert "long is left out under ward: the noise lasts 12 s" in said


def test_a_strip_too_short_for_a_rare_wave_says_so():
    with pytest.warns(UserWarning, match="too short to hold .*lone P kept"):
        harm = benchmark(
            {}, lead(phantom([0.6] + [1.2] * 4, 250)[0]), **QUICK | {"harm": True}
        ).harm
    assert "R amplitude error" in set(harm["measure"]) and harm["value"].notna().all()


def test_wander_is_pointed_out_with_its_cost_and_can_be_taken_out():
    x = synthetic_ecg(30, 250, 0)[0]
    wandering = lead(x + x.std() * np.sqrt(2) * np.sin(2 * np.pi * 0.1 * np.arange(7500) / 250))
    functions = {"highpass": lambda x, fs: ecgwave.denoise(x, fs, "none", 0.5)}
    options = QUICK | {"levels": 40, "against": []}
    with pytest.warns(UserWarning, match="50% of its power is baseline wander.*about 3 dB") as said:
        charged = benchmark(functions, wandering, **options).scores["SNR"].item()
    assert "'highpass' removes the references' own baseline wander" in str(said[0].message)
    assert charged == pytest.approx(3, abs=0.1)
    assert benchmark(functions, wandering, highpass=0.5, **options).scores["SNR"].item() > 25


def test_a_noisy_reference_and_a_wrong_unit_are_pointed_out(rng):
    x = synthetic_ecg(30, 250, 0)[0]
    with pytest.warns(UserWarning, match="noise of its own, only about 1[01] dB"):
        benchmark({}, lead(x + x.std() * 10**-0.5 * rng.standard_normal(len(x))), **QUICK)
    with pytest.warns(UserWarning, match="unit is probably wrong"):
        benchmark({}, lead(1000 * x), **QUICK)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"functions": same}, "give each function a name"),
        ({"functions": {"mine": "auto"}}, "must map names to functions"),
        ({"functions": {"none": same}}, "already has 'none'"),
        ({"functions": {}, "against": []}, "No method can enter"),
        ({"against": ["weiner"]}, "unknown method 'weiner'; choose from auto"),
        ({"noises": "muscel"}, "unknown noise 'muscel'; choose from white"),
        ({"noises": []}, "noises is empty"),
        ({"noises": lead(np.zeros(5000))}, "noise 1 cannot be used"),
        ({"levels": "10"}, "levels must be a number"),
        ({"levels": [np.nan]}, "must be finite"),
        ({"seconds": 2}, "at least 5"),
        ({"seconds": 60}, "too short"),
        ({"seed": None}, "seed must be"),
        ({"highpass": 200}, "not below half the rate"),
        ({"recordings": np.zeros(2500)}, "wrap an array"),
    ],
)
def test_a_mistake_is_named(options, message, strips):
    with pytest.raises((TypeError, ValueError), match=message):
        benchmark(**{"functions": {"mine": same}, "recordings": strips} | QUICK | options)
