"""Each lesson's plain code, held against the package's code that the lesson shows after it."""

import inspect
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageCms
from scipy.fft import dctn

import erdlite
from builder.lessons.lesson import lesson_folders
from erdlite import metrics
from erdlite.curves import adaptive, simplify, tracing
from erdlite.curves.polylines import Polylines
from erdlite.edges import canny, susan
from erdlite.edges.filters import gaussian
from erdlite.edges.gradients import gradient, sobel
from erdlite.edges.neighbours import grow
from erdlite.edges.otsu import otsu
from erdlite.fit.observation import Observation
from erdlite.fit.seed.coverage import place_ink
from erdlite.fit.solve.gauss_newton import improve
from erdlite.fit.solve.residual import compare
from erdlite.fit.solve.sparse import conjugate_gradients
from erdlite.fit.structure.inks import find_inks
from erdlite.fit.structure.point_samples import find_point_samples
from erdlite.fit.trust import weigh
from erdlite.generate import greedy, wedge_rules
from erdlite.generate.diffusion import diffuse
from erdlite.generate.pixels import list_pixels
from erdlite.mesh.predicates import as_complex, as_pairs
from erdlite.mesh.subdivision import subdivide
from erdlite.mesh.triangulation import Triangulation
from erdlite.raster import canny_sobel, ccem
from erdlite.raster.srcnn.learning import Example, loss_and_gradient
from erdlite.raster.srcnn.network import Network, forward
from erdlite.render.placing import place
from erdlite.render.resample import resample
from erdlite.render.spans import faces_under
from erdlite.restore import dct, srgb
from erdlite.restore.denoising import restore_drawing
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.phase_field import FINE
from erdlite.restore.quantisation import Coding, Intervals
from erdlite.steps import drain
from erdlite.vector.outlines import bezier
from erdlite.vector.outlines.fitting import fit_polylines
from erdlite.view import View
from figures import load_picture
from figures.meshes import enlarge, hand_made, paint, typical_error


@pytest.fixture
def dice():
    return np.random.default_rng(0)


@pytest.fixture
def plain(request, module_of):
    """The plain.py of the lesson that is named second in the test's name."""
    return module_of(request.node.name.split("_")[1], "plain")


@pytest.fixture
def compute(request, module_of):
    return module_of(request.node.name.split("_")[1], "compute")


def test_no_plain_function_goes_untested_or_grows_long(module_of):
    tests = "".join(file.read_text(encoding="utf-8") for file in Path(__file__).parent.glob("test_plain*.py"))
    for folder in (folder for folder in lesson_folders() if (folder / "plain.py").exists()):
        module = module_of(folder.name, "plain")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                called_by_another = inspect.getsource(module).count(f"{name}(") > 1
                assert f"plain.{name}(" in tests or called_by_another, (folder.name, name)
                assert len(inspect.getsourcelines(function)[0]) <= 15, (folder.name, name)


def test_pixels_kernel(plain, dice):
    row, view = dice.uniform(0, 255, 9).astype(np.float32), View.resized((9, 1), 45, 1)
    ours = [plain.value_at(row, x) for x in view.source_axes()[0]]
    assert_allclose(ours[2:-2], resample(row[None, :, None], view, "bilinear").ravel()[2:-2], atol=1e-3)


def test_pixels_gamma(plain, compute):
    ramp = compute.to_image(np.arange(256.0)[None]).convert("RGB")
    lab = ImageCms.profileToProfile(
        ramp, ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB"), outputMode="LAB"
    )
    light = np.array([plain.to_light(number) for number in range(256)])
    assert_allclose((116 * np.cbrt(light) - 16)[30:], np.asarray(lab)[0, 30:, 0] / 2.55, atol=0.3)
    assert_allclose([plain.to_number(each) for each in light], np.arange(256), atol=1e-6)
    assert_allclose(255 * light, srgb.decode(np.arange(256.0)), atol=1e-3)


def test_edges_filters(plain, dice):
    picture = gaussian(dice.uniform(0, 255, (20, 20)), 0.7)
    slope, response = sobel(picture), susan.susan_response(picture).magnitude
    ridges = canny.suppress_non_maxima(slope)
    for y, x in np.ndindex(14, 14):
        at = y + 3, x + 3
        assert_allclose(plain.gradient_at(picture, x + 3, y + 3), (slope.dx[at], slope.dy[at]), atol=1e-3)
        assert plain.is_crest(slope.magnitude, x + 3, y + 3, slope.dx[at], slope.dy[at]) == (ridges[at] > 0)
        assert max(27.75 - plain.usan_area(picture, x + 3, y + 3), 0) == pytest.approx(response[at], abs=0.05)
    assert_allclose(plain.blur_row(picture[0], 1.2)[6:-6], gaussian(picture[:1], 1.2)[0, 6:-6], atol=0.01)


