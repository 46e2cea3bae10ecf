import io
import struct
import sys
from contextlib import suppress

import numpy as np
import png
import pytest
import tifffile
from PIL import Image, ImageOps, features

from erdlite import ErdliteError, ErdliteWarning, LimitError, limits
from erdlite.files.images.heif import with_coded_colour
from erdlite.files.images.raster import NoDecoderError
from erdlite.files.images.read import read_image
from tests.files.made import logo, noise, png_header_only, profile, saved


def by_pypng(pixels, **settings):
    file = io.BytesIO()
    channels = np.atleast_3d(pixels).shape[2]
    settings = {"greyscale": channels < 3, "alpha": channels in (2, 4), "bitdepth": 8 * pixels.itemsize} | settings
    png.Writer(pixels.shape[1], pixels.shape[0], **settings).write(file, pixels.reshape(len(pixels), -1).tolist())
    return file.getvalue()


def by_tifffile(pixels, **settings):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels, **settings)
    return file.getvalue()


@pytest.mark.parametrize("interlace", [False, True])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("shape", [(9, 11), (9, 11, 2), (9, 11, 3), (9, 11, 4)])
def test_png_is_read_bit_for_bit(shape, dtype, interlace):
    pixels = noise(shape, dtype)
    np.testing.assert_array_equal(read_image(by_pypng(pixels, interlace=interlace)).pixels, pixels, strict=True)


@pytest.mark.parametrize("depth", [1, 2, 4, 8, 16])
def test_a_grey_colour_key_becomes_alpha(depth):
    white = 2**depth - 1
    pixels = read_image(by_pypng(np.array([[0, white]]), bitdepth=depth, transparent=white)).pixels
    peak = 65535 if depth == 16 else 255
    assert pixels.tolist() == [[[0, peak], [peak, 0]]]


def test_a_deep_colour_key_is_matched_on_all_16_bits():
    pixels = np.array([[(256, 2, 3), (257, 2, 3)]], np.uint16)
    assert read_image(by_pypng(pixels, transparent=(257, 2, 3))).pixels[0, :, 3].tolist() == [65535, 0]


def test_every_file_of_pngsuite_matches_pypng(corpus):
    paths = sorted((corpus / "formats/pngsuite").glob("*.png"))
    for path in (path for path in paths if not path.name.startswith("exif")):
        reader = png.Reader(bytes=path.read_bytes())
        reader.preamble()
        reader.sbit = None  # or pypng drops the bits that the file calls insignificant
        _, height, rows, facts = reader.asRGBA()
        ours = np.atleast_3d(read_image(path).pixels)
        ours = ours / np.iinfo(ours.dtype).max
        colour = ours[..., :3] if ours.shape[2] > 2 else ours[..., [0, 0, 0]]
        alpha = ours[..., -1] if ours.shape[2] in (2, 4) else np.ones(ours.shape[:2])
        theirs = np.array([list(row) for row in rows]).reshape(height, -1, 4) / (2 ** facts["bitdepth"] - 1)
        np.testing.assert_allclose(np.dstack([colour, alpha]), theirs, atol=1e-9, err_msg=path.name)
    assert len(paths) > 100


@pytest.mark.parametrize("layout", [{}, {"compression": "zlib", "predictor": True}, {"tile": (16, 16)}])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_deep_tiff_is_read_bit_for_bit(channels, order, layout):
    pixels = noise((20, 18, channels), np.uint16).squeeze()
    kind = {"photometric": "rgb" if channels > 2 else "minisblack", "extrasamples": None if channels % 2 else [2]}
    data = by_tifffile(pixels, byteorder=order, **kind, **layout)
    np.testing.assert_array_equal(read_image(data).pixels, pixels, strict=True)


@pytest.mark.parametrize("compression", [None, "zlib"])
def test_tiff_in_separate_planes(compression):
    pixels = noise((5, 6, 3), np.uint16)
    data = by_tifffile(np.moveaxis(pixels, 2, 0), photometric="rgb", planarconfig="separate", compression=compression)
    np.testing.assert_array_equal(read_image(data).pixels, pixels, strict=True)


def test_rare_tiffs_show_what_they_mean():
    floats = np.linspace(0, 1, 90, dtype=np.float32).reshape(5, 6, 3)
    np.testing.assert_allclose(read_image(by_tifffile(floats, photometric="rgb")).pixels, floats)
    with pytest.warns(ErdliteWarning, match="255 as white"):
        np.testing.assert_allclose(read_image(by_tifffile(floats[..., 0] * 255)).pixels, floats[..., 0], atol=1e-6)
    negative = by_tifffile(np.array([[0, 65535]], np.uint16), photometric="miniswhite")
    assert read_image(negative).pixels.tolist() == [[65535, 0]]
    multiplied = by_tifffile(np.array([[(5000, 0, 20000, 20000)]], np.uint16), photometric="rgb", extrasamples=[1])
    assert read_image(multiplied).pixels.tolist() == [[[16384, 0, 65535, 20000]]]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "AVIF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_is_applied_once(orientation, kind):
    exif = Image.Exif()
    exif[0x0112] = orientation
    data, announced = saved(logo()[:16], kind, exif=exif), []
    expected = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    np.testing.assert_array_equal(read_image(data, announced.append).pixels, expected)
    assert announced == [expected.size] == [(16, 24) if orientation > 4 else (24, 16)]


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_a_deep_tiff_is_turned_too(dtype):
    pixels = (np.arange(90).reshape(5, 6, 3) * (700 if dtype == np.uint16 else 0.01)).astype(dtype)
    data = by_tifffile(pixels, photometric="rgb", extratags=[(274, "H", 1, 6, True)])
    np.testing.assert_array_equal(read_image(data).pixels, np.rot90(pixels, -1))


