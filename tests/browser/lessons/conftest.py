import pytest


@pytest.fixture(scope="session")
def without_python():
    """Keeps a page's Python from ever finishing its loading, as on a very slow line. It saves the boot, too."""

    def hold(page):
        page.context.route("**/assets/worker.js*", lambda route: route.fulfill(body="", content_type="text/javascript"))
        return page

    return hold


@pytest.fixture(scope="module")
def _held_page(module_page, without_python):
    return without_python(module_page)


@pytest.fixture
def reader(_held_page, site_url):
    """A page without Python and with no progress, at the glossary. It is quicker than a new profile."""
    _held_page.goto(f"{site_url}lessons/glossary/")
    _held_page.evaluate("() => localStorage.clear()")
    return _held_page