def test_edges_thresholds(plain):
    ridges = canny.suppress_non_maxima(gradient(load_picture("camera", 48)))
    assert plain.best_cut(ridges) == pytest.approx(otsu(ridges), abs=1)
    assert_array_equal(plain.spread(ridges, 8, 30), canny.hysteresis(ridges, 8, 30))


def test_curves_tracing(plain):
    mask = canny.canny(load_picture("elephant", 64))
    edges = {(x, y) for y, x in np.argwhere(mask).tolist()}
    degrees = [len(plain.links_of((x, y), edges)) for y, x in np.argwhere(mask).tolist()]
    assert_array_equal(degrees, (tracing.link_pixels(mask) >= 0).sum(axis=0))
    for line in tracing.trace(mask):
        path = [(x, y) for x, y in line.astype(int).tolist()]
        assert len(path) < 2 or plain.walk_from(*path[:2], edges) == path


def test_curves_splitting(plain, dice):
    points = dice.normal(size=(40, 2)).cumsum(axis=0)
    kept, keep = [0, 39], Polylines.of([points]).ends
    for _ in range(5):
        kept, keep = plain.split_chords(points, kept, 0.8), simplify.split_once(points, keep, 0.8)
        assert kept == np.flatnonzero(keep).tolist()


def test_delaunay_flips(plain, compute, dice):
    points = np.concatenate([compute.FRAME, compute.SCATTER + dice.uniform(-0.2, 0.2, (10, 2))])
    spoilt = Triangulation(points, compute.SPOILERS)
    triangles, flips = [set(face) for face in spoilt.faces.tolist()], 0
    while plain.flip_one(spoilt.vertices, triangles):
        flips += 1
    assert flips > 3
    assert sorted(map(sorted, triangles)) == sorted(map(sorted, Triangulation(spoilt.vertices).faces.tolist()))


@pytest.mark.parametrize("torn", [(), (3,), (1, 4), (0, 2, 5)])
def test_wedges_fan(plain, compute, torn):
    surface = compute.fan(torn)["surface"]
    fan, tears = [set(face) for face in surface.faces.tolist()], [set(tear) for tear in surface.tears.tolist()]
    for first, wedge in zip(fan, surface.wedges[:, 0], strict=True):
        found = sorted(fan.index(face) for face in plain.wedge_of(first, fan, tears))
        assert found == np.flatnonzero(surface.wedges[:, 0] == wedge).tolist()


@pytest.mark.parametrize("blur", [0, 1.2, 3])
def test_wedges_rules(plain, compute, blur):
    picture, ends = compute.soft_edge(blur), np.array([(12.0, 2), (17, 10)])
    for joined in (False, True):
        draft, wedge = compute.edge_draft(picture, ends, joined)
        ours = plain.backfill_wedge(picture[..., 0], np.array(compute.HUB), ends, [joined] * 2)
        assert ours == pytest.approx(wedge_rules.backfill(draft)[wedge, 0], abs=0.01)
    assert plain.search_row(picture[6, :, 0], 10) == pytest.approx(wedge_rules.line_search(draft)[wedge, 0], abs=0.01)


def test_wedges_least_squares(plain, compute):
    figure = compute.one_face(5)
    (pixels,), row = list_pixels(figure["triangle"][None]), figure["row"]
    weight = np.sqrt(1 - pixels.sides / 2)  # the package shares a pixel on a side between its two faces
    shares = pixels.blend[0]
    ours = plain.best_corner(weight * row[pixels.x], weight * shares, weight * (1 - shares) * row[15])
    assert ours == pytest.approx(figure["best"], abs=1.5)  # the package holds a corner back a little


def test_points_rules(plain, compute):
    picture = load_picture("camera", 64, grey=True)
    for rule in ("worst", "centroid"):
        draft = compute.draft_through(picture, [(18, 17), (8, 36), (41, 9), (38, 43)])
        surface = draft.surface(draft.samples)
        owners = faces_under(surface.vertices, surface.faces, View.scaled((64, 64), 1)).clip(0)
        x, y = plain.next_point((paint(surface) - picture)[..., 0], owners)
        if rule == "centroid":
            corners = surface.vertices[surface.faces[owners[y, x]]]
            x, y = plain.central_point(corners, np.argwhere(owners == owners[y, x])[:, ::-1])
        assert greedy.insert_batch(draft, draft.samples, greedy.GREEDY_RULES[rule]).tolist() == [[x, y]]


