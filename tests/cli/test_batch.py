import io
import os
import subprocess
import sys
import time
from multiprocessing.process import BaseProcess
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

from erdlite.methods import METHODS
from erdlite.methods.declare import Method
from erdlite.render.resample import Resampled
from erdlite.steps import Step
from tests.files.made import logo, saved
from tests.files.test_frames import walk, written

QUICK = "scale -m nearest -k 2"


def put(*names, size=(6, 4)):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Image.new("RGB", size, "teal").save(name)


def tree(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file())


def test_subfolders_are_mirrored_or_named(command):
    put("in/top.png", "in/x/y/deep.png", "in/z/deep.png", "in/.git/hidden.png")
    run = command(f"{QUICK} in -o flat")
    assert tree("flat") == ["top-2x.png"]
    assert run.err == f"erdlite: note: subfolders are skipped without -r: {Path('in/x')}, {Path('in/z')}\n"
    assert command(f"{QUICK} in -r -o out").err == ""
    assert tree("out") == ["top-2x.png", "x/y/deep-2x.png", "z/deep-2x.png"]
    assert "add -r for" in command(f"{QUICK} in/x").err


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_neither_a_loop_nor_the_output_is_entered(command):
    put("in/a.png")
    Path("in/loop").symlink_to(Path("in").resolve())
    for _ in range(2):
        run = command(f"{QUICK} in -r -o in/out -f --name {{stem}}")
    assert (run.code, tree("in/out")) == (0, ["a.png"])
    assert "links to folders are not followed: in/loop" in run.err


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_the_output_is_not_entered_under_another_spelling(command, monkeypatch):
    """As on macOS, where `realpath` leaves "Large" as it was typed although the folder is called "large"."""
    put("in/a.png", "in/large/old.png")
    Path("Large").symlink_to("in/large")
    monkeypatch.setattr(os.path, "realpath", lambda path, **_: os.path.abspath(path))  # noqa: PTH100
    assert command(f"{QUICK} in -r -o Large").code == 0
    assert tree("in/large") == ["a-2x.png", "old.png"]


def test_a_junction_is_not_followed(command, monkeypatch):
    put("in/a.png", "in/junction/b.png")
    lstat = os.lstat

    def as_on_windows(path, **settings):
        tag = 0xA0000003 if Path(path).name == "junction" else 0
        return SimpleNamespace(st_mode=lstat(path, **settings).st_mode, st_reparse_tag=tag)

    monkeypatch.setattr(os, "lstat", as_on_windows)
    run = command(f"{QUICK} in -r -o out")
    assert (tree("out"), "links to folders are not followed" in run.err) == (["a-2x.png"], True)


def test_ctrl_c_leaves_no_part_where_workers_are_killed_outright(command, monkeypatch):
    """On Windows, `terminate` is `kill`."""
    put("a.png", "b.png", size=(60, 60))
    Path("steps/a-25x").mkdir(parents=True)
    Path("steps/a-25x/.erdlite-0-0.part").touch()

    def interrupt_while_saving(*_arguments, **_settings):
        while not list(Path("out").glob(".*.part")):
            assert not tree("out") or tree("out")[0].startswith("."), "the files were saved too soon"
            time.sleep(0.002)
        raise KeyboardInterrupt

    monkeypatch.setattr(BaseProcess, "terminate", BaseProcess.kill)
    monkeypatch.setattr("erdlite.workers.wait", interrupt_while_saving)
    assert command("scale a.png b.png -k 25 -m nearest --format pnm -o out -j 2 --steps steps").code == 130
    assert not list(Path().rglob("*.part"))


def test_a_pack_keeps_its_names_and_formats(command):
    names = ["a.png", "a.tga", "b.JPG", "c.gif", "d.v2.webp", "sub/e.dds", "sub/f.qoi", "sub/g.bmp", "sub/h.tiff"]
    put(*(f"in/{name}" for name in names))
    put("in/icon.ico", size=(16, 16))
    run = command(f"{QUICK} in -r -o out --name {{stem}} --format same")
    assert (run.code, tree("out")) == (0, sorted([*names, "icon.png"]))
    assert run.err == f"erdlite: note: {Path('in/icon.ico')}: erdlite does not write ICO, so the result is a PNG\n"
    for name in names:
        result = Image.open(f"out/{name}")
        assert (result.format, result.size) == (Image.open(f"in/{name}").format, (12, 8))


def test_the_same_format_through_a_pipe(command, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(saved(logo(), "JPEG"))))
    assert command(f"{QUICK} - --format same -o piped.bin").code == 0
    assert Image.open("piped.bin").format == "JPEG"


