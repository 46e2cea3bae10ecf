"""The lesson builder, on the example lesson of the teachers' page."""

import html
import inspect
import json
import re

import pytest

import builder.lessons
from builder.lessons import frames, lesson
from builder.lessons.lesson import LessonError
from builder.lessons.markdown import MARKDOWN
from erdlite.edges.filters import gaussian
from figures.serve import check

GUIDE = (lesson.LESSONS / "teachers.md").read_text(encoding="utf-8")
TEXT, COMPUTE, _, CHECK, _ = (token.content for token in MARKDOWN.parse(GUIDE) if token.type == "fence")
PUBLISHED = re.sub("draft = .*", "", TEXT)


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Builds a course of one lesson, and returns a function that reads its pages."""
    folder = tmp_path / "source" / "blur"
    folder.mkdir(parents=True)
    monkeypatch.setattr(lesson, "LESSONS", folder.parent)
    monkeypatch.setattr(frames, "CACHE", tmp_path / "cache")

    def build(text=PUBLISHED, compute=COMPUTE):
        for name, content in {"lesson.md": text, "compute.py": compute, "check.py": CHECK}.items():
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


def test_a_lesson_saved_on_windows_is_the_same(build):
    plain = build()("blur")
    assert build("\ufeff" + PUBLISHED.replace("\n", "\r\n"))("blur") == plain


def test_first_frames_are_computed_again_only_after_a_change(build, monkeypatch):
    first = darkest(build()("blur"))
    with monkeypatch.context() as patch:
        patch.setattr(frames, "compute", None)
        assert darkest(build(PUBLISHED.replace("Nothing", "Not a thing"))("blur")) == first
    assert darkest(build(PUBLISHED.replace('"sigma": 2', '"sigma": 0'))("blur")) < first
    assert darkest(build(compute=COMPUTE.replace("blurred.min()", '"</script>"'))("blur")) == "</script>"


def test_a_draft_is_not_listed_and_does_not_stop_the_build(build, capsys):
    read = build(TEXT)
    assert "Blur" in read("blur")
    assert 'href="blur/"' not in read("")
    build(TEXT, compute="")
    assert "Left out the draft lesson blur" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("minutes = 10", "", "minutes"),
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
