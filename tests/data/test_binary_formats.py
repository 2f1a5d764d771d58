"""WFDB, .mat and EDF files, written here by the libraries that define them."""

import edfio
import numpy as np
import pytest
import wfdb
from scipy.io import savemat

from ecgwave import read
from ecgwave.data import limits

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
COUNTS = np.arange(-300, 300).reshape(-1, 2)


def record(
    folder,
    name="r",
    head="2 360 300",
    signals=("16 200/mV 16 0 0 0 0 I", "16 100/mV 16 0 0 0 0 II"),
    counts=COUNTS,
):
    counts.astype("<i2").tofile(folder / f"{name}.dat")
    lines = [f"{name} {head}", *(f"{name}.dat {signal}" for signal in signals)]
    (folder / f"{name}.hea").write_text("\n".join(lines) + "\n", "utf-8")
    return folder / name


@pytest.mark.parametrize("suffix", ["", ".hea", ".dat"])
@pytest.mark.parametrize("head", ["2 360 300", "2 360"])
def test_wfdb_by_any_name_with_or_without_a_length(suffix, head, tmp_path):
    recording = read(f"{record(tmp_path, head=head)}{suffix}")
    np.testing.assert_allclose(recording.signal, COUNTS / [200, 100])
    assert (recording.fs, recording.leads) == (360, ("I", "II"))


@pytest.mark.parametrize("unit", ["uV", "µV"])
def test_wfdb_microvolts_gaps_and_other_channels(unit, tmp_path):
    counts = COUNTS.copy()
    counts[5, 1] = -32768
    path = record(
        tmp_path, signals=("16 1/mmHg 16 0 0 0 0 ABP", f"16 1/{unit} 16 0 0 0 0 II"), counts=counts
    )
    with pytest.warns(UserWarning, match="left out 'ABP'"):
        recording = read(path)
    np.testing.assert_allclose(
        recording.signal[:, 0], np.where(counts[:, 1] < -999, np.nan, counts[:, 1] / 1000)
    )


def test_wfdb_mixed_rates(tmp_path):
    path = record(
        tmp_path, head="2 100 200", signals=("16x2 1/mV 16 0 0 0 0 I", "16 1/mV 16 0 0 0 0 II")
    )
    with pytest.raises(ValueError, match=r"differ in rate.*leads="):
        read(path)
    fast = read(path, leads="I")
    assert fast.fs == 200
    np.testing.assert_array_equal(fast.signal[:, 0], COUNTS.reshape(-1, 3)[:, :2].ravel())


def test_wfdb_segments_with_a_hole(tmp_path):
    (
        record(tmp_path, "a"),
        record(tmp_path, "b", "1 360 300", ["16 100/mV 16 0 0 0 0 II"], COUNTS[:, 1]),
    )
    (tmp_path / "m_layout.hea").write_text(
        "m_layout 2 360 0\n~ 0 200/mV 16 0 0 0 0 I\n~ 0 100/mV 16 0 0 0 0 II\n"
    )
    (tmp_path / "m.hea").write_text("m/4 2 360 650\nm_layout 0\na 300\n~ 50\nb 300\n")
    part = COUNTS / [200, 100]
    np.testing.assert_allclose(
        read(tmp_path / "m").signal, np.vstack([part, np.full((50, 2), np.nan), part * [np.nan, 1]])
    )


def test_a_real_record_reads_as_wfdb_reads_it(need):
    (path,) = need("mitdb/100")
    np.testing.assert_array_equal(read(path).signal, wfdb.rdsamp(str(path))[0])


def test_a_header_that_claims_too_much_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"claims .* but r\.dat holds 1,200"):
        read(record(tmp_path, head="2 360 900000000000"))


def test_the_size_limit(tmp_path, monkeypatch):
    assert limits.MOST_VALUES > 7 * 86_400 * 1000 * 12
    monkeypatch.setattr(limits, "MOST_VALUES", 599)
    with pytest.raises(ValueError, match="size limit"):
        read(record(tmp_path, head="2 360"))


def test_missing_files_are_named(tmp_path):
    record(tmp_path).with_suffix(".dat").unlink()
    with pytest.raises(FileNotFoundError, match=r"r\.dat is missing"):
        read(tmp_path / "r")
    with pytest.raises(FileNotFoundError, match="nothing"):
        read(tmp_path / "nothing")


@pytest.mark.parametrize("suffix", [".hea", ".edf", ".mat", ".xlsx", ".dat"])
def test_junk_gets_a_clear_error(suffix, tmp_path, rng):
    (tmp_path / f"junk{suffix}").write_bytes(rng.bytes(3000))
    with pytest.raises(ValueError, match="junk"):
        read(tmp_path / f"junk{suffix}")


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (
            ".hea",
            "m 2 360 300\nm.mat 16+24 200(10)/mV 16 0 0 0 0 I\n"
            "m.mat 16+24 100(0)/mV 16 0 0 0 0 II\n",
        ),
        (
            ".info",
            "Sampling frequency: 360 Hz  Sampling interval: 0.0027 sec\n"
            "Row\tSignal\tGain\tBase\tUnits\n1\tI\t200\t10\tmV\n2\tII\t100\t0\tmV\n",
        ),
    ],
)
def test_mat_takes_its_calibration_from_beside_it(suffix, text, tmp_path):
    savemat(tmp_path / "m.mat", {"val": COUNTS.T.astype(np.int16)}, format="4")
    with pytest.raises(ValueError, match=r"m\.hea or m\.info"):
        read(tmp_path / "m.mat")
    (tmp_path / f"m{suffix}").write_text(text)
    recording = read(tmp_path / "m.mat")
    np.testing.assert_allclose(recording.signal, (COUNTS - [10, 0]) / [200, 100])
    assert (recording.fs, recording.leads) == (360, ("I", "II"))


@pytest.fixture
def edf(tmp_path, ecg):
    signals = [
        edfio.EdfSignal(ecg[:1000], 100, label="EEG Fpz-Cz", physical_dimension="uV"),
        edfio.EdfSignal(1000 * ecg[:2000], 200, label="ECG", physical_dimension="uV"),
        edfio.EdfSignal(ecg[:10], 1, label="Position"),
    ]
    edfio.Edf(signals, patient=edfio.Patient(name="Muster"), annotations=[]).write(
        tmp_path / "a.edf"
    )
    return tmp_path / "a.edf"


def patch(path, at, text):
    data = bytearray(path.read_bytes())
    data[at : at + len(text)] = text
    path.write_bytes(data)


@pytest.mark.parametrize("change", ["none", "unknown count", "uncalibrated channel"])
def test_edf(change, edf, ecg):
    if change == "unknown count":
        patch(edf, 236, b"-1      ")
    if change == "uncalibrated channel":
        for field in (104, 112):  # the first signal's physical minimum and maximum
            patch(edf, 256 + 4 * field, b"0       ")
    recording = read(edf)
    np.testing.assert_allclose(recording.signal[:, 0], ecg[:2000], atol=1e-4)
    assert (recording.fs, recording.leads) == (200, ("ECG",))


def test_edf_interruptions_are_gaps(edf):
    patch(edf, 192, b"EDF+D")
    whole = read(edf).signal
    patch(edf, edf.read_bytes().index(b"+0\x14\x14"), b"-2\x14\x14")
    np.testing.assert_array_equal(
        read(edf).signal, np.vstack([whole[:200], np.full((400, 1), np.nan), whole[200:]])
    )


def test_a_cut_off_edf_is_refused(edf):
    edf.write_bytes(edf.read_bytes()[:-700])
    with pytest.raises(ValueError, match="cut off"):
        read(edf)
