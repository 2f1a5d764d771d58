"""What each part of ``auto`` earns, found by removing it. Only the tuning half is used."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import binary_erosion

from ecgwave.denoisers.auto.tuning import TUNED, Tuning
from ecgwave.denoisers.denoising import AUTO_SECONDS, auto
from ecgwave.signals.arrays import Array
from ecgwave.signals.filters import remove_baseline
from ecgwave.studies.benchmark import accuracy, cases, runner, waves
from ecgwave.studies.benchmark.cases import FS, Case
from ecgwave.studies.benchmark.entrants import Entrant
from ecgwave.studies.benchmark.planting import ABSENT_P, LONE_P, SPIKES
from ecgwave.studies.benchmark.runner import Rows, Run, Task
from ecgwave.studies.results import Study, Tables

WHOLE, BLIP = "(the whole method)", "blip in a pause"
#: Each part by its step, and the constants that switch it off.
PARTS: dict[str, dict[str, Any]] = {
    WHOLE: {},
    "1: lining beats up": {"slack": 0.0},
    "1: weights by distance": {"reach": np.inf},
    "1: a wider reach for unusual beats": {"spread": 0.0},
    "1: the ban on unlike QRS complexes": {"unlike": 1e6},
    "2: fitting each QRS complex": {"qrs_size": 0.0, "qrs_shift": 0.0},
    "2: fitting each P wave": {"fit_p": False},
    "3: tracking muscle noise": {"muscle": np.inf},
    "3: tracking motion noise": {"motion": np.inf},
    "3: sparing weak disturbances": {"muscle": 1e-6, "motion": 1e-6},
    "3: sparing the hill": {"spare_hill": False},
    "4: the look-alikes' variation": {"doubt": 1e9},
    "4: the doubt about that variation": {"doubt": 0.0},
    "4: the allowance for slow waves": {"prior": 0.0},
    "4: caution about lone sharp waves": {"lone": 0.0},
    "5: the search for bumps": {"alarm": np.inf},
    "5: the search for spikes": {"spike": np.inf},
}
#: Multiples of the allowance for slow waves, which trades SNR for them.
ALLOWANCES = (0, 0.25, 0.5, 1, 2, 4, 8)
_WHITE = ("white 0 dB", "white 10 dB", "white 20 dB")
_HARMS = {ABSENT_P: waves.NOISY[0], LONE_P: waves.NOISY[0], SPIKES: waves.NOISY[0]}
_HARMS |= {waves.ATRIAL: waves.QUIET}


def _filter(tuning: Tuning, x: Array, fs: float, highpass: float | None) -> Array:
    x = remove_baseline(x, fs, highpass) if highpass else x
    return auto(x, fs, not highpass, tuning=tuning)


def _blip(case: Case, run: Run) -> Rows:
    """The largest error in a pause, in percent of the tallest beat."""
    clean = case.reference
    pauses = binary_erosion(np.abs(np.gradient(np.gradient(clean))) < 1e-12, np.ones(FS // 5))
    error = run(case.noisy) - clean
    return [{"wave": BLIP, "share": 100 * abs(error[pauses]).max() / abs(clean).max()}]


def _harms(subject: waves.Subject, variants: Mapping[str, Entrant]) -> Iterator[Task]:
    """The small waves, and the pauses at 0 dB of white noise."""
    for wave in subject.trials:
        if wave in _HARMS:
            yield waves.task(subject, _HARMS[wave], variants, [wave])
    if LONE_P in subject.trials:
        clean = subject.trials[LONE_P].without
        noisy = clean + np.sqrt(10) * subject.noises[waves.NOISY[0]]
        yield Task(Case(subject.name, _WHITE[0], noisy, clean), variants, {"blips": _blip})


def compute() -> Tables:
    """Mean SNR and mean share of each wave; of the atrial waves, the least share."""
    tunings = {name: replace(TUNED, **off) for name, off in PARTS.items()}
    tunings |= {str(k): replace(TUNED, prior=k * TUNED.prior) for k in ALLOWANCES}
    signals = {r: x for r, x in cases.first_leads(AUTO_SECONDS).items() if r in cases.TUNING}
    noisy = [cases.white_case(r, x, c) for c in _WHITE for r, x in signals.items()]
    noisy += [case for c in waves.NOISY[1:] for case in cases.recorded_cases(signals, c)]
    subjects = [s for s in waves.subjects() if s.half == "tuning" and s.trials.keys() & _HARMS]
    variants = {name: Entrant(partial(_filter, tuning)) for name, tuning in tunings.items()}
    snrs = accuracy.score(noisy, variants, "parts: SNR")
    snrs["condition"] = snrs["condition"].replace(list(_WHITE), "white")
    harms = runner.tables([t for one in subjects for t in _harms(one, variants)], "parts: harm")
    parts = [snrs[["method", "condition", "SNR"]]]
    parts += [harms[kind][["method", "wave", "share"]] for kind in ("waves", "blips")]
    rows = pd.concat([part.set_axis(["variant", "measure", "value"], axis=1) for part in parts])
    table = rows.pivot_table("value", "variant", "measure", sort=False)
    table[waves.ATRIAL] = rows[rows["measure"] == waves.ATRIAL].groupby("variant")["value"].min()
    curve = table.loc[[str(k) for k in ALLOWANCES]].assign(allowance=ALLOWANCES)
    return {"parts": table.loc[list(PARTS)].reset_index(), "trade": curve}


STUDY = Study("ablation", (*cases.NEEDS, *waves.NEEDS), compute, rounding=0.02)
