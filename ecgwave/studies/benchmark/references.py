"""The clean leads that ``benchmark`` adds noise to, and what is wrong with each as a reference."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ecgwave.data import physionet
from ecgwave.data.cache import DataUnavailableError, flag
from ecgwave.denoisers.denoising import denoise
from ecgwave.signals.arrays import Array
from ecgwave.signals.filters import remove_baseline
from ecgwave.signals.metrics import snr
from ecgwave.studies import recordings
from ecgwave.studies.benchmark import cases
from ecgwave.studies.recordings import BUNDLED, Given, Recordings, UnusableError

SHORTEST = 5  # s
HALVES = {
    "tuning": cases.TUNING,
    "held out": [record for record in cases.RECORDS if record not in cases.TUNING],
}
_MUCH_WANDER = 0.1  # of a reference's power
_MUCH_NOISE = 20  # dB below it
_TALLEST = 50  # mV from lowest to highest; more is no voltage on the skin
_JUDGED_SECONDS = 60
_THE_BOOKS = (
    "The references from MIT-BIH are first leads, less their means. They have noise of their own, "
    "and wander unless highpass= is given; a method is charged for removing either."
)


@dataclass(frozen=True)
class Reference:
    """A lead with no gaps and no offset, and the length that was asked for, if any was."""

    record: str
    signal: Array
    fs: float
    asked: float | None


def _named(given: Recordings | None, gaps: list[str]) -> Mapping[str, Given]:
    if given is not None and not (isinstance(given, str) and given in HALVES):
        return recordings.by_name(given)
    records = cases.RECORDS if given is None else HALVES[given]
    try:
        for record in records:
            physionet.locate(record)
    except DataUnavailableError as error:
        if flag("ECGWAVE_REQUIRE_DATA"):
            raise
        gaps.append(f"Scoring on the bundled ECG alone, not the benchmark: {error}")
        records = [BUNDLED]
    return dict(zip(records, records, strict=True))


def _faults(x: Array, fs: float) -> Iterator[str]:
    """What a reference holds besides the ECG, where that is enough to bend its scores."""
    if np.ptp(x) > _TALLEST:
        yield (
            f"it spans {np.ptp(x):.3g} mV, so its unit is probably wrong, and with it RMSE, the ST "
            "level and the size of the planted waves; read it with unit= or gain="
        )
    steady = remove_baseline(x, fs, cases.HIGHPASS)
    if (wander := np.var(x - steady) / np.var(x)) > _MUCH_WANDER:
        yield (
            f"{wander:.0%} of its power is baseline wander, which counts as signal: under white "
            f"noise a method that removes it scores about {-10 * np.log10(wander):z.0f} dB at "
            f"most; highpass={cases.HIGHPASS} takes it out first"
        )
    start = steady[: round(_JUDGED_SECONDS * fs)]
    if (quiet := snr(start, denoise(start, fs))) < _MUCH_NOISE:
        yield (
            f"it has noise of its own, only about {quiet:.0f} dB below the ECG; a method is "
            "charged for removing that, so higher scores and lighter noises mean little"
        )


def references(
    given: Recordings | None,
    lengths: Sequence[float | None],
    highpass: float | None,
    notes: list[str],
    gaps: list[str],
) -> Iterator[Reference]:
    """Each recording at each length. ``notes`` gets what was used, and ``gaps`` what is amiss."""
    for record, source in _named(given, gaps).items():
        recording, the_books = recordings.load(source), source in (*cases.RECORDS, BUNDLED)
        if highpass and highpass >= recording.fs / 2:
            raise ValueError(f"highpass={highpass:g} Hz is not below half the rate of {record}")
        for asked in lengths:
            seconds = None if asked == np.inf else asked or cases.SECONDS
            shortest = SHORTEST if asked in (None, np.inf) else asked
            try:
                part, used = recordings.excerpt(recording, seconds, shortest)
            except UnusableError as error:
                at = f" at {asked:g} s" if len(lengths) > 1 else ""
                gaps.append(f"{record} is left out{at}: {error}.")
                continue
            x = part.signal[:, 0]
            x = remove_baseline(x, part.fs, highpass) if highpass else x
            x = x - x.mean()
            if the_books:
                notes.append(_THE_BOOKS)
            else:
                notes.append(f"{record}: {'; '.join(used)}, less its mean.")
                gaps.extend(f"{record}: {fault}." for fault in _faults(x, part.fs))
            yield Reference(record, x, part.fs, asked)
