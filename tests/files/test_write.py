import io
import os
import stat

import numpy as np
import png
import pytest
import tifffile
from PIL import Image

from erdlite import ErdliteError, ErdliteWarning
from erdlite.files.disk import write_whole
from erdlite.files.images.png import encode_png
from erdlite.files.images.raster import Metadata
from erdlite.files.images.read import read_image
from erdlite.files.images.write import encode_image
from tests.files.made import logo, noise, profile

pytestmark = pytest.mark.filterwarnings("error::erdlite.ErdliteWarning")
SHAPES = [(9, 11), (9, 11, 2), (9, 11, 3), (9, 11, 4)]


def opened(data):
    return Image.open(io.BytesIO(data))


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("shape", SHAPES)
def test_png_and_tiff_hold_every_depth_as_other_readers_see_it(shape, dtype):
    pixels = noise(shape, dtype)
    rows = png.Reader(bytes=encode_image(pixels, "png")).read()[2]
    np.testing.assert_array_equal(np.array([list(row) for row in rows]).reshape(shape), pixels)
    np.testing.assert_array_equal(tifffile.imread(io.BytesIO(encode_image(pixels, "tif"))), pixels, strict=True)


def test_png_in_bands_is_the_same_picture():
    pixels = noise((30, 7, 3))
    data = b"".join(encode_png(np.split(pixels, [1, 12]), 30, Metadata()))
    np.testing.assert_array_equal(opened(data), pixels)


def test_webp_is_lossless_unless_a_quality_is_given():
    np.testing.assert_array_equal(opened(encode_image(logo(), "webp")), logo())
    pixels = noise((32, 32, 3))
    assert len(encode_image(pixels, "webp", quality=30)) < len(encode_image(pixels, "webp")) / 2
    assert len(encode_image(pixels, "jpg", quality=30)) < len(encode_image(pixels, "jpg")) / 2


@pytest.mark.parametrize("extension", ["pgm", "pnm"])
def test_a_pgm_keeps_its_maximum(extension):
    samples = np.arange(4096).reshape(64, 64)
    raster = read_image(b"P5 64 64 4095\n" + samples.astype(">u2").tobytes())
    data = encode_image(raster.pixels, extension, raster.metadata)
    if extension == "pgm":
        assert data == b"P5\n64 64\n4095\n" + samples.astype(">u2").tobytes()
    else:
        assert data.split() == b"P2 64 64 4095".split() + [b"%d" % sample for sample in samples.ravel()]
        assert max(map(len, data.splitlines())) <= 70


def test_deep_ppm():
    assert encode_image(np.array([[(1, 2, 513)]], np.uint16), "ppm") == b"P6\n1 1\n65535\n\0\1\0\2\2\1"


@pytest.mark.parametrize(
    ("extension", "dtype"), [("png", "u1"), ("png", "u2"), ("jpg", "u1"), ("tif", "u1"), ("tif", "u2")]
)
def test_the_profile_and_resolution_are_written(extension, dtype):
    image = opened(encode_image(noise((8, 8, 3), dtype), extension, Metadata(profile(), dpi=(300, 150))))
    assert image.info["icc_profile"] == profile()
    assert np.allclose(np.array(image.info["dpi"], float), (300, 150), atol=0.02)


