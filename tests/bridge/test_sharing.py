from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from erdlite.bridge import sharing
from erdlite.bridge.sharing import Share, in_order, run_shared
from erdlite.parallel import Done
from erdlite.steps import Step, drain


def square(number):
    yield Step("Thinking", 0.3)
    yield Step("Still thinking", 0.6)
    return number * number


def jobs(number):
    return partial(square, number)


@pytest.fixture(autouse=True, scope="module")
def _picklable():
    """Pickle finds a function by its module's name, under which pytest has not imported this one."""
    sharing.square = square
    square.__module__ = sharing.__name__
    yield
    del sharing.square


def test_with_no_help_the_owner_does_everything():
    assert drain(run_shared("Squaring", [jobs(number) for number in range(4)])) == [0, 1, 4, 9]


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.sampled_from(["borrow", "finish", "finish late", "give up", "die", "wait"]), max_size=40))
def test_each_result_comes_once_and_in_order_whatever_the_helpers_do(moves):
    loans, results, share = [], [], None
    for event in in_order("Squaring", 7, jobs):
        if isinstance(event, Done):
            results.append(event.result)
            continue
        share = event.news.get("share", share)
        move = moves.pop() if moves else "wait"
        if move == "borrow":
            loans += filter(None, [sharing.lend(share)])
        elif loans and move != "wait":
            loan = loans.pop(0)
            if move in ("give up", "finish late"):
                sharing.hand_in(share, loan["number"], None)
            if move.startswith("finish"):
                sharing.hand_in(share, loan["number"], drain(sharing.perform(loan["job"])))
    assert results == [number**2 for number in range(7)]
    assert sharing.lend(share) is None


def test_what_a_helper_does_is_not_done_again():
    begun = []
    work = in_order("Squaring", 3, lambda number: begun.append(number) or jobs(number))
    share = next(work).news["share"]
    while loan := sharing.lend(share):
        sharing.hand_in(share, loan["number"], drain(sharing.perform(loan["job"])))
    assert [event.result for event in work if isinstance(event, Done)] == [0, 1, 4]
    assert begun == [0, 1, 2]


def test_a_change_of_rank_changes_what_is_next():
    urgent, order = set(), []
    for event in Share(5, jobs, lambda number: number not in urgent):
        urgent.add(3)
        if isinstance(event, Done):
            order.append(event.number)
    assert order == [0, 3, 1, 2, 4]
