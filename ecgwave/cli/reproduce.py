"""``ecgwave reproduce``."""

import warnings
from argparse import Namespace
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from ecgwave.cli import batch, inputs
from ecgwave.cli.terminal import printable, tell
from ecgwave.data.atomic import check_target, replacing
from ecgwave.data.request import Request
from ecgwave.data.source import Source
from ecgwave.studies.names import PAPERS
from ecgwave.studies.own_recordings import Needs, Taken, each_once
from ecgwave.studies.paper_folder import PaperFolder, open_paper
from ecgwave.studies.recordings import names_of
from ecgwave.studies.reproduction import Reproduction, on_its_records, on_recordings


def _opened(options: Namespace) -> dict[str, PaperFolder]:
    """The papers by name, once the options are seen to suit them."""
    names = PAPERS if options.papers in ([], ["all"]) else options.papers
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        papers = {name: open_paper(name) for name in names}
    for warning in caught:
        tell(f"note: {warning.message}")
    if not options.on and batch.request_of(options) != Request():
        raise ValueError("the options for reading a file need the files: give them with --on")
    if options.paper_records and not any(map(_offers_its_records, papers.values())):
        offering = [name for name in PAPERS if _offers_its_records(open_paper(name))]
        raise ValueError(f"--paper-records applies to {', '.join(offering)} only")
    return papers


def _offers_its_records(paper: PaperFolder) -> bool:
    return bool(paper.full_run and paper.full_run.paper_records)


def _take(
    needs: Mapping[str, Needs], source: Source, options: Namespace, path: Path, notes: list[str]
) -> dict[str, Taken]:
    """What each paper uses of one file, so that the rest need not stay in memory."""
    recording = source.load()
    return {paper: one.take(recording) for paper, one in needs.items()}


def _show(result: Reproduction) -> Reproduction:
    print(*map(printable, repr(result).splitlines()), "", sep="\n", flush=True)
    return result


def _on_files(
    papers: Mapping[str, PaperFolder], paths: Sequence[Path], options: Namespace
) -> tuple[dict[str, Reproduction], int]:
    """Each paper's result, and the exit status. A file that fails does not stop the rest."""
    work = partial(_take, {name: Needs.of(paper) for name, paper in papers.items()})
    outcomes = dict(zip(names_of(paths), batch.process(work, options, paths), strict=True))
    failed, found = {file for file, outcome in outcomes.items() if outcome.error}, {}
    for name, paper in papers.items():
        unread = Taken(None, "it could not be read")
        taken = {file: one.result[name] if one.result else unread for file, one in outcomes.items()}
        taken = each_once(taken)
        for file, one in taken.items():
            if one.recording is None and one is not unread:
                tell(f"error: {outcomes[file].path}: left out of {name}: {one.note}")
                failed.add(file)
        if any(one.recording for one in taken.values()):
            found[name] = _show(on_recordings(paper, taken))
    return found, batch.exit_status(len(failed), len(paths))


def run(options: Namespace) -> int:
    """Rerun each paper from scratch, on the files given or else on its own data."""
    papers, paths = _opened(options), inputs.recordings(options.on or [])
    if options.csv:
        tables = [file for paper in papers.values() for file in paper.folder.glob("table*.csv")]
        code = [paper.file for paper in papers.values()]
        check_target(
            Path(options.csv), options.overwrite, [*batch.protected(paths), *tables, *code]
        )
    if options.on:
        found, status = _on_files(papers, paths, options)
    else:
        found = {n: _show(on_its_records(p, options.paper_records)) for n, p in papers.items()}
        status = 0
    if options.csv and found:
        cells = pd.concat({name: result.cells for name, result in found.items()}, names=["paper"])
        with replacing(Path(options.csv), options.overwrite) as scratch:
            cells.reset_index("paper").to_csv(scratch, index=False, float_format="%.8g")
    return status
