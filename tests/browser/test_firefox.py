"""The main flows in real Firefox."""

import pytest

from builder.firefox import SETTING, find_firefox
from tests.browser import flows
from tests.browser.marionette import launch_firefox


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    if not (program := find_firefox()):
        pytest.skip(f"Firefox is not installed; put it on PATH or set {SETTING}")
    with launch_firefox(program, tmp_path_factory.mktemp("profile")) as browser:
        yield browser


def test_the_studio(firefox, site_url, tmp_path):
    flows.use_the_studio(firefox, site_url, tmp_path)


def test_a_lesson(firefox, site_url):
    flows.take_a_lesson(firefox, site_url)
