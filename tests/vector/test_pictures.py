"""The kinds of picture that people trace."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import erdlite
from builder.paths import SITE
from erdlite.analysis.result import Analysis
from erdlite.api.tracing import fit_subject
from erdlite.metrics import psnr
from erdlite.pixels import to_picture
from erdlite.steps import drain
from erdlite.vector.presets import PRESETS
from erdlite.vector.stages import Style, trace_scene
from erdlite.vector.subject import Subject
from tests.vector.drawings import (
    BLUE,
    INK,
    RED,
    WHITE,
    box,
    disc,
    drawn,
    kinds_of,
    nodes_of,
    on_white,
    painted,
    points_of,
    polygon,
    shapes_of,
    sketched,
)
from tests.vector.geometry import faults_of

SPRITE = """
....aaaa....
..aabbbbaa..
.abbccbbbba.
.abccbbbdba.
abbcbbbbbdba
abbbabbabdba
abbbabbabdba
abbbbbbbddba
.abeabbaeda.
.abbbaaddda.
..aaddddaa..
....aaaa....
"""
PALETTE = {
    ".": (0, 0, 0, 0),
    "a": (20, 12, 28, 255),
    "b": (109, 170, 44, 255),
    "c": (222, 238, 214, 255),
    "d": (96, 152, 48, 255),
    "e": (208, 70, 72, 255),
}


def colours_of(drawing):
    return set(re.findall(r"#\w{6}", drawing.to_svg()))


def test_small_lettering_is_one_ink_and_far_better_than_bicubic():
    truth = Image.new("RGB", (352, 96), "white")
    ImageDraw.Draw(truth).text((10, 10), "Bridge 408", font=ImageFont.load_default(60), fill=INK)
    drawing, cubic = erdlite.trace(truth.reduce(4)), truth.reduce(4).resize(truth.size, Image.Resampling.BICUBIC)
    ours = drawn(drawing, 4)[..., :3].astype(np.uint8)
    assert len(colours_of(drawing)) == 2
    assert psnr(np.array(truth), ours) > psnr(np.array(truth), np.array(cubic)) + 4


def test_each_pixel_of_a_sprite_keeps_its_exact_colour():
    sprite = np.array([[PALETTE[letter] for letter in f".{row}."] for row in SPRITE.split()], np.uint8)
    drawing = erdlite.trace(sprite)
    assert colours_of(drawing) == {"#{:02x}{:02x}{:02x}".format(*PALETTE[letter]) for letter in "abcde"}
    assert np.abs(drawn(drawing, 15)[7::15, 7::15] - sprite).max() <= 1


@pytest.mark.parametrize("layers", ["stacked", "cutout"])
@pytest.mark.parametrize("seed", range(3))
def test_pixels_are_exact_squares_merged_by_colour(layers, seed):
    colours = np.array([*PALETTE.values(), (10, 200, 30, 128)], np.uint8)[seed % 2 :]
    sprite = np.random.default_rng(seed).choice(colours[: 3 + 2 * seed], (9, 12))
    drawing = erdlite.trace(sprite, pixels=True, layers=layers)
    assert np.abs(drawn(drawing, 5) - sprite.repeat(5, 0).repeat(5, 1)).max() <= 1
    if layers == "stacked":
        assert drawing.shape_count == len(drawing.colours)
    else:
        assert faults_of(drawing.to_svg()) == []


def test_pixel_art_that_was_enlarged_in_blocks_stays_square():
    sprite = np.array([[PALETTE[letter] for letter in row] for row in SPRITE.split()], np.uint8)
    blocks = np.array(Image.fromarray(sprite).resize((40, 40), Image.Resampling.NEAREST))[1:, 2:]
    assert np.array_equal(drawn(erdlite.trace(blocks, content="pixel-art"), 3), blocks.repeat(3, 0).repeat(3, 1))


def test_a_small_comma_does_not_become_a_round_dot():
    comma = painted((12, 12), WHITE, (polygon(6 + 4j, 7.2 + 4j, 6 + 6.6j, 5.2 + 6.6j), INK))
    points = points_of(*shapes_of(erdlite.trace(comma, background=False)))
    assert np.ptp(points.imag) > 1.25 * np.ptp(points.real)


def test_a_thin_outline_that_the_mesh_leaves_soft_is_one_shape_of_one_ink():
    outline = sketched((44, 32), '<rect x="5" y="5" width="34" height="22" rx="8" fill="none" stroke="#000"/>')
    subject = Subject.of(to_picture(outline)[0], Analysis.plain((44, 32)))
    scene = drain(fit_subject(subject))
    soft = replace(scene, detail=replace(scene.detail, trust=0 * scene.detail.trust))
    assert len(drain(trace_scene(soft, subject, Style(background=False))).shapes) == 1


def test_an_opaque_picture_has_no_pinholes():
    colours = np.random.default_rng(0).integers(0, 256, (4, 4, 3), np.uint8)
    blurs = Image.fromarray(colours).resize((20, 20), Image.Resampling.BICUBIC)
    assert drawn(erdlite.trace(blurs, content="drawing"), 4)[..., 3].min() == 255


@pytest.mark.parametrize("module", [1, 3])
def test_a_code_stays_square(module):
    modules = np.pad(np.random.default_rng(0).random((25, 25)) > 0.5, 4, constant_values=True)
    picture = np.kron(modules, np.full((module, module), 255, np.uint8))
    drawing = erdlite.trace(picture)
    assert np.array_equal(drawn(drawing, 4)[..., 0], np.kron(picture, np.ones((4, 4))))


def test_a_jpeg_logo_is_its_shapes_without_the_artefacts():
    file = io.BytesIO()
    picture = painted((72, 56), WHITE, (disc(22 + 27j, 15), RED), (box(44.3, 10.6, 65.2, 45.4), BLUE), fineness=8)
    Image.fromarray(picture).save(file, "JPEG", quality=70)
    round_one, square = sorted(shapes_of(erdlite.trace(Image.open(file), background=False)), key=lambda s: s.bbox())
    assert (kinds_of(round_one), kinds_of(square)) == ("CCCC", "LLLL")
    assert np.abs(np.abs(points_of(round_one) - 22 - 27j) - 15).max() < 0.2


def test_the_seam_between_two_tiles_leaves_no_mark():
    picture = painted((440, 44), WHITE, (disc(222 + 16j, 12), RED), (box(30.5, 33.25, 410.5, 40), BLUE), fineness=8)
    bar, round_one = sorted(shapes_of(erdlite.trace(picture, background=False, strokes=False)), key=lambda s: s.bbox())
    assert (kinds_of(round_one), kinds_of(bar)) == ("CCCC", "LLLL")
    assert sorted(set(nodes_of(bar).imag)) == pytest.approx([33.25, 40], abs=0.03)


@pytest.mark.parametrize("side", [72, 160])
def test_a_photo_is_a_poster_with_a_note(side):
    photo = Image.open(SITE / "samples" / "photo.png").convert("RGB").resize((side, side))
    with pytest.warns(erdlite.ErdliteWarning, match="photo.*poster"):
        drawing = erdlite.trace(photo)
    assert "poster" in drawing.note
    assert 12 < len(colours_of(drawing)) <= 32
    assert psnr(np.array(photo), drawn(drawing, 1)[..., :3].astype(np.uint8)) > 22


def test_a_large_photo_is_reduced_and_its_drawing_bounded(monkeypatch):
    monkeypatch.setitem(PRESETS, "photo", replace(PRESETS["photo"], most_pixels=5000, most_regions=40))
    with pytest.warns(erdlite.ErdliteWarning, match="poster"):
        drawing = erdlite.trace(SITE / "samples" / "photo.png", content="photo")
    assert drawing.size == (176, 132)
    assert drawing.shape_count <= 41
    assert drawn(drawing, 1)[..., 3].min() == 255


def test_a_very_large_drawing_is_reduced_and_keeps_its_place(monkeypatch):
    monkeypatch.setitem(PRESETS, "drawing", replace(PRESETS["drawing"], most_pixels=3000))
    with pytest.warns(erdlite.ErdliteWarning, match="1/2 of its size"):
        drawing = erdlite.trace(painted((91, 71), WHITE, (disc(50 + 33j, 25), RED), fineness=4), background=False)
    assert np.abs(np.abs(points_of(*shapes_of(drawing)) - 50 - 33j) - 25).max() < 0.1


@pytest.mark.parametrize("shape", [(1, 1), (1, 7), (6, 1, 3), (2, 2, 4), (3, 5, 2), (12, 12, 3), (12, 12, 4)])
@pytest.mark.parametrize("layers", ["stacked", "cutout"])
@pytest.mark.filterwarnings("ignore::erdlite.ErdliteWarning")
def test_tiny_noise_is_traced_and_keeps_its_mean(shape, layers):
    picture = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
    wanted = on_white(np.array(Image.fromarray(picture).convert("RGBA")))
    assert on_white(drawn(erdlite.trace(picture, layers=layers), 16)).mean() == pytest.approx(wanted.mean(), abs=20)


@pytest.mark.parametrize(
    ("picture", "options", "cause"),
    [
        (np.zeros((9, 9, 4), np.uint8), {}, "transparent"),
        (np.zeros((9, 9), np.uint8), {"background": False}, "nothing stands out"),
        (np.zeros((9, 9), np.uint8), {"centreline": True, "trim": True}, "nothing stands out"),
        (np.pad(np.full((2, 2), 255, np.uint8), 5), {"background": False, "despeckle": 3}, "specks"),
        (np.pad(np.full((2, 2), 255, np.uint8), 5), {"background": False, "colours": 1}, "set inks"),
    ],
)
def test_an_empty_drawing_says_why(picture, options, cause):
    with pytest.warns(erdlite.ErdliteWarning, match=f"empty.*{cause}"):
        assert erdlite.trace(picture, **options).shape_count == 0
