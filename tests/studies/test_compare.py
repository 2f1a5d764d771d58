import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import roc_auc_score

from ecgwave.studies import statistics
from ecgwave.studies.benchmark.screening import cross_validate
from ecgwave.studies.compare import (
    BEST_FIT,
    LITERAL,
    Verdict,
    by_the_rule,
    check,
    judged,
    table_claim,
)
from ecgwave.studies.papers.chen2013 import challenge
from ecgwave.studies.tolerance import agrees, over_seeds, side_by_side


@pytest.mark.parametrize(
    ("quantity", "inside", "outside"),
    [("SNR", 1.39, 1.41), ("MSE", 1.0, 1.02), ("RMSE", 0.95, 0.96), ("r", 0.91, 0.913)],
)
def test_half_a_decibel_on_each_scale(quantity, inside, outside):
    assert agrees(0.9, inside, 0, quantity) and not agrees(0.9, outside, 0, quantity)


@pytest.mark.parametrize("quantity", ["snr", "value", ""])
def test_an_unknown_metric_is_an_error(quantity):
    with pytest.raises(ValueError, match="choose from SNR, PSNR"):
        agrees(1, 1, 0, quantity)


@pytest.mark.parametrize("quantity", ["r", "amplitude", "power"])
def test_the_sign_counts(quantity):
    assert agrees(-0.9, -0.901, 0, quantity) and not agrees(-0.9, 0.9, 0, quantity)


@pytest.mark.parametrize(
    ("printed", "rerun", "agreeing", "exact"),
    [
        ("3.10", 3.109, True, True),
        ("3.100", 3.109, True, False),
        ("3.1e-4", 3.19e-4, True, True),
        ("0.0001", 0.00014, True, True),  # 1.5 dB away, but it would be printed so
        ("0.0001", 0.00019, False, False),
    ],
)
def test_the_digits_are_those_of_each_printed_cell(printed, rerun, agreeing, exact, tmp_path):
    (tmp_path / "table1.csv").write_text(f"row,MSE\na,{printed}\nb,1.234567\n")
    cell = {"table": 1, "reading": LITERAL, "row": "a", "column": "MSE", "rerun": rerun, "sd": 0}
    found = side_by_side(tmp_path, pd.DataFrame([cell])).iloc[0]
    assert (found["agrees"], found["exact"]) == (agreeing, exact)


def test_two_deviations():
    assert agrees(10, 11, 0.5, "SNR") and not agrees(10, 11, 0.49, "SNR")


def cells(reading, agreeing, exact=0, table=1):
    """Ten cells, of which so many agree, and so many match to the digit."""
    k = np.arange(10)
    found = {"agrees": k < agreeing, "exact": k < exact}
    return pd.DataFrame({"table": table, "reading": reading} | found)


def table_verdict(*readings, by_chance=0):
    baselines = {"chance": cells("chance", by_chance)}
    return table_claim(pd.concat(readings), 1, "", "", baselines).verdict


@pytest.mark.parametrize(
    ("literal", "fitted", "exact", "verdict"),
    [
        (9, 0, 0, Verdict.REPRODUCED),
        (8, 10, 0, Verdict.PARTLY),
        (0, 5, 0, Verdict.PARTLY),
        (4, 4, 0, Verdict.NOT_REPRODUCED),
        (0, 10, 8, Verdict.PARTLY),
        (0, 10, 9, Verdict.REPRODUCED),
    ],
)
def test_a_fitted_reading_earns_reproduced_only_to_the_digit(literal, fitted, exact, verdict):
    assert table_verdict(cells(LITERAL, literal), cells(BEST_FIT, fitted, exact)) is verdict


@pytest.mark.parametrize(
    ("by_chance", "verdict"), [(6, Verdict.PARTLY), (7, Verdict.NOT_REPRODUCED)]
)
def test_a_table_earns_nothing_by_matching_as_well_as_a_baseline(by_chance, verdict):
    assert table_verdict(cells(LITERAL, 7), by_chance=by_chance) is verdict


@pytest.mark.parametrize(
    ("literal", "fitted", "verdict"), [(0, 9, Verdict.REPRODUCED), (10, 4, Verdict.NOT_REPRODUCED)]
)
def test_a_reading_confirmed_on_one_table_decides_the_others(literal, fitted, verdict):
    proof = cells(BEST_FIT, 10, 9, table=2)
    assert table_verdict(cells(LITERAL, literal), cells(BEST_FIT, fitted), proof) is verdict


@pytest.mark.parametrize(
    ("exact", "elsewhere", "verdict"),
    [(8, True, Verdict.PARTLY), (9, True, Verdict.REPRODUCED), (9, False, Verdict.PARTLY)],
)
def test_it_sets_aside_the_other_readings_but_no_other_rerun(exact, elsewhere, verdict):
    outcomes = {LITERAL: False, BEST_FIT: True, "other records": elsewhere}
    one = check("?", bool, rerun=outcomes, published=True, baselines={"chance": False})
    comparison = pd.concat([cells(LITERAL, 0), cells(BEST_FIT, 10, exact)])
    assert by_the_rule([judged("", [one], "", "")], comparison)[0].verdict is verdict


def test_cells_that_cannot_be_tested_are_not_counted():
    elsewhere = cells(LITERAL, 0).assign(agrees=np.nan)
    assert table_verdict(cells(LITERAL, 10), elsewhere) is Verdict.REPRODUCED


def test_one_test_is_put_to_the_rerun_and_to_both_controls():
    one = check(
        "Above 0?", lambda x: x > 0, rerun={"a": 1, "b": -1}, published=2, baselines={"c": 0}
    )
    assert (one.rerun, one.published, one.baselines) == (
        {"a": True, "b": False},
        True,
        {"c": False},
    )
    assert judged("", [one], "", "").verdict is Verdict.PARTLY


def test_the_spread_is_over_seeds_not_records():
    runs = pd.DataFrame({"row": "a", "seed": [0, 0, 1, 1], "SNR": [0, 100, 2, 102]})
    cell = over_seeds(runs, ["row"], ["SNR"]).iloc[0]
    assert (cell["rerun"], cell["sd"]) == pytest.approx((51, np.sqrt(2)))


def test_statistics_match_scipy_and_sklearn(rng):
    a, b = rng.standard_normal((2, 16))
    interval = statistics.paired(a - b)
    assert (interval.low, interval.high) == pytest.approx(
        stats.ttest_rel(a, b).confidence_interval()
    )
    assert statistics.auc(a.round(), b > 0) == pytest.approx(roc_auc_score(b > 0, a.round()))


def test_cross_validation_never_sees_the_fold_that_it_scores(rng):
    bad = rng.random(200) < 0.3
    # Candidate k is right on fold k alone, so only a leak could make it the choice for fold k.
    rejected = np.column_stack([bad == (challenge.folds(bad) == k) for k in range(challenge.FOLDS)])
    assert not (cross_validate(rejected, bad)[0] == bad).any()
