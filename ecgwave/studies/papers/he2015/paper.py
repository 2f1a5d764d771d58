"""The paper's experiment and conclusions, on any recordings."""

from ecgwave.data.recording import Recording
from ecgwave.studies.compare import BEST_FIT, ENOUGH_RECORDINGS
from ecgwave.studies.paper_folder import PaperTables

from . import conclusions, own
from . import protocol as he
from .claims import PAPER

TITLE = PAPER.label
RECORDS = list(PAPER.study.records)
FS, LOWEST_RATE = he.FS, 100
SECONDS, SHORTEST = he.READINGS[BEST_FIT].samples / FS, 2
SEEDS = 5
FULL_RUN = PAPER


def experiment(recordings: dict[str, Recording], seed: int) -> PaperTables:
    """Tables 1 to 5 and Figure 1 under the best fit, with baselines that the paper lacks."""
    return own.tables({name: one.signal[:, 0] for name, one in recordings.items()}, seed)


CLAIMS = [
    {
        "statement": conclusions.SUPERIOR,
        "test": lambda tables: [conclusions.e_com_leads(i, tables[4]) for i in conclusions.LEADING],
        "evidence": own.places_of_e_com,
        "recordings": ENOUGH_RECORDINGS,
    },
    {
        "statement": conclusions.WORST,
        "test": lambda tables: conclusions.e_re_is_last(tables[4]),
        "evidence": own.last_criteria,
        "recordings": ENOUGH_RECORDINGS,
    },
    {
        "statement": conclusions.BEATS_SHAPE,
        "test": own.beats_shape,
        "evidence": own.lead_over_shape,
        "recordings": ENOUGH_RECORDINGS,
    },
    {
        "statement": conclusions.GATHER,
        "test": lambda tables: conclusions.picks_gather(tables[own.PICKS][own.VARIETY]),
        "evidence": own.variety_of_picks,
        "recordings": ENOUGH_RECORDINGS,
    },
    {
        "statement": conclusions.TWINS,
        "test": lambda tables: tables[own.PICKS][own.AS_JOINT]["E_con"] == 1,
        "evidence": own.agreement_of_twins,
    },
]

notes = own.notes
