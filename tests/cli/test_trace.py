import io
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

import erdlite
from builder.paths import SITE
from tests.vector.drawings import INK, WHITE, disc, painted

DOT = Image.fromarray(painted((20, 16), WHITE, (disc(10.3 + 8.1j, 5), INK)))


def put(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        DOT.save(name)


def tree(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file())


def test_the_drawing_is_written_beside_the_image_and_replaced_only_by_force(command):
    put("dot.png")
    run = command("trace dot.png")
    assert (run.code, run.err) == (0, "")
    assert "dot.svg" in run.out
    assert Path("dot.svg").read_text("utf-8") == erdlite.trace("dot.png").to_svg()
    Path("dot.svg").write_text("edited")
    assert "--force" in command("trace dot.png").err
    assert Path("dot.svg").read_text() == "edited"
    assert command("trace dot.png -f").code == 0
    assert Path("dot.svg").read_text().startswith("<svg")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--colours 1", {"colours": 1}),
        ("--colors 1", {"colours": 1}),
        ("--no-background", {"background": False}),
        ("--layers cutout", {"layers": "cutout"}),
        ("--dpi 254", {"dpi": 254}),
        ("--palette 000000,ffffff", {"palette": ["black", "white"]}),
        ("--trim --width 2in", {"trim": True, "width": "2in"}),
        ("--pixels --inks 1", {"pixels": True, "inks": 1}),
    ],
)
def test_a_flag_is_the_keyword_of_its_name(command, flags, options):
    put("dot.png")
    assert command(f"trace dot.png {flags}").code == 0
    assert Path("dot.svg").read_text() == erdlite.trace("dot.png", **options).to_svg()
    assert Path("dot.svg").read_text() != erdlite.trace("dot.png").to_svg()


def test_a_batch_mirrors_folders_goes_on_after_a_bad_file_and_resumes(command):
    put("in/a.png", "in/a.bmp", "in/sub/b.png")
    Path("in/broken.png").write_bytes(Path("in/a.png").read_bytes()[:60])
    run = command("trace in -r -o out --format pdf")
    assert (run.code, tree("out")) == (1, ["a-bmp.pdf", "a-png.pdf", "sub/b.pdf"])
    assert "broken.png" in run.err
    assert Path("out/sub/b.pdf").read_bytes().startswith(b"%PDF")
    put("in/broken.png")
    Path("out/a-png.pdf").write_text("kept")
    assert command("trace in -r -o out --format pdf --skip-existing").code == 0
    assert (len(tree("out")), Path("out/a-png.pdf").read_text()) == (4, "kept")


def test_two_processes_give_the_same_files_under_the_chosen_names(command):
    put("in/a.png", "in/b.png")
    assert command("trace in -o out -j 2 --name {stem}-traced").code == 0
    assert tree("out") == ["a-traced.svg", "b-traced.svg"]
    assert Path("out/b-traced.svg").read_text() == erdlite.trace("in/b.png").to_svg()


def test_it_works_in_a_pipe(here):
    file = io.BytesIO()
    DOT.save(file, "PNG")
    environment = os.environ | {"PYTHONPATH": str(Path(erdlite.__file__).parents[1])}
    line = [sys.executable, "-m", "erdlite", "trace", "-"]
    done = subprocess.run(line, input=file.getvalue(), capture_output=True, check=True, env=environment)
    assert done.stdout.decode() == erdlite.trace(DOT).to_svg()


@pytest.mark.skipif(os.name != "posix", reason="other systems forbid these names")
@pytest.mark.parametrize(
    ("stem", "title"),
    [('<script>a & "b" ]]> --', None), ("é 図 {stem} %s", None), ("bell\a", "bell\ufffd")],
    ids=["markup", "letters", "control"],
)
def test_a_file_name_stays_text(command, stem, title):
    put(f"{stem}.png")
    assert command("trace -o out.svg", f"./{stem}.png").code == 0
    root = ElementTree.parse("out.svg").getroot()
    assert [element.tag.split("}")[1] for element in root.iter()] == ["svg", "title", "path", "path"]
    assert root.findtext("{*}title") == (title or stem)


@pytest.mark.parametrize("name", ["missing.png", "empty.png", "words.png", "logo.png --max-input-pixels 10"])
def test_bad_input_gets_the_error_that_scale_gives(command, name):
    Path("empty.png").touch()
    Path("words.png").write_text("not a picture")
    tracing, scaling = command(f"trace {name}"), command(f"scale {name}")
    assert tracing == scaling
    assert tracing.code
    assert not list(Path().glob("*.svg"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--colours 0", "colours"),
        ("--simplicity much", "simplicity"),
        ("-o a.png", "svg"),
        ("--width 50%", "10cm"),
        ("--colours 2 --inks 2", "not both"),
        ("--palette blurple", "navy"),
    ],
)
def test_a_mistyped_command_writes_nothing(command, flags, cause):
    run = command(f"trace logo.png {flags}")
    assert (run.code, tree(".")) == (2, ["logo.png"])
    assert cause in run.err
    assert run.err.count("\n") == 1


def test_a_dxf_is_cut_out_unless_told_otherwise(command):
    put("dot.png")
    run = command("trace dot.png --width 20mm -o dot.dxf")
    assert (run.code, run.err, "20.0×16.0 mm" in run.out) == (0, "", True)
    assert Path("dot.dxf").read_text() == erdlite.trace(DOT, width="20mm", layers="cutout").to_dxf()


def test_a_photo_gets_a_note(command):
    Image.open(SITE / "samples" / "photo.png").resize((80, 60)).save("photo.png")
    run = command("trace photo.png -q")
    assert (run.code, run.out) == (0, "")
    assert "poster" in run.err
