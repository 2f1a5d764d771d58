"""He, Tan and Wang's (2015) nine criteria for how well a wavelet suits a signal."""

import numpy as np

from ecgwave.signals.arrays import Array
from ecgwave.signals.entropy import (
    conditional_entropy,
    joint_entropy,
    joint_histogram,
    mutual_information,
    relative_entropy,
    shannon,
    shared_histograms,
    shares,
)

#: +1 where the largest value wins, -1 where the smallest does.
CRITERIA = {
    "E_energy": 1,
    "E_entropy": -1,
    "E_r": 1,
    "E_joint": -1,
    "E_con": -1,
    "I_mu": 1,
    "E_re": -1,
    "I_c": 1,
    "E_com": 1,
}
DEFAULT_BINS = 16


def energy(c: Array) -> float:
    """The sum of the squared coefficients."""
    return float(np.sum(c**2))


def energy_distribution(c: Array) -> Array:
    """Each coefficient's share of the energy."""
    return shares(c**2)


def energy_entropy(c: Array) -> float:
    """Low when a few coefficients hold the energy."""
    return float(shannon(energy_distribution(c)))


def energy_ratio(total: float, bits: float) -> float:
    """Energy per bit of entropy; 0 if there is no entropy to divide by."""
    return total / bits if bits > 0 else 0.0


def comparison_information(
    mutual: float,
    joint: float,
    conditional: float,
    re: float,
) -> float:
    """The quantity to maximise over the three to minimise; 0 if one is 0."""
    penalty = joint * conditional * re
    return mutual / penalty if penalty > 0 else 0.0


def all_criteria(
    s: Array,
    c: Array,
    bins: int = DEFAULT_BINS,
    shared: bool = False,
) -> dict[str, float]:
    """The nine criteria for a signal ``s`` and a sequence ``c`` of coefficients.

    The relative entropy bins each on its own range, unless the bins are ``shared``.
    """
    v = {"E_energy": energy(c), "E_entropy": energy_entropy(c)}
    v["E_r"] = energy_ratio(v["E_energy"], v["E_entropy"])
    joint = joint_histogram(s, c, bins)
    v["E_joint"] = joint_entropy(joint)
    v["E_con"] = conditional_entropy(joint)
    v["I_mu"] = mutual_information(joint)
    if shared:
        p_s, p_c = shared_histograms(s, c, bins)
    else:
        p_s, p_c = joint.sum(axis=1), joint.sum(axis=0)
    # Half a sample's share in every bin of C keeps the relative entropy finite.
    v["E_re"] = relative_entropy(p_s, shares(p_c + 0.5 / len(s)))
    return with_combined(v)


def share_criteria(s: Array, c: Array) -> dict[str, float]:
    """The nine criteria in the form that gives the paper's tables.

    Coefficients of zero are deleted. p(s) and p(c) are shares of energy, and
    p(s, c) is their product, with p(c) cut to the length of ``s``.
    """
    c = c[energy_distribution(c) > 1e-25]  # anything less is a rounded zero
    p_s, p_c = energy_distribution(s), energy_distribution(c)
    kept, dropped = p_c[: len(s)], p_c[len(s) :]
    v = {"E_energy": energy(c), "E_entropy": energy_entropy(c)}
    v["E_r"] = energy_ratio(v["E_energy"], v["E_entropy"])
    v["I_mu"] = float(shannon(dropped) + dropped.sum() * shannon(p_s))
    v["E_con"] = v["E_entropy"] - v["I_mu"]
    v["E_joint"] = float(shannon(p_s)) + v["E_con"]
    bits = relative_entropy(p_s[: len(kept)], kept)
    v["E_re"] = bits * float(np.log(2))  # by the natural logarithm
    return with_combined(v)


def with_combined(v: dict[str, float]) -> dict[str, float]:
    """The seven simple criteria, and the two that are made of them."""
    i_c = comparison_information(v["I_mu"], v["E_joint"], v["E_con"], v["E_re"])
    return v | {"I_c": i_c, "E_com": v["E_r"] * i_c}


def best(scores: Array) -> int:
    """The position of the first score within rounding error of the highest.

    db2 and sym2 are one wavelet stored twice: rounding must not tell them apart.
    """
    return int(np.argmax(np.isclose(scores, scores.max(), rtol=1e-9, atol=0)))
