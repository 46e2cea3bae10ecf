"""Every TIFF gives the right picture or a clear refusal. tifffile and libtiff write them; neither reads for us."""

import io
import lzma
import struct
import sys
import warnings
import zlib
from contextlib import suppress

import numpy as np
import pytest
import tifffile
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageOps, TiffImagePlugin

from erdlite import ErdliteError, ErdliteWarning, LimitError
from erdlite.files.images import tiff_codecs
from erdlite.files.images.raster import Metadata, NoDecoderError, Raster
from erdlite.files.images.read import read_image
from erdlite.files.images.write import find_format, save_image
from tests.files.made import logo, noise, saved
from tests.files.test_read import by_tifffile

TYPES = ["u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8"]
COLOURS = {"minisblack": 1, "miniswhite": 1, "rgb": 3, "separated": 4}
TURNS = {
    1: lambda a: a,
    2: np.fliplr,
    3: lambda a: np.rot90(a, 2),
    4: np.flipud,
    5: lambda a: a.swapaxes(0, 1),
    6: lambda a: np.rot90(a, -1),
    7: lambda a: np.rot90(a, 2).swapaxes(0, 1),
    8: np.rot90,
}


def unit(pixels):
    return np.atleast_3d(pixels) / (1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max)


def with_tags(data, **tags):
    """Overwrite the values of tags, and nothing else."""
    file = io.BytesIO(data)
    with tifffile.TiffFile(file) as tiff:
        for name, value in tags.items():
            tiff.pages.first.tags[name].overwrite(value)
    return file.getvalue()


@settings(max_examples=300)
@given(
    dtype=st.sampled_from(TYPES),
    photometric=st.sampled_from(list(COLOURS)),
    extras=st.sampled_from([(), (0,), (1,), (2,), (0, 2), (2, 0), (0, 0), (1, 0, 0)]),
    byteorder=st.sampled_from("<>"),
    planar=st.booleans(),
    compression=st.sampled_from([None, "zlib", "lzma"]),
    predictor=st.booleans(),
    cut=st.sampled_from([{}, {"rowsperstrip": 4}, {"tile": (16, 16)}, {"tile": (32, 16)}]),
    bigtiff=st.booleans(),
    orientation=st.integers(1, 8),
)
def test_all_that_tifffile_writes(dtype, photometric, extras, planar, predictor, orientation, cut, **more):
    colours, random = COLOURS[photometric], np.random.default_rng(3)
    stored = random.random((19, 21, colours + len(extras)))
    stored[..., colours:] = 0.5 + stored[..., colours:] / 2
    shown = 1 - stored[..., :1] if photometric == "miniswhite" else stored[..., :colours].copy()
    if photometric == "separated":
        shown = (1 - shown[..., :3]) * (1 - shown[..., 3:])
    for number, meaning in enumerate(extras):
        alpha = stored[..., colours + number, None]
        shown = np.dstack([shown, alpha]) if meaning else shown
        stored[..., :colours] *= alpha if meaning == 1 else 1
    if dtype[0] != "f":
        least, most = float(np.iinfo(dtype).min), float(np.iinfo(dtype).max)
        stored = np.rint(least + stored * (most - least))
    samples, planar = stored.astype(dtype), planar and stored.shape[2] > 1
    data = by_tifffile(
        np.moveaxis(samples, 2, 0) if planar else samples.squeeze(),
        photometric=photometric,
        extrasamples=extras or None,
        planarconfig="separate" if planar else "contig" if samples.shape[2] > 1 else None,
        predictor=bool(predictor and more["compression"] and dtype[0] != "f" and dtype[1] != "8"),
        extratags=[(274, "H", 1, orientation, True)],
        resolution=(100, 200),
        resolutionunit="inch",
        **cut,
        **more,
    )
    with warnings.catch_warnings(record=True, action="always") as notices:
        raster = read_image(data)
    coarse = dtype[1] == "1" or photometric == "separated"
    np.testing.assert_allclose(unit(raster.pixels), TURNS[orientation](shown), atol=0.016 if coarse else 0.002)
    assert raster.metadata.dpi == ((200, 100) if orientation > 4 else (100, 200))
    assert any("neither colour nor alpha" in str(each.message) for each in notices) == (0 in extras)


@pytest.mark.parametrize("compression", ["tiff_lzw", "packbits", "tiff_adobe_deflate", "raw"])
@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK", "YCbCr"])
def test_what_libtiff_writes(mode, compression):
    image = Image.fromarray(logo()[:, :21]).convert(mode)
    pixels = read_image(saved(image, "TIFF", compression=compression)).pixels
    expected = np.asarray(image.convert("RGBA"))[..., :3]
    colour = np.atleast_3d(pixels)[..., : 3 if pixels.ndim == 3 and pixels.shape[2] > 2 else 1]
    assert np.abs(colour.astype(int) - expected).max() <= 2 * (mode == "YCbCr")


