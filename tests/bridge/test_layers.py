import numpy as np
import pytest

from erdlite.bridge.layers import pack_layers, to_rgba
from erdlite.mesh.surface import Surface
from erdlite.steps import Layers

PICTURE = np.full((2, 4, 1), 7, np.float32)


@pytest.mark.parametrize(
    ("pixel", "rgba"),
    [
        ([9], [9, 9, 9, 255]),
        ([20, 51], [100, 100, 100, 51]),
        ([1, 2, 300], [1, 2, 255, 255]),
        ([51, 0, 0, 51], [255, 0, 0, 51]),
    ],
)
def test_any_picture_becomes_straight_rgba(pixel, rgba):
    assert to_rgba(np.array([[pixel]], np.float32)).tolist() == [[rgba]]


def test_layers_lie_on_the_input_and_absent_ones_are_left_out():
    curves = [np.zeros((2, 2)), np.ones((3, 2))]
    packed = pack_layers(Layers(curves=curves, error=np.full((2, 4), 400.0)), PICTURE)
    assert packed.keys() == {"width", "height", "image", "curves", "error"}
    assert (packed["width"], packed["height"], packed["image"][0, 0, 0]) == (4, 2, 7)
    assert packed["curves"]["ends"].tolist() == [2, 5]
    assert (packed["error"] == 255).all()


def test_a_line_of_a_mask_is_opaque_and_an_area_shows_the_picture():
    mask = np.zeros((5, 8), bool)
    mask[:, 1], mask[1:4, 4:7] = True, True
    row = pack_layers(Layers(edges=mask), np.zeros((5, 8, 1), np.float32))["edges"][2]
    assert row.tolist() == [0, 255, 0, 0, 255, 60, 255, 0]


def test_a_shaded_surface_takes_the_place_of_the_input():
    vertices = np.array([[-0.5, -0.5], [3.5, -0.5], [3.5, 1.5], [-0.5, 1.5]])
    faces, wedges = np.array([[0, 1, 2], [0, 2, 3]]), np.arange(6).reshape(2, 3)
    values = np.array([[200]] * 3 + [[50]] * 3, np.float32)
    packed = pack_layers(
        Layers(surface=Surface((4, 2), vertices, faces, wedges, values, np.array([[0, 2]])), shaded=True), PICTURE
    )
    assert (packed["image"][0, -1, 0], packed["image"][-1, 0, 0]) == (200, 50)
    assert packed["mesh"]["colours"][packed["mesh"]["wedges"], 0].tolist() == [[200] * 3, [50] * 3]
