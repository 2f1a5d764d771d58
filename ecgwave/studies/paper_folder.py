"""Opening a paper: a folder with ``paper.py`` and its published tables, ours or the reader's."""

import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec, spec_from_file_location
from itertools import count
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import Any

import pandas as pd
from joblib import parallel_config

from ecgwave.data.cache import DataCorruptError, DataUnavailableError
from ecgwave.studies.compare import LITERAL, Paper
from ecgwave.studies.names import PAPERS
from ecgwave.studies.published_tables import OUR_PAPERS
from ecgwave.studies.recordings import Recordings

#: What an experiment returns: the paper's tables by number, and any others by name.
PaperTables = dict[int | str, pd.DataFrame]

_LOADS = count()
_ALIKE = 0.88  # for a name to pass for a misspelling, as SECOND does for SECONDS


@dataclass(frozen=True)
class Conclusion:
    """One entry of ``CLAIMS``."""

    statement: str
    test: Callable[[PaperTables], Any]
    evidence: Callable[[PaperTables], str] | None = None
    recordings: int = 1  # the fewest on which it can be judged


@dataclass(frozen=True)
class PaperFolder:
    """What a ``paper.py`` defines: its functions under these names, its constants in capitals."""

    folder: Path
    title: str
    experiment: Callable[..., PaperTables]
    claims: Sequence[Conclusion]
    records: Recordings = ()
    baseline: Callable[..., PaperTables] | None = None
    notes: Callable[[PaperTables], list[str]] | None = None
    readings: Mapping[str, Mapping[str, Any]] = field(default_factory=lambda: {LITERAL: {}})
    metrics: Mapping[int | str, str] = field(default_factory=dict)
    seeds: int = 5
    fs: float | None = None
    lowest_rate: float | None = None
    seconds: float | None = None
    shortest: float | None = None
    full_run: Paper | None = None

    @property
    def file(self) -> Path:
        """Its ``paper.py``."""
        return self.folder / "paper.py"

    @property
    def is_installed(self) -> bool:
        """Whether it is part of the package, which other processes can import too."""
        return _is_installed(self.folder)

    @contextmanager
    def running(self) -> Iterator[None]:
        """Run its code where that can be imported, and say at which line it fails."""
        with _naming_the_line(self.folder):
            if self.is_installed:
                yield
            else:
                with parallel_config("sequential", n_jobs=1):
                    yield


_FUNCTIONS = ("experiment", "baseline", "notes")
_REQUIRED = ("TITLE", "experiment", "CLAIMS")


def _is_installed(folder: Path) -> bool:
    return folder.parent == OUR_PAPERS.resolve()


@contextmanager
def _naming_the_line(folder: Path) -> Iterator[None]:
    try:
        yield
    except (DataUnavailableError, DataCorruptError, MemoryError):
        raise
    except SyntaxError as error:
        raise ValueError(f"{error.filename}, line {error.lineno}: {error.msg}") from error
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if folder in Path(frame.filename).parents]
        if not own:
            raise
        where = f"{own[-1].filename}, line {own[-1].lineno}"
        raise ValueError(f"{where}: {type(error).__name__}: {error}") from error


def _imported(folder: Path) -> ModuleType:
    """A folder's ``paper.py``. One outside the package is read afresh, since it may be edited."""
    if _is_installed(folder):
        return import_module(f"ecgwave.studies.papers.{folder.name}.paper")
    name, opening = f"ecgwave_paper_{next(_LOADS)}", folder / "__init__.py"
    spec = spec_from_file_location(name, opening) if opening.is_file() else None
    spec = spec or ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [str(folder)]
    sys.modules[name] = package = module_from_spec(spec)
    # Compiled files would litter the folder, and can hide an edit made within the same second.
    before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        invalidate_caches()
        if spec.loader and opening.is_file():
            spec.loader.exec_module(package)
        return import_module(f"{name}.paper")
    finally:
        sys.dont_write_bytecode = before


def find(paper: str | os.PathLike[str]) -> Path:
    """The folder that a name or a path stands for."""
    path = Path(paper).expanduser()
    if isinstance(paper, str) and paper in PAPERS:
        if (path / "paper.py").is_file():
            warnings.warn(
                f"{paper} is the book's own; for the folder, write ./{paper}", stacklevel=4
            )
        return (OUR_PAPERS / paper).resolve()
    if path.name == "paper.py" and path.is_file():
        path = path.parent
    if not path.is_dir():
        raise ValueError(
            f"unknown paper {str(paper)!r}; choose from {', '.join(PAPERS)}, "
            "or give the path of a paper's folder"
        )
    if not (path / "paper.py").is_file():
        raise ValueError(f"{path} has no paper.py; `ecgwave new-paper FOLDER` starts a paper")
    return path.resolve()


def _conclusion(entry: Any) -> Conclusion:
    keys = [one.name for one in fields(Conclusion)]
    if not isinstance(entry, Mapping) or not {"statement", "test"} <= entry.keys():
        raise ValueError('each of CLAIMS must be a dict with a "statement" and a "test"')
    if unknown := [key for key in entry if key not in keys]:
        raise ValueError(
            f"a claim has the unknown key {unknown[0]!r}; choose from {', '.join(keys)}"
        )
    found = Conclusion(**entry)
    if not callable(found.test) or not (found.evidence is None or callable(found.evidence)):
        raise ValueError('the "test" and the "evidence" of a claim must be functions of the tables')
    return found


def _described(folder: Path, defined: Mapping[str, Any]) -> PaperFolder:
    if missing := [name for name in _REQUIRED if name not in defined]:
        raise ValueError(f"it must define {', '.join(missing)}")
    names = {
        f.name: f.name if f.name in _FUNCTIONS else f.name.upper() for f in fields(PaperFolder)
    }
    unset = [name for name in names.values() if name not in defined]
    for name in defined.keys() - names.values():
        for meant in get_close_matches(name, unset, 1, _ALIKE):
            warnings.warn(
                f"{folder / 'paper.py'}: {name} has no effect here; is it {meant}?", stacklevel=4
            )
    given = {key: defined[name] for key, name in names.items() if defined.get(name) is not None}
    claims = [_conclusion(entry) for entry in defined["CLAIMS"]]
    given.update(folder=folder, claims=claims)
    paper = PaperFolder(**given)
    for key in ("fs", "lowest_rate", "seconds", "shortest"):
        if key in given and not (isinstance(given[key], Real) and given[key] > 0):
            raise ValueError(f"{names[key]} must be a positive number, not {given[key]!r}")
    if not isinstance(paper.seeds, int) or paper.seeds < 1:
        raise ValueError(f"SEEDS must be a whole number above 0, not {paper.seeds!r}")
    if LITERAL not in paper.readings:
        raise ValueError(f"READINGS must have one called {LITERAL!r}")
    return paper


def open_paper(paper: str | os.PathLike[str]) -> PaperFolder:
    """One of our four papers by its name, or any paper by its folder. This runs its code."""
    folder = find(paper)
    with _naming_the_line(folder):
        module = _imported(folder)
    try:
        return _described(folder, vars(module))
    except ValueError as error:
        raise ValueError(f"{folder / 'paper.py'}: {error}") from None
