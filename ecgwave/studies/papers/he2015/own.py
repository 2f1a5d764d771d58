"""The paper's tables on the reader's own recordings, and what to say of them."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd

from ecgwave.signals.arrays import Array
from ecgwave.studies.compare import BEST_FIT, ENOUGH_RECORDINGS
from ecgwave.studies.paper_folder import PaperTables
from ecgwave.studies.statistics import paired
from ecgwave.wavelets.criteria import CRITERIA

from . import conclusions
from . import protocol as he
from .conclusions import CONCENTRATED, HIGHER_IS_BETTER
from .example import first_tables
from .tables import student_tests
from .trials import means, over_records, trials

PICKS, BASELINES, BY_RECORDING = "Figure 1", "baselines", "by recording"
VARIETY, AS_JOINT = "wavelets picked", "share as E_joint"
OFFSET, SPREAD, REAL_SNR, NO_BEAT = "mean (mV)", "sd (mV)", "real input SNR", "no beat"
FIXED = "sym4"  # the book's usual wavelet, chosen without these recordings
_WAYS = {
    "E_com": "E_com",
    "random": "random wavelet",
    FIXED: f"always {FIXED}",
    "oracle": "oracle",
    "no filter": "no filter",
}
#: An ECG whose standard deviation lies outside this range is probably not in mV.
_PLAUSIBLE_MILLIVOLTS = (0.02, 5)
_MOST_NAMED = 3


def _by_recording(signals: Mapping[str, Array], runs: pd.DataFrame) -> pd.DataFrame:
    """The size of each recording, its SNR at the stated 20 dB, and its mean output SNRs."""
    powers = np.array([np.mean(x**2) for x in signals.values()])
    snrs = means(runs, "record", "row")["SNR"].unstack().loc[runs["record"].unique()]
    shape = runs[runs["row"] == "shape"]
    columns = {
        OFFSET: [x.mean() for x in signals.values()],
        SPREAD: [x.std() for x in signals.values()],
        REAL_SNR: he.EXAMPLE_NOISE + 10 * np.log10(powers),
        **{way: snrs[way].to_numpy() for way in ("E_com", "random", FIXED, "no filter")},
        NO_BEAT: shape["wavelet"].isna().groupby(shape["record"], sort=False).sum().to_numpy(float),
    }
    return pd.DataFrame(columns, list(signals))


def _picks(runs: pd.DataFrame) -> pd.DataFrame:
    """How many wavelets each criterion picks at 20 dB, and how often it agrees with E_joint."""
    picks = runs.pivot(index=["snr_in", "record"], columns="row", values="wavelet")[list(CRITERIA)]
    variety = picks.loc[he.EXAMPLE_NOISE].nunique().astype(float)
    return pd.DataFrame({VARIETY: variety, AS_JOINT: picks.eq(picks["E_joint"], axis=0).mean()})


def tables(signals: Mapping[str, Array], seed: int) -> PaperTables:
    """The whole experiment for one seed. The first signal is the example of Tables 1 and 2."""
    fit = he.READINGS[BEST_FIT]
    # A signal's place sets its noise: not its name, nor a number that could be one of the records.
    cleans = {f"signal {place}": x for place, x in enumerate(signals.values())}
    cases = product(cleans, he.NOISE_LEVELS)
    each = (trials(key, cleans[key], snr_in, seed, {BEST_FIT: fit}) for key, snr_in in cases)
    runs = pd.DataFrame([row for rows in each for row in rows])
    key, clean = next(iter(cleans.items()))
    noisy = he.contaminate(clean, key, he.EXAMPLE_NOISE, seed, fit)
    example, overall = first_tables(clean, noisy, fit), means(runs, "row")
    found: PaperTables = {
        1: example[1],
        2: example[2],
        3: means(runs[runs["snr_in"] == he.EXAMPLE_NOISE], "row").loc[list(CRITERIA)],
        4: overall.loc[list(CRITERIA)],
        5: over_records(runs).loc[["E_com", "shape"]],
        PICKS: _picks(runs),
        BASELINES: overall.loc[list(_WAYS)].rename(index=_WAYS),
        BY_RECORDING: _by_recording(signals, runs),
    }
    return {key: table.rename_axis(index=None) for key, table in found.items()}


def places_of_e_com(found: PaperTables) -> str:
    """Where E_com comes among the nine, and how it stands to a random wavelet."""
    merits = found[4].round(conclusions.DECIMALS) * HIGHER_IS_BETTER
    places = merits.rank(ascending=False, method="min").loc["E_com"]
    ranks = ", ".join(f"{places[index]:.0f} on {index}" for index in conclusions.LEADING)
    return f"Its place among the nine: {ranks}. It is {_lead(found, 'random')} a random wavelet."


def last_criteria(found: PaperTables) -> str:
    """Which criterion is the worst on each index."""
    last = (found[4] * HIGHER_IS_BETTER).idxmin()
    return "The last is " + ", ".join(f"{name} on {index}" for index, name in last.items()) + "."


def _with_beats(found: PaperTables) -> int:
    return int((found[BY_RECORDING][NO_BEAT] < len(he.NOISE_LEVELS)).sum())


def _t(found: PaperTables) -> pd.Series:
    return student_tests(found[5], len(found[BY_RECORDING]))["t"]


def beats_shape(found: PaperTables) -> bool | None:
    """The paper's test on Table 5; None if too few recordings have a beat to match."""
    if _with_beats(found) < ENOUGH_RECORDINGS:
        return None
    return conclusions.significant(len(found[BY_RECORDING]), _t(found))


