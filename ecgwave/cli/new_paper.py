"""``ecgwave new-paper``."""

import os
import shlex
import shutil
from argparse import Namespace
from pathlib import Path

from ecgwave.cli.terminal import printable
from ecgwave.data.atomic import replacing
from ecgwave.studies.names import PAPERS
from ecgwave.studies.published_tables import OUR_PAPERS

TEMPLATE = OUR_PAPERS / "template"
_FILES = ("paper.py", "table1.csv")


def run(options: Namespace) -> int:
    """Copy the template into a folder that is new, or has none of its files."""
    folder = Path(options.folder).expanduser()
    if folder.exists() and not folder.is_dir():
        raise FileExistsError(f"{folder} is a file: choose another name for the folder")
    if there := [name for name in _FILES if os.path.lexists(folder / name)]:
        raise FileExistsError(f"{folder / there[0]} exists, and is kept: choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(folder / _FILES[0], overwrite=False) as scratch:
        for name in _FILES:
            shutil.copyfile(TEMPLATE / name, scratch.with_name(name))
    named = f"./{folder}" if str(folder) in (*PAPERS, "all") else str(folder)
    print(printable(f"Wrote {' and '.join(_FILES)} in {folder}. They work as they are:"))
    print(printable(f"  ecgwave reproduce {shlex.quote(named)}"))
    return 0
