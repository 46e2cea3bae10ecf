"""Pictures in which every pixel matters."""

import numpy as np
import pytest
import zxingcpp
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFont
from skimage import data

import erdlite
from erdlite.fit.network import Network
from erdlite.fit.seed.inlay import inlay
from erdlite.fit.structure.point_samples import PointSamples, find_point_samples
from erdlite.render.scene import Scene
from erdlite.view import View
from tests.fit.shapes import badge, draw
from tests.geometry import check_surface

SPRITE = """
....####....
..##rrrr##..
.#rrwwrrrr#.
.#rwwrrrwr#.
#rrrrrrwwrr#
#rwrrrrrrrd#
#rrrrwrrrdd#
.####ss####.
...#wsss#...
...#ss#s#...
....####....
"""
COLOURS = {".": (0, 0, 0, 0), "#": (20, 10, 10, 255), "r": (220, 40, 40, 255), "d": (140, 20, 30, 255)}
COLOURS |= {"w": (255, 255, 255, 255), "s": (230, 200, 150, 255)}
TEXT = "erdlite 2468"


def centres(small, factor=7):
    return erdlite.scale(small, factor)[factor // 2 :: factor, factor // 2 :: factor].astype(int)


def code(kind, module=1):
    written = zxingcpp.create_barcode(TEXT, getattr(zxingcpp.BarcodeFormat, kind)).to_image(add_quiet_zones=False)
    return np.pad(np.asarray(written)[:60], 6, constant_values=255).repeat(module, axis=0).repeat(module, axis=1)


def scanned(picture):
    return [found.text for found in zxingcpp.read_barcodes(picture)]


def test_every_pixel_of_a_sprite_keeps_its_colour():
    sprite = np.pad(np.uint8([[COLOURS[mark] for mark in row] for row in SPRITE.split()]), ((2, 2), (2, 2), (0, 0)))
    assert np.abs(centres(sprite) - sprite).max() <= 1


def test_every_pixel_of_1_bit_text_keeps_its_colour():
    page = Image.new("1", (90, 18), 1)
    ImageDraw.Draw(page).text((3, 2), "Wavy text, 1.09", 0, ImageFont.load_default(12))
    small = np.asarray(page.convert("L"))
    assert np.abs(centres(small) - small).max() <= 1


def test_a_checkerboard_stays_square():
    board = (60 + 120 * (np.indices((12, 16)).sum(axis=0) % 2)).astype(np.uint8)
    assert np.array_equal(erdlite.scale(board, 4), board.repeat(4, axis=0).repeat(4, axis=1))


def test_a_diagonal_of_single_pixels_becomes_one_straight_band():
    large = erdlite.scale(np.pad(255 - 255 * np.eye(16, dtype=np.uint8), 3, constant_values=255), 16)
    middle = large[100:250] < 128
    assert np.ptp(middle.sum(axis=1)) <= 1
    assert np.ptp(middle.argmax(axis=1) - np.arange(150)) <= 1


@pytest.mark.parametrize(("factor", "module"), [(2, 1), (2.5, 1), (4, 2), (3, 3)])
@pytest.mark.parametrize("kind", ["QRCode", "DataMatrix", "Aztec", "PDF417", "Code128"])
def test_a_code_stays_square_and_scans(kind, factor, module):
    small = code(kind, module)
    large = erdlite.scale(small, factor)
    assert scanned(large) == [TEXT]
    if factor % 1 == 0:
        assert np.abs(large.astype(int) - erdlite.scale(small, factor, method="nearest")).max() <= 2


@pytest.mark.parametrize("module", [1, 2])
@pytest.mark.parametrize("backdrop", [data.astronaut()[:160:2, 150:350:2], draw(badge, 100, 80)], ids=["photo", "art"])
def test_a_code_inside_a_larger_picture_stays_square_and_scans(backdrop, module):
    small, mark = backdrop.copy(), code("QRCode", module)[3:-3, 3:-3, None]
    small[9 : 9 + len(mark), 20 : 20 + len(mark)] = mark
    large = erdlite.scale(small, 4)
    assert scanned(large) == [TEXT]
    error = np.abs(large.astype(int) - erdlite.scale(small, 4, method="nearest"))
    assert error[44 : 28 + 4 * len(mark), 88 : 72 + 4 * len(mark)].max() <= 8


def test_a_smoothed_code_scans():
    smooth = Image.fromarray(code("QRCode", 10)).rotate(7, Image.Resampling.BILINEAR, fillcolor=255).reduce(4)
    assert scanned(erdlite.scale(np.asarray(smooth), 3)) == [TEXT]


@pytest.mark.parametrize("picture", [draw(badge, 48), data.astronaut()[::8, ::8], data.text()[:60, :90, None]])
def test_means_are_not_taken_for_point_samples(picture):
    assert find_point_samples(picture.astype(np.float32), aliased=False) is None


@settings(max_examples=25, derandomize=True)
@given(st.integers(2, 12), st.integers(2, 12), st.integers(2, 4), st.integers(0, 999))
def test_any_cells_make_a_sound_mesh_that_keeps_every_centre(width, height, colours, seed):
    random = np.random.default_rng(seed)
    picture = random.integers(0, 256, (colours, 3)).astype(np.float32)[random.integers(0, colours, (height, width))]
    everywhere = np.ones((height, width), bool)
    surface = inlay(Network.empty(3), picture, PointSamples(everywhere, ~everywhere)).surface
    check_surface(surface)
    assert np.abs(Scene(surface).paint(View.scaled(surface.size, 7))[3::7, 3::7] - picture).max() < 1


def test_a_sky_that_an_artist_dithered_keeps_its_pixels():
    bayer = np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) / 16
    blues = np.uint8([(90, 140, 220), (100, 150, 228), (112, 162, 235), (125, 175, 242)])
    y, x = np.indices((36, 48))
    scene = Image.fromarray(blues[(y / 12 + bayer[y % 4, x % 4]).astype(int)]).convert("RGBA")
    sprite = Image.fromarray(np.uint8([[COLOURS[mark] for mark in row] for row in SPRITE.split()]))
    for place in ((4, 6), (28, 20)):
        scene.alpha_composite(sprite, place)
    small = np.asarray(scene.convert("RGB"))
    assert np.abs(centres(small, 3) - small).max() <= 1


@pytest.mark.parametrize("seed", range(3))
def test_a_cut_out_sprite_in_many_colours_keeps_them(seed):
    sprite = np.random.default_rng(seed).integers(60, 200, (24, 24, 4), np.uint8)
    inside = np.hypot(*np.mgrid[-11.5:12, -11.5:12]) < 10
    sprite[..., 3] = 255
    sprite[~inside] = 0
    assert np.abs(centres(sprite) - sprite)[inside].max() <= 1


@pytest.mark.parametrize("seed", range(3))
def test_a_small_tile_in_few_colours_keeps_them(seed):
    stone = np.array([(90, 88, 85), (110, 105, 100), (128, 125, 118), (150, 148, 140)], np.uint8)
    tile = stone[np.random.default_rng(seed).integers(0, len(stone), (16, 16))]
    assert np.abs(centres(tile) - tile).max() <= 1
