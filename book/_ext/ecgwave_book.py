"""The book's Sphinx extension: source listings, one look at the network, and the notebooks."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any

from docutils import nodes
from downloads import export_all, is_chapter
from listings import listing
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from ecgwave.data import cache, physionet
from ecgwave.studies import catalogue

_FOLD_ABOVE = 14  # lines


class Source(SphinxDirective):
    """``{source} ecgwave.module.name ...``: functions as the package has them."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        code = listing(self.arguments[0].split())
        block = nodes.literal_block(code, code, language="python")
        if code.count("\n") <= _FOLD_ABOVE:
            return [block]
        names = ", ".join(name.rpartition(".")[2] for name in self.arguments[0].split())
        title = nodes.title(text=f"Source of {names}")
        return [nodes.admonition("", title, block, classes=["dropdown", "note"])]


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


def settle_environment(app: Sphinx) -> None:
    """Decide here, once, what every chapter's kernel would otherwise work out for itself."""
    import_module("matplotlib.font_manager")  # builds its cache, which a first use would announce
    if mirror := cache.mirror_folder():
        os.environ["ECGWAVE_DATA"] = str(mirror)
    os.environ["ECGWAVE_CACHE"] = str(cache.cache_folder().resolve())
    if reason := cache.why_offline():
        logging.getLogger(__name__).info(f"ecgwave: {reason}; nothing will be downloaded")
        os.environ["ECGWAVE_OFFLINE"] = "1"
    elif not cache.flag("ECGWAVE_RECORDED"):
        try:
            physionet.download_all()  # here, where its progress can be seen
        except cache.DataUnavailableError as error:
            logging.getLogger(__name__).info(f"ecgwave: {error}")
            os.environ["ECGWAVE_OFFLINE"] = "1"


def forbid_cell_warnings(app: Sphinx, config: Config) -> None:
    """In CI, anything that a cell writes to standard error fails the build."""
    if cache.flag("ECGWAVE_REQUIRE_DATA"):
        config.nb_output_stderr = "remove-warn"


def add_downloads(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Offer a chapter's notebooks under its title, and in the theme's download menu."""
    if tree is None or not is_chapter(Path(app.env.doc2path(page))):
        return
    name = f"{Path(page).name}.ipynb"
    full, student = (context["pathto"](f"notebooks/{to}{name}", 1) for to in ("", "student/"))
    links = (
        f'<p class="ecg-downloads">Run this page: <a href="{full}" download>notebook</a> · '
        f'<a href="{student}" download>notebook without solutions</a></p>'
    )
    context["body"] = context["body"].replace("</h1>", f"</h1>{links}", 1)
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons":
            group["buttons"][0] |= {"url": full, "text": ".ipynb", "tooltip": "Download notebook"}


def write_notebooks(app: Sphinx, failure: Exception | None) -> None:
    """Make the downloads from the chapters as they have just been executed."""
    if failure is None:
        export_all(Path(app.outdir), Path(app.srcdir) / "book")


def setup(app: Sphinx) -> dict[str, Any]:
    """Register with Sphinx."""
    app.add_directive("source", Source)
    app.add_directive("equation-index", EquationIndex)
    app.connect("config-inited", forbid_cell_warnings)
    app.connect("builder-inited", settle_environment)
    app.connect("html-page-context", add_downloads, priority=900)
    app.connect("build-finished", write_notebooks)
    return {"parallel_read_safe": True}
