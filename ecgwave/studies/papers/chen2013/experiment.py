"""The paper's recordings are private, so its claim is tested on two public sets."""

from ecgwave.studies.papers.chen2013 import challenge, stress
from ecgwave.studies.results import Study, Tables


def compute() -> Tables:
    """Run both tests."""
    return stress.compute() | challenge.compute()


STUDY = Study("chen2013", [*stress.RECORDS.values(), *challenge.RECORDS], compute)