def test_an_input_is_replaced_only_by_its_own_result_and_only_by_force(command):
    put("in/a.png", "in/a.jpg")
    before = Path("in/a.png").read_bytes()
    for flags in ("", "--skip-existing"):
        run = command(f"{QUICK} in/a.png in/a.jpg --name {{stem}} {flags}")
        assert (run.code, Path("in/a.png").read_bytes()) == (1, before)
        assert "is the input itself" in run.err
    assert tree("in") == ["a-jpg.png", "a.jpg", "a.png"]
    assert command(f"{QUICK} in/a.png --name {{stem}} -f").code == 0
    assert Image.open("in/a.png").size == (12, 8)


def test_earlier_results_are_skipped_but_their_lookalikes_are_not(command):
    put("in/a.png", "in/a-32x.png", "in/lone-2x.png")
    for flags in ("-k 2", "--width 9 --format jpg", "--width 7 --height 7", "-k 1.5"):
        run = command(f"scale in -m nearest {flags}")
        assert (run.code, run.out.count("\n")) == (0, 3)
    assert run.err.startswith("erdlite: note: skipped as earlier results")
    assert "and 4 more" in run.err
    assert command(f"{QUICK} in/a-2x.png").code == 0


def test_results_under_a_name_of_the_users_are_skipped_too(command):
    put("in/a.png")
    for _ in range(2):
        assert command(f"{QUICK} in --name big_{{stem}}@{{tag}} --skip-existing").code == 0
    assert tree("in") == ["a.png", "big_a@2x.png"]


def test_a_texture_does_not_rename_the_result_of_a_picture(command):
    put("in/a.png", "in/a.tga")
    Path("in/data.bin").write_bytes(Path("in/a.tga").read_bytes())
    command(f"{QUICK} in -o out")
    assert tree("out") == ["a-2x.png", "a-tga-2x.png"]


def test_an_animation_keeps_its_usual_name(command):
    Path("walk.gif").write_bytes(written(walk(False), "gif"))
    run = command(f"{QUICK} walk.gif")
    assert (run.out, run.err) == ("walk-2x.png (48×48, 4 frames)\n", "")
    run = command(f"{QUICK} walk.gif --first-frame -f")
    assert (run.out, run.err) == ("walk-2x.png (48×48)\n", "")
    assert "only the first frame" in command(f"{QUICK} walk.gif --format jpg").err
    assert command("denoise walk.gif --wrap --dpi 96").out == "walk-denoised.png (24×24, 4 frames)\n"


def test_a_method_hears_of_the_file_and_the_user_hears_its_note(command, monkeypatch):
    def prepare(picture, provenance):
        yield from [Step("Looking", 1, note=f"{provenance.format}, {len(provenance.jpeg_tables)} tables")] * 2
        return Resampled(picture, "nearest")

    monkeypatch.setitem(METHODS, "spy", Method("spy", "", "", "", prepare, reads_provenance=True))
    put("a.jpg")
    assert command("scale a.jpg -m spy").err == "erdlite: a.jpg: JPEG, 3 tables\n"
    assert command("scale a.jpg -m spy -q -f").err == ""


def test_windows_patterns(command, monkeypatch):
    monkeypatch.setattr("erdlite.cli.inputs.on_windows", lambda: True)
    put("a[1].png", "a1.png", size=(16, 16))
    assert command(f"{QUICK} a[1].png -o out/").code == 0
    assert tree("out") == ["a[1]-2x.png"]
    assert command("evaluate a*.png -m nearest -k 2 --format csv").out.count(".png") == 2


def test_a_thousand_files_killed_half_way_are_resumed(command):
    Path("in").mkdir()
    for number in range(1000):
        Path(f"in/{number}.pgm").write_bytes(b"P5 2 1 255\n" + number.to_bytes(2))
    line = f"{QUICK} in -o out --skip-existing"
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    with subprocess.Popen(
        [sys.executable, "-m", "erdlite", *line.split()], stdout=subprocess.PIPE, env=environment
    ) as first:
        for _ in range(500):
            first.stdout.readline()
        first.kill()

    def stamps():
        return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in Path("out").glob("*-2x.png")}

    before = stamps()
    assert 500 <= len(before) < 1000
    run = command(line)
    assert (run.code, run.out.count("\n")) == (0, 1000 - len(before))
    assert before.items() <= stamps().items()
    assert len(tree("out")) == 1000
    for number in range(1000):
        assert np.asarray(Image.open(f"out/{number}-2x.png"))[0, ::2].tobytes() == number.to_bytes(2)


def test_resuming_removes_the_half_written_file_of_a_killed_run(command):
    put("in/a.png")
    script = "from erdlite.files.disk import *\nwith write_whole('in/a-2x.png'), write_whole('in/other'): os._exit(9)"
    subprocess.run([sys.executable, "-c", script], env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])})
    assert len(tree("in")) == 3
    assert command(f"{QUICK} in --skip-existing").code == 0
    assert [name[:8] for name in tree("in")] == [".erdlite", "a-2x.png", "a.png"]
