import numpy as np
import pytest

from erdlite.bridge import document as documents
from erdlite.bridge.document import Document
from erdlite.files.images.raster import Metadata
from erdlite.methods import METHODS
from erdlite.methods.declare import Method, Option
from erdlite.render.resample import Resampled
from erdlite.steps import Step, drain
from erdlite.view import View


@pytest.fixture
def prepared(monkeypatch):
    """Registers a method that adds its two options to the picture, and lists each start of its slow stage."""
    starts = []

    def prepare(picture, slow):
        starts.append(slow)
        yield Step("First half", 0.5, note="It is dark")
        if slow < 0:
            raise MemoryError
        yield Step("Second half", 1)
        return picture + slow

    options = (Option("slow", "int", 0, ""), Option("quick", "int", 0, "", stage="finish"))
    adder = Method("add", "", "", "", prepare, lambda picture, quick: Resampled(picture + quick, "nearest"), options)
    monkeypatch.setitem(METHODS, "add", adder)
    return starts


@pytest.fixture
def document():
    return Document(np.zeros((2, 2), np.uint8), Metadata())


def add(**options):
    return {"method": "add", "options": options}


def level(document, recipe):
    return drain(document.make(recipe)).model.paint(View.scaled((2, 2), 1))[0, 0, 0]


def test_only_a_change_to_the_slow_stage_runs_it_again(document, prepared):
    recipes = [add(), add(quick=1), add(slow=0, quick=2), add(slow=10), add(quick=3)]
    assert [level(document, recipe) for recipe in recipes] == [0, 1, 2, 10, 3]
    assert prepared == [0, 10]


def test_cancelled_work_is_taken_up_again(document, prepared):
    work = document.make(add())
    next(work)
    work.close()
    assert document.made(add()) is None
    assert [step.name for step in document.make(add(quick=1))] == ["Second half"]
    assert prepared == [0]


def test_a_note_outlasts_the_call_that_it_came_in(document, prepared):
    next(document.make(add()))
    assert drain(document.make(add())).notes == ["It is dark"]


def test_a_failure_is_not_remembered(document, prepared):
    for _ in range(2):
        with pytest.raises(MemoryError):
            level(document, add(slow=-1))
    assert prepared == [-1, -1]


def test_a_large_image_keeps_only_the_two_models_wanted_last(document, prepared, monkeypatch):
    monkeypatch.setattr(documents, "KEPT_PIXELS", 4)
    for slow in (1, 2, 1, 3):
        level(document, add(slow=slow))
    assert [document.made(add(slow=slow)) is not None for slow in (1, 2, 3)] == [True, False, True]
