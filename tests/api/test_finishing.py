"""Printed sizes, taking off the background, and keeping the palette."""

import io

import numpy as np
import pytest
from PIL import Image, ImageFilter, ImageSequence

import erdlite
from tests.vector.drawings import BLUE, CLEAR, INK, RED, WHITE, box, disc, painted

GOLD = (250, 200, 40)
PALETTE = np.array([CLEAR, (*INK, 255), (*RED, 255), (128, 128, 128, 255), (*WHITE, 255)], np.uint8)


def logo(ground, zoom=1):
    """A ring with a hole, and a bar of two colours that both meet the ground."""
    parts = (
        (lambda z: disc(13 + 14j, 10)(z) & ~disc(13 + 14j, 4)(z), INK),
        (box(28.4, 4.3, 36.6, 14), GOLD),
        (box(28.4, 14, 36.6, 24.5), RED),
    )
    layers = [(lambda z, inside=inside: inside(z / zoom), colour) for inside, colour in parts]
    return painted((42 * zoom, 28 * zoom), ground, *layers, fineness=12 // zoom)


def on_black(rgba):
    return rgba[..., :3] * (rgba[..., 3:] / 255)


@pytest.mark.parametrize(
    ("size", "pixels", "dpi"),
    [
        ({"width": "1cm"}, (118, 79), 300),
        ({"height": "0.5 in", "dpi": 100}, (75, 50), 100),
        ({"width": "72pt", "height": "10MM", "dpi": 254}, (254, 100), 254),
        ({"width": "84px"}, (84, 56), None),
    ],
)
def test_a_length_sets_the_pixels_and_the_resolution(size, pixels, dpi):
    result = erdlite.scale(Image.new("L", (42, 28)), method="nearest", **size)
    assert (result.size, result.info.get("dpi")) == (pixels, dpi and (dpi, dpi))


@pytest.mark.parametrize("width", ["10 furlongs", "-3cm", "0mm", "cm", "", "1,5cm", "nan"])
def test_a_bad_length_says_what_is_accepted(width):
    with pytest.raises(erdlite.ErdliteError, match=r"width must be .*10cm"):
        erdlite.scale(np.zeros((4, 4), np.uint8), width=width)


@pytest.mark.parametrize(("ground", "quality"), [(WHITE, None), (BLUE, None), (WHITE, 85)])
def test_the_background_comes_off_with_no_halo(ground, quality):
    file = io.BytesIO()
    Image.fromarray(logo(ground)).save(file, "JPEG" if quality else "PNG", quality=quality)
    result, truth = np.array(erdlite.scale(Image.open(file), 3, background=False)), logo(CLEAR, 3)
    assert (np.abs(on_black(result) - on_black(truth)).max(axis=2) > 60).mean() < (0.02 if quality else 0.002)
    assert result[42, [2, 18, 39], 3].tolist() == [0, 255, 0]  # outside, the ring, and its hole


def test_a_shadow_becomes_translucent_black_and_a_pale_fill_stays_opaque():
    shadow = painted((60, 48), WHITE, (disc(34 + 28j, 12), (120, 120, 120)), fineness=2)
    picture = np.array(Image.fromarray(shadow).filter(ImageFilter.GaussianBlur(4)))
    picture[8:30, 10:36] = RED
    picture[9:29, 11:35] = 238
    result = erdlite.scale(picture, 1, method="nearest", no_background=True)
    assert result[9:29, 11:35, 3].min() == 255
    assert 30 < result[39, 36, 3] < 120
    assert result[39, 36, :3].max() < 10


@pytest.mark.parametrize(
    ("picture", "reason"),
    [(logo(CLEAR), "transparent already"), (np.arange(900, dtype=np.uint8).reshape(30, 30), "no one colour")],
)
def test_with_no_background_to_take_off_a_note_says_so(picture, reason):
    with pytest.warns(erdlite.ErdliteWarning, match=reason):
        result = erdlite.scale(picture, 2, method="bicubic", background=False)
    assert np.array_equal(result, erdlite.scale(picture, 2, method="bicubic"))


@pytest.mark.parametrize(("method", "factor"), [("fit", 4), ("lanczos", 2.7), ("bicubic", 0.6)])
def test_a_sprite_is_smoothed_within_its_palette(method, factor):
    y, x = np.indices((14, 14))
    sprite = PALETTE[np.select([np.hypot(x - 6.5, y - 6.5) > 6, x + y < 11, x + y < 15], [0, 1, 4], 2)]
    sprite[7, 11] = PALETTE[3]
    result = erdlite.scale(sprite, factor, method=method, keep_palette=True)
    assert {*map(tuple, result.reshape(-1, 4))} <= {*map(tuple, PALETTE)}
    if factor > 1:
        assert not np.array_equal(result, erdlite.scale(sprite, factor, method="nearest"))
        # The grey is between the black and the white, but it does not line their border.
        assert (result == PALETTE[3]).all(axis=2).sum() < 2 * factor**2


def test_every_frame_loses_its_background_and_keeps_its_palette(tmp_path):
    frames = np.full((3, 12, 16, 3), WHITE, np.uint8)
    for number, frame in enumerate(frames):
        frame[3:9, 2 + 3 * number : 7 + 3 * number] = RED
    first, *rest = map(Image.fromarray, frames)
    first.save(tmp_path / "a.gif", save_all=True, append_images=rest, duration=50)
    options = {"method": "bicubic", "background": False, "keep_palette": True}
    erdlite.scale_file(tmp_path / "a.gif", tmp_path / "b.png", 2, **options)
    results = np.stack([frame.convert("RGBA") for frame in ImageSequence.Iterator(Image.open(tmp_path / "b.png"))])
    assert {*map(tuple, results.reshape(-1, 4))} == {CLEAR, (*RED, 255)}
    assert results[:, 12, :, 3].argmax(axis=1).tolist() == [4, 10, 16]


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("b.jpg", {"background": False}, "cannot be transparent"),
        ("b.webp", {"keep_palette": True, "quality": 80}, "adds colours"),
        ("b.png", {"keep_palette": True, "separate_alpha": True}, "separate alpha"),
        ("b.png", {"background": True, "no_background": True}, "not both"),
    ],
)
def test_a_mix_that_cannot_be_honoured_is_refused(tmp_path, name, options, cause):
    Image.new("RGB", (4, 4)).save(tmp_path / "a.png")
    with pytest.raises(erdlite.ErdliteError, match=cause):
        erdlite.scale_file(tmp_path / "a.png", tmp_path / name, 2, **options)
    assert not (tmp_path / name).exists()
