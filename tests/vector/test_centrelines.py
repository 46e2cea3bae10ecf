"""Single lines for a plotter."""

import io
from itertools import pairwise, permutations

import ezdxf
import numpy as np
import pytest
import shapely
import svgelements
from scipy import ndimage

import erdlite
from erdlite.vector.centrelines.routing import shortest_route
from erdlite.vector.centrelines.skeleton import distance_to_ground
from erdlite.vector.outlines.bezier import lines
from tests.vector.drawings import segments_of, shapes_of, sketched


def plotted(data, extra="", **options):
    body = f'<path fill="none" stroke="#000" stroke-width="2.4" stroke-linecap="round" d="{data}"/>{extra}'
    return erdlite.trace(sketched((56, 44), body), centreline=True, restore="off", **options)


def as_lines(paths):
    parts = [part for path in paths for part in segments_of(path)]
    return shapely.MultiLineString([part.npoint(np.linspace(0, 1, 24)) for part in parts]).segmentize(0.2)


@pytest.mark.parametrize(
    ("data", "strokes"),
    [
        ("M6 8L50 36M8 38L48 6", 2),
        ("M4 16L52 28M4 28L52 16", 2),
        ("M6 10H50M27.3 10V38", 2),
        ("M4 22H52M28 4V40M12 6L44 38", 3),
        ("M8 8H48V36H8Z", 1),
        ("M28 22C60 -8 60 52 28 22C-4 -8 -4 52 28 22", 1),
    ],
    ids=["cross", "shallow cross", "tee", "star", "box", "figure of eight"],
)
def test_each_line_is_drawn_once_and_straight_through_junctions(data, strokes):
    shapes = shapes_of(plotted(data))
    ours, true = as_lines(shapes), as_lines([svgelements.Path(data)])
    assert [(shape.values["fill"], shape.stroke_width) for shape in shapes] == [
        ("none", pytest.approx(2.4, abs=0.3))
    ] * strokes
    assert ours.length == pytest.approx(true.length, rel=0.04)
    assert ours.hausdorff_distance(true) < 0.9


def test_a_line_goes_on_under_another_pen_and_a_dxf_keeps_it_open():
    drawing = plotted("M4 22H52", '<path stroke="red" stroke-width="2.4" d="M28 4V40"/>', width="56mm")
    entities = ezdxf.read(io.StringIO(drawing.to_dxf())).modelspace()
    assert len({entity.dxf.layer for entity in entities}) == len(entities) == 2
    assert not any(entity.closed for entity in entities)


def test_a_dot_stays_and_a_solid_area_is_outlined():
    with pytest.warns(erdlite.ErdliteWarning, match="solid areas"):
        drawing = plotted("M4 40H52", '<circle cx="8" cy="8" r="1.6"/><circle cx="34" cy="18" r="14"/>')
    dot, line, rim = sorted(as_lines([shape]).length for shape in shapes_of(drawing))
    assert (dot, line, rim) == pytest.approx((0, 48, 2 * np.pi * 12.8), abs=2)


def test_distances_are_those_of_scipy():
    inked = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(60, 60)), 4) > 0
    wanted = ndimage.distance_transform_edt(np.pad(inked, 1))[1:-1, 1:-1] - 0.5
    assert np.abs(distance_to_ground(inked) - wanted)[inked].max() < 0.3


def test_the_pen_travels_little_more_than_it_must():
    def travel(strokes):
        return sum(abs(after[0] - before[1]) for before, after in pairwise([(0, 0), *strokes]))

    ratios = []
    for ends in np.random.default_rng(0).uniform(0, 100, (12, 4, 2, 2)) @ (1, 1j):
        route = shortest_route([lines(pair[:1], pair[1:]) for pair in ends], 0)
        assert all({*path[0, ::3]} == {*ends[number]} for number, path in route)
        assert sorted(number for number, _ in route) == [0, 1, 2, 3]
        ways = (
            [ends[n][:: 1 - 2 * (turns >> n & 1)] for n in order]
            for order in permutations(range(4))
            for turns in range(16)
        )
        ratios.append(travel([path[0, ::3] for _, path in route]) / min(map(travel, ways)))
    assert np.mean(ratios) < 1.1
