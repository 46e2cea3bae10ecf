"""Progress: kept, exported, imported, and never lost without a word."""

import csv
import io
import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

FIXTURE = Path(__file__).with_name("progress-v1.json")
FIXTURE_2 = FIXTURE.with_name("progress-v2.json")
DROP = """(files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
STORED = "() => localStorage.getItem('erdlite-course')"
STORE = "(text) => localStorage.setItem('erdlite-course', text)"


@pytest.fixture
def page(reader):
    return reader


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return Path(download.value.path()).read_text(encoding="utf-8")


def test_version_1_imports_exports_and_restores_a_lesson(page, site_url):
    page.goto(f"{site_url}lessons/")
    page.get_by_label("Import progress").set_input_files(FIXTURE)
    expect(page.locator("[data-lesson=pixels] .standing")).to_have_text("3 of 10 steps, exercise solved")
    exported, given = json.loads(downloaded(page, "Export progress")), json.loads(FIXTURE.read_text(encoding="utf-8"))
    assert exported["version"] == 2
    assert exported["lessons"]["pixels"] | {"answers": 0} == given["lessons"]["pixels"] | {"answers": 0}
    assert exported["lessons"]["a-lesson-from-elsewhere"]["kept"] == {"votes": [1, 0, 1]}

    page.goto(f"{site_url}lessons/pixels/")
    expect(page.get_by_label("Your code")).to_contain_text("return 2.25  # </script> café")
    page.get_by_role("link", name="What a pixel measures").click()
    expect(page.get_by_role("button", name="At 5.75")).to_have_attribute("aria-pressed", "true")


def test_a_step_that_has_moved_keeps_its_address_and_its_answer(page, site_url):
    step = "when-the-pixels-cannot-tell"
    fitting = {"step": step, "seen": ["one-idea", step], "steps": 9, "answers": {f"{step}/0": 1}, "code": "mine = 1"}
    page.evaluate(
        STORE, json.dumps({"format": "erdlite-course-progress", "version": 1, "lessons": {"fitting": fitting}})
    )
    page.goto(f"{site_url}lessons/fitting/#{step}")
    expect(page).to_have_url(f"{site_url}lessons/priors/#{step}")
    expect(page.get_by_role("button", name="No: every pixel is the same")).to_have_attribute("aria-pressed", "true")
    stored = json.loads(page.evaluate(STORED))
    assert stored["lessons"]["fitting"] == {"seen": ["one-idea"], "steps": 7, "answers": {}, "code": "mine = 1"}
    page.reload()  # what has been brought up to date is not changed again
    expect(page.locator(".step.current")).to_be_visible()
    assert json.loads(page.evaluate(STORED)) == stored


def test_version_2_comes_back_as_it_was(page, site_url):
    page.goto(f"{site_url}lessons/")
    page.get_by_label("Import progress").set_input_files(FIXTURE_2)
    expect(page.get_by_label("Your name")).to_have_value('=<b>É</b>, "1"')
    assert json.loads(downloaded(page, "Export progress")) == json.loads(FIXTURE_2.read_text(encoding="utf-8"))
    page.get_by_label("Your name").fill("Another")
    assert json.loads(downloaded(page, "Export progress"))["name"] == "Another"


def test_a_class_is_summed_up_and_its_text_stays_text(page, site_url, check_axe):
    page.goto(f"{site_url}lessons/teachers/")
    page.get_by_label("Open progress files").set_input_files(FIXTURE)
    expect(page.locator("#class").get_by_role("status")).to_have_text("1 student.")
    second = FIXTURE_2.read_text(encoding="utf-8")
    page.evaluate(DROP, {"a.json": second, "again.json": second, "<i>x.json": "[]"})
    expect(page.get_by_label("Files left out")).to_have_text(
        "again.json is a copy of a.json.<i>x.json is not a progress file of this course."
    )
    rows = page.get_by_role("table", name="Students").locator("tr")
    assert rows.all_inner_texts()[1:] == ['=<b>É</b>, "1"\t2\t0 of 1\t0', "progress-v1.json\t3\t1 of 1\t1"]
    page.get_by_text("1. Pixels are averages: 2 began, 1 solved").click()
    expect(page.locator("#summary")).to_contain_text("1 chose “At 5.75” (right)")
    expect(page.locator("#summary pre").first).to_have_text("@decorated <img src=x>")
    assert page.locator("#class :is(b, i, img)").count() == 0
    check_axe(page)
    first = next(csv.DictReader(io.StringIO(downloaded(page, "Save as CSV").lstrip("\ufeff"))))
    assert (first["student"], first["steps seen"], first["code"]) == (
        '\'=<b>É</b>, "1"',
        "2",
        "'@decorated <img src=x>",
    )


def test_an_import_that_is_bad_or_refused_changes_nothing(page, site_url):
    page.goto(f"{site_url}lessons/")
    ours = FIXTURE.read_text(encoding="utf-8").replace("2.25", "'my own work'")
    page.evaluate(STORE, ours)
    status = page.locator("#progress").get_by_role("status")
    for text, reason in [
        (ours[:90], "is damaged"),
        ("[1, 2]", "is not a progress file"),
        (ours.replace('"version": 1', '"version": 3'), "comes from a newer version"),
        (ours.replace('"solved": true', '"seen": 7'), "is damaged."),
    ]:
        file = {"name": "mine.json", "mimeType": "application/json", "buffer": text.encode()}
        page.get_by_label("Import progress").set_input_files(file)
        expect(status).to_contain_text(f"Nothing was imported: mine.json {reason}")
    page.once("dialog", lambda question: question.dismiss())
    page.get_by_label("Import progress").set_input_files(FIXTURE)
    expect(status).to_have_text("Nothing was imported.")
    assert page.evaluate(STORED) == ours

    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Erase progress").click()
    assert json.loads(page.evaluate(STORED))["lessons"] == {}


@pytest.mark.parametrize(
    ("stored", "reason"),
    [('{"format": "erdlite-course-progress", "version": 3, "new": []}', "newer version"), ('{"form', "is damaged")],
)
def test_stored_data_that_cannot_be_read_is_left_alone(stored, reason, page, site_url):
    page.evaluate(STORE, stored)
    page.goto(f"{site_url}lessons/pixels/")
    expect(page.locator("#storage-notice")).to_contain_text(reason)
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".step-links .seen")).to_have_count(2)
    assert page.evaluate(STORED) == downloaded(page, "Download what is stored") == stored

    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Replace it").click()
    assert len(json.loads(page.evaluate(STORED))["lessons"]["pixels"]["seen"]) == 2


def test_two_tabs_keep_each_others_work(page, site_url):
    other = page.context.new_page()
    page.goto(f"{site_url}lessons/pixels/")
    other.goto(f"{site_url}lessons/edges/")
    for tab in (page, other):
        tab.get_by_role("button", name="Next").click()
        expect(tab.locator(".step-links .seen")).to_have_count(2)
    lessons = json.loads(other.evaluate(STORED))["lessons"]
    assert {name: len(lesson["seen"]) for name, lesson in lessons.items()} == {"pixels": 2, "edges": 2}
    other.close()


def test_full_storage_is_reported_and_the_work_can_be_exported(page, site_url):
    page.goto(f"{site_url}lessons/pixels/#your-turn")
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError') } }")
    page.get_by_label("Your code").fill("precious = 1")
    expect(page.locator("#storage-notice")).to_contain_text("will not store your progress")
    assert json.loads(downloaded(page, "Export progress"))["lessons"]["pixels"]["code"] == "precious = 1"
