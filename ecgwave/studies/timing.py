"""Timing that is fair to rivals on a machine that is doing other things."""

import time
from collections.abc import Callable, Mapping


def best_times(
    calls: Mapping[str, Callable[[], object]],
    rounds: int,
    clock: Callable[[], float] = time.perf_counter,
) -> dict[str, float]:
    """Each call's shortest time in seconds, over interleaved rounds after one to warm up."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds + 1):
        for name, call in calls.items():
            start = clock()
            call()
            times[name].append(clock() - start)
    return {name: min(taken[1:]) for name, taken in times.items()}
