"""Reading and writing animations. Pillow is the reference, except where it is wrong."""

import io
import struct
import warnings

import numpy as np
import pytest
from PIL import GifImagePlugin, Image, ImageSequence, PngImagePlugin

from erdlite import ErdliteError, ErdliteWarning, LimitError, limits
from erdlite.files.images.raster import Animation, Metadata
from erdlite.files.images.read import read_frames, read_image, read_size
from erdlite.files.images.write import encode_image, find_format, save_image
from tests.files.made import animated_avif, logo, noise, saved

DURATIONS = (40, 80, 80, 200)


def walk(clear):
    """A square that crosses the logo, and rests for one frame."""
    frames = np.stack([np.dstack([logo(), np.full((24, 24), 255, np.uint8)])] * 4)
    if clear:
        frames[:, 12:] = 0
    for frame, left in zip(frames, (1, 7, 7, 15), strict=True):
        frame[9:15, left : left + 5] = (0, 160, 0, 255)
    return frames if clear else frames[..., :3]


def written(frames, extension, durations=DURATIONS, plays=0, quality=None):
    file = io.BytesIO()
    save_image(file, Animation.of(frames, durations, plays, Metadata()), find_format(extension), quality)
    return file.getvalue()


def as_pillow_sees(data):
    frames, durations = [], []
    for frame in ImageSequence.Iterator(Image.open(io.BytesIO(data))):
        frames.append(np.asarray(frame.convert("RGBA")))
        durations.append(frame.info["duration"])
    return visible(np.stack(frames)), tuple(durations)


def visible(frames):
    frames = frames if frames.shape[3] == 4 else np.insert(frames, 3, 255, axis=3)
    return frames * (frames[..., 3:] > 0)


@pytest.mark.parametrize("clear", [False, True])
@pytest.mark.parametrize("extension", ["gif", "png", "webp"])
def test_frames_and_times_are_written_as_they_are(extension, clear):
    data = written(walk(clear), extension)
    ours = read_frames(data)
    for frames, durations in (as_pillow_sees(data), (visible(ours.frames), ours.durations)):
        np.testing.assert_array_equal(frames, visible(walk(clear)))
        assert durations == DURATIONS


@pytest.mark.parametrize(("plays", "in_a_gif"), [(0, 0), (1, None), (4, 3)])
def test_a_gif_counts_repeats_and_the_others_count_plays(plays, in_a_gif):
    for extension, stored in (("gif", in_a_gif), ("png", plays), ("webp", plays)):
        data = written(walk(False), extension, plays=plays)
        assert (Image.open(io.BytesIO(data)).info.get("loop"), read_frames(data).plays) == (stored, plays)


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        *[("GIF", {"disposal": number}) for number in (1, 2, 3)],
        *[("PNG", {"disposal": number, "blend": blend}) for number, blend in ((0, 0), (0, 1), (1, 0), (1, 1), (2, 0))],
        ("WEBP", {"lossless": True}),
    ],
)
def test_what_pillow_writes_is_read_as_pillow_reads_it(kind, settings):
    first, *rest = map(Image.fromarray, walk(True)[[0, 1, 3]])
    data = saved(first, kind, save_all=True, append_images=rest, duration=[30, 50, 70], **settings)
    animation = read_frames(data)
    np.testing.assert_array_equal(visible(animation.frames), as_pillow_sees(data)[0])
    assert animation.durations == (30, 50, 70)


def test_the_public_gifs_are_read_as_pillow_reads_them(corpus):
    for path in (corpus / "formats/gif").glob("*.gif"):
        np.testing.assert_array_equal(visible(read_frames(path).frames), as_pillow_sees(path.read_bytes())[0])


def test_a_half_clear_frame_over_an_opaque_one_is_opaque():
    red, haze = Image.new("RGBA", (2, 2), "red"), Image.new("RGBA", (2, 2), (0, 0, 255, 128))
    data = saved(red, "PNG", save_all=True, append_images=[haze], blend=PngImagePlugin.Blend.OP_OVER)
    assert read_frames(data).frames[1, 0, 0].tolist() == [127, 0, 128, 255]


