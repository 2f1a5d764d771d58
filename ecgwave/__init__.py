"""Wavelet denoising and quality screening for the ECG.

The names in ``__all__`` and the ``ecgwave`` command are the supported interface. The
subpackages are the machinery of the book: read them freely, but they change with it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ecgwave.data.reading import read
    from ecgwave.data.recording import Recording
    from ecgwave.methods.denoising import denoise
    from ecgwave.methods.quality import QualityReport, assess_quality
    from ecgwave.methods.selection import select_wavelet
    from ecgwave.methods.thresholds import select_threshold
    from ecgwave.methods.wavelet import wavelet_denoise
    from ecgwave.studies.benchmark.leaderboard import leaderboard

__version__ = "0.1.0"

__all__ = [
    "QualityReport",
    "Recording",
    "assess_quality",
    "denoise",
    "leaderboard",
    "read",
    "select_threshold",
    "select_wavelet",
    "wavelet_denoise",
]

# Loaded on first use, so that `import ecgwave` and `ecgwave --help` do not wait for SciPy.
_HOMES = {
    "QualityReport": "methods.quality",
    "Recording": "data.recording",
    "assess_quality": "methods.quality",
    "denoise": "methods.denoising",
    "leaderboard": "studies.benchmark.leaderboard",
    "read": "data.reading",
    "select_threshold": "methods.thresholds",
    "select_wavelet": "methods.selection",
    "wavelet_denoise": "methods.wavelet",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ecgwave' has no attribute {name!r}")
    return getattr(import_module(f"ecgwave.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
