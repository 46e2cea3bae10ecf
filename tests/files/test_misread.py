"""Files other than TIFF that a decoder would take for another picture, or refuse for no good reason."""

import io
import struct
import sys
import zlib
from dataclasses import replace

import numpy as np
import png
import pytest
from PIL import Image, ImageOps

from erdlite import ErdliteError, ErdliteWarning, LimitError, generate_mesh
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.raster import Metadata, NoDecoderError
from erdlite.files.images.read import read_frames, read_image, read_size
from erdlite.files.images.write import encode_image
from erdlite.files.meshes.model import read_model
from erdlite.provenance import Provenance
from tests.files.made import FIGURE_D2, logo, noise, png_chunk, png_header_only, profile, saved

pytestmark = pytest.mark.filterwarnings("error::erdlite.ErdliteWarning")


def with_chunk(chunk, data=None):
    data = data or saved(logo(), "PNG")
    return data[:33] + chunk + data[33:]


@pytest.mark.parametrize("interlace", [False, True])
@pytest.mark.parametrize("depth", [1, 8, 16])
def test_a_png_with_one_row_too_few_is_refused(depth, interlace):
    file = io.BytesIO()
    png.Writer(9, 8, greyscale=True, bitdepth=depth, interlace=interlace).write(file, [[1] * 9] * 8)
    data = file.getvalue()
    assert read_image(data).size == (9, 8)
    with pytest.raises(ErdliteError, match="rows are missing"):
        read_image(data[:8] + png_chunk(b"IHDR", struct.pack(">II", 9, 9) + data[24:29]) + data[33:])


@pytest.mark.parametrize("settings", [{}, {"optimize": True}, {"restart_marker_rows": 1}])
def test_a_jpeg_whose_scan_ends_early_is_refused(settings):
    data = bytearray(saved(noise((48, 48, 3)), "JPEG", **settings))
    np.testing.assert_array_equal(read_image(bytes(data) + b"trailer").pixels, Image.open(io.BytesIO(data)))
    data[data.index(b"\xff\xc0") + 6] = 96
    with pytest.raises(ErdliteError, match="cut short"):
        read_image(bytes(data))


def test_a_gif_with_too_few_rows_is_refused():
    data = saved(logo(), "GIF", interlace=False).replace(struct.pack("<2H", 24, 24), struct.pack("<2H", 24, 48))
    with pytest.raises(ErdliteError, match="cut short"):
        read_image(data)


def test_long_metadata_in_a_png_are_read():
    icc, xmp = profile() + bytes(1_100_000), b"<rdf:li>layer</rdf:li>\n" * 80_000
    chunks = png_chunk(b"iCCP", b"name\0\0" + zlib.compress(icc))
    chunks += png_chunk(b"iTXt", b"XML:com.adobe.xmp\0\1\0\0\0" + zlib.compress(xmp))
    metadata = read_image(with_chunk(chunks)).metadata
    assert (metadata.icc, metadata.tags.xmp) == (icc, xmp)


def test_text_that_unpacks_without_end_is_left_out(monkeypatch):
    monkeypatch.setattr("erdlite.files.images.png_chunks.MOST_METADATA", 1 << 20)
    with pytest.warns(ErdliteWarning, match="over 1 MiB"):
        raster = read_image(with_chunk(png_chunk(b"zTXt", b"Title\0\0" + zlib.compress(bytes(1 << 21)))))
    assert raster.size == (24, 24)
    assert not raster.metadata.tags


def test_a_damaged_comment_is_skipped_and_a_damaged_gamma_is_mentioned():
    np.testing.assert_array_equal(read_image(with_chunk(png_chunk(b"tEXt", b"a\0b")[:-1] + b"?")).pixels, logo())
    with pytest.warns(ErdliteWarning, match="gAMA chunk is damaged"):
        assert not read_image(with_chunk(png_chunk(b"gAMA", bytes(4))[:-1] + b"?")).metadata.colour_chunks


def test_the_shape_of_a_pixel_is_kept():
    metadata = read_image(with_chunk(png_chunk(b"pHYs", struct.pack(">IIB", 2, 1, 0)))).metadata
    assert Image.open(io.BytesIO(encode_image(logo(), "png", metadata.scaled(3, 3)))).info["aspect"] == (2, 1)
    assert metadata.scaled(1, 2) == Metadata()


def test_premultiplied_heic_is_not_darkened():
    pillow_heif = pytest.importorskip("pillow_heif")
    file = io.BytesIO()
    pillow_heif.from_bytes("RGBa", (64, 64), bytes([128]) * 64 * 64 * 4).save(file, quality=-1)
    assert np.abs(read_image(file.getvalue()).pixels[9, 9] - (255, 255, 255, 128)).max() <= 3


