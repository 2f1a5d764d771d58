"""Run the whole book's code before Sphinx reads it, on every core.

MyST-NB would run one chapter at a time. Instead it finds each in its cache, which every build
empties first. It runs a chapter itself only if that is not there, and so reports any failure.
"""

import os
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbclient
import nbformat
from joblib import cpu_count
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from listings import expand
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient.exceptions import CellExecutionError
from pages import BOOK
from sphinx.application import Sphinx
from sphinx.util import logging
from traitlets.config import Config

from ecgwave.data import physionet
from ecgwave.studies import catalogue
from ecgwave.studies.names import BENCHMARKS, PAPERS
from ecgwave.studies.results import results, why_recorded

#: A chapter that reads this clock is timing its own code, and gets the machine to itself.
_CLOCK = "perf_counter"


def _say(done: str, start: float) -> None:
    logging.getLogger(__name__).info(f"ecgwave: {done} in {time.monotonic() - start:.0f} s")


def download_ahead() -> None:
    """Fetch the records of the studies that this build reruns. A chapter fetches any others."""
    studies = [catalogue.study(name) for name in (*PAPERS, *BENCHMARKS)]
    rerun = [study for study in studies if why_recorded(study) is None]
    if len(rerun) == len(studies):
        physionet.download_all()  # the tests read these too, and never download
    else:
        physionet.download([record for study in rerun for record in study.records])


def compute_studies() -> None:
    """Compute each study once, so that no two chapters start the same one."""
    for name in (*PAPERS, *BENCHMARKS):
        start = time.monotonic()
        if results(catalogue.study(name)).not_recomputed is None:
            _say(f"computed the study {name}", start)


def _run(page: Path, timeout: int) -> Any:
    """A chapter's notebook with its outputs, or None if a cell fails."""
    notebook, start = read_myst_markdown_notebook(expand(page.read_text("utf-8"))), time.monotonic()
    with tempfile.TemporaryDirectory() as sockets:
        # Two kernels that start together can pick the same TCP port.
        own = {"transport": "ipc", "ip": f"{sockets}/kernel"} if os.name == "posix" else {}
        # Timings would go into the cells' metadata, by which the cache knows a notebook.
        config = Config(KernelManager=own, NotebookClient={"record_timing": False})
        try:
            nbclient.execute(notebook, str(page.parent), timeout=timeout, config=config)
        except CellExecutionError:
            return None
    _say(f"ran the chapter {page.stem}", start)
    return notebook


def executed(app: Sphinx, page: Path) -> Any:
    """A page's notebook with its outputs, which the copy that MyST-NB writes may lack."""
    config = vars(app.env)["mystnb_config"]
    written = Path(config.output_folder, page.relative_to(BOOK.parent)).with_suffix(".ipynb")
    notebook = nbformat.read(written, 4)
    return get_cache(config.execution_cache_path).merge_match_into_notebook(notebook)[1]


def run_ahead(app: Sphinx, chapters: Sequence[Path]) -> None:
    """Leave in MyST-NB's cache these chapters as they run now, and nothing else."""
    config = vars(app.env)["mystnb_config"]
    cache = get_cache(config.execution_cache_path)
    cache.clear_cache()
    timed = [page for page in chapters if _CLOCK in page.read_text("utf-8")]
    for group, workers in (([p for p in chapters if p not in timed], cpu_count()), (timed, 1)):
        with ThreadPoolExecutor(min(workers, 4)) as pool:
            ran = pool.map(lambda page: _run(page, config.execution_timeout), group)
            for page, notebook in zip(group, ran, strict=True):
                if notebook is not None:
                    bundle = CacheBundleIn(notebook, str(page))
                    cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
