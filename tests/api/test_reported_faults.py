"""Faults that users report of other upscalers, each as a kind, through the public interface.

Those of batches are in tests/cli, of vector exports in tests/files, and of the page in tests/browser.
"""

import numpy as np
import pytest
from PIL import Image

import erdlite
from erdlite import ErdliteWarning, LimitError, pipeline
from erdlite.files.images.read import read_image
from erdlite.methods import DEFAULT, METHODS
from tests.files.made import disc, logo, png_chunk, png_header_only, profile, saved

every_method = pytest.mark.parametrize("method", METHODS)


@pytest.fixture
def doubled(tmp_path):
    def double(data, extension="png", method="bicubic"):
        (tmp_path / "in").write_bytes(data)
        erdlite.scale_file(tmp_path / "in", tmp_path / f"out.{extension}", 2, method=method)
        return tmp_path / f"out.{extension}"

    return double


@every_method
def test_a_shape_in_alpha_is_as_sharp_as_one_in_colour(method):
    shape, truth = np.rint(disc(20) * 255).astype(np.uint8), disc(80)
    in_alpha = erdlite.scale(np.dstack([np.full((20, 20, 3), (200, 30, 40), np.uint8), shape]), 4, method=method)
    in_colour = erdlite.scale(shape, 4, method=method)
    # Past 40 dB neither has an error that can be seen.
    assert erdlite.metrics.psnr(truth, in_alpha[..., 3]) > min(erdlite.metrics.psnr(truth, in_colour), 40) - 1.5


@every_method
def test_colour_hidden_under_clear_pixels_changes_nothing(method):
    results = []
    for hidden in (255, 0):
        sprite = np.full((12, 12, 4), (hidden, hidden, hidden, 0), np.uint8)
        sprite[3:9, 3:9] = (255, 0, 0, 255)
        results.append(erdlite.scale(sprite, 3, method=method))
    np.testing.assert_array_equal(*results)
    assert np.abs(results[0][results[0][..., 3] > 16][:, :3].astype(int) - (255, 0, 0)).max() <= 8


@pytest.mark.parametrize("kind", ["grey", "palette"])
def test_transparency_is_kept_and_a_jpeg_is_flattened_on_white(kind, doubled):
    opaque = np.pad(np.ones((8, 8), np.uint8), 8)
    if kind == "grey":
        data = saved(np.dstack([0 * opaque, 255 * opaque]), "PNG")
    else:
        image = Image.fromarray(opaque)
        image.putpalette([0, 0, 0, 90, 0, 0])
        data = saved(image, "PNG", transparency=0)
    assert np.array(Image.open(doubled(data)))[[0, 24], [0, 24], -1].tolist() == [0, 255]
    with pytest.warns(ErdliteWarning, match="flattened on white"):
        flattened = Image.open(doubled(data, "jpg")).convert("L")
    assert flattened.getpixel((0, 0)) == 255
    assert flattened.getpixel((24, 24)) < 40


@pytest.mark.parametrize("extension", ["png", "jpg", "webp", "tif"])
def test_a_photo_comes_out_upright_with_its_profile_and_is_not_turned_again(extension, doubled):
    exif = Image.Exif()
    exif[0x0112] = 6
    result = Image.open(doubled(saved(np.rot90(logo()[:16]), "JPEG", exif=exif, icc_profile=profile()), extension))
    assert result.size == (48, 32)
    assert result.getpixel((2, 2))[0] < 60
    assert result.getexif().get(0x0112, 1) == 1
    assert result.info["icc_profile"] == profile()


def test_gamma_is_kept_and_the_resolution_scaled(doubled):
    data = saved(logo(), "PNG", dpi=(72, 144))
    result = Image.open(doubled(data[:33] + png_chunk(b"gAMA", (100000).to_bytes(4)) + data[33:]))
    assert result.info["gamma"] == 1
    assert result.info["dpi"] == pytest.approx((144, 288), abs=0.05)


