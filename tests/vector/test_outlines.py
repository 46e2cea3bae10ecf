"""Shapes whose outlines are known exactly."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import erdlite
from tests.vector.drawings import (
    BLUE,
    INK,
    RED,
    WHITE,
    box,
    by_resvg,
    disc,
    kinds_of,
    line,
    nodes_of,
    painted,
    points_of,
    polygon,
    segments_of,
    shapes_of,
    turns_of,
)

FEW = settings(max_examples=8, phases=[Phase.generate])  # shrinking a failure would take minutes


def alone(inside, size=(48, 40), colour=INK, **options):
    """The one shape that is traced from a figure on white."""
    (shape,) = shapes_of(
        erdlite.trace(painted(size, WHITE, (inside, colour), fineness=12), background=False, restore="off", **options)
    )
    return shape


def apart(found, wanted):
    """How far the worst of the wanted points is from any that was found."""
    return np.abs(np.subtract.outer(wanted, found)).min(axis=1).max()


@FEW
@given(st.floats(22, 26), st.floats(19, 21), st.floats(2, 17), st.sampled_from([INK, RED, (230, 220, 150)]))
def test_a_disc_is_one_round_shape_of_four_segments(x, y, radius, colour):
    shape = alone(disc(complex(x, y), radius), colour=colour)
    assert kinds_of(shape) == "CCCC"
    assert np.abs(np.abs(points_of(shape) - complex(x, y)) - radius).max() < 0.06


@FEW
@given(st.integers(36, 150), st.integers(36, 150), st.integers(300, 530), st.integers(250, 440))
def test_a_rectangle_is_four_lines_that_are_exactly_level_and_upright(left, top, right, bottom):
    left, top, right, bottom = left / 12, top / 12, right / 12, bottom / 12
    shape = alone(box(left, top, right, bottom))
    nodes = nodes_of(shape)
    assert kinds_of(shape) == "LLLL"
    assert len(set(nodes.real)) == len(set(nodes.imag)) == 2
    assert apart(nodes, [complex(x, y) for x in (left, right) for y in (top, bottom)]) < 0.06


@pytest.mark.parametrize(
    "corners",
    [(24 + 4j, 43 + 33j, 6 + 30.5j), 24 + 20j + 16 * np.exp(0.3j) * 1j ** np.arange(4)],
    ids=["triangle", "tilted square"],
)
def test_corners_are_sharp_and_slanted_sides_straight(corners):
    shape = alone(polygon(*corners))
    assert kinds_of(shape) == "L" * len(corners)
    assert apart(nodes_of(shape), corners) < 0.12


def test_a_tilted_ellipse_is_four_cubics():
    def radius(z):
        local = (z - 24 - 20j) * np.exp(-0.5j)
        return np.hypot(local.real / 19, local.imag / 10)

    shape = alone(lambda z: radius(z) < 1)
    assert kinds_of(shape) == "CCCC"
    assert np.abs(radius(points_of(shape)) - 1).max() < 0.005


def test_a_rounded_rectangle_has_four_equal_corners_that_join_smoothly():
    shape = alone(lambda z: np.hypot(z.real - z.real.clip(12.3, 36.3), z.imag - z.imag.clip(11.6, 28.6)) < 6)
    assert kinds_of(shape) in ("CL" * 4, "LC" * 4)
    assert turns_of(shape).max() < 0.5
    chords = [abs(part.end - part.start) for part in segments_of(shape)[kinds_of(shape).index("C") :: 2]]
    assert np.ptp(chords) < 0.03
    assert np.mean(chords) == pytest.approx(6 * 2**0.5, abs=0.25)


def test_a_free_curve_is_few_cubics_with_no_kink():
    def miss(z):
        return abs(z - 24 - 20j) - 14 - 3 * np.cos(3 * np.angle(z - 24 - 20j) + 0.4)

    shape = alone(lambda z: miss(z) < 0)
    assert len(kinds_of(shape)) <= 10
    assert turns_of(shape).max() < 1
    assert np.abs(miss(points_of(shape))).max() < 0.15


def test_a_ring_is_one_shape_with_a_hole():
    ring = painted((48, 40), WHITE, (disc(24 + 20j, 16), INK), (disc(24 + 20j, 7), WHITE))
    drawing = erdlite.trace(ring, background=False)
    (shape,) = shapes_of(drawing)
    assert (kinds_of(shape), shape.count_subpaths()) == ("C" * 8, 2)
    assert by_resvg(drawing.to_svg(), 48, 40)[20, [2, 12, 24], 3].tolist() == [0, 255, 0]


def test_a_line_of_even_width_is_a_stroke():
    shape = alone(line(6 + 8j, 41 + 31j, 2.5))
    assert (kinds_of(shape), shape.values["fill"], shape.values["stroke-linecap"]) == ("L", "none", "round")
    assert shape.stroke_width == pytest.approx(2.5, abs=0.05)
    assert apart([complex(*shape.first_point), *nodes_of(shape)], [6 + 8j, 41 + 31j]) < 0.15


def test_a_thin_ring_is_a_stroked_circle_unless_strokes_are_off():
    def ring(z):
        return abs(abs(z - 24 - 20j) - 15) < 1

    stroked, filled = alone(ring), alone(ring, strokes=False)
    assert (kinds_of(stroked), stroked.values["fill"]) == ("CCCC", "none")
    assert stroked.stroke_width == pytest.approx(2, abs=0.05)
    assert (kinds_of(filled), filled.values["fill"]) == ("C" * 8, "#112233")


def test_a_line_that_tapers_is_no_stroke():
    assert alone(polygon(4 + 18j, 44 + 19j, 44 + 20.5j, 4 + 21.5j)).values["fill"] == "#112233"


def test_simplicity_trades_accuracy_for_nodes():
    def scalloped(z):
        return abs(z - 24 - 20j) < 15 + 0.04 * np.cos(9 * np.angle(z - 24 - 20j))

    exact, simple = (len(kinds_of(alone(scalloped, colour=BLUE, simplicity=value))) for value in (0, 1))
    assert simple == 4
    assert exact >= 8


def test_a_faint_border_gets_fewer_nodes_than_a_strong_one_of_the_same_shape():
    def scalloped(z):
        return abs(z - 24 - 20j) < 15 + 0.2 * np.cos(9 * np.angle(z - 24 - 20j))

    assert len(kinds_of(alone(scalloped, colour=(238, 238, 238)))) < len(kinds_of(alone(scalloped))) / 1.5
