"""The parts of the solver, each against an independent way to the same answer."""

import re

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg

from erdlite.fit.estimate import triangulate
from erdlite.fit.network import Network
from erdlite.fit.refine.remesh import collapse, round_off
from erdlite.fit.solve.packed import Packed, as_lanes
from erdlite.fit.solve.pixel_means import measure_means
from erdlite.fit.solve.sparse import Sparse, conjugate_gradients
from erdlite.pipeline import model_steps
from erdlite.render.shade import paint_surface
from erdlite.view import View
from tests.fit.shapes import badge, draw


def loop(points, inside=200.0, outside=50.0):
    links = np.stack([np.arange(len(points)), np.roll(np.arange(len(points)), -1)], axis=1)
    return Network(points, links, np.tile([[inside], [outside]], (len(links), 1, 1)))


def area(network):
    start, end = network.points[network.links.T]
    return (start.conj() * end).imag.sum() / 2


def test_sparse_products_and_solves_match_scipy():
    random = np.random.default_rng(0)
    rows, columns, weights = random.integers(0, 60, 400), random.integers(0, 20, 400), random.normal(size=400)
    ours, theirs = (
        Sparse(rows, columns, weights, (60, 20)),
        scipy.sparse.coo_array((weights, (rows, columns)), (60, 20)),
    )
    wanted = random.normal(size=60)
    scales = 1 / (ours.merged().squared.transposed @ np.ones(60))
    assert np.allclose(1 / scales, (theirs.T @ theirs).diagonal())
    found = conjugate_gradients(lambda x: ours.transposed @ (ours @ x), ours.transposed @ wanted, scales, 40)
    assert np.allclose(found, scipy.sparse.linalg.lsqr(theirs, wanted, atol=1e-12, btol=1e-12)[0], atol=1e-4)


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_a_packed_matrix_multiplies_as_scipys_does(channels):
    random = np.random.default_rng(channels)
    rows, columns = np.minimum(random.geometric(0.1, 300), 39), random.integers(0, 20, 300)
    weights, vectors = random.normal(size=300), as_lanes(random.normal(size=(channels, 20)))
    packed = Packed.of(Sparse(rows, columns, weights, (40, 20)), vectors.shape[1])
    assert packed.weights.size
    assert packed.listed_weights.size
    wanted = scipy.sparse.coo_array((weights, (rows, columns)), (40, 20)) @ vectors
    assert np.allclose(packed @ vectors, wanted, atol=1e-4)


def test_pixel_means_match_many_samples():
    network = loop(np.array([2.2 + 1.7j, 9.1 + 3.3j, 5.0 + 5.0j, 6.4 + 9.9j]))
    estimate = triangulate(network, np.full((12, 12, 1), 50, np.float32))
    sampled = paint_surface(estimate.surface, View.scaled((12, 12), 1), supersample=64)
    assert np.abs(measure_means(estimate).planes.ravel() - sampled.ravel()).max() < 1
    assert abs(measure_means(estimate).planes.sum() - (50 * 144 + 150 * area(network))) < 0.5


def test_rounding_off_keeps_the_area_and_the_corners():
    polygon, square = (loop(20 + 20j + 4 * np.exp(2j * np.pi * np.arange(n) / n)) for n in (12, 4))
    rounded = round_off(polygon)
    assert np.ptp(np.abs(rounded.points - (20 + 20j))) < 0.015
    assert abs(area(rounded) / area(polygon) - 1) < 0.003
    assert np.array_equal(round_off(square).points, square.points)


def test_a_knot_shrinks_to_a_point():
    knot = 5 + 5j + 0.45 * np.exp(2j * np.pi * 3 * np.arange(8) / 8)
    assert len(collapse(loop(np.concatenate([knot, [9 + 5j, 9 + 9j]])), (12, 12)).points) == 3


def test_the_residual_falls_at_once_and_is_least_at_the_end():
    rounds = [step for step in model_steps(draw(badge, 48), "fit", {}) if step.name == "Fitting" and step.draw]
    told = [float(re.search(r"are ([\d.]+) levels", step.caption)[1]) for step in rounds]
    assert np.allclose(told, [np.sqrt((step.draw().error ** 2).mean()) for step in rounds], atol=0.01)
    assert told[0] > 2 * max(told[1:])
    assert told[-1] == min(told)
    assert told[-1] < 0.6


def test_a_link_along_the_frame_is_no_tear():
    estimate = triangulate(loop(np.array([-0.5 + 2j, 5 + 4j, -0.5 + 7j])), np.zeros((9, 9, 1), np.float32))
    assert len(estimate.network.links) == 2