def test_damaged_exif_does_not_lose_the_picture():
    assert read_image(saved(logo(), "JPEG", exif=b"Exif\0\0nonsense")).size == (24, 24)
    assert read_image(saved(logo(), "PNG", exif=b"Exif\0\0nonsense")).size == (24, 24)


@pytest.mark.parametrize(
    "kind", ["PNG", "JPEG", "WEBP", "AVIF", "GIF", "BMP", "TIFF", "PPM", "ICO", "TGA", "DDS", "QOI"]
)
def test_the_content_decides_and_not_the_name(kind, tmp_path):
    (tmp_path / "wrong.txt").write_bytes(saved(logo(), kind))
    assert np.abs(read_image(tmp_path / "wrong.txt").pixels.astype(int) - logo()).mean() < 10


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP", "TIFF"])
def test_an_animation_gives_its_first_frame_with_a_notice(kind):
    data = saved(logo(), kind, save_all=True, append_images=[Image.fromarray(255 - logo())], lossless=True)
    with pytest.warns(ErdliteWarning, match="only the first") as notices:
        np.testing.assert_array_equal(read_image(data).pixels, logo())
    assert notices[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_a_phones_extra_jpeg_images_need_no_notice():
    data = saved(logo(), "MPO", save_all=True, append_images=[Image.new("RGB", (8, 8))])
    assert read_image(data).size == (24, 24)


def test_cmyk_becomes_rgb_and_loses_its_profile():
    data = saved(Image.new("CMYK", (8, 8), (0, 255, 255, 0)), "JPEG", icc_profile=profile(b"CMYK"))
    with pytest.warns(ErdliteWarning, match="approximate"):
        raster = read_image(data)
    assert raster.pixels[4, 4].tolist() == [255, 0, 0]
    assert raster.metadata.icc is None


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"P2 3 1 4095 0 2048 4095", [[0, 32776, 65535]]),
        (b"P2\r\n# made by hand\r\n2 1\r\n15\r\n0 # dark\r\n15\r\n\r\n", [[0, 255]]),
        ("\ufeffP2\n2 1\n255\n7 9\n".encode(), [[7, 9]]),
        ("P2\r\n2 1\r\n255\r\n7 9\r\n".encode("utf-16"), [[7, 9]]),
        (b"P2 1 1 255 7\nP2 1 1 255 9\n", [[7]]),
        (b"P3 1 1 65535 1 2 3", [[[1, 2, 3]]]),
        (b"P5 2 1 255\n\n#", [[10, 35]]),
        (b"P5\r\n2 1\r\n255\r\nab", [[97, 98]]),
        (b"P6 1 1 65535\n\x01\x02\x03\x04\x05\x06", [[[258, 772, 1286]]]),
        (b"P1 2 1 0 1", [[255, 0]]),
    ],
)
def test_netpbm(data, expected):
    assert read_image(data).pixels.tolist() == expected


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "the file is empty"),
        (b"%PDF-1.4", "PDF"),
        (b"<svg xmlns=", "SVG"),
        (b"<!DOCTYPE html>", "web page"),
        (b"%!PS-Adobe-3.0 EPSF", "not an image"),
        (b"P2 2 2", "header is damaged"),
        (b"P2 2 2 255 1 2 3", "3 of 4 samples"),
        (b"P5 2 2 65535\nabc", "1 of 4 samples"),
        (b"P2 2 1 15 1 16", "over the file's maximum"),
        (b"P2 2 1 255 1 -2", "whole numbers"),
        (b"P2 2 1 0 0 0", "from 1 to 65535"),
        (b"P2 0 1 255 ", "image is empty"),
    ],
)
def test_a_wrong_file_is_told_why(data, cause):
    with pytest.raises(ErdliteError, match=cause):
        read_image(data)


@pytest.mark.filterwarnings("ignore:::PIL.TiffImagePlugin")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "AVIF", "GIF", "BMP", "TIFF", "PPM", "TGA", "DDS", "QOI"])
def test_a_truncated_file_gets_one_line_that_names_it(kind, tmp_path):
    data = saved(noise((32, 32, 3)), kind)
    for length in (20, len(data) // 2, len(data) - 100):
        (tmp_path / "cut").write_bytes(data[:length])
        with pytest.raises(ErdliteError, match=r"\A[^\n]*cut: [^\n]*cut short[^\n]*\Z"):
            read_image(tmp_path / "cut")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "GIF", "BMP", "TIFF", "PPM", "ICO", "TGA", "DDS", "QOI"])
