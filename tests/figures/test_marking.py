import numpy as np
import pytest

from figures import Wrong, expect
from figures.marking import MOST_PRINTED, mark


def check(student):
    row = [1, 2, 6]
    expect("mean([1, 2, 6])", student.function("mean")(row), sum(row) / 3, mistakes={"Divide.": 9})
    return "Well done."


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("mean = sum", "mean([1, 2, 6]) should give 3, but yours gives 9. Divide."),
        ("mean = lambda row: 'three'", "but yours gives 'three'"),
        ("mean = lambda row: [3, 3]", "but yours gives [3, 3]"),
        ("mean = lambda row: float('nan')", "but yours gives nan"),
        ("mean = lambda row: row.clear() or 0", "should give 3"),
        ("def mean(row): pass", "returned None"),
        ("average = 1", "does not define one"),
        ("def mean(): pass", "could not call your function"),
        ("x = 1\ndef mean(row:", "SyntaxError on line 2"),
        ("import json\ndef mean(row):\n    return json.loads('')", "JSONDecodeError on line 3"),
        ("def mean(row): return mean(row)", "RecursionError on line 1"),
        ("mean = lambda row: 4", "yours gives 4. Work this case by hand"),
        ("row = input('Numbers? ')", "input() cannot be used here"),
        ("raise SystemExit", "SystemExit on line 1"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt on line 1"),
    ],
)
def test_each_kind_of_slip_is_explained(code, message):
    verdict = mark(code, check)
    assert not verdict.passed
    assert message in verdict.message


def test_output_is_kept_within_bounds():
    verdict = mark("mean = lambda row: 3\nfor i in range(9000): print(i); i < 9 and show([0, 255])", check)
    assert (verdict.passed, verdict.message) == (True, "Well done.")
    assert verdict.printed.startswith("0\n1\n")
    assert len(verdict.printed) < MOST_PRINTED + 50
    assert [image.size for image in verdict.shown] == [(2, 1)] * 6


def test_names_do_not_carry_over_between_runs():
    assert mark("mean = lambda row: 3", check).passed
    assert not mark("", check).passed


def test_a_large_array_is_reported_by_its_first_difference():
    got = np.zeros((5, 5))
    got[3, 1] = 7
    with pytest.raises(Wrong, match=r"should have 0 at \[3, 1\], but yours has 7"):
        expect("f()", got, np.zeros((5, 5)))
    with pytest.raises(Wrong, match=r"should have shape \(5, 5\), but yours has shape \(5,\)"):
        expect("f()", got[0], np.zeros((5, 5)))
