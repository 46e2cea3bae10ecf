"""Stacked shapes and cut-outs. Chromium's view of a seam is in tests/browser/studio/test_trace.py."""

import re
from functools import cache

import numpy as np
import pytest

import erdlite
from tests.vector.drawings import (
    BLUE,
    CLEAR,
    INK,
    RED,
    WHITE,
    box,
    by_resvg,
    disc,
    halves,
    kinds_of,
    on_white,
    painted,
    shapes_of,
)


@cache
def traced_halves(layers):
    return erdlite.trace(halves(), layers=layers).to_svg()


def least_alpha(layers, scale):
    """Well inside the two halves, where all should be opaque."""
    alpha = by_resvg(traced_halves(layers), round(48 * scale), round(32 * scale))[..., 3]
    return alpha[round(8 * scale) : round(24 * scale), round(8 * scale) : round(40 * scale)].min()


@pytest.mark.parametrize("scale", [0.5, 1, 1.375, 2.6875, 7, 30])
def test_touching_shapes_show_no_seam(scale):
    assert least_alpha("stacked", scale) == 255
    assert least_alpha("cutout", scale) < 230  # so this check can see a seam


def test_a_covered_shape_stays_simple():
    layers = (box(4, 4, 44, 36), BLUE), (disc(16 + 20j, 7), RED), (disc(33 + 20j, 5), INK)
    drawing = erdlite.trace(painted((48, 40), WHITE, *layers))
    assert [kinds_of(shape) for shape in shapes_of(drawing)] == ["LLLL", "LLLL", "CCCC", "CCCC"]


def test_the_shape_in_front_is_whole_and_on_top():
    drawing = erdlite.trace(painted((48, 40), CLEAR, (disc(30 + 20j, 14), BLUE), (disc(14 + 20j, 9), RED)))
    behind, front = shapes_of(drawing)
    assert (front.values["fill"], kinds_of(front)) == ("#c81e28", "CCCC")
    assert len(kinds_of(behind)) <= 6


def test_cutouts_fill_the_picture_and_do_not_overlap():
    layers = (box(4, 4, 30, 30), BLUE), (disc(30 + 22j, 11), RED), (disc(14 + 14j, 5), INK)
    head, *lines, tail = erdlite.trace(painted((48, 40), WHITE, *layers), layers="cutout").to_svg().splitlines()
    paths = [line for line in lines if line.startswith("<path")]
    covered = sum(by_resvg(head + path + tail, 384, 320)[..., 3] for path in paths) / 255
    assert len(paths) == 4
    assert np.abs(covered - 1).max() < 0.3
    assert np.abs(covered - 1).mean() < 0.001


@pytest.mark.parametrize("seed", range(6))
def test_any_heap_of_shapes_is_drawn_as_it_was(seed):
    random = np.random.default_rng(seed)
    layers = []
    for x, y, size in random.uniform((0, 0, 4), (56, 48, 14), (7, 3)):
        inside = disc(complex(x, y), size) if random.random() < 0.5 else box(x - size, y - size / 2, x + size, y + size)
        layers.append((inside, (*random.integers(0, 256, 3), 128 if seed > 3 and random.random() < 0.3 else 255)))
    ground = CLEAR if seed % 2 else WHITE
    picture = painted((56, 48), ground, *layers, fineness=8)
    enlarged = [(lambda z, inside=inside: inside(z / 4), colour) for inside, colour in layers]
    truth = on_white(painted((224, 192), ground, *enlarged, fineness=2))
    for style in ("stacked", "cutout"):
        svg = erdlite.trace(picture, layers=style).to_svg()
        errors = np.abs(on_white(by_resvg(svg, 224, 192)) - truth).max(axis=2)
        assert (errors > 90).mean() < 0.002
        assert all(data.endswith("Z") for data in re.findall(r'<path fill="#[^>]* d="([^"]*)"', svg))
