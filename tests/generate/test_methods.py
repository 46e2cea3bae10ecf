from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage
from skimage import data
from skimage.metrics import peak_signal_noise_ratio as psnr

import erdlite
from erdlite.edges.canny import canny
from erdlite.edges.neighbours import grow
from erdlite.methods.meshes import METHODS, RULES
from erdlite.pipeline import model_steps
from erdlite.steps import drain

NAMES = [method.name for method in METHODS]
each_method = pytest.mark.parametrize("method", NAMES)


def disc(size=64, factor=1):
    """An anti-aliased disc in the middle of the picture."""
    y, x = (np.indices((size * factor,) * 2) + 0.5) / factor - size / 2
    return np.clip(0.5 + factor * (0.3 * size - np.hypot(x, y)), 0, 1)


@pytest.fixture(scope="module")
def photo():
    return np.array(Image.fromarray(data.astronaut()).reduce(8))


@each_method
@pytest.mark.parametrize("shape", [(1, 1), (1, 30), (30, 1, 2), (2, 2, 3), (20, 17, 4)])
def test_flat_stays_flat(method, shape):
    result = erdlite.scale(np.full(shape, 40_001, np.uint16), 3, method=method)
    assert result.shape == (3 * shape[0], 3 * shape[1], *shape[2:])
    assert (result == 40_001).all()


@each_method
def test_the_picture_is_not_shifted(method):
    result = erdlite.scale(disc(), 4, method=method, points=1200 if method == "ed" else 400)
    np.testing.assert_allclose((np.array(ndimage.center_of_mass(result)) - 127.5) / 4, 0, atol=0.15)
    assert result.mean() == pytest.approx(disc().mean(), rel=0.05)


@each_method
def test_a_hard_square_is_not_shifted(method):
    result = erdlite.scale(np.pad(np.ones((16, 16)), 8), 4, method=method, points=500)
    np.testing.assert_allclose((np.array(ndimage.center_of_mass(result)) - 63.5) / 4, 0, atol=0.15)


@each_method
@pytest.mark.parametrize("points", [4, 20, 300])
def test_the_mesh_has_the_size_asked_for(method, points, photo):
    assert len(erdlite.generate_mesh(photo, method=method, points=points).vertices) == points


@given(
    st.fixed_dictionaries({option.name: st.sampled_from(option.choices) for option in RULES if option.choices}),
    st.booleans(),
    st.tuples(st.integers(2, 16), st.integers(2, 16), st.integers(1, 4)),
    st.sampled_from([0, 0.2, 0.6, 1]),
)
def test_any_mix_of_rules_meshes_noise(rules, half_pixel, shape, density):
    image = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    scene, _ = drain(model_steps(image, "mis", {**rules, "half_pixel": half_pixel, "density": density}))
    assert len(np.unique(scene.surface.vertices, axis=0)) == max(4, round(density * shape[0] * shape[1]))
    assert 0 <= scene.surface.values.min() <= scene.surface.values.max() <= 255.001


@pytest.mark.parametrize("method", ["mgh", "ed"])
def test_a_point_for_each_pixel_gives_the_picture_back(method, photo):
    crop = photo[20:34, 20:31]
    mesh = erdlite.generate_mesh(crop, method=method, points=10**6)
    np.testing.assert_array_equal(mesh.render(1, supersample=1), crop)


def test_a_row_or_a_column_is_interpolated_along_its_length():
    row = np.interp(np.arange(400), [0, 100, 101, 250, 399], [0, 0, 1, 0.5, 0.5])[None]
    expected = np.tile(np.interp(np.arange(1200) / 3 - 1 / 3, np.arange(400), row[0]), (3, 1))
    np.testing.assert_allclose(erdlite.scale(row, 3, method="mis", points=40), expected, atol=1e-3)
    np.testing.assert_allclose(erdlite.scale(row.T, 3, method="mis", points=40), expected.T, atol=1e-3)


def test_default_sizes():
    def size(side, method):
        return len(erdlite.generate_mesh(disc(side), method=method).vertices)

    assert [size(120, "mis"), size(120, "mis-paper"), size(32, "mis"), size(8, "mis")] == [576, 288, 250, 64]
    with pytest.raises(erdlite.ErdliteError, match="not both"):
        erdlite.generate_mesh(disc(), method="mis", points=50, density=0.1)