@pytest.mark.parametrize(("dtype", "predictor"), [("u2", 2), ("f4", 3)])
def test_predictors_under_lzw(dtype, predictor):
    samples = (np.random.default_rng(0).random((9, 11)) * (1 if dtype == "f4" else 65535)).astype(dtype)
    data = saved(samples, "TIFF", compression="tiff_lzw", tiffinfo={317: predictor})
    np.testing.assert_array_equal(read_image(data).pixels, samples)


@pytest.mark.parametrize(("mode", "compression"), [("RGB", "jpeg"), ("L", "jpeg"), ("CMYK", "jpeg"), ("1", "group4")])
def test_codecs_that_know_of_pixels(mode, compression):
    data = saved(
        Image.fromarray(logo()[:16]).convert(mode), "TIFF", compression=compression, tiffinfo={274: 6}, dpi=(100, 200)
    )
    raster = read_image(data)
    expected = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).convert("L" if len(mode) == 1 else "RGB")
    np.testing.assert_array_equal(raster.pixels, expected)
    assert (raster.size, raster.metadata.dpi) == ((16, 24), (200, 100))


def with_codec(pixels, compression):
    """A TIFF of two RGB strips in a codec that libtiff may lack. The JPEG strips hold YCbCr with halved colour."""

    def zstd(strip):  # one frame of one block, stored raw
        return (
            b"\x28\xb5\x2f\xfd\xa0"
            + struct.pack("<I", strip.size)
            + (8 * strip.size + 1).to_bytes(3, "little")
            + strip.tobytes()
        )

    code, encode = {
        "jpeg": (7, lambda strip: saved(strip, "JPEG", quality=95)),
        "lzma": (34925, lambda strip: lzma.compress(strip.tobytes(), preset=0)),
        "zstd": (50000, zstd),
        "webp": (50001, lambda strip: saved(strip, "WEBP", lossless=True)),
    }[compression]
    rows = (len(pixels) + 1) // 2
    data, strips = by_tifffile(pixels, rowsperstrip=rows), [encode(pixels[:rows]), encode(pixels[rows:])]
    places = {"StripOffsets": (len(data), len(data) + len(strips[0])), "StripByteCounts": tuple(map(len, strips))}
    return with_tags(
        data + b"".join(strips), Compression=code, PhotometricInterpretation=6 if code == 7 else 2, **places
    )


@pytest.fixture
def no_libtiff_codecs(monkeypatch):
    def fail(_image):
        raise OSError("decoder error -2")

    monkeypatch.setattr(TiffImagePlugin.TiffImageFile, "_load_libtiff", fail)
    tiff_codecs._libtiff_has.cache_clear()
    yield
    tiff_codecs._libtiff_has.cache_clear()


@pytest.mark.usefixtures("no_libtiff_codecs")
@pytest.mark.parametrize("compression", ["jpeg", "lzma", "webp"])
def test_codecs_that_libtiff_may_lack(compression):
    pixels = logo()[:23]
    data = with_codec(pixels, compression)
    assert np.abs(read_image(data).pixels.astype(int) - pixels).mean() <= 7 * (compression == "jpeg")
    with pytest.raises(ErdliteError, match="cut short"):
        read_image(data[:-100])


@pytest.mark.parametrize("compression", ["lzma", "zstd"])
def test_libtiff_stands_in_for_a_module_that_python_lacks(compression, monkeypatch):
    data = with_codec(logo(), compression)
    try:
        expected = np.asarray(Image.open(io.BytesIO(data)))
    except OSError:
        pytest.skip(f"this Pillow has no {compression}")
    monkeypatch.setattr(tiff_codecs, "_decompressor", lambda _: None)
    np.testing.assert_array_equal(read_image(data).pixels, expected)


