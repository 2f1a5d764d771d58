"""The package as users install it, and the downloaded notebooks on that install."""

import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from downloads import is_chapter

pytestmark = pytest.mark.install
ROOT = Path(__file__).parents[2]
CHAPTERS = sorted(path.stem for path in (ROOT / "book").glob("*.md") if is_chapter(path))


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


def installed(folder, *requirements):
    venv.create(folder, with_pip=True)
    run(
        folder / "bin/pip",
        "install",
        "--quiet",
        "-c",
        ROOT / "constraints.txt",
        *requirements,
        cwd=folder,
    )
    return folder / "bin"


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    # From a copy, since building writes into the source and other workers build too.
    skipped = shutil.ignore_patterns(".*", "_build", "*.egg-info", "__pycache__")
    source = shutil.copytree(ROOT, folder / "source", ignore=skipped)
    run(sys.executable, "-m", "build", "--outdir", folder, source, cwd=folder)
    return installed(folder / "venv", *folder.glob("*.whl"), "ipykernel", "nbclient")


def test_a_wheel_reproduces_without_data_or_the_books_tools(from_wheel, tmp_path):
    nothing = {"ECGWAVE_DATA": "", "ECGWAVE_REQUIRE_DATA": "", "ECGWAVE_CACHE": str(tmp_path)}
    assert "19.492" in run(from_wheel / "ecgwave", "reproduce", cwd=tmp_path, **nothing)
    packages = run(from_wheel / "pip", "freeze", cwd=tmp_path).lower()
    assert not re.search("sphinx|jupyter.book|neurokit|scikit.image|dask", packages)


def test_an_install_from_git_reproduces(tmp_path):
    folder = installed(tmp_path / "venv", f"git+{ROOT.as_uri()}")
    assert "Db12 is the best wavelet" in run(
        folder / "ecgwave", "reproduce", "georgieva2013", cwd=tmp_path
    )


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_notebook_is_clean_and_runs_anywhere(name, from_wheel, site, tmp_path):
    for edition in ("student", "."):
        source = (site / "notebooks" / edition / f"{name}.ipynb").read_text("utf-8")
        cells = ["".join(cell["source"]) for cell in json.loads(source)["cells"]]
        assert not re.search(r"\{[a-z:]+\}`|```\{|^\([\w-]+\)=$|^:\w+:", "\n".join(cells), re.M)
        assert edition == "." or "**Solution**" not in cells
    (tmp_path / "chapter.ipynb").write_text(source, "utf-8")
    path = f"{from_wheel}{os.pathsep}{os.environ['PATH']}"
    # The build has just recomputed the experiments; here it is the notebook that is on trial.
    run(
        from_wheel / "jupyter",
        "execute",
        "chapter.ipynb",
        cwd=tmp_path,
        PATH=path,
        ECGWAVE_RECORDED="1",
    )