def test_points_dither(plain, dice):
    bend = dice.uniform(0, 1, (12, 15))
    assert_array_equal(plain.dither(bend, 3), drain(diffuse(bend, 1.5)))


def test_subdivision_curves(plain, compute):
    traced = compute.pixels_along(compute.SKYLINE)
    assert_allclose(plain.one_round(list(traced)), adaptive.subdivide_curve(traced))
    lines = Polylines.of([traced])
    keep = simplify.douglas_peucker_points(lines, 0.75)
    allowed = adaptive.allowed_shift(adaptive.angles(lines.with_points(keep)))
    guarded = plain.guard_corners(traced, np.flatnonzero(keep).tolist(), allowed)
    assert len(guarded) > keep.sum()
    assert_array_equal(traced[guarded], adaptive.simplify_adaptively(lines).points)


def test_subdivision_masks(plain, dice):
    coarse = hand_made((21, 21), [*dice.uniform(2, 18, (9, 2)), (0, 0), (20, 20)], [], lambda at, _: at[:, 0])
    points, fine = coarse.vertices, subdivide(coarse, 1).vertices
    for vertex in range(9):
        fan = coarse.faces[(coarse.faces == vertex).any(axis=1)]
        neighbours = np.setdiff1d(fan, vertex)
        assert_allclose(plain.old_vertex(points[vertex], points[neighbours]), fine[vertex], atol=1e-4)
        opposite = np.setdiff1d(fan[(fan == neighbours[0]).any(axis=1)], [vertex, neighbours[0]])
        new = plain.new_vertex(points[vertex], points[neighbours[0]], *points[opposite])
        assert np.abs(fine - new).max(axis=1).min() < 1e-4


def test_rendering_triangles(plain, compute, dice):
    for corners in [np.array([(1.0, 1), (9, 1), (1, 9)]), *dice.uniform(0, 11, (5, 3, 2))]:
        spans = compute.spans_of(corners[None], (12, 12))
        theirs = {(x, y) for _, y, first, count in spans for x in range(first, first + count)}
        assert {(x, y) for x, y in np.ndindex(12, 12) if plain.owns(corners, x, y)} == theirs
        (pixels,), colours = list_pixels(corners[None]), dice.uniform(0, 255, (3, 3))
        for x, y, blend in zip(pixels.x, pixels.y, pixels.blend.T, strict=True):
            assert_allclose(plain.colour_at(corners, colours, x, y), blend @ colours, atol=1e-3)


def test_rendering_areas_and_matrices(plain, compute, dice):
    ours = [plain.exact_mean(compute.DARK, compute.LIGHT, 1 - x / 24, 1 - (x + 1) / 24) for x in range(24)]
    assert_allclose(ours, compute.shallow()["exact"], atol=0.01)
    points, (u, v) = dice.normal(size=(5, 2)), dice.normal(size=(2, 2))
    view = View(9, 9, np.column_stack([u, v, (0, 0)]))
    assert_allclose(plain.moved(points, u, v), as_pairs(place(as_complex(points), view)), atol=1e-5)


def test_mis_band(plain, dice):
    edges = dice.random((9, 12)) < 0.08
    assert_array_equal(plain.banned(edges), grow(edges))


def test_squares_normal_equations(plain, dice):
    matrix, pixels = dice.random((9, 3)), dice.random(9)
    theirs = conjugate_gradients(lambda x: matrix.T @ (matrix @ x), matrix.T @ pixels, np.ones(3), 10)
    assert_allclose(plain.least_squares(list(matrix.T), pixels), theirs, atol=1e-4)
    assert_allclose(plain.least_squares(list(matrix.T), pixels), np.linalg.lstsq(matrix, pixels)[0])


def test_fitting_edge(plain, compute):
    observation = compute._edge()
    estimate = compute.one_tear(observation, 2.5, 1.5)
    assert_allclose(
        plain.photograph(np.array([2.5, 1.5])).ravel(), compare(estimate, observation).means.planes[0], atol=0.1
    )
    for _ in range(8):
        estimate = compute.triangulate(improve(compare(estimate, observation)).network, observation.picture)
    assert_allclose(plain.fit_edge(observation.picture[..., 0]), compute.ENDS, atol=0.01)
    assert_allclose(estimate.network.points[:2].imag, compute.ENDS, atol=0.05)


def test_fitting_trust(plain, compute):
    """The plain rule has one of the package's terms, so the two agree only on which mesh to believe."""
    observation = compute._edge()
    for ends, believed in [(compute.ENDS, True), ((0.5, 3.5), False)]:
        residual = compare(compute.one_tear(observation, *ends), observation)
        ours = plain.trust_in(np.sqrt(residual.error), np.sqrt(observation.roughness).reshape(residual.error.shape))
        assert (ours.mean() > 0.5) == (weigh(residual)[0].mean() > 0.5) == believed


