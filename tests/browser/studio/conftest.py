import pytest
from playwright.sync_api import expect

from tests.browser.conftest import watched_page
from tests.browser.studio.driver import VIEWPORT, Studio


@pytest.fixture(scope="session")
def studio(browser, complaints, site_url):
    """One running studio for all the tests that can share it. Each begins by opening what it needs."""
    with watched_page(browser, complaints, viewport=VIEWPORT) as page:
        studio = Studio(page, site_url + "#method=nearest")
        studio.expect_ready("drawing.png")
        yield studio


@pytest.fixture
def loading(new_page, site_url):
    """Opens a studio whose Python is held back for good, or until its `refuse()` makes that download fail."""

    def open_studio(fragment="", **options):
        page = new_page(**{"viewport": VIEWPORT} | options)
        held = []
        page.context.route("**/assets/worker.js*", lambda route: held.append(route), times=1)
        studio = Studio(page, site_url + fragment)
        expect(studio.status).to_contain_text("Downloading Python")
        studio.refuse = lambda: held[0].abort()
        return studio

    return open_studio
