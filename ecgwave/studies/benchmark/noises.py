"""The noises that ``benchmark`` can add, and how each becomes a case."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from ecgwave.data import physionet
from ecgwave.data.cache import DataUnavailableError, flag
from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import Array
from ecgwave.signals.noise import add_recorded_noise
from ecgwave.studies import recordings
from ecgwave.studies.benchmark import cases
from ecgwave.studies.benchmark.cases import Case
from ecgwave.studies.recordings import Given, Recordings, UnusableError

#: Makes a case from a record's name, its clean lead, the rate, an input SNR and a seed.
Add = Callable[[str, Array, float, float, int], Case]


@dataclass(frozen=True)
class Noise:
    """A kind of noise. ``prepare`` reads what it needs, and so can raise DataUnavailableError."""

    prepare: Callable[[], Add]
    #: The input SNRs in dB, unless others are asked for.
    levels: tuple[float, ...] = (cases.RECORDED_SNR,)


def pink_noise(n: int, rng: np.random.Generator, fs: float = cases.FS) -> Array:
    """Gaussian noise with equal power in every octave above 1 Hz, and none below."""
    frequency = np.fft.rfftfreq(n, 1 / fs)
    gain = (frequency >= 1) / np.sqrt(np.maximum(frequency, 1))
    return np.fft.irfft(np.fft.rfft(rng.standard_normal(n)) * gain, n)


def _add_pink(record: str, clean: Array, fs: float, level: float, seed: int) -> Case:
    noise = pink_noise(len(clean), cases.draws(record, "pink", seed), fs)
    return Case(record, "pink", add_recorded_noise(clean, noise, level), clean, fs=fs)


def _recorded(name: str, read: Callable[[], Recording]) -> Add:
    """The first lead of a recording of noise, resampled once for each rate."""
    source = recordings.excerpt(read())[0]
    at_rate = cache(partial(recordings.resampled, source.signal[:, 0], source.fs))

    def add(record: str, clean: Array, fs: float, level: float, seed: int) -> Case:
        if len(noise := at_rate(fs)) < len(clean):
            raise UnusableError(
                f"the noise lasts {source.duration:.4g} s, and {len(clean) / fs:.4g} s are needed; "
                "choose fewer with seconds="
            )
        return cases.recorded(record, name, clean, noise, fs, level, seed)

    return add


NOISES = {"white": Noise(lambda: cases.white, (0, 10, 20)), "pink": Noise(lambda: _add_pink)} | {
    name: Noise(partial(_recorded, name, partial(physionet.load, record)))
    for name, record in cases.RECORDED.items()
}
USUAL = ("white", "muscle", "electrode motion")


def _names_no_file(text: str) -> bool:
    return text.replace(" ", "").isalnum() and not Path(f"{text}.hea").exists()


def _noise(name: str, given: Given) -> Noise:
    if isinstance(given, str) and given in NOISES:
        if name != given:
            raise ValueError(f"the noise {given!r} must keep its name, not {name!r}")
        return NOISES[given]
    if isinstance(given, str) and _names_no_file(given):
        raise ValueError(
            f"unknown noise {given!r}; choose from {', '.join(NOISES)}, or give a file of noise"
        )
    return Noise(partial(_recorded, name, partial(recordings.load, given)))


def chosen(noises: Recordings | None, gaps: list[str]) -> dict[str, tuple[Add, Iterable[float]]]:
    """Each noise that can be had, with its usual levels. The others are told in ``gaps``."""
    if isinstance(noises, Mapping | list | tuple) and not noises:
        raise ValueError(f"noises is empty; choose from {', '.join(NOISES)}")
    found: dict[str, tuple[Add, Iterable[float]]] = {}
    for name, given in recordings.by_name(USUAL if noises is None else noises).items():
        label = name.replace("recording ", "noise ") if isinstance(given, Recording) else name
        noise = _noise(label, given)
        try:
            found[label] = noise.prepare(), noise.levels
        except UnusableError as error:
            raise ValueError(f"the noise {label} cannot be used: {error}") from None
        except DataUnavailableError as error:
            if flag("ECGWAVE_REQUIRE_DATA"):
                raise
            gaps.append(f"The noise {label!r} is left out; noises= also takes a file. {error}")
    return found
