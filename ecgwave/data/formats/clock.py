"""From a column of time stamps to a sampling rate, and a place for each sample."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ecgwave.data.channels import Request, Samples
from ecgwave.data.limits import check_size

SECONDS_PER = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0}
#: In Hz, the rate of any ECG. Since it is narrower than 1000 to 1, one unit of time fits it.
_ECG_RATES = (45.0, 20_000.0)
#: How many samples after stamps stalled or fell back a jump forward is only their catching up.
_CATCH_UP = 256


@dataclass(frozen=True)
class Timing:
    """What a time column says. ``places`` skips the samples that were lost."""

    fs: float | None
    places: NDArray[np.integer]


def _usual_step(stamps: Samples) -> tuple[float, float]:
    """The time between samples, and the most that one step may be without being a gap."""
    changes = np.flatnonzero(np.diff(stamps)) + 1
    if len(changes) == 0:
        raise ValueError("its time column does not advance")
    jumps, held = np.diff(stamps[np.r_[0, changes]]), np.diff(changes, prepend=0)
    jump = float(np.median(jumps))
    # Rounded stamps step by neighbouring multiples of their last digit, such as 1 and 2 ms.
    doubled = np.mean(np.abs(jumps - 2 * jump) < 0.01 * jump) > 0.01 and _is_round(jump)
    longest = (2.5 if doubled else 1.6) * jump
    usual = (jumps > 0.4 * jump) & (jumps < longest) & (held <= 2 * np.median(held))
    if jump <= 0 or usual.mean() < 0.75:
        raise ValueError("its time stamps are not evenly spaced; resample it, or drop that column")
    return float(jumps[usual].sum() / held[usual].sum()), float(longest)


def _is_round(step: float) -> bool:
    return bool(abs(np.log10(step) - round(np.log10(step))) < 1e-3)


def _lost(steps: Samples, step: float, longest: float) -> Samples:
    """How many samples are missing before each but the first."""
    lost, owed, owed_at = np.zeros(len(steps)), 0.0, 0
    for k in np.flatnonzero((steps <= 0.3 * step) | (steps > 1.6 * step)):
        extra = steps[k] / step - 1
        owed = owed if k - owed_at <= _CATCH_UP else 0.0
        if extra < 0:
            owed, owed_at = owed - extra, int(k)
        else:
            lost[k] = max(0, round(extra - owed)) if steps[k] > longest else 0
            owed = max(0.0, owed - extra)
    return lost


def _unstated_unit(step: float, name: str, request: Request) -> float | None:
    """The one unit that makes the step an ECG's; none if the column may just count samples."""
    if abs(step - 1) < 1e-6:
        return None
    for unit in ("s", "ms", "us", "ns"):
        if _ECG_RATES[0] < 1 / (step * SECONDS_PER[unit]) < _ECG_RATES[1]:
            if request.fs is None:
                request.notes.append(f"{name!r} has no unit; only {unit} fits an ECG (fs=, --fs)")
            return SECONDS_PER[unit]
    return None


def timing(stamps: Samples, unit: str, name: str, request: Request) -> Timing:
    """The rate from the whole span of the stamps, since single steps are rounded."""
    known = np.isfinite(stamps)
    if known.sum() < 2:
        return Timing(None, np.arange(len(stamps)))
    if not known.all():  # a row with no stamp continues the line through its neighbours
        from scipy.interpolate import make_interp_spline

        rows = np.flatnonzero(known)
        stamps = make_interp_spline(rows, stamps[known], k=1)(np.arange(len(stamps)))
    step, longest = _usual_step(stamps)
    steps = np.diff(stamps)
    lost = _lost(steps, step, longest)
    check_size(len(stamps) + lost.sum())
    if lost.any():
        request.notes.append(f"{name!r} skips {lost.sum():.0f} samples, which were left as NaN")
    if odd := np.count_nonzero(steps <= 0):
        request.notes.append(
            f"{name!r} repeats or falls back {odd} times; the rows were kept in order"
        )
    places = np.arange(len(stamps)) + np.r_[0, np.cumsum(lost)].astype(np.int64)
    seconds = SECONDS_PER[unit] if unit else _unstated_unit(step, name, request)
    if seconds is None:
        return Timing(None, places)
    fs = 1 / (step * seconds)
    # Each end of each unbroken run is known only as well as the steps agree.
    regular = steps[(steps > 0) & (steps < longest)]
    doubt = np.ptp(regular) * (1 + np.count_nonzero(lost) + odd) / regular.sum() + 1e-9
    return Timing(float(round(fs)) if abs(round(fs) / fs - 1) <= min(doubt, 0.01) else fs, places)
