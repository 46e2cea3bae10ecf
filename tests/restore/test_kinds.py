"""Each kind of wear is recognised with its settings, and undoing it pays."""

import numpy as np
import pytest
from PIL import Image, ImageFilter

import erdlite
from erdlite.provenance import Provenance
from erdlite.restore import srgb
from erdlite.restore.evidence.true_grid import OldGrid
from tests.fit.shapes import badge, gain
from tests.restore.worn import LARGE, SMALL, TRUTH, analysis, names, saved, wears

NEAREST, BICUBIC = Image.Resampling.NEAREST, Image.Resampling.BICUBIC


def restoring_gains(image):
    """Decibels over the same fit with restoring off."""
    on, off = (
        np.asarray(erdlite.scale(image, 4, effort=1, restore=choice).convert("RGB")) for choice in ("auto", "off")
    )
    return erdlite.metrics.psnr(TRUTH, on) - erdlite.metrics.psnr(TRUTH, off)


@pytest.mark.parametrize("kernel", ["Lanczos", "bicubic", "bilinear"])
def test_a_kernel_is_found_and_undone(kernel):
    small = LARGE.resize(SMALL.size, Image.Resampling[kernel.upper()])
    assert [wear.kernel for wear in wears(small)] == [kernel]
    assert gain(np.asarray(small), TRUTH) > 12


@pytest.mark.parametrize(("blur", "noise"), [(2.4, 4), (3.2, 7)])
def test_a_scan(blur, noise):
    soft = np.asarray(LARGE.filter(ImageFilter.GaussianBlur(blur)).reduce(4))
    scan = Image.fromarray(np.random.default_rng(0).normal(soft, noise).clip(0, 255).round().astype(np.uint8))
    grain, kernel = wears(scan)
    assert grain.sigma == pytest.approx(noise, rel=0.2)
    assert float(kernel.kernel.split()[1]) == pytest.approx(np.hypot(blur / 4, 12**-0.5), abs=0.08)
    assert restoring_gains(scan) > 5


@pytest.mark.parametrize(("radius", "percent"), [(1, 60), (1.5, 100)])
def test_sharpening(radius, percent):
    sharpened = SMALL.filter(ImageFilter.UnsharpMask(radius, percent, 0))
    mask = wears(sharpened)[0]
    assert (mask.amount, mask.radius) == pytest.approx((percent / 100, radius), rel=0.35)
    assert restoring_gains(sharpened) > 2


def test_linear_light():
    light = srgb.decode(TRUTH.astype(float)).reshape(48, 4, 96, 4, 3).mean(axis=(1, 3))
    small = Image.fromarray(srgb.encode(light).round().astype(np.uint8))
    assert names(small) == ["linear-light"]
    assert restoring_gains(small) > 4


def test_the_transfer_curve_is_the_standard_one():
    assert srgb.decode(np.array([10.0, 128, 255])) / 255 == pytest.approx([0.003035, 0.215861, 1], abs=1e-6)
    assert srgb.encode(srgb.decode(np.arange(256.0))) == pytest.approx(np.arange(256), abs=1e-3)


def test_webp_is_known_from_its_file_or_from_its_marks():
    image = saved(SMALL, "WEBP", quality=60)
    assert wears(image, Provenance("WEBP", lossy=True))[0].note == "WebP noise was removed"
    assert names(image)[0] == "compressed"
    assert restoring_gains(image) > 2


def test_a_jpeg_that_was_reduced_afterwards():
    image = saved(LARGE.reduce(3), "JPEG", quality=60).resize(SMALL.size, BICUBIC)
    assert names(image)[0] == "compressed"
    assert restoring_gains(image) > 2


def test_a_palette():
    image = SMALL.quantize(16, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    assert [(wear.name, wear.count) for wear in wears(image)] == [("palette", 16)]


def test_dither():
    image = SMALL.convert("P")
    assert names(image) == ["dither"]
    assert restoring_gains(image) > 5


def test_staircases_are_smoothed():
    small = np.rint(badge(*np.meshgrid(np.arange(96.0), np.arange(48.0)))).astype(np.uint8)
    assert gain(small, TRUTH) > 2
    nearest = LARGE.resize(SMALL.size, NEAREST)
    assert list(analysis(nearest).findings) == ["jagged"]
    assert restoring_gains(nearest) > 0.5


@pytest.mark.parametrize("kernel", ["nearest", "bilinear", "bicubic", "lanczos"])
@pytest.mark.parametrize("size", [(192, 96), (134, 67), (250, 125)])
def test_the_true_grid_of_an_enlargement(kernel, size):
    (found,) = wears(SMALL.resize(size, Image.Resampling[kernel.upper()]))
    assert (found.across.count, found.down.count, found.kernel) == (96, 48, kernel)


def test_an_enlargement_that_was_cropped():
    (found,) = wears(SMALL.resize((288, 144), BICUBIC).crop((4, 2, 200, 141)))
    assert (found.across, found.down) == (OldGrid(196, 3, 1), OldGrid(139, 3, 2))


@pytest.mark.parametrize("kernel", [NEAREST, BICUBIC])
def test_an_enlargement_comes_out_as_its_original_would(kernel):
    result = np.asarray(erdlite.scale(SMALL.resize((192, 96), kernel), 2, effort=1))
    assert (
        erdlite.metrics.psnr(TRUTH, result)
        > erdlite.metrics.psnr(TRUTH, np.asarray(erdlite.scale(SMALL, 4, effort=1))) - 2.5
    )


def test_one_kind_on_top_of_another():
    def note(image):
        return analysis(image).note

    assert note(saved(SMALL.resize((192, 96), BICUBIC), "JPEG", quality=75)).startswith(
        "JPEG noise was removed (quality about 75); an earlier 2× enlargement was undone"
    )
    assert note(saved(SMALL, "JPEG", quality=60).resize((192, 96), NEAREST)).startswith(
        "an earlier 2× enlargement was undone; JPEG noise was removed (quality about 60)"
    )
