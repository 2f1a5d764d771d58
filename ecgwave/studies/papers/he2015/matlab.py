"""What the authors' MATLAB did its own way: its default ``randn`` stream, and its coif5."""

import math
import warnings
from functools import cache

import numpy as np
import pywt

from ecgwave.signals.arrays import Array

SEED = 5489  # of the Mersenne Twister, whenever MATLAB starts
#: A ziggurat covers half the bell curve with layers of equal area. The lowest holds the tail.
LAYERS, TAIL = 256, 3.65415288536101
_SPARE = 50  # pairs of words beyond the last draw, for its tests

#: The low-pass analysis filter that MATLAB long had, and that many libraries copied from it.
#: PyWavelets has since recomputed it more precisely.
OLD_COIF5 = (
    -9.517657273819165e-08,
    -1.6744288576823017e-07,
    2.0637618513646814e-06,
    3.7346551751414047e-06,
    -2.1315026809955787e-05,
    -4.134043227251251e-05,
    0.00014054114970203437,
    0.00030225958181306315,
    -0.0006381313430451114,
    -0.0016628637020130838,
    0.0024333732126576722,
    0.006764185448053083,
    -0.009164231162481846,
    -0.01976177894257264,
    0.03268357426711183,
    0.0412892087501817,
    -0.10557420870333893,
    -0.06203596396290357,
    0.4379916261718371,
    0.7742896036529562,
    0.4215662066908515,
    -0.05204316317624377,
    -0.09192001055969624,
    0.02816802897093635,
    0.023408156785839195,
    -0.010131117519849788,
    -0.004159358781386048,
    0.0021782363581090178,
    0.00035858968789573785,
    -0.00021208083980379827,
)


@cache
def wavelet(name: str) -> pywt.Wavelet:
    """A wavelet with the taps that MATLAB had. Only those of coif5 move a printed digit."""
    if name != "coif5":
        return pywt.Wavelet(name)
    return pywt.Wavelet(name, pywt.orthogonal_filter_bank(OLD_COIF5[::-1]))


def wavedec(x: Array, name: str, level: int) -> list[Array]:
    """``[a_J, d_J, ..., d_1]`` with symmetric extension, as deep as asked on a short signal."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Level value")
        return list(pywt.wavedec(np.require(x, requirements="W"), wavelet(name), level=level))


def waverec(coefficients: list[Array], name: str, n: int) -> Array:
    """Invert :func:`wavedec` for a signal of ``n`` samples."""
    return np.asarray(pywt.waverec(coefficients, wavelet(name))[:n])


def _bell(x: float) -> float:
    return math.exp(-x * x / 2)


def _edges() -> Array:
    """Layer k from the top is ``edges[k + 1]`` wide, and under the curve up to ``edges[k]``."""
    area = TAIL * _bell(TAIL) + math.sqrt(math.pi / 2) * math.erfc(TAIL / math.sqrt(2))
    edges = [area / _bell(TAIL), TAIL]
    while len(edges) < LAYERS:
        edges.append(math.sqrt(-2 * math.log(_bell(edges[-1]) + area / edges[-1])))
    return np.array([0.0, *reversed(edges)])


def _tail(uniform: Array, at: int) -> tuple[float, int]:
    """A draw from beyond ``TAIL`` by Marsaglia's method, and the next unused uniform."""
    while True:
        x, y = -math.log(uniform[at]) / TAIL, -math.log(uniform[at + 1])
        at += 2
        if 2 * y > x * x:
            return TAIL + x, at


def randn(count: int) -> Array:
    """The first ``count`` numbers that ``randn`` gives after MATLAB starts.

    Each pair of 32-bit words is a point in one layer of the ziggurat. Nearly all lie under the
    curve for certain. Each of the rest takes further pairs, as uniforms, to settle it.
    """
    if count < 0:
        raise ValueError(f"count must not be negative, but is {count}")
    pairs = round(1.05 * count) + 2 * _SPARE  # about 2% go on those tests, or fail them
    words = np.random.RandomState(SEED).randint(2**32, size=(pairs, 2), dtype=np.uint32)
    a, b = words.T.astype(np.int64)
    uniform = ((a >> 5) * 2**26 + (b >> 6)) / 2**53
    signed = ((a >> 3) * 2**24 + b % 2**24) / 2**52 - 1
    layer, edges = b >> 24, _edges()
    draws = signed * edges[layer + 1]
    kept, unused = np.ones(pairs, bool), 0
    for at in np.flatnonzero(np.abs(draws) > edges[layer]).tolist():
        if at < unused or at > pairs - _SPARE:
            continue
        if layer[at] == LAYERS - 1:
            size, unused = _tail(uniform, at + 1)
            draws[at] = math.copysign(size, draws[at])
        else:
            top, bottom = _bell(edges[layer[at]]), _bell(edges[layer[at] + 1])
            kept[at] = bottom + uniform[at + 1] * (top - bottom) < _bell(draws[at])
            unused = at + 2
        kept[at + 1 : unused] = False
    return draws[kept][:count]
