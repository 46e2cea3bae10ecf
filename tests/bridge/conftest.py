import itertools

import pytest

from erdlite.bridge import session
from erdlite.steps import drain

_keys = itertools.count()


@pytest.fixture
def open_file():
    """Opens a file's content as the page does, and gives its key and description."""
    keys = []

    def open_one(content, *args):
        keys.append(next(_keys))
        return keys[-1], drain(session.open_file(keys[-1], content, *args))

    yield open_one
    for key in keys:
        session.close_file(key)
