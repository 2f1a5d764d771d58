"""Programs written against the module names of releases 0.1 and 0.2."""

import ast
import inspect
import pickle
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import ecgwave
from ecgwave._moved import MOVED

NOTEBOOKS = sorted((Path(__file__).parent / "reference").glob("notebooks-*/*.txt"))


def test_every_released_notebook_is_kept():
    counts = Counter(path.parent.name for path in NOTEBOOKS)
    assert counts == {"notebooks-0.1": 19, "notebooks-0.2": 32}


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_notebook_finds_all_that_it_imports(notebook):
    nodes, names = list(ast.walk(ast.parse(notebook.read_text("utf-8")))), {}
    lines = [ast.unparse(n) for n in nodes if isinstance(n, ast.Import | ast.ImportFrom)]
    exec("\n".join(line for line in lines if "ecgwave" in line), names)
    modules = {name: value for name, value in names.items() if inspect.ismodule(value)}
    used = [n for n in nodes if isinstance(n, ast.Attribute) and ast.unparse(n.value) in modules]
    assert len(names) > 1
    assert [ast.unparse(n) for n in used if not hasattr(modules[n.value.id], n.attr)] == []


@pytest.mark.parametrize("old", [name for name, homes in MOVED.items() if len(homes) == 1])
def test_an_old_name_is_the_same_module(old):
    module = import_module(f"ecgwave.{old}")
    assert module is import_module(f"ecgwave.{MOVED[old][0]}")
    assert module.__spec__.name == module.__name__ == f"ecgwave.{MOVED[old][0]}"


def test_a_moved_package_does_not_run_its_modules_twice():
    assert import_module("ecgwave.faces.book.output") is import_module("ecgwave.figures.output")


def test_a_split_module_has_both_halves():
    old = import_module("ecgwave.methods.wavelet")
    assert old.wavelet_denoise is ecgwave.wavelet_denoise
    assert old.decompose is import_module("ecgwave.wavelets.transform").decompose


def test_a_pickle_finds_its_class():
    assert pickle.loads(b"cecgwave.methods.quality\nQualityReport\n.") is ecgwave.QualityReport


@pytest.mark.parametrize("name", ["ecgwave.methods.nothing", "ecgwave.faces.book.nothing"])
def test_a_name_that_never_was_is_not_found(name):
    with pytest.raises(ModuleNotFoundError, match="nothing"):
        import_module(name)