@pytest.mark.usefixtures("no_libtiff_codecs")
def test_a_missing_codec_is_not_called_damage(monkeypatch):
    data = with_codec(logo(), "zstd")
    for name in ("compression.zstd", "tifffile"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(NoDecoderError, match="imagecodecs"):
        read_image(data)


def test_no_flipped_bit_in_a_deflate_strip_changes_the_picture():
    data = by_tifffile(logo(), compression="zlib")
    start = tifffile.TiffFile(io.BytesIO(data)).pages.first.dataoffsets[0]
    for place in range(start, len(data)):
        with suppress(ErdliteError):
            damaged = data[:place] + bytes([data[place] ^ 1 << place % 8]) + data[place + 1 :]
            np.testing.assert_array_equal(read_image(damaged).pixels, logo())


def test_packed_samples_palettes_and_lab():
    twelve = with_tags(by_tifffile(np.array([[0xFF, 0xF8, 0x00]], np.uint8)), ImageWidth=2, BitsPerSample=12)
    assert read_image(twelve).pixels.tolist() == [[65535, 32776]]
    table = noise((3, 256), np.uint16)
    entries = noise((5, 6))
    np.testing.assert_array_equal(read_image(by_tifffile(entries, colormap=table)).pixels, table.T[entries])
    red = np.array([[(138, 81, 70)]], np.uint8)  # L* 54, a* 81, b* 70
    assert np.abs(read_image(by_tifffile(red, photometric="cielab")).pixels[0, 0] - (255, 0, 0)).max() < 12


def test_floats_find_their_white():
    ramp = np.linspace(0, 1, 12, dtype=np.float32).reshape(3, 4)
    with pytest.warns(ErdliteWarning, match="clipped"):
        np.testing.assert_allclose(read_image(by_tifffile(ramp * 1.04 - 0.02)).pixels, ramp, atol=0.021)
    with pytest.warns(ErdliteWarning, match="4 as white"):
        np.testing.assert_allclose(read_image(by_tifffile(ramp * 4)).pixels, ramp, atol=1e-6)
    mixed = by_tifffile(np.array([[(200, 0.5, 0.5, 1)]], np.float32), photometric="rgb", extrasamples=[2])
    with pytest.warns(ErdliteWarning, match="255 as white"):
        np.testing.assert_allclose(read_image(mixed).pixels[0, 0, [0, 3]], (200 / 255, 1))


@pytest.mark.parametrize("compression", [None, "zlib"])
@pytest.mark.parametrize("tags", [{"ImageLength": 64}, {"ImageLength": 64, "RowsPerStrip": 32}])
def test_missing_rows_are_refused(compression, tags):
    data = by_tifffile(noise((16, 16)), rowsperstrip=8, compression=compression) + bytes(2000)
    with pytest.raises(ErdliteError, match="cut short"):
        read_image(with_tags(data, **tags))


@pytest.mark.parametrize(("side", "error"), [(42000, LimitError), (7000, ErdliteError)])
def test_a_huge_tile_is_refused_before_it_is_unpacked(side, error, monkeypatch):
    data = with_tags(by_tifffile(noise((16, 16)), tile=(16, 16), compression="zlib"), TileWidth=side, TileLength=side)
    monkeypatch.delattr(zlib, "decompressobj")
    with pytest.raises(error, match=f"{side}×{side}"):
        read_image(data)


def thumbnail_and_more(below, **settings):
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as tiff:
        tiff.write(logo(8), photometric="rgb", subfiletype=1, subifds=int(below) or None)
        tiff.write(noise((30, 40), np.uint16), **settings)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        thumbnail_and_more(True, photometric="cfa"),
        by_tifffile(logo(), extratags=[(50706, "B", 4, (1, 4, 0, 0), True)]),
        by_tifffile(noise((4, 4)), photometric="cfa"),
        b"IIRO\x08\0\0\0",
        b"FUJIFILMCCD-RAW 0201",
        struct.pack(">I", 24) + b"ftypcrx ",
    ],
    ids=["nef", "dng", "pef", "orf", "raf", "cr3"],
)
def test_a_raw_file_is_refused_and_not_left_to_a_browser(data):
    with pytest.raises(ErdliteError, match="camera's raw file") as refusal:
        read_image(data)
    assert not isinstance(refusal.value, NoDecoderError)


@pytest.mark.filterwarnings("error")
def test_a_thumbnail_before_the_picture_is_passed_over():
    assert read_image(thumbnail_and_more(False)).size == (40, 30)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (by_tifffile(np.ones((4, 4), np.complex64)), "complex"),
        (by_tifffile(np.full((4, 4), np.nan, np.float32)), "NaN"),
        (by_tifffile(noise((16, 16, 16)), volumetric=True, tile=(16, 16, 16), photometric="minisblack"), "volume"),
        (with_tags(by_tifffile(noise((4, 4))), PhotometricInterpretation=32844), "only grey"),
        (with_tags(by_tifffile(noise((4, 4))), Compression=34712), "imagecodecs"),
    ],
    ids=["complex", "nan", "volume", "logl", "jpeg2000"],
)
def test_what_is_no_picture_is_told_why(data, cause):
    with pytest.raises(ErdliteError, match=cause):
        read_image(data)


def test_many_strips_are_written_to_a_file_that_cannot_seek(monkeypatch):
    class Pipe(io.BytesIO):
        seek = tell = None

    monkeypatch.setattr("erdlite.files.images.tiff.STRIP_BYTES", 200)
    pixels, pipe = noise((9, 11, 3), np.uint16), Pipe()
    save_image(pipe, Raster(pixels, Metadata(density=(2, 1))), find_format("tif"))
    np.testing.assert_array_equal(tifffile.imread(io.BytesIO(pipe.getvalue())), pixels)
    assert read_image(pipe.getvalue()).metadata.density == (2, 1)
