"""Students at work with real Python. The tests are long, because each start of Python takes seconds."""

import io
import json

import pytest
from PIL import Image
from playwright.sync_api import expect

from builder.server import serving
from tests.browser.lessons.driver import Figure

WITH_SCIPY = """import numpy as np
import erdlite.render.resample
from scipy.special import comb
erdlite.render.resample.taps = None  # the figures use this
print("pairs:", comb(5, 2))
show(np.eye(3) * 255)
def find_edge(row):
    return ((row - row[-1]) / (row[0] - row[-1])).sum()
"""
ENDLESS = "while True: print('again')"
RIGHT = "find_edge = lambda row: ((row - row[-1]) / (row[0] - row[-1])).sum() - 0.5"
#: It returns a list, and whole numbers where it can, which shows that it is not the course's.
LISTED_PATCH = """def patch(left, middle, right):
    a = (left + right) / 2 - middle
    return [int(x) if x == int(x) else x for x in (a, (right - left) / 2, middle - a / 12)]
"""

#: Moves a handle many times before Python can answer, and counts the messages that go to Python.
HURRY = """(handle) => {
    const post = Worker.prototype.postMessage;
    window.asked = 0;
    Worker.prototype.postMessage = function (...message) { asked++; return post.apply(this, message) };
    for (let i = 0; i < 30; i++) handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
}"""


def run(page, code):
    page.get_by_label("Your code", exact=True).press("ControlOrMeta+a")  # `fill` would miss the lines out of view
    page.keyboard.insert_text(code)
    page.get_by_role("button", name="Run and check").click()


def as_file(name, image):
    file = io.BytesIO()
    image.save(file, "PNG")
    return {"name": name, "mimeType": "image/png", "buffer": file.getvalue()}


def go_to(page, step):
    page.get_by_role("link", name=step).click()
    return page.locator(".step.current .figure")


def test_the_editor_through_an_endless_loop_a_reload_and_no_network(new_page, dist):
    page = new_page(service_workers="allow")
    verdict = page.locator(".verdict")
    with serving(dist, prefix="/class/") as server:
        page.goto(f"{server.url}lessons/pixels/#your-turn")
        run(page, WITH_SCIPY)
        expect(verdict).to_contain_text("should give 2.25, but yours gives 2.75. You are half a pixel out.")
        expect(page.locator(".printed")).to_have_text("pairs: 10.0")
        expect(page.get_by_role("img", name="Picture 1 from your code")).to_be_visible()
        expect(page.locator(".yours .readout")).to_contain_text("Your result: the worst point is 0.50 pixels")

        run(page, ENDLESS)
        expect(verdict).to_contain_text("unning")
        figure = Figure(go_to(page, "What a pixel measures"))
        page.get_by_role("button", name="Edge", exact=True).evaluate(HURRY)
        figure.settle()
        figure.reads("x = 5.75")
        assert page.evaluate("() => asked") == 2  # the first move, and the last

        go_to(page, "Your turn")
        page.get_by_role("button", name="Stop").click()
        expect(verdict).to_contain_text("Stopped")
        page.get_by_role("button", name="Start again").click()
        expect(page.get_by_label("Your code", exact=True)).to_contain_text("Do better")
        page.get_by_label("Your code", exact=True).press("ControlOrMeta+z")
        page.wait_for_function("() => navigator.serviceWorker.controller?.state === 'activated'")

    page.reload()
    expect(page.get_by_label("Your code", exact=True)).to_have_text(ENDLESS)
    page.get_by_label("Your code", exact=True).fill(RIGHT)
    page.keyboard.press("Control+Enter")
    expect(verdict).to_contain_text("Correct.")
    expect(page.locator(".yours .readout")).to_contain_text("Your result: the worst point is 0.00 pixels")

    figure = Figure(go_to(page, "Four ways to get it wrong"))
    figure.upload("Use your own image", as_file("flat.png", Image.new("RGBA", (900, 400), (200, 30, 30, 128))))
    figure.reads("Nearest 0.0, Bilinear 0.0, Bicubic 0.0, Lanczos 0.0")
    expect(figure.element).to_contain_text("shown whole")
    white = Image.new("RGBA", (48, 48))
    white.paste("white", (10, 10, 30, 30))
    figure.upload("Use your own image", as_file("icon.png", white))
    figure.reads("Nearest –, Bilinear –")
    expect(figure.element).to_contain_text("icon.png has only 48 × 48 pixels")
    expect(figure.element).to_contain_text("shown dark grey")
    figure.picture("flat.png")
    figure.reads("Nearest 0.0")
    page.get_by_role("link", name="All lessons").click()
    expect(page.locator("[data-lesson=pixels] .standing")).to_contain_text("exercise solved")


