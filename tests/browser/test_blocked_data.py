"""Chromium with its setting that lets no site store data, which also takes away locks, caches and service workers."""

import json

import pytest
from playwright.sync_api import expect

from builder.chromium import FLAGS, prepare_chromium
from tests.browser.lessons.driver import Figure

BLOCK = {"profile": {"default_content_setting_values": {"cookies": 2}}}


@pytest.fixture(scope="module")
def blocked(playwright, tmp_path_factory, complaints):
    profile = tmp_path_factory.mktemp("profile")
    (profile / "Default").mkdir()
    (profile / "Default" / "Preferences").write_text(json.dumps(BLOCK), encoding="utf-8")
    program = prepare_chromium(playwright)
    with playwright.chromium.launch_persistent_context(profile, executable_path=program, args=FLAGS) as context:
        context.on("weberror", lambda event: complaints.append(f"uncaught error: {event.error}"))
        yield context.pages[0]


def test_the_studio_works_and_says_that_nothing_is_remembered(blocked, site_url):
    blocked.goto(site_url + "#method=nearest")
    assert blocked.evaluate("() => navigator.locks.request('any', () => 'granted').catch(() => 'refused')") == "refused"
    expect(blocked.get_by_role("button", name="Download PNG")).to_be_enabled()
    expect(blocked.get_by_role("status")).to_contain_text("nothing will be remembered")


def test_a_lesson_works_and_says_that_progress_is_not_stored(blocked, site_url):
    blocked.goto(f"{site_url}lessons/pixels/#what-a-pixel-measures")
    figure = Figure(blocked.locator("[data-figure=one_edge]"))
    figure.keys("Edge", "Shift+ArrowRight")
    figure.reads("x = 4.50")
    expect(blocked.locator("#storage-notice")).to_contain_text("will not store your progress")
