"""The main flows of the studio and of a lesson, for browsers that Playwright cannot drive.

A `browser` has `get`, `find_element` and `execute_script`, as Selenium's drivers and `marionette.Firefox` have.
"""

import base64
import time

import erdlite
from erdlite.metrics import psnr
from tests.pictures import badge, decoded, encoded

PATIENCE = 120  # seconds

# WebDriver has no word for downloads, so the file is taken from the link that the page clicks.
KEEP_DOWNLOAD = """HTMLAnchorElement.prototype.click = async function () {
  const reader = new FileReader();
  reader.onload = () => (document.body.dataset.saved = `${this.download} ${reader.result.split(",")[1]}`);
  reader.readAsDataURL(await (await fetch(this.href)).blob());
}"""
AT_REST = "!document.querySelector('progress:not([hidden]), [aria-busy], .waiting')"
SCREEN = "return document.querySelector('picture-viewer canvas').toDataURL().split(',')[1]"


def wait(browser, expression):
    deadline = time.monotonic() + PATIENCE
    while not (value := browser.execute_script(f"return {expression}")):
        assert time.monotonic() < deadline, f"{expression}: {browser.execute_script('return document.body.innerText')}"
        time.sleep(0.1)
    return value


def wait_for_text(browser, selector, text):
    wait(browser, f"document.querySelector({selector!r})?.textContent.includes({text!r})")


def find(browser, selector):
    return browser.find_element("css selector", selector)


def screen(browser):
    return decoded(base64.b64decode(browser.execute_script(SCREEN)))


def use_the_studio(browser, site_url, folder):
    (folder / "badge.png").write_bytes(encoded(badge()))
    browser.get(site_url)
    wait_for_text(browser, ".activity", "Python")
    find(browser, "#picker").send_keys(str(folder / "badge.png"))
    wait_for_text(browser, ".activity", "Ready. badge.png")
    wait(browser, AT_REST)
    shown = screen(browser)
    assert tuple(shown[len(shown) // 2, shown.shape[1] // 2 + 10, :3]) == tuple(badge()[18, 24])

    browser.execute_script(KEEP_DOWNLOAD)
    find(browser, "#downloads [value=png]").click()
    name, content = wait(browser, "document.body.dataset.saved").split()
    assert name == "badge-4x.png"
    assert psnr(erdlite.scale(badge(), 4), decoded(base64.b64decode(content))) >= 50

    find(browser, "#modes [value=steps]").click()
    wait(browser, f"document.querySelector('step-timeline:not(.unloaded)') && {AT_REST}")
    find(browser, ".stages button:last-child").click()
    wait(browser, f"document.querySelector('layer-switches [value=triangles]:enabled') && {AT_REST}")
    before = browser.execute_script(SCREEN)
    find(browser, "layer-switches [value=triangles]").click()
    wait(browser, f"{SCREEN.removeprefix('return ')} !== {before!r}")

    find(browser, "#modes [value=trace]").click()
    wait_for_text(browser, ".activity", " segments")


def take_a_lesson(browser, site_url):
    browser.get(f"{site_url}lessons/pixels/#what-a-pixel-measures")
    readout = "[data-figure=one_edge] .readout"
    before = wait(browser, f"document.querySelector('{readout}')?.textContent")
    wait(browser, "document.querySelector('[data-figure=one_edge]').getAttribute('aria-busy') === 'false'")
    find(browser, "[data-figure=one_edge] .handle").send_keys("\ue014")  # the right arrow
    wait(browser, f"document.querySelector('{readout}').textContent !== {before!r}")

    browser.execute_script("location.hash = 'your-turn'")
    wait(browser, "document.querySelector('.cm-content')")
    browser.find_element("xpath", "//button[contains(., 'Run and check')]").click()
    wait_for_text(browser, ".verdict", "but yours gives")
