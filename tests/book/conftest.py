from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def site():
    built = Path(__file__).parents[2] / "_build" / "html"
    assert (built / "notebooks").is_dir(), "build the book first: make book"
    return built
