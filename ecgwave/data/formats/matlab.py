"""PhysioBank's ``.mat`` files: raw integers in ``val``, calibrated by a file beside them."""

import re
from pathlib import Path

import numpy as np

from ecgwave.data.channels import Channel, Request, assemble, choose
from ecgwave.data.formats.foreign import parsing
from ecgwave.data.formats.wfdb_records import channels_of, read_header
from ecgwave.data.limits import check_size
from ecgwave.data.recording import Recording

_MISSING = -32768
#: The channels, and each one's gain and baseline.
_Calibration = tuple[list[Channel], list[tuple[float, float]]]


def _from_info(info: Path) -> _Calibration:
    text = info.read_bytes().decode("latin-1")
    rate = re.search(r"Sampling frequency:\s*(\d+\.?\d*)", text)
    rows = re.findall(
        r"^\d+\s+(.*?)\s+(-?\d+\.?\d*)\s+(-?\d+\.?\d*)\s+(\S+)\s*$", text, re.MULTILINE
    )
    fs = float(rate[1]) if rate else None
    channels = [Channel(name, unit, fs) for name, _, _, unit in rows]
    return channels, [(float(gain) or 200.0, float(base)) for _, gain, base, _ in rows]


def _calibration(path: Path, count: int, request: Request) -> _Calibration:
    header, info = path.with_suffix(".hea"), path.with_suffix(".info")
    if header.is_file():
        record = read_header(header)
        channels = channels_of(header, record, request)
        return channels, list(zip(record.adc_gain, record.baseline, strict=True))
    if info.is_file():
        return _from_info(info)
    if not (request.fs and (request.gain or request.unit)):
        raise ValueError(
            f"its rate and gain are in {header.name} or {info.name}, and neither is beside it; "
            "put one there, or give fs= (--fs) and the counts per mV with gain= (--gain)"
        )
    return [Channel(f"lead {k + 1}", raw=True) for k in range(count)], [(1.0, 0.0)] * count


def read_mat(path: Path, request: Request) -> Recording:
    """Read the ECG signals of a ``.mat`` file."""
    from scipy.io import loadmat, whosmat

    with parsing("MATLAB file of version 7 or below"):
        shapes = {name: shape for name, shape, _ in whosmat(path)}
    if len(shapes.get("val", ())) != 2:
        raise ValueError("it has no matrix 'val' of signals x samples, as PhysioBank's files do")
    count, length = shapes["val"]
    check_size(count * length)
    if count > max(length, 64):
        raise ValueError(f"'val' is {count} x {length}, but must be signals x samples")
    channels, scales = _calibration(path, count, request)
    if len(channels) != count:
        raise ValueError(f"'val' has {count} signals, but {len(channels)} are described beside it")
    chosen = choose(channels, request)
    with parsing("MATLAB file of version 7 or below"):
        raw = loadmat(path, variable_names=["val"])["val"].astype(np.float64)
    raw[raw == _MISSING] = np.nan
    columns = [(raw[k] - scales[k][1]) / scales[k][0] for k in chosen]
    return assemble(columns, [channels[k] for k in chosen], request)
