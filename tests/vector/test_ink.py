"""Ink on paper: finding it, evening out the light, and tracing each pen."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import erdlite
from builder.paths import SITE
from erdlite.analysis.pages import find_page
from erdlite.cli import main
from erdlite.pixels import to_picture
from tests.vector.drawings import as_jpeg, drawn, sketched
from tests.vector.geometry import faults_of

SIZE = 120, 72
PENS = {"#202020": 14, "#c02030": 36, "#2040b0": 58}
WRITING = "".join(
    f'<path fill="none" stroke="{pen}" stroke-width="2.4" stroke-linecap="round" d="M8 {y}{"c20 -18 -4 14 17 0" * 6}"/>'
    for pen, y in PENS.items()
)


def photographed(body, softness=4.0, seed=0):
    """On grainy cream paper, with a shadow over its right half."""
    x = np.arange(SIZE[0])[:, None]
    light = (0.95 - 0.1 * x / SIZE[0] - 0.38 / (1 + np.exp((62 - x) / softness))) * (1, 0.97, 0.89)
    sheet = ndimage.gaussian_filter(sketched(SIZE, body).astype(float), (0.6, 0.6, 0)) * light
    noisy = sheet + np.random.default_rng(seed).normal(0, 2.5, (*SIZE[::-1], 1))
    return as_jpeg(noisy.clip(0, 255).astype(np.uint8), 90)


def overlap(drawing, body):
    large = sketched((3 * SIZE[0], 3 * SIZE[1]), f'<g transform="scale(3)">{body}</g>')
    ours, true = drawn(drawing, 3)[..., 3] > 127, large.min(axis=2) < 143
    return (ours & true).sum() / (ours | true).sum()


def test_each_pen_is_lifted_from_shadowed_paper_unasked():
    with pytest.warns(erdlite.ErdliteWarning, match="ink on paper"):
        drawing = erdlite.trace(photographed(WRITING), background=False)
    assert (drawing.shape_count, faults_of(drawing.to_svg())) == (3, [])
    assert overlap(drawing, WRITING) > 0.8
    found, wanted = (np.array([list(bytes.fromhex(pen[1:])) for pen in pens]) for pens in (drawing.colours, PENS))
    assert np.abs(found - wanted[:, None]).max(axis=2).min(axis=1).max() < 45


@pytest.mark.parametrize(
    ("body", "softness"),
    [('<circle cx="36" cy="36" r="26"/><path d="M80 0H120V40H80Z"/>', 4), (WRITING, 0.4)],
    ids=["solid", "hard shadow"],
)
def test_solid_ink_is_no_shadow_and_a_hard_shadow_is_no_ink(body, softness):
    assert overlap(erdlite.trace(photographed(body, softness), content="ink", inks=1, background=False), body) > 0.78


def test_scale_only_suggests_it_and_then_whitens_on_request(tmp_path, capsys):
    photo = photographed(WRITING).crop((30, 0, 94, 64))
    photo.save(tmp_path / "a.png")
    assert main(["scale", str(tmp_path / "a.png"), "-k", "1", "--effort", "1", "-o", str(tmp_path / "b.png")]) == 0
    assert "set content to ink" in capsys.readouterr().err
    assert np.abs(np.array(Image.open(tmp_path / "b.png"), float) - np.array(photo)).mean() < 4
    for result in (
        erdlite.scale(np.array(photo), 1, content="ink", effort=1),
        erdlite.generate_mesh(photo, content="ink", effort=1).render(),
    ):
        assert result[:3].min() >= 254
        assert (result[:, 48:].min(axis=2) < 110).mean() > 0.05


@pytest.mark.parametrize("name", ["logo", "text", "drawing", "icon", "photo"])
def test_other_pictures_are_not_taken_for_pages(name):
    image = Image.open(SITE / "samples" / f"{name}.png").convert("RGBA")
    pixels = np.array(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB"))
    assert not any(find_page(to_picture(np.array(each))[0]) for each in (pixels, as_jpeg(pixels, 75)))
