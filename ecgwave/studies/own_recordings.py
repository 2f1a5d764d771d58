"""A paper's experiment on the reader's recordings: its own tables, and its conclusions there."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest

from ecgwave.data.recording import Recording
from ecgwave.studies import reruns
from ecgwave.studies.compare import Verdict, verdict_of
from ecgwave.studies.paper_folder import Conclusion, PaperFolder, PaperTables
from ecgwave.studies.recordings import check_unit, excerpt

#: Nothing is reproduced on other recordings, so the four verdicts go by other words there.
WORDS = {
    Verdict.REPRODUCED: "holds",
    Verdict.PARTLY: "partly",
    Verdict.NOT_REPRODUCED: "does not hold",
    Verdict.NOT_TESTABLE: "not testable",
}


@dataclass(frozen=True)
class Taken:
    """The part of a recording that is used and which it is, or else None and why."""

    recording: Recording | None
    note: str


@dataclass(frozen=True)
class Needs:
    """What a paper asks of a recording."""

    seconds: float | None
    shortest: float | None
    fs: float | None
    lowest_rate: float | None

    @classmethod
    def of(cls, paper: PaperFolder) -> "Needs":
        """As its ``paper.py`` states them."""
        return cls(paper.seconds, paper.shortest, paper.fs, paper.lowest_rate)

    def take(self, recording: Recording) -> Taken:
        """The part to run on."""
        if self.lowest_rate and round(recording.fs) < self.lowest_rate:
            return Taken(
                None, f"its rate is {recording.fs:g} Hz, and {self.lowest_rate:g} are needed"
            )
        try:
            part, notes = excerpt(recording, self.seconds, self.shortest, self.fs)
            check_unit(part)
        except ValueError as error:
            return Taken(None, str(error))
        return Taken(part, ", ".join(notes))


def each_once(taken: Mapping[str, Taken]) -> dict[str, Taken]:
    """Leave out the copies of a recording, which would pass for more evidence."""
    first: dict[bytes, str] = {}
    found = dict(taken)
    for name, one in taken.items():
        if one.recording is not None:
            original = first.setdefault(one.recording.signal.tobytes(), name)
            if original != name:
                found[name] = Taken(None, f"it has the same samples as {original}")
    return found


def usable(paper: PaperFolder, taken: Mapping[str, Taken]) -> dict[str, Recording]:
    """The recordings to run on. It is an error if there is none."""
    found = {name: one.recording for name, one in taken.items() if one.recording is not None}
    if not found:
        reasons = "; ".join(f"{name}: {one.note}" for name, one in taken.items())
        raise ValueError(f"no recording suits {paper.title}. {reasons}")
    return found


def conclusion(
    paper: PaperFolder,
    claim: Conclusion,
    tables: PaperTables,
    control: PaperTables | None,
    count: int,
) -> tuple[str, str]:
    """A claim's verdict and evidence, on the tables of ``count`` recordings and of the baseline."""
    untestable = WORDS[Verdict.NOT_TESTABLE]
    try:
        evidence = reruns.evidence(paper, claim, tables)
        if count < claim.recordings:
            why = f"Too few recordings: this needs {claim.recordings}, and has {count}."
            return untestable, f"{why} {evidence}".strip()
        answers = reruns.outcomes(paper, claim, tables)
        by_chance = reruns.outcomes(paper, claim, control) if control else []
    except reruns.LackingError as error:
        return untestable, str(error)
    fair = [held for held, passes in zip_longest(answers, by_chance[: len(answers)]) if not passes]
    if len(fair) < len(answers):
        evidence = f"{evidence} What the baseline passes too is not counted.".strip()
    return WORDS[verdict_of(fair)] if fair else untestable, evidence