def test_a_corrupt_file_is_read_or_refused_but_never_crashes(kind, monkeypatch):
    monkeypatch.setattr(limits, "input_pixels", 10_000)
    random, data, refused = np.random.default_rng(5), np.frombuffer(saved(logo(16), kind), np.uint8), 0
    for _ in range(100):
        damaged = data.copy()
        damaged[random.integers(0, min(len(data), 200), 3)] = random.integers(0, 256, 3)
        try:
            assert read_image(damaged.tobytes()).pixels.size
        except ErdliteError as error:
            refused += "\n" not in str(error)
    assert refused


def huge_headers():
    jpeg, gif, bmp = (bytearray(saved(logo(), kind)) for kind in ("JPEG", "GIF", "BMP"))
    frame = jpeg.index(b"\xff\xc0") + 5
    jpeg[frame : frame + 4], gif[6:10] = struct.pack(">HH", 60000, 60000), struct.pack("<HH", 60000, 60000)
    bmp[18:26] = struct.pack("<ii", 60000, 60000)
    webp = b"RIFF\x16\0\0\0WEBPVP8X\x0a\0\0\0" + bytes(4) + (59999).to_bytes(3, "little") * 2
    return {"png": png_header_only(60000, 60000), "jpeg": jpeg, "gif": gif, "bmp": bmp, "webp": webp}


@pytest.mark.parametrize("data", [*huge_headers().values(), b"P5 60000 60000 255\n"], ids=[*huge_headers(), "pgm"])
def test_a_huge_header_is_refused_before_decoding(data):
    with pytest.raises(LimitError, match=r"60000×60000.*limit of 64,000,000.*--max-input-pixels"):
        read_image(bytes(data))


def test_our_limit_replaces_pillows_and_leaves_it_as_it_was(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    assert read_image(saved(logo(), "TIFF")).size == (24, 24)
    assert Image.MAX_IMAGE_PIXELS == 10


def test_heic_through_the_extra():
    pillow_heif = pytest.importorskip("pillow_heif")
    file = io.BytesIO()
    pillow_heif.from_bytes("RGB", (64, 64), logo(64).tobytes()).save(file, quality=90)
    assert np.abs(read_image(file.getvalue()).pixels.astype(int) - logo(64)).mean() < 4


def test_deep_heic_in_a_wide_gamut():
    pillow_heif = pytest.importorskip("pillow_heif")
    file, colour = io.BytesIO(), {"color_primaries": 12, "transfer_characteristics": 13, "matrix_coefficients": 6}
    pillow_heif.from_bytes("RGB;16", (64, 64), np.full((64, 64, 3), 40000, "<u2").tobytes()).save(file, **colour)
    raster = read_image(file.getvalue())
    assert np.abs(raster.pixels.astype(int) - 40000).max() < 200
    assert raster.metadata.colour_chunks == {"cICP": bytes([12, 13, 0, 1])}


def test_avif_keeps_a_wide_gamut_and_tells_of_lost_depth():
    data = saved(logo(), "AVIF")
    assert read_image(data).metadata.colour_chunks == {}
    wide = data.replace(b"nclx\0\1", b"nclx\0\x0c")
    assert read_image(wide).metadata.colour_chunks == {"cICP": bytes([12, 13, 0, 1])}
    deep = bytearray(data)
    deep[data.index(b"av1C") + 6] |= 0x40
    with pytest.warns(ErdliteWarning, match="10 or 12 bits"):
        with_coded_colour(read_image(data), io.BytesIO(deep))


def test_a_missing_decoder_is_told_apart_from_damage(monkeypatch):
    avif = saved(logo(), "AVIF")
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    monkeypatch.setattr(features, "check", lambda _: False)
    with pytest.raises(NoDecoderError, match=r"HEIC needs .* pillow-heif"):
        read_image(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic")
    with pytest.raises(NoDecoderError, match="AVIF"):
        read_image(avif)


def test_a_run_length_bmp_is_not_left_to_a_pillow_that_garbles_it(monkeypatch):
    runs = bytes([0, 3, 0x01, 0x00, 0, 1])  # three pixels spelled out, and the end
    header = struct.pack("<IiiHHIIiiII", 40, 3, 1, 1, 4, 2, len(runs), 0, 0, 2, 0) + bytes([0, 0, 0, 0, 0, 0, 255, 0])
    data = b"BM" + struct.pack("<III", 14 + len(header) + len(runs), 0, 14 + len(header)) + header + runs
    with suppress(NoDecoderError):  # if the installed Pillow is such a one
        assert read_image(data).pixels[0, :, 0].tolist() == [0, 255, 0]
    monkeypatch.setattr("PIL.__version__", "12.2.0")
    with pytest.raises(NoDecoderError, match="update it"):
        read_image(data)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(ErdliteError, match=r"gone\.png: cannot be read: no such file"):
        read_image(tmp_path / "gone.png")
    with pytest.raises(ErdliteError, match="cannot be read"):
        read_image(tmp_path)
