"""What the lessons say in words, held against their figures. Their numbers come from the figures at build time."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial import Voronoi

from builder.lessons import borrowed_solutions
from builder.lessons.lesson import glossary, lesson_folders, read_lesson
from builder.lessons.markup import render_lesson
from erdlite.mesh.triangulation import Triangulation
from figures.marking import mark


@pytest.fixture
def lesson(request, module_of):
    """The compute.py of the lesson that is named second in the test's name."""
    return module_of(request.node.name.split("_")[1], "compute")


def test_pixels_no_ramp_is_shorter_and_only_nearest_has_worse_stairs(lesson):
    assert all(lesson.rise(edge, "bilinear") >= lesson.rise(4.5, "bilinear") for edge in np.arange(4, 5, 0.05))
    assert max(lesson.rise(4.5, "lanczos"), lesson.rise(4.5, "bicubic")) < lesson.rise(4.5, "bilinear")
    nearest, *others = (lesson.stairs(kernel=kernel)["worst"] for kernel in lesson.KERNELS)
    assert nearest > 4 * max(others)
    assert max(others) < 1.5 * min(others)
    assert lesson.read_back()["worst"] < 0.01
    assert round(lesson.to_light(200) / lesson.to_light(40)) == 27


def test_edges_noise_needs_blur_and_no_threshold_outlines_both_discs(lesson):
    assert lesson.steep_pixels(14, 0)["false"] > 100 > 0 == lesson.steep_pixels(14, 1)["false"]
    assert all(lesson.steep_pixels(threshold=cut)["widths"] != [1, 1] for cut in range(1, 85))


def test_curves_the_roof_is_kept_first_and_pixels_cost_more(lesson):
    figure = lesson.splitting()
    assert figure["points"][figure["frames"][0]["furthest"]].tolist() == [31, 4]
    assert lesson.needed(0.25, True) > 1.5 * lesson.needed(0.25, False)


def test_delaunay_bad_edges_can_flip_and_some_others_cannot(lesson):
    stuck = {edge["id"]: (edge["bad"], lesson.flip_game([edge["id"]])["stuck"]) for edge in lesson.flip_game()["edges"]}
    assert set(stuck.values()) == {(True, False), (False, False), (False, True)}


def test_delaunay_order_matters_to_the_cost(lesson):
    def flips_for_each(points):
        events = []
        mesh = Triangulation([(-1, -900), (41, 900)], watch=lambda _, event, __: events.append(event))
        for point in points:
            mesh.insert([point])
        return events.count("flip") / len(points)

    rows = np.array([(x + 0.3 * y, 40.0 * y) for y in (0, 1) for x in range(40)])
    assert flips_for_each(rows) > 8 > 4 > flips_for_each(np.random.default_rng(0).permutation(rows))


def test_delaunay_walls_are_the_voronoi_diagram(lesson):
    figure = lesson.playground()
    reference = Voronoi(figure["vertices"])
    for ridge in (ridge for ridge in reference.ridge_vertices if -1 not in ridge):
        assert np.abs(figure["walls"] - reference.vertices[ridge]).max(axis=(1, 2)).min() < 1e-6


def test_wedges_optimisation_has_the_least_error(lesson):
    errors = lesson.three_rules()["errors"]
    assert sorted(errors, key=errors.get)[0].startswith("optim")


def test_rendering_more_samples_and_then_areas_are_better(lesson):
    assert all(a > b for a, b in pairwise(lesson.star(samples=samples)["error"] for samples in (1, 3, 0)))


def test_mis_each_change_does_what_is_said(lesson):
    assert lesson.poor_witnesses(True)["smudged"] > lesson.poor_witnesses()["smudged"]
    assert lesson.keep_clear(True)["smudged"] < lesson.keep_clear()["smudged"] / 8
    assert lesson.outlines(3)["tile"] < 85 < 95 < lesson.outlines(3, True)["tile"]
    assert lesson.switchboard("shapes", False, False, False, False)["error"] < lesson.switchboard()["error"]


def test_squares_a_narrow_spread_ruins_the_answer(lesson):
    assert lesson.best(0.5) == pytest.approx([40, 204])
    assert abs(lesson.best(0.05)[0] - 40) > 25 > 5 > abs(lesson.best(0.45)[0] - 40)


def test_fitting_sticks_from_afar_and_trusts_drawings_more(lesson):
    assert lesson.solver((11, 11), rounds=12)["stray"] > 1 > lesson.solver(rounds=12)["stray"]
    assert lesson.trust("elephant")["mean"] > lesson.trust()["mean"]


