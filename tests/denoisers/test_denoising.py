import numpy as np
import pytest
from scipy import signal

from ecgwave import denoise
from ecgwave.beats.detection import detect_qrs, detection_errors
from ecgwave.data import physionet
from ecgwave.data.examples import synthetic_ecg
from ecgwave.denoisers import denoising
from ecgwave.denoisers.auto import pipeline
from ecgwave.signals.chunks import in_chunks
from ecgwave.signals.metrics import snr
from ecgwave.signals.noise import add_recorded_noise, add_white_noise
from ecgwave.studies.benchmark.noises import pink_noise
from ecgwave.studies.benchmark.peers import cycle_spin

UNIT_FREE = sorted(set(denoising.METHODS) - {"georgieva2013", "he2015"})


@pytest.mark.parametrize("method", sorted(set(denoising.METHODS) - {"none"}))
def test_every_method_removes_white_noise(method, ecg):
    assert snr(ecg, denoise(add_white_noise(ecg, 0, 1), 360, method)) > 3


@pytest.mark.parametrize("method", UNIT_FREE)
def test_unit_and_offset_do_not_matter(method, ecg):
    x = add_white_noise(ecg[:7200], 10, 1)
    for scale, offset in ((1000, 5e4), (1e-3, -1e-3)):
        other = (denoise(scale * x + offset, 360, method) - offset) / scale
        np.testing.assert_allclose(other, denoise(x, 360, method), atol=1e-5)


@pytest.mark.parametrize("fs", [125, 250, 360, 512.844, 1000])
def test_auto_beats_cycle_spinning_at_any_rate(fs):
    clean, _ = synthetic_ecg(60, fs, 0)
    noisy = add_white_noise(clean, 10, 1)
    assert snr(clean, denoise(noisy, fs)) > snr(clean, cycle_spin(noisy, fs)) + 3


def test_auto_beats_cycle_spinning_on_a_real_arrhythmia(ecg):
    noisy = add_white_noise(ecg, 5, 1)
    assert snr(ecg, denoise(noisy, 360)) > snr(ecg, cycle_spin(noisy, 360)) + 1.7


def test_auto_follows_noise_that_changes(rng):
    clean, _ = synthetic_ecg(90, 360, 0)
    sigma = np.repeat([0.02, 0.2, 0.05], 30 * 360)
    found = pipeline.run(clean + sigma * rng.standard_normal(len(clean)), 360).noise[2]
    np.testing.assert_allclose(
        [np.median(part) for part in np.array_split(found, 3)], [0.02, 0.2, 0.05], 0.15
    )


@pytest.mark.parametrize(("length", "size"), [(10, 500), (3000, 80)])
def test_one_huge_artefact_does_not_stop_auto_elsewhere(length, size):
    clean, _ = synthetic_ecg(60, 360, 0)
    noisy = add_white_noise(clean, 10, 0)
    without = snr(clean[9000:], denoise(noisy, 360)[9000:])
    noisy[100 : 100 + length] += size
    assert snr(clean[9000:], denoise(noisy, 360)[9000:]) > without - 2


def test_auto_removes_coloured_noise(rng):
    clean, _ = synthetic_ecg(60, 360, 0)
    noisy = add_recorded_noise(clean, pink_noise(len(clean), rng), 6)
    assert snr(clean, denoise(noisy, 360)) > snr(clean, cycle_spin(noisy, 360)) + 3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("db", [0, 10])
def test_a_lone_ectopic_beat_survives_and_a_pause_stays_empty(db, seed):
    clean, beats = synthetic_ecg(60, 360, seed, ectopic=[20], dropped=[40, 41, 42])
    x = denoise(add_white_noise(clean, db, seed), 360)
    near = slice(beats[20] - 20, beats[20] + 20)
    assert x[near].min() == pytest.approx(clean[near].min(), rel=0.2)
    assert abs(x[beats[39] + 180 : beats[43] - 110]).max() < 0.2 * 1.2
    missed, false = detection_errors(detect_qrs(x, 360), np.delete(beats, [40, 41, 42]), 360)
    assert len(missed) == len(false) == 0


