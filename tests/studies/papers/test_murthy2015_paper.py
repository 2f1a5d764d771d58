"""The experiment on any recordings: against the published tables and closed forms."""

import numpy as np
import pandas as pd
import pytest

from ecgwave.data import physionet
from ecgwave.data.recording import Recording
from ecgwave.studies.compare import published
from ecgwave.studies.papers.murthy2015 import paper
from ecgwave.studies.papers.murthy2015 import protocol as mm


def run(seed=0, **signals):
    recordings = {name: Recording(x, paper.FS, ("II",)) for name, x in signals.items()}
    return paper.experiment(recordings, seed)


def test_the_papers_record_under_any_name_gives_its_row(need):
    need("edb/e0103")
    tables = run(mine=physionet.load("edb/e0103", 2500).signal[:, 0])
    printed = published(mm.FOLDER, 1).loc["e0103"]
    pd.testing.assert_series_equal(
        tables[1].loc["mine"], printed, atol=1e-4, rtol=0, check_names=False
    )


def test_names_and_offsets_change_nothing(ecg):
    one, other = run(a=ecg[:2500]), run(b=ecg[:2500] + 1650)
    for name in one:
        np.testing.assert_allclose(one[name], other[name], atol=1e-6)


@pytest.mark.parametrize("samples", [paper.SHORTEST * paper.FS, 1777])
def test_the_three_tables_describe_one_error(ecg, samples):
    x = ecg[:samples]
    tables = run(z=x, a=ecg[3000:5500])
    assert list(tables[1].index) == ["z", "a"] and tuple(tables[1].columns) == mm.WAVELETS
    np.testing.assert_allclose(tables[1].loc["z"], 10 * np.log10(x.var() / tables[2].loc["z"]))
    np.testing.assert_allclose(tables[3], 10 * np.log10(255**2 / tables[2]))


def test_the_fair_test_adds_the_noise_that_it_names(ecg):
    fair = run(a=ecg[:2500])[paper.FAIR_TEST]
    sigmas = np.array([float(row.removesuffix(" mV")) for row in fair.index])
    expected = 10 * np.log10(ecg[:2500].var() / sigmas**2)
    np.testing.assert_allclose(fair[paper.NO_FILTER], expected, atol=0.3)
    assert not fair.equals(run(1, a=ecg[:2500])[paper.FAIR_TEST])


def test_a_small_ecg_ties_the_rules_and_the_notes_say_why(ecg):
    tables = run(a=ecg[:2500] / 50)
    assert all(np.isfinite(table).all(axis=None) for table in tables.values())
    assert [claim["test"](tables) for claim in paper.CLAIMS[:2]] == [False, False]
    assert "On 1 of 1 recordings all four rules tie" in paper.notes(tables)[-1]


def test_the_papers_table_makes_coif2_first_and_its_reverse_does_not():
    claim, table = paper.CLAIMS[-1], published(mm.FOLDER, 1)
    assert claim["test"]({1: table}) == [True, True]
    assert claim["test"]({1: -table}) == [False, False]
    assert "wins 4 of 15" in claim["evidence"]({1: table})
