"""What works before Python has loaded."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.studio.driver import blur
from tests.pictures import badge

LINKS = json.loads(Path(__file__).with_name("links.json").read_text(encoding="utf-8"))


def test_the_first_picture_shows_the_difference_and_can_be_dragged(loading, check_axe):
    studio = loading()
    page, handle = studio.page, studio.field("Split")
    expect(page.get_by_text("never leaves your device")).to_be_visible()
    expect(studio.png).to_be_disabled()
    expect(studio.field("Factor")).to_have_value("4")
    expect(studio.field("Method")).to_have_value("fit")
    check_axe(page)

    box = studio.canvas.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], box["y"] + 100)
    page.mouse.up()
    expect(handle).to_have_attribute("aria-valuenow", "100")
    before = studio.screen()
    handle.press("Home")
    assert blur(before) > 2 * blur(studio.screen())


def test_the_keyboard_and_the_mouse_pan_and_zoom_up_to_64(loading):
    studio = loading()
    start = studio.camera()
    studio.canvas.press("+")
    zoomed = studio.camera()
    assert zoomed["k"] == pytest.approx(2 * start["k"])
    studio.canvas.press("ArrowRight")
    assert studio.camera()["x"] == pytest.approx(zoomed["x"] - 60)

    studio.canvas.hover(position={"x": 100, "y": 100})
    studio.page.mouse.down()
    studio.canvas.hover(position={"x": 160, "y": 100})
    studio.page.mouse.up()
    assert studio.camera()["x"] == pytest.approx(zoomed["x"])
    studio.page.mouse.wheel(0, -5000)
    expect(studio.page.locator(".zoom-level")).to_have_text("64×")
    studio.canvas.press("0")
    assert studio.camera() == start


def test_it_fits_a_dark_phone_and_follows_fingers(loading, check_axe):
    phone = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
    studio = loading(**phone, color_scheme="dark", reduced_motion="reduce")
    page, touch = studio.page, studio.page.context.new_cdp_session(studio.page)
    middle = studio.canvas.bounding_box()["y"] + 100

    def swipe(starts, ends):
        for kind, places in (("touchStart", starts), ("touchMove", ends), ("touchEnd", [])):
            points = [{"x": x, "y": middle, "id": finger} for finger, x in enumerate(places)]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    zoom = studio.camera()["k"]
    swipe([100, 260], [20, 340])
    assert studio.camera()["k"] == pytest.approx(2 * zoom)
    swipe([180], [90])
    expect(studio.field("Split")).to_have_attribute("aria-valuenow", "25")

    for mode in ("Steps", "Test", "Compare"):
        studio.field(mode).tap()
        assert page.evaluate("() => document.documentElement.scrollWidth") == 360
    studio.field("Method").select_option("mis")
    expect(page.locator(".tag.waiting")).to_have_text("MIS")
    assert page.evaluate("() => document.getAnimations().length") == 0
    check_axe(page)


def test_tab_reaches_every_part(loading):
    page = loading().page
    reached = set()
    for _ in range(30):
        page.keyboard.press("Tab")
        reached.add(page.evaluate("() => document.activeElement.id || document.activeElement.localName"))
    assert reached >= {"picker", "canvas", "split-handle", "factor", "method", "other", "summary"}


def test_links_of_every_version_keep_their_meaning(loading):
    studio = loading(LINKS[0]["link"])
    expect(studio.field("Compare with")).to_have_value("lanczos")
    expect(studio.field("Density")).to_have_value("0.02")
    for each in LINKS:
        studio.follow(each["link"])
        expect(studio.command).to_have_text(each["command"])
        studio.expect_link(each["link"])


def test_controls_write_the_address_and_a_wrong_link_is_told(loading):
    studio = loading()
    studio.button("Icon").click()
    studio.field("8×").check()
    studio.field("Effort").fill("3")
    studio.expect_link("#v=1&sample=icon&k=8&method=fit&method.effort=3&against=bicubic")
    expect(studio.page.get_by_text("Nicu Buculei")).to_be_visible()
    expect(studio.page.get_by_label("Jobs")).to_have_count(0)

    studio.follow("v=1&sample=../x&k=-1&method.effort=9&method.detail=0.5&against=<b>")
    expect(studio.status).to_contain_text("not understood: k=-1, sample=../x, against=<b>, method.effort=9")
    expect(studio.command).to_have_text("erdlite scale icon.png -k 4 -m fit --detail 0.5")
    studio.follow("v=99&k=2")
    expect(studio.status).to_contain_text("another version")
    expect(studio.field("Factor")).to_have_value("4")


def test_the_command_is_quoted_for_windows_there(loading):
    studio = loading("#method=nearest", user_agent="Mozilla/5.0 (Windows NT 10.0; Win64; x64)")
    for name, word in [("it's my logo.png", '"it\'s my logo.png"'), ("$(a) %b%[1].png", '"?(a) ?b%?1].png"')]:
        studio.deliver("drop", name, badge())
        expect(studio.command).to_have_text(f"erdlite scale {word} -k 4 -m nearest")
