import struct
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import ExifTags, Image, PngImagePlugin

import erdlite
from tests.files.made import logo, saved

pytestmark = pytest.mark.filterwarnings("error::erdlite.ErdliteWarning", "ignore:.*holds no resolution")
Tag, IFD = ExifTags.Base, ExifTags.IFD
THUMBNAIL = saved(logo(8), "JPEG")
XMP = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/" xmlns:rdf="r" xmlns:tiff="t" xmlns:exif="e" xmlns:xmp="p" xmlns:dc="d">
<rdf:Description tiff:Orientation="6" exif:PixelXDimension='24'><exif:PixelYDimension>16</exif:PixelYDimension>
<dc:rights>Zo\xc3\xab</dc:rights><xmp:Thumbnails><rdf:Alt>OLDPICTURE</rdf:Alt></xmp:Thumbnails>
</rdf:Description></x:xmpmeta>"""


def camera_exif():
    """Sideways, with a place, a maker's note, and a thumbnail in a second directory."""
    exif = Image.Exif()
    exif.update({Tag.Orientation: 6, Tag.Copyright: "CC BY 4.0", IFD.GPSInfo: {1: "N", 2: (51.0, 30.0, 0.0)}})
    exif[IFD.Exif] = {Tag.DateTimeOriginal: "2020:01:02 03:04:05", Tag.ExifImageWidth: 24, Tag.MakerNote: b"OLDPICTURE"}
    data = bytearray(exif.tobytes()[6:])
    struct.pack_into(">I", data, 10 + 12 * len(exif), len(data))
    second = struct.pack(">H2HII2HIII", 2, 513, 4, 1, len(data) + 30, 514, 4, 1, len(THUMBNAIL), 0)
    return b"Exif\0\0" + bytes(data) + second + THUMBNAIL


@pytest.fixture
def photo(tmp_path):
    Image.fromarray(logo()[:16]).save(tmp_path / "in.jpg", exif=camera_exif(), xmp=XMP, dpi=(72, 72))
    assert Image.open(tmp_path / "in.jpg").getexif().get_ifd(IFD.IFD1)
    return tmp_path / "in.jpg"


@pytest.mark.parametrize("between", ["jpg", "png", "webp", "tif", "jxl"])
@pytest.mark.parametrize("extension", ["jpg", "png", "webp", "tif"])
def test_tags_are_kept_and_made_true_from_any_format_to_any(photo, between, extension):
    if between == "jxl":
        pytest.importorskip("pillow_jxl")
    middle, target = photo.with_name(f"middle.{between}"), photo.with_name(f"out.{extension}")
    erdlite.scale_file(photo, middle, 1, method="nearest", keep_metadata=True)
    erdlite.scale_file(middle, target, 2, method="nearest", keep_metadata=True, dpi=300)
    image = Image.open(target)
    exif = image.getexif()
    camera = exif.get_ifd(IFD.Exif)
    assert (exif[Tag.Copyright], camera[Tag.DateTimeOriginal]) == ("CC BY 4.0", "2020:01:02 03:04:05")
    assert exif.get_ifd(IFD.GPSInfo)[2] == (51, 30, 0)
    assert image.size == (camera[Tag.ExifImageWidth], camera[Tag.ExifImageHeight]) == (32, 48)
    assert (exif.get(Tag.Orientation, 1), exif[Tag.XResolution]) == (1, 300)
    about = ElementTree.fromstring(image.info["xmp"])[0]
    assert about.attrib == {"{t}Orientation": "1", "{e}PixelXDimension": "32"}
    assert [each.text for each in about] == ["48", "Zoë"]
    assert THUMBNAIL not in target.read_bytes()
    assert b"OLDPICTURE" not in target.read_bytes()


@pytest.mark.parametrize("extension", ["jpg", "png", "webp", "tif"])
def test_nothing_is_kept_unasked(photo, extension):
    erdlite.scale_file(photo, target := photo.with_name(f"out.{extension}"), 2, method="nearest")
    assert not any(word in target.read_bytes() for word in (b"CC BY", b"2020:", b"xmpmeta"))
    assert not Image.open(target).getexif().get_ifd(IFD.GPSInfo)


def test_text_is_kept_where_it_can_be_and_mentioned_where_not(tmp_path):
    words, text = {"Title": "Café ☕", "Comment": "plain"}, PngImagePlugin.PngInfo()
    for keyword, value in words.items():
        text.add_text(keyword, value, zip=True)
    Image.new("RGB", (4, 4)).save(tmp_path / "in.png", pnginfo=text)
    erdlite.scale_file(tmp_path / "in.png", tmp_path / "out.png", 2, method="nearest", keep_metadata=True)
    assert Image.open(tmp_path / "out.png").text == words
    for name in ("out.jpg", "out.gif"):
        with pytest.warns(erdlite.ErdliteWarning, match="cannot hold the text 'Title'$"):
            erdlite.scale_file(tmp_path / "in.png", tmp_path / name, 2, method="nearest", keep_metadata=True)
        assert Image.open(tmp_path / name).info["comment"] == b"plain"


@pytest.mark.parametrize(
    ("tags", "loss"), [({"exif": b"Exif\0\0nonsense"}, "EXIF is damaged"), ({"xmp": b" " * 70_000}, "64 KB of XMP")]
)
def test_tags_that_cannot_be_written_do_not_lose_the_picture(tags, loss, tmp_path):
    Image.fromarray(logo()).save(tmp_path / "in.webp", **tags)
    with pytest.warns(erdlite.ErdliteWarning, match=loss):
        erdlite.scale_file(tmp_path / "in.webp", tmp_path / "out.jpg", 2, method="nearest", keep_metadata=True)
    assert Image.open(tmp_path / "out.jpg").size == (48, 48)


@pytest.mark.parametrize("extension", ["jpg", "png", "tif", "bmp"])
def test_dpi_is_set_as_given(photo, extension):
    erdlite.scale_file(photo, target := photo.with_name(f"out.{extension}"), 3, method="nearest", dpi=300)
    np.testing.assert_allclose(np.array(Image.open(target).info["dpi"], float), 300, atol=0.02)


@pytest.mark.parametrize("dpi", [0, -3, float("nan"), 1e9, "300", True])
def test_a_wrong_dpi_is_refused(photo, dpi):
    with pytest.raises(erdlite.ErdliteError, match="dpi must be"):
        erdlite.scale_file(photo, photo.with_name("out.png"), 2, dpi=dpi)
