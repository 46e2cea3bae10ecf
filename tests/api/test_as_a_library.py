"""erdlite inside another program."""

import multiprocessing
import os
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageFile, PngImagePlugin

import erdlite
from erdlite import workers
from tests.files.made import logo

KINDS = ("png", "jpg", "gif", "tif", "webp", "bmp", "ico", "tga")
#: Dask may find its own address by way of a public one. With this as sitecustomize.py, a test's cluster stays local.
LOOPBACK_ONLY = """
import sys

def refuse(event, arguments):
    if event == "socket.connect" and isinstance(arguments[1], tuple) and arguments[1][0] not in ("127.0.0.1", "::1"):
        raise OSError("only this machine may be reached")

sys.addaudithook(refuse)
"""


def settings():
    pillow = Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES, PngImagePlugin.MAX_TEXT_CHUNK
    return *pillow, id(warnings.filters), len(warnings.filters), warnings.showwarning


@pytest.mark.parametrize("kind", KINDS)
def test_no_setting_changes_even_for_a_moment(kind, tmp_path):
    Image.fromarray(logo()).save(tmp_path / f"in.{kind}")
    seen = {settings()}
    sys.setprofile(lambda *_: seen.add(settings()))
    try:
        erdlite.scale_file(tmp_path / f"in.{kind}", tmp_path / "out.png", 1, method="nearest")
    finally:
        sys.setprofile(None)
    assert seen == {settings()}


def test_threads_give_what_one_thread_gives(tmp_path):
    def work(kind, name):
        method = {"png": "fit", "gif": "mis"}.get(kind, "lanczos")
        erdlite.scale_file(tmp_path / f"in.{kind}", tmp_path / f"{name}-{kind}.png", 2, method=method)
        return (tmp_path / f"{name}-{kind}.png").read_bytes()

    for kind in KINDS:
        Image.fromarray(logo(16)).save(tmp_path / f"in.{kind}")
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(work, sorted(KINDS * 2), range(99)))
    assert together[::2] == together[1::2] == [work(kind, "alone") for kind in sorted(KINDS)]


def test_jobs_in_a_daemonic_worker():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        result = pool.apply(erdlite.scale, (np.full((16, 600), 9, np.uint8), 2), {"jobs": 2})
    np.testing.assert_array_equal(result, np.full((32, 1200), 9))


def test_the_example_for_dask_on_a_local_cluster(tmp_path):
    root = Path(__file__).parents[2]
    blocks = (root / "docs/python.md").read_text("utf-8").split("```")
    (tmp_path / "batch.py").write_text(next(each for each in blocks if "import Client" in each).removeprefix("python"))
    for folder in ("photos", "large"):
        (tmp_path / folder).mkdir()
    for name, side in (("a.png", 16), ("b.tif", 12), ("done.png", 8)):
        Image.fromarray(logo(side)).save(tmp_path / "photos" / name)
    (tmp_path / "large/done.png").write_text("from an earlier run")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DASK_")}
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    environment["PYTHONPATH"] = os.pathsep.join(map(str, (tmp_path, root)))
    subprocess.run([sys.executable, "batch.py"], cwd=tmp_path, env=environment, check=True, timeout=300)
    for name, side in (("a.png", 16), ("b.tif", 12)):
        np.testing.assert_array_equal(Image.open(tmp_path / "large" / name), erdlite.scale(logo(side), 2))
    assert (tmp_path / "large/done.png").read_text() == "from an earlier run"


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    class Line:
        send = close = recv = lambda *_: 0

    waited = []
    monkeypatch.setattr(workers.sys, "platform", "win32")
    monkeypatch.setattr(workers, "_start", lambda *_: Line())
    monkeypatch.setattr(workers, "wait", lambda lines, timeout: waited.append(len(lines)) or lines)
    assert len(list(workers.spread(abs, range(100), 100, lambda: None))) == 100
    assert 1 < max(waited) <= 61