def test_transparency_that_starts_after_the_first_frame_of_a_gif():
    screen = b"GIF89a" + struct.pack("<2H3B", 2, 1, 0x80, 0, 0) + bytes([255, 0, 0, 0, 0, 255])
    first = GifImagePlugin.getdata(Image.new("L", (2, 1), 0), disposal=2)
    second = GifImagePlugin.getdata(Image.fromarray(np.array([[1, 0]], np.uint8)), transparency=0)
    frames = read_frames(b"".join([screen, *first, *second, b";"])).frames
    assert frames[..., 3].tolist() == [[[255, 255]], [[255, 0]]]


def test_the_fallback_of_an_apng_is_no_frame():
    frames = [Image.new("RGB", (4, 4), colour) for colour in ("white", "red", "blue")]
    data = saved(frames[0], "PNG", save_all=True, append_images=frames[1:], default_image=True)
    assert read_frames(data).frames[:, 0, 0].tolist() == [[255, 0, 0], [0, 0, 255]]
    assert read_image(data, mention_frames=False).pixels[0, 0].tolist() == [255, 0, 0]


@pytest.mark.parametrize("shape", [(), (2,), (3,), (4,)])
def test_an_apng_keeps_16_bits_and_thirds_of_a_frame(shape):
    frames = noise((2, 5, 6, *shape), np.uint16)
    animation = read_frames(written(frames, "png", (1000 / 30, 90_000)))
    np.testing.assert_array_equal(animation.frames, frames, strict=True)
    assert animation.durations == pytest.approx((1000 / 30, 90_000))


def test_rounding_times_for_a_gif_keeps_the_whole_length():
    with pytest.warns(ErdliteWarning, match="hundredths"):
        assert read_frames(written(walk(False)[:3], "gif", [1000 / 30] * 3)).durations == (30, 40, 30)


@pytest.mark.filterwarnings("ignore:GIF has 256")
@pytest.mark.parametrize(("extension", "quality"), [("gif", None), ("webp", 60)])
def test_a_lossy_format_leaves_what_is_still_alone(extension, quality):
    frames = np.stack([noise((40, 40, 3))] * 4)
    for number, frame in enumerate(frames):
        frame[:4, :4] = frame[-4:, -4:] = 60 * number
    shown = as_pillow_sees(written(frames, extension, quality=quality))[0]
    assert (shown[:, 4:-4] == shown[0, 4:-4]).all()
    assert np.abs(shown[:, 1, 1, 1] - np.array([0, 60, 120, 180])).max() < 40


def test_a_gif_keeps_flat_colours_and_gives_a_new_scene_its_own():
    y, x = np.indices((64, 64)) * 4
    frames = np.stack([np.dstack(np.roll([x, y, 0 * x + 40 * k], k, axis=0)) for k in range(6)]).astype(np.uint8)
    frames[:, :8] = (17, 99, 201)
    with pytest.warns(ErdliteWarning, match="256 colours"):
        shown = as_pillow_sees(written(frames, "gif", [50] * 6))[0][..., :3]
    assert (shown[:, :8] == (17, 99, 201)).all()
    assert np.sqrt(((shown - frames.astype(float)) ** 2).mean()) < 4.5


@pytest.mark.parametrize("extension", ["gif", "png", "webp"])
def test_the_limit_counts_all_frames(extension, monkeypatch):
    data = written(walk(False), extension)
    monkeypatch.setattr(limits, "input_pixels", 2000)
    with pytest.raises(LimitError, match="4 frames of 24×24"):
        read_frames(data)
    assert read_image(data, mention_frames=False).size == (24, 24)


@pytest.mark.parametrize("extension", ["gif", "png", "webp"])
def test_an_animation_that_is_cut_short_still_gives_its_first_frame(extension):
    data = written(walk(False), extension)[:-30]
    with pytest.raises(ErdliteError, match=r"cut short.*--first-frame"):
        read_frames(data)
    with pytest.warns(ErdliteWarning, match="only the first frame"):
        np.testing.assert_array_equal(read_image(data).pixels, walk(False)[0])


