"""The package as the notebooks' first cell installs it, and the notebooks on that install."""

import json
import os
import re
import subprocess
import sys
import venv
from itertools import pairwise

import pytest
from launch import Repository, install_cell
from pages import BOOK, is_chapter, pages
from scipy.signal import resample_poly

from ecgwave import Recording
from ecgwave.data.writing import write
from ecgwave.figures.exercises import FAILED, PASSED

pytestmark = pytest.mark.install
ROOT = BOOK.parent
CHAPTERS = [name for name, page in pages().items() if is_chapter(page)]
RELEASED = sorted((ROOT / "tests" / "reference").glob("notebooks-*/*.txt"))
RECORD = re.compile(r'^RECORD = ".*"$', re.MULTILINE)
#: For each paper, a change that a student might make to a function of its method.
EDITS = {
    "he2015": ("np.sqrt(2 * np.log(n))", "np.sqrt(np.log(n))"),
    "georgieva2013": ("np.abs(d).max()", "np.abs(d).mean()"),
    "murthy2015": ("np.argmin(", "np.argmax("),
    "chen2013": ("np.all(", "np.any("),
}


def run(*command, cwd, **environment):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def empty_environment(folder):
    venv.create(folder, with_pip=True)
    return folder / "bin"


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory, site):
    """As on Colab: old versions of the libraries are there, and the cell adds the wheel."""
    folder = tmp_path_factory.mktemp("wheel")
    tools, lowest = empty_environment(folder), run(sys.executable, ".ci/lowest.py", cwd=ROOT)
    pins = [pin for pin in lowest.split() if not re.match("neurokit|scikit|sleepecg", pin)]
    run(tools / "pip", "install", "--quiet", *pins, "ipykernel", "nbclient", cwd=folder)
    run(tools / "python", "-c", install_cell(None), cwd=site / "notebooks")
    # The newest SleepECG asks for a newer NumPy, which the cell must not let in.
    loaded = {pin for pin in pins if re.match("numpy|scipy|pandas|matplotlib|numba", pin)}
    listed = run(tools / "pip", "freeze", cwd=folder).split()
    assert len(loaded) == 5 and loaded <= {*listed, *(pin.removesuffix(".0") for pin in listed)}
    return tools


def test_a_wheel_reproduces_without_data_or_the_books_tools(from_wheel, tmp_path):
    nothing = {"ECGWAVE_DATA": "", "ECGWAVE_REQUIRE_DATA": "", "ECGWAVE_CACHE": str(tmp_path)}
    assert "19.492" in run(from_wheel / "ecgwave", "reproduce", cwd=tmp_path, **nothing)
    packages = run(from_wheel / "pip", "freeze", cwd=tmp_path).lower()
    assert not re.search("sphinx|jupyter.book|neurokit|scikit.image|dask", packages)


def test_the_cell_installs_from_git_into_an_empty_environment(tmp_path):
    tools = empty_environment(tmp_path / "venv")
    home = Repository("owner/name", run("git", "rev-parse", "HEAD", cwd=ROOT).strip())
    this_clone_instead = {
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.{ROOT.as_uri()}.insteadOf",
        "GIT_CONFIG_VALUE_0": "https://github.com/owner/name",
        "GIT_ALLOW_PROTOCOL": "file",
        "PIP_CONSTRAINT": str(ROOT / "constraints.txt"),
    }
    then = "\nimport ecgwave\nprint(ecgwave.wavelet_denoise.__name__)"  # with no restart
    cell = install_cell(home) + then
    assert "wavelet_denoise" in run(
        tools / "python", "-c", cell, cwd=tmp_path, **this_clone_instead
    )
    assert "Db12" in run(tools / "ecgwave", "reproduce", "georgieva2013", cwd=tmp_path)


def execute(notebook, tools, folder):
    """Run a notebook, and return its cells with their outputs."""
    (folder / "chapter.ipynb").write_text(json.dumps(notebook), "utf-8")
    path = f"{tools}{os.pathsep}{os.environ['PATH']}"
    # The build has just recomputed the experiments; here it is the notebook that is on trial.
    command = [tools / "jupyter", "execute", "--inplace", "chapter.ipynb"]
    run(*command, cwd=folder, PATH=path, ECGWAVE_RECORDED="1")
    return json.loads((folder / "chapter.ipynb").read_text("utf-8"))["cells"]


def downloaded(site, name):
    return json.loads((site / "notebooks" / f"{name}.ipynb").read_text("utf-8"))


