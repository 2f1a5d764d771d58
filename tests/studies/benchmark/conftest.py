import pytest
from joblib import parallel_config

from ecgwave import Recording
from ecgwave.data.examples import synthetic_ecg


@pytest.fixture(autouse=True)
def in_this_process():
    with parallel_config(n_jobs=1):
        yield


@pytest.fixture
def strips():
    """Five noise-free strips of 10 s at 250 Hz."""
    return {f"s{k}": Recording(synthetic_ecg(10, 250, k)[0], 250, ("II",)) for k in range(5)}
