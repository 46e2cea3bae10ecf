import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import erdlite
from erdlite.animation.scaling import REACH, animation_steps, in_turn
from erdlite.animation.stillness import cover, first_seen
from erdlite.files.images.raster import Animation, Metadata
from erdlite.files.images.read import read_frames
from erdlite.pipeline import Texture
from erdlite.restore.evidence.pixel_art import block_side
from erdlite.steps import drain
from erdlite.view import View
from tests.files.made import logo, noise
from tests.files.test_frames import DURATIONS, walk, written


def scaled(frames, factor, method, texture=None, **more):
    animation = Animation.of(frames, [50] * len(frames), 0, Metadata())
    view = View.scaled(animation.size, factor)
    return drain(animation_steps(animation, view, method, {}, texture or Texture(), **more)).frames


@given(
    places=st.lists(st.tuples(st.integers(0, 39), st.integers(0, 49)), min_size=2, max_size=6),
    channels=st.sampled_from([(), (2,), (3,), (4,)]),
    factor=st.sampled_from([0.4, 1, 2, 2.7]),
    wrap=st.booleans(),
    separate_alpha=st.booleans(),
)
def test_a_local_method_gives_what_it_gives_frame_by_frame(places, channels, factor, **texture):
    frames = np.stack([noise((40, 50, *channels))] * len(places))
    for frame, (top, left) in zip(frames, places, strict=True):
        frame[top : top + 5, left : left + 3] = frame[-1 - top, -1 - left] = 200
    expected = np.stack([erdlite.scale(frame, factor, method="lanczos", **texture) for frame in frames])
    assert np.abs(scaled(frames, factor, "lanczos", Texture(**texture)) - expected.astype(int)).max() <= 1


def test_a_fit_does_not_shimmer_and_sees_each_thing_once():
    frames = np.stack([logo(48)] * 5)
    for frame, left in zip(frames, (6, 20, 20, 34, 6), strict=True):
        frame[20:26, left : left + 6] = (0, 160, 0)
    shares = []

    def run(jobs, weights):
        shares.extend(weights)
        return in_turn(pickle.loads(pickle.dumps(jobs)), weights)

    result = scaled(frames, 2, "fit", run=run)
    assert (len(shares), shares[0]) == (2, 1)
    assert sum(shares[1:]) < 0.8
    np.testing.assert_array_equal(result[2], result[1])
    np.testing.assert_array_equal(result[4], result[0])
    moving = np.zeros((48, 48), bool)
    moving[20 - REACH : 26 + REACH, 6 - REACH : 40 + REACH] = True
    assert (result == result[0])[:, ~moving.repeat(2, 0).repeat(2, 1)].all()
    np.testing.assert_array_equal(result[3, :, 2 * (12 + REACH) : 60], result[0, :, 2 * (12 + REACH) : 60])
    assert np.abs(result.reshape(5, 48, 2, 48, 2, 3).mean(axis=(2, 4)) - frames).mean(axis=(1, 2, 3)).max() < 1.5


@pytest.mark.parametrize("wrap", [False, True])
def test_first_seen_against_comparing_every_pair(wrap, monkeypatch):
    monkeypatch.setattr("erdlite.animation.stillness.BAND_SAMPLES", 100)
    frames = (np.random.default_rng(2).random((6, 9, 8)) < 0.04).astype(np.uint8)
    padded = np.pad(frames, ((0, 0), (1, 1), (1, 1)), "wrap" if wrap else "edge")
    squares = np.lib.stride_tricks.sliding_window_view(padded, (3, 3), (1, 2))
    expected = (squares[:, None] == squares[None]).all(axis=(4, 5)).argmax(axis=1)
    np.testing.assert_array_equal(first_seen(frames, 1, wrap, False), expected)


def test_blocks_stay_whole_on_a_sheet():
    frames = np.stack([noise((40, 40))] * 4)
    for number, frame in enumerate(frames):
        frame[9 * number + 3, 20 : 21 + number] = 0
    frames, sides = frames.repeat(3, 1).repeat(3, 2), []

    def run(jobs, _weights):
        sides.extend(block_side(job.args[0]) for job in jobs)
        raise InterruptedError

    with pytest.raises(InterruptedError):
        scaled(frames, 2, "fit", run=run)
    assert sides == [3, 3]


def test_processes_give_what_one_gives():
    frames = np.stack([np.zeros((30, 30), np.uint8)] * 2)
    frames[1, 12:16, 12:16] = 200
    animation, view = Animation.of(frames, [50, 50], 0, Metadata()), View.scaled((30, 30), 2)
    one, two = (drain(animation_steps(animation, view, "fit", {"jobs": jobs})).frames for jobs in (1, 2))
    np.testing.assert_array_equal(one, two)
    assert one[1, 28, 28] == 200


def test_things_far_apart_get_a_box_each():
    mask = np.zeros((40, 40), bool)
    mask[2, 3] = mask[4, 6] = mask[3, 30] = mask[35, 5] = True
    boxes = sorted((rows.start, rows.stop, columns.start, columns.stop) for rows, columns in cover(mask, 10))
    assert boxes == [(2, 5, 3, 7), (3, 4, 30, 31), (35, 36, 5, 6)]


@pytest.mark.parametrize(("source", "target"), [("gif", "png"), ("png", "webp"), ("webp", "gif")])
def test_scale_file_keeps_frames_timing_loops_and_transparency(source, target, tmp_path):
    (tmp_path / "in").write_bytes(written(walk(True), source, plays=3))
    erdlite.scale_file(tmp_path / "in", tmp_path / f"out.{target}", 2, method="nearest")
    result = read_frames(tmp_path / f"out.{target}")
    np.testing.assert_array_equal(result.frames * (result.frames[..., 3:] > 0), walk(True).repeat(2, 1).repeat(2, 2))
    assert (result.durations, result.plays) == (DURATIONS, 3)


@pytest.mark.filterwarnings("error::erdlite.ErdliteWarning")
def test_one_picture_on_request_or_with_a_notice(tmp_path, monkeypatch):
    (tmp_path / "in.gif").write_bytes(written(walk(False), "gif"))
    monkeypatch.setattr(erdlite.limits, "output_pixels", 3 * 48 * 48)
    with pytest.raises(erdlite.LimitError, match="4 frames of 48×48"):
        erdlite.scale_file(tmp_path / "in.gif", tmp_path / "out.png", 2, method="nearest")
    erdlite.scale_file(tmp_path / "in.gif", tmp_path / "out.png", 2, method="nearest", first_frame=True)
    assert not Image.open(tmp_path / "out.png").is_animated
    with pytest.warns(erdlite.ErdliteWarning, match="only the first frame"):
        erdlite.scale_file(tmp_path / "in.gif", tmp_path / "out.tif", 2, method="nearest")