@every_method
def test_sixteen_bits_stay_sixteen(method, doubled):
    ramp = np.tile(np.arange(1000, 1016, dtype=np.uint16), (8, 1))
    result = read_image(doubled(saved(ramp, "PNG"), method=method)).pixels
    assert result.dtype == np.uint16
    assert np.abs(result - np.linspace(999.75, 1015.25, 32)).max() <= 2


def test_eight_bits_stay_eight_and_a_pgms_maximum_is_its_white(doubled):
    assert Image.open(doubled(saved(logo()[..., 0], "PNG"))).mode == "L"
    assert (read_image(doubled(b"P2 1 1 4095 4095")).pixels == 65535).all()
    assert doubled(b"P2 1 1 4095 1000", "pnm").read_text().split() == ["P2", "2", "2", "4095", *["1000"] * 4]


@every_method
def test_a_huge_input_or_output_is_refused_from_the_header(method, tmp_path):
    for side, factor, limit in ((60000, 2, "input_pixels"), (100, 1000, "output_pixels")):
        (tmp_path / "a.png").write_bytes(png_header_only(side, side))
        with pytest.raises(LimitError, match=limit):
            erdlite.scale_file(tmp_path / "a.png", tmp_path / "b.png", factor, method=method)


def test_the_limits_admit_a_24_megapixel_photo_at_twice_the_size(tmp_path):
    (tmp_path / "a.png").write_bytes(png_header_only(6000, 4000))
    with pytest.raises(erdlite.ErdliteError, match="damaged"):  # it got as far as decoding
        erdlite.scale_file(tmp_path / "a.png", tmp_path / "b.png", 2)


@every_method
def test_a_long_gentle_ramp_shows_no_seam(method, monkeypatch):
    monkeypatch.setattr(pipeline, "BAND_PIXELS", 1500)
    monkeypatch.setattr(pipeline, "WIDEST", 128)
    ramp = np.tile(np.linspace(0.3, 0.5, 1100)[:, None], (1, 6))
    for result in (erdlite.scale(ramp, 2, method=method), erdlite.scale(ramp.T, 2, method=method).T):
        assert np.abs(np.diff(result, axis=0)).max() < 0.25 / 255


@every_method
@pytest.mark.parametrize("factor", [2, 2.5, 3])
def test_a_centred_square_stays_centred(method, factor):
    weights = erdlite.scale(np.pad(np.ones((8, 8)), 6), factor, method=method)
    centre = (np.indices(weights.shape) * weights).sum(axis=(1, 2)) / weights.sum()
    assert np.abs(centre - (len(weights) - 1) / 2).max() / factor < (0.26 if method == "nearest" else 0.1)


def test_names_need_not_be_ascii_and_an_edited_file_gives_the_new_result(tmp_path):
    (tmp_path / "ñ").mkdir()
    source, target = tmp_path / "ñ" / "テスト è.png", tmp_path / "ñ" / "結果.png"
    for level in (40, 200):
        Image.new("L", (4, 4), level).save(source)
        erdlite.scale_file(source, target, 2)
        assert Image.open(target).getextrema() == (level, level)


@pytest.mark.parametrize("method", [DEFAULT, "nearest", "bilinear"])
@pytest.mark.parametrize("art", [np.indices((12, 12)).sum(axis=0) % 2, np.eye(12)], ids=["checkerboard", "diagonal"])
def test_pixel_art_gains_no_halo_and_loses_nothing(method, art):
    result = erdlite.scale((60 + 130 * art).astype(np.uint8), 4, method=method)
    assert 59 <= result.min() <= result.max() <= 191
    means = result.reshape(12, 4, 12, 4).mean(axis=(1, 3))
    assert means[art == 1].min() > means[art == 0].max()


@every_method
def test_blocks_give_the_same_pixels_as_one_piece(method, monkeypatch):
    picture = np.random.default_rng(0).integers(0, 256, (6, 8, 3), np.uint8).repeat(3, axis=0).repeat(3, axis=1)
    whole = erdlite.scale(picture, 2.5, method=method)
    monkeypatch.setattr(pipeline, "BAND_PIXELS", 400)
    monkeypatch.setattr(pipeline, "WIDEST", 25)
    assert np.abs(erdlite.scale(picture, 2.5, method=method).astype(int) - whole).max() <= 1
