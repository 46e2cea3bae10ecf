"""EXIF and XMP on their way from one file to another. Pillow's low-level reader of directories is the reference."""

import io
import struct
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import tifffile
from PIL import Image, TiffImagePlugin

from erdlite import ErdliteWarning
from erdlite.files.images.read import read_image
from erdlite.files.images.tags import Tags
from erdlite.files.images.write import encode_image
from tests.files.made import logo, noise, saved
from tests.files.test_read import by_tifffile

pytestmark = pytest.mark.filterwarnings("error::erdlite.ErdliteWarning")
ASCII, SHORT, LONG, UNDEFINED, SIGNED_RATIONAL = 2, 3, 4, 7, 10
ORIENTATION, COPYRIGHT, ARTIST, EXIF_DIRECTORY = 274, 33432, 315, 34665
TEXTS = {ARTIST: "東京".encode(), COPYRIGHT: "© 2026 José".encode()}
#: Tags whose types Pillow guesses wrongly: ComponentsConfiguration, ShutterSpeedValue, BrightnessValue,
#: ExposureBiasValue, UserComment, FileSource and SceneType.
CAMERA = {
    37121: (UNDEFINED, b"\1\2\3\0"),
    37377: (SIGNED_RATIONAL, 7.5),
    37379: (SIGNED_RATIONAL, 2.25),
    37380: (SIGNED_RATIONAL, 0.0),
    37510: (UNDEFINED, b"UNICODE\0" + "Grüße".encode("utf-16-be")),
    41728: (UNDEFINED, b"\3"),
    41729: (UNDEFINED, b"\1"),
}


def camera_exif(order=b"MM"):
    """The camera's directory, and after it the main one."""

    def directory(entries, offset):
        tags = TiffImagePlugin.ImageFileDirectory_v2(prefix=order)
        for tag, (kind, value) in entries.items():
            tags.tagtype[tag], tags[tag] = kind, value
        return tags.tobytes(offset)

    camera = directory(CAMERA, 8)
    main = {tag: (ASCII, text) for tag, text in TEXTS.items()} | {ORIENTATION: (SHORT, 6), EXIF_DIRECTORY: (LONG, 8)}
    start = 8 + len(camera)
    return order + struct.pack(">HI" if order == b"MM" else "<HI", 42, start) + camera + directory(main, start)


def directories(exif):
    """The main directory and the camera's."""
    file, found, offset = io.BytesIO(exif), [], None
    for _ in range(2):
        found.append(tags := TiffImagePlugin.ImageFileDirectory_v2(exif[:8]))
        file.seek(offset or tags.next)
        tags.load(file)
        offset = tags.get(EXIF_DIRECTORY)
    return found


def copied(data, extension):
    raster = read_image(data)
    return encode_image(raster.pixels, extension, raster.metadata.chosen(keep=True))


def exif_in(data):
    image = Image.open(io.BytesIO(data))
    return data if image.format == "TIFF" else image.info["exif"].removeprefix(b"Exif\0\0")


def assert_whole(exif):
    main, camera = directories(exif)
    assert {tag: main[tag].encode("latin-1") for tag in TEXTS} == TEXTS
    assert {tag: (camera.tagtype[tag], camera[tag]) for tag in CAMERA} == CAMERA


@pytest.mark.parametrize("order", [b"II", b"MM"])
@pytest.mark.parametrize("extension", ["jpg", "png", "webp", "tif", "jxl"])
def test_exif_keeps_its_text_types_and_byte_order(extension, order):
    if extension == "jxl":
        pytest.importorskip("pillow_jxl")
    middle = copied(saved(logo(), "JPEG", exif=b"Exif\0\0" + camera_exif(order)), extension)
    last = copied(middle, "jpg")
    for exif in map(exif_in, (middle, last)):
        assert_whole(exif)
        assert exif[:2] == order
    assert directories(exif_in(last))[0][531] == 1  # YCbCrPositioning


def test_a_deep_tiff_is_right_in_the_byte_order_of_its_exif():
    pixels, metadata = noise((5, 6, 3), np.uint16), read_image(saved(logo(), "PNG", exif=camera_exif())).metadata
    data = encode_image(pixels, "tif", metadata.chosen(keep=True))
    np.testing.assert_array_equal(tifffile.imread(io.BytesIO(data)), pixels)


@pytest.mark.parametrize("order", "<>")
def test_the_text_of_a_bigtiff_is_kept(order):
    text = [(COPYRIGHT, ASCII, 0, TEXTS[COPYRIGHT], True)]
    data = by_tifffile(logo(), bigtiff=True, byteorder=order, extratags=text, metadata=None)
    assert TEXTS[COPYRIGHT] in exif_in(copied(data, "png"))


def test_the_exif_of_a_rotated_avif_is_not_rewritten_by_pillow():
    exif = Image.Exif()
    exif.update({ORIENTATION: 6, COPYRIGHT: TEXTS[COPYRIGHT].translate(bytes(range(128)) + b"~" * 128)})
    data = saved(logo(), "AVIF", exif=exif, xmp=b"<x/>").replace(exif[COPYRIGHT], TEXTS[COPYRIGHT])
    result = Image.open(io.BytesIO(copied(data, "png")))
    assert (TEXTS[COPYRIGHT] in result.info["exif"], result.info["xmp"]) == (True, b"<x/>")


def test_the_exif_box_of_a_jpeg_xl_starts_with_its_offset():
    pytest.importorskip("pillow_jxl")
    assert b"Exif\0\0\0\0MM\0*" in copied(saved(logo(), "PNG", exif=camera_exif()), "jxl")


