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

LAYERS = ["data", "methods", "studies", "faces"]
#: Released signatures. Arguments may be added, with defaults; none may change or go.
RELEASED = {
    "read": "path fs unit gain leads decimal",
    "Recording": "signal fs leads",
    "select_threshold": "x rule",
    "wavelet_denoise": "signal wavelet level rule mode noise extension",
    "select_wavelet": "signal criterion wavelets level fs",
    "denoise": "signal fs method highpass mains",
    "assess_quality": "signal fs",
    "QualityReport": "acceptable summary bad_intervals reasons lead_intervals",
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


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_only_downward(layer):
    above = tuple(f"ecgwave.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :])
    for path in (Path(ecgwave.__file__).parent / layer).rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        imported = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        assert not [name for name in imported if name.startswith(above)], path


def test_import_and_help_load_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "ecgwave", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "reproduce" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "scipy", "pandas", "joblib"))
