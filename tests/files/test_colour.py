"""CMYK and Lab without a colour management library. LittleCMS is the reference."""

import io

import numpy as np
import pytest
from PIL import Image, ImageCms, features

from erdlite import ErdliteWarning
from erdlite.files.images.read import read_image
from tests.files.made import cmyk_profile, noise, saved

INKS = Image.frombytes("CMYK", (64, 64), noise((64, 64, 4)).tobytes())


@pytest.fixture(autouse=True)
def _no_colour_management(monkeypatch):
    check = features.check
    monkeypatch.setattr(features, "check", lambda name: name != "littlecms2" and check(name))


def by_littlecms(image, profile, flags=ImageCms.Flags.NONE):
    transform = ImageCms.buildTransform(profile, ImageCms.createProfile("sRGB"), image.mode, "RGB", flags=flags)
    return np.asarray(transform.apply(image))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["lut8", "lut16", "lutAToB"])
def test_a_cmyk_profile_is_applied(kind):
    profile = cmyk_profile(kind)
    raster = read_image(saved(INKS, "TIFF", icc_profile=profile))
    error = np.abs(raster.pixels.astype(int) - by_littlecms(INKS, io.BytesIO(profile)))
    assert error.mean() < 0.7
    assert np.percentile(error, 99) <= 4  # LittleCMS's own versions differ this much
    assert raster.metadata.icc is None


@pytest.mark.parametrize("length", [100, 150, 300, 30_000])
def test_a_cmyk_profile_that_is_cut_short_gets_a_notice(length):
    with pytest.warns(ErdliteWarning, match="approximate"):
        pixels = read_image(saved(INKS, "TIFF", icc_profile=cmyk_profile()[:length])).pixels
    np.testing.assert_array_equal(pixels, INKS.convert("RGB"))


def test_lab_becomes_srgb():
    rgb, lab = Image.fromarray(40 + noise((64, 64, 3)) // 4 * 3), ImageCms.createProfile("LAB")
    image = ImageCms.buildTransform(ImageCms.createProfile("sRGB"), lab, "RGB", "LAB").apply(rgb)
    exact = by_littlecms(image, lab, ImageCms.Flags.NOOPTIMIZE)
    assert np.abs(read_image(saved(image, "TIFF")).pixels.astype(int) - exact).max() <= 1
