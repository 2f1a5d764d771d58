"""``ecgwave.benchmark``: score anyone's denoiser as the book scores its own."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from ecgwave.signals.arrays import Array, as_positive, check_choice
from ecgwave.studies.benchmark import cases, collecting
from ecgwave.studies.benchmark.entrants import ENTRANTS, USUAL, Entrant, outsider
from ecgwave.studies.benchmark.noises import chosen
from ecgwave.studies.benchmark.plan import Condition, Job, Plan
from ecgwave.studies.benchmark.references import SHORTEST, references
from ecgwave.studies.benchmark.result import BenchmarkResult
from ecgwave.studies.recordings import Recordings

Functions = Mapping[str, Callable[[Array, float], Array]]


def _numbers(given: Any, name: str) -> list[float]:
    """One number or several, each once."""
    several = isinstance(given, Iterable) and not isinstance(given, str)
    listed = list(given) if several else [given]
    if not listed or not all(isinstance(x, Real) and not isinstance(x, bool) for x in listed):
        raise ValueError(f"{name} must be a number or a list of numbers, not {given!r}")
    return list(dict.fromkeys(map(float, listed)))


def _as_seed(seed: Any) -> int:
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(1, 2**63))
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise ValueError(f"seed must be a whole number or a NumPy Generator, not {seed!r}")
    return int(seed)


def _entrants(
    functions: Functions, against: str | Iterable[str] | None, gaps: list[str]
) -> dict[str, Entrant]:
    """The reader's functions, then the rivals that can run here."""
    if not isinstance(functions, Mapping):
        raise TypeError('give each function a name: benchmark({"mine": function})')
    if isinstance(against, str):
        against = ENTRANTS if against == "all" else [against]
    rivals = list(USUAL if against is None else against)
    for name in rivals:
        check_choice(name, ENTRANTS, "method")
    for name, function in functions.items():
        if not isinstance(name, str) or not callable(function):
            raise TypeError(f"functions must map names to functions, but {name!r} is {function!r}")
        if name in rivals:
            raise ValueError(f"the benchmark already has {name!r}; choose another name")
    if absent := [name for name in rivals if not ENTRANTS[name].installed]:
        gaps.append(
            f"Not installed, and so left out: {'; '.join(absent)}. "
            "They need scikit-image and NeuroKit2, the package's extra 'peers'."
        )
    yours = {name: outsider(function) for name, function in functions.items()}
    return yours | {name: ENTRANTS[name] for name in rivals if name not in absent}


def _conditions(noises: Recordings | None, levels: Any, gaps: list[str]) -> list[Condition]:
    asked = None if levels is None else _numbers(levels, "levels")
    if asked and not np.isfinite(asked).all():
        raise ValueError(f"levels are input SNRs in dB, and must be finite, not {levels!r}")
    return [
        Condition(name, level, add)
        for name, (add, usual) in chosen(noises, gaps).items()
        for level in asked or usual
    ]


def _in_order(jobs: list[Job]) -> list[Job]:
    """The scores and then the harms, each by condition and then by recording."""
    names = list(dict.fromkeys(job.labels["condition"] for job in jobs))
    return sorted(jobs, key=lambda job: (job.table == "harm", names.index(job.labels["condition"])))


