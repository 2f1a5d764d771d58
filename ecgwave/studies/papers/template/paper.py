"""A paper to check. This one is invented: put yours in its place, and in table1.csv."""

import numpy as np
import pandas as pd
import pywt

from ecgwave import Recording

Tables = dict[int | str, pd.DataFrame]

TITLE = "An invented paper: hard against soft thresholding"
# The paper's data: files in this folder, or records such as "mitdb/100". This is a built-in ECG.
RECORDS = ["bundled"]
FS = 360  # Hz: every recording is resampled to this
SECONDS = 10  # taken from the start of each recording
SEEDS = 20  # how often the experiment is run, each time with new noise
# What the paper leaves unstated, as arguments of `experiment`. Write the literal reading first.
READINGS = {"literal": {"levels": 4}}
INPUT_SNR = 10  # dB


def scores(recordings: dict[str, Recording], seed: int, mode: str | None, levels: int) -> pd.Series:
    """One row of the table: a filter's scores, averaged over the recordings."""
    rng = np.random.default_rng(seed)  # so every row gets the same noise
    rows = []
    for recording in recordings.values():
        clean = recording.signal[:, 0] - recording.signal[:, 0].mean()
        sigma = clean.std() / 10 ** (INPUT_SNR / 20)
        estimate = clean + sigma * rng.standard_normal(len(clean))
        if mode:
            approximation, *details = pywt.wavedec(estimate, "sym4", level=levels)
            threshold = sigma * np.sqrt(2 * np.log(len(clean)))
            details = [pywt.threshold(d, threshold, mode) for d in details]
            estimate = pywt.waverec([approximation, *details], "sym4")[: len(clean)]
        rmse = np.sqrt(np.mean((estimate - clean) ** 2))
        rows.append({"SNR": 20 * np.log10(clean.std() / rmse), "RMSE": rmse})
    return pd.DataFrame(rows).mean()


def experiment(recordings: dict[str, Recording], seed: int, levels: int = 4) -> Tables:
    """The paper's tables by number, each with the rows and columns of its CSV file."""
    rows = {mode: scores(recordings, seed, mode, levels) for mode in ("hard", "soft")}
    return {1: pd.DataFrame(rows).T}


def baseline(recordings: dict[str, Recording], seed: int) -> Tables:
    """The same tables with the method ignored: here, no filter in either row."""
    unfiltered = scores(recordings, seed, None, 0)
    return {1: pd.DataFrame({"hard": unfiltered, "soft": unfiltered}).T}


def lead_of_hard(tables: Tables) -> float:
    """In dB."""
    return tables[1]["SNR"]["hard"] - tables[1]["SNR"]["soft"]


# A test must pass on the published tables and fail on the baseline, or it does not count.
CLAIMS = [
    {
        "statement": "Hard thresholding gives a higher SNR than soft thresholding",
        "test": lambda tables: lead_of_hard(tables) > 0,
        "evidence": lambda tables: f"Its lead is {lead_of_hard(tables):+.2f} dB.",
        "recordings": 1,  # the fewest for a verdict: 6, if the claim is about ECGs in general
    },
]
