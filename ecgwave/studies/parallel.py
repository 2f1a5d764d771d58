"""Running independent tasks through joblib, with the same results for any number of workers."""

import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from joblib.parallel import get_active_backend
from tqdm import tqdm

Result = TypeVar("Result")

# joblib replaces a worker whose memory has grown, loses no task by it, and warns all the same.
warnings.filterwarnings("ignore", "A worker stopped while some jobs", UserWarning)


def generator(*keys: object) -> np.random.Generator:
    """A random generator that depends on what a task is, not on where or when it runs."""
    return np.random.default_rng([zlib.crc32(str(key).encode()) for key in keys])


def each(
    function: Callable[..., Result], tasks: Iterable[tuple[Any, ...]], label: str
) -> Iterator[Result]:
    """Yield ``function(*task)`` in order, with a progress bar on a terminal.

    Every core is used, unless ``joblib.parallel_config`` names a number or a Dask cluster.
    Tasks should carry their data, so that a worker needs no files.
    """
    queue = list(tasks)
    workers = 1 if len(queue) == 1 else get_active_backend()[1] or -1
    results = Parallel(workers, return_as="generator")(delayed(function)(*task) for task in queue)
    yield from tqdm(results, label, len(queue), leave=False, disable=len(queue) == 1 or None)


def gather(
    function: Callable[..., Any], tasks: Iterable[tuple[Any, ...]], label: str
) -> pd.DataFrame:
    """One tidy table from tasks that each return rows."""
    return pd.concat(map(pd.DataFrame, each(function, tasks, label)), ignore_index=True)
