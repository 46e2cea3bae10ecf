import pickle

import numpy as np
from skimage import data

import erdlite
from erdlite.analysis.result import Analysis
from erdlite.analysis.stages import analyse
from erdlite.fit import mosaic
from erdlite.fit.plan import plan_fit
from erdlite.fit.tiles import fit_picture, in_place
from erdlite.pipeline import model_steps
from erdlite.steps import Layers, Step, drain
from erdlite.view import View
from tests.fit.shapes import badge, draw


def test_tiles_cover_the_picture_once():
    counts = np.zeros((900, 1301), int)
    for tile in mosaic.cut_tiles(Analysis.plain((1301, 900)).regions[0]):
        counts[tile.core] += 1
    assert (counts == 1).all()


def test_a_drawing_in_tiles_is_the_drawing_in_one_piece(monkeypatch):
    small = draw(badge, 48)
    whole = erdlite.scale(small, 4)
    monkeypatch.setattr(mosaic, "SIDE", 24)
    assert erdlite.metrics.psnr(whole, erdlite.scale(small, 4)) > 46


def test_no_seam_shows_in_a_photo(monkeypatch):
    monkeypatch.setattr(mosaic, "SIDE", 48)
    steps = np.abs(np.diff(erdlite.scale(data.gravel()[:48, :96], 4).astype(float), axis=1)).mean(axis=0)
    assert steps[191] < 1.25 * steps[[187, 195]].mean()


def test_two_processes_give_the_same_bits_as_one():
    small = draw(badge, 432, 24)
    assert np.array_equal(erdlite.scale(small, 2, jobs=2, effort=1), erdlite.scale(small, 2, effort=1))


def test_the_busiest_tile_shows_its_steps_in_its_place(monkeypatch):
    monkeypatch.setattr(mosaic, "SIDE", 64)
    image = np.full((48, 128, 3), (235, 230, 215), np.uint8)
    image[:, 80:] = draw(badge, 48)
    steps = list(model_steps(image, "fit", {"effort": 1}))
    assert [step.progress for step in steps] == sorted(step.progress for step in steps)
    layers = {step.name: step.draw() for step in steps if step.draw}
    assert layers["Edge points"].points[:, 0].min() > 80
    assert layers["Fitting"].error.shape == (48, 128)


def test_a_tiles_backdrop_mask_and_long_curves_move_to_its_place():
    picture, tile = np.full((6, 8, 4), 9, np.float32), mosaic.Tile(core := np.s_[2:4, 5:8], core, None)
    own = Layers(image=np.full((4, 6, 1), 70, np.float32), edges=np.eye(2, 3, dtype=bool), curves=[np.zeros((3, 2))])
    moved = in_place(tile, picture, Step("Any", 0, draw=lambda: own)).draw()
    assert np.argwhere(moved.edges).tolist() == [[2, 5], [3, 6]]
    assert moved.image[2, 4:6].tolist() == [[9, 9, 9, 9], [70, 70, 70, 255]]
    assert [curve.tolist() for curve in moved.curves] == [3 * [[5, 2]]]
    assert (picture == 9).all()


def test_pickled_jobs_in_any_order_give_the_same_bits(monkeypatch):
    monkeypatch.setattr(mosaic, "SIDE", 24)
    picture = draw(badge, 48).astype(np.float32)
    plan, view = drain(plan_fit(picture, 1, drain(analyse(picture)))), View.scaled((48, 48), 2)
    pieces = plan.mosaic()
    for tile in reversed(plan.tiles):
        pieces.add(tile, pickle.loads(pickle.dumps(drain(pickle.loads(pickle.dumps(plan.job(tile)))()))))
    assert np.array_equal(
        drain(pieces.finish()).paint(view), drain(fit_picture(picture, drain(analyse(picture)), 1)).paint(view)
    )


def test_a_glimpse_shows_its_part_of_the_picture():
    picture = draw(badge, 96, 48).astype(np.float32)
    scene, corner = drain(drain(plan_fit(picture, 2, drain(analyse(picture)))).glimpse(slice(0, 30), slice(50, 80)))
    assert corner == (42, 0)
    assert np.abs(scene.paint(View.scaled(scene.size, 1)) - picture[:38, 42:88]).mean() < 0.3
