"""Downloads, against a server of our own on loopback."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
import requests
import wfdb

from ecgwave.data import cache, physionet

BODY = bytes(range(256)) * 40
DIGEST = hashlib.sha256(BODY).hexdigest()
NAME = "mitdb/1.0.0/x.dat"


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.seen.append("HEAD")
        self.send_response(200)
        self.end_headers()

    def do_GET(self):
        self.server.seen.append(self.path)
        fault = self.server.faults.pop(0) if self.server.faults else None
        self.send_response(fault if isinstance(fault, int) else 200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write({"cut": BODY[:100], "wrong": BODY[::-1]}.get(fault, BODY))

    def log_message(self, *args):
        pass


@pytest.fixture
def server(no_data, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.seen, running.faults = [], []
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("ECGWAVE_URL", f"http://127.0.0.1:{running.server_port}")
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.delenv("ECGWAVE_OFFLINE")
        monkeypatch.setattr(cache, "RETRY_SECONDS", 0)
        cache._answers.cache_clear()
        yield running
        running.shutdown()


@pytest.fixture
def mirror(no_data, tmp_path, monkeypatch):
    (tmp_path / "mirror" / NAME).parent.mkdir(parents=True)
    monkeypatch.setenv("ECGWAVE_DATA", str(tmp_path / "mirror"))
    return tmp_path / "mirror"


def test_a_file_is_downloaded_once_with_progress(server, capsys):
    assert cache.fetch(NAME, DIGEST).read_bytes() == cache.fetch(NAME, DIGEST).read_bytes() == BODY
    assert server.seen == ["HEAD", f"/{NAME}"]
    assert "100%" in capsys.readouterr().err


def test_faults_are_retried(server):
    server.faults += [503, "cut"]
    assert cache.fetch(NAME, DIGEST).read_bytes() == BODY


@pytest.mark.parametrize(
    ("fault", "error"),
    [
        ("wrong", cache.DataCorruptError),
        ("cut", cache.DataUnavailableError),
        (404, cache.DataUnavailableError),
    ],
)
def test_a_lasting_fault_is_named_and_leaves_nothing(fault, error, server, no_data):
    server.faults += [fault] * cache.ATTEMPTS
    with pytest.raises(error, match=r"x\.dat.*ECGWAVE_DATA"):
        cache.fetch(NAME, DIGEST)
    assert not any(path.is_file() for path in no_data.rglob("*"))


def test_offline_requests_nothing(server, monkeypatch):
    monkeypatch.setenv("ECGWAVE_OFFLINE", "1")
    with pytest.raises(cache.DataUnavailableError, match="ECGWAVE_OFFLINE"):
        cache.fetch(NAME, DIGEST)
    assert server.seen == []


def test_a_dead_network_is_found_out_once(server, monkeypatch):
    probes, head = [], requests.head
    monkeypatch.setattr(
        requests, "head", lambda *a, **k: probes.append(k["timeout"]) or head(*a, **k)
    )
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        monkeypatch.setenv("ECGWAVE_URL", f"http://127.0.0.1:{refusing.getsockname()[1]}")
        for name in ("a.dat", "b.dat"):
            with pytest.raises(cache.DataUnavailableError, match="cannot be reached"):
                cache.fetch(name, DIGEST)
    assert probes == [cache.PROBE_SECONDS]


def test_the_mirror_comes_first_and_is_verified(server, mirror):
    (mirror / NAME).write_bytes(BODY)
    assert cache.fetch(NAME, DIGEST) == mirror / NAME
    (mirror / NAME).write_bytes(BODY[:99])
    with pytest.raises(cache.DataCorruptError, match=r"x\.dat is corrupt or cut off.*Delete"):
        cache.fetch(NAME, DIGEST)
    assert server.seen == [] and (mirror / NAME).exists()


def test_a_record_split_between_mirror_and_download_ends_up_in_one_folder(server, mirror):
    (mirror / NAME).with_suffix(".hea").write_text("header")
    folder = cache.fetch_together({"mitdb/1.0.0/x.hea": None, NAME: DIGEST})
    assert sorted(path.name for path in folder.iterdir()) == ["x.dat", "x.hea"]


def test_a_mistyped_mirror_is_an_error(monkeypatch, tmp_path):
    monkeypatch.setenv("ECGWAVE_DATA", str(tmp_path / "typo"))
    with pytest.raises(NotADirectoryError, match="ECGWAVE_DATA"):
        physionet.load("mitdb/100")


@pytest.mark.parametrize("damage", [lambda b: b[:50], lambda b: b"\x7f" + b[1:]])
def test_challenge_records_are_checked_by_their_own_sums(damage, mirror, rng):
    folder = mirror / "challenge-2011/1.0.0/set-a"
    folder.mkdir(parents=True)
    wfdb.wrsamp(
        "1002603",
        500,
        ["mV"],
        ["I"],
        rng.standard_normal((99, 1)),
        fmt=["16"],
        write_dir=str(folder),
    )
    assert physionet.load("challenge-2011/1002603").signal.shape == (99, 1)
    (folder / "1002603.dat").write_bytes(damage((folder / "1002603.dat").read_bytes()))
    with pytest.raises(cache.DataCorruptError, match=r"1002603\.dat"):
        physionet.load("challenge-2011/1002603")


def test_the_bundled_ecg_is_the_stated_part_of_record_208(need, ecg):
    need("mitdb/208")
    part = physionet.load("mitdb/208").signal[round(1174.5 * 360) :, 0][: len(ecg)]
    np.testing.assert_allclose(part - part.mean(), ecg, atol=1e-12)
