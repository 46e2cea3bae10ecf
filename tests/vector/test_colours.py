"""Palettes, limits on the colours, the background, and colour profiles."""

import io
import struct

import numpy as np
import pytest
from PIL import Image, ImageCms

import erdlite
from erdlite.colour.profiles import conversion_to_srgb, unchanged
from tests.vector.drawings import (
    ADOBE_RGB,
    CLEAR,
    RED,
    as_jpeg,
    box,
    disc,
    drawn,
    icc_profile,
    painted,
    points_of,
    shapes_of,
    sketched,
)

NAVY, GOLD, CRIMSON = BRAND = ["#14284b", "#f2c230", "#c6363c"]
BADGE = sketched(
    (64, 44),
    f'<circle cx="20.3" cy="22" r="12" fill="none" stroke="{NAVY}" stroke-width="6"/>'
    f'<path d="M38 36L50 8L62 36Z" fill="{GOLD}"/><circle cx="50" cy="28" r="4" fill="{CRIMSON}"/>',
)


def test_a_jpeg_logo_gets_its_few_colours_unasked():
    drawing = erdlite.trace(as_jpeg(BADGE, 75))
    assert (len(drawing.colours), drawing.shape_count) == (4, 4)
    assert "Gradient" not in drawing.to_svg()


def test_a_palette_gives_exactly_its_colours_and_moves_no_border():
    palette = ["#000", (255, 170, 0), "red", "#00ff00"]
    drawing = erdlite.trace(BADGE, palette=palette, background=False)
    assert sorted(drawing.colours) == ["#000000", "#ff0000", "#ffaa00"]
    (ring,) = (shape for shape in shapes_of(drawing) if shape.values["fill"] == "#000000")
    assert np.abs(np.abs(np.abs(points_of(ring) - 20.3 - 22j) - 12) - 3).max() < 0.06


def test_in_black_and_white_what_stood_out_still_does():
    seen = drawn(erdlite.trace(BADGE, palette="black,white"), 1)[..., 0]
    assert seen[[22, 34, 28, 2], [8, 43, 50, 2]].tolist() == [0, 0, 255, 255]  # ring, triangle, its dot, background


def test_a_background_that_the_palette_lacks_gets_a_note():
    with pytest.warns(erdlite.ErdliteWarning, match="background is not in the palette"):
        erdlite.trace(BADGE[:, :36], palette=NAVY)


@pytest.mark.parametrize(("options", "count"), [({"inks": 3}, 3), ({"inks": 1}, 1), ({"colours": 3}, 2)])
def test_inks_does_not_count_the_background_and_colours_does(options, count):
    colours = erdlite.trace(BADGE, background=False, **options).colours
    assert len(colours) == count
    assert set(colours) <= set(BRAND)  # never a blend


def test_a_small_accent_is_kept_before_a_second_near_black():
    body = '<path d="M4 4H24V28H4Z" fill="#111"/><path d="M26 4H44V28H26Z" fill="#3b2a1a"/>'
    picture = sketched((56, 32), body + '<circle cx="50" cy="8" r="3" fill="#0c4076"/>')
    assert sorted(erdlite.trace(picture, inks=2).colours) == ["#0c4076", "#111111", "#ffffff"]


def test_a_faint_fleck_does_not_turn_black():
    picture = painted(
        (40, 20), CLEAR, (disc(9 + 10j, 7), RED), (box(20, 3, 28, 17), (0, 0, 0)), (disc(34 + 10j, 2), (*RED, 60))
    )
    seen = drawn(erdlite.trace(picture, colours=2), 1)[10, 34]
    assert seen[3] == 0 or tuple(seen[:3]) == RED


