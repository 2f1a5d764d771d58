"""Wavelet denoising and quality screening for the ECG.

The names in ``__all__`` and the ``ecgwave`` command are the supported interface. The
subpackages are the machinery of the book: of them, only what its notebooks import is kept stable.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ecgwave._moved import OldNames

if TYPE_CHECKING:
    from ecgwave._read import read
    from ecgwave.beats.delineator import delineate
    from ecgwave.beats.detector import detect_beats
    from ecgwave.data.recording import Recording
    from ecgwave.denoisers.borrowing import borrowed_intervals
    from ecgwave.denoisers.denoising import denoise
    from ecgwave.denoisers.selection import select_wavelet
    from ecgwave.quality.screen import QualityReport, assess_quality
    from ecgwave.studies.benchmark.interface import benchmark
    from ecgwave.studies.benchmark.leaderboard import leaderboard
    from ecgwave.studies.reproduction import reproduce
    from ecgwave.wavelets.thresholding import wavelet_denoise
    from ecgwave.wavelets.thresholds import select_threshold

__version__ = "0.2.0"

__all__ = [
    "QualityReport",
    "Recording",
    "assess_quality",
    "benchmark",
    "borrowed_intervals",
    "delineate",
    "denoise",
    "detect_beats",
    "leaderboard",
    "read",
    "reproduce",
    "select_threshold",
    "select_wavelet",
    "wavelet_denoise",
]

# Loaded on first use, so that `import ecgwave` and `ecgwave --help` do not wait for SciPy.
_HOMES = {
    "QualityReport": "quality.screen",
    "Recording": "data.recording",
    "assess_quality": "quality.screen",
    "benchmark": "studies.benchmark.interface",
    "borrowed_intervals": "denoisers.borrowing",
    "delineate": "beats.delineator",
    "denoise": "denoisers.denoising",
    "detect_beats": "beats.detector",
    "leaderboard": "studies.benchmark.leaderboard",
    "read": "_read",
    "reproduce": "studies.reproduction",
    "select_threshold": "wavelets.thresholds",
    "select_wavelet": "denoisers.selection",
    "wavelet_denoise": "wavelets.thresholding",
}

# First, or a module of a moved package would be found on disk and run a second time.
sys.meta_path.insert(0, OldNames())


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ecgwave' has no attribute {name!r}")
    return getattr(import_module(f"ecgwave.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