def test_compressed_boxes_of_a_jpeg_xl_are_unpacked_or_mentioned(monkeypatch):
    pytest.importorskip("pillow_jxl")
    data = saved(logo(), "JXL", exif=camera_exif(), xmp=b"<x/>", compress_metadata=True)
    assert data.count(b"brob") == 2
    assert_whole(exif_in(result := copied(data, "png")))
    assert Image.open(io.BytesIO(result)).info["xmp"] == b"<x/>"
    monkeypatch.setattr("erdlite.files.images.jxl.MOST_METADATA", 1 << 16)
    with pytest.warns(ErdliteWarning, match="XMP is left out, since .* unpacks to over"):
        copied(saved(logo(), "JXL", xmp=bytes(1 << 20), compress_metadata=True), "png")
    monkeypatch.setitem(sys.modules, "brotli", None)
    assert read_image(data).size == (24, 24)  # with no notice, until the tags are wanted
    with pytest.warns(ErdliteWarning, match="compressed (EXIF|XMP) is left out, since it needs .* brotli"):
        copied(data, "png")


def test_damaged_exif_never_raises_and_what_is_kept_can_be_read():
    random, source, mentioned = np.random.default_rng(2), np.frombuffer(camera_exif(), np.uint8), 0
    for _ in range(500):
        damaged = source.copy()
        damaged[random.integers(0, len(source), 3)] = random.integers(0, 256, 3)
        kept = Tags(damaged.tobytes()).corrected((9, 9), (300, 300), turned=False)
        mentioned += bool(kept.losses)
        assert not Tags(kept.exif).corrected((9, 9), None, turned=False).losses
    assert mentioned > 100


def test_overlapping_fields_cannot_make_exif_huge():
    entries = b"".join(struct.pack("<2H2I", tag, UNDEFINED, 12_000, 0) for tag in range(1000))
    exif = b"II*\0" + struct.pack("<IH2H3IH", 8, 1, EXIF_DIRECTORY, LONG, 1, 26, 0, 1000) + entries
    assert len(Tags(exif).corrected((9, 9), None, turned=False).exif) < 3 * len(exif)


@pytest.mark.parametrize("kind", [{"imagej": True}, {"ome": True}, {}], ids=["ImageJ", "OME", "tifffile"])
def test_a_description_of_the_old_layout_is_left_out(kind):
    stack = noise((3, 6, 8))
    with pytest.warns(ErdliteWarning, match="first page|size and layout") as notices:
        data = copied(by_tifffile(stack, photometric="minisblack", **kind), "tif")
    assert len(notices) == 2
    with tifffile.TiffFile(io.BytesIO(data)) as tiff:
        assert not tiff.pages.first.description
        np.testing.assert_array_equal(tiff.asarray(), stack[0])


def test_an_ordinary_description_is_kept():
    data = copied(by_tifffile(logo(), description="The shape of HOME", metadata=None), "tif")
    assert tifffile.TiffFile(io.BytesIO(data)).pages.first.description == "The shape of HOME"


def scaled_xmp(attributes="", elements="", turned=False):
    """The properties that are left for a picture of 400×200, by name."""
    prefixes = [
        "rdf",
        "dc",
        "exif",
        "GPano",
        "GCamera",
        "hdrgm",
        "Container",
        "xmpNote",
        "mwg-rs",
        "stDim",
        "Iptc4xmpExt",
    ]
    spaces = " ".join(f'xmlns:{prefix}="{prefix}"' for prefix in prefixes)
    xmp = (
        f'<rdf:Description {spaces} dc:format="kept" {attributes}>{elements}<dc:title>kept</dc:title></rdf:Description>'
    )
    root = ElementTree.fromstring(Tags(xmp=xmp.encode()).corrected((400, 200), None, turned).xmp)
    found = [pair for node in root.iter() for pair in [*node.attrib.items(), (node.tag, node.text)]]
    properties = {name.partition("}")[2]: value for name, value in found if value}
    assert (properties.pop("format"), properties.pop("title")) == ("kept", "kept")
    return properties


def test_xmp_loses_what_is_no_longer_true():
    attributes = (
        """GCamera:MotionPhoto="1" GCamera:MicroVideoOffset='9' hdrgm:Version="1.0" xmpNote:HasExtendedXMP="A" """
    )
    elements = """<exif:SubjectArea><rdf:Seq><rdf:li>50</rdf:li></rdf:Seq></exif:SubjectArea>
        <hdrgm:Gamma rdf:value="1"/>
        <Container:Directory><rdf:Seq><rdf:li>video</rdf:li></rdf:Seq></Container:Directory>
        <Iptc4xmpExt:ImageRegion><rdf:li Iptc4xmpExt:rbUnit="pixel"/></Iptc4xmpExt:ImageRegion>
        <GPano:FullPanoWidthPixels>9</GPano:FullPanoWidthPixels>"""
    assert scaled_xmp(attributes, "".join(map(str.strip, elements.splitlines()))) == {}


def test_a_panorama_is_scaled():
    lengths = {"CroppedAreaImageWidth": 100, "FullPanoWidth": 120, "CroppedAreaLeft": 10, "CroppedAreaImageHeight": 50}
    attributes = " ".join(f'GPano:{name}Pixels="{value}"' for name, value in lengths.items())
    expected = {f"{name}Pixels": str(4 * value) for name, value in (lengths | {"FullPanoHeight": 60}).items()}
    assert scaled_xmp(attributes, "<GPano:FullPanoHeightPixels>60</GPano:FullPanoHeightPixels>") == expected


def test_faces_are_kept_unless_the_picture_was_turned():
    regions = '<mwg-rs:Regions><mwg-rs:AppliedToDimensions stDim:w="100" stDim:h="50"/></mwg-rs:Regions>'
    assert scaled_xmp(elements=regions) == {"w": "400", "h": "200"}
    assert scaled_xmp(elements=regions, turned=True) == {}
