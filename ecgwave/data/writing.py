"""Writing a recording as CSV, WFDB or EDF, whole or not at all."""

import csv
import re
import unicodedata
from pathlib import Path

import numpy as np
from tqdm import trange

from ecgwave.data.atomic import replacing
from ecgwave.data.channels import Samples
from ecgwave.data.formats.edf import GAP, PADDING
from ecgwave.data.recording import Recording

FORMATS = {"csv": ".csv", "wfdb": ".hea", "edf": ".edf"}
_BATCH_ROWS = 100_000


def as_text(name: str) -> str:
    """A name that a spreadsheet will show as text, and not run as a formula."""
    name = re.sub(r"[\x00-\x1f\x7f]", " ", name).strip()
    # Where the list separator is a semicolon, a new cell begins after each one.
    return re.sub(r"(^|;)(?=[\s\"]*[=+\-@])", r"\1'", name)


def _ascii_names(leads: tuple[str, ...], longest: int) -> list[str]:
    """Distinct names in the plain characters that WFDB and EDF headers allow."""
    names: list[str] = []
    for number, lead in enumerate(leads, 1):
        plain = re.sub(r"[^ -~]", "", unicodedata.normalize("NFKD", lead)).strip()[:longest].strip()
        taken = plain in names or plain in ("", "EDF Annotations")
        names.append(f"{plain[: longest - 4]} {number}".strip() if taken else plain)
    return names


def _write_csv(recording: Recording, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        titles = ["time (s)", *(f"{as_text(lead)} (mV)" for lead in recording.leads)]
        csv.writer(file, lineterminator="\n").writerow(titles)
        length = len(recording.signal)
        for start in trange(
            0, length, _BATCH_ROWS, desc="writing", leave=False, delay=2, disable=None
        ):
            rows = recording.signal[start : start + _BATCH_ROWS]
            seconds = np.arange(start, start + len(rows)) / recording.fs
            np.savetxt(file, np.column_stack([seconds, rows]), "%.6f", ",")


def _peak(lead: Samples) -> float:
    """A range for 16 bits that holds the lead: whole millivolts, at least 5."""
    return float(np.ceil(np.fmax.reduce(np.abs(lead), initial=5.0)))


def _write_wfdb(recording: Recording, path: Path) -> None:
    import wfdb

    if not re.fullmatch(r"[-\w]+", path.stem, re.ASCII):
        raise ValueError(f"{path.stem!r} is no WFDB record name: use letters, digits, - and _")
    count = len(recording.leads)
    gains = [float(f"{32000 / _peak(lead):.3g}") for lead in recording.signal.T]
    counts = np.nan_to_num(np.round(recording.signal * gains), nan=-32768).astype(np.int32)
    wfdb.wrsamp(
        path.stem,
        recording.fs,
        ["mV"] * count,
        _ascii_names(recording.leads, 80),
        d_signal=counts,
        fmt=["16"] * count,
        adc_gain=gains,
        baseline=[0] * count,
        write_dir=str(path.parent),
    )


def _write_edf(recording: Recording, path: Path) -> None:
    import edfio

    # A data record is a whole number of samples, and its duration has eight characters.
    per_record = max(1, round(recording.fs))
    duration = round(per_record / recording.fs, 6)
    fs, length = per_record / duration, len(recording.signal)
    spare = -length % per_record
    notes = [edfio.EdfAnnotation(length / fs, spare / fs, PADDING)] if spare else []
    signals = []
    for k, name in enumerate(_ascii_names(recording.leads, 16)):
        lead = recording.signal[:, k]
        edges = np.flatnonzero(np.diff(np.isnan(lead), prepend=False, append=False)).reshape(-1, 2)
        notes += [
            edfio.EdfAnnotation(a / fs, (b - a) / fs, f"{GAP} {k}") for a, b in edges.tolist()
        ]
        values, peak = np.pad(np.nan_to_num(lead), (0, spare), "edge"), _peak(lead)
        signals.append(
            edfio.EdfSignal(
                values, fs, label=name, physical_dimension="mV", physical_range=(-peak, peak)
            )
        )
    made_by = edfio.Recording(equipment_code="ecgwave")
    edfio.Edf(signals, recording=made_by, data_record_duration=duration, annotations=notes).write(
        path
    )


def output_files(path: Path) -> list[Path]:
    """The files that writing to ``path`` makes; the last is the one to read."""
    suffix = path.suffix.lower()
    if suffix in (".hea", ".dat"):
        return [path.with_suffix(".dat"), path.with_suffix(".hea")]
    if suffix not in FORMATS.values():
        raise ValueError(f"cannot tell the format of {path}: end it in .csv, .hea (WFDB) or .edf")
    return [path]


def write(recording: Recording, path: Path, overwrite: bool = False) -> None:
    """Write in the format that the name ends in."""
    target = output_files(path)[-1]
    writer = {".csv": _write_csv, ".hea": _write_wfdb, ".edf": _write_edf}[target.suffix.lower()]
    with replacing(target, overwrite) as scratch:
        writer(recording, scratch)
