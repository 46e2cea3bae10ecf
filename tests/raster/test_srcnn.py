"""SRCNN's own arithmetic and its shipped weights. test_every_method.py has what it shares with the other methods."""

import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.signal import correlate
from skimage import data

import erdlite
from erdlite.metrics import psnr
from erdlite.raster.srcnn import enlarging, network, shipped
from erdlite.raster.srcnn.learning import Example, loss_and_gradient
from erdlite.raster.srcnn.network import Network, forward
from erdlite.view import View

ROOT = Path(__file__).parents[2]
PHOTOS = ROOT.parent / "shared" / "corpus" / "photos"


def gain(truth, factor):
    """Decibels over bicubic, from an input that Pillow reduced by bicubic."""
    truth = truth.crop((0, 0, truth.width // factor * factor, truth.height // factor * factor))
    small = truth.resize((truth.width // factor, truth.height // factor), Image.Resampling.BICUBIC)
    ours, bicubic = (psnr(truth, erdlite.scale(small, factor, method=method)) for method in ("srcnn", "bicubic"))
    return ours - bicubic


@pytest.mark.parametrize("platform", ["linux", "emscripten"])
def test_the_layers_are_scipys_convolutions(platform, monkeypatch):
    monkeypatch.setattr(network, "sys", type("Platform", (), {"platform": platform}))
    weights = Network(*(layer.astype(float) for layer in shipped.load_network(3)))
    assert [layer.shape for layer in weights] == [(64, 9, 9), (32, 64), (5, 5, 32)]
    planes = np.random.default_rng(0).uniform(0, 255, (2, 17, 20))
    for plane, ours in zip(planes, forward(weights, planes).correction, strict=True):
        centres = plane[4:-4, 4:-4]
        features = np.maximum([correlate(plane, each, "valid") - each.sum() * centres for each in weights.first], 0)
        mapped = np.maximum([correlate(features, each[:, None, None], "valid")[0] for each in weights.second], 0)
        assert_allclose(ours, correlate(mapped, weights.third.transpose(2, 0, 1), "valid")[0], atol=1e-6)


def test_every_gradient_matches_finite_differences():
    rng = np.random.default_rng(1)
    weights = Network(*(rng.normal(size=shape) for shape in [(4, 5, 5), (3, 4), (3, 3, 3)]))
    batch = Example(*rng.normal(size=(2, 2, 9, 11)))
    for layer, gradient in zip(weights, loss_and_gradient(weights, batch)[1], strict=True):
        differences = np.empty_like(layer)
        for index in np.ndindex(layer.shape):
            losses, weight = [], layer[index]
            for nudge in (1e-6, -1e-6):
                layer[index] = weight + nudge
                losses.append(loss_and_gradient(weights, batch)[0])
            layer[index], differences[index] = weight, (losses[0] - losses[1]) / 2e-6
        assert np.abs(differences).max() > 1
        assert_allclose(gradient, differences, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("factor", shipped.FACTORS)
def test_each_network_beats_bicubic_on_pictures_that_it_has_not_seen(factor):
    assert gain(Image.fromarray(data.astronaut()[:240, 120:360]), factor) > 0.7
    for name in ("bear", "houses", "logo"):
        with Image.open(ROOT / "site/course/figures/pictures" / f"{name}.png") as drawing:
            assert gain(drawing.convert("RGB"), factor) > 2, name


@pytest.mark.skipif(not PHOTOS.is_dir(), reason="the photographs of Set14 are not part of the project")
def test_the_gain_on_set14():
    gains = []
    for path in sorted(PHOTOS.glob("*.png")):
        with Image.open(path) as photo:
            gains.append(gain(photo.convert("RGB"), 4))
    assert np.mean(gains) >= 0.7
    assert min(gains) > 0


def test_a_shape_in_alpha_is_sharpened_like_one_in_grey():
    shape = np.asarray(Image.fromarray(~data.horse()).convert("L").reduce(8))
    cut_out = erdlite.scale(np.dstack([np.full((*shape.shape, 3), (0, 90, 200), np.uint8), shape]), 4, method="srcnn")
    assert_allclose(cut_out[..., 3], erdlite.scale(shape, 4, method="srcnn"), atol=1)


def test_memory_does_not_follow_the_layers(monkeypatch):
    picture = np.random.default_rng(0).uniform(0, 255, (128, 128, 1)).astype(np.float32)
    tracemalloc.start()
    whole = enlarging.Learned(picture).paint(View.scaled((128, 128), 4))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < whole.size * 64 * 4 / 2  # the first layer's output alone would take twice this
    monkeypatch.setattr(enlarging, "BLOCK_SIDE", 23)
    part = enlarging.Learned(picture).paint(View.scaled((128, 128), 4).crop(0, 0, 70, 70))
    assert_allclose(part, whole[:70, :70], atol=0.01)


def test_weights_are_read_only_by_this_method_and_only_for_its_factor():
    script = """if True:
        import sys
        sys.addaudithook(lambda event, args: event == "open" and str(args[0]).endswith(".npz") and print(args[0][-6:]))
        import numpy, erdlite
        image = numpy.tri(8, dtype="uint8") * 200
        for method in ("fit", "bicubic", "srcnn"):
            print(method)
            erdlite.scale(image, 2.5, method=method)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=ROOT)
    assert done.stdout.split() == ["fit", "bicubic", "srcnn", "3x.npz"]