def lead_over_shape(found: PaperTables) -> str:
    """The gap in Table 5, and its t where there are recordings enough."""
    records, with_beats, snr = len(found[BY_RECORDING]), _with_beats(found), found[5]["SNR"]
    if with_beats == 0:
        return "Shape matching found no whole beat."
    words = f"E_com gives {snr['E_com']:.2f} dB, and shape matching {snr['shape']:.2f} dB."
    if with_beats < records:
        words += f" Only {with_beats} of the recordings have a beat to match."
    if with_beats < ENOUGH_RECORDINGS:
        return words
    least = (_t(found) * HIGHER_IS_BETTER).min()
    return f"{words} The least t is {least:.2f}; {conclusions.critical_t(records):.2f} is needed."


def variety_of_picks(found: PaperTables) -> str:
    """How many wavelets the two groups of criteria use."""
    if len(found[BY_RECORDING]) == 1:
        return "Of one recording, each criterion picks one wavelet."
    variety = found[PICKS][VARIETY]
    few, others = variety[CONCENTRATED], variety.drop(CONCENTRATED)
    return (
        f"They use {few.min():.1f} to {few.max():.1f} different wavelets, and the others "
        f"{others.min():.1f} to {others.max():.1f}."
    )


def agreement_of_twins(found: PaperTables) -> str:
    """How often E_con and E_joint agree."""
    return f"They agree in {found[PICKS][AS_JOINT]['E_con']:.0%} of the cases."


def _lead(found: PaperTables, rival: str) -> str:
    """E_com against a baseline in output SNR, with an interval if there are recordings enough."""
    leads = found[BY_RECORDING]["E_com"] - found[BY_RECORDING][rival]
    gaps, side = (leads, "above") if leads.mean() >= 0 else (-leads, "below")
    if len(gaps) < ENOUGH_RECORDINGS:
        return f"{gaps.mean():.2f} dB {side}"
    gap = paired(gaps)
    return f"{gap.mean:.2f} dB (95% interval {gap.low:.2f} to {gap.high:.2f}) {side}"


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def notes(found: PaperTables) -> list[str]:
    """What ran, the real input SNR, the baselines, and warnings about single recordings."""
    each = found[BY_RECORDING]
    low, high = (f"{snr:.1f}" for snr in (each[REAL_SNR].min(), each[REAL_SNR].max()))
    lines = [
        "The interpretation is the best fit, which the paper's Tables 1 to 3 confirm to the digit. "
        f"Here Tables 1 and 2 are of {each.index[0]}. Each recording counts as clean, so a "
        "filter is charged for removing noise that was already there.",
        "The added noise is measured against 1 mV², whatever the signal. So the stated "
        f"{he.EXAMPLE_NOISE} dB is really {low if low == high else f'{low} to {high}'} dB here "
        f"('{REAL_SNR}'), and the other five levels shift alike.",
        f"In mean output SNR over all six levels, E_com is {_lead(found, 'no filter')} no filter, "
        f"{_lead(found, 'random')} a random wavelet, and {_lead(found, FIXED)} always using "
        f"{FIXED}.",
    ]
    offset = each[each[OFFSET].abs() > each[SPREAD]]
    if len(offset):
        most = (10 * np.log10(1 + (offset[OFFSET] / offset[SPREAD]) ** 2)).max()
        lines.append(
            f"Large offset in {_some(list(offset.index))}: the paper's SNR and PRD count the "
            f"mean as signal, which adds up to {most:.1f} dB here, and it sways the criteria too. "
            "Subtract it to judge the ECG alone."
        )
    if len(odd := each[~each[SPREAD].between(*_PLAUSIBLE_MILLIVOLTS)]):
        lines.append(
            f"Check the unit of {_some(list(odd.index))}: it seems not to be an ECG in mV, "
            "and the strength of this paper's noise depends on the unit."
        )
    if len(beatless := each[each[NO_BEAT] > 0]):
        lines.append(
            f"Shape matching found no whole beat in some noisy copies of "
            f"{_some(list(beatless.index))}. There, Table 5 gives it a random wavelet."
        )
    return lines
