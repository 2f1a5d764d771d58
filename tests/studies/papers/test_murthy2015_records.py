"""``--paper-records``, on a mock mirror whose tables come from PyWavelets and a plain SURE."""

import hashlib

import numpy as np
import pandas as pd
import pytest
import pywt
import wfdb

from ecgwave.cli.main import main
from ecgwave.data import physionet
from ecgwave.data.recording import Recording
from ecgwave.studies.papers.murthy2015 import experiment, search
from ecgwave.studies.papers.murthy2015 import protocol as mm

ROWS = [mm.patient(record) for record in mm.PAPER_RECORDS]
#: The channel that each mock row is computed from. The last row comes from a later stretch.
CHANNELS = dict(zip(ROWS, [0, 1] * 7, strict=False))


def error_power(x, wavelet):
    a, *details = pywt.wavedec(x, wavelet, level=4)
    for k, d in enumerate(details):
        t = np.abs(d)[:, None]
        risk = np.sum(np.minimum(d**2, t**2) - 2 * (np.abs(d) <= t), axis=1)
        details[k] = np.sign(d) * np.maximum(np.abs(d) - t[risk.argmin()], 0)
    return np.mean((x - pywt.waverec([a, *details], wavelet)[: len(x)]) ** 2)


@pytest.fixture
def mirror(no_data, tmp_path, monkeypatch, ecg):
    """Fifteen one-minute WFDB records, their digests, and the tables that they would give."""
    folder = tmp_path / "edb/1.0.0"
    folder.mkdir(parents=True)
    errors, powers = {}, {}
    for k, row in enumerate(ROWS):
        leads = np.column_stack([ecg[300 * k :][:15_000], 0.8 * ecg[20_000 + 300 * k :][:15_000]])
        digital = np.round(200 * (leads + 0.5)).astype(int)
        scale = {"fmt": ["212"] * 2, "adc_gain": [200] * 2, "baseline": [0] * 2}
        wfdb.wrsamp(
            row, 250, ["mV"] * 2, ["V4", "MLIII"], d_signal=digital, write_dir=str(folder), **scale
        )
        x = (digital[:2500, CHANNELS[row]] if row in CHANNELS else digital[5000:7500, 0]) / 200
        errors[row] = {w: error_power(x - x.mean(), w) for w in mm.WAVELETS}
        powers[row] = x.var()
    mse = pd.DataFrame(errors).T.rename_axis("row")
    snr = -10 * np.log10(mse.div(pd.Series(powers), axis=0))
    for n, table in enumerate([snr, mse, 10 * np.log10(255**2 / mse.round(4))], start=1):
        table.round(4).to_csv(tmp_path / f"table{n}.csv", index_label="row")
    digests = {
        f"edb/1.0.0/{path.name}": hashlib.sha256(path.read_bytes()).hexdigest()
        for path in folder.iterdir()
    }
    monkeypatch.setenv("ECGWAVE_DATA", str(tmp_path))
    monkeypatch.setattr(physionet, "digests", lambda: digests)
    monkeypatch.setattr(mm, "FOLDER", tmp_path)
    monkeypatch.setattr(mm, "SEEDS", 1)
    monkeypatch.setattr(mm, "SCALINGS", ("sln",))
    monkeypatch.setattr(experiment, "SIGMAS", (0.1,))
    monkeypatch.setattr(experiment, "MINUTES", 1)
    monkeypatch.setattr(search, "SECONDS", (10,))


def test_each_record_runs_on_the_channel_that_matches(mirror, tmp_path, capsys):
    target = tmp_path / "out.csv"
    command = ["reproduce", "murthy2015", "--paper-records", "--jobs", "1", "--csv", str(target)]
    assert main(command) == 0
    printed = capsys.readouterr().out
    for row, channel in CHANNELS.items():
        assert f"{row}: channel {channel} ({('V4', 'MLIII')[channel]}) matches: 13 of 13" in printed
    assert f"{ROWS[-1]}: neither matches" in printed
    assert "judged on 15 rows of 15" in printed and "[not testable] Table" not in printed
    assert "[not testable] With coif2, rigrsure is ahead on every" not in printed
    cells = pd.read_csv(target).query("reading == 'best fit'")
    worst = cells["difference"].abs().groupby(cells["row"]).max()
    assert len(cells) == 3 * 15 * 13 and cells["agrees"].notna().all()
    assert set(worst.index[worst <= 1e-4]) == set(CHANNELS)


def test_the_real_record_is_found_in_channel_1_when_its_leads_are_swapped(need):
    need("edb/e0103")
    real = physionet.load("edb/e0103", mm.MINUTE)
    found = search.channels({"edb/e0103": Recording(real.signal[:, ::-1], 250, real.leads[::-1])})
    assert found["matches"].tolist() == found["used"].tolist() == [False, True]
    assert search.channel_report(found)[0].startswith("e0103: channel 1 (V4) matches")


@pytest.mark.filterwarnings("ignore:invalid value")
def test_a_flat_channel_is_never_the_one_used(ecg):
    leads = np.column_stack([np.zeros(2500), ecg[:2500]])
    found = search.channels({"edb/e0105": Recording(leads, 250, ("MLIII", "V4"))})
    assert found["used"].tolist() == [False, True] and not found["matches"].any()
