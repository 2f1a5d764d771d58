"""A study's result tables: computed from the recordings, or read from the recorded run."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

import numpy as np
import pandas as pd

from ecgwave.data import physionet
from ecgwave.data.atomic import replacing
from ecgwave.data.cache import DataUnavailableError, cache_folder, flag
from ecgwave.studies.names import BENCHMARKS

Tables = dict[str, pd.DataFrame]
RECORDED = Path(__file__).with_name("recorded")
#: In a study's recorded run: tables that only a released notebook reads, and nothing computes.
RETIRED = "retired"
#: The value of ECGWAVE_RECORDED that has the papers rerun, and the benchmarks not.
BENCHMARKS_ONLY = "benchmarks"
_LIBRARIES = ("numpy", "scipy", "pandas", "PyWavelets", "numba", "llvmlite", "sleepecg", "wfdb")
_PEERS = {"dask", "neurokit2", "scikit-image"}


@dataclass(frozen=True)
class Study:
    """An experiment on a fixed list of records."""

    name: str
    records: Sequence[str]
    compute: Callable[[], Tables]
    needs_peers: bool = False
    #: Tables that depend on the machine, and so are never stale.
    timings: tuple[str, ...] = ()
    #: How far, absolutely plus relatively, another processor's rounding may move a number.
    rounding: float = 1e-4
    #: Significant digits to keep.
    digits: int = 6


@dataclass(frozen=True)
class Results:
    """Tables by name, and why they are the recorded ones if they are."""

    tables: Tables
    not_recomputed: str | None = None
    study: str = ""

    def __getitem__(self, name: str) -> pd.DataFrame:
        retired = RECORDED / self.study / RETIRED / f"{name}.csv"
        if name not in self.tables and retired.is_file():
            return pd.read_csv(retired)
        return self.tables[name]

    @property
    def notice(self) -> str:
        """One sentence on where the numbers come from."""
        if self.not_recomputed is None:
            return "The results of the full run were recomputed from the PhysioNet recordings."
        return (
            "The results of the full run are a saved copy, the recorded run, and were not "
            f"recomputed: {self.not_recomputed}"
        )


def read_tables(folder: Path) -> Tables:
    """Every table in a folder."""
    return {path.stem: pd.read_csv(path) for path in sorted(folder.glob("*.csv"))}


def write_tables(tables: Tables, folder: Path, digits: int = 6) -> None:
    """Store tables as CSV, to so many significant digits."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        with replacing(folder / f"{name}.csv", overwrite=True) as scratch:
            table.to_csv(scratch, index=False, float_format=f"%.{digits}g", lineterminator="\n")


def _version(library: str) -> str | None:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return None


def missing_peers() -> list[str]:
    """The libraries that the benchmarks compare with, and that are not installed."""
    return sorted(peer for peer in _PEERS if _version(peer) is None)


def _fingerprint() -> str:
    """Changes whenever the code or the libraries behind a result do."""
    package = RECORDED.parents[1]
    digest = hashlib.sha256(str([_version(n) for n in (*_LIBRARIES, *sorted(_PEERS))]).encode())
    for layer in ("data", "signals", "wavelets", "beats", "denoisers", "quality", "studies"):
        for path in sorted((package / layer).rglob("*")):
            if path.suffix in (".py", ".txt", ".csv") and RECORDED not in path.parents:
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def run_afresh(study: Study) -> Tables:
    """Run a study, and give its tables as they would be read back from a recorded run."""
    _check_needs(study)
    with tempfile.TemporaryDirectory() as scratch:
        write_tables(study.compute(), Path(scratch), study.digits)
        return read_tables(Path(scratch))


def _check_needs(study: Study) -> None:
    if study.needs_peers and (missing := missing_peers()):
        raise DataUnavailableError(f"they need {', '.join(missing)} (the 'peers' extra).")
    for record in study.records:
        physionet.locate(record)


def computed(study: Study, fresh: bool = False) -> Tables:
    """Run a study, or reuse what this same code has already computed on this machine."""
    kept = cache_folder() / "results" / _fingerprint() / study.name
    if kept.is_dir() and not fresh:
        _check_needs(study)
        return read_tables(kept)
    tables = run_afresh(study)
    # Keeping is a convenience: a read-only cache, or another run's copy, is no failure.
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=kept.parent) as staging:
            write_tables(tables, Path(staging) / "tables", study.digits)
            (Path(staging) / "tables").rename(kept)
    return tables


def why_recorded(study: Study) -> str | None:
    """Why the environment asks for this study's recorded run, if it does."""
    if os.environ.get("ECGWAVE_RECORDED", "").strip().lower() != BENCHMARKS_ONLY:
        return "ECGWAVE_RECORDED=1 is set." if flag("ECGWAVE_RECORDED") else None
    if study.name in BENCHMARKS:
        return "this build reruns the four papers, but not the benchmarks."
    return None


def results(study: Study, fresh: bool = False) -> Results:
    """The study's results; the recorded run if its recordings cannot be had."""
    recorded = RECORDED / study.name
    reason = why_recorded(study) if recorded.is_dir() else None
    if reason is None:
        try:
            return Results(computed(study, fresh), study=study.name)
        except DataUnavailableError as error:
            if flag("ECGWAVE_REQUIRE_DATA") or not recorded.is_dir():
                raise
            reason = str(error)
    return Results(read_tables(recorded), reason, study.name)


def stale_tables(study: Study, now: Tables, recorded: Tables) -> list[str]:
    """The names of the recorded tables that a new run does not confirm."""

    def same(a: pd.DataFrame, b: pd.DataFrame) -> bool:
        if a.shape != b.shape or list(a) != list(b):
            return False
        numeric = a.select_dtypes("number").columns.intersection(b.select_dtypes("number").columns)
        close = np.allclose(a[numeric], b[numeric], study.rounding, study.rounding, equal_nan=True)
        return close and a.drop(columns=numeric).equals(b.drop(columns=numeric))

    both = now.keys() & recorded.keys()
    changed = {name for name in both - set(study.timings) if not same(now[name], recorded[name])}
    return sorted(changed | (now.keys() ^ recorded.keys()))
