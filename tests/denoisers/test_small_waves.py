"""``auto`` draws no wave that was not there, and removes none that was."""

import numpy as np
import pytest

from ecgwave import denoise
from ecgwave.data import physionet
from ecgwave.data.examples import synthetic_ecg
from ecgwave.signals.filters import bandpass
from ecgwave.signals.metrics import share
from ecgwave.signals.noise import add_white_noise
from ecgwave.studies.benchmark import measures, planting, waves
from ecgwave.studies.benchmark.planting import ABSENT_P, FIBRILLATION, LONE_P, SPIKES
from ecgwave.studies.results import RECORDED, read_tables


def planted(fs, seed=0, rate=6.0):
    x, beats = synthetic_ecg(120, fs, seed)
    x -= x.mean()
    return x, planting.trials(x, beats, np.ones(len(beats), bool), fs, rate)


def kept(trial, noise, fs, method="auto"):
    return measures.kept(trial, noise, lambda x: denoise(x, fs, method))


def test_the_measure_reads_true_for_linear_filters(rng):
    x, trials = planted(360)
    noise = rng.standard_normal(len(x))
    for name, trial in trials.items():
        assert measures.kept(trial, noise, lambda x: 0.6 * x) == pytest.approx(
            0 if name == ABSENT_P else 60, abs=1e-6
        )


def test_the_measure_catches_a_filter_that_copies_the_next_beat():
    beat = synthetic_ecg(2, 360, 0)[0][30:330]
    x, marks = np.tile(beat, 100), beat.argmax() + 300 * np.arange(100)
    trial = planting.trials(x, marks, np.ones(100, bool), 360)[ABSENT_P]
    assert measures.kept(trial, 0 * x, lambda x: np.roll(x, 300)) == pytest.approx(100)


@pytest.mark.parametrize("fs", [125, 360, 1000])
def test_with_no_noise_every_wave_stays(fs):
    x, trials = planted(fs)
    shares = {name: kept(trial, 0 * x, fs) for name, trial in trials.items()}
    assert abs(shares.pop(ABSENT_P)) <= 5
    assert {name: value for name, value in shares.items() if not 90 <= value <= 110} == {}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fs", [250, 360, 500])
def test_under_white_noise_p_waves_are_the_beats_own(fs, seed):
    x, trials = planted(fs, seed)
    noise = add_white_noise(x, 10, seed) - x
    assert abs(kept(trials[ABSENT_P], noise, fs)) <= 15
    for name in (LONE_P, "P between beats", "inverted P", "lengthening PR", SPIKES):
        assert kept(trials[name], noise, fs) >= 75, name


@pytest.mark.parametrize("rate", [4.5, 6, 8])
@pytest.mark.parametrize("size", [1, 0.3])
def test_fibrillation_stays_beside_large_and_small_beats(rate, size, rng):
    x = size * synthetic_ecg(60, 360, 1)[0] + 0.005 * rng.standard_normal(21_600)
    assert kept(planting.added(x, planting.fibrillation(len(x), 360, rate)), 0 * x, 360) >= 85


@pytest.mark.parametrize("highpass", [None, 0.5])
@pytest.mark.parametrize(("record", "lead", "second"), [(203, 1, 929), (222, 0, 1734)])
def test_recorded_flutter_waves_stay(record, lead, second, highpass, need):
    need(f"mitdb/{record}")
    x = physionet.load(f"mitdb/{record}").signal[:, lead]
    strip = slice(360 * second, 360 * (second + 6))
    before, after = (bandpass(y, 360, 4, 12)[strip] for y in (x, denoise(x, 360, "auto", highpass)))
    between_beats = np.abs(before) < np.quantile(np.abs(before), 0.8)
    assert share(after[between_beats], before[between_beats]) >= 0.9


@pytest.mark.parametrize("half", ["tuning", "held out"])
def test_the_recorded_run_meets_the_bounds_on_harm(half):
    table = read_tables(RECORDED / "harm")["waves"].query("method == 'auto' and half == @half")
    mean = table.pivot(index="wave", columns="condition", values="mean")
    quiet, noisy = mean[waves.QUIET], mean[list(waves.NOISY)]
    assert quiet[waves.ATRIAL] >= 90 and quiet[FIBRILLATION] >= 85
    assert quiet[ABSENT_P] <= 5 and noisy.loc[ABSENT_P].max() <= 15
    assert quiet[LONE_P] >= 90 and noisy.loc[LONE_P].min() >= 75
