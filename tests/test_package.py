"""The public surface, the layers, and start-up."""

import ast
import doctest
import inspect
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ecgwave

PACKAGE = Path(ecgwave.__file__).parent
#: A folder imports only from the rows below its own.
ROWS = [
    ["cli", "figures"],
    ["studies"],
    ["denoisers", "quality"],
    ["beats"],
    ["wavelets"],
    ["signals"],
    ["data"],
]
ARRAYS_ONLY = {"denoisers", "quality", "beats", "wavelets", "signals"}
#: Released signatures. Arguments may be added, with defaults; none may change or go.
RELEASED = {
    "read": "path fs unit gain leads decimal start duration",
    "Recording": "signal fs leads",
    "reproduce": "paper recordings",
    "select_threshold": "x rule",
    "wavelet_denoise": "signal wavelet level rule mode noise extension",
    "select_wavelet": "signal criterion wavelets level fs",
    "denoise": "signal fs method highpass mains",
    "borrowed_intervals": "signal fs highpass mains",
    "detect_beats": "signal fs",
    "delineate": "signal fs",
    "assess_quality": "signal fs",
    "QualityReport": "acceptable summary bad_intervals reasons lead_intervals",
    "benchmark": "functions recordings seed against noises levels seconds highpass harm",
    "leaderboard": "functions",
}


def test_the_public_surface():
    found = {
        name: " ".join(inspect.signature(getattr(ecgwave, name)).parameters)
        for name in ecgwave.__all__
    }
    assert found == RELEASED


@pytest.mark.parametrize(
    "name", [n for n in RELEASED if n not in ("read", "Recording", "QualityReport")]
)
def test_docstring_examples(name):
    function = getattr(ecgwave, name)
    test = doctest.DocTestParser().get_doctest(
        function.__doc__, {name: function, "np": np}, name, None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def folders_imported(source):
    """What a module takes from the package's top level, however the import is spelt."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert node.level <= 1, "a relative import stays in its folder"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names += [f"{alias.name}." for alias in node.names]
    return {name.split(".")[1] for name in names if name.startswith("ecgwave.")} - {"__version__"}


def test_every_spelling_of_an_import_is_seen():
    source = "import ecgwave.cli.main\nfrom ecgwave import beats\nfrom ecgwave.data import cache"
    assert folders_imported(source) == {"cli", "beats", "data"}


def test_the_rows_name_every_folder():
    folders = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert folders == {folder for row in ROWS for folder in row}


@pytest.mark.parametrize(("row", "folder"), [(k, f) for k, row in enumerate(ROWS) for f in row])
def test_imports_point_only_downward(row, folder):
    allowed = {folder, *(name for below in ROWS[row + 1 :] for name in below)}
    if folder in ARRAYS_ONLY:
        allowed.remove("data")
    if {"beats", "data"} <= allowed:
        allowed.add("_read")  # which joins those two
    for path in (PACKAGE / folder).rglob("*.py"):
        if path.parent.name != "template":  # the reader's program, which imports ecgwave itself
            assert folders_imported(path.read_text("utf-8")) <= allowed, path


def test_import_and_help_load_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "ecgwave", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "reproduce" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "scipy", "pandas", "joblib"))
