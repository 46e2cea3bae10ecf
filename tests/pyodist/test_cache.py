import hashlib
import subprocess
import zipfile
from pathlib import Path

import pytest

from builder.server import serving
from pyodist import pins
from pyodist.cache import fetch_wheels
from pyodist.sources import FetchError

CONTENTS = {"first-1.0-py3-none-any.whl": b"first wheel", "second-2.0-py3-none-any.whl": b"second wheel"}
WHEELS = [pins.Wheel(name, hashlib.sha256(content).hexdigest()) for name, content in CONTENTS.items()]


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A folder of the wheels, set as their source, with an empty cache."""
    folder = tmp_path / "a mirror"
    folder.mkdir()
    for name, content in CONTENTS.items():
        (folder / name).write_bytes(content)
    monkeypatch.setenv("ERDLITE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("ERDLITE_PYODIDE_SOURCE", str(folder))
    return folder


def fetched():
    return {path.name: path.read_bytes() for path in fetch_wheels(WHEELS)}


def test_wheels_come_from_a_folder(mirror):
    assert fetched() == CONTENTS


@pytest.mark.parametrize("ending", ["", "/"])
def test_wheels_come_from_a_base_url_once(mirror, monkeypatch, ending):
    with serving(mirror, prefix="/full/") as server:
        monkeypatch.setenv("ERDLITE_PYODIDE_SOURCE", server.url.rstrip("/") + ending)
        assert fetched() == fetched() == CONTENTS
        assert [path.name for path in server.sent] == list(CONTENTS)


def test_a_damaged_copy_in_the_cache_is_replaced(mirror):
    fetch_wheels(WHEELS)[1].write_bytes(b"second wh")
    assert fetched() == CONTENTS


def test_a_wheel_with_the_wrong_hash_is_refused_and_not_kept(mirror, tmp_path):
    (mirror / WHEELS[0].file_name).write_bytes(b"another wheel")
    with pytest.raises(FetchError, match=r"first-1\.0.*does not match"):
        fetched()
    assert not list((tmp_path / "cache").rglob("first*"))


def test_a_missing_wheel_is_named(mirror, monkeypatch):
    (mirror / WHEELS[1].file_name).unlink()
    with pytest.raises(FetchError, match=r"cannot read .*second-2\.0"):
        fetched()
    with serving(mirror) as server:
        monkeypatch.setenv("ERDLITE_PYODIDE_SOURCE", server.url)
        with pytest.raises(FetchError, match=r"cannot download .*second-2\.0.*404"):
            fetched()


def test_the_carrier_is_unzipped_only_if_it_is_the_pinned_one(mirror, monkeypatch, tmp_path):
    carrier = tmp_path / "carrier.whl"
    with zipfile.ZipFile(carrier, "w") as archive:
        for name, content in CONTENTS.items():
            archive.writestr(pins.CARRIER_FOLDER + name, content)

    def pip_download(command, **_):
        (Path(command[command.index("--dest") + 1]) / carrier.name).write_bytes(carrier.read_bytes())
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.delenv("ERDLITE_PYODIDE_SOURCE")
    monkeypatch.setattr(subprocess, "run", pip_download)
    with pytest.raises(FetchError, match="pinned hash"):
        fetched()
    monkeypatch.setattr(pins, "CARRIER_SHA256", hashlib.sha256(carrier.read_bytes()).hexdigest())
    assert fetched() == CONTENTS