def test_priors_valley(plain, compute):
    """A nearly level line, in an ink that also fills a disc."""
    assert plain.likeliest_line(64, 160, 1e-4) == (0.4, 160)
    scene = compute.draw((32, 24), lambda x, y: (np.abs(y - 6 - 0.1 * x) < 0.2) | (np.hypot(x - 16, y - 17) < 4.6))
    darkening = 200 - enlarge(compute.photograph(scene, (32, 24)), 16, "fit")[64:160, 64:448, 0]
    assert darkening.sum(axis=0).mean() / 16 == pytest.approx(64, rel=0.1)
    assert 80 < darkening.max(axis=0).mean() < 176  # the package's priors are gentler, and go only part of the way


def test_priors_inks(plain):
    picture = load_picture("logo", 64)
    ours = plain.find_inks(picture)
    assert sorted(ours.tolist()) == [[28, 44, 96], [214, 56, 48], [244, 180, 40], [250, 244, 228]]
    theirs = find_inks(Observation.of(picture, ForwardModel()), np.zeros((64, 64), bool))
    for inks in (theirs.dark[theirs.known], theirs.light[theirs.known]):
        assert np.median(np.abs(inks[:, None] - ours).max(axis=2).min(axis=1)) < 10


def test_priors_two_sides(plain, compute):
    scene = compute.draw((16, 12), lambda x, y: np.abs(y - 3 - 0.35 * x) < 0.35)
    coverage = (200 - compute.photograph(scene, (16, 12))[..., 0]) / 160
    field = place_ink(coverage, coverage > 0)
    for x in range(3, 13):
        theirs = (np.array(plain.measure_line(field[:, FINE * x : FINE * (x + 1)].mean(axis=1))) + 0.5) / FINE - 0.5
        ours = plain.measure_line(coverage[:, x])
        assert ours == pytest.approx(3 + 0.35 * x + np.array([-0.35, 0.35]), abs=0.15)
        assert ours == pytest.approx(theirs, abs=0.2)


def test_priors_steady_widths(plain, compute, dice):
    measured, rows = dice.random(12), np.vstack([np.eye(12), 2 * np.diff(np.eye(12), axis=0)])
    assert_allclose(plain.steady_widths(measured, 4), np.linalg.lstsq(rows, np.pad(measured, (0, 11)))[0])

    clean = compute.photograph(compute.draw((32, 20), lambda x, y: np.abs(y - 4 - 0.35 * x) < 0.4), (32, 20))
    noisy = np.rint(clean + (clean < 200) * dice.normal(0, 6, clean.shape)).astype(np.uint8)
    measured = (200.0 - noisy).sum(axis=0).ravel() / 160
    theirs = (200.0 - erdlite.scale(noisy, 4, detail=0)).reshape(80, 32, 4).mean(axis=2).sum(axis=0) / 4 / 160
    for widths in (plain.steady_widths(measured, 3), theirs):
        assert np.diff(widths[3:-3]).std() < 0.7 * np.diff(measured[3:-3]).std()


def test_priors_point_samples(plain, compute):
    for picture, points in [
        (np.array(compute.SPRITE, np.float32)[..., None], True),
        (load_picture("logo", 64, grey=True), False),
    ]:
        assert (
            (plain.mixed_share(picture[..., 0]) < 0.5)
            == (find_point_samples(picture, aliased=False) is not None)
            == points
        )


def test_jpeg_is_what_pillow_writes(plain, compute):
    block = compute.block_of("edge")
    assert_allclose(plain.dct(block), dctn(block - 128, norm="ortho"), atol=1e-9)
    assert_allclose(plain.compress(block, compute.steps_at(30))[1], compute.as_jpeg(block, 30), atol=1)
    assert_allclose(plain.dct(block), dct.dct(block[None] - 128)[0], atol=1e-3)
    assert_array_equal(compute.steps_at(30), dct.steps_at(30))


def test_jpeg_restoring(plain, compute):
    truth = compute.grey("duck", 48)
    stored, drawn = compute.encode(truth, 40)
    ours = plain.restore(drawn, stored, compute.steps_at(40))
    assert_array_equal(compute.encode(drawn + 0.999 * (ours - drawn), 40)[0], stored)

    # The priors differ, so the two agree only in what they put right.
    planes = np.asarray(compute.as_jpeg(truth, 40), np.float32)[None]
    intervals = Intervals(planes, Coding((tuple(compute.steps_at(40).astype(int).ravel().tolist()),)))
    theirs = drain(restore_drawing(planes, intervals.misfit, 20))[0]
    assert max(typical_error(each, truth) for each in (ours, theirs)) < typical_error(drawn, truth)
    assert np.corrcoef((ours - drawn).ravel(), (theirs - drawn).ravel())[0, 1] > 0.5


