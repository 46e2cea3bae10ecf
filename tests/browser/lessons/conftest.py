import pytest


@pytest.fixture
def without_python():
    """Leaves a page's request for Python's worker unanswered, as on a very slow line. It saves the boot, too."""

    def hold(page):
        page.context.route("**/assets/worker.js*", lambda route: None)
        return page

    return hold
