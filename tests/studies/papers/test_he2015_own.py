"""He's experiment on the reader's recordings."""

import shutil

import numpy as np
import pandas as pd
import pytest

from ecgwave import Recording, reproduce
from ecgwave.studies.compare import published
from ecgwave.studies.papers.he2015 import own, paper
from ecgwave.studies.papers.he2015 import protocol as he


def recordings(*signals):
    return {f"r{k}": Recording(x, he.FS, ("II",)) for k, x in enumerate(signals)}


def run(*signals, seed=0):
    return paper.experiment(recordings(*signals), seed)


@pytest.fixture(scope="module")
def six(ecg):
    return run(*(x - x.mean() for x in ecg[:9000].reshape(6, 1500)))


def test_the_tables_have_the_papers_layout(six):
    for number in range(1, 6):
        printed = published("he2015", number)
        assert list(six[number].index) == list(printed.index)
        assert list(six[number]) == list(printed) and six[number].notna().all(axis=None)
    pd.testing.assert_series_equal(six[5].loc["E_com"][:4], six[4].loc["E_com"])


def test_the_baselines_bound_the_criteria(six):
    snr = six[own.BASELINES]["SNR"]
    assert snr["oracle"] >= max(six[4]["SNR"].max(), snr["random wavelet"], snr["always sym4"])


def test_the_real_input_snr_is_that_of_the_noise_added(six):
    each = six[own.BY_RECORDING]
    shift = np.mean(he.NOISE_LEVELS) - he.EXAMPLE_NOISE
    np.testing.assert_allclose(each["no filter"], each[own.REAL_SNR] + shift, atol=0.2)


def test_the_claims_hold_on_the_published_tables(six):
    sixteen = pd.DataFrame({own.NO_BEAT: np.zeros(16)})
    printed = six | {n: published("he2015", n) for n in (4, 5)} | {own.BY_RECORDING: sixteen}
    assert [np.all(claim["test"](printed)) for claim in paper.CLAIMS[:3]] == [True] * 3
    swapped = {n: printed[n].iloc[::-1].set_axis(printed[n].index) for n in (4, 5)}
    assert not any(np.any(claim["test"](printed | swapped)) for claim in paper.CLAIMS[:3])


def test_the_seed_sets_the_result_and_the_name_does_not(ecg):
    first = run(ecg[:900])[4]
    renamed = paper.experiment({"other": Recording(ecg[:900], he.FS, ("V1",))}, 0)[4]
    assert first.equals(renamed) and not first.equals(run(ecg[:900], seed=1)[4])


def test_an_offset_and_a_wrong_unit_are_warned_of(six, ecg):
    assert not any("offset" in note or "unit" in note for note in paper.notes(six))
    x = ecg[:1500] - ecg[:1500].mean()
    notes = " ".join(paper.notes(run(x, x + 3 * x.std(), 1000 * x)))
    assert "Large offset in r1:" in notes and "up to 10.0 dB" in notes
    assert "Check the unit of r2:" in notes


def test_a_weak_signal_with_no_beat_is_scored_and_says_so():
    found = run(0.011 * np.sin(np.arange(800) / 2))
    assert all(table.notna().all(axis=None) for key, table in found.items() if key != 5)
    assert found[4]["SNR"].max() < 10
    assert "no whole beat" in " ".join(paper.notes(found)) and own.beats_shape(found) is None


def test_a_copy_of_the_folder_runs_its_own_code(no_data, tmp_path, ecg):
    folder = shutil.copytree(he.FOLDER, tmp_path / "copy")
    for name, old, new in (("protocol", "= 116, 20", "= 116, 30"), ("paper", "DS = 5", "DS = 1")):
        file = folder / f"{name}.py"
        file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    result = reproduce(folder, Recording(ecg[:1100], 250, ("II",)))
    assert "the stated 30 dB" in " ".join(result.notes)
    assert result.claims["verdict"].tolist() == ["not testable"] * 4 + ["holds"]
