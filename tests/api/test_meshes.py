import pickle

import numpy as np
import pytest
from PIL import Image

import erdlite
from erdlite import ErdliteError, LimitError
from tests.files.made import logo


@pytest.fixture(scope="module")
def mesh():
    return erdlite.generate_mesh(logo()[:20], method="semmg", points=80)


def close(first, second):
    return first.shape == second.shape and np.abs(first.astype(int) - second).max() <= 1


def test_the_default_mesh_renders_as_scale_does():
    np.testing.assert_array_equal(erdlite.generate_mesh(logo()).render(3), erdlite.scale(logo(), 3))
    bare = erdlite.generate_mesh(logo(), detail=0)
    np.testing.assert_array_equal(bare.render(3), erdlite.scale(logo(), 3, detail=0))


@pytest.mark.filterwarnings("error")
def test_a_mesh_with_no_detail_has_none_to_lose(tmp_path):
    erdlite.generate_mesh(logo(12), detail=0).save(tmp_path / "a.pdf")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_points_and_density_set_the_size(mesh):
    assert (mesh.size, mesh.vertices.shape, mesh.faces.shape[1], mesh.tears.shape[1]) == ((24, 20), (80, 2), 3, 2)
    assert len(erdlite.generate_mesh(Image.fromarray(logo(20)), method="mgh", density=0.1).vertices) == 40
    assert "80 vertices" in repr(mesh)


def test_a_mesh_does_not_change(mesh):
    before = mesh.render()
    assert len(mesh.subdivide(2).faces) == 16 * len(mesh.faces)
    with pytest.raises(ValueError, match="read-only"):
        mesh.vertices[0] = 1
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(mesh)).render(), before)


def test_subdividing_does_now_what_drawing_would_have_done():
    lazy = erdlite.generate_mesh(logo(), method="mis", levels=2)
    assert close(lazy.subdivide(1).render(3), lazy.render(3))


def test_a_region_is_that_part_of_the_whole(mesh):
    assert close(mesh.render(4, region=(10, 20, 30, 15)), mesh.render(4)[20:35, 10:40])
    assert mesh.render(100_000, region=(5, 5, 8, 6)).shape == (6, 8, 3)


def test_transforms_agree_with_turning_and_flipping_the_array(mesh):
    upright = mesh.render(2)
    assert close(mesh.render(transform=[[0, -2], [2, 0]]), np.rot90(upright, -1))
    assert close(mesh.render(transform=[[-2, 0], [0, 2]]), upright[:, ::-1])
    assert close(mesh.render(transform=[[3, 0], [0, 2]]), mesh.render(width=72, height=40))


def test_a_translation_is_taken_literally(mesh):
    moved = mesh.render(transform=[[1, 0, 5], [0, 1, 3], [0, 0, 1]])
    assert close(moved[3:, 5:], mesh.render())
    assert not moved[:3].any()
    assert mesh.render(transform=[[1, 0, 5], [0, 1, 3]], width=9, height=8).shape == (8, 9, 3)


@pytest.mark.parametrize("matrix", [[[2, 1], [0, 2]], [[1.6, -1.2], [1.2, 1.6]]])
def test_the_output_holds_all_of_a_sheared_or_turned_picture(mesh, matrix):
    image = mesh.render(transform=matrix, transparent=True)
    assert image[..., 3].sum() / 255 == pytest.approx(4 * 24 * 20, rel=0.002)
    assert image[-1, 0, 3] == 0


def test_supersampling_is_the_mean_of_a_larger_render(mesh):
    larger = Image.fromarray(mesh.render(3, supersample=1))
    assert close(mesh.render(supersample=3), np.array(larger.reduce(3)))
    assert not close(mesh.render(supersample=3), mesh.render(supersample=1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"factor": 2, "transform": np.eye(2)}, "not both"),
        ({"transform": [[1, 2], [2, 4]]}, "flattens"),
        ({"transform": np.ones((3, 3))}, "must be affine"),
        ({"transform": [1, 0, 0, 1]}, "must have shape"),
        ({"transform": [[np.nan, 0], [0, 1]]}, "finite"),
        ({"transform": "left"}, "matrix of numbers"),
        ({"region": (0, 0, 25, 5)}, "not inside"),
        ({"region": (0, 0, 5)}, "four whole numbers"),
        ({"supersample": 0}, "supersample"),
    ],
)
def test_a_bad_way_to_draw_is_named(mesh, arguments, cause):
    with pytest.raises(ErdliteError, match=cause):
        mesh.render(**arguments)


def test_limits_hold_for_meshes(mesh):
    with pytest.raises(LimitError, match="output_pixels"):
        mesh.render(10_000)
    with pytest.raises(LimitError, match="mesh_faces"):
        mesh.subdivide(1000)


def test_a_raster_method_makes_no_mesh():
    with pytest.raises(ErdliteError, match="makes no mesh; choose from fit"):
        erdlite.generate_mesh(logo(), method="bicubic")
