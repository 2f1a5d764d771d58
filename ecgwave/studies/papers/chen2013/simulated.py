"""Noises that need no download. Three of them imitate the MIT-BIH noise stress recordings."""

from dataclasses import dataclass

import numpy as np

from ecgwave.signals.arrays import Array

from .protocol import HUM, MOTION, WANDER

MAINS = 60  # Hz
#: The upper edges of eleven bands, in Hz: octaves, but for the first, which starts at 0.
BAND_EDGES = 2.0 ** np.arange(-3, 8)


@dataclass(frozen=True)
class Imitation:
    """Gaussian noise that comes in bursts, with the spectrum of a recorded noise."""

    band_db: tuple[float, ...]  # each band's share of a minute's power, on average
    burstiness: float  # the standard deviation of the logarithm of the envelope
    burst_seconds: float  # the time between independent values of the envelope

    def draw(self, samples: int, fs: float, rng: np.random.Generator) -> Array:
        """So many samples, of no particular size."""
        bursts = np.arange(samples) / fs / self.burst_seconds
        knots = np.arange(bursts[-1] + 2)
        envelope = np.exp(np.interp(bursts, knots, rng.normal(0, self.burstiness, len(knots))))
        spectrum = np.fft.rfft(envelope * rng.standard_normal(samples))
        density = 10 ** (np.array(self.band_db) / 10) / np.diff(BAND_EDGES, prepend=0)
        band = np.searchsorted(BAND_EDGES, np.fft.rfftfreq(samples, 1 / fs))
        gain = np.sqrt(np.append(density, 0))  # nothing above the last band
        return np.fft.irfft(spectrum * gain[band], samples)


#: The spectra are those of the first channel of em, ma and bw (Moody, Muldrow and Mark, 1984). The
#: bursts are set to give each noise about the entropy, and the ups and downs, of its recording.
IMITATIONS = {
    MOTION: Imitation((-11, -5, -12, -8, -8, -10, -12, -16, -23, -28, -35), 0.9, 0.15),
    "muscle": Imitation((-5, -7, -8, -10, -16, -22, -25, -17, -12, -13, -28), 1.1, 1.0),
    WANDER: Imitation((-4, -3, -10, -20, -27, -33, -34, -34, -32, -31, -35), 0.4, 2.0),
}


def hum(samples: int, fs: float) -> Array:
    """Powerline interference: a sine wave."""
    return np.sin(2 * np.pi * MAINS * np.arange(samples) / fs)


def noises(samples: int, fs: float, rng: np.random.Generator) -> dict[str, Array]:
    """So many samples of each kind of noise."""
    found = {kind: noise.draw(samples, fs, rng) for kind, noise in IMITATIONS.items()}
    return found | {"white": rng.standard_normal(samples), HUM: hum(samples, fs)}
