"""Every step of every lesson, with every figure handled by the function of its name in NAME.py beside this file."""

import runpy
from pathlib import Path

import pytest
from playwright.sync_api import expect

from builder.lessons.lesson import lesson_folders
from tests.browser.lessons.driver import Figure

PAINTED = """(canvas) => canvas.offsetParent === null
    || canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some((value) => value > 0)"""


#: What a phone's screen cuts off: sideways, or by holding less than a figure's panels, controls and readout.
CUT_OFF = """() => [
    ...[...document.querySelectorAll(".scrolls, .listing, .stage-title, .readout, .controls")]
        .filter((element) => element.scrollWidth > element.clientWidth + 1)
        .map((element) => `too wide: ${element.textContent.slice(0, 60)}`),
    ...[...document.querySelectorAll("figure")]
        .map((figure) => [figure, figure.querySelector(".readout").getBoundingClientRect().bottom])
        .filter(([figure, bottom]) => bottom - figure.getBoundingClientRect().top > innerHeight)
        .map(([figure]) => `too tall: ${figure.dataset.figure}`),
]"""
FRAMES = "async () => { for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame) }"


#: Starting Python takes about as long as walking a lesson. So each lesson opens from one page, which keeps the first
#: lesson's worker and lends it to the rest. Their request to boot is answered here, in Comlink's words.
LEND_PYTHON = """if (window.opener) {
    const booted = Boolean(opener.python);
    if (booted) navigator.locks.request = () => new Promise(() => {});
    window.Worker = function (address, options) {
        const worker = (opener.python ??= new opener.Worker(address, options));
        const answer = (data) => worker.dispatchEvent(new MessageEvent("message", { data }));
        return {
            addEventListener: (...listener) => worker.addEventListener(...listener),
            removeEventListener: (...listener) => worker.removeEventListener(...listener),
            postMessage: (message, moved) =>
                booted && message.path?.[0] === "boot"
                    ? setTimeout(answer, 0, { id: message.id, type: "RAW", value: {} })
                    : worker.postMessage(message, moved),
        };
    };
}"""


@pytest.fixture(scope="module")
def lender(module_page, site_url):
    module_page.context.add_init_script(LEND_PYTHON)
    module_page.goto(f"{site_url}lessons/glossary/")
    return module_page


@pytest.fixture
def page(name, lender, site_url):
    with lender.expect_popup() as opened:
        lender.evaluate("(address) => void open(address)", f"{site_url}lessons/{name}/")
    with opened.value as page:
        page.wait_for_load_state()
        yield page


def answer_predictions(step):
    for prediction in step.locator(".predict").all():
        prediction.locator(".answer.wrong > button").first.press("Enter")
        expect(prediction.locator(".answer.wrong .why").first).to_be_visible()


@pytest.mark.parametrize("name", [folder.name for folder in lesson_folders()])
def test_every_step_works(name, page, check_axe):
    handlers = runpy.run_path(str(Path(__file__).with_name(f"{name}.py")))
    handled = set()
    steps = page.locator(".step").all()
    for step in steps:
        expect(step).to_be_visible()
        answer_predictions(step)
        for element in step.locator(".figure").all():
            figure, kind = Figure(element), element.get_attribute("data-figure")
            assert figure.readout, f"{kind} has no readout"
            if kind not in handled:
                handled.add(kind)
                handlers[kind](figure)
        if step is not steps[-1]:
            page.locator("#next").press("Enter")
    expect(page.locator("#onward")).to_be_visible()
    expect(page.locator(".cm-editor")).to_be_attached()
    assert "result:" in Figure(page.locator(".yours")).readout

    # With every step on show at once, on a narrow screen, one look covers the whole lesson.
    page.set_viewport_size({"width": 390, "height": 844})
    page.add_style_tag(content=".step { display: block !important }")
    page.evaluate(FRAMES)
    assert page.evaluate(CUT_OFF) == []
    check_axe(page)
    page.set_viewport_size({"width": 360, "height": 740})
    page.evaluate(FRAMES)
    assert page.evaluate("() => document.documentElement.scrollWidth") <= 360
    assert [fault for fault in page.evaluate(CUT_OFF) if fault.startswith("too wide")] == []
    assert all(page.locator(".surface canvas").evaluate_all(f"(all) => all.map({PAINTED})"))
