"""Does denoising make PR, QRS and QT more accurate? The held-out half of LUDB, lead II."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from scipy.signal import resample_poly

from ecgwave.beats.detector import detect_beats
from ecgwave.data import physionet
from ecgwave.signals.noise import add_recorded_noise, add_white_noise
from ecgwave.studies.benchmark import cases, marks, measures, peers, runner, split
from ecgwave.studies.benchmark.boundaries import LUDB_RATE as FS
from ecgwave.studies.benchmark.boundaries import lead_ii
from ecgwave.studies.benchmark.cases import Case
from ecgwave.studies.benchmark.entrants import ENTRANTS, OURS, Entrant
from ecgwave.studies.benchmark.runner import Rows, Run, Task
from ecgwave.studies.parallel import generator
from ecgwave.studies.results import Study, Tables
from ecgwave.studies.statistics import paired

RECORDS = [record for record in split.LUDB if record not in split.TUNING]
RAW, HIGHPASS, CLEAN = "no filter", "high-pass alone", cases.QUIET
WHITE = {f"white {db} dB": db for db in (20, 10, 0)}
#: The delineator averages like beats, and so denoises too. The second judge has that turned off.
JUDGES = {"delineate": True, "each beat alone": False}


def _entrants(highpass: float | None) -> dict[str, Entrant]:
    found = {RAW: Entrant(lambda x, fs, highpass: x)}
    found |= {HIGHPASS: OURS["none"]} if highpass else {}
    names = [*(name for name in OURS if name != "none"), peers.CYCLE_SPIN, peers.NEUROKIT]
    return found | {name: ENTRANTS[name] for name in names}


def _errors(case: Case, run: Run, true: pd.DataFrame) -> Rows:
    """For each judge and interval: counts, and the sums of the errors in ms."""
    beats = detect_beats(run(case.noisy), FS)
    return [
        {"judge": judge} | row
        for judge, lending in JUDGES.items()
        for row in measures.interval_errors(case, run, true, lending, beats)
    ]


def _tasks() -> Iterator[Task]:
    noises = {
        name: resample_poly(physionet.load(record).signal[:, 0], FS, cases.FS, padtype="line")
        for name, record in cases.RECORDED.items()
    }
    for k, record in enumerate(RECORDS):
        x, waves = lead_ii(record)
        x, true = x - x.mean(), marks.marked_beats(waves, FS)
        noisy = {CLEAN: x}
        for name, db in WHITE.items():
            noisy[name] = add_white_noise(x, db, generator("intervals", record, name))
        for name, noise in noises.items():
            start = len(noise) * (len(RECORDS) + k) // (2 * len(RECORDS))  # in the second half
            noisy[name] = add_recorded_noise(x, noise[start : start + len(x)], cases.RECORDED_SNR)
        for name, y in noisy.items():
            highpass = cases.HIGHPASS if name in cases.RECORDED else None
            case = Case(record, name, y, x, highpass, FS)
            yield Task(case, _entrants(highpass), {"errors": partial(_errors, true=true)})


def compute() -> Tables:
    """Errors by interval; and over all three, each filter's lead in right answers over none."""
    rows, keys = runner.tables(_tasks(), "intervals")["errors"], ["condition", "judge", "method"]
    sums = rows.groupby([*keys, "interval"], sort=False).sum(numeric_only=True)
    errors = 100 * sums[["measured", "right"]].div(sums["marked"], axis=0)
    errors[["MAE", "bias"]] = sums[["size", "sum"]].div(sums["measured"], axis=0)
    by_record = rows.groupby([*keys, "record"], sort=False)[["right", "marked"]].sum()
    right = (100 * by_record["right"] / by_record["marked"]).unstack("record", sort=False)
    leads = [
        dict(zip(keys, key, strict=True))
        | {"right": shares.mean()}
        | vars(paired(shares - right.loc[(*key[:2], RAW)]))
        for key, shares in right.iterrows()
    ]
    return {"errors": errors.reset_index(), "leads": pd.DataFrame(leads)}


STUDY = Study("intervals", (*RECORDS, *cases.RECORDED.values()), compute, True, rounding=0.05)