def test_priors_the_error_falls_and_then_rises(lesson):
    assert lesson.stroke()["error"] > 2 * lesson.stroke(0.5)["error"] < lesson.stroke(3)["error"]
    assert lesson.two_sides(0.3, 3.8)["coverage"] == pytest.approx(lesson.two_sides(0.3, 4.2)["coverage"])


def test_priors_a_strong_prior_takes_the_sprites_eyes(lesson):
    assert {(4, 5), (8, 5)} <= {(x, y) for x, y in lesson.sprite(strength=0.8)["places"].tolist()}


def test_jpeg_the_box_helps_and_a_drawing_gains_more_than_a_photograph(lesson):
    logo, free, photo = (lesson.restoring(*each)["errors"] for each in [(), ("logo", False), ("astronaut",)])
    assert logo[-1] < 0.8 * logo[0]
    assert logo[-1] < free[-1]
    assert photo[-1] > photo[0] > photo[1]
    assert lesson.waves("smooth", 10)["error"] < 2 < lesson.waves("edge", 45)["error"]


def test_beziers_the_counts_of_ways_and_of_pieces(lesson):
    points = len(lesson.outline())
    assert 2 ** (points - 2) > 1e12
    assert 800 < points * (points - 1) / 2 < 1200


def test_meshless_a_ramp_and_a_centred_edge_both_have_no_bend(lesson):
    centred = ((40, 40, 120), (40, 120, 200), (120, 200, 200))
    assert lesson.directions()["weights"].tolist() == lesson.directions(centred)["weights"].tolist() == [1] * 4
    assert np.ptp(np.diff(lesson.directions.__defaults__[0])) == 0


def test_beziers_the_handles_stay_in_their_panel(lesson):
    controls = np.array([lesson.one_cubic(rounds)["controls"] for rounds in (0, 3, 10, 20)])
    assert ((controls > (-4, -7)) & (controls < (43, 25))).all()


def test_learning_only_the_middle_rate_learns_well_and_each_kind_of_picture_trains_for_itself(lesson):
    def gain(image="elephant", pictures="drawings", rate=0.01):
        bicubic, last = (lesson._tested(image, pictures, rate, rounds)[1] for rounds in (0, 20))
        return last - bicubic

    assert gain() > 1.5 > 1 > gain(rate=0.0003) > 0.1 > gain(rate=1)
    assert gain(pictures="photograph") < gain()
    assert gain("camera", "photograph") > gain("camera")
    assert sum(layer.size for layer in lesson.training_run("drawings", 0.01).after(0)) == 756


def test_learning_a_network_fails_at_another_factor(lesson):
    def gain(**settings):
        scores = lesson.wrong_factor(**settings)["scores"]
        return scores["srcnn"] - scores["bicubic"]

    assert gain(factor=2) < -1
    assert abs(gain(factor=8)) < 0.5
    assert min(gain(), gain(trained=2, factor=2)) > 3


def test_learning_the_mesh_wins_on_a_logo_and_a_photograph_is_close(lesson):
    logo, photo = (lesson.against_the_mesh(image)["scores"] for image in ("logo", "camera"))
    assert logo["fit"] > logo["srcnn"] + 1
    assert abs(photo["fit"] - photo["srcnn"]) < 1


def test_judging_each_measure_disagrees_with_the_eye(lesson):
    assert lesson.parted("moved", 0) < lesson.parted("nearest", 0)
    assert lesson.parted("moved", 1) < lesson.parted("bicubic", 1)
    assert abs(lesson.parted("moved", 2)) < abs(lesson.parted("nearest", 2)) < abs(lesson.parted("bicubic", 2))
    assert lesson.ranked(0)[-1] == lesson.ranked(1)[-1]


def test_project_the_figures_show_what_the_solution_makes(lesson):
    lessons = {folder.name: read_lesson(folder) for folder in lesson_folders()}
    project, terms = lessons["project"], glossary(lessons.values())

    def compare(student):
        difference = student.function("enlarge")(lesson.small_of("duck"), 4) - lesson._stages("duck")[2]
        return f"{np.sqrt(np.mean(difference**2)):.1f}"

    solution = render_lesson(project, terms).exercises[0].solution
    assert mark(solution, compare, borrowed_solutions(project, lessons, terms)).message == "0.0"
