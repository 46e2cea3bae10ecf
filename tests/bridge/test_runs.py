from itertools import islice, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from erdlite.bridge.runs import Run
from erdlite.steps import Layers, Step


def counting(frames, done):
    for number in range(frames):
        done.append(number)
        yield Step("Counting", number / frames, str(number), Layers)
    yield Step("Only progress", 1)
    return "result"


def test_a_run_that_is_left_goes_on_from_where_it_was():
    done = []
    run = Run(counting(5, done), 10)
    first = iter(run)
    list(islice(first, 2))
    first.close()
    assert not run.finished
    assert len(list(run)) == 4
    assert (run.finished, run.result, done) == (True, "result", [0, 1, 2, 3, 4])


@given(st.integers(1, 300), st.integers(1, 41))
def test_frames_are_thinned_evenly_and_the_last_is_kept(frames, most):
    run = Run(counting(frames, []), most)
    list(run)
    kept = [int(step.caption) for step in run.steps]
    assert kept[-1] == frames - 1
    assert min(frames, most // 2) <= len(kept) <= most
    assert len({later - earlier for earlier, later in pairwise(kept[:-1])}) <= 1
    if frames <= most:
        assert kept == list(range(frames))


def test_everyone_who_waits_for_a_failed_run_gets_its_error():
    def failing():
        yield Step("Starting", 0)
        raise MemoryError

    run = Run(failing(), 1)
    for _ in range(2):
        with pytest.raises(MemoryError):
            list(run)
    assert not run.finished