def test_outlines_lean_to_no_side_on_average():
    random, shifts = np.random.default_rng(0), []
    for *centre, radius in random.uniform((18, 18, 8), (21, 21, 15), (16, 3)):
        image = np.clip(0.5 + radius - np.hypot(*(np.indices((40, 40)).T - centre).T), 0, 1)
        shifts.append(np.subtract(ndimage.center_of_mass(erdlite.scale(image, 1, method="mis", points=90)), centre))
    np.testing.assert_allclose(np.mean(shifts, axis=0), 0, atol=0.06)


def test_changing_three_rules_turns_semmg_into_mis(photo):
    options, results = {"points": 600}, []
    for change in [{}, {"wedge_rule": "backfill"}, {"point_rule": "clear-centroid"}, {"simplification": "adaptive"}]:
        options |= change
        results.append(erdlite.scale(photo, 2, method="semmg", levels=3, **options))
    assert len({result.tobytes() for result in results}) == 4
    np.testing.assert_array_equal(results[-1], erdlite.scale(photo, 2, method="mis", points=600))


def test_mis_keeps_its_points_off_the_edges():
    mesh = erdlite.generate_mesh(disc(), method="mis")
    x, y = np.delete(mesh.vertices, mesh.tears.ravel(), axis=0).astype(int).T
    assert len(x) > 200
    assert not grow(canny(255 * disc()))[y, x].any()


@pytest.mark.parametrize("edges", ["canny", "susan"])
def test_mis_enlarges_an_edge_without_blurring_it(edges):
    def blurred(image):
        return ((image > 0.1) & (image < 0.9)).sum()

    result = erdlite.scale(disc(), 4, method="mis", edges=edges)
    assert blurred(result) < 1.2 * blurred(disc(factor=4)) < blurred(erdlite.scale(disc(), 4, method="bicubic")) / 2


def test_an_outline_in_alpha_alone_is_torn_and_hidden_colour_stays_hidden():
    image = np.dstack([disc() == 0, np.zeros((64, 64, 2)), disc()])
    result = erdlite.scale(image, 4, method="mis")
    assert result[..., 0].max() == 0
    assert np.abs(result[..., 3] - disc(factor=4)).mean() < 0.02


@pytest.mark.parametrize(
    ("method", "stages"),
    [
        (
            "mis",
            "Gradient, Edge map, Polylines, Simplified polylines, First triangulation, Wedge values, "
            "Point insertion, Subdivision",
        ),
        ("ed", "First triangulation, Wedge values, Point density, Point insertion"),
    ],
)
def test_steps_can_be_drawn_after_the_work_is_done(method, stages, photo):
    steps = []
    scene, _ = drain(model_steps(photo, method, {"points": 900}), steps.append)
    shown = [step for step in steps if step.draw]
    assert ", ".join(name for name, _ in groupby(step.name for step in shown)) == stages
    assert all(step.caption.endswith(".") for step in shown)
    progress = [step.progress for step in steps]
    assert progress == sorted(progress)
    assert progress[-1] == pytest.approx(1)
    sizes = [len(layers.surface.vertices) for step in shown if (layers := step.draw()).surface]
    assert sizes == sorted(sizes)
    assert sizes[0] < len(scene.surface.vertices)
    assert len(scene.surface.vertices) in sizes


@pytest.mark.parametrize(
    ("method", "published", "slack"),
    [("semmg", 28.67, 0.5), ("mgh", 27.45, 0.3), ("erdgpi", 28.40, 0.8), ("erded", 25.97, 1.5), ("ed", 21.35, 1.5)],
)
def test_table_4_1_on_peppers_at_one_percent(method, published, slack, corpus):
    peppers = np.array(Image.open(corpus / "standard" / "peppers.png"))
    mesh = erdlite.generate_mesh(peppers, method=method, density=0.01)
    assert psnr(peppers, mesh.render(1, supersample=3)) >= published - slack


def test_mis_keeps_every_polyline_unless_a_size_is_asked_for():
    busy = ndimage.zoom(np.random.default_rng(0).integers(0, 2, (24, 24), np.uint8) * 255, 4, order=0)
    free, sized, roomy = (erdlite.generate_mesh(busy, method="mis", density=each) for each in (None, 0.04, 0.1))
    assert len(sized.vertices) == round(0.04 * busy.size) < len(free.vertices)
    assert len(sized.tears) < len(free.tears) == len(roomy.tears)
