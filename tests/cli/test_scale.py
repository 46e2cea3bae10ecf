import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import erdlite
from erdlite.cli import main
from erdlite.methods import METHODS
from erdlite.workers import spread
from tests.files.made import logo

QUICK = "scale -m bilinear -k 2"


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def test_with_no_flags_it_writes_four_times_the_size_beside_the_input(command):
    run = command("scale logo.png")
    assert (run.code, run.out, run.err) == (0, "logo-4x.png (96×96)\n", "")
    np.testing.assert_array_equal(Image.open("logo-4x.png"), erdlite.scale(logo(), 4))


@pytest.mark.parametrize(
    ("flags", "name", "size"),
    [
        ("-k 2.5x", "logo-2.5x.png", (60, 60)),
        ("--width 30", "logo-30w.png", (30, 30)),
        ("--height 30 --format webp", "logo-30h.webp", (30, 30)),
        ("--width 30 --height 10 -o new/deep/", "new/deep/logo-30x10.png", (30, 10)),
        ("-o big.JPG --quality 80", "big.JPG", (96, 96)),
    ],
)
def test_sizes_and_names(command, flags, name, size):
    assert command(f"scale logo.png -m nearest {flags}").code == 0
    assert Image.open(name).size == size


def test_nothing_is_replaced_without_force(command):
    Path("big.png").write_text("mine")
    run = command(f"{QUICK} logo.png -o big.png")
    assert (run.code, run.err) == (1, "erdlite: error: big.png exists; use --force to replace it\n")
    assert Path("big.png").read_text() == "mine"
    assert command(f"{QUICK} logo.png -o logo.png").code == 1
    assert command(f"{QUICK} logo.png -o big.png --force").code == 0
    assert Image.open("big.png").size == (48, 48)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_batch_equals_single_runs_and_survives_a_bad_file(command, jobs):
    Path("in").mkdir()
    Image.fromarray(logo()).save("in/a.png")
    Image.fromarray(255 - logo()).save("in/a.jpg")
    Path("in/a-bad.png").write_bytes(Path("logo.png").read_bytes()[:80])
    for other in ("notes.txt", "._a.png"):
        Path("in", other).write_text("not a picture")
    run = command(f"scale in -o out -k 2 -m mis --levels 1 --density 10% -j {jobs}")
    assert run.code == 1
    assert run.err.splitlines()[0].startswith(f"erdlite: error: {Path('in/a-bad.png')}: the PNG file is damaged")
    assert run.err.splitlines()[1:] == ["erdlite: 1 of 3 images failed"]
    assert names("out") == ["a-jpg-2x.png", "a-png-2x.png"]
    for kind in ("png", "jpg"):
        erdlite.scale_file(f"in/a.{kind}", "single.png", 2, method="mis", levels=1, density=0.1)
        assert Path(f"out/a-{kind}-2x.png").read_bytes() == Path("single.png").read_bytes()


def test_one_name_in_two_folders_and_one_file_twice(command):
    Path("other").mkdir()
    shutil.copy("logo.png", "other/LOGO.png")
    assert command(f"{QUICK} logo.png other -o out ./logo.png").code == 0
    assert names("out") == ["LOGO-png-2-2x.png", "logo-png-2x.png"]


def test_a_second_run_on_a_folder_does_not_enlarge_its_own_results(command):
    assert command(f"{QUICK} .").code == command(f"{QUICK} . -f").code == 0
    assert names() == ["logo-2x.png", "logo.png"]


def test_a_named_input_is_never_another_inputs_target(command):
    shutil.copy("logo.png", "logo-2x.png")
    assert command(f"{QUICK} logo.png logo-2x.png --force").code == 0
    assert Path("logo-2x.png").read_bytes() == Path("logo.png").read_bytes()
    assert len(names()) == 4


@pytest.mark.skipif(os.name != "posix", reason="Windows allows no such name")
def test_a_name_stays_text(command):
    run = command(QUICK, "\x1b[31m\nè.png")
    assert run.err == "erdlite: error: \\x1b[31m\\nè.png: cannot be read: no such file or directory\n"


