"""From a picture to its download."""

import io
import shlex
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import erdlite
from builder.paths import SITE
from erdlite.cli import main
from erdlite.metrics import psnr
from tests.browser.studio.driver import blur, count
from tests.pictures import badge, decoded, encoded

RED, GREEN = (220, 40, 40), (30, 160, 60)


@pytest.mark.parametrize(("method", "sample"), [("fit", "drawing"), ("fit", "icon"), ("mis", "drawing")])
def test_a_download_matches_the_native_result(studio, method, sample):
    content = (SITE / "samples" / f"{sample}.png").read_bytes()
    studio.open(content, f"method={method}")
    result = decoded(studio.download())
    assert studio.downloaded == "picture-4x.png"
    assert psnr(erdlite.scale(decoded(content), 4, method=method), result) >= 50


@pytest.mark.parametrize("fragment", ["k=2.5&method=mis&method.levels=1", "method=denoise", "method=sharpen"])
def test_the_command_on_show_makes_the_same_picture(studio, tmp_path, monkeypatch, fragment):
    name = "-it's <b>ñ テスト.png"
    noisy = np.clip(badge() + np.random.default_rng(0).normal(0, 4, (36, 48, 3)), 0, 255).astype(np.uint8)
    studio.open(noisy, fragment, name)
    studio.expect_ready(name)
    result = decoded(studio.download())

    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(encoded(noisy))
    assert main([*shlex.split(studio.command.text_content())[1:], "-o", "out.png"]) == 0
    assert psnr(decoded((tmp_path / "out.png").read_bytes()), result) >= 50


def test_the_sides_show_their_methods_and_zooming_keeps_the_mesh_sharp(studio):
    edge = np.full((24, 24, 3), 255, np.uint8)
    edge[:, 12:] = 0
    studio.open(edge, "method=fit&against=bicubic")
    for _ in range(3):
        studio.button("Zoom in").click()
    studio.rest()
    assert studio.camera()["k"] == 64
    studio.field("Split").press("Home")
    assert blur(studio.screen()) < 3
    studio.field("Split").press("End")
    assert blur(studio.screen()) > 50
    for _ in range(5):
        studio.field("Split").press("PageDown")


def test_a_new_factor_or_detail_does_not_fit_again(studio):
    def fitted():
        return any(text.startswith("Fitted mesh") for text in studio.said())

    studio.said()
    studio.open(badge(), "method=fit")
    assert fitted()
    studio.field("Factor").fill("2.5")
    studio.field("Detail").fill("0.5")
    assert psnr(erdlite.scale(badge(), 2.5, detail=0.5), decoded(studio.download())) >= 50
    assert not fitted()
    studio.field("Effort").fill("1")
    studio.rest()
    assert fitted()


def test_download_is_enabled_only_while_the_result_matches(studio):
    studio.open(badge())
    is_disabled_at_once = """(menu) => {
      menu.value = "mis";
      menu.dispatchEvent(new Event("input", { bubbles: true }));
      return document.querySelector("button[value=png]").disabled;
    }"""
    assert studio.field("Method").evaluate(is_disabled_at_once)
    expect(studio.png).to_be_enabled()
    studio.field("Factor").fill("0")
    expect(studio.page.get_by_text("Enter a number from 0.1 to 64")).to_be_visible()
    expect(studio.png).to_be_disabled()
    studio.field("2×").check()
    expect(studio.png).to_be_enabled()


def test_the_newer_of_two_files_of_one_name_wins(studio):
    studio.follow("method=mis")
    studio.deliver("drop", "same.png", badge((300, 200), RED))
    studio.wait_for_stage_of("MIS")
    studio.deliver("paste", "same.png", badge(colour=GREEN))
    result = decoded(studio.download())
    assert (result.shape, tuple(result[72, 96])) == ((144, 192, 3), GREEN)
    studio.rest()
    assert count(studio.screen(), RED) == 0 < count(studio.screen(), GREEN)


def test_cancel_stops_the_work_without_a_restart_and_it_can_be_resumed(studio):
    studio.follow("method=mis")
    workers = studio.page.workers
    studio.pick(("slow.png", badge((400, 300))))
    studio.wait_for_stage_of("MIS")
    studio.page.locator(".cancel").dispatch_event("click")
    expect(studio.status).to_contain_text("Cancelled")
    expect(studio.png).to_be_disabled()
    studio.page.keyboard.press("Enter")
    studio.expect_ready("slow.png")
    assert studio.page.workers == workers


def test_every_format_downloads_and_the_mesh_opens_again(studio, check_axe):
    studio.open(badge(ground=(0, 0, 0, 0)), "method=fit")
    png = decoded(studio.download())
    assert psnr(png, decoded(studio.download("Download WebP"))) >= 50
    jpeg = Image.open(io.BytesIO(studio.download("Download JPEG")))
    assert (jpeg.format, jpeg.size, jpeg.getpixel((190, 0))) == ("JPEG", (192, 144), (255, 255, 255))
    expect(studio.status).to_contain_text("flattened on white")
    assert studio.download("Download PDF").startswith(b"%PDF")
    assert ElementTree.fromstring(studio.download("Download SVG")).tag.endswith("svg")
    check_axe(studio.page)

    studio.open(studio.download("Download mesh"), "method=bicubic", studio.downloaded)
    expect(studio.command).to_have_text("erdlite render picture.erd -k 4")
    np.testing.assert_array_equal(decoded(studio.download()), png)
    studio.open(badge(), "method=bicubic")
    expect(studio.button("Download PDF")).to_be_disabled()


def test_several_files_make_a_queue_and_a_zip(studio, check_axe):
    studio.follow("k=2&method=nearest")
    green = badge(colour=GREEN)
    studio.pick(("notes.txt", b"no image"), ("a.png", badge()), ("a.bmp", encoded(green, "BMP")))
    studio.expect_ready("a.png")
    studio.button("a.bmp").click()
    studio.expect_ready("a.bmp")
    archive = zipfile.ZipFile(io.BytesIO(studio.download("Download all as a zip")))
    assert archive.namelist() == ["a-2x.png", "a-2x-2.png"]
    for name, source in zip(archive.namelist(), (badge(), green), strict=True):
        np.testing.assert_array_equal(decoded(archive.read(name)), source.repeat(2, 0).repeat(2, 1))
    expect(studio.status).to_contain_text("Left out of the zip: notes.txt")
    check_axe(studio.page)

    studio.field("Trace").check()
    archive = zipfile.ZipFile(io.BytesIO(studio.download("Download all as a zip")))
    assert archive.namelist() == ["a.svg", "a-2.svg"]
    assert b"#1ea03c" in archive.read("a-2.svg")


def test_wear_is_named_undone_as_natively_and_can_be_overridden(studio):
    content = encoded(badge(), "JPEG", quality=60)
    studio.open(content, "k=2&method=fit&method.effort=1", "logo.jpg")
    expect(studio.status).to_contain_text("JPEG noise was removed (quality about 60)")
    restored = decoded(studio.download())
    assert psnr(np.array(erdlite.scale(Image.open(io.BytesIO(content)), 2, effort=1)), restored) >= 50

    studio.button("Change what is allowed for").click()
    expect(studio.field("Restore")).to_be_focused()
    studio.field("Restore").select_option("off")
    assert psnr(restored, decoded(studio.download())) < 50
    expect(studio.status).not_to_contain_text("JPEG noise")
    expect(studio.command).to_contain_text("--restore off")
