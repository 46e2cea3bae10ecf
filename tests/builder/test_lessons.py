"""The lesson builder, on the example lesson of docs/lessons.md."""

import html
import inspect
import json
import re

import pytest

import builder.lessons
from builder.lessons import frames, lesson, memory
from builder.lessons.lesson import LessonError
from builder.lessons.listing import without_types
from builder.lessons.markdown import MARKDOWN
from builder.lessons.syllabus import read_plans
from builder.paths import ROOT
from erdlite.edges.filters import gaussian
from figures.serve import check

GUIDE = (ROOT / "docs" / "lessons.md").read_text(encoding="utf-8")
TEXT, COMPUTE, _, CHECK, _, YOURS = (token.content for token in MARKDOWN.parse(GUIDE) if token.type == "fence")
PLAIN = "def blur(row):\n    return row  # the plain one\n"
PUBLISHED = re.sub("draft = .*", "", TEXT)


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Builds a course of one lesson, and returns a function that reads its pages."""
    folder = tmp_path / "source" / "blur"
    folder.mkdir(parents=True)
    monkeypatch.setattr(lesson, "LESSONS", folder.parent)
    monkeypatch.setattr(memory, "CACHE", tmp_path / "cache")

    def build(text=PUBLISHED, compute=COMPUTE):
        files = {"lesson.md": text, "compute.py": compute, "check.py": CHECK, "plain.py": PLAIN, "yours.py": YOURS}
        for name, content in files.items():
            (folder / name).write_bytes(content.encode())
        builder.lessons.build(tmp_path / "out")
        return lambda path: (tmp_path / "out" / path / "index.html").read_text(encoding="utf-8")

    return build


def data(page):
    return json.loads(re.search(r'id="lesson-data">(.*?)</script>', page)[1])


def darkest(page):
    return json.loads(data(page)["figures"][0]["result"])["darkest"]


def test_the_guides_example_builds_and_is_found(build):
    read = build()
    page = read("blur")
    assert 'href="blur/"' in read("")
    assert "Its meaning, for the glossary." in read("glossary")
    assert '<mstyle mathcolor="teal">' in page
    assert inspect.getsource(gaussian) in html.unescape(re.sub("<[^>]+>", "", page))
    assert "Divide by the length" not in page.partition('id="lesson-data"')[0]
    assert data(page)["figures"][0]["state"] == {"image": "duck", "sigma": 2}
    assert json.loads(check(data(page)["sources"], "mean = lambda row: sum(row) / len(row)"))["passed"]


def test_the_page_has_its_numbers_citations_and_notes_for_teachers(build):
    read = build()
    page = read("blur")
    assert f"the darkest pixel is {darkest(page):.0f}." in page
    assert page.index("# the plain one") < page.index("Show the package")
    assert "Machine Intelligence 8(6), 679–698, 1986. It blurs first." in page
    assert 'class="here"><a href="../#map">Edges' in page
    assert "about 25 min" in page  # 15 for the exercise, 4.5 for the other blocks, and the words
    drawn = json.loads(data(page)["exercise"]["frame"]["result"])
    assert (drawn["yours"]["says"], drawn["others"]["A right answer"]["says"]) == (
        "the mean is 0.0.",
        "the mean is 3.0.",
    )
    for each in (page, read("teachers")):
        assert "Say what a blur does to the mean." in each
        assert "Show that two blurs make one." in each


def test_a_lesson_with_the_first_form_of_header_still_builds(build):
    header = '+++\nnumber = 13\ntitle = "Blur"\nsummary = "S."\nminutes = 10\ncredits = ["Me."]\n\n[terms]'
    assert "about 10 min" in build(header + PUBLISHED.partition("[terms]")[2])("blur")


def test_plain_code_is_shown_without_its_types():
    typed = "def f(σ: float, rows: list[int] = []) -> tuple[int, int]:\n    kept: set[int] = {1: 2}  # a: b\n"
    assert without_types(typed) == "def f(σ, rows = []):\n    kept = {1: 2}  # a: b\n"


def test_a_plan_must_hold_what_its_lessons_need(tmp_path):
    lessons = {name: lesson.read_lesson(ROOT / "site" / "lessons" / name) for name in ("pixels", "edges")}
    file = tmp_path / "plans.toml"
    file.write_text('[[plans]]\ntitle = "Short"\nsuits = ""\nlessons = ["edges", "pixels"]')
    with pytest.raises(LessonError, match="lacks pixels, which edges needs"):
        read_plans(file, lessons)


def test_a_lesson_saved_on_windows_is_the_same(build):
    plain = build()("blur")
    assert build("\ufeff" + PUBLISHED.replace("\n", "\r\n"))("blur") == plain


def test_first_frames_are_computed_again_only_after_a_change(build, monkeypatch):
    first = darkest(build()("blur"))
    with monkeypatch.context() as patch:
        patch.setattr(frames, "compute", None)
        assert darkest(build(PUBLISHED.replace("Nothing", "Not a thing"))("blur")) == first
    assert darkest(build(PUBLISHED.replace('"sigma": 2', '"sigma": 0'))("blur")) < first
    assert (
        darkest(build(PUBLISHED.replace(":.0f}", ":}"), COMPUTE.replace("blurred.min()", '"</script>"'))("blur"))
        == "</script>"
    )


def test_a_draft_is_not_listed_and_does_not_stop_the_build(build, capsys):
    read = build(TEXT)
    assert "Blur" in read("blur")
    assert 'href="blur/"' not in read("")
    build(TEXT, compute="")
    assert "Left out the draft lesson blur" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('title = "Blur"', "", "title"),
        ('["Edges"]', '["Edge"]', "'Edge' is no stage"),
        ("stages =", 'needs = ["nothing"]\nstages =', "names the lesson 'nothing'"),
        ("@canny", "@cany", "no source called cany"),
        ('["darkest"]', '["lightest"]', "could not be worked out"),
        ("plain.blur", "plain.smear", "no function called smear"),
        ("- / len(row)", "- / size", "must replace some words"),
        ("+++\nnumber", "number", "must begin with a header"),
        ("## Each such", "Each such", "must begin with a step's heading"),
        ("term:standard-deviation", "term:variance", "defines the term 'variance'"),
        ("::: figure soften", "::: figure harden", "no function called harden"),
        ("::: figure", "::: fgure", "unknown or was never opened"),
        ('{"sigma": 2}', "sigma=2", "must be a JSON object"),
        ("filters.gaussian", "filters.gone", "no code called erdlite.edges.filters.gone"),
        ("- [ ] It lowers", "- [x] It lowers", "exactly one marked"),
        ("  > Why this is wrong.", "", "quoted explanation"),
        ("> The hint.", "", "a quoted hint"),
    ],
)
def test_a_slip_in_a_lesson_is_named(build, old, new, message):
    with pytest.raises(LessonError, match=message):
        build(PUBLISHED.replace(old, new))
