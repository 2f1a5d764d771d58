"""The experiment on any recordings: against PyWavelets, closed forms and the published tables."""

import numpy as np
import pandas as pd
import pytest
import pywt

from ecgwave.data.recording import Recording
from ecgwave.studies.compare import published
from ecgwave.studies.papers.georgieva2013 import paper
from ecgwave.studies.papers.georgieva2013 import protocol as geo


def run(seed=0, **signals):
    recordings = {name: Recording(x, paper.FS, ("II",)) for name, x in signals.items()}
    return paper.experiment(recordings, seed)


def test_the_tables_have_the_published_shape(ecg):
    tables = run(a=ecg[:1024])
    for number in (2, 3, 4):
        printed = published(geo.FOLDER, number)
        assert list(tables[number].index) == list(printed.index)
        assert list(tables[number].columns) == list(printed.columns)


def test_a_cell_is_the_mean_of_what_pywavelets_gives(ecg):
    def by_hand(clean):
        noisy = geo.contaminate(clean, 3)
        approximation, *details = pywt.wavedec(noisy, "db4", level=4)
        for k, d in enumerate(details):
            sigma = np.median(np.abs(d)) / 0.6745
            threshold = sigma * np.sqrt(2 * np.log(len(d))) / np.abs(d).max()
            details[k] = pywt.threshold(d, threshold, "soft")
        error = clean - pywt.waverec([approximation, *details], "db4")
        return 10 * np.log10((clean @ clean) / (error @ error))

    a, b = ecg[:1024], ecg[5000:6024]
    assert run(3, a=a, b=b)[2].loc["Db4", "SNR"] == pytest.approx((by_hand(a) + by_hand(b)) / 2)


def test_names_and_order_change_nothing(ecg):
    a, b = ecg[:1024], ecg[5000:6024]
    pd.testing.assert_frame_equal(run(x=a, y=b)[4], run(q=b, p=a)[4])


def test_an_offset_raises_the_snrs_alike_and_the_notes_say_so(ecg):
    x = ecg[:1024] - ecg[:1024].mean()
    plain, raised = run(a=x), run(a=x + 1650)
    gain = 10 * np.log10(1 + 1650**2 / x.var())
    np.testing.assert_allclose(raised[4]["SNR"] - plain[4]["SNR"], gain)
    before = plain[paper.EACH_RECORDING].loc["a", "input"]
    assert before == pytest.approx(10 * np.log10(x.var() / 0.28**2), abs=0.5)
    said = " ".join(paper.notes(raised))
    assert f"was {before + gain:.1f} dB" in said and f"it was {before:.1f} dB" in said


def test_every_conclusion_holds_on_the_papers_numbers_and_fails_on_their_reverse():
    snrs = pd.Series(
        {f"Table {n}: {row}": published(geo.FOLDER, n).loc[row, "SNR"] for n, row in geo.CASES}
    )
    table4 = published(geo.FOLDER, 4)[["SNR"]].T
    for sign in (1, -1):
        tables = {paper.EACH_READING: sign * snrs.to_frame(), paper.EACH_RECORDING: sign * table4}
        assert [claim["test"](tables) for claim in paper.CLAIMS] == [[sign > 0]] * 6
        assert all(claim["evidence"](tables).endswith(".") for claim in paper.CLAIMS)