def test_an_icon_cannot_hide_a_huge_picture():
    inner = png_header_only(9000, 9000)
    with pytest.raises(LimitError, match="9000×9000"):
        read_image(struct.pack("<3H4B2H2I", 0, 1, 1, 16, 16, 0, 0, 1, 32, len(inner), 22) + inner)


def test_a_pdf_tells_of_a_gamma_that_it_drops(tmp_path):
    mesh = generate_mesh(logo(8), method="ed")
    mesh._stored = replace(mesh._stored, metadata=Metadata(colour_chunks={"cICP": bytes([12, 13, 0, 1])}))
    with pytest.warns(ErdliteWarning, match="gamma or primaries"):
        mesh.save(tmp_path / "a.pdf")


def test_a_long_comment_in_a_model_is_one_line():
    comment = "# " + "7 " * 1500 + "\n"
    assert read_model(io.BytesIO((comment + FIGURE_D2).encode())).scene.size == (100, 100)
    with pytest.raises(ErdliteError, match="line 3:"):
        read_model(io.BytesIO((comment + FIGURE_D2.replace("255", "x")).encode()))


@pytest.mark.parametrize("extension", ["tga", "dds", "qoi", "jxl", "webp"])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_textures_go_out_and_come_back_with_the_colour_under_alpha(extension, channels):
    if extension == "jxl":
        pytest.importorskip("pillow_jxl")
    pixels = noise((9, 11, channels))
    pixels[:3, :, -1] = 0
    data = encode_image(pixels.squeeze(), extension)
    expected = Image.fromarray(pixels.squeeze()).convert("RGBA")
    raster = read_image(data)
    for image in (Image.open(io.BytesIO(data)), Image.fromarray(raster.pixels)):
        np.testing.assert_array_equal(image.convert("RGBA"), expected)
    assert raster.metadata == Metadata()


def test_a_tga_without_alpha_bits_is_not_invisible():
    data = bytearray(saved(np.dstack([logo(), np.zeros((24, 24), np.uint8)]), "TGA"))
    assert read_image(bytes(data)).pixels.shape == (24, 24, 4)
    data[17] &= 0xF0
    np.testing.assert_array_equal(read_image(bytes(data)).pixels, logo())


def test_a_compressed_dds_with_mipmaps():
    data = bytearray(saved(Image.fromarray(logo()).convert("RGBA"), "DDS", pixel_format="DXT5"))
    data[28] = 5
    with pytest.warns(ErdliteWarning, match="mipmaps"):
        assert np.abs(read_image(bytes(data)).pixels[..., :3] - logo().astype(int)).mean() < 10


@pytest.mark.parametrize("size", [(16, 16), (24, 16), (301, 7), (700, 1400)])
@pytest.mark.parametrize("container", [False, True])
def test_the_size_of_a_jpeg_xl_is_known_before_it_is_decoded(size, container):
    pytest.importorskip("pillow_jxl")
    assert read_size(saved(Image.new("L", size), "JXL", use_container=container, effort=1)) == size


def test_without_its_plug_in_jpeg_xl_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_jxl.JpegXLImagePlugin", None)
    for attempt in (lambda: read_image(b"\xff\x0a" + bytes(30)), lambda: encode_image(logo(), "jxl")):
        with pytest.raises(NoDecoderError, match="pip install pillow-jxl-plugin"):
            attempt()


def test_a_file_tells_how_it_was_coded():
    tables, exif = [list(range(1, 65)), list(range(64, 0, -1))], Image.Exif()
    exif[0x0112] = 6
    data = saved(logo(), "JPEG", qtables=tables, subsampling=2, exif=exif)
    luma, chroma = map(tuple, tables)
    expected = Provenance("JPEG", True, False, (luma, chroma, chroma), ((2, 2), (1, 1), (1, 1)), 6)
    assert read_image(data).metadata.provenance == expected
    for kind, settings, facts in (
        ("WEBP", {}, (True, False)),
        ("WEBP", {"lossless": True, "icc_profile": profile()}, (False, False)),
        ("GIF", {}, (False, True)),
        ("PNG", {}, (False, False)),
    ):
        assert read_image(saved(logo(), kind, **settings)).metadata.provenance == Provenance(kind, *facts)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpeg_xl_made_from_a_jpeg_is_read_as_that_jpeg(orientation):
    pillow_jxl = pytest.importorskip("pillow_jxl")
    exif = Image.Exif()
    exif[0x0112] = orientation
    jpeg = saved(logo()[:16], "JPEG", exif=exif, dpi=(100, 200))
    encoder = pillow_jxl.Encoder("RGB", False, 90, 0, 1, True, True, 1)
    data = bytes(encoder(jpeg, 24, 16, jpeg_encode=True))
    raster, expected = read_image(data), read_image(jpeg)
    np.testing.assert_array_equal(raster.pixels, ImageOps.exif_transpose(Image.open(io.BytesIO(jpeg))))
    assert (raster.metadata, raster.metadata.provenance) == (expected.metadata, expected.metadata.provenance)
    assert read_size(data) == raster.size


