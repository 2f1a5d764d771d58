import numpy as np
import pytest
import pywt
from scipy import special, stats
from sklearn.metrics import mutual_info_score

from ecgwave import select_wavelet
from ecgwave.denoisers.selection import WAVELETS
from ecgwave.signals import entropy
from ecgwave.wavelets import criteria
from ecgwave.wavelets.transform import decompose


@pytest.mark.parametrize("wavelet", WAVELETS)
def test_energy_obeys_parseval(wavelet, ecg):
    c = np.concatenate(decompose(ecg[:4096], wavelet, 8, "periodization"))
    assert criteria.energy(c) == pytest.approx(ecg[:4096] @ ecg[:4096])


def test_energy_entropy_matches_scipy(rng):
    c = np.r_[rng.standard_normal(100), 0]
    assert criteria.energy_distribution(c).sum() == pytest.approx(1)
    assert criteria.energy_entropy(c) == pytest.approx(stats.entropy(c**2, base=2))


def test_information_measures_match_scipy_and_sklearn(rng):
    s = rng.standard_normal(3000)
    c = s + rng.standard_normal(3000)
    counts = np.histogram2d(s, c, 8)[0]
    joint = entropy.joint_histogram(s, c, 8)
    np.testing.assert_allclose(joint, counts / 3000)
    assert entropy.joint_entropy(joint) == pytest.approx(stats.entropy(counts.ravel(), base=2))
    by_row = sum(row.sum() * stats.entropy(row, base=2) for row in joint if row.any())
    assert entropy.conditional_entropy(joint) == pytest.approx(by_row)
    assert entropy.mutual_information(joint) * np.log(2) == pytest.approx(
        mutual_info_score(None, None, contingency=counts)
    )
    p, q = joint.sum(axis=1), joint.sum(axis=0)
    assert entropy.relative_entropy(p, q) == pytest.approx(stats.entropy(p, q, base=2))
    assert entropy.relative_entropy(np.array([0.5, 0.5]), np.array([1.0, 0])) == np.inf


def test_relative_entropy_sees_gain_and_offset_only_on_shared_bins(rng):
    s = rng.standard_normal(3000)
    assert criteria.all_criteria(s, 100 * s + 7)["E_re"] < 0.01
    assert criteria.all_criteria(s, 100 * s + 7, shared=True)["E_re"] > 1
    c = 3 * rng.standard_normal(200)
    edges = np.histogram_bin_edges(np.r_[s, c], 8)
    for found, x in zip(entropy.shared_histograms(s, c, 8), (s, c), strict=True):
        np.testing.assert_allclose(found, np.histogram(x, edges)[0] / len(x))


def test_share_criteria_are_the_double_sums_over_a_cut_product(rng):
    s, c = rng.standard_normal(50), np.r_[0, rng.standard_normal(59)]
    p, q = s**2 / (s @ s), c**2 / (c @ c)
    joint = special.entr(np.outer(p, q[1:51])).sum() / np.log(2)
    h_s, h_c = stats.entropy(p, base=2), stats.entropy(q, base=2)
    found = criteria.share_criteria(s, c)
    assert found["E_joint"] == pytest.approx(joint)
    assert found["E_con"] == pytest.approx(joint - h_s)
    assert found["I_mu"] == pytest.approx(h_s + h_c - joint)
    assert found["E_re"] == pytest.approx(special.rel_entr(p, q[1:51]).sum())
    assert criteria.share_criteria(s, c[:50])["I_mu"] == 0


def test_combined_criteria_in_closed_form():
    assert criteria.energy_ratio(12, 3) == 4
    assert criteria.comparison_information(6, 2, 3, 4) == 0.25
    combined = criteria.with_combined({"E_r": 4, "I_mu": 6, "E_joint": 2, "E_con": 3, "E_re": 4})
    assert (combined["I_c"], combined["E_com"]) == (0.25, 1)


@pytest.mark.parametrize("wavelet", ["db1", "db7", "coif2"])
def test_entropy_finds_the_wavelet_that_a_signal_was_built_from(wavelet, rng):
    c = pywt.wavedec(np.zeros(4096), wavelet, level=3)
    c[1][50:450:40] = 1 + rng.random(10)
    x = pywt.waverec(c, wavelet)
    assert select_wavelet(x, "E_entropy", level=3) == wavelet


def test_energy_favours_the_longest_filter_as_in_the_paper(ecg):
    assert select_wavelet(ecg[:10_000] - 5, "E_energy") == "coif5"


def test_shape_matching_prefers_the_wavelet_that_the_beats_are():
    _, psi, t = pywt.Wavelet("coif1").wavefun(level=8)
    beat = np.interp(np.linspace(0, t[-1], 252), t, psi)
    x = np.tile(np.r_[beat, np.zeros(100)], 20)
    assert select_wavelet(x, "shape", fs=360) == "coif1"


def test_shape_matching_says_what_it_lacks(ecg):
    with pytest.raises(ValueError, match="fs"):
        select_wavelet(ecg, "shape")
    with pytest.raises(ValueError, match="no whole beat"):
        select_wavelet(ecg[:200], "shape", fs=360)
