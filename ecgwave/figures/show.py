"""The kinds of table in the book."""

from collections.abc import Mapping, Sequence
from html import escape

import pandas as pd

from ecgwave.figures.output import Html, proper_minus
from ecgwave.studies.compare import Claim, Verdict
from ecgwave.studies.own_recordings import WORDS
from ecgwave.studies.reproduction import Reproduction
from ecgwave.studies.results import Results

_SIGNS = {
    Verdict.REPRODUCED: "✓",
    Verdict.PARTLY: "◐",
    Verdict.NOT_REPRODUCED: "✗",
    Verdict.NOT_TESTABLE: "–",
}


_ANSWERS = {True: "yes", False: "no", None: "none printed"}


def _folded(summary: str, markup: str, words: str) -> Html:
    return Html(f'<details class="ecg-fold"><summary>{summary}</summary>{markup}</details>', words)


def _scrolling(markup: str) -> str:
    return f'<div class="ecg-table" tabindex="0" style="overflow-x:auto">{markup}</div>'


def table(
    values: pd.DataFrame,
    form: str | Mapping[str, str] = ".2f",
    index: bool = True,
    wrap: bool = False,
) -> Html:
    """A table that scrolls if it is wide, unless its cells are words that may ``wrap``.

    ``form`` is one format, or one per named column.
    """

    def cell(value: object, column: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if not isinstance(value, float):
            return str(value)
        spec = form if isinstance(form, str) else form.get(str(column), ".2f")
        return "–" if pd.isna(value) else proper_minus(format(value, spec))

    text = pd.DataFrame(
        {c: [cell(v, c) for v in x.tolist()] for c, x in values.items()}, values.index
    )
    if index:  # as ordinary columns, which keeps the head to one row
        names = [name or " " * (k + 1) for k, name in enumerate(text.index.names)]
        text = text.reset_index(names=names)
    markup = text.to_html(index=False, border=0, classes="ecg-words" if wrap else None)
    return Html(_scrolling(markup), text.to_string(index=False))


def _mark(agrees: object) -> str:
    return "" if pd.isna(agrees) else " ✓" if agrees else " ✗"


def comparison(cells: pd.DataFrame, number: int, column: str, form: str = ".2f") -> Html:
    """One column of a published table, beside each reading's mean ± deviation and difference.

    A cell that is not testable gets neither a tick nor a cross.
    """

    spread = ".2g" if form.endswith("g") else form
    part = cells[(cells["table"] == number) & (cells["column"] == column)]
    shown = pd.DataFrame({"published": part.groupby("row", sort=False)["published"].first()})
    for reading, rows in part.groupby("reading", sort=False):
        shown[str(reading)] = [f"{c.rerun:{form}} ± {c.sd:{spread}}" for c in rows.itertuples()]
        shown[f"{reading}: difference"] = [
            proper_minus(f"{c.difference:+{spread}}{_mark(c.agrees)}") for c in rows.itertuples()
        ]
    return table(shown.rename_axis(column), form)


def all_columns(
    cells: pd.DataFrame, number: int, summary: str = "Every column of this table"
) -> Html:
    """A whole published table beside the rerun, folded."""
    columns = cells.loc[cells["table"] == number, "column"].unique()
    tables = []
    for column in columns:
        part = cells[(cells["table"] == number) & (cells["column"] == column)]
        printed = part.groupby("row", sort=False)["published"].first()
        shown = pd.DataFrame({"published": printed.map("{:.8g}".format)})
        for reading, rows in part.groupby("reading", sort=False):
            shown[str(reading)] = [
                f"{c.rerun:.4f} ± {c.sd:.4f}{_mark(c.agrees)}" for c in rows.itertuples()
            ]
        tables.append(table(shown.rename_axis(column)).markup)
    return _folded(summary, "".join(tables), summary)


def all_tables(cells: pd.DataFrame, summary: str) -> Html:
    """Several published tables beside the rerun, folded, with each row labelled by its table."""
    rows = cells["table"].astype(str) + ": " + cells["row"]
    return all_columns(cells.assign(table=0, row=rows), 0, summary)


def _verdict_row(kind: Verdict, word: str, statement: str, evidence: str) -> str:
    return (
        f'<tr><td class="ecg-verdict {kind.name.lower()}">{_SIGNS[kind]}&nbsp;{word}</td>'
        f"<td>{statement}<br>{escape(proper_minus(evidence))}</td></tr>"
    )


def _verdict_table(rows: Sequence[str], lines: Sequence[str]) -> Html:
    head = "<thead><tr><th>Verdict</th><th>Claim</th></tr></thead>"
    markup = f'<table class="ecg-claims">{head}<tbody>{"".join(rows)}</tbody></table>'
    return Html(_scrolling(markup), "\n".join(lines))


def verdicts(claims: Sequence[Claim], page: str = "") -> Html:
    """Claims with their verdicts, each linked to its section of ``page``."""
    rows = []
    for claim in claims:
        link = f'<a href="{page}#{claim.section}">{escape(claim.statement)}</a>'
        rows.append(_verdict_row(claim.verdict, claim.verdict, link, claim.evidence))
    return _verdict_table(rows, [f"{c.verdict}: {c.statement}" for c in claims])


def conclusions(result: Reproduction) -> Html:
    """The claims of a result of ``reproduce``, with their verdicts."""
    kinds = {word: kind for kind in Verdict for word in (str(kind), WORDS[kind])}
    rows = [
        _verdict_row(
            kinds[claim["verdict"]],
            claim["verdict"],
            f"<b>{escape(claim['statement'])}</b>",
            claim["evidence"],
        )
        for claim in result.claims.to_dict("records")
    ]
    return _verdict_table(rows, list(result.claims["verdict"] + ": " + result.claims["statement"]))


def checks(claims: Sequence[Claim]) -> Html:
    """Every check behind the verdicts, with its outcome on the rerun and on the two controls."""

    def outcomes(held: Mapping[str, bool]) -> str:
        return "<br>".join(f"{escape(name)}: {_ANSWERS[yes]}" for name, yes in held.items())

    rows, lines = [], []
    for claim in filter(lambda claim: claim.checks, claims):
        rows.append(f'<tr><th colspan="4">{escape(claim.statement)}</th></tr>')
        for one in claim.checks:
            cells = [escape(one.question), _ANSWERS[one.published]]
            aside = {f"{name} (set aside)": held for name, held in one.set_aside.items()}
            cells += [outcomes(one.baselines), outcomes({**one.rerun, **aside})]
            rows.append(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>")
            lines.append(f"{one.question} {dict(one.rerun)}")
    head = "<tr><th>Check</th><th>The paper's numbers</th><th>Baseline</th><th>Our rerun</th></tr>"
    body = f'<table class="ecg-claims"><thead>{head}</thead><tbody>{"".join(rows)}</tbody></table>'
    return _folded("Show every check", _scrolling(body), "\n".join(lines))


def provenance(*found: Results) -> Html:
    """Where a page's numbers come from: a plain notice if any are the recorded run."""
    worst = max(found, key=lambda results: results.not_recomputed is not None)
    kind = "ecg-notice" if worst.not_recomputed else "ecg-provenance"
    return Html(f'<p class="{kind}">{escape(worst.notice)}</p>', worst.notice)
