"""The timeline, and test mode."""

import re

import pytest
from playwright.sync_api import expect

import erdlite
from erdlite.evaluate.pairs import make_pair
from erdlite.metrics import pee, psnr, ssim
from tests.browser.studio.driver import count
from tests.pictures import badge

CURVES, EDGES = (255, 45, 120), (0, 194, 215)


def go_to(studio, stage):
    studio.page.locator(".stages").get_by_role("button", name=stage, exact=True).click()
    studio.rest()


@pytest.mark.parametrize("method", ["mis", "fit"])
def test_every_stage_has_a_sentence_and_a_picture_of_its_own(studio, method):
    studio.open(badge(), f"method={method}&mode=steps")
    stages = studio.page.locator(".stages button").all_text_contents()
    captions, screens = set(), set()
    for stage in stages:
        go_to(studio, stage)
        captions.add(studio.page.locator(".caption").text_content())
        screens.add(studio.screen().tobytes())
    assert len(captions) == len(screens) == len(stages) >= 5
    expect(studio.page.locator(".tag.left")).to_have_text("Bicubic")


def test_the_timeline_steps_scrubs_plays_and_pauses(studio, check_axe):
    studio.open(badge(), "method=mis&mode=steps")
    scrubber = studio.field("Step")
    scrubber.press("Home")
    studio.button("Next step").click()
    expect(studio.page.locator(".tag.right")).to_have_text("Edge map")
    studio.button("Previous step").click()
    expect(scrubber).to_have_value("0")
    studio.button("Play").click()
    expect(scrubber).not_to_have_value(re.compile("^[01]$"))
    studio.button("Pause").click()
    expect(studio.button("Play")).to_be_visible()
    scrubber.press("End")
    expect(scrubber).to_have_attribute("aria-valuetext", re.compile("^Result"))
    check_axe(studio.page)


def test_layers_switch_and_a_vertex_shows_its_wedges(studio):
    studio.open(badge(colour=(30, 160, 60)), "method=mis&mode=steps")
    go_to(studio, "Edge map")
    assert count(studio.screen(), EDGES) > 1000
    go_to(studio, "Wedge values")
    assert count(studio.screen(), CURVES) > 200
    studio.field("Curves").uncheck()
    studio.rest()
    assert count(studio.screen(), CURVES) == 0
    studio.field("Curves").check()

    camera = studio.camera()
    studio.canvas.click(position={"x": camera["x"] + 36.6 * camera["k"], "y": camera["y"] + 18 * camera["k"]})
    card = studio.page.locator("vertex-card")
    expect(card).to_contain_text("has 2 wedges")
    wedges = card.inner_text()
    red, green, blue = map(int, re.search(r"RGB (\d+), (\d+), (\d+)", wedges).groups())
    assert red < blue < green
    assert "grey 255" in wedges
    assert sum(map(int, re.findall(r"(\d+)°", wedges))) == 360


def test_test_mode_scores_each_chosen_method(studio, check_axe):
    page, picture = studio.page, badge((64, 48), (30, 160, 60))
    studio.open(picture, "k=2&method=fit&mode=test")
    page.get_by_text("Add methods to the test").click()
    page.get_by_role("checkbox", name="Lanczos").check()
    studio.rest()
    truth, small = make_pair(picture, 2)
    for row, method in zip(page.locator("score-table tbody tr").all(), ("fit", "bicubic", "lanczos"), strict=True):
        result = erdlite.scale(small, 2, method=method)
        *scores, _, seconds = (float(text.strip(" dBs%")) for text in row.get_by_role("cell").all_text_contents()[:5])
        assert scores == pytest.approx([measure(truth, result) for measure in (psnr, ssim, pee)], rel=0.01, abs=0.06)
        assert seconds > 0 or method != "fit"
        expect(row.get_by_role("img")).to_be_visible()

    studio.field("Show the error map").check()
    page.get_by_role("radio", name="Bicubic").check()
    expect(page.locator(".tag.right")).to_have_text("Errors of Bicubic")
    worse = count(studio.screen(), (0, 0, 0))
    page.get_by_role("radio", name="Fitted mesh").check()
    assert count(studio.screen(), (0, 0, 0)) > worse > 0
    check_axe(page)

    page.get_by_role("button", name="Add the thesis's six methods").click()
    studio.rest()
    rows = page.locator("score-table tbody tr")
    expect(rows).to_have_count(8)  # bicubic was there already
    decibels = rows.filter(has_text="SRCNN").get_by_role("cell").first.text_content()
    assert float(decibels.strip(" dB")) == pytest.approx(psnr(truth, erdlite.scale(small, 2, method="srcnn")), abs=0.06)
