"""``benchmark`` on functions whose scores and harm are known in closed form."""

import numpy as np
import pytest

from ecgwave import Recording, benchmark
from ecgwave.studies.benchmark.phantoms import phantom
from ecgwave.studies.benchmark.scorecard import HARM

KEPT = [name for name in HARM if name.endswith("kept")]
RIGHT = ["PR right", "QRS right", "QT right"]
BEAT = 0.8  # s


def drawn(fs=250, beats=36, **shape):
    return phantom([BEAT] * beats, fs, **shape)


def measured(function, x, fs=250):
    """The scores under a vanishing noise, and the harm with none."""
    options = {"against": [], "noises": "white", "levels": 200}
    result = benchmark({"f": function}, Recording(x, fs, ("II",)), **options)
    quiet = result.harm.query("noise == 'no added noise'")
    return result.scores.iloc[0], quiet.set_index("measure")["value"]


@pytest.mark.parametrize(("fs", "beats"), [(125, 36), (250, 11), (360, 36), (1000, 11)])
def test_doing_nothing_does_no_harm(fs, beats):
    scores, harm = measured(lambda x, fs: x, drawn(fs, beats)[0], fs)
    assert scores["SNR"] == pytest.approx(200, abs=0.5)
    assert harm.to_dict() == pytest.approx({n: s.ideal for n, s in HARM.items()}, abs=1e-6)


def test_a_gain():
    x = drawn()[0]
    scores, harm = measured(lambda x, fs: 0.9 * x, x + 3)
    expected = {"SNR": 20, "RMSE": 0.1 * x.std(), "PRD": 10, "correlation": 1}
    assert scores[list(expected)].to_dict() == pytest.approx(expected)
    assert harm[KEPT].tolist() == pytest.approx([90] * len(KEPT))
    assert harm["R amplitude error"] == pytest.approx(10)
    assert harm[RIGHT].tolist() == [100] * 3


def test_a_delay_spoils_the_scores_but_no_interval_and_is_pointed_out():
    x = drawn()[0]
    with pytest.warns(UserWarning, match=r"moves the beats by \+20 ms"):
        scores, harm = measured(lambda x, fs: np.roll(x, 5), x)
    alike = np.corrcoef(x, np.roll(x, 5))[0, 1]
    assert scores["correlation"] == pytest.approx(alike)
    assert scores["SNR"] == pytest.approx(-10 * np.log10(2 - 2 * alike))
    assert harm[["delay", "R amplitude error", "pacing spikes kept"]].tolist() == pytest.approx(
        [20, 0, 0], abs=1e-6
    )
    assert harm[RIGHT].min() >= 95


def test_erasing_the_p_waves():
    x, marks = drawn()
    before_qrs = np.zeros(len(x), bool)
    for onset in marks["qrs_on"].round().astype(int):
        before_qrs[onset - 55 : onset] = True
    scores, harm = measured(lambda y, fs: np.where(before_qrs, y[0], y), x)
    assert scores["SNR"] == pytest.approx(10 * np.log10(x.var() / np.mean((x * before_qrs) ** 2)))
    assert scores["SNR"] > 15  # which is why SNR is not enough
    gone = ["lone P kept", "inverted P kept", "absent P drawn in", "PR right"]
    assert harm[gone].tolist() == pytest.approx([0] * 4, abs=1)
    assert np.isnan(harm["PR error"]) and harm["QT right"] == 100


def test_copying_the_beat_before_draws_in_the_absent_p():
    _, harm = measured(lambda x, fs: np.roll(x, round(BEAT * fs)), drawn()[0])
    assert harm[["absent P drawn in", "lone P kept"]].tolist() == pytest.approx([100, 0], abs=1)
    assert harm["T-wave alternans kept"] < -90


def test_a_raised_st_segment():
    x, marks = drawn()
    raised = np.zeros(len(x))
    for end in marks["qrs_off"].round().astype(int):
        raised[end + 5 : end + 35] = 0.05
    assert measured(lambda y, fs: y + raised, x)[1]["ST level error"] == pytest.approx(50)


def test_a_flat_output_misses_every_beat():
    scores, harm = measured(lambda x, fs: np.zeros(len(x), int), drawn()[0])
    assert scores["SNR"] == 0 and np.isnan(scores["correlation"])
    assert harm[["beats missed", "R amplitude error", *RIGHT]].tolist() == [100, 100, 0, 0, 0]


def test_p_waves_are_not_planted_where_there_are_none():
    with pytest.warns(
        UserWarning, match="no regular P wave that delineate finds: absent P drawn in, lone P kept"
    ):
        _, harm = measured(lambda x, fs: x, drawn(pr=np.nan)[0])
    assert not {"lone P kept", "PR right"} & set(harm.index)
    assert harm["fibrillation kept"] == pytest.approx(100)
