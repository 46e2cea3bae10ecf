"""Files as people have them, and faults."""

import io
import warnings
from functools import partial

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from erdlite.files.images.read import read_frames, read_image
from erdlite.metrics import psnr
from tests.browser.studio.driver import count
from tests.files.made import animated_avif, cmyk_profile, saved
from tests.files.test_frames import walk, written
from tests.files.test_read import by_tifffile
from tests.files.test_tiff import with_codec
from tests.pictures import badge, decoded, encoded

GREEN = (30, 160, 60)
PUBLIC_FILES = [
    "avif/alpha.avif",
    "bmp/pal4rle.bmp",
    "exif/Landscape_7.jpg",
    "gif/animated_chi.gif",
    "icc/p3_blue.jpg",
    "jpeg/cmyk.jpg",
    "jpeg/progressive_32x23.jpg",
    "pgm/binary_12bit.pgm",
    "pgm/plain_p2_8bit.pgm",
    "pngsuite/basi6a16.png",
    "pngsuite/tbbn3p08.png",
    "pngsuite/basn4a08.png",
    "tiff/grey16_be.tif",
    "tiff/rgb16.tiff",
    "webp/alpha.webp",
    "webp/animated.webp",
]


@pytest.mark.parametrize("name", PUBLIC_FILES)
def test_public_files_open_as_they_do_natively(studio, corpus, name):
    content = (corpus / "formats" / name).read_bytes()
    with warnings.catch_warnings(action="ignore"):
        native = read_frames(content)
    studio.open(content, "k=1&method=nearest&against=nearest&file.first_frame=true", "no extension")
    result = read_image(studio.download())
    assert result.pixels.dtype == native.pixels.dtype
    assert psnr(native.pixels, result.pixels) >= 35
    assert result.metadata.icc == native.metadata.icc


def test_the_browser_decodes_what_python_cannot(studio):
    studio.open(encoded(badge(), "AVIF", quality=100, subsampling="4:4:4"), "k=1&method=nearest")
    assert psnr(badge(), decoded(studio.download())) >= 40


@pytest.mark.parametrize(
    ("ground", "coding"),
    [((0, 0, 0, 0), {"subsampling": "4:4:4"}), ((245, 245, 245), {"subsampling": "4:2:0", "range": "limited"})],
    ids=["full range with alpha", "limited range"],
)
def test_an_animated_avif_keeps_its_frames_and_tones(studio, ground, coding):
    frames = [badge((47, 35), colour, ground) for colour in (GREEN, (200, 0, 0), (10, 10, 10))]
    content = animated_avif(frames, [40, 90, 200], plays=2, **coding)
    studio.open(content, "k=1&method=nearest")
    result, native = read_frames(studio.download("Download WebP")), read_frames(content)
    assert (result.durations, result.plays) == ((40, 90, 200), 2)
    assert min(psnr(*pair) for pair in zip(native.frames, result.frames, strict=True)) >= 45


def test_a_browser_without_a_video_decoder_says_that_an_avifs_frames_are_lost(studio):
    studio.page.evaluate("() => { [window.kept, window.VideoDecoder] = [VideoDecoder, undefined] }")
    try:
        studio.open(animated_avif(walk(False)), "k=1&method=nearest")
    finally:
        studio.page.evaluate("() => { window.VideoDecoder = kept }")
    expect(studio.status).to_contain_text("could not decode the whole animation, so only its first frame is used")


def test_a_gif_that_is_cut_short_opens_as_its_first_frame(studio):
    studio.open(written(walk(False), "gif")[:-30], "k=1&method=nearest", "cut.gif")
    expect(studio.status).to_contain_text("cut short, so only its first frame is used")
    expect(studio.command).to_have_text("erdlite scale cut.gif -k 1 -m nearest --first-frame")
    np.testing.assert_array_equal(decoded(studio.download()), walk(False)[0])


#: Files for which Pyodide's Pillow has no codec or no colour management, with the largest error in levels.
BEYOND_PYODIDES_PILLOW = {
    "CMYK JPEG": (lambda: saved(Image.fromarray(badge()).convert("CMYK"), "JPEG", icc_profile=cmyk_profile()), 4),
    "Lab TIFF": (lambda: by_tifffile(badge(), photometric="cielab"), 1),
    **{f"{codec} TIFF": (partial(with_codec, badge(), codec), 0) for codec in ("jpeg", "lzma", "zstd", "webp")},
}


@pytest.mark.parametrize("name", BEYOND_PYODIDES_PILLOW)
def test_files_beyond_pyodides_pillow_open_as_they_do_natively(studio, name):
    make, tolerance = BEYOND_PYODIDES_PILLOW[name]
    studio.open(make(), "k=1&method=nearest", name)
    studio.expect_ready(name)
    expected = badge() if name == "zstd TIFF" else read_image(make()).pixels  # not every native Pillow has it
    assert np.abs(decoded(studio.download()).astype(int) - expected).max() <= tolerance


def test_a_compressed_tiff_keeps_its_sixteen_bits(studio):
    deep = np.random.default_rng(0).integers(0, 65536, (20, 30), np.uint16)
    studio.open(encoded(deep, "TIFF", compression="tiff_lzw"), "k=1&method=nearest")
    np.testing.assert_array_equal(decoded(studio.download()), deep)


