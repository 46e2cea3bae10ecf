"""Files that the page can read only in part, or only through the browser's decoder."""

import numpy as np
import pytest
from PIL import Image, features

from erdlite import ErdliteWarning
from erdlite.bridge import reading
from erdlite.bridge.reading import list_tracks, read_content
from erdlite.files.images.raster import NoDecoderError
from erdlite.files.images.read import read_frames
from tests.files.made import animated_avif, profile, saved
from tests.files.test_frames import DURATIONS, walk, written

pytestmark = pytest.mark.filterwarnings("error")
FRAMES = walk(False)


def as_a_canvas_gives(pixels):
    return saved(Image.fromarray(pixels).convert("RGBA"), "PNG")


def as_a_video_decoder_gives(frames, mode="YCbCr"):
    """Pillow's YCbCr is BT.601 at full range. Alpha is the first plane of its own track."""
    planes = [np.asarray(Image.fromarray(frame).convert(mode)).transpose(2, 0, 1).tobytes() for frame in frames]
    return [{"layout": "I444", "fullRange": True, "planes": each} for each in planes]


@pytest.mark.parametrize("extension", ["gif", "png", "webp"])
def test_an_animation_that_is_cut_short_opens_as_its_first_frame(extension):
    with pytest.warns(ErdliteWarning, match="^the animation is damaged or cut short, so only its first frame is used$"):
        raster, damaged = read_content(written(FRAMES, extension)[:-30], True, None)
    np.testing.assert_array_equal(raster.pixels, FRAMES[0])
    assert damaged


def test_an_avif_that_is_cut_short_is_not_blamed_on_the_browser(monkeypatch):
    content = animated_avif(FRAMES)
    monkeypatch.setattr(features, "check", lambda _: False)
    for data, reason in ((content, "this browser cannot decode"), (content[:-20], "the AVIF file is cut short")):
        with pytest.raises(NoDecoderError, match=reason):
            read_content(data, True, None)


def test_the_samples_of_an_avifs_tracks_are_its_media_data():
    content = animated_avif(walk(True))
    colour, alpha = list_tracks(content, True)
    samples = sorted(colour["samples"] + alpha["samples"])
    assert [start + length for start, length in samples] == [start for start, _ in samples[1:]] + [len(content)]
    assert (len(samples), samples[0][0]) == (8, content.index(b"mdat") + 4)
    assert (colour["codec"], colour["size"]) == ("av01.0.00M.08", (24, 24))
    assert [track["samples"] for track in list_tracks(content, False)] == [colour["samples"][:1], alpha["samples"][:1]]
    assert list_tracks(saved(FRAMES[0], "AVIF"), True) == []


def test_damaged_tracks_are_listed_or_passed_over():
    content, random = np.frombuffer(animated_avif(FRAMES), np.uint8), np.random.default_rng(4)
    counts = set()
    for _ in range(500):
        damaged = content.copy()
        damaged[random.integers(0, len(content), 4)] = random.integers(0, 256, 4)
        counts.add(len(list_tracks(damaged.tobytes(), True)))
    assert counts == {0, 1}


def test_the_browsers_frames_get_the_files_times_plays_profile_and_tags():
    frames = walk(True)
    content = animated_avif(frames, DURATIONS, plays=3, xmp=b"<x/>", icc_profile=profile())
    tracks = [as_a_video_decoder_gives(frames), as_a_video_decoder_gives(frames[..., 3], "RGB")]
    animation = read_content(content, True, None, {"tracks": tracks}).raster
    np.testing.assert_allclose(animation.frames, frames.astype(int), atol=3)
    assert (animation.durations, animation.plays) == (DURATIONS, 3)
    assert (animation.metadata.icc, animation.metadata.tags.xmp) == (profile(), b"<x/>")


@pytest.mark.parametrize("boxes", [b"irot\1", b"irot\3", b"imir\0", b"imir\1"])
def test_the_browsers_frames_are_turned_as_pillow_turns_them(boxes):
    content = animated_avif(FRAMES[:2, :16], quality=95, subsampling="4:4:4")
    stored = {"tracks": [as_a_video_decoder_gives(read_frames(content).frames)]}
    at = content.rindex(b"ccst")  # a box of the track that can be spared
    turned = content[:at] + boxes.ljust(12, b"\0") + content[at + 12 :]
    frames = read_content(turned, True, None, stored).raster.frames
    np.testing.assert_allclose(frames, read_frames(turned).frames.astype(int), atol=3)


def test_a_still_from_the_browser_has_no_added_alpha_and_lost_frames_are_mentioned(monkeypatch):
    content, first = animated_avif(FRAMES), {"still": as_a_canvas_gives(FRAMES[0])}
    still = read_content(saved(FRAMES[0], "AVIF", xmp=b"<x/>"), True, None, first).raster
    assert (still.pixels.shape, still.metadata.tags.xmp) == ((24, 24, 3), b"<x/>")
    with pytest.warns(ErdliteWarning, match="could not decode the whole animation"):
        read_content(content, True, None, first)
    with pytest.warns(ErdliteWarning, match="only the first frame"):
        read_content(content, False, None, first)
    monkeypatch.setattr(reading, "ANIMATION_PIXELS", 2000)
    assert len(list_tracks(content, True)[0]["samples"]) == 1
    with pytest.warns(ErdliteWarning, match="too large"):
        read_content(content, True, None, first)
