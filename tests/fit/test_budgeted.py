import numpy as np
import pytest
from skimage import data

import erdlite
from erdlite.fit import budgeted as budgeted_fit
from tests.fit.shapes import badge, draw, fitted
from tests.geometry import check_surface

PHOTO = data.camera()[64:192:2, 192:320:2]


@pytest.mark.parametrize("points", [4, 5, 30, 200])
@pytest.mark.parametrize("image", [PHOTO[:32, :40], draw(badge, 36), np.zeros((20, 20), np.uint8)], ids=range(3))
def test_the_budget_is_met_exactly_and_there_is_no_detail_layer(image, points):
    scene = fitted(image, points=points, effort=1)
    check_surface(scene.surface)
    assert len(scene.surface.vertices) == points
    assert scene.detail is None


@pytest.mark.parametrize("image", [PHOTO, draw(badge, 48)], ids=["photo", "drawing"])
def test_it_beats_the_thesis_with_the_same_points(image):
    meshes = (erdlite.generate_mesh(image, method=method, points=120) for method in ("fit", "semmg"))
    ours, theirs = (erdlite.metrics.psnr(image, mesh.render(1, supersample=3)) for mesh in meshes)
    assert ours > theirs + 1


def test_a_large_picture_is_reduced_first_and_keeps_its_place(monkeypatch):
    monkeypatch.setattr(budgeted_fit, "ENOUGH_PIXELS", 0)
    image = draw(badge, 48, factor=4)
    assert erdlite.metrics.psnr(image, erdlite.generate_mesh(image, points=100, effort=1).render(1)) > 29
