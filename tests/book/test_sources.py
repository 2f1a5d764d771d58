"""What can be checked of the book without building it."""

import pkgutil
import re
import subprocess
import sys

import pytest
from listings import TAG, expand, unused
from pages import BOOK, CELL, is_chapter, pages

import ecgwave
from ecgwave.cli.arguments import build_parser
from ecgwave.studies import catalogue
from ecgwave.studies.benchmark import waves
from ecgwave.studies.benchmark.leaderboard import ranking
from ecgwave.studies.benchmark.peers import CYCLE_SPIN
from ecgwave.studies.results import RECORDED, read_tables

ROOT = BOOK.parent
EQUATIONS = {"he2015": 18, "georgieva2013": 11, "murthy2015": 3, "chen2013": 6}
OPENERS = ("foundations", "beyond")
CHAPTERS = [name for name, page in pages().items() if is_chapter(page)]
LESSONS = [name for name in CHAPTERS if name not in ("index", "scoreboard", *OPENERS)]


def text(page):
    return pages()[page].read_text("utf-8")


@pytest.mark.parametrize(("paper", "count"), EQUATIONS.items())
def test_the_equation_index_is_complete(paper, count):
    rows, chapter = catalogue.equations().query("paper == @paper"), text(paper)
    tagged = sorted(map(int, re.findall(r"\\tag\{(\d+)\}", chapter)))
    assert rows["number"].tolist() == tagged == list(range(1, count + 1))
    shown = " ".join(re.findall(r"\{source\} (.*)", chapter)).split()
    for row in rows.itertuples():
        assert f"({paper}-eq-{row.number})=" in chapter
        assert callable(pkgutil.resolve_name(row.function)) and row.function in shown
        file, test = row.test.split("::")
        body = re.search(
            rf"^def {test}\(.*?(?=^\S|\Z)", (ROOT / file).read_text("utf-8"), re.S | re.M
        )
        assert row.function.rpartition(".")[2] in body[0], row.test


@pytest.mark.parametrize("paper", EQUATIONS)
def test_every_claim_links_to_a_section(paper):
    for claim in catalogue.paper(paper).claims(read_tables(RECORDED / paper)):
        assert f"({claim.section})=" in text(f"{paper}_replication")


@pytest.mark.parametrize("page", LESSONS)
def test_a_chapter_has_goals_and_solved_exercises(page):
    solutions = re.findall(r"\{solution-start\}(.*?)\{solution-end\}", text(page), re.S)
    assert "**You will learn**" in text(page) and "**You need**" in text(page)
    least = 2 if page.endswith("_replication") else 4  # a second page adds to its chapter's four
    assert text(page).count("{exercise}") == len(solutions) >= least
    assert all(
        "{code-cell}" in solution and ":class: dropdown" in solution for solution in solutions
    )


@pytest.mark.parametrize("page", CHAPTERS)
def test_later_cells_use_every_listing(page):
    assert unused(text(page)) == []


@pytest.mark.parametrize("paper", EQUATIONS)
def test_a_paper_runs_one_record_in_the_open(paper):
    cells = CELL.findall(expand(text(paper)))
    (at,) = [k for k, cell in enumerate(cells) if cell[2] == "experiment"]
    assert any(TAG in cell[2] for cell in cells[:at])
    assert len(cells[at][3].strip().splitlines()) <= 20


@pytest.mark.parametrize("page", CHAPTERS)
def test_a_chapters_code_passes_ruff(page):
    cells = [code for _, _, tags, code in CELL.findall(expand(text(page))) if "starter" not in tags]
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F,E7,E9", "-"]
    done = subprocess.run(command, input="".join(cells), capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout


def test_the_api_page_lists_the_public_names():
    assert sorted(re.findall(r":: ecgwave\.(\w+)\n", text("api"))) == sorted(ecgwave.__all__)


def test_the_readme_quotes_the_recorded_figures():
    readme, board = (ROOT / "README.md").read_text("utf-8"), ranking(ecgwave.leaderboard())
    lead = board.loc["auto"] - board.loc[CYCLE_SPIN]
    accuracy = read_tables(RECORDED / "screening")["challenge"].set_index("method")["accuracy"]
    figures = [f"{lead[column]:.1f} dB" for column in ("white, mean", "white 0 dB", "white 20 dB")]
    figures += [
        f"{accuracy[row]:.1%}" for row in ("assess_quality, cross-validated", "flat-lead rule")
    ]
    interval = read_tables(RECORDED / "screening")["challenge"].iloc[0]
    figures.append(f"{interval['low']:.1%} to {interval['high']:.1%}")
    beats = read_tables(RECORDED / "detection")["scores"]
    sums = beats.query("half == 'held out' and condition == 'MIT-BIH'").groupby("method").sum()
    wrong = (sums["missed"] + sums["false"]) / sums["beats"]
    figures += [f"{wrong[method]:.2%}" for method in ("detect_beats", "SleepECG")]
    ludb = read_tables(RECORDED / "boundaries")["ludb"]
    errors = ludb.query("half == 'held out' and method == 'delineate'")["MAE"]
    figures.append(f"{errors.min():.0f} to {errors.max():.0f} ms")
    shares = waves.held_out(read_tables(RECORDED / "harm")["waves"])
    shares = shares.query("method == 'auto' and condition == 'white 10 dB'").set_index("wave")
    figures += [
        f"{shares['mean']['lone P']:.0f}% of a lone",
        f"{shares['mean']['absent P']:.0f}% of",
    ]
    assert [figure for figure in figures if figure not in readme] == []


def test_the_citation_file_names_this_version():
    assert f"\nversion: {ecgwave.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_documented_commands_parse():
    everything = "\n".join([(ROOT / "README.md").read_text("utf-8"), *map(text, pages())])
    lines = re.findall(
        r"^ecgwave ((?:denoise|quality|beats|report|reproduce|new-paper) .*)", everything, re.M
    )
    assert {build_parser().parse_args(line.split()).command for line in lines} == {
        "denoise",
        "quality",
        "beats",
        "report",
        "reproduce",
        "new-paper",
    }
