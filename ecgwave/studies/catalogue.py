"""Every paper and benchmark, by name."""

from importlib import import_module
from importlib.resources import files

import pandas as pd

from ecgwave.studies.compare import Paper
from ecgwave.studies.names import BENCHMARKS, PAPERS
from ecgwave.studies.paper_folder import open_paper
from ecgwave.studies.results import Study


def paper(name: str) -> Paper:
    """The book's replication of one of the four papers."""
    full_run = open_paper(name).full_run if name in PAPERS else None
    if full_run is None:
        raise ValueError(f"unknown paper {name!r}; choose from {', '.join(PAPERS)}")
    return full_run


def equations() -> pd.DataFrame:
    """Each numbered equation of each paper, with its function and its test."""
    tables = []
    for name in PAPERS:
        with files(f"ecgwave.studies.papers.{name}").joinpath("equations.csv").open() as file:
            tables.append(pd.read_csv(file).assign(paper=name))
    return pd.concat(tables, ignore_index=True)


def study(name: str) -> Study:
    """A paper's experiment, or a benchmark."""
    if name in BENCHMARKS:
        return import_module(f"ecgwave.studies.benchmark.{name}").STUDY
    return paper(name).study
