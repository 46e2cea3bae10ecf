"""Real Chromium on the built site, served from loopback under a sub-path."""

import contextlib
import os
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from builder.chromium import launch_chromium
from builder.paths import NODE_MODULES
from builder.server import serving
from builder.site import build_site

SUB_PATH = "/some/sub-path/"
PATIENCE = 120_000  # milliseconds; only a test that is failing waits this long

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def dist(tmp_path_factory):
    """The built site: the folder in ERDLITE_DIST, or else a new build."""
    if built := os.environ.get("ERDLITE_DIST"):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("dist")
    build_site(folder)
    return folder


@pytest.fixture(scope="session")
def site_url(dist):
    with serving(dist, prefix=SUB_PATH) as server:
        yield server.url


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def browser(playwright):
    with launch_chromium(playwright) as browser:
        yield browser


@pytest.fixture(scope="session")
def complaints():
    """Console errors, uncaught errors and requests to other hosts, from every page, since the last test ended."""
    return []


@pytest.fixture(autouse=True)
def _no_complaints(request, complaints):
    yield
    allowed = [pattern for mark in request.node.iter_markers("console_errors") for pattern in mark.args]
    unexpected = [text for text in complaints if not any(re.search(pattern, text) for pattern in allowed)]
    complaints.clear()
    assert not unexpected, "\n".join(unexpected)


@contextlib.contextmanager
def watched_page(browser, complaints, **options):
    def on_console(message):
        if message.type == "error":
            complaints.append(f"console error: {message.text} ({message.location['url']})")

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme not in ("blob", "data") and address.hostname != "127.0.0.1":
            complaints.append(f"request to another host: {request.url}")

    with browser.new_context(**{"service_workers": "block"} | options) as context:
        context.set_default_timeout(PATIENCE)
        context.on("console", on_console)
        context.on("request", on_request)
        context.on("weberror", lambda event: complaints.append(f"uncaught error: {event.error}"))
        yield context.new_page()


@pytest.fixture
def new_page(browser, complaints):
    """Opens a page in a new profile, with the options of Playwright's `new_context`."""
    with contextlib.ExitStack() as stack:
        yield lambda **options: stack.enter_context(watched_page(browser, complaints, **options))


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture(scope="module")
def module_page(browser, complaints):
    """One page for all the tests of a file, so that Python starts once."""
    with watched_page(browser, complaints) as page:
        yield page


@pytest.fixture(scope="session")
def check_axe():
    """Fails if axe-core finds a serious or critical violation in a page as it stands."""
    source = (NODE_MODULES / "axe-core" / "axe.min.js").read_text(encoding="utf-8")

    def check(page):
        if not page.evaluate("() => 'axe' in window"):
            page.evaluate(source)
        violations = page.evaluate("async () => (await axe.run({ resultTypes: ['violations'] })).violations")
        serious = [
            f"{violation['id']} at {node['target']}: {node['failureSummary']}"
            for violation in violations
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]
        assert not serious, "\n".join(serious)

    return check
