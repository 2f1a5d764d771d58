"""Scoring detections, cutting beats out, and an outside detector to judge by."""

import numpy as np

from ecgwave.signals.arrays import Array, Indices

#: The match window of the ANSI/AAMI EC57 standard, in seconds.
MATCH_WINDOW = 0.15


def detect_qrs(x: Array, fs: float) -> Indices:
    """QRS positions by SleepECG's Pan-Tompkins detector.

    It learns from the first two seconds after any flat start, and filters up to 30 Hz, so
    a flat, shorter or slower signal gets no detections.
    """
    from sleepecg import detect_heartbeats

    moving = np.flatnonzero(x != x[0])
    if fs <= 60 or len(moving) == 0 or len(x) - moving[0] <= 2 * fs + 16:
        return np.empty(0, dtype=np.intp)
    return np.asarray(detect_heartbeats(np.array(x), fs), dtype=np.intp)


def cut_beats(x: Array, marks: Indices, before: int, after: int) -> Array:
    """One row per mark whose window lies inside ``x``."""
    inside = marks[(marks >= before) & (marks + after <= len(x))]
    return x[inside[:, None] + np.arange(-before, after)]


def matched(found: Array, true: Array, fs: float) -> tuple[Indices, Indices]:
    """Positions in two sorted lists of the marks that pair off, each with one other at most.

    As many pair off as can. Of two marks that have only the same partner, the nearer takes it.
    """
    reach = MATCH_WINDOW * fs
    # The ends lie out of reach of everything, and of each other.
    ours, theirs = [*found, np.inf], [*true, -np.inf]
    pairs, i, j = [], 0, 0
    while i < len(found) and j < len(true):
        apart = ours[i] - theirs[j]
        spare = abs(ours[i + 1] - theirs[j + 1]) > reach  # the next two cannot pair off
        if apart < -reach or (spare and abs(ours[i + 1] - theirs[j]) < abs(apart)):
            i += 1
        elif apart > reach or (spare and abs(ours[i] - theirs[j + 1]) < abs(apart)):
            j += 1
        else:
            pairs.append((i, j))
            i, j = i + 1, j + 1
    mine, yours = np.array(pairs, np.intp).reshape(-1, 2).T
    return mine, yours


def detection_errors(found: Indices, true: Indices, fs: float) -> tuple[Indices, Indices]:
    """The beats that were missed, and the detections that are no beat.

    A beat that is found twice is one hit and one false beat, as in ANSI/AAMI EC57.
    """
    found, true = np.asarray(found), np.asarray(true)
    mine, yours = matched(found.tolist(), true.tolist(), fs)
    return np.delete(true, yours), np.delete(found, mine)
