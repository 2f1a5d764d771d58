"""The PhysioNet records that the book uses, named as ``"mitdb/100"``."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache, partial
from importlib.resources import files
from pathlib import Path

import numpy as np
import wfdb
from numpy.typing import NDArray
from tqdm import tqdm

from ecgwave.data.cache import find
from ecgwave.data.fetching import fetch, fetch_together
from ecgwave.data.recording import Recording

_CHALLENGE = "challenge-2011"
#: A mirror may hold the first ten minutes of e0103 in place of the two-hour record.
_EXCERPTS = {"edb/e0103": "edb-excerpts/e0103"}
_FOLDERS = {_CHALLENGE: "1.0.0/set-a", "ludb": "1.0.1/data"}
_DATABASES = ("mitdb", "nstdb", "edb", "qtdb", "ludb", _CHALLENGE)
FLUTTERING = ("mitdb/203", "mitdb/222")
#: Noisy, paced or fluttering: no clean reference for a denoiser, but a test for a detector.
_UNCLEAN = (*FLUTTERING, "mitdb/104", "mitdb/108", "mitdb/228", "mitdb/232")
_ST_T_EXCERPTS = "0104 0106 0107 0110 0121 0133 0166 0170 0203 0303 0406 0509 0603 0704"
BEAT_SYMBOLS = tuple("NLRBAaJSVrFejnE/fQ?")


def _lines(name: str) -> list[list[str]]:
    text = files("ecgwave.data").joinpath(name).read_text()
    return [line.split() for line in text.splitlines() if not line.startswith("#")]


@cache
def digests() -> dict[str, str]:
    """The pinned SHA-256 of each file, by its path under PhysioNet's ``files/``."""
    return {name: digest for name, digest in _lines("digests.txt")}  # noqa: C416


def catalogued(name: str) -> tuple[str, ...]:
    """Every record of one database that the book uses anywhere, in name order."""
    if name == _CHALLENGE:
        return tuple(f"{name}/{n}" for n in sorted(n for n, _ in _lines("challenge-2011.txt")))
    signals = (Path(f) for f in digests() if f.startswith(f"{name}/") and f.endswith(".dat"))
    return tuple(sorted({f"{name}/{path.stem}" for path in signals}))


def database(name: str) -> tuple[str, ...]:
    """The records of one database on which the papers are rerun and the denoisers scored."""
    if name == "qtdb":
        return tuple(f"qtdb/sele{number}" for number in _ST_T_EXCERPTS.split())
    return tuple(record for record in catalogued(name) if record not in _UNCLEAN)


@cache
def known() -> tuple[str, ...]:
    """Every record of the catalogue."""
    return tuple(record for name in _DATABASES for record in catalogued(name))


def choices(mistaken: str) -> str:
    """A sentence that lists the records that a mistaken name may have meant."""
    source = mistaken.partition("/")[0]
    source = source if source in _DATABASES else "mitdb"
    others = ", ".join(f"{name}/" for name in _DATABASES if name != source)
    return f"The known records are {', '.join(catalogued(source))}; and others under {others}."


def challenge_labels() -> dict[str, bool]:
    """Whether the Challenge 2011 annotators found each record acceptable."""
    return {f"{_CHALLENGE}/{n}": mark == "acceptable" for n, mark in _lines("challenge-2011.txt")}


def _stem(record: str) -> str:
    source, _, name = record.partition("/")
    stem = f"{source}/{_FOLDERS.get(source, '1.0.0')}/{name}"
    if f"{stem}.dat" not in digests() and not (source == _CHALLENGE and name.isdigit()):
        raise ValueError(f"{record!r} is not in the catalogue. {choices(record)}")
    return stem


def locate(record: str) -> Path:
    """The verified local record, as a path without extension; downloaded if need be."""
    stem = _stem(record)
    if record in _EXCERPTS and not find(f"{stem}.dat") and find(f"{_EXCERPTS[record]}.dat"):
        stem = _EXCERPTS[record]
    pinned = {name: digests().get(name) for name in (f"{stem}.hea", f"{stem}.dat")}
    inspect = None if all(pinned.values()) else partial(_checksum_fault, Path(stem).name)
    return fetch_together(pinned, inspect) / Path(stem).name


def _checksum_fault(name: str, folder: Path) -> str | None:
    """Check a record that has no pinned digest against the sums in its own header."""
    with suppress(ValueError, LookupError, TypeError, FileNotFoundError):
        record = wfdb.rdrecord(str(folder / name), physical=False)
        if not np.any((record.d_signal.sum(axis=0) - record.checksum) % 65536):
            return None
    return f"{name}.hea and {name}.dat do not agree as a WFDB header and its samples"


def download(records: Iterable[str]) -> None:
    """Fetch these records, with one bar over the many small ones."""
    for record in tqdm(dict.fromkeys(records), "PhysioNet records", leave=False, delay=2):
        locate(record)


def download_all() -> None:
    """Fetch all that the book uses, annotations too."""
    download(["edb/e0103", *(record for record in known() if not record.startswith("edb/"))])
    for name, digest in digests().items():
        if not name.endswith((".dat", ".hea")):
            fetch(name, digest)


def load(record: str, samples: int | None = None) -> Recording:
    """A record, or its first ``samples``."""
    if record.startswith("ludb/"):
        # Its headers scale every lead to 1 mV. The stored integers are µV: II = I + III in them.
        stored = wfdb.rdrecord(str(locate(record)), sampto=samples, physical=False)
        return Recording(stored.d_signal / 1000, stored.fs, tuple(stored.sig_name))
    signal, fields = wfdb.rdsamp(str(locate(record)), sampto=samples)
    return Recording(signal, fields["fs"], tuple(fields["sig_name"]))


def is_annotated(record: str, extension: str) -> bool:
    """Whether the record has marks of this kind."""
    return f"{_stem(record)}.{extension}" in digests()


def annotations(
    record: str, extension: str = "atr"
) -> tuple[NDArray[np.integer], NDArray[np.str_]]:
    """The database authors' marks: sample numbers and symbols."""
    name = f"{_stem(record)}.{extension}"
    marks = wfdb.rdann(str(fetch(name, digests()[name]).with_suffix("")), extension)
    return marks.sample, np.array(marks.symbol)


def beats(record: str) -> tuple[NDArray[np.integer], NDArray[np.str_]]:
    """The annotations that mark a beat."""
    positions, symbols = annotations(record)
    is_beat = np.isin(symbols, BEAT_SYMBOLS)
    return positions[is_beat], symbols[is_beat]
