"""A verdict on each table and claim of the paper."""

from dataclasses import replace

from ecgwave.denoisers.selection import WAVELETS
from ecgwave.studies.compare import (
    BEST_FIT,
    MOST,
    Claim,
    Paper,
    Verdict,
    check,
    judged,
    table_claim,
)
from ecgwave.studies.results import Tables

from . import statements
from .experiment import STUDY
from .protocol import READINGS, SEEDS
from .tables import baseline_comparisons, by_record, compare, picks, published_t_tests, t_tests

__all__ = ["PAPER", "by_record", "claims", "compare", "published_t_tests", "t_tests"]


def _table1_picks(tables: Tables) -> Claim:
    wavelets = picks(tables)
    printed = wavelets.pop("published")
    matches, luckiest = wavelets.eq(printed, axis=0), printed.mode()[0]
    recovered = check(
        f"Are at least {MOST:.0%} of the picks the published ones?",
        lambda share: share >= MOST,
        rerun=dict(matches.mean()),
        published=1.0,
        baselines={
            "a random wavelet": 1 / len(WAVELETS),
            f"always {luckiest}": (printed == luckiest).mean(),
        },
    )
    counts = ", ".join(f"{count} ({reading})" for reading, count in matches.sum().items())
    evidence = (
        f"Picks recovered, of 9: {counts}. "
        f"No fixed wavelet gets more than {(printed == luckiest).sum()}."
    )
    statement = "Table 1: the wavelet that each criterion picks for record 116"
    return judged(statement, [recovered], evidence, "he2015-table-1")


def _untestable(tables: Tables) -> list[Claim]:
    curves = tables["by_noise"].query(f"reading == {BEST_FIT!r}").groupby("row")
    straight = {way: curve["snr_in"].corr(curve["SNR"]) for way, curve in curves}
    found = {
        "Entropy, joint, conditional and relative entropy leave visible distortion and noise": (
            "This was judged by eye from figures, and the paper gives no measure of it.",
            "he2015-figures",
        ),
        "Output SNR rises almost linearly with input SNR, so E_com chooses stably": (
            f"It does rise so (correlation {straight['E_com']:.3f} under the best fit), but so it "
            f"does with no filter ({straight['no filter']:.3f}): the line cannot test a criterion.",
            "he2015-figures",
        ),
        "E_com saves time, and works less well on irregular ECGs": (
            "The paper gives no timing, and does not say which signals or by how much.",
            "he2015-practice",
        ),
    }
    return [Claim(statement, Verdict.NOT_TESTABLE, *rest) for statement, rest in found.items()]


def claims(tables: Tables) -> list[Claim]:
    """Every table and claim of the paper."""
    cells, baselines = compare(tables), baseline_comparisons(tables)
    about = {
        1: ("the winning value of each criterion", "he2015-table-1"),
        2: ("filtering record 116 with noise at 20 dB", "he2015-table-2"),
        3: ("filtering all 16 records with noise at 20 dB", "he2015-table-3"),
        4: ("filtering all 16 records at six noise levels", "he2015-table-4"),
        5: ("E_com beside shape matching", "he2015-shape"),
    }
    *first, fifth = (table_claim(cells, n, *words, baselines) for n, words in about.items())
    own = cells.query(f"table == 5 and reading == {BEST_FIT!r} and row == 'E_com'")["agrees"]
    note = f" The best fit agrees on {own.sum()} of the {len(own)} cells of the E_com row."
    return [
        _table1_picks(tables),
        *first,
        replace(fifth, evidence=fifth.evidence + note),
        statements.superiority(tables),
        statements.relative_entropy_is_worst(tables),
        statements.beats_shape_matching(tables),
        statements.picks_concentrate(tables),
        statements.twins(tables),
        *_untestable(tables),
    ]


def notes(tables: Tables) -> list[str]:
    """Whose noise each table has, the picks of Table 1, and the cells that differ."""
    wavelets = picks(tables)
    lines = [
        "Tables 1 to 3 use the authors' noise, which is MATLAB's default randn stream. So do "
        f"Tables 4 and 5 from 15 to 30 dB; at 35 and 40 dB they have {SEEDS} seeds of ours.",
        f"Table 1, published picks: {', '.join(wavelets['published'])}",
    ]
    for reading in READINGS:
        same = (wavelets[reading] == wavelets["published"]).sum()
        lines.append(f"Table 1, {reading}: {', '.join(wavelets[reading])} ({same} of 9 match)")
    known = compare(tables).query(f"table <= 3 and reading == {BEST_FIT!r}")
    for number, cells in known.groupby("table"):
        line = f"Table {number}, {BEST_FIT}: {cells['exact'].sum()} of {len(cells)} to the digit"
        for cell in cells[~cells["exact"]].itertuples():
            line += f"; {cell.column} of {cell.row} is {cell.rerun:.4f}, "
            line += f"printed {cell.published:.4f}"
        lines.append(line)
    return lines


PAPER = Paper("He, Tan and Wang (2015)", STUDY, compare, claims, notes)
