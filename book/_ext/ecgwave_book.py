"""The book's Sphinx extension: it joins the other modules here to the build."""

import os
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import captions
import slides
from docutils import nodes
from downloads import export_all
from execution import compute_studies, download_ahead, executed, run_ahead
from launch import WHEEL, repository
from listings import expand
from pages import is_chapter, pages, without_code
from redirects import write_redirects
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective, SphinxRole
from workload import in_hours, lab_minutes, reading_minutes

from ecgwave.data import cache
from ecgwave.studies import catalogue
from ecgwave.studies.names import PAPERS
from ecgwave.studies.paper_folder import open_paper
from ecgwave.studies.results import BENCHMARKS_ONLY


class EquationIndex(SphinxDirective):
    """``{equation-index}``: a table per paper, from the package's list of equations."""

    def run(self) -> list[nodes.Node]:
        lines = []
        for name, rows in catalogue.equations().groupby("paper", sort=False):
            lines += [
                f"## {catalogue.paper(str(name)).label}",
                "| Equation | Function, and its test |",
                "|-|-|",
            ]
            lines += [
                f"| {{ref}}`{row.number}. {row.name} <{name}-eq-{row.number}>` "
                f"| `{row.function.removeprefix('ecgwave.')}`<br>`{row.test.rpartition('/')[2]}` |"
                for row in rows.itertuples()
            ]
        return self.parse_text_to_nodes("\n".join(lines), allow_section_headings=True)


class PaperNeeds(SphinxDirective):
    """``{paper-needs}``: what each of the four takes from a recording, as its paper.py says."""

    def run(self) -> list[nodes.Node]:
        lines = ["| Paper | Takes (s) | Needs (s) | Runs at (Hz) | Needs (Hz) |", "|-|-|-|-|-|"]
        for name in PAPERS:
            paper = open_paper(name)
            needs = paper.seconds, paper.shortest or paper.seconds, paper.fs, paper.lowest_rate
            cells = " | ".join(f"{value:.3g}" if value else "any" for value in needs)
            lines.append(f"| `{name}` | {cells} |")
        return self.parse_text_to_nodes("\n".join(lines))


class StudyTime(SphinxRole):
    """``{reading-time}`` and ``{lab-time}``: the total for the pages that they name."""

    def __init__(self, minutes: Callable[[str], float]) -> None:
        self.minutes = minutes

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        texts = (pages()[name].read_text("utf-8") for name in self.text.split())
        return [nodes.Text(in_hours(sum(map(self.minutes, texts))))], []


def chapters_to_run() -> list[str]:
    """The chapters that ``ECGWAVE_PAGES`` names, or all."""
    chapters = [name for name, page in pages().items() if is_chapter(page)]
    chosen = os.environ.get("ECGWAVE_PAGES", "").split()
    if unknown := set(chosen) - set(chapters):
        raise ValueError(f"no chapter is called {min(unknown)}; choose from {', '.join(chapters)}")
    return chosen or chapters


def prepare_page(app: Sphinx, page: str, source: list[str]) -> None:
    """Turn a chapter's listings into cells, or drop its code if this build does not run it."""
    if is_chapter(Path(app.env.doc2path(page))):
        source[0] = (expand if Path(page).name in chapters_to_run() else without_code)(source[0])


def settle_environment(app: Sphinx) -> None:
    """Decide here, once, what every chapter's kernel would otherwise work out for itself."""
    import_module("matplotlib.font_manager")  # builds its cache, which a first use would announce
    if mirror := cache.mirror_folder():
        os.environ["ECGWAVE_DATA"] = str(mirror)
    os.environ["ECGWAVE_CACHE"] = str(cache.cache_folder().resolve())
    os.environ["ECGWAVE_RECORDED"] = os.environ.get("ECGWAVE_RECORDED") or BENCHMARKS_ONLY
    if reason := cache.why_offline():
        logging.getLogger(__name__).info(f"ecgwave: {reason}; nothing will be downloaded")
        os.environ["ECGWAVE_OFFLINE"] = "1"
    else:
        try:
            download_ahead()  # here, where its progress can be seen
        except cache.DataUnavailableError as error:
            logging.getLogger(__name__).info(f"ecgwave: {error}")
            os.environ["ECGWAVE_OFFLINE"] = "1"


def run_chapters(app: Sphinx) -> None:
    """Run a whole book side by side. MyST-NB runs chosen chapters, with the studies they need."""
    if os.environ.get("ECGWAVE_PAGES", "").strip():
        run_ahead(app, [])
        return
    compute_studies()
    run_ahead(app, [pages()[name] for name in chapters_to_run()])


def forbid_cell_warnings(app: Sphinx, config: Config) -> None:
    """In CI, anything that a cell writes to standard error fails the build."""
    if cache.flag("ECGWAVE_REQUIRE_DATA"):
        config.nb_output_stderr = "remove-warn"


def add_downloads(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Offer a chapter's notebooks and figures under its title, and in the theme's download menu."""
    if tree is None or not is_chapter(source := Path(app.env.doc2path(page))):
        return
    name = f"{Path(page).name}.ipynb"
    full, student = (context["pathto"](f"notebooks/{to}{name}", 1) for to in ("", "student/"))
    downloads = {"notebook": full, "notebook without solutions": student}
    if not (home := repository()):
        downloads["the package"] = context["pathto"](f"notebooks/{WHEEL}", 1)
    buttons = "".join(
        f'<a class="ecg-launch" href="{url}">Open in {service}</a> '
        for service, url in (home.links(name) if home else {}).items()
    )
    files = " · ".join(f'<a href="{url}" download>{text}</a>' for text, url in downloads.items())
    if "```{figure-caption}" in source.read_text("utf-8"):
        archive = context["pathto"](f"{slides.FOLDER}/{source.stem}.zip", 1)
        files += f'. For slides: <a href="{archive}" download>its figures</a>.'
    links = f'<p class="ecg-downloads">{buttons}Run this page yourself: {files}</p>'
    context["body"] = context["body"].replace("</h1>", f"</h1>{links}", 1)
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons":
            group["buttons"][0] |= {"url": full, "text": ".ipynb", "tooltip": "Download notebook"}


def finish(app: Sphinx, failure: Exception | None) -> None:
    """Make the downloads from the chapters as they have just been run, and the redirects."""
    if failure is None:
        ran = {name: executed(app, pages()[name]) for name in chapters_to_run()}
        export_all(Path(app.outdir), ran, captions.numbers(app))
        write_redirects(Path(app.outdir))


def setup(app: Sphinx) -> dict[str, Any]:
    """Register with Sphinx."""
    captions.register(app)
    app.add_role("reading-time", StudyTime(reading_minutes))
    app.add_role("lab-time", StudyTime(lab_minutes))
    app.add_directive("equation-index", EquationIndex)
    app.add_directive("paper-needs", PaperNeeds)
    app.connect("config-inited", forbid_cell_warnings)
    app.connect("builder-inited", settle_environment)
    app.connect("builder-inited", run_chapters, priority=900)
    app.connect("source-read", prepare_page)
    app.connect("html-page-context", add_downloads, priority=900)
    app.connect("build-finished", finish)
    return {"parallel_read_safe": True}
