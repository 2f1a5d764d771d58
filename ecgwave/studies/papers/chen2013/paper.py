"""Chen et al. (2013) on any recordings: its Table 1, and our test of its conclusions."""

import numpy as np
import pandas as pd

from ecgwave.data.recording import Recording
from ecgwave.quality import multiscale_entropy as chen
from ecgwave.studies.compare import ENOUGH_RECORDINGS
from ecgwave.studies.paper_folder import PaperTables
from ecgwave.studies.parallel import generator

from . import claims, minutes, protocol, simulated
from .calibration import seconds_marked
from .protocol import CLEAN, HUM, IN_BAND, MINUTE, MOTION, OWN, SHARED, UNTRIED, WANDER

TITLE = claims.PAPER.label
RECORDS = minutes.RECORDS  # the paper's own are private
FS = chen.RATE
LOWEST_RATE = 100  # Hz: the filter's band reaches 40
SECONDS = 2 * MINUTE
SHORTEST = 10  # s: nine windows to tune on, and nine to test
FULL_RUN = claims.PAPER

#: Table 1's thresholds in bits, at levels 2, 3 and 4: `protocol.tune_on` the first minutes of
#: RECORDS. Tuned on the recording itself, they would take it for good, however rough it is.
THRESHOLDS = np.array([4.80, 3.60, 3.03])

MARKED, RISE, LEAD = (
    "seconds marked in a minute",
    "rise in entropy (bits)",
    "lead over amplitude (s)",
)
NOISE_NAMES = {
    CLEAN: "no noise added",
    MOTION: "simulated electrode motion",
    "muscle": "simulated EMG",
    "white": "white noise",
    WANDER: "simulated baseline wander",
    HUM: "powerline interference",
    UNTRIED: "simulated EMG and white noise",
}


def table1_row(recording: Recording) -> dict[str, str | float]:
    """The Type II intervals of the first minute, as the paper prints them, and their total."""
    entropy = chen.window_entropies(recording.signal[: MINUTE * FS, 0], FS)
    spans = chen.intervals(chen.type_ii(entropy, THRESHOLDS))
    total, length = seconds_marked(entropy, THRESHOLDS), protocol.seconds_covered(entropy)
    listed = "; ".join(f"{start:g}-{stop:g}" for start, stop in spans) or "none"
    return {"seconds": "all" if total == length else listed, "total": total, "out of": length}


def experiment(recordings: dict[str, Recording], seed: int) -> PaperTables:
    """Mark each recording as it is. Then tune on its first half, and ruin its second."""
    drawn = simulated.noises(SECONDS * FS, FS, generator("chen2013", "simulated", seed))
    noises = {kind: protocol.halves(noise) for kind, noise in drawn.items()}
    ecgs = {name: protocol.halves(r.signal[:, 0]) for name, r in recordings.items()}
    methods = protocol.describe(ecgs, noises, FS)
    marks = pd.DataFrame(protocol.marks(methods))
    by_entropy = marks[marks["method"] == "entropy"].groupby("reading")
    seconds = by_entropy[[CLEAN, *IN_BAND, WANDER, HUM]].mean().T
    rises = {
        f"{NOISE_NAMES[kind]}, level {j}": protocol.over_patients(bits)
        for kind in IN_BAND
        for j, bits in zip(chen.SCALES, protocol.rises(methods["entropy"], kind).T, strict=True)
    }
    leads = pd.DataFrame(protocol.leads(marks))
    leads.index = pd.Index(leads["noise"].map(NOISE_NAMES) + ", " + leads["reading"])
    table1 = {name: table1_row(recording) for name, recording in recordings.items()}
    return {
        1: pd.DataFrame.from_dict(table1, orient="index"),
        MARKED: seconds.rename(index=NOISE_NAMES).rename_axis(columns=None),
        RISE: pd.DataFrame.from_dict(rises, orient="index"),
        LEAD: leads.drop(columns=["method", "noise", "reading"]),
    }