def test_the_screen_applies_a_colour_profile(studio, corpus):
    swapping = Image.open(corpus / "formats/icc/rgb_to_gbr.jpg").info["icc_profile"]
    studio.open(encoded(badge(colour=(255, 0, 0)), icc_profile=swapping))
    screen = studio.screen()
    assert count(screen, (255, 0, 0)) == 0 < count(screen, (0, 255, 0)) + count(screen, (0, 0, 255))


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"%PDF-1.7", "it is a PDF"),
        (b"words", "not an image"),
        (b"\0\0\0\x18ftypheic" + bytes(64), "cannot decode this HEIC"),
        (encoded(badge())[:200], "cut short"),
    ],
    ids=["pdf", "text", "heic", "cut"],
)
def test_a_bad_file_is_told_and_the_open_image_stays(studio, content, reason):
    studio.open(badge(), "k=3&method=nearest")
    studio.pick(("<i>bad.png", content))
    expect(studio.status).to_contain_text("Could not open <i>bad.png")
    expect(studio.status).to_contain_text(reason)
    np.testing.assert_array_equal(decoded(studio.download()), badge().repeat(3, 0).repeat(3, 1))


def test_a_result_larger_than_a_phones_canvas_is_shown_and_downloads(studio):
    studio.open(np.full((1024, 1025), 90, np.uint8), "method=nearest&against=nearest")
    assert count(studio.screen(), (90, 90, 90)) > 100_000
    result = Image.open(io.BytesIO(studio.download()))
    assert (result.size, result.getextrema()) == ((4100, 4096), (90, 90))
    studio.field("Factor").fill("64")
    expect(studio.page.get_by_text("65600×65536 is too large for a browser")).to_be_visible()
    expect(studio.png).to_be_disabled()


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WebP"])
def test_an_animation_keeps_its_frames_and_timing(studio, kind):
    frames = [badge(colour=colour) for colour in (GREEN, (200, 0, 0), (0, 0, 200))]
    timing = {"save_all": True, "duration": [40, 90, 200], "loop": 3, "lossless": True}
    studio.open(
        encoded(frames[0], kind, append_images=list(map(Image.fromarray, frames[1:])), **timing), "k=2&method=nearest"
    )
    expect(studio.status).to_contain_text("the first of 3 frames")
    result = Image.open(io.BytesIO(studio.download(f"Download {kind}")))
    assert (result.format, result.n_frames, result.info["loop"]) == (kind.upper(), 3, 3)
    for number, frame in enumerate(frames):
        result.seek(number)
        assert psnr(frame.repeat(2, 0).repeat(2, 1), np.array(result.convert("RGB"))) > 45
        assert result.info["duration"] == timing["duration"][number]
    studio.field("First frame").check()
    assert getattr(Image.open(io.BytesIO(studio.download(f"Download {kind}"))), "n_frames", 1) == 1


def test_the_files_options_reach_the_download_the_command_and_the_link(studio, check_axe):
    stripe = np.zeros((8, 8), np.uint8)
    stripe[:, 0] = 200
    studio.open(stripe, "k=2&method=bilinear")
    studio.page.get_by_text("Textures, metadata and resolution").click()
    studio.field("Wrap").check()
    studio.field("Keep metadata").check()
    studio.field("DPI").fill("300")
    result = Image.open(io.BytesIO(studio.download()))
    assert (result.getpixel((15, 0)), round(result.info["dpi"][0])) == (50, 300)
    expect(studio.command).to_have_text("erdlite scale picture.png -k 2 -m bilinear --wrap --keep-metadata --dpi 300")
    studio.expect_link("against=bicubic&file.dpi=300&file.wrap=true")
    check_axe(studio.page)
    studio.follow("method=nearest&file.keep_metadata=true&file.separate_alpha=true")
    expect(studio.field("Keep metadata")).not_to_be_checked()
    expect(studio.field("Separate alpha")).to_be_checked()


@pytest.mark.console_errors("Failed to load resource")
def test_a_file_waits_for_python_and_outlasts_a_failed_download_and_a_dead_or_stuck_worker(loading):
    studio = loading("#k=2&method=nearest")
    picture = badge(colour=GREEN)
    studio.deliver("drop", "early.png", picture)
    expect(studio.status).to_contain_text("early.png is next")
    studio.page.wait_for_function("() => document.querySelector('picture-viewer').control.picture.width === 48")
    assert count(studio.screen(), GREEN) > 1000

    studio.refuse()
    expect(studio.status).to_contain_text("Python could not be loaded")
    studio.button("Try again").click()
    studio.expect_ready("early.png")

    studio.page.workers[-1].evaluate("() => { setTimeout(() => close()) }")
    expect(studio.status).to_contain_text("Python stopped unexpectedly")
    expect(studio.png).to_be_disabled()
    studio.button("Try again").click()
    studio.expect_ready("early.png")

    studio.page.workers[-1].evaluate("() => { setTimeout(() => { for (;;); }) }")
    studio.field("Method").select_option("bilinear")
    studio.button("Cancel").click()
    studio.field("Method").select_option("nearest")
    np.testing.assert_array_equal(decoded(studio.download()), picture.repeat(2, 0).repeat(2, 1))