def test_colours_can_be_changed_merged_and_dropped():
    merged = erdlite.trace(BADGE, recolour={GOLD: "teal", "#c7363c": "teal", NAVY: "none"}, layers="cutout")
    assert (merged.colours, merged.shape_count) == (
        ["#ffffff", "#008080"],
        3,
    )  # the page, the ring's hole, the triangle
    assert drawn(merged, 1)[22, 8, 3] == 0
    with pytest.warns(erdlite.ErdliteWarning, match="no #00ff00 to recolour"):
        erdlite.trace(BADGE[:8], recolor="lime=red")


@pytest.mark.parametrize("layers", ["stacked", "cutout"])
def test_every_enclosed_area_of_the_background_is_cleared_alike(layers):
    body = '<g fill="none" stroke="#000" stroke-width="3"><circle cx="24" cy="24" r="20"/><path d="M24 4V44"/></g>'
    body += '<circle cx="14" cy="24" r="4" fill="red"/><circle cx="14" cy="24" r="1.6" fill="#fff"/>'
    seen = drawn(
        erdlite.trace(
            sketched((48, 48), body + '<path d="M25 20h8v8h-8Z" fill="blue"/>'), background=False, layers=layers
        ),
        2,
    )
    assert not ((seen[..., 3] > 200) & (seen[..., :3].min(axis=2) > 200)).any()
    assert seen[[48, 28, 28, 48], [28, 34, 62, 58], 3].tolist() == [0, 0, 0, 255]


def test_with_no_background_to_take_off_a_note_says_so():
    with pytest.warns(erdlite.ErdliteWarning, match="transparent already"):
        assert erdlite.trace(painted((16, 16), CLEAR, (disc(8 + 8j, 5), RED)), background=False).shape_count == 1


def by_littlecms(icc, image):
    intent = ImageCms.Intent.RELATIVE_COLORIMETRIC
    profiles = ImageCms.ImageCmsProfile(io.BytesIO(icc)), ImageCms.createProfile("sRGB")
    return np.array(ImageCms.profileToProfile(image, *profiles, intent, "RGB", flags=ImageCms.Flags.NOOPTIMIZE), int)


def parametric(kind, *numbers):
    return b"para\0\0\0\0" + struct.pack(f">H2x{len(numbers)}i", kind, *(round(65536 * number) for number in numbers))


@pytest.mark.parametrize("space", [b"RGB ", b"GRAY"])
@pytest.mark.parametrize(
    "curve",
    [
        b"curv\0\0\0\0" + struct.pack(">IH", 1, 563),
        b"curv\0\0\0\0" + struct.pack(">I64H", 64, *(round(65535 * (n / 63) ** 1.8) for n in range(64))),
        parametric(0, 1.8),
        parametric(2, 2.0, 0.98, -0.02, 0.05),
        parametric(3, 2.2, 0.91, 0.09, 0.222, 0.081),
    ],
    ids=["gamma", "table", "power", "offset", "linear toe"],
)
def test_a_profile_is_converted_as_littlecms_does(curve, space):
    icc, colours = icc_profile(curve, space), np.random.default_rng(0).integers(0, 256, (1, 300, 3), np.uint8)
    colours = colours if space == b"RGB " else colours[..., [0, 0, 0]]
    wanted = by_littlecms(icc, Image.fromarray(colours if space == b"RGB " else colours[..., 0]))[0]
    assert np.quantile(np.abs(conversion_to_srgb(icc)(colours[0].astype(float)) - wanted), 0.99) <= 1


def test_a_drawing_is_in_srgb(recwarn):
    image = Image.fromarray(painted((16, 16), (255, 255, 255), (disc(8 + 8j, 5), (184, 44, 44))))
    image.info["icc_profile"] = ADOBE_RGB
    assert erdlite.trace(image, background=False).colours == ["#d62828"]
    assert not recwarn
    assert conversion_to_srgb(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()) is unchanged
    image.info["icc_profile"] = ADOBE_RGB[:200]
    with pytest.warns(erdlite.ErdliteWarning, match="colour profile"):
        assert erdlite.trace(image, background=False).colours == ["#b82c2c"]