def test_beziers_curves(plain, dice):
    controls, t = dice.normal(size=(4, 2)), np.linspace(0, 1, 9)
    theirs = as_pairs(bezier.evaluate(as_complex(controls), t)[0])
    assert_allclose([plain.point_at(controls, each) for each in t], theirs)
    assert_allclose(plain.weights(t), bezier.bernstein(t))
    assert_allclose(plain.fit_cubic(theirs, t), controls)
    assert_allclose(plain.nearest_t(controls, theirs), t, atol=0.005)


def test_beziers_nodes(plain, compute, dice):
    errors = dice.random((9, 9)) * np.subtract.outer(range(9), range(9)) ** 2
    ways = [[0, *inner, 8] for count in range(8) for inner in combinations(range(1, 8), count)]
    assert plain.best_nodes(errors, 2) == min(ways, key=lambda way: (errors[way[:-1], way[1:]] + 2).sum())

    points = as_complex(compute.outline())
    (theirs,) = fit_polylines([np.interp(np.arange(0, 45.1, 0.25), np.arange(46), points)], [1], 3)
    ours = as_complex(compute.nodes()["nodes"])
    assert abs(len(theirs) + 1 - len(ours)) <= 2
    for corner in points[[15, 30]]:
        assert corner in ours
        assert np.abs(theirs[:, 0] - corner).min() < 1


def test_beziers_compositing(plain):
    page, shape = Image.new("RGBA", (1, 1), (255, 250, 200, 255)), Image.new("RGBA", (1, 1), (150, 20, 30, 102))
    ours = plain.over(np.array([255, 250, 200]), np.array([150, 20, 30]), 0.4)
    assert_allclose(ours, Image.alpha_composite(page, shape).getpixel((0, 0))[:3], atol=0.5)


def test_meshless_network(plain, compute):
    block = np.array(compute.SLANT) / compute.HALF - 1
    w, theirs = plain.train(block), compute._history(compute.SLANT)[0][-1]
    y, x = np.mgrid[-1:2, -1:2].reshape(2, -1)
    assert_allclose(np.tanh(w[0] * x + w[1] * y + w[2]) * w[3] + w[4], theirs(x, y).ravel(), atol=3 / compute.HALF)


def test_meshless_directions(plain, dice):
    block = dice.uniform(0, 9, (3, 3)).astype(np.float32)
    assert_allclose(
        sorted(plain.line_weights(block)), sorted(each[0, 1, 1] for each in ccem.weigh_directions(block[None])[1]), 1e-4
    )
    for kind, name in [(0, "level"), (2, "rising"), (3, "falling")]:
        directions = np.zeros((4, 3, 3), bool)
        directions[kind] = True
        assert plain.middle_of_four(block[:2, :2], name) == pytest.approx(
            canny_sobel.double(block[None], directions)[0, 1, 1]
        )


def test_judging_measures(plain):
    truth = load_picture("camera", 48, grey=True)[..., 0].astype(float)
    result = gaussian(truth, 1).astype(float)
    assert plain.psnr(truth, result) == pytest.approx(metrics.psnr(truth / 255, result / 255), abs=1e-3)
    assert plain.pee(truth, result) == pytest.approx(metrics.pee(truth / 255, result / 255), abs=0.01)
    first, second = truth[9:20, 15:26], result[9:20, 15:26]
    assert plain.window_ssim(first, second) == pytest.approx(metrics.ssim(first / 255, second / 255), abs=1e-4)


def test_learning_layers_and_their_gradient(plain, dice):
    layers = [dice.normal(size=shape) for shape in [(3, 3, 3), (2, 3), (3, 3, 2)]]
    layers[0] -= layers[0].mean(axis=(1, 2), keepdims=True)  # then subtracting a window's centre changes nothing
    network, batch = Network(*layers), Example(*dice.normal(size=(2, 1, 7, 8)))
    assert_allclose(plain.correction(batch.blurred[0], *layers), forward(network, batch.blurred).correction[0])
    moved = plain.descend(batch.blurred[0], batch.missing[0, 2:-2, 2:-2], layers, 0.1)
    for before, after, slope in zip(layers[1:], moved[1:], loss_and_gradient(network, batch)[1][1:], strict=True):
        assert_allclose(after, before - 0.1 * slope, atol=1e-3)