def benchmark(
    functions: Functions,
    recordings: Recordings | None = None,
    seed: int | np.random.Generator = 0,
    *,
    against: str | Iterable[str] | None = None,
    noises: Recordings | None = None,
    levels: float | Iterable[float] | None = None,
    seconds: float | Iterable[float] | None = None,
    highpass: float | None = None,
    harm: bool = True,
) -> BenchmarkResult:
    """Score your denoisers, and the harm that they do, beside the package's methods and peers.

    Noise is added to each recording, every method gets the same noisy samples, and its output is
    compared with the recording. Whatever cannot be had or measured is named in a warning and in
    the result's ``notes``, and the rest goes on. Every core is used.

    Parameters
    ----------
    functions : mapping of str to callable
        Each is called as ``function(signal, fs)`` with a copy of one lead in mV, and returns the
        denoised lead.
    recordings : path, Recording, or a list or mapping of them, optional
        The references, which should be quiet. Of each, the first lead is used, at its own rate,
        less its mean, in a stretch with no gap. The default is the book's 24 MIT-BIH records
        (about 50 MB, downloaded once), and ``"tuning"`` and ``"held out"`` are their halves. If
        they cannot be had, the bundled ECG stands in, which is also known as ``"bundled"``.
    seed : int or Generator
        With a recording's name, it fixes the noise. 0 gives the book's own cases.
    against : str or list of str, optional
        Methods of :func:`denoise`, peers as :func:`leaderboard` names them, or ``"all"``. The
        default is ``"auto"``, ``"wiener"``, ``"scikit-image cycle_spin"``,
        ``"NeuroKit2 neurokit"`` and ``"none"``. NeuroKit2's cleaners remove the baseline, so they
        enter only where the reference has been high-passed.
    noises : str, path, Recording, or a list or mapping of them, optional
        ``"white"`` and ``"pink"``; PhysioNet's recorded ``"muscle"``, ``"electrode motion"`` and
        ``"baseline wander"``; or recordings of your own noise. The default is white, muscle and
        electrode motion. Recorded noise is resampled to each recording's rate. Under it, the
        reference and every method's input are high-passed at 0.5 Hz.
    levels : float or list of float, optional
        The input SNRs in dB. The default is 0, 10 and 20 for white noise, and 6 for the others.
    seconds : float or list of float, optional
        The lengths to use, from 5 up; ``np.inf`` is the whole. A recording is left out of a length
        that it lacks. The default is 300, or all of a shorter recording.
    highpass : float, optional
        First remove the recordings' own wander, below this frequency in Hz. Give 0.5 if your
        function removes the baseline, or it is charged for that.
    harm : bool
        Whether to measure harm. That is done on the first 60 s, under each condition and with no
        added noise, and calls each function a dozen times a case.

    Returns
    -------
    result
        It has the methods ``summary()``, ``compare(first, second)`` and ``plot()``, and these
        attributes. Each table starts with the columns ``record``, ``half`` (``"tuning"`` if
        ``"auto"`` was tuned on it, or ``"held out"``), ``condition`` (such as ``"white 10 dB"``),
        ``noise``, ``level``, ``seconds`` and ``method``.

        ``scores``
            A row per case and method: ``SNR`` (dB), ``RMSE`` (mV), ``PRD`` (%), ``correlation``.
        ``harm``
            A row per case, method and ``measure``, with its ``value`` and ``unit``.
        ``failures``
            A row wherever a method raised, or returned NaN or the wrong length: the ``table`` in
            which its values are therefore NaN, and the ``error``.
        ``notes``
            Sentences on what was used, what was left out, and what is wrong with a reference.

    Notes
    -----
    The measures of harm are these. Their truth is what :func:`delineate` finds on the reference.

    ``absent P drawn in``
        The percentage of a P wave that appears in a beat which has none. The ideal is 0.
        It is negative if upside down, so recordings can cancel in a mean: see ``harm`` itself.
    ``lone P kept``, ``P between beats kept``, ``inverted P kept``, ``lengthening PR kept``
        The percentage of a planted wave that comes through. The ideal is 100. These and the
        absent P need sinus rhythm.
    ``fibrillation kept``, ``T-wave alternans kept``, ``ST shift kept``, ``pacing spikes kept``
        The same, in any rhythm.
    ``R amplitude error``, ``ST level error``
        The median size over the beats, in % and µV.
    ``PR right``, ``QRS right``, ``QT right``
        The percentage of intervals within 20 ms. One that can no longer be measured is wrong.
    ``PR error``, ``QRS error``, ``QT error``
        The mean size in ms, over those that can still be measured; NaN if none can.
    ``beats missed``, ``false beats``, ``delay``
        Per 100 beats, by :func:`detect_beats`; and the median shift of the R peaks in ms.

    Examples
    --------
    >>> def smooth(signal, fs):
    ...     return np.convolve(signal, np.ones(5) / 5, "same")
    >>> quick = {"against": "none", "noises": "white", "levels": 5, "seconds": 10, "harm": False}
    >>> result = benchmark({"mine": smooth}, "bundled", **quick)
    >>> result.summary().loc["white 5 dB", "SNR (dB)"].round().to_dict()
    {'mine': 12.0, 'none': 5.0}
    """
    notes: list[str] = []
    gaps: list[str] = []  # the notes that deserve a warning
    lengths = None if seconds is None else _numbers(seconds, "seconds")
    if lengths and not all(length >= SHORTEST for length in lengths):
        raise ValueError(f"seconds must be at least {SHORTEST}, not {seconds!r}")
    if highpass is not None:
        highpass = as_positive(highpass, "highpass, a frequency in Hz,")
    entrants, conditions = _entrants(functions, against, gaps), _conditions(noises, levels, gaps)
    plan = Plan(
        entrants,
        conditions,
        _as_seed(seed),
        steady=bool(highpass),
        several_lengths=len(lengths or ()) > 1,
        has_outsiders=bool(functions),
    )

    jobs: list[Job] = []
    lacking: dict[tuple[str, str], list[str]] = {}
    for reference in references(recordings, lengths or [None], highpass, notes, gaps):
        jobs += plan.scoring(reference, gaps)
        jobs += plan.harming(reference, lacking, gaps) if harm else []
    jobs = _in_order([job for job in jobs if job.task.entrants])
    for (what, reason), records in lacking.items():
        expected = set(records) <= set(cases.RECORDS)
        where = ", ".join(dict.fromkeys(records))
        (notes if expected else gaps).append(f"Not measured on {where}, since {reason}: {what}.")
    if benched := [name for name in entrants if any(name not in j.task.entrants for j in jobs)]:
        notes.append(
            "Peers that remove the baseline enter only where the reference is high-passed, which "
            f"highpass=0.5 makes everywhere: {'; '.join(benched)}."
        )
    if not any(job.table == "scores" for job in jobs):
        reasons = gaps or ["No method can enter; give a function, or others with against=."]
        raise ValueError("\n".join(["There is nothing to score.", *dict.fromkeys(reasons)]))

    found = collecting.run(jobs, notes)
    scores, harms, failures = collecting.tables(jobs, found)
    gaps += collecting.troubles(harms, failures, list(functions))
    gaps += collecting.baseline_removers(found, list(functions))
    if gaps:
        warnings.warn("\n".join(dict.fromkeys(gaps)), stacklevel=2)
    said, traces = tuple(dict.fromkeys(gaps + notes)), collecting.traces(jobs, found)
    return BenchmarkResult(scores, harms, failures, said, tuple(functions), traces)
