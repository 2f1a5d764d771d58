"""Which reading, and which channel, lie behind a row of the paper's Table 1."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from ecgwave.data.recording import Recording
from ecgwave.signals.arrays import Array
from ecgwave.studies.compare import BEST_FIT, MOST, published

from . import protocol as mm

SECONDS = (5, 10, 20, 30, 60)
ADDED_NOISE = (0.0, 0.1, 0.35)  # mV


def lead_names() -> pd.DataFrame:
    """The leads in channels 0 and 1 of the paper's records, as their headers name them."""
    return pd.read_csv(mm.FOLDER / "leads.csv", comment="#", index_col="row")


def readings(leads: Array) -> pd.DataFrame:
    """Each reading's gaps in dB from the e0103 row, ranked by its first cell alone."""
    target = published(mm.FOLDER, 1).loc["e0103"].to_numpy()
    rows = []
    for seconds, channel, sigma, scaling, centred in product(
        SECONDS, (0, 1), ADDED_NOISE, mm.SCALINGS, (False, True)
    ):
        reading = mm.Reading(sigma, scaling, centred, seconds * mm.FS)
        gaps = np.abs(mm.table_row(leads[:, channel], "e0103", reading) - target)
        rows.append((seconds, channel, sigma, scaling, centred, gaps[0], gaps[1:].max()))
    columns = ["seconds", "channel", "sigma", "scaling", "centred", "first", "others"]
    return pd.DataFrame(rows, columns=columns).sort_values("first", ignore_index=True)


def channels(recordings: Mapping[str, Recording]) -> pd.DataFrame:
    """Both channels of each of the paper's own records against its row, under the best fit.

    A channel ``matches`` if it gives the row to the printed digits, allowing for one misprint.
    The closer channel is ``used``, whether it matches or not.
    """
    table, rows = published(mm.FOLDER, 1), []
    for record, recording in recordings.items():
        row = mm.patient(record)
        rerun = [mm.table_row(x, record, mm.READINGS[BEST_FIT]) for x in recording.signal.T]
        gaps = np.nan_to_num(np.abs(rerun - table.loc[row].to_numpy()), nan=np.inf)
        closer = np.argmin(np.median(gaps, axis=1))
        for channel, (lead, gap) in enumerate(zip(recording.leads, gaps, strict=True)):
            exact = gap <= 10.0**-mm.DECIMALS
            rows.append(
                {"row": row, "channel": channel, "lead": lead, "exact": exact.sum()}
                | {"worst": gap.max(), "matches": exact.mean() >= MOST, "used": channel == closer}
            )
    return pd.DataFrame(rows)


def channel_report(found: pd.DataFrame) -> list[str]:
    """A sentence on each record of :func:`channels`."""
    lines = []
    for row, both in found.groupby("row", sort=False):
        used = both[both["used"]].iloc[0]
        name = f"channel {used['channel']} ({used['lead']})"
        outcome = f"{name} matches" if used["matches"] else f"neither matches; {name} is closer"
        lines.append(
            f"{row}: {outcome}: {used['exact']} of {len(mm.WAVELETS)} SNRs within 0.0001 dB, "
            f"largest gap {used['worst']:.6f} dB"
        )
    return lines


def powers(recordings: Mapping[str, Recording]) -> pd.DataFrame:
    """The least, median and greatest variance in mV² of each channel's ten-second stretches."""
    rows = []
    for record, recording in recordings.items():
        for channel, lead in enumerate(recording.signal.T):
            spread = np.percentile(mm.stretches(lead).var(axis=1), (0, 50, 100))
            rows.append((mm.patient(record), channel, *spread))
    return pd.DataFrame(rows, columns=["row", "channel", "low", "median", "high"])
