"""Large pictures, and sharing the work."""

import io
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect

import erdlite
from erdlite.metrics import psnr
from tests.browser.studio.driver import blur, count
from tests.pictures import badge, decoded, encoded

GREEN = (30, 160, 60)

# Notes the name of each function that a Python other than the first is called for, and each result handed in.
SPY = """() => {
  const post = Worker.prototype.postMessage;
  Object.assign(window, { cores: 2, helped: [], first: null });
  Worker.prototype.postMessage = function (message, ...rest) {
    const request = message.argumentList?.[1]?.value;
    if (request?.name) first ??= this;
    if (request?.name && this !== first) helped.push(request.name);
    if (request?.name === "hand_in" && request.args[2]) helped.push("a result");
    return post.call(this, message, ...rest);
  };
}"""


def test_a_phone_photo_opens_whole_and_is_sharp_in_sight_long_before_it_is_done(studio):
    photo = np.full((3000, 4000), 255, np.uint8)
    photo[:, 2020:] = 0
    studio.follow("k=2&method=fit")
    studio.pick(("photo.jpg", encoded(photo, "JPEG", quality=95)))
    studio.page.wait_for_function("() => document.querySelector('picture-viewer').right.showing.startsWith('preview')")
    studio.page.locator(".cancel").dispatch_event("click")
    expect(studio.status).to_contain_text("photo.jpg, 4000×3000")
    expect(studio.png).to_be_disabled()
    assert studio.camera()["k"] >= 3
    assert blur(studio.screen()[:, 320:]) < 2.5


def test_an_image_too_large_for_the_page_or_the_settings_can_be_shrunk_and_then_cropped(studio, check_axe):
    photo = np.zeros((3600, 4800), np.uint8)
    photo[1200:2400] = 200
    studio.open(encoded(photo, "JPEG"), "k=0.1&method=nearest&against=nearest", "photo.jpg")
    expect(studio.status).to_contain_text("too large")
    expect(studio.page.locator("#oversize")).to_contain_text("erdlite scale photo.jpg")
    check_axe(studio.page)
    studio.button("Shrink to 4163×3122").click()
    assert (decoded(studio.download()) > 100).mean() == pytest.approx(1 / 3, abs=0.01)
    expect(studio.button("Download PDF")).to_be_disabled()

    studio.field("Test").check()
    expect(studio.page.locator("#oversize")).to_contain_text("these settings take up to 2.5")
    studio.page.get_by_role("button", name="Crop to 1825×1369").click()
    studio.field("Compare").check()
    assert (decoded(studio.download()) > 100).mean() == pytest.approx(3122 / 3 / 1369, abs=0.02)


def test_a_second_worker_shares_files_and_tiles_and_changes_no_pixel(studio):
    page = studio.page
    strip = encoded(np.tile(badge((60, 16), GREEN), (1, 22, 1)))
    studio.open(strip, "k=2&method=fit&method.effort=1")
    alone = studio.download()
    assert psnr(erdlite.scale(decoded(strip), 2, effort=1), decoded(alone)) >= 50

    page.evaluate(SPY)
    try:
        # The first Python waits for no helper, so it may finish a few zips before that has started.
        files = [(f"{number}.png", badge((24, 18 + number))) for number in range(4)]
        studio.pick(*files)
        studio.rest()
        for _ in range(100):
            archive = zipfile.ZipFile(io.BytesIO(studio.download("Download all as a zip")))
            if "export" in page.evaluate("helped"):
                break
            page.wait_for_timeout(1000)
        assert "export" in page.evaluate("helped")
        for number, (_, pixels) in enumerate(files):
            assert psnr(erdlite.scale(pixels, 2, effort=1), decoded(archive.read(f"{number}-2x.png"))) >= 50

        studio.pick(("strip.png", strip))
        studio.expect_ready("strip.png")
        assert studio.download() == alone
        assert "a result" in page.evaluate("helped")
    finally:
        page.evaluate("cores = 1")
    assert count(studio.screen(), GREEN) > 100