@pytest.mark.parametrize("extension", ["gif", "png", "webp", "avif"])
def test_no_cut_loses_frames_unnoticed_and_the_advice_is_true(extension):
    frames = noise((3, 4, 4, 3)) // 128 * 255
    data = animated_avif(frames) if extension == "avif" else written(frames, extension, DURATIONS[:3])
    for length in range(780 if extension == "gif" else 20, len(data)):  # a GIF starts with its colour table
        with warnings.catch_warnings(record=True, action="always") as notices:
            try:
                count = len(getattr(read_frames(data[:length]), "frames", [0]))
            except ErdliteError as error:
                if "--first-frame" in str(error):
                    assert read_image(data[:length]).size == (4, 4)
            else:
                assert count == 3 or "later frames may have been cut off" in str(notices[0].message)


def test_a_gif_that_lacks_only_its_trailer_keeps_its_frames():
    with pytest.warns(ErdliteWarning, match="no end marker after frame 4"):
        np.testing.assert_array_equal(read_frames(written(walk(False), "gif")[:-1]).frames, walk(False))


RED, GREEN, BLUE, CLEAR = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255), (0, 0, 0, 0)


def gif_of(*frames, aspect=0):
    """On an 8×8 screen with a green background. Each frame is a square: its colour, side, offset and disposal."""
    colours = [RED, GREEN, BLUE, CLEAR]
    screen = b"GIF89a" + struct.pack("<2H3B", 8, 8, 0x81, 1, aspect) + np.uint8(colours)[:, :3].tobytes()
    blocks = [
        b"".join(GifImagePlugin.getdata(Image.new("L", (side, side), colours.index(colour)), (at, at), disposal=then))
        for colour, side, at, then in frames
    ]
    return b"".join([screen, *blocks, b";"])


@pytest.mark.parametrize(
    ("frames", "diagonal"),
    [
        ([(RED, 8, 0, 2), (BLUE, 2, 2, 1)], [CLEAR, BLUE, CLEAR, CLEAR]),
        ([(RED, 2, 2, 1), (BLUE, 2, 4, 1)], [CLEAR, RED, BLUE, CLEAR]),
        ([(RED, 8, 0, 1), (BLUE, 2, 2, 4), (GREEN, 2, 4, 1)], [RED, RED, GREEN, RED]),
        ([(RED, 8, 0, 1), (BLUE, 4, 6, 1), (GREEN, 2, 9, 1)], [RED, RED, RED, BLUE]),
        ([(RED, 8, 2, 1), (BLUE, 4, 8, 1)], [CLEAR, RED, RED, RED, BLUE]),
    ],
    ids=["disposal 2 clears", "the rim is clear", "disposal 4", "later frames are clipped", "the first frame is not"],
)
def test_a_gif_is_composed_as_browsers_show_it(frames, diagonal):
    data = gif_of(*frames)
    last = visible(read_frames(data).frames)[-1]
    assert [tuple(last[k, k]) for k in range(0, len(last), 2)] == diagonal
    assert read_size(data) == last.shape[:2]


def test_a_clipped_gif_frame_still_counts_against_the_limit():
    data = gif_of((RED, 8, 0, 1), (BLUE, 5, 0, 1)).replace(struct.pack("<2H", 5, 5), struct.pack("<2H", 60000, 60000))
    with pytest.raises(LimitError, match="60000×60000"):
        read_frames(data)


def test_a_gif_keeps_the_shape_of_its_pixels():
    wide = read_image(gif_of((RED, 8, 0, 1), aspect=113)).metadata.scaled(2, 2)
    assert wide.density == (1, 2)
    assert encode_image(logo(), "gif", wide)[12] == 113
    assert read_image(gif_of((RED, 8, 0, 1), aspect=49)).metadata.density is None
    with pytest.warns(ErdliteWarning, match="stretched"):
        assert encode_image(logo(), "gif", Metadata(density=(1, 9)))[12] == 0


@pytest.mark.parametrize("quality", [None, 80])
def test_a_webp_declares_alpha_if_a_frame_has_it(quality):
    data = written(walk(False), "webp", quality=quality)
    assert bool(data[20] & 0x10) == (b"ALPH" in data) == bool(quality)
    assert as_pillow_sees(data)[0][..., 3].min() == 255


@pytest.mark.parametrize("plays", [0, 1, 3])
def test_an_avif_plays_as_often_as_its_edit_list_says(plays):
    animation = read_frames(animated_avif(walk(False), DURATIONS, plays))
    assert (animation.plays, animation.durations) == (plays, DURATIONS)