def tga_of_16_bits(colours, alpha_bits, mapped=False, extension=b""):
    """One row of colours, each with a bit of alpha and five each of red, green and blue."""
    count = len(colours)
    kind = (1, 1, 0, count, 16) if mapped else (0, 2, 0, 0, 0)
    data = struct.pack("<x2B2HB4x2H2B", *kind, count, 1, 8 if mapped else 16, alpha_bits)
    data += struct.pack(f"<{count}H", *colours) + bytes(range(count)) * mapped + bytes(26)
    return data + extension + struct.pack("<I4x", len(data)) + b"TRUEVISION-XFILE.\0" if extension else data


@pytest.mark.parametrize("mapped", [False, True])
def test_the_alpha_bit_of_a_16_bit_tga(mapped):
    def colours(*values, alpha_bits=1, attributes=None):
        extension = b"" if attributes is None else bytes(494) + bytes([attributes])
        return read_image(tga_of_16_bits(values, alpha_bits, mapped, extension)).pixels[0].tolist()

    red, blue, opaque = 0x7C00, 0x001F, 0x8000
    assert (
        colours(red | opaque, blue) == colours(red | opaque, blue, attributes=3) == [[255, 0, 0, 255], [0, 0, 255, 0]]
    )
    without_alpha = [[255, 0, 0], [0, 0, 255]]
    assert colours(red | opaque, blue, alpha_bits=0) == colours(red, blue) == without_alpha
    assert colours(red | opaque, blue, attributes=0) == colours(red | opaque, blue, attributes=2) == without_alpha


def test_a_tga_and_an_avif_keep_the_shape_of_their_pixels():
    extension = struct.pack("<474x2H17x", 2, 1)
    assert read_image(tga_of_16_bits([1], 0, extension=extension)).metadata.density == (1, 2)
    avif = saved(logo(), "AVIF")
    start = avif.index(b"colrnclx")  # a box of 11 bytes that can be spared
    wide = avif[:start] + b"pasp" + struct.pack(">2I3x", 2, 1) + avif[start + 15 :]
    assert read_image(wide).metadata.density == (1, 2)


@pytest.mark.parametrize("kind", ["PNG", "APNG", "ICO"])
def test_the_checksum_of_a_pngs_pixel_data_is_verified(kind):
    later = {"save_all": True, "append_images": [Image.fromarray(255 - logo())]} if kind == "APNG" else {}
    data = bytearray(saved(logo(), "ICO", sizes=[(24, 24)]) if kind == "ICO" else saved(logo(), "PNG", **later))
    assert read_frames(bytes(data)).size == (24, 24)
    data[data.rindex(b"IEND") - 5] ^= 1
    with pytest.raises(ErdliteError, match=f"{'fdAT' if later else 'IDAT'} chunk fails its checksum"):
        read_frames(bytes(data))


@pytest.mark.parametrize(
    ("tags", "jfif", "dpi", "density"),
    [
        ({}, None, None, None),
        ({}, (72, 72), (72, 72), None),
        ({282: 72, 283: 72, 296: 2}, None, (72, 72), None),
        ({282: 300, 283: 150}, None, (300, 150), None),
        ({282: 100, 283: 100, 296: 3}, None, (254, 254), None),
        ({282: 4, 283: 2, 296: 1}, None, None, (4, 2)),
        ({282: 300, 283: 300, 296: 2}, (96, 96), (96, 96), None),
    ],
)
def test_a_jpeg_has_only_the_resolution_that_it_states(tags, jfif, dpi, density):
    exif = Image.Exif()
    exif.update({274: 1} | tags)
    data = saved(logo(), "JPEG", exif=exif, **({"dpi": jfif} if jfif else {}))
    for metadata in (read_image(data).metadata, from_pillow(Image.open(io.BytesIO(data)).copy()).metadata):
        assert (metadata.dpi, metadata.density) == (dpi, density)
