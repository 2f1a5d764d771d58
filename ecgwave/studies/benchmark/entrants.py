"""Who can be scored: the package's methods, their peers, and anyone's function."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec

from ecgwave.denoisers.denoising import METHODS, denoise
from ecgwave.signals.arrays import Array
from ecgwave.studies.benchmark import peers


@dataclass(frozen=True)
class Entrant:
    """A denoiser of one lead, given the lead, its rate, and the high-pass to apply first."""

    filter: Callable[[Array, float, float | None], Array]
    #: The module that it needs, if the package does not install that.
    needs: str | None = None
    #: It removes the baseline in its own way, and so would be charged for a reference's wander.
    removes_baseline: bool = False

    @property
    def installed(self) -> bool:
        """Whether it can run here."""
        return self.needs is None or find_spec(self.needs) is not None


def _method(name: str, x: Array, fs: float, highpass: float | None) -> Array:
    return denoise(x, fs, name, highpass)


def _after_highpass(function: peers.Denoiser, x: Array, fs: float, highpass: float | None) -> Array:
    return function(denoise(x, fs, "none", highpass), fs)


def _alone(function: peers.Denoiser, x: Array, fs: float, highpass: float | None) -> Array:
    return function(x, fs)


def outsider(function: peers.Denoiser, needs: str | None = None) -> Entrant:
    """A function of a lead and its rate. It gets the same high-pass first as our methods do."""
    return Entrant(partial(_after_highpass, function), needs)


OURS = {name: Entrant(partial(_method, name)) for name in METHODS}
SHRINKERS = {name: outsider(function, "skimage") for name, function in peers.SHRINKERS.items()}
CLEANERS = {
    name: Entrant(partial(_alone, function), "neurokit2", removes_baseline=True)
    for name, function in peers.CLEANERS.items()
}
ENTRANTS = OURS | SHRINKERS | CLEANERS
#: Those that a new denoiser is set against, unless its author chooses others.
USUAL = ("auto", "wiener", peers.CYCLE_SPIN, peers.NEUROKIT, "none")
