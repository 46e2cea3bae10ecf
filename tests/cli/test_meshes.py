import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import erdlite
from erdlite.methods import METHODS
from tests.files.made import FIGURE_D2, logo, profile


def test_the_thesiss_four_programs_in_a_row(command):
    grey = logo()[..., 1]
    Image.fromarray(grey).save("in.pgm")
    extras = "--save-edges edges.pnm --save-polylines a.poly --save-triangulation a.tri"
    assert command(f"mesh in.pgm -m semmg --density 12.5% -o a.model {extras}").out.startswith("a.model (72 vertices")
    assert command("subdivide a.model -l 2 --save-polylines b.svg --save-triangulation c.svg").code == 0
    assert command("render a-subdivided.model -a 3 -o out.pnm").code == 0

    mesh = erdlite.generate_mesh(grey, method="semmg", points=72)
    expected = mesh.subdivide(2).render(supersample=3)
    assert erdlite.metrics.psnr(expected, Image.open("out.pnm")) > 60
    assert float(command("compare in.pgm out.pnm psnr").out) == pytest.approx(
        erdlite.metrics.psnr(grey, expected), 1e-3
    )
    assert Path("edges.pnm").read_bytes().startswith(b"P2")
    assert Path("a.tri").read_text().split()[:3] == ["OFF", "72", str(len(mesh.faces))]
    assert int(Path("a.poly").read_text().split()[0]) == Path("b.svg").read_text().count("<path") > 0
    assert ["wireframe" in Path(name).read_text() for name in ("b.svg", "c.svg")] == [False, True]


@pytest.mark.parametrize("method", ["fit", "mis"])
def test_the_edge_map_lies_on_the_edges(command, method):
    assert command(f"mesh logo.png -m {method} --save-edges edges.png").code == 0
    rows, columns = np.nonzero(Image.open("edges.png"))
    assert np.median(np.hypot(rows - 11.5, columns - 11.5)) == pytest.approx(0.33 * 24, abs=0.7)


def test_mesh_and_render_give_what_scale_gives_with_the_profile(command):
    Image.fromarray(logo()).save("logo.png", icc_profile=profile(), dpi=(72, 72))
    for line in ("mesh logo.png", "render logo.erd -k 3", "scale logo.png -k 3 -o direct.png"):
        assert command(line).code == 0
    assert Path("logo-3x.png").read_bytes() == Path("direct.png").read_bytes()
    assert Image.open("logo-3x.png").info["icc_profile"] == profile()


def test_one_output_that_exists_stops_them_all(command):
    Path("a.poly").write_text("mine")
    assert command("mesh logo.png --save-polylines a.poly").code == 1
    assert not Path("logo.erd").exists()


def test_render_turns_crops_and_exports(command):
    Path("a.model").write_text(FIGURE_D2)
    upright = erdlite.load_mesh("a.model").render(2)
    for flags, expected in (
        ("-k 2 --rotate 90", np.rot90(upright, -1)),
        ("--transform -2,0,0,2", upright[:, ::-1]),
        ("-k 2 --region 10,20,30,40", upright[20:60, 10:40]),
        ("-k 2 --transparent", np.dstack([upright, 0 * upright + 255])),
    ):
        assert command(f"render a.model -f -o out.png {flags}").code == 0
        np.testing.assert_allclose(Image.open("out.png"), expected.astype(int), atol=1)
    assert command("render a.model --format pdf").code == 0
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")


def test_a_wrong_mesh_file_gets_its_name_line_and_cause(command):
    Path("a.model").write_text(FIGURE_D2.replace("2 3 4", "2 3 7"))
    run = command("render a.model")
    assert (run.code, run.err) == (
        1,
        "erdlite: error: a.model: line 13: face 2 names a vertex that is not from 0 to 4\n",
    )


def test_compare(command):
    Image.new("L", (16, 16), 100).save("a.png")
    Image.new("RGBA", (16, 16), (110, 110, 110, 255)).save("b.png")
    assert command("compare a.png b.png").out.splitlines()[0].split() == ["PSNR", "28.13", "dB"]
    assert command("compare a.png a.png MSSIM").out == "1.000000\n"
    assert json.loads(command("compare a.png a.png --json").out) == {"psnr": None, "ssim": 1, "pee": 0, "edge-error": 0}
    run = command("compare a.png logo.png")
    assert run.code == 1
    assert "16×16" in run.err


def test_methods_lists_the_registry(command):
    listed = [line.split()[0] for line in command("methods").out.splitlines() if line[:1].islower()]
    assert listed == list(METHODS)
    assert "--levels" in command("methods mis").out