def test_a_notice_names_its_file(command):
    Image.new("RGBA", (4, 4)).save("clear.png")
    run = command(f"{QUICK} clear.png -o flat.jpg -q")
    assert (run.code, run.out) == (0, "")
    assert run.err == "erdlite: note: clear.png: JPEG has no transparency, so the picture is flattened on white\n"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("scale", "required: IN"),
        ("enlarge logo.png", "invalid choice"),
        ("scale logo.png -k 0", "positive number"),
        ("scale logo.png -k two", "invalid factor"),
        ("scale logo.png -k 2 --width 9", "not both"),
        ("scale logo.png -m bicubik", "did you mean 'bicubic'"),
        ("scale logo.png -m nearest --levels 2", "has no option --levels"),
        ("scale logo.png -m mis --levels many", "levels must be a whole number"),
        ("scale logo.png --density 2", "write 2%"),
        ("scale logo.png --fact 2", "unrecognised"),
        ("scale logo.png -o a.heic", "choose from png"),
        ("scale logo.png --quality 101", "quality"),
        ("scale logo.png logo.png -o a.png", "give -o a folder"),
        ("scale logo.png --dpi 0", "dpi must be"),
        ("scale logo.png --name big", "must hold {stem}"),
        ("scale logo.png --name ../{stem}", "no other field or folder"),
        ("scale logo.png --name {stem.__class__}{stem}", "no other field"),
        ("scale logo.png --name {stem}.jpg", "--format jpg"),
        ("scale logo.png --name {stem} -o a.png", "names a file"),
        ("scale logo.png --force --skip-existing", "not both"),
        ("scale logo.png -", "standard input"),
        ("mesh logo.png -m bicubic", "makes no mesh"),
        ("mesh logo.png -o a.png", "choose from erd"),
        ("mesh logo.png -o a.svg --save-polylines a.svg", "same name"),
        ("subdivide a.erd -l -1", "at least 0"),
        ("render a.erd -o a.pdf -k 2", "no meaning"),
        ("compare - -", "only one"),
        ("methods fitt", "did you mean 'fit'"),
    ],
)
def test_a_mistyped_command_gets_one_line_and_exit_code_2(command, words, cause):
    run = command(words)
    assert (run.code, run.err.count("\n"), names()) == (2, 1, ["logo.png"])
    assert cause in run.err


def test_the_limits_can_be_changed_for_one_run(command):
    assert "over the limit of 500; raise it" in command(f"{QUICK} logo.png --max-input-pixels 0.5k").err
    assert command(f"{QUICK} logo.png --max-output-pixels 2303").code == 1
    assert command(f"{QUICK} logo.png --max-output-pixels 2,304").code == 0
    assert erdlite.limits.output_pixels == 400_000_000


def test_steps_gives_a_picture_of_each_stage(command, monkeypatch):
    monkeypatch.setattr("erdlite.cli.sketch.LONG_SIDE", 96)
    assert command("scale logo.png -m mis --steps steps").code == 0
    listed = [line.split("\t")[0] for line in Path("steps/steps.txt").read_text(encoding="utf-8").splitlines()]
    assert [*listed, "steps.txt"] == names("steps")
    pictures = {name[3:-4]: np.array(Image.open(f"steps/{name}")) for name in listed}
    assert len({picture.tobytes() for picture in pictures.values()}) == len(listed) >= 6
    rows, columns = np.nonzero((pictures["edge-map"] == (0, 0xC2, 0xD7)).all(axis=2))
    assert np.median(np.hypot(rows - 47.5, columns - 47.5)) == pytest.approx(0.33 * 96, abs=3)
    assert "--force" in command("scale logo.png -m mis --steps steps -o again.png").err
    assert command("scale logo.png -m ed --steps steps --force").code == 0
    assert not any("edge-map" in name for name in names("steps"))


def test_a_folder_without_images_does_not_stop_a_batch(command):
    Path("empty").mkdir()
    run = command(f"{QUICK} empty logo.png")
    assert (run.code, run.out) == (1, "logo-2x.png (48×48)\n")
    assert run.err.startswith("erdlite: error: empty: there are no images in this folder\n")


def test_jobs_goes_to_the_method_only_for_a_single_image(command, monkeypatch):
    given = []
    scale_raster = erdlite.api.scaling.scale_raster

    def spy(raster, sizing, _method, options, *_rest):
        given.append(options)
        return scale_raster(raster, sizing, "nearest", {})

    monkeypatch.setattr("erdlite.cli.images.scale_raster", spy)
    for flags in ("-j 3", "", "-j 3 -m nearest"):
        command(f"scale logo.png -f {flags}")
    assert given == [{"jobs": 3}, {}, {}]


def test_a_process_that_dies_takes_only_its_own_item():
    items = ["1 + 1", "__import__('os')._exit(9)", "2 + 2"]
    assert dict(spread(eval, items, 1, lambda: None)) == dict(zip(items, [2, None, 4], strict=True))


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_option_is_a_flag_in_the_help(method, capsys):
    for name in ("scale", "mesh")[: 1 + method.makes_mesh]:
        with pytest.raises(SystemExit):
            main([name, "-m", method.name, "--help"])
        text = capsys.readouterr().out
        own = text.partition(f"options of {method.name}:")[2]
        assert "examples:" in text
        assert all(f"--{each.name.replace('_', '-')}" in own for each in method.options if each.name != "jobs")
