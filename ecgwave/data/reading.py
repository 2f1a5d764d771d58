"""One function over all the readers."""

import csv
import os
import warnings
from collections.abc import Sequence
from numbers import Real
from pathlib import Path

from ecgwave.data.channels import Request, millivolts_per
from ecgwave.data.formats import edf, matlab, text, wfdb_records, workbook
from ecgwave.data.recording import Recording


def source_files(path: Path) -> list[Path]:
    """Every file that reading ``path`` may open, so that none of them is written over."""
    return [path, *wfdb_records.files_of(path), path.parent / f"{path.stem}.info"]


def _read(path: Path, request: Request) -> Recording:
    suffix = path.suffix.lower()
    if suffix == ".mat" and path.is_file():
        return matlab.read_mat(path, request)
    if header := wfdb_records.header_of(path):
        return wfdb_records.read_wfdb(header, request)
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder; name the recording inside it")
    if not path.is_file():
        raise FileNotFoundError(f"{path} does not exist, and is no WFDB record with a .hea file")
    with path.open("rb") as file:
        start = file.read(8)
    if not start:
        raise ValueError("it is empty")
    if suffix == ".edf" or (start == b"0       " and suffix == ".rec"):
        return edf.read_edf(path, request)
    if suffix in (".xlsx", ".xlsm"):
        return workbook.read_workbook(path, request)
    return text.read_text(path, request)


def check_request(request: Request) -> None:
    """Refuse options that no file could be read with."""
    for name, value in (("fs", request.fs), ("gain", request.gain)):
        if value is not None and not (isinstance(value, Real) and 0 < value < float("inf")):
            raise ValueError(f"{name} must be a positive number, not {value!r}")
    if request.unit is not None and not millivolts_per(request.unit):
        raise ValueError(f"unknown unit {request.unit!r}; choose from V, mV, uV, nV")
    if request.unit and request.gain:
        raise ValueError("give unit or gain, not both")
    if request.leads is not None and len(request.leads) == 0:
        raise ValueError("leads is empty; name at least one")
    if request.decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {request.decimal!r}")


def read_request(path: Path, request: Request) -> Recording:
    """Read a file, leaving what was assumed in ``request.notes``."""
    check_request(request)
    try:
        return _read(path, request)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}: {error}") from None


def read(
    path: str | os.PathLike[str],
    fs: float | None = None,
    *,
    unit: str | None = None,
    gain: float | None = None,
    leads: str | int | Sequence[str | int] | None = None,
    decimal: str | None = None,
) -> Recording:
    """Read an ECG file, in mV.

    WFDB, EDF and EDF+, PhysioBank CSV and ``.mat``, Apple Watch, Polar H10 and OpenSignals
    exports, and any table in CSV, TSV or xlsx. The options are for what a file does not say;
    one that contradicts the file is an error.

    Parameters
    ----------
    path : str or path
        The file. A WFDB record may be named as ``100``, ``100.hea`` or ``100.dat``.
    fs : float, optional
        The sampling rate in Hz.
    unit : {"V", "mV", "uV", "nV"}, optional
        The unit of the values.
    gain : float, optional
        Counts per mV, for raw integers. Their offset is left in.
    leads : str, int or a sequence of them, optional
        The channels to read, by name or by position from 0 (time columns do not count).
        By default, those that are ECG.
    decimal : {".", ","}, optional
        The decimal mark of a text file.

    Returns
    -------
    Recording

    Raises
    ------
    ValueError
        If the file is damaged, ambiguous, or holds more than 2**33 values. The message names
        the cause, and the option that settles it.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        For whatever was assumed or left out.
    """
    chosen = [leads] if isinstance(leads, str | int) else leads
    request = Request(fs, unit, gain, chosen, decimal)
    recording = read_request(Path(path).expanduser(), request)
    for note in request.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return recording
