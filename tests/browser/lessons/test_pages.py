"""What works before Python has loaded: text, first frames, steps, predictions, terms and gestures."""

import re

import pypdfium2
import pytest
from playwright.sync_api import expect

from builder.lessons.lesson import lesson_folders, read_lesson
from tests.browser.lessons.driver import Figure


@pytest.fixture
def page(reader):
    return reader


def test_first_frames_and_formulas_come_before_python(page, site_url):
    page.goto(f"{site_url}lessons/pixels/#every-method-is-a-kernel")
    figure = Figure(page.locator("[data-figure=kernel_sum]"))
    figure.reads("0.75 × 200 + 0.25 × 120 = 180")
    expect(page.locator(".step.current math[display=block]")).to_be_visible()
    expect(page.locator("#python-state")).to_contain_text("Python is loading")

    page.get_by_role("radio", name="Lanczos").check()
    expect(figure.element).to_have_attribute("aria-busy", "true")
    page.get_by_role("button", name="Reset").click()
    expect(page.get_by_role("radio", name="Bilinear")).to_be_checked()
    figure.settle()


def test_steps_have_addresses_and_the_place_is_remembered(page, site_url):
    heading = page.locator(".step.current h2")
    page.goto(f"{site_url}lessons/pixels/")
    expect(page.get_by_role("button", name="Back")).to_be_disabled()
    page.get_by_role("button", name="Next").press("Enter")
    expect(heading).to_have_text("Four ways to get it wrong")
    expect(heading).to_be_focused()
    page.get_by_role("button", name="Next").click()
    expect(page).to_have_url(re.compile("#what-a-pixel-measures$"))
    page.go_back()
    expect(heading).to_have_text("Four ways to get it wrong")

    page.goto(f"{site_url}lessons/")
    expect(page.locator("[data-lesson=pixels] .standing")).to_contain_text("3 of")
    page.get_by_role("link", name="Carry on with lesson 1").click()
    expect(heading).to_have_text("Four ways to get it wrong")


def test_a_prediction_hides_its_reveal_and_explains_a_wrong_answer(page, site_url):
    page.goto(f"{site_url}lessons/pixels/#ringing")
    reveal = page.locator(".step.current .figure")
    expect(reveal).to_be_hidden()
    page.get_by_role("button", name="Between 40 and 200").click()
    expect(page.get_by_text("only if no weight is negative")).to_be_visible()
    expect(reveal).to_be_visible()

    page.get_by_role("link", name="ringing", exact=True).press("Enter")
    expect(page.get_by_role("dialog", name="ringing")).to_contain_text("False light and dark bands")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Reset").click()
    expect(reveal).to_be_hidden()


def test_the_printable_form_has_every_figure_and_no_answers(page, site_url, check_axe):
    page.goto(f"{site_url}lessons/squares/?print")
    for element in page.locator("figure").all():
        assert Figure(element).readout
    check_axe(page)
    page.emulate_media(media="print")
    text = page.locator("main").inner_text()
    page.emulate_media(media="screen")
    for words in ("Afterwards you can", "More witnesses", "This trusts two pixels", "Homework", "SIAM, 2010"):
        assert words in text
    for words in ("Right.", "A.T @ pixels", "Run and check"):
        assert words not in text
    assert page.evaluate("() => localStorage.length") == 0


def test_printing_from_the_browser_gives_the_printable_form(page, site_url):
    page.goto(f"{site_url}lessons/jpeg/#sixty-four-patterns")
    page.get_by_role("button", name="Nearly all 64").click()
    Figure(page.locator("[data-figure=waves]"))
    expect(page.get_by_role("link", name="printable form")).to_be_visible()
    text = " ".join(each.get_textpage().get_text_range() for each in pypdfium2.PdfDocument(page.pdf()))
    for words in ("Afterwards you can", "The typical error is", "of the 64 stored numbers", "The starter's result"):
        assert words in " ".join(text.split())
    for words in ("This figure is drawn", "Right."):
        assert words not in text
    expect(page.locator(".step:visible")).to_have_count(1)


def test_the_text_can_be_read_without_scripts(new_page, site_url):
    page = new_page(java_script_enabled=False)
    page.goto(f"{site_url}lessons/pixels/")
    expect(page.get_by_text("they are the halo that you saw")).to_be_visible()


def test_a_finger_drags_a_handle_without_scrolling_the_page(new_page, without_python, site_url):
    page = without_python(new_page(viewport={"width": 360, "height": 640}, has_touch=True, is_mobile=True))
    page.goto(f"{site_url}lessons/pixels/#what-a-pixel-measures")
    figure = Figure(page.locator("[data-figure=one_edge]"))
    surface = figure.element.locator(".surface")
    start, end = figure.on_screen(surface, (4.25, 228)), figure.on_screen(surface, (7, 100))
    scrolled = page.evaluate("() => scrollY")
    screen = page.context.new_cdp_session(page)
    for kind, places in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in places]})
    box = page.get_by_role("button", name="Edge", exact=True).bounding_box()
    assert (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) == pytest.approx((end[0], start[1]), abs=2)
    assert page.evaluate("() => scrollY") == scrolled


def test_a_file_that_is_no_image_is_named_as_text(page, site_url):
    page.goto(f"{site_url}lessons/pixels/#four-ways-to-get-it-wrong")
    element = page.locator("[data-figure=four_ways]")
    file = {"name": "<b>notes.png", "mimeType": "image/png", "buffer": b"not a picture"}
    element.get_by_label("Use your own image").set_input_files(file)
    expect(element.get_by_role("alert")).to_contain_text("<b>notes.png is not an image")
    expect(element.get_by_role("combobox")).to_have_value("bear")


def test_pages_suit_a_phone_in_the_dark(new_page, without_python, site_url, check_axe):
    page = without_python(new_page(viewport={"width": 360, "height": 740}, color_scheme="dark"))
    for path in ("", "glossary/", "teachers/", "pixels/"):
        page.goto(f"{site_url}lessons/{path}")
        if path == "pixels/":
            page.get_by_role("link", name="Your turn").click()
            page.locator(".cm-editor").wait_for()
            page.add_style_tag(content=".step { display: block !important }")
        check_axe(page)
        assert page.evaluate("() => document.documentElement.scrollWidth") <= 360, path


def test_the_index_lists_the_lessons_in_order(page, site_url):
    lessons = sorted((lesson.number, lesson.title) for lesson in map(read_lesson, lesson_folders()) if not lesson.draft)
    page.goto(f"{site_url}lessons/")
    expect(page.locator(".lesson-cards h2")).to_have_text([title for _, title in lessons])
