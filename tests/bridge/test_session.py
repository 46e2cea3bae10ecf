import io

import numpy as np
import pytest
from PIL import Image, ImageCms
from skimage.metrics import peak_signal_noise_ratio

import erdlite
from erdlite.bridge import session, trimming
from erdlite.cli import main
from erdlite.methods import METHODS
from erdlite.steps import drain
from tests.pictures import badge, decoded, encoded

BADGE = badge((32, 24))


def recipe(method, **options):
    return {"method": method, "options": options}


def download(key, method, factor=4, extension="png"):
    return b"".join(item.get("piece", b"") for item in session.export(key, recipe(method), factor, extension))


@pytest.mark.parametrize("method", METHODS)
def test_every_method_shows_its_steps_and_draws_a_window_of_its_result(open_file, method):
    key, _ = open_file(encoded(BADGE))
    steps = drain(session.prepare(key, recipe(method)))["steps"]
    assert steps[-1]["name"] == "Result"
    assert all(step["caption"] for step in steps)
    for index in {step["name"]: index for index, step in enumerate(steps)}.values():
        layers = drain(session.show_step(key, recipe(method), index))["layers"]
        assert (layers["width"], layers["height"]) == (32, 24)
    assert ("mesh" in layers) == METHODS[method].makes_mesh
    window = drain(session.paint(key, recipe(method), (96, 72), (10, 20, 50, 30)))
    expected = erdlite.scale(BADGE, 3, method=method)[20:50, 10:60]
    assert np.abs(window[..., :3].astype(int) - expected).max() <= 1


def test_painting_never_starts_the_slow_stage(open_file):
    key, _ = open_file(encoded(BADGE))
    assert drain(session.paint(key, recipe("mis"), (8, 6), (0, 0, 8, 6))) is None
    session.close_file(key)
    assert drain(session.paint(key, recipe("bicubic"), (8, 6), (0, 0, 8, 6))) is None


@pytest.mark.parametrize("method", ["fit", "mis"])
def test_a_rough_picture_comes_before_the_work_ends(open_file, method):
    key, _ = open_file(encoded(BADGE))
    first = next(item for item in session.prepare(key, recipe(method), True) if "draft" in item)
    assert first["progress"] < 0.8
    assert np.abs(first["draft"][..., :3].mean(axis=(0, 1)) - BADGE.mean(axis=(0, 1))).max() < 25


def test_a_preview_of_a_small_part_is_that_part_of_the_result(open_file):
    large = np.tile(BADGE, (4, 4, 1))
    key, _ = open_file(encoded(large))
    for method in ("bicubic", "ccem"):
        part = drain(session.preview(key, recipe(method), (512, 384), (150, 101, 90, 70)))
        np.testing.assert_allclose(part[..., :3], erdlite.scale(large, 4, method=method)[101:171, 150:240], atol=1)
    assert drain(session.preview(key, recipe("ccem"), (512, 384), (0, 0, 400, 300))) is None


@pytest.mark.parametrize("method", ["denoise", "sharpen"])
def test_cleaning_up_gives_the_commands_pixels_and_shows_them_as_blocks(open_file, tmp_path, method):
    (tmp_path / "in.png").write_bytes(encoded(BADGE))
    assert main([method, str(tmp_path / "in.png"), "-o", str(tmp_path / "out.png")]) == 0
    expected = decoded((tmp_path / "out.png").read_bytes())
    key, _ = open_file(encoded(BADGE))
    np.testing.assert_array_equal(decoded(download(key, method, 1)), expected)
    window = drain(session.paint(key, recipe(method), (160, 120), (33, 21, 90, 70)))
    np.testing.assert_array_equal(window[..., :3], expected.repeat(5, 0).repeat(5, 1)[21:91, 33:123])


def test_a_download_keeps_depth_and_scales_the_resolution(open_file):
    ramp = np.tile(np.arange(1000, 1016, dtype=np.uint16), (4, 1))
    key, _ = open_file(encoded(ramp, dpi=(100, 100)))
    result = Image.open(io.BytesIO(download(key, "nearest", 2)))
    np.testing.assert_array_equal(result, ramp.repeat(2, 0).repeat(2, 1))
    assert result.info["dpi"] == pytest.approx((200, 200), abs=0.1)


def test_a_colour_profile_goes_to_the_screen_and_into_downloads(open_file):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    key, opened = open_file(encoded(BADGE, icc_profile=profile))
    for content in (opened["pixels"], download(key, "bicubic"), download(key, "bicubic", 2, "jpg")):
        assert Image.open(io.BytesIO(content)).info["icc_profile"] == profile


def test_a_saved_mesh_opens_and_gives_the_same_picture(open_file):
    key, _ = open_file(encoded(badge((32, 24), ground=(0, 0, 0, 0))))
    again, opened = open_file(download(key, "fit", extension="erd"))
    assert (opened["kind"], opened["width"], opened["height"]) == ("mesh", 32, 24)
    np.testing.assert_array_equal(decoded(download(again, None)), decoded(download(key, "fit")))


def test_downloads_that_cannot_be_made_are_refused_at_once(open_file):
    key, _ = open_file(encoded(BADGE))
    with pytest.raises(erdlite.ErdliteError, match="too large for a browser"):
        download(key, "fit", 1000)
    with pytest.raises(erdlite.ErdliteError, match="no mesh"):
        download(key, "bicubic", extension="pdf")


def test_a_trial_scores_the_reduced_and_enlarged_image(open_file):
    key, _ = open_file(encoded(BADGE[:23, :31]))
    trial = drain(session.trial(key, recipe("nearest"), 2))
    truth, result = BADGE[:22, :30], trial["result"][..., :3]
    means = truth.reshape(11, 2, 15, 2, 3).mean(axis=(1, 3))
    assert trial["small"] == (15, 11)
    np.testing.assert_allclose(result, means.repeat(2, 0).repeat(2, 1), atol=0.51)
    assert trial["scores"]["psnr"] == pytest.approx(peak_signal_noise_ratio(truth, result))
    np.testing.assert_array_equal(trial["error"], np.abs(truth.astype(int) - result).max(axis=2))


def test_a_large_image_opens_only_once_it_is_trimmed(open_file, monkeypatch):
    monkeypatch.setattr(session, "INPUT_PIXELS", 400)
    monkeypatch.setattr(trimming, "BAND_PIXELS", 100)
    assert open_file(encoded(BADGE))[1]["kind"] == "oversize"

    _, cropped = open_file(encoded(BADGE), {"box": [3, 5, 20, 10], "size": [20, 10]})
    np.testing.assert_array_equal(cropped["pixels"][..., :3], BADGE[5:15, 3:23])

    _, shrunk = open_file(encoded(BADGE), {"box": [0, 0, 32, 24], "size": [20, 15]})
    exact = BADGE.repeat(5, 0).repeat(5, 1).reshape(15, 8, 20, 8, 3).mean(axis=(1, 3))
    np.testing.assert_allclose(shrunk["pixels"][..., :3], exact, atol=0.51)
