"""The paper's recordings are private, so its claims are tested on public ones."""

from ecgwave.studies.results import Study, Tables

from . import challenge, choices, detector, kinds, minutes, stress


def compute() -> Tables:
    """Run every test."""
    details = {
        "choices": choices.compute(),
        "clean_minute": detector.clean_minute(),
        "kinds": kinds.compute(),
    }
    return minutes.compute() | stress.compute() | challenge.compute() | details


_NEEDS = [*minutes.RECORDS, *minutes.NOISES.values(), *stress.RECORDS.values(), *challenge.RECORDS]
STUDY = Study("chen2013", _NEEDS, compute)