def test_the_project_runs_the_students_own_functions_on_their_own_picture(page, site_url):
    work = {
        "meshless": {"code": LISTED_PATCH, "solved": True},
        "priors": {"code": "def coverage(pixels, ink, paper): return 0", "solved": True},
        "edges": {"code": "half done"},
    }
    stored = json.dumps({"format": "erdlite-course-progress", "version": 2, "name": "", "lessons": work})
    page.add_init_script(
        f"localStorage.getItem('erdlite-course') ?? localStorage.setItem('erdlite-course', {stored!r})"
    )
    page.goto(f"{site_url}lessons/project/#your-turn")
    expect(page.locator(".borrowed")).to_contain_text("patch is yours, from lesson 15")
    expect(page.locator(".borrowed")).to_contain_text("link is the course's, until you solve lesson 2")
    figure = Figure(page.locator(".yours"))
    assert figure.number("result: #") > figure.number("Bicubic: #")
    rivals = figure.numbers("Bicubic: # dB Fitted mesh: # dB")

    starter = json.loads(page.locator("#lesson-data").text_content())["exercise"]["frame"]["state"]["code"]
    run(page, f"{starter}print(patch(5, 3, 25))")
    expect(page.locator(".printed")).to_have_text("(12, 10, 2)")
    expect(page.locator(".verdict")).to_contain_text("Not yet")
    figure.settle()
    assert figure.numbers("Bicubic: # dB Fitted mesh: # dB") == rivals
    expect(page.locator(".borrowed")).to_contain_text("patch is yours, from lesson 15.")
    expect(page.locator(".borrowed")).to_contain_text("your code in lesson 12 no longer passes")
    assert json.loads(page.evaluate("localStorage['erdlite-course']"))["lessons"]["meshless"]["passed"] == LISTED_PATCH
    figure.upload("Use your own image", as_file("mine.png", Image.effect_mandelbrot((300, 200), (-2, -1, 1, 1), 6)))
    assert min(figure.numbers("Your result: # dB Bicubic: # dB Fitted mesh: # dB")) > 15

    # The check fails this at once, at a factor of 3. It is the figure that never returns.
    run(page, "def enlarge(picture, factor):\n    while factor == 4: pass\n    return picture")
    expect(page.locator(".verdict")).to_contain_text("should have shape")
    page.get_by_role("button", name="Stop").click()
    expect(page.locator(".yours .readout")).to_contain_text("The starter's result")
    expect(page.locator(".yours .notice")).to_be_hidden()


@pytest.mark.console_errors("worker.js")
def test_python_that_fails_to_load_can_be_tried_again(page, site_url):
    page.context.route("**/assets/worker.js*", lambda route: route.abort(), times=1)
    page.goto(f"{site_url}lessons/pixels/#what-a-pixel-measures")
    element = page.locator("[data-figure=one_edge]")
    page.get_by_role("button", name="Edge", exact=True).press("Shift+ArrowRight")
    expect(element.get_by_role("alert")).to_contain_text("could not be updated")
    page.get_by_role("button", name="Try again").click()
    expect(element.locator(".readout")).to_contain_text("x = 4.50")
    expect(element.get_by_role("alert")).to_be_hidden()