def _by_reading(tables: PaperTables) -> dict[str, pd.Series]:
    """The seconds marked under each kind of noise, named as in the full run."""
    seconds = tables[MARKED].rename(index={name: kind for kind, name in NOISE_NAMES.items()})
    return {str(reading): column for reading, column in seconds.items()}


def _marked(tables: PaperTables, *kinds: str) -> str:
    """A sentence for each reading, on what it marks under these kinds of noise."""
    sentences = []
    for reading, seconds in _by_reading(tables).items():
        amounts = ", ".join(f"{seconds[kind]:.0f} s with {NOISE_NAMES[kind]}" for kind in kinds)
        sentences.append(f"Marked in a minute by {reading}: {amounts}.")
    return " ".join(sentences)


def _range(table: pd.DataFrame) -> str:
    return f"{table['mean'].min():.1f} to {table['mean'].max():.1f}"


CLAIMS = [
    {
        "statement": claims.RISES,
        "test": lambda tables: claims.above_zero(tables[RISE]),
        "evidence": lambda tables: f"Strong noise adds {_range(tables[RISE])} bits.",
        "recordings": ENOUGH_RECORDINGS,
    },
    {
        "statement": claims.FINDS,
        "test": lambda tables: [claims.separates(s) for s in _by_reading(tables).values()],
        "evidence": lambda tables: _marked(tables, MOTION, CLEAN) + " The gap must be 30 s.",
    },
    {
        "statement": claims.KINDS,
        "test": lambda tables: [
            test(seconds)
            for test in (claims.finds_each_kind, claims.passes_wander_and_hum)
            for seconds in _by_reading(tables).values()
        ],
        "evidence": lambda tables: (
            _marked(tables, "muscle", "white", WANDER, HUM)
            + " The first two must get 30 s more than no noise. The last two hide no beats, and"
            " must get 30 s less than electrode motion."
        ),
    },
    {
        "statement": claims.ERRORS,
        "test": lambda tables: None,
        "evidence": lambda tables: (
            "This needs annotated beats, which the experiment does not read."
        ),
    },
    {
        "statement": claims.BEATS_ENERGY,
        "test": lambda tables: [claims.above_zero(row) for _, row in tables[LEAD].iterrows()],
        "evidence": lambda tables: (
            f"Its gap less that of a plain amplitude rule is {_range(tables[LEAD])} s a minute, "
            "depending on the noise and the thresholds."
        ),
        "recordings": ENOUGH_RECORDINGS,
    },
]


def notes(tables: PaperTables) -> list[str]:
    """Which thresholds and noises were used, and what may mislead in these recordings."""
    table1, limits = tables[1], ", ".join(f"{bits:.2f}" for bits in THRESHOLDS)
    lines = [
        "Table 1 marks the first minute of each recording as it is, in seconds from the start of "
        f"the part that was taken. The paper gives no thresholds, so these are ours: {limits} bits "
        f"at levels 2, 3 and 4, tuned on {len(RECORDS)} MIT-BIH records, where they mark about a "
        "fifth of a clean minute. Look at the trace: entropy passes large jolts of an electrode, "
        "and marks faint noise that hides no beat.",
        "The other tables tune thresholds on the first half of each recording, and add noise at "
        "-6 dB to the second. Electrode motion, EMG and baseline wander are simulated, and the "
        f"powerline interference is at {simulated.MAINS} Hz. Each recording counts as one patient.",
    ]
    if rough := int((table1["total"] > table1["out of"] / 2).sum()):
        lines.append(
            f"Table 1 marks more than half of the time in {rough} of {len(table1)} recordings. "
            "That may be strong noise, or only a faster heart or a livelier background than the "
            "thresholds allow for. The verdicts take every recording for clean, so noise that is "
            "there already counts against the method."
        )
    if (table1["out of"] < MINUTE).any():
        lines.append(
            "In a recording under a minute, the verdicts rest on few windows. The seconds marked "
            "are scaled to a minute, except in Table 1."
        )
    if SHARED not in tables[MARKED]:
        lines.append(
            f"Only {OWN} were tried. It takes {ENOUGH_RECORDINGS} recordings to try {SHARED}, "
            "and to give 95% intervals (low to high)."
        )
    return lines
