"""The paper's experiment on public records: one-minute recordings, clean and ruined."""

import numpy as np
import pandas as pd

from ecgwave.data import physionet
from ecgwave.quality import multiscale_entropy as chen
from ecgwave.signals.arrays import Array
from ecgwave.studies.parallel import each, generator
from ecgwave.studies.results import Tables

from . import protocol, simulated
from .protocol import CLEAN, HUM, MOTION, WANDER, Features

RECORDS = physionet.database("mitdb")
NOISES = {MOTION: "nstdb/em", "muscle": "nstdb/ma", WANDER: "nstdb/bw"}
FS, DRAWS = 360, 5
MINUTE = protocol.MINUTE * FS  # samples


def two_minutes(record: str, draw: int = 0) -> Array:
    """A trial minute and a test minute, as rows. Each draw takes the next two."""
    signal = physionet.load(record, 2 * MINUTE * (draw + 1)).signal[:, 0]
    return protocol.halves(signal[-2 * MINUTE :])


def noises(draw: int) -> dict[str, Array]:
    """Two minutes of each kind of noise, recorded where there is a recording."""
    found = {kind: two_minutes(record, draw) for kind, record in NOISES.items()}
    found["white"] = generator("chen2013", "white", draw).standard_normal((2, MINUTE))
    found[HUM] = protocol.halves(simulated.hum(2 * MINUTE, FS))
    return found


def _shuffled(patient: Features, rng: np.random.Generator) -> Features:
    """The same windows, dealt at random among the patient's minutes."""
    dealt = np.split(rng.permutation(np.concatenate(list(patient.values()))), len(patient))
    return dict(zip(patient, dealt, strict=True))


def _draw(
    draw: int, ecgs: dict[str, Array], added: dict[str, Array]
) -> tuple[pd.DataFrame, dict[str, Array]]:
    """Every method's marks, and each patient's rise in entropy, under one draw of noise."""
    methods = protocol.describe(ecgs, added, FS)
    rng = generator("chen2013", "shuffle", draw)
    methods["shuffled"] = {record: _shuffled(p, rng) for record, p in methods["entropy"].items()}
    rises = {kind: protocol.rises(methods["entropy"], kind) for kind in (CLEAN, *added)}
    return pd.DataFrame(protocol.marks(methods)).assign(draw=draw), rises


def compute() -> Tables:
    """Tune on each record's first minute and test on its second, under five draws of noise."""
    ecgs = {record: two_minutes(record) for record in RECORDS}
    tasks = [(draw, ecgs, noises(draw)) for draw in range(DRAWS)]
    marks, rises = zip(*each(_draw, tasks, "chen2013 minutes"), strict=True)
    table, kinds, rows = pd.concat(marks), list(rises[0]), []
    for kind in kinds:
        by_patient = np.mean([rise[kind] for rise in rises], axis=0)
        for j, bits in zip(chen.SCALES, by_patient.T, strict=True):
            rows.append({"noise": kind, "scale": j} | protocol.over_patients(bits))

    def means(part: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
        return part.groupby(keys, sort=False)[kinds].mean().reset_index()

    first = table[(table["draw"] == 0) & (table["method"] == "entropy")]
    rates = [np.sum(physionet.beats(record)[0] // MINUTE == 1) for record in RECORDS]
    return {
        "heart_rates": pd.DataFrame({"record": RECORDS, "beats": rates}),
        "minutes": means(table, ["method", "reading", "draw"]),
        "minutes_by_record": means(first, ["reading", "record"]),
        "rises": pd.DataFrame(rows),
        "lead_over_amplitude": pd.DataFrame(protocol.leads(table)),
    }