def tagged(cell, tag):
    return tag in cell["metadata"].get("tags", [])


def worked_through(student, full):
    """The student's notebook as it comes, and then the full one from its first solution on.

    Each coding solution follows its starter and check, as when a student works in order.
    """
    given = [cell for cell in student["cells"] if tagged(cell, "starter") or tagged(cell, "check")]
    openings = [k for k, c in enumerate(full["cells"]) if "".join(c["source"]) == "**Solution**"]
    cells = list(student["cells"])
    for start, stop in pairwise([*openings, None]):
        solution = full["cells"][start:stop]
        if any(tagged(cell, "check") for cell in solution):
            cells += [given.pop(0), given.pop(0)]
        cells += solution
    return student | {"cells": [cell | {"id": str(k)} for k, cell in enumerate(cells)]}


def verdict(check):
    said = "".join("".join(output["text"]) for output in check["outputs"])
    assert "The code stopped" not in said, said
    return {PASSED[0]: "passes", FAILED[0]: "fails"}[said[0]]


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_notebook_is_clean_and_runs_anywhere(name, from_wheel, site, tmp_path):
    for edition in ("student", "."):
        notebook = downloaded(site, f"{edition}/{name}")
        cells = ["".join(cell["source"]) for cell in notebook["cells"]]
        assert not re.search(r"\{[a-z:]+\}`|```\{|^\([\w-]+\)=$|^:\w+:", "\n".join(cells), re.M)
        assert edition == "." or "**Solution**" not in cells
        assert cells[0].startswith("# This installs ecgwave")
    student = downloaded(site, f"student/{name}")
    ran = execute(worked_through(student, notebook), from_wheel, tmp_path)
    # A check fails on its starter, with or without the earlier answers, and passes on its solution.
    count = pages()[name].read_text("utf-8").count(":tags: [starter]")
    verdicts = [verdict(cell) for cell in ran if tagged(cell, "check")]
    assert verdicts == ["fails"] * count + ["fails", "passes"] * count
    if name not in EDITS:
        return
    # A student edits a function, and the paper's experiment gives another result.
    (at,) = [k for k, cell in enumerate(ran) if tagged(cell, "experiment")]
    old, new = EDITS[name]
    (k,) = [k for k, code in enumerate(cells) if code.startswith("# As in") and old in code]
    notebook["cells"][k]["source"] = cells[k].replace(old, new)
    edited = execute(notebook | {"cells": notebook["cells"][: at + 1]}, from_wheel, tmp_path)
    assert ran[at]["outputs"] and edited[at]["outputs"] != ran[at]["outputs"]


@pytest.mark.parametrize("name", EDITS)
def test_a_papers_notebook_runs_on_the_readers_file(name, from_wheel, site, ecg, tmp_path):
    """At 250 Hz, with its labels following the file, and the same numbers when run twice."""
    write(Recording(resample_poly(ecg[:10_800], 25, 36), 250, ("II",)), tmp_path / "mine.csv")
    notebook = downloaded(site, name)
    cells = [cell | {"source": "".join(cell["source"])} for cell in notebook["cells"]]
    (named,) = [k for k, cell in enumerate(cells) if RECORD.search(cell["source"])]
    (at,) = [k for k, cell in enumerate(cells) if tagged(cell, "experiment")]
    cells[named]["source"] = RECORD.sub('RECORD = "mine.csv"', cells[named]["source"])
    cells.insert(at, cells[at] | {"id": "again"})
    ran = execute(notebook | {"cells": cells}, from_wheel, tmp_path)

    def printed(cell):
        return "".join("".join(out.get("text", "")) for out in cell.get("outputs", []))

    assert printed(ran[at]) == printed(ran[at + 1]) and "mine.csv" in printed(ran[at])
    comparison = printed(next(cell for cell in ran[at + 2 :] if cell["cell_type"] == "code"))
    assert "mine.csv" in comparison and re.search("Neither|not have|none for|no value", comparison)
    assert not re.search("stand-in|record 1|e0103", printed(ran[at]) + comparison)


@pytest.mark.parametrize("notebook", RELEASED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_notebook_still_runs(notebook, from_wheel, tmp_path):
    script = tmp_path / "notebook.py"
    script.write_text(notebook.read_text("utf-8") + "print('the end')\n", "utf-8")
    printed = run(from_wheel / "python", script, cwd=tmp_path, ECGWAVE_RECORDED="1")
    assert printed.endswith("the end\n")
