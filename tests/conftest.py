import os

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from ecgwave.data import cache, physionet
from ecgwave.data.examples import bundled_ecg

os.environ["ECGWAVE_OFFLINE"] = "1"
os.environ.pop("ECGWAVE_RECORDED", None)
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture
def rng():
    return np.random.default_rng(2015)


@pytest.fixture(scope="session")
def ecg():
    """Two minutes of real ECG at 360 Hz, less its mean."""
    x = bundled_ecg().signal[: 120 * 360, 0]
    x = x - x.mean()
    x.flags.writeable = False
    return x


@pytest.fixture
def need():
    """Skip a test whose recordings are absent, or fail it where they are required."""

    def check(*records):
        try:
            return [physionet.locate(record) for record in records]
        except cache.DataUnavailableError as error:
            if cache.flag("ECGWAVE_REQUIRE_DATA"):
                raise
            pytest.skip(str(error))

    return check


@pytest.fixture
def no_data(monkeypatch, tmp_path):
    """A machine with no mirror and an empty cache."""
    monkeypatch.delenv("ECGWAVE_DATA", raising=False)
    monkeypatch.delenv("ECGWAVE_REQUIRE_DATA", raising=False)
    monkeypatch.setenv("ECGWAVE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
