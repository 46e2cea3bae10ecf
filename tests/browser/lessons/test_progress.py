"""Progress: kept, exported, imported, and never lost without a word."""

import csv
import io
import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

FIXTURE = Path(__file__).with_name("progress-v1.json")
FIXTURE_2 = FIXTURE.with_name("progress-v2.json")
FIXTURE_3 = FIXTURE.with_name("progress-v3.json")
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
    assert exported["version"] == 3
    pixels = given["lessons"]["pixels"]
    assert exported["lessons"]["pixels"] == pixels | {"unconfirmed": pixels["code"]}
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


@pytest.mark.parametrize("fixture", [FIXTURE_2, FIXTURE_3], ids=["2", "3"])
def test_later_versions_come_back_as_they_were(fixture, page, site_url):
    given = json.loads(fixture.read_text(encoding="utf-8"))
    page.goto(f"{site_url}lessons/")
    page.get_by_label("Import progress").set_input_files(fixture)
    expect(page.get_by_label("Your name")).to_have_value(given["name"])
    exported = json.loads(downloaded(page, "Export progress"))
    assert exported == given | {"version": 3, "exported": exported["exported"]}
    page.get_by_label("Your name").fill("Another")
    assert json.loads(downloaded(page, "Export progress"))["name"] == "Another"


def test_export_asks_for_a_name_and_names_the_file(page, site_url):
    page.goto(f"{site_url}lessons/")
    page.once("dialog", lambda question: question.accept("Élève ../2"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Export progress").click()
    exported = json.loads(Path(download.value.path()).read_text(encoding="utf-8"))
    assert download.value.suggested_filename == f"erdlite-progress-Élève-2-{exported['exported'][:10]}.json"
    expect(page.get_by_label("Your name")).to_have_value(exported["name"])


@pytest.mark.parametrize(("choice", "lessons"), [("Replace", ["pixels"]), ("Merge", ["pixels", "edges"])])
def test_importing_over_another_students_progress_offers_a_choice(choice, lessons, page, site_url):
    page.evaluate(STORE, FIXTURE_3.read_text(encoding="utf-8"))
    page.goto(f"{site_url}lessons/")
    page.get_by_label("Import progress").set_input_files(FIXTURE_2)
    expect(page.get_by_role("dialog")).to_contain_text(
        "holds the progress of Student A, and progress-v2.json holds that of =<b>"
    )
    assert json.loads(downloaded(page, "Export what is here"))["name"] == "Student A"
    page.get_by_role("button", name=choice).click()
    expect(page.get_by_label("Your name")).to_have_value('=<b>É</b>, "1"')
    stored = json.loads(page.evaluate(STORED))["lessons"]
    assert list(stored) == lessons
    assert ("passed" in stored["pixels"]) == (choice == "Merge")


def test_an_exercise_opens_as_it_was_left_and_its_passing_code_outlives_the_draft(page, site_url):
    page.evaluate(STORE, FIXTURE_3.read_text(encoding="utf-8"))
    page.goto(f"{site_url}lessons/pixels/")
    editor, outdated = page.get_by_label("Your code", exact=True), page.locator(".outdated")
    expect(editor).to_have_text("draft = 1")
    expect(page.locator(".verdict")).to_have_text("Correct. Well placed.")
    expect(outdated).to_be_visible()
    expect(page.locator(".yours .readout")).to_contain_text("Drawing with your code")
    page.get_by_role("button", name="Start again").click()
    expect(editor).to_contain_text("Do better")
    assert json.loads(page.evaluate(STORED))["lessons"]["pixels"]["passed"] == "passing = 1"
    page.get_by_role("button", name="Bring back my passing code").click()
    expect(editor).to_have_text("passing = 1")


def test_a_teacher_sees_each_students_latest_file_and_the_code_that_passed(page, site_url):
    page.goto(f"{site_url}lessons/teachers/")
    latest = FIXTURE_3.read_text(encoding="utf-8")
    older = latest.replace("2026-03", "2026-01").replace("Student A", "student  a").replace("passing", "first")
    page.evaluate(DROP, {"old.json": older, "new.json": latest, "old again.json": older})
    expect(page.get_by_label("Files left out")).to_contain_text("old again.json is also from Student A")
    expect(page.locator("#class").get_by_role("status")).to_have_text("1 student.")
    expect(page.get_by_role("table", name="Students")).to_contain_text("Mar 2026")
    page.get_by_text("1. Pixels are averages: 1 began, 1 solved").click()
    expect(page.locator("#summary")).to_contain_text(
        "solved, with this codepassing = 1Student A: a later draft, which has not passeddraft = 1"
    )
    rows = list(csv.DictReader(io.StringIO(downloaded(page, "Save as CSV").lstrip("\ufeff"))))
    assert [(row["solved"], row["passing code"]) for row in rows[:3]] == [
        ("true", "passing = 1"),
        ("unconfirmed", ""),
        ("false", ""),
    ]
    page.get_by_role("button", name="Remove Student A").click()
    expect(page.locator("#summary")).to_be_empty()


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
    assert [row.split("\t")[:4] for row in rows.all_inner_texts()[1:]] == [
        ['=<b>É</b>, "1"', "2", "0 of 1", "0"],
        ["progress-v1.json", "3", "1 of 1", "0, and 1 unconfirmed"],
    ]
    page.get_by_text("1. Pixels are averages: 2 began, 0 solved, and 1 unconfirmed").click()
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
        (ours.replace('"version": 1', '"version": 4'), "comes from a newer version"),
        (ours.replace('"solved": true', '"seen": 7'), "is damaged."),
    ]:
        file = {"name": "mine.json", "mimeType": "application/json", "buffer": text.encode()}
        page.get_by_label("Import progress").set_input_files(file)
        expect(status).to_contain_text(f"Nothing was imported: mine.json {reason}")
    page.get_by_label("Import progress").set_input_files(FIXTURE)
    expect(page.get_by_role("dialog")).to_contain_text("differ from those here in lesson 1.")
    page.keyboard.press("Escape")
    expect(status).to_have_text("Nothing was imported.")
    assert page.evaluate(STORED) == ours

    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Erase progress").click()
    assert json.loads(page.evaluate(STORED))["lessons"] == {}


@pytest.mark.parametrize(
    ("stored", "reason"),
    [('{"format": "erdlite-course-progress", "version": 4, "new": []}', "newer version"), ('{"form', "is damaged")],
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
