"""Pictures of several tiles. The tiles are made small, and so is what counts as a large picture."""

import numpy as np
import pytest

import erdlite
from erdlite.bridge import bands, document, session, sharing, tiled
from erdlite.bridge.painting import binned
from erdlite.fit import mosaic
from erdlite.metrics import psnr
from erdlite.steps import drain
from tests.pictures import badge, decoded, encoded

PICTURE = np.tile(badge((40, 30)), (2, 3, 1))
FIT = {"method": "fit", "options": {"effort": 1}}
CORNER = (480, 240), (380, 180, 100, 60)  #: at 4×, inside the last tile


@pytest.fixture(autouse=True)
def _small_tiles(monkeypatch):
    monkeypatch.setattr(mosaic, "SIDE", 40)
    monkeypatch.setattr(document, "WHOLE_PIXELS", 5000)
    monkeypatch.setattr(document, "OVERVIEW_PIXELS", 2000)
    monkeypatch.setattr(bands, "SHARED_BAND_PIXELS", 4000)
    monkeypatch.setattr(bands, "BLOCK_PIXELS", 2500)


def helped(call):
    """The call's items, with a helper that does a job after every fifth."""
    for count, item in enumerate(call):
        yield item
        if "share" in item and count % 5 == 0 and (loan := sharing.lend(item["share"])):
            sharing.hand_in(item["share"], loan["number"], drain(sharing.perform(loan["job"])))


def content(items):
    return b"".join(item.get("piece", b"") for item in items)


def test_a_jpeg_gives_the_commands_pixels_with_or_without_help(open_file, tmp_path):
    (tmp_path / "in.jpg").write_bytes(encoded(PICTURE, "JPEG", quality=60))
    erdlite.scale_file(tmp_path / "in.jpg", tmp_path / "out.png", 2.5, effort=1)
    native = decoded((tmp_path / "out.png").read_bytes())
    (first, _), (second, _) = (open_file((tmp_path / "in.jpg").read_bytes()) for _ in range(2))
    alone = content(session.export(first, FIT, 2.5, "png"))
    assert content(helped(session.export(second, FIT, 2.5, "png"))) == alone
    assert np.abs(decoded(alone).astype(int) - native).max() <= 1
    assert psnr(native, decoded(content(session.export(first, FIT, 2.5, "webp")))) > 60
    window = drain(session.paint(first, FIT, (300, 150), (90, 60, 70, 50)))
    assert np.abs(window[..., :3].astype(int) - native[60:110, 90:160]).max() <= 1


def test_the_part_in_sight_is_sharp_at_once_and_its_tile_goes_first(open_file, monkeypatch):
    key, _ = open_file(encoded(PICTURE))
    truth = erdlite.scale(PICTURE, 4, effort=1)[180:, 380:]
    assert psnr(truth, erdlite.scale(PICTURE, 4, method="bicubic")[180:, 380:]) < 30
    assert psnr(truth, drain(session.preview(key, FIT, *CORNER, True))[..., :3]) > 35

    work = session.prepare(key, FIT)
    assert next(item for item in work if "redraw" in item)["redraw"]
    with monkeypatch.context() as patch:
        patch.setattr(tiled.Plan, "glimpse", None)
        assert psnr(truth, drain(session.preview(key, FIT, *CORNER, True))[..., :3]) > 60

    # In a wide view, the tiles that are missing leave no hole and no seam.
    wide = drain(session.preview(key, FIT, (120, 60), (0, 0, 120, 60), True))
    assert np.abs(wide[..., :3].astype(int) - PICTURE).max() <= 12


def test_a_large_picture_is_shown_from_a_small_copy_when_all_of_it_is_in_sight(open_file):
    key, opened = open_file(encoded(PICTURE))
    halved = PICTURE.reshape(30, 2, 60, 2, 3).mean(axis=(1, 3))
    assert (opened["width"], opened["height"]) == (120, 60)
    np.testing.assert_allclose(opened["pixels"][..., :3], halved, atol=0.51)
    shown = drain(session.preview(key, FIT, (30, 15), (5, 2, 20, 10), True))
    np.testing.assert_allclose(shown[..., :3], halved.reshape(15, 2, 30, 2, 3).mean(axis=(1, 3))[2:12, 5:25], atol=0.51)
    assert binned(np.ones((1, 90, 1), np.float32), 10).tolist() == [[[1]] * 30]


def test_a_large_picture_refuses_what_has_no_tiles(open_file):
    key, _ = open_file(encoded(PICTURE))
    for call in (
        session.prepare(key, {"method": "mis", "options": {}}),
        session.prepare(key, {"method": "fit", "options": {"points": 100}}),
        session.export(key, FIT, 2, "pdf"),
        session.trial(key, FIT, 2),
    ):
        with pytest.raises(erdlite.ErdliteError, match=r"in a browser, .* takes images of up to"):
            drain(call)


def test_every_step_of_a_picture_of_two_tiles_can_be_shown(open_file):
    key, _ = open_file(encoded(PICTURE[:30, :80]))
    steps = drain(session.prepare(key, FIT))["steps"]
    names = [step["name"] for step in steps]
    assert names.index("Fitting tiles") > 3
    for index in {name: index for index, name in enumerate(names)}.values():
        assert drain(session.show_step(key, FIT, index))["layers"]["width"] == 80