def test_p_waves_that_keep_their_own_time_survive():
    """Complete heart block: the P waves are not locked to the beats, and are no noise."""
    beats, _ = synthetic_ecg(90, 360, 0)
    at = np.arange(200, len(beats) - 200, 223)
    p_waves = np.convolve(
        np.isin(np.arange(len(beats)), at), 0.15 * signal.windows.gaussian(61, 9), "same"
    )
    x = denoise(add_white_noise(beats + p_waves, 20, 0), 360)
    assert np.mean((x - beats)[at]) > 0.7 * 0.15


@pytest.mark.parametrize("highpass", [None, 0.5])
def test_sustained_ventricular_flutter_is_not_taken_for_noise(highpass, need):
    need("mitdb/207")
    flutter = physionet.load("mitdb/207").signal[1560 * 360 : 1640 * 360, 0]
    reference, x = (denoise(flutter, 360, method, highpass) for method in ("none", "auto"))
    assert x.std() == pytest.approx(reference.std(), rel=0.05)


def test_a_clean_record_keeps_its_r_waves(ecg):
    peaks = detect_qrs(ecg, 360)
    height = ecg[peaks] - ecg[peaks - 30]
    assert np.median(abs((denoise(ecg, 360) - ecg)[peaks] / height)) < 0.02


def test_recorded_muscle_noise_is_reduced(need):
    need("mitdb/103", "nstdb/ma")
    clean, noise = (physionet.load(name, 43_200).signal[:, 0] for name in ("mitdb/103", "nstdb/ma"))
    noisy, reference = add_recorded_noise(clean, noise, 6), denoise(clean, 360, "none", 0.5)
    plain, auto = (snr(reference, denoise(noisy, 360, m, 0.5)) for m in ("none", "auto"))
    assert auto > plain + 2


def test_highpass_is_scipys_zero_phase_butterworth(ecg):
    expected = signal.sosfiltfilt(signal.butter(4, 0.5, "highpass", fs=360, output="sos"), ecg)
    np.testing.assert_allclose(
        denoise(ecg, 360, "none", 0.5)[5000:-5000], expected[5000:-5000], atol=1e-5
    )


@pytest.mark.parametrize(("fs", "mains"), [(125, 60), (250, 50), (360, 60), (1000, 50)])
def test_hum_goes_up_to_the_ends_and_the_beats_stay(fs, mains):
    clean, _ = synthetic_ecg(10, fs, 0)
    hum = 0.5 * np.sin(2 * np.pi * mains * np.arange(len(clean)) / fs + 1)
    assert abs(denoise(clean + hum, fs, "none", mains=mains) - clean).max() < 0.03


@pytest.mark.parametrize("n", [1, 99, 100, 101, 1234])
def test_chunks_add_up_to_the_whole(n, rng):
    x = rng.standard_normal(n)
    np.testing.assert_allclose(in_chunks(lambda part: 2 * part, x, 100, 11), 2 * x)


def test_chunked_filters_match_unchunked(monkeypatch, ecg):
    x = np.tile(ecg, 4)
    whole = denoise(x, 360, "none", 0.5, 60)
    monkeypatch.setattr(denoising, "CHUNK_SAMPLES", 20_000)
    np.testing.assert_allclose(denoise(x, 360, "none", 0.5, 60), whole, atol=1e-6)


def test_auto_leaves_no_seams(monkeypatch):
    monkeypatch.setattr(denoising, "AUTO_SECONDS", 30)
    clean, _ = synthetic_ecg(300, 360, 0)
    error = (denoise(add_white_noise(clean, 10, 0), 360) - clean).reshape(10, -1)
    seams = np.r_[error[1:, :360], error[:-1, -360:]]
    assert seams.std() < 1.2 * error.std()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fs": 0}, "fs"),
        ({"fs": None}, "fs"),
        ({"fs": 0.36}, "Hz"),
        ({"fs": 360, "method": "best"}, "method"),
        ({"fs": 360, "highpass": True}, "highpass"),
        ({"fs": 100, "mains": 60}, "half the sampling rate"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        denoise(np.ones(64), **options)
