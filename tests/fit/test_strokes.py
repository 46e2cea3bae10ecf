"""Lettering and thin lines, whose ink is known from a larger part of the same picture."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage
from skimage import data, measure

import erdlite
from erdlite.fit.observation import Observation
from erdlite.fit.seed.contours import find_contours
from erdlite.fit.structure.finding import find_structure
from erdlite.fit.structure.inks import Inks
from erdlite.pipeline import model_steps
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.phase_field import FINE
from tests.fit.shapes import draw, gain, paint

INK, PAPER = 20, 235


def across(x, y, degrees):
    return (x - 14.2) * -np.sin(np.radians(degrees)) + (y - 13.7) * np.cos(np.radians(degrees))


def strokes(degrees, width, offsets):
    """Parallel strokes that start in a blot of their ink."""

    def scene(x, y):
        along, aside = across(x, y, degrees - 90), across(x, y, degrees)
        on_stroke = np.any([np.abs(aside - offset) < width / 2 for offset in offsets], axis=0) & (np.abs(along) < 10)
        return paint(on_stroke | (np.hypot(along + 9, aside) < 3), INK, PAPER)

    return scene


def profiles(large, degrees, factor=16):
    """The share of ink on cuts across the strokes, as (cuts, places), with the places."""
    along, aside = np.meshgrid(np.arange(-3, 8, 0.5), np.arange(-3, 3, 0.02), indexing="ij")
    points = 14.2 + 13.7j + (along + 1j * aside) * np.exp(1j * np.radians(degrees))
    samples = ndimage.map_coordinates(large.astype(float), (np.array([points.imag, points.real]) + 0.5) * factor - 0.5)
    return (PAPER - samples) / (PAPER - INK), aside[0]


@pytest.mark.parametrize("degrees", [8, 27, 42, 72, 110, 160])
@pytest.mark.parametrize("width", [0.5, 1.0, 2.0])
def test_a_stroke_is_whole_and_as_wide_as_it_was_drawn(width, degrees):
    mesh = erdlite.generate_mesh(draw(strokes(degrees, width, [0]), 28), detail=0)
    shares, places = profiles(mesh.render(16), degrees)
    assert np.abs((shares > 0.5).sum(axis=1) * 0.02 - width).max() < 0.2
    assert np.abs((shares * places).sum(axis=1) / shares.sum(axis=1)).max() < 0.12


@pytest.mark.parametrize("degrees", [12, 35, 65, 100])
def test_two_strokes_a_pixel_apart_stay_two(degrees):
    shares, places = profiles(erdlite.scale(draw(strokes(degrees, 1, [-1, 1]), 28), 16), degrees)
    assert shares[:, np.abs(places) < 0.2].max() < 0.25
    assert shares[:, np.abs(np.abs(places) - 1) < 0.2].min() > 0.75


def lettering(words="Bag quay 48", size=13, ink=(20, 40, 110)):
    truth = Image.new("RGB", (320, 80), (250, 245, 230))
    ImageDraw.Draw(truth).text((13, 6), words, ink, ImageFont.load_default(4 * size))
    return np.asarray(truth.reduce(4)), np.asarray(truth)


def test_small_letters_are_in_the_mesh_with_their_holes():
    small, truth = lettering()
    assert gain(small, truth) > 7
    bare = erdlite.scale(small, 4, detail=0)
    ours, wanted = (ndimage.label(picture[..., 0] < 135, np.ones((3, 3)))[1] for picture in (bare, truth))
    assert ours == wanted
    assert measure.euler_number(bare[..., 0] < 135) == measure.euler_number(truth[..., 0] < 135)


def test_inks_are_found_for_lettering_but_not_for_the_shading_or_the_photo_beside_it():
    small, _ = lettering()
    ramp = np.broadcast_to(np.linspace(30, 230, 20)[:, None, None], (20, 24, 3))
    picture = np.hstack([small, np.rint(ramp), data.astronaut()[100:140:2, 200:248:2]]).astype(np.float32)
    inks = find_structure(Observation.of(picture, ForwardModel())).inks
    letters = (small[..., 0] < 200).nonzero()
    assert inks.fine[letters].mean() > 0.9
    assert np.abs(np.median(inks.dark[letters], axis=0) - (20, 40, 110)).max() <= 3
    assert not inks.fine[:, 83:].any()


def test_the_stages_show_among_the_steps():
    assert {"Inks", "Strokes"} <= {step.name for step in model_steps(lettering()[0], "fit", {}) if step.draw}


def test_contours_go_round_a_disc_with_each_ink_on_its_side():
    x, y = np.meshgrid(*[(np.arange(12 * FINE) + 0.5) / FINE - 0.5] * 2)
    field = np.clip(0.5 + FINE * (3.3 - np.hypot(x - 5.2, y - 5.9)) / 2, 0, 1)
    everywhere = np.ones((12, 12), bool)
    network = find_contours(
        field, Inks(np.zeros((12, 12, 1)), np.ones((12, 12, 1)), None, everywhere, everywhere, None, None)
    )
    assert (network.degrees == 2).all()
    assert np.abs(np.abs(network.points - (5.2 + 5.9j)) - 3.3).max() < 0.05
    inward = ((1j * network.spans[::2]).conj() * (5.2 + 5.9j - network.points[network.links[:, 0]])).real > 0
    assert np.array_equal(network.sides[:, 0, 0], inward)
