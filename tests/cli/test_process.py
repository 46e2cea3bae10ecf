"""The command as a real process: pipes, a terminal, signals and a cap on memory."""

import io
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from PIL import Image

from tests.files.made import FIGURE_D2, noise, png_header_only, saved

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs terminals, signals and limits as Linux has them")
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "OPENBLAS_NUM_THREADS": "1", "TERM": "xterm"}


def start(line, **settings):
    settings = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | settings
    return subprocess.Popen([sys.executable, "-m", "erdlite", *line.split()], env=ENVIRONMENT, **settings)


def test_an_image_goes_through_a_pipe(here):
    out, err = start("scale - -k 2 -m bicubic --format tif").communicate(Path("logo.png").read_bytes())
    image = Image.open(io.BytesIO(out))
    assert (image.format, image.size, err) == ("TIFF", (48, 48), b"")


def test_a_mesh_goes_through_a_pipe_and_a_closed_pipe_is_no_error_to_report():
    process = start("subdivide - -l 5 --format model")
    process.stdin.write(FIGURE_D2.encode())
    process.stdin.close()
    assert process.stdout.read(12) == b"100 100\n255\n"
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_decoders_own_complaints_are_not_shown():
    data = saved(noise((32, 32, 3)), "TIFF", compression="tiff_lzw")
    err = start("scale -").communicate(data[:20] + b"\xff" * 40 + data[60:])[1]
    assert err.startswith(b"erdlite: error: standard input: the TIFF file is damaged")
    assert err.count(b"\n") == 1


def test_a_terminal_gets_a_progress_bar_but_no_image(here):
    shown = {}
    for output in ("out.png", "-"):
        screen, terminal = os.openpty()
        process = start(f"scale logo.png -m mis -o {output}", stdout=terminal, stderr=terminal)
        os.close(terminal)
        shown[output] = b""
        with suppress(OSError):
            while piece := os.read(screen, 4096):
                shown[output] += piece
        os.close(screen)
        assert process.wait() == (output == "-")
    assert b"%" in shown["out.png"]
    assert "out.png (96×96)".encode() in shown["out.png"]
    assert b"standard output is a terminal" in shown["-"]


@pytest.mark.parametrize(("jobs", "stop"), [(1, signal.SIGINT), (2, signal.SIGINT), (1, signal.SIGTERM)])
def test_stopping_in_the_middle_of_a_write_leaves_no_file_and_no_traceback(here, jobs, stop):
    for name in ("a.png", "b.png"):
        Image.fromarray(noise((60, 60, 3))).save(name)
    process = start(
        f"scale a.png b.png -k 25 -m nearest --format pnm -o out -j {jobs}",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not list(Path("out").glob(".*.part")):
        time.sleep(0.005)
    os.killpg(process.pid, stop)  # as a terminal does
    assert (process.communicate()[1], process.returncode) == (b"", 128 + stop)
    assert list(Path("out").iterdir()) == []


def test_under_a_cap_on_memory_refusals_are_one_line_and_the_batch_goes_on(here):
    import resource

    Path("huge.png").write_bytes(png_header_only(60000, 60000))
    Image.new("RGBA", (4000, 4000)).save("large.png", compress_level=1)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    process = start("scale huge.png large.png logo.png -m bicubic", preexec_fn=cap)
    lines = process.communicate()[1].decode().splitlines()
    assert process.returncode == 1
    assert "--max-input-pixels" in lines[0]
    assert "large.png: out of memory" in lines[1]
    assert lines[2:] == ["erdlite: 2 of 3 images failed"]
    assert Path("logo-4x.png").exists()
