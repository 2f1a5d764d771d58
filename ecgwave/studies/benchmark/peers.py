"""What people use today, called as its documentation says. Needs the ``peers`` extra."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from ecgwave.signals.arrays import Array, Indices

Denoiser = Callable[[Array, float], Array]

CYCLE_SPIN, SKIMAGE = "scikit-image cycle_spin", "scikit-image denoise_wavelet"
NEUROKIT = "NeuroKit2 neurokit"
_SETTINGS = {"wavelet": "sym4", "wavelet_levels": 5, "method": "BayesShrink", "mode": "soft"}


def skimage_denoise(x: Array, fs: float) -> Array:
    """BayesShrink with sym4 and five levels."""
    from skimage.restoration import denoise_wavelet

    return denoise_wavelet(x, **_SETTINGS)


def cycle_spin(x: Array, fs: float, workers: int = 1) -> Array:
    """The same, averaged over 16 shifts."""
    from skimage import restoration

    # scikit-image renamed this argument in 0.26.
    renamed = "workers" in inspect.signature(restoration.cycle_spin).parameters
    threads = {"workers" if renamed else "num_workers": workers}
    return restoration.cycle_spin(x, restoration.denoise_wavelet, 15, func_kw=_SETTINGS, **threads)


def neurokit_clean(x: Array, fs: float, **options: object) -> Array:
    """One of NeuroKit2's cleaners."""
    import neurokit2

    return np.asarray(neurokit2.ecg_clean(x, sampling_rate=round(fs), **options))


def zhao2018(lead: Array, fs: float) -> str:
    """NeuroKit2's grade for one lead, or ``"Failed"`` where it raises instead."""
    import neurokit2

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            cleaned = neurokit_clean(lead, fs)
            return str(neurokit2.ecg_quality(cleaned, sampling_rate=round(fs), method="zhao2018"))
        except (ValueError, IndexError, ZeroDivisionError):
            return "Failed"


def neurokit_peaks(x: Array, fs: float) -> Indices:
    """NeuroKit2's default detector, after its default cleaner."""
    import neurokit2

    found = neurokit2.ecg_findpeaks(neurokit_clean(x, fs), sampling_rate=round(fs))
    return np.asarray(found["ECG_R_Peaks"], np.intp)


_WAVES = {"p_on": "P_Onsets", "p_off": "P_Offsets", "qrs_on": "R_Onsets"}
_WAVES |= {"qrs_off": "R_Offsets", "t_off": "T_Offsets"}


def neurokit_waves(x: Array, fs: float, method: str) -> pd.DataFrame:
    """NeuroKit2's marks in the columns of ``delineate``; none where it raises instead."""
    import neurokit2

    beats = neurokit_peaks(x, fs)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            waves = neurokit2.ecg_delineate(neurokit_clean(x, fs), beats, round(fs), method)[1]
        except (ValueError, IndexError, ZeroDivisionError):
            return pd.DataFrame(columns=["r", *_WAVES], dtype=float)
    marks = {
        ours: pd.Series(waves[f"ECG_{theirs}"], dtype=float) for ours, theirs in _WAVES.items()
    }
    return pd.DataFrame({"r": pd.Series(beats, dtype=float)} | marks)


SHRINKERS: dict[str, Denoiser] = {CYCLE_SPIN: cycle_spin, SKIMAGE: skimage_denoise}
#: These remove the baseline by themselves, so they compete only where that is wanted.
CLEANERS: dict[str, Denoiser] = {
    f"NeuroKit2 {method}": partial(neurokit_clean, method=method)
    for method in (
        *("neurokit", "biosppy", "pantompkins1985", "hamilton2002", "elgendi2010"),
        *("engzeemod2012", "vg", "templateconvolution"),
    )
} | {"NeuroKit2 neurokit, 60 Hz": partial(neurokit_clean, powerline=60)}