@pytest.mark.parametrize(
    ("pixels", "extension", "metadata", "loss"),
    [
        (noise((4, 4, 4)), "jpg", None, "flattened on white"),
        (noise((4, 4, 3), np.uint16), "jpg", None, "16 bits are rounded"),
        (noise((4, 4), np.uint16), "webp", None, "16 bits are rounded"),
        (noise((4, 4, 3)), "pgm", None, "made grey"),
        (np.zeros((4, 4)), "png", None, "floating-point"),
        (noise((4, 4, 3)), "ppm", Metadata(profile()), "colour profile"),
        (noise((4, 4)), "webp", Metadata(profile(b"GRAY")), "colour profile"),
        (noise((4, 4, 3)), "webp", Metadata(dpi=(300, 300)), "300 dpi is left out"),
        (noise((4, 4)), "pgm", Metadata(dpi=(300, 300)), "300 dpi is left out"),
        (noise((4, 4)), "jpg", Metadata(density=(2, 1)), "not square"),
        (noise((4, 4, 4)), "gif", None, "soft outlines become hard"),
        (noise((4, 4, 4)), "bmp", None, "flattened on white"),
        (noise((4, 4, 3)), "tga", Metadata(profile()), "colour profile"),
        (noise((4, 4, 3), np.uint16), "dds", None, "16 bits are rounded"),
        (noise((4, 4)), "jpg", Metadata(colour_chunks={"gAMA": (100000).to_bytes(4)}), "gamma"),
    ],
)
def test_a_loss_gets_a_notice(pixels, extension, metadata, loss):
    with pytest.warns(ErdliteWarning, match=loss):
        assert opened(encode_image(pixels, extension, metadata)).size == (4, 4)


def test_nothing_is_said_when_nothing_is_lost():
    opaque_grey = np.full((4, 4, 4), 255, np.uint8)
    usual = Metadata(colour_chunks={"gAMA": (45455).to_bytes(4)})
    assert opened(encode_image(opaque_grey, "jpg", usual)).mode == "RGB"
    assert opened(encode_image(opaque_grey, "pgm", usual)).mode == "L"


def test_what_cannot_be_written_is_refused():
    with pytest.raises(ErdliteError, match="at most 16,383 pixels a side"):
        encode_image(np.zeros((1, 20000), np.uint8), "webp")
    with pytest.raises(ErdliteError, match="choose from png, jpg"):
        encode_image(logo(), "heic")
    with pytest.raises(ErdliteError, match="quality"):
        encode_image(logo(), "jpg", quality=0)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, OSError(28, "No space left on device")])
def test_a_write_that_stops_leaves_the_old_file_and_nothing_else(stop, tmp_path):
    (tmp_path / "old").write_bytes(b"old")
    with pytest.raises((KeyboardInterrupt, ErdliteError)), write_whole(tmp_path / "old") as file:
        file.write(b"half")
        raise stop
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"old": b"old"}


def test_a_file_that_appears_during_the_write_is_not_replaced(tmp_path):
    with pytest.raises(ErdliteError, match="exists"), write_whole(tmp_path / "new", overwrite=False):
        (tmp_path / "new").write_bytes(b"theirs")
    assert (tmp_path / "new").read_bytes() == b"theirs"


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, permissions and pipes")
def test_links_permissions_and_pipes_survive(tmp_path):
    (tmp_path / "private").touch(0o600)
    (tmp_path / "link").symlink_to("private")
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    for name in ("link", "pipe"):
        with write_whole(tmp_path / name) as file:
            file.write(b"new")
    assert os.read(reader, 10) == (tmp_path / "private").read_bytes() == b"new"
    assert stat.S_IMODE((tmp_path / "private").stat().st_mode) == 0o600
    os.close(reader)


def test_jpeg_xl_at_quality_100_is_lossless():
    pytest.importorskip("pillow_jxl")
    pixels = noise((9, 11, 3))
    np.testing.assert_array_equal(Image.open(io.BytesIO(encode_image(pixels, "jxl", quality=100))), pixels)


@pytest.mark.parametrize("shape", [(5, 6), (5, 6, 2), (5, 6, 3), (5, 6, 4)])
def test_the_masks_of_a_dds_cover_its_pixels_exactly(shape):
    bits, *masks = np.frombuffer(encode_image(noise(shape), "dds"), "<u4", 5, 88).tolist()
    assert sum(masks) == 2**bits - 1


def test_a_tga_of_grey_and_alpha_is_written_as_colour():
    data = encode_image(noise((5, 6, 2)), "tga")
    assert (data[2], data[16]) == (2, 32)


def test_a_qoi_says_srgb_and_a_bmp_makes_up_no_resolution():
    assert encode_image(noise((5, 6, 3)), "qoi")[13] == 0
    assert encode_image(noise((5, 6, 3)), "bmp")[38:46] == bytes(8)
