"""The leaderboard, with room for the reader's own denoiser."""

import warnings
from collections.abc import Callable, Mapping

import pandas as pd

from ecgwave.data.cache import DataUnavailableError, flag
from ecgwave.data.examples import bundled_ecg
from ecgwave.signals.arrays import Array
from ecgwave.studies.benchmark.accuracy import STUDY, score
from ecgwave.studies.benchmark.cases import WHITE, leaderboard_cases, white_case
from ecgwave.studies.benchmark.entrants import OURS, outsider
from ecgwave.studies.results import RECORDED, read_tables


def ranking(scores: pd.DataFrame) -> pd.DataFrame:
    """Mean SNR by method and condition, the best on white noise first."""
    table = scores.pivot_table("SNR", "method", "condition", sort=False)
    table.insert(0, "white, mean", table[list(WHITE)].mean(axis=1))
    return table.sort_values("white, mean", ascending=False, kind="stable")


def leaderboard(
    functions: Mapping[str, Callable[[Array, float], Array]] | None = None,
) -> pd.DataFrame:
    """Score your own denoisers beside the package's methods and their peers.

    Your functions run on the book's benchmark: five minutes of 24 MIT-BIH records, under white
    noise at five levels and three recorded noises (about 50 MB, downloaded once). The other rows
    are the recorded run on the same cases. If the recordings cannot be had, a warning says so,
    and your functions and the package's methods are all run on the bundled ECG instead.
    This gives SNR alone: for harm, or your own recordings, use :func:`benchmark`.

    Parameters
    ----------
    functions : mapping of str to callable, optional
        Each is called as ``function(signal, fs)`` with one lead, and returns the denoised lead.
        Under recorded noise, the lead has been high-passed at 0.5 Hz already.

    Returns
    -------
    DataFrame
        A row per record, condition and method, with the columns ``record``, ``half``
        (``"tuning"`` or ``"held out"``), ``condition``, ``method`` and ``SNR`` (in dB).

    Examples
    --------
    >>> scores = leaderboard()
    >>> scores.groupby("condition").get_group("muscle").groupby("method")["SNR"].mean().idxmax()
    'auto'
    """
    recorded = read_tables(RECORDED / STUDY.name)["scores"]
    if not functions:
        return recorded
    if taken := set(functions) & set(recorded["method"]):
        raise ValueError(f"the leaderboard already has {min(taken)!r}; choose another name")
    entrants = {name: outsider(function) for name, function in functions.items()}
    try:
        cases = leaderboard_cases()
    except DataUnavailableError as error:
        if flag("ECGWAVE_REQUIRE_DATA"):
            raise
        warnings.warn(f"Scoring on the bundled ECG alone, not the benchmark: {error}", stacklevel=2)
        x = bundled_ecg().signal[:, 0]
        cases = [white_case("bundled", x - x.mean(), condition) for condition in WHITE]
        return score(cases, OURS | entrants, "leaderboard")
    return pd.concat([recorded, score(cases, entrants, "leaderboard")], ignore_index=True)
