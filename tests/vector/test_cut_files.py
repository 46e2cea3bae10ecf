"""Outlines that a cutter accepts, their size, and DXF. Shapely, ezdxf and Inkscape are the references."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import ezdxf
import numpy as np
import png
import pypdfium2
import pytest
import shapely
from ezdxf.path import make_path

import erdlite
from erdlite.api.tracing import Drawing, fit_subject
from erdlite.pixels import to_picture
from erdlite.steps import drain
from erdlite.vector.stages import Style, trace_scene
from erdlite.vector.subject import Subject
from tests.vector.drawings import BLUE, RED, WHITE, box, disc, drawn, painted, ramp, sketched
from tests.vector.geometry import faults_of, overlap_and_gap, polygons_of

MARKS = painted((48, 32), WHITE, (disc(14 + 16j, 9), RED), (disc(14 + 16j, 3), WHITE), (box(30, 10, 45, 20), BLUE))
CUT = {"background": False, "layers": "cutout", "trim": True, "width": "200mm"}


def tangle(seed):
    """Ragged shapes with hairline outlines, which leave slivers wherever they overlap."""
    random, body = np.random.default_rng(seed), ""
    for centre in random.uniform(4, 32, (5, 2)) @ (1, 0.8j):
        corners = centre + random.uniform(2, 13, 9) * np.exp(2j * np.pi * np.arange(9) / 9)
        fill, width = "#" + random.bytes(3).hex(), random.uniform(0.2, 1.2)
        points = " ".join(f"{z.real:.2f},{z.imag:.2f}" for z in corners)
        body += f'<polygon points="{points}" fill="{fill}" stroke="#333" stroke-width="{width:.2f}"/>'
    return sketched((36, 28), body)


def drawings_of(picture, *styles):
    """Several drawings from one fit."""
    subject = Subject.of(to_picture(picture)[0])
    scene = drain(fit_subject(subject))
    return [Drawing(drain(trace_scene(scene, subject, style))) for style in styles]


@pytest.mark.parametrize("seed", range(6))
def test_every_outline_is_valid_and_cutouts_neither_overlap_nor_leave_gaps(seed):
    few = Style(inks=2, background=False, layers="cutout", simplicity=seed % 2)
    stacked, cutout, cleared = drawings_of(tangle(seed), Style(), Style(layers="cutout"), few)
    assert [faults_of(drawing.to_svg()) for drawing in (stacked, cutout, cleared)] == [[], [], []]
    assert overlap_and_gap(cutout.to_svg(), 36, 28) == pytest.approx((0, 0), abs=1e-6)
    assert overlap_and_gap(cleared.to_svg(), 36, 28)[0] < 1e-6
    assert drawn(stacked, 4)[..., 3].min() == 255
    for drawing in (stacked, cutout):  # so validity was not bought with the picture
        assert np.abs(drawn(drawing, 4)[..., :3].reshape(28, 4, 36, 4, 3).mean(axis=(1, 3)) - tangle(seed)).mean() < 5


def test_without_untangling_those_outlines_do_cross(monkeypatch):
    monkeypatch.setattr("erdlite.vector.untangling.MOST_ROUNDS", 0)
    assert any(faults_of(drawings_of(tangle(seed), Style(layers="cutout"))[0].to_svg()) for seed in range(6))


def test_a_large_drawing_is_the_same_when_fitted_in_batches(monkeypatch):
    picture = painted((24, 60), WHITE, *((disc(12.3 + 1j * y, 6), RED) for y in (9, 30.4, 51)), fineness=8)
    (whole,) = drawings_of(picture, Style())
    monkeypatch.setattr("erdlite.vector.borders.BATCH_POINTS", 10)
    assert np.abs(drawn(drawings_of(picture, Style())[0], 4) - drawn(whole, 4)).mean() < 0.05


@pytest.mark.parametrize("size", [{"despeckle": 3}, {"despeckle": "9mm", "width": "90mm", "trim": True}])
def test_dust_and_pinholes_are_left_out(size):
    picture = painted((48, 32), WHITE, (box(5, 6, 35, 26), BLUE), (box(20, 12, 26, 18), WHITE))
    picture[10, 10] = picture[20:22, 12:14] = WHITE
    picture[2, 45] = picture[28:30, 40:43] = BLUE
    (shape,) = polygons_of(erdlite.trace(picture, background=False, restore="off", **size).to_svg())
    assert (len(shape.interiors), shape.area) == (1, pytest.approx(30 * 20 - 36, abs=2))


@pytest.fixture(scope="module")
def cut():
    return erdlite.trace(MARKS, **CUT)


def test_a_cut_file_has_the_artworks_size_and_a_named_group_for_each_colour(cut):
    root = ElementTree.fromstring(cut.to_svg())
    assert (root.get("width"), cut.millimetres) == ("200mm", (200, pytest.approx(90, abs=0.2)))
    assert shapely.union_all(polygons_of(cut.to_svg())).bounds == pytest.approx((0, 0, 40, 18), abs=0.04)
    assert sorted((group.get("id"), len(group)) for group in root) == [("colour-143cc8", 1), ("colour-c81e28", 1)]
    assert pypdfium2.PdfDocument(cut.to_pdf())[0].get_size()[0] == pytest.approx(200 / 25.4 * 72, abs=0.01)


@pytest.mark.parametrize("layers", ["stacked", "cutout"])
def test_a_background_that_is_kept_is_trimmed_too(layers):
    svg = erdlite.trace(MARKS, trim=True, layers=layers, height=36).to_svg()
    assert ElementTree.fromstring(svg).get("height") == "36"
    assert shapely.union_all(polygons_of(svg)).bounds == pytest.approx((0, 0, 40, 18), abs=0.1)
    assert faults_of(svg) == []


def test_the_dxf_passes_an_audit_and_holds_the_same_outlines_in_millimetres(cut):
    document = ezdxf.read(io.StringIO(cut.to_dxf()))
    auditor = document.audit()
    assert (auditor.errors, auditor.fixes, document.units) == ([], [], ezdxf.units.MM)
    assert document.layers.get("colour-c81e28").rgb == RED
    outlines = {"colour-c81e28": shapely.Polygon(), "colour-143cc8": shapely.Polygon()}
    scale, height = 200 / polygons_of(cut.to_svg())[1].union(polygons_of(cut.to_svg())[0]).bounds[2], cut.millimetres[1]
    for entity in document.modelspace():
        assert entity.closed
        points = [(point.x / scale, (height - point.y) / scale) for point in make_path(entity).flattening(0.002)]
        outlines[entity.dxf.layer] ^= shapely.Polygon(points)
    for colour, polygon in zip(cut.colours, polygons_of(cut.to_svg()), strict=True):
        assert (outlines[f"colour-{colour[1:]}"] ^ polygon).area < 0.002 * polygon.area


def test_a_dxf_says_what_it_cannot_hold():
    drawing = erdlite.trace(painted((24, 16), WHITE, (box(4, 4, 20, 12), ramp(4, 20, RED, BLUE)), fineness=2))
    with pytest.warns(erdlite.ErdliteWarning) as notes:
        drawing.to_dxf()
    assert all(
        cause in str(note.message) for cause, note in zip(("96 pixels", "cutout", "gradients"), notes, strict=True)
    )


@pytest.mark.skipif(not shutil.which("inkscape"), reason="Inkscape is not installed")
def test_inkscape_sees_the_size_and_the_groups(cut, tmp_path):
    cut.save(tmp_path / "cut.svg")
    done = subprocess.run(["inkscape", "--query-all", tmp_path / "cut.svg"], capture_output=True, text=True, check=True)
    widths = {
        name: float(width) * 25.4 / 96 for name, _, _, width, _ in (row.split(",") for row in done.stdout.split())
    }
    assert (max(widths.values()), widths["colour-c81e28"], widths["colour-143cc8"]) == pytest.approx(
        (200, 90, 75), abs=0.3
    )


def test_pixels_that_are_not_square_keep_their_shape(tmp_path):
    with (tmp_path / "a.png").open("wb") as file:
        png.Writer(8, 8, greyscale=True, x_pixels_per_unit=2, y_pixels_per_unit=1).write(file, [[0] * 8] * 8)
    root = ElementTree.fromstring(erdlite.trace(tmp_path / "a.png").to_svg())
    assert (root.get("width"), root.get("height"), root.get("preserveAspectRatio")) == ("8", "16", "none")


def test_a_pdf_page_keeps_within_the_formats_limits():
    square = np.zeros((8, 8), np.uint8)
    assert pypdfium2.PdfDocument(erdlite.trace(square, dpi=3000).to_pdf())[0].get_size() == (3, 3)
    with pytest.warns(erdlite.ErdliteWarning, match="50.0% of the full size"):
        erdlite.trace(square, width="400in").to_pdf()


def test_two_drawings_in_one_page_keep_their_own_gradients():
    fades = [painted((24, 8), WHITE, (box(0, 0, 24, 8), ramp(0, 24, end, WHITE)), fineness=1) for end in (RED, BLUE)]
    first, second = (erdlite.trace(fade).to_svg() for fade in fades)
    page = sketched((24, 16), f'{first}<g transform="translate(0 8)">{second}</g>')
    assert np.abs(page.astype(int) - np.vstack(fades)).max() < 8
