"""A verdict on each statement that the paper draws from its tables and figures."""

from functools import partial

import pandas as pd

from ecgwave.studies.compare import BEST_FIT, Claim, check, judged, published
from ecgwave.studies.results import Tables
from ecgwave.studies.statistics import advantages
from ecgwave.wavelets.criteria import CRITERIA

from . import conclusions
from .conclusions import CONCENTRATED, HIGHER_IS_BETTER
from .protocol import FOLDER, READINGS, RECORDS
from .tables import by_record, overall, published_t_tests, t_tests


def _table4(tables: Tables, reading: str, replaced: str | None = None) -> pd.DataFrame:
    """Table 4 rerun, with a random wavelet in the row of the criterion that is ``replaced``."""
    rows = ["random" if name == replaced else name for name in CRITERIA]
    return overall(tables, reading).loc[rows].set_axis(list(CRITERIA))


def superiority(tables: Tables) -> Claim:
    """The paper's main claim, on the three indexes for which it is made."""
    checks = [
        check(
            f"Is the mean {index} of E_com the best of the nine, or level with it?",
            partial(conclusions.e_com_leads, index),
            rerun={reading: _table4(tables, reading) for reading in READINGS},
            published=published(FOLDER, 4),
            baselines={"a random wavelet in its place": _table4(tables, BEST_FIT, "E_com")},
        )
        for index in conclusions.LEADING
    ]
    lead = advantages(by_record(tables, BEST_FIT), "E_com")
    table3 = tables["cells"].query(f"table == 3 and reading == {BEST_FIT!r} and column == 'SNR'")
    place = table3.set_index("row")["rerun"].rank(ascending=False)["E_com"]
    first = [i for i, one in zip(conclusions.LEADING, checks, strict=True) if one.rerun[BEST_FIT]]
    held = " and ".join(first) or "none"
    evidence = (
        f"Under the best fit, to four decimals, it is first or level on {held}. "
        f"Its SNR less that of E_r is {lead.loc['E_r', 'mean']:+.3f} dB, which the noise that we "
        f"lack could reverse, and less that of a random wavelet {lead.loc['random', 'mean']:+.2f} "
        f"dB. By paired 95% intervals it beats {(lead.loc[list(CRITERIA)[:-1], 'low'] > 0).sum()} "
        f"of the eight. In Table 3, with the authors' noise, its rank on SNR is {place:.0f}."
    )
    return judged(conclusions.SUPERIOR, checks, evidence, "he2015-baselines")


def relative_entropy_is_worst(tables: Tables) -> Claim:
    """The starred row of Table 4."""
    worst = check(
        "Is E_re the last of the nine on all four indexes?",
        conclusions.e_re_is_last,
        rerun={reading: _table4(tables, reading) for reading in READINGS},
        published=published(FOLDER, 4),
        baselines={"a random wavelet in its place": _table4(tables, BEST_FIT, "E_re")},
    )
    snr = overall(tables, BEST_FIT)["SNR"]
    evidence = f"Under the best fit it is {snr['E_com'] - snr['E_re']:.2f} dB behind E_com."
    return judged(conclusions.WORST, [worst], evidence, "he2015-table-4")


def beats_shape_matching(tables: Tables) -> Claim:
    """The paper's test, with the paper's own critical value."""

    def t(reading: str, way: str = "E_com", rival: str = "shape") -> pd.Series:
        return t_tests(tables, way, rival).set_index(["reading", "index"])["t"][reading]

    mark = conclusions.critical_t(len(RECORDS))
    significant = check(
        f"Is t above the paper's {mark:.4f}, in favour of E_com, on all four indexes?",
        partial(conclusions.significant, len(RECORDS)),
        rerun={reading: t(reading) for reading in READINGS},
        published=published_t_tests()["t"],
        baselines={"a random wavelet in its place": t(BEST_FIT, "random")},
    )
    evidence = (
        "Under the best fit, with a positive t in its favour, the largest is "
        f"{(t(BEST_FIT) * HIGHER_IS_BETTER).max():.2f}, where {mark:.4f} is needed. The paper "
        "gives little detail of shape matching, but even a rival that always took the worst "
        f"wavelet gives only t = {t(BEST_FIT, rival='worst')['SNR']:.2f} on SNR."
    )
    return judged(conclusions.BEATS_SHAPE, [significant], evidence, "he2015-shape")


def picks_concentrate(tables: Tables) -> Claim:
    """What the text says of Figure 1."""
    variety = tables["variety"].set_index("reading")
    chance = variety.pop("random")[BEST_FIT]
    fit = variety.loc[BEST_FIT]
    fewer = check(
        "Over 16 records, does each of the four pick fewer wavelets than each of the other five?",
        conclusions.picks_gather,
        rerun=dict(variety.iterrows()),
        published=None,
        baselines={"random picks": fit.mask(fit.index.isin(CONCENTRATED), chance)},
    )
    few, others = fit[CONCENTRATED], fit.drop(CONCENTRATED)
    evidence = (
        f"Under the best fit they use {few.min():g} to {few.max():g} different wavelets, the "
        f"others {others.min():g} to {others.max():g}, and random picks {chance:.1f}."
    )
    return judged(conclusions.GATHER, [fewer], evidence, "he2015-figures")


def twins(tables: Tables) -> Claim:
    """What the paper observes, and its Equation 10 guarantees."""
    counts, picks = tables["twins"].set_index("reading"), published(FOLDER, 1)["wavelet"]
    same, chance, cases = counts.loc[BEST_FIT, ["E_con", "random", "cases"]]
    always = check(
        "Do the two agree in every case?",
        lambda share: share == 1,
        rerun=dict(counts["E_con"] / counts["cases"]),
        published=float(picks["E_joint"] == picks["E_con"]),
        baselines={"random picks in place of one": chance / cases},
    )
    evidence = f"They do in {same:,} of {cases:,} cases, as the paper's Equation 10 requires."
    return judged(conclusions.TWINS, [always], evidence, "he2015-figures")
