"""Colours, gradients and transparency."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

import erdlite
from tests.vector.drawings import BLUE, CLEAR, INK, RED, WHITE, box, by_resvg, disc, on_white, painted, ramp, shapes_of

GOLD = (250, 200, 40)


def fills(drawing):
    return [shape.values["fill"] for shape in shapes_of(drawing)]


def gradients(drawing):
    return ElementTree.fromstring(drawing.to_svg()).findall("{*}defs/*")


def worst(drawing, picture):
    """The error at the source's size, in levels, that only one pixel in a hundred passes."""
    return np.quantile(np.abs(on_white(by_resvg(drawing.to_svg(), *drawing.size)) - on_white(picture)), 0.99)


def test_equal_colours_are_exactly_the_artists():
    layers = (disc(10 + 11j, 7), RED), (box(22.4, 4.3, 43.1, 6.5), RED), (disc(30 + 22j, 1.6), RED)
    drawing = erdlite.trace(painted((48, 32), WHITE, *layers, (disc(40 + 20j, 5), BLUE)), strokes=False)
    assert sorted(fills(drawing)) == ["#143cc8", "#c81e28", "#c81e28", "#c81e28", "#ffffff"]


@pytest.mark.parametrize("end", [48, 32j, 40 + 30j])
def test_a_ramp_is_one_gradient(end):
    picture = painted((48, 32), WHITE, (box(0, 0, 48, 32), ramp(-0.1 * end, 1.3 * end, BLUE, GOLD)), fineness=2)
    drawing = erdlite.trace(picture)
    (gradient,) = gradients(drawing)
    assert (drawing.shape_count, drawing.segment_count, len(gradient)) == (1, 4, 2)
    assert gradient.tag.endswith("linearGradient")
    assert worst(drawing, picture) <= 2


def test_a_glow_is_one_radial_gradient_about_its_centre():
    def glow(z):
        return ramp(0, 22, GOLD, RED)(abs(z - 21 - 17j) + 0j)

    drawing = erdlite.trace(painted((48, 40), WHITE, (disc(24 + 20j, 16), glow)), background=False)
    (gradient,) = gradients(drawing)
    assert (drawing.shape_count, drawing.segment_count) == (1, 4)
    assert complex(float(gradient.get("cx")), float(gradient.get("cy"))) == pytest.approx(21 + 17j, abs=0.2)


def test_noise_is_no_gradient():
    picture = painted((48, 40), (235, 235, 235), (disc(24 + 20j, 14), RED))
    noisy = np.random.default_rng(0).normal(picture, 3).round().clip(0, 255).astype(np.uint8)
    drawing = erdlite.trace(noisy)
    assert (drawing.shape_count, gradients(drawing)) == (2, [])


def test_without_gradients_a_ramp_is_bands():
    picture = painted((48, 32), WHITE, (box(0, 0, 48, 32), ramp(0, 48, BLUE, GOLD)), fineness=2)
    drawing = erdlite.trace(picture, gradients=False)
    assert gradients(drawing) == []
    assert worst(drawing, picture) < 20


def test_transparency_is_kept():
    picture = painted((48, 32), CLEAR, (disc(13 + 16j, 9), RED), (box(27, 6, 43, 26), (*BLUE, 102)))
    drawing = erdlite.trace(picture)
    found = {shape.values["fill"]: float(shape.values.get("fill-opacity", 1)) for shape in shapes_of(drawing)}
    assert drawing.shape_count == 2
    assert found["#c81e28"] == 1
    assert min(found.values()) == 0.4
    assert by_resvg(drawing.to_svg(), 48, 32)[16, [1, 13, 35], 3].tolist() == [0, 255, 102]


def test_a_fade_to_clear_keeps_its_colour():
    picture = painted((48, 32), CLEAR, (box(0, 6, 48, 26), ramp(0, 48, (*RED, 255), (*RED, 0))), fineness=4)
    drawing = erdlite.trace(picture)
    assert len(gradients(drawing)) == 1
    assert worst(drawing, picture) <= 8


def test_the_background_is_left_out_on_request():
    picture = painted((48, 32), GOLD, (disc(24 + 16j, 9), INK))
    assert fills(erdlite.trace(picture)) == ["#fac828", "#112233"]
    assert fills(erdlite.trace(picture, background=False)) == ["#112233"]


@pytest.mark.parametrize("count", [1, 2, 3, 5, 200])
def test_colours_bounds_their_number(count):
    colours = [RED, (215, 50, 40), BLUE, (30, 80, 215), GOLD]
    picture = painted((60, 16), WHITE, *((disc(6 + 12 * k + 8j, 4), c) for k, c in enumerate(colours)), fineness=8)
    assert len(set(re.findall(r"#\w{6}", erdlite.trace(picture, colours=count).to_svg()))) == min(count, 6)
