"""Animations, textures and metadata: the page's download is the file that the command writes."""

import io

import numpy as np
import pytest
from PIL import Image, ImageSequence

import erdlite
from erdlite.bridge import downloads, reading, session, sharing
from erdlite.cli import main
from erdlite.steps import drain
from tests.pictures import badge, decoded, encoded

BADGE = badge((32, 24))


def moving(kind="GIF"):
    frames = [np.hstack([BADGE, np.roll(BADGE, 3 * number, axis=0)]) for number in range(3)]
    rest = [Image.fromarray(frame) for frame in frames[1:]]
    return encoded(frames[0], kind, save_all=True, append_images=rest, duration=[40, 90, 200], loop=2)


def frames_of(content):
    image = Image.open(io.BytesIO(content))
    frames = [(np.array(frame.convert("RGBA")), frame.info.get("duration")) for frame in ImageSequence.Iterator(image)]
    return np.stack([pixels for pixels, _ in frames]), [duration for _, duration in frames]


def download(key, method, extension, texture=None, **options):
    """With a helper that does all that it is offered."""
    recipe = {"method": method, "options": {}} | ({"texture": texture} if texture else {})
    pieces = []
    for item in session.export(key, recipe, 1 if method == "denoise" else 2, extension, options):
        pieces.append(item.get("piece", b""))
        while "share" in item and (loan := sharing.lend(item["share"])):
            sharing.hand_in(item["share"], loan["number"], drain(sharing.perform(loan["job"])))
    return b"".join(pieces)


def command(tmp_path, content, extension, *words):
    (tmp_path / "in").write_bytes(content)
    assert main([words[0], str(tmp_path / "in"), *words[1:], "-o", str(tmp_path / f"out.{extension}")]) == 0
    return (tmp_path / f"out.{extension}").read_bytes()


@pytest.mark.filterwarnings("ignore:GIF has 256 colours")
@pytest.mark.parametrize(("method", "extension"), [("fit", "png"), ("bicubic", "gif"), ("denoise", "webp")])
def test_an_animation_keeps_its_frames(open_file, tmp_path, method, extension):
    key, opened = open_file(moving())
    assert opened["frames"] == 3
    result = download(key, method, extension)
    words = ["denoise"] if method == "denoise" else ["scale", "-k", "2", "-m", method]
    assert result == command(tmp_path, moving(), extension, *words)
    assert frames_of(result)[1] == [40, 90, 200]


def test_one_frame_is_saved_on_request_or_with_a_note(open_file):
    key, _ = open_file(moving("PNG"))
    assert len(frames_of(download(key, "nearest", "png", first_frame=True))[0]) == 1
    with pytest.warns(erdlite.ErdliteWarning, match="first frame"):
        assert decoded(download(key, "nearest", "jpg")).shape == (48, 128, 3)


def test_the_limits_count_all_frames(open_file, monkeypatch):
    monkeypatch.setattr(downloads, "ANIMATION_PIXELS", 2 * 128 * 48)
    with pytest.raises(erdlite.ErdliteError, match="3 frames of 128×48 is too large"):
        download(open_file(moving())[0], "nearest", "gif")
    monkeypatch.setattr(reading, "ANIMATION_PIXELS", 2 * 64 * 24)
    with pytest.warns(erdlite.ErdliteWarning, match="only its first frame"):
        assert open_file(moving())[1]["frames"] == 1


@pytest.mark.parametrize("name", ["wrap", "separate_alpha"])
@pytest.mark.parametrize("method", ["bicubic", "denoise"])
def test_a_texture_is_treated_as_one(open_file, tmp_path, name, method):
    pixels = np.random.default_rng(0).integers(0, 256, (12, 16, 4), np.uint8)
    pixels[:6, :8, 3] = 0
    key, _ = open_file(encoded(pixels))
    result = decoded(download(key, method, "png", {name: True}))
    words = ["denoise"] if method == "denoise" else ["scale", "-k", "2", "-m", method]
    native = command(tmp_path, encoded(pixels), "png", *words, "--" + name.replace("_", "-"))
    np.testing.assert_array_equal(result, decoded(native))
    assert (result != decoded(download(key, method, "png"))).any()


@pytest.mark.parametrize("extension", ["png", "jpg"])
def test_metadata_is_kept_only_on_request(open_file, extension):
    exif = Image.Exif()
    exif[0x010F] = "A maker"
    key, _ = open_file(encoded(BADGE, "JPEG", exif=exif))
    assert 0x010F not in Image.open(io.BytesIO(download(key, "nearest", extension))).getexif()
    kept = Image.open(io.BytesIO(download(key, "nearest", extension, keep_metadata=True, dpi=300)))
    assert kept.getexif()[0x010F] == "A maker"
    assert kept.info["dpi"] == pytest.approx((300, 300), abs=0.1)


def test_a_helper_refuses_a_file_over_its_own_limit(open_file):
    assert open_file(moving(), None, None, 3 * 64 * 24)[1]["frames"] == 3
    with pytest.raises(erdlite.ErdliteError, match="over 4,000 pixels"):
        open_file(moving(), None, None, 4000)


@pytest.mark.parametrize(
    ("content", "extension"), [(encoded(BADGE), "png"), (moving(), "webp")], ids=["still", "moving"]
)
def test_a_printed_size_with_no_background_is_the_commands_file(open_file, tmp_path, content, extension, recwarn):
    key, _ = open_file(content)
    recipe, options = (
        {"method": "bicubic", "options": {}, "finish": {"background": False}},
        {"width": "1cm", "dpi": 254},
    )
    ours = b"".join(item.get("piece", b"") for item in session.export(key, recipe, 4, extension, options))
    flags = "-m", "bicubic", "--no-background", "--width", "1cm", "--dpi", "254"
    frames = frames_of(ours)[0]
    assert np.array_equal(frames, frames_of(command(tmp_path, content, extension, "scale", *flags))[0])
    assert (frames.shape[2], frames[..., 3].min()) == (100, 0)
