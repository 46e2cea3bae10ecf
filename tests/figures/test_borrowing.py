"""Whatever an earlier lesson marks correct must work in the project, which imports it from `mine`."""

import json

import numpy as np
import pytest

from builder.lessons import borrowed_solutions
from builder.lessons.lesson import glossary, lesson_folders, read_lesson
from builder.lessons.markup import render_lesson
from figures.marking import mark
from figures.serve import check, lesson_module

LESSONS = {folder.name: read_lesson(folder) for folder in lesson_folders()}
TERMS = glossary(LESSONS.values())
PROJECT = LESSONS["project"]
SOLUTION = render_lesson(PROJECT, TERMS).exercises[0].solution
LOANS = {loan["name"]: loan for loan in borrowed_solutions(PROJECT, LESSONS, TERMS)}

#: Ways to hand back a right answer. A lesson's check takes anything that NumPy can turn into the right floats.
FORMS = {
    "array": "np.asarray(answer)",
    "list": "np.asarray(answer).tolist()",
    "tuple": "tuple(np.asarray(answer).tolist())",
    "list of arrays": "[np.asarray(each) for each in answer]",
    "floats": "np.asarray(answer, float)",
    "float32": "np.asarray(answer, np.float32)",
    "integers": "np.asarray(answer, int)",
    "booleans": "np.asarray(answer, bool)",
    "objects": "np.asarray(answer, object)",
    "text": "np.asarray(answer, float).astype(str)",
    "masked array": "np.ma.array(answer)",
    "deque": "__import__('collections').deque(answer)",
    "generator": "(each for each in answer)",
}
#: Other habits that a check allows.
HABITS = {
    "recursive": (
        "link",
        """
def link(ridges, low, high):
    kept = [[False] * ridges.shape[1] for _ in ridges]
    def visit(y, x):
        if 0 <= y < len(kept) and 0 <= x < len(kept[0]) and ridges[y, x] > low and not kept[y][x]:
            kept[y][x] = True
            [visit(y + v, x + u) for v in (-1, 0, 1) for u in (-1, 0, 1)]
    [visit(y, x) for y in range(len(kept)) for x in range(len(kept[0])) if ridges[y, x] > high]
    return kept""",
    ),
    "with SciPy": (
        "link",
        """
import numpy as np
from scipy import ndimage
def link(ridges, low, high):
    pieces, _ = ndimage.label(ridges > low, np.ones((3, 3)))
    return np.isin(pieces, pieces[ridges > high])""",
    ),
    "changes its arguments": (
        "coverage",
        """
def coverage(pixels, ink, paper):
    pixels -= paper
    ink -= paper
    return (pixels @ ink / (ink @ ink)).clip(0, 1)""",
    ),
    "prints, under a main guard": (
        "patch",
        """
if __name__ == "__main__":
    def patch(left, middle, right):
        print(left)
        show([left])
        a = (left + right) / 2 - middle
        return a, (right - left) / 2, middle - a / 12""",
    ),
}


def in_form(name, form):
    wrapper = f"def {name}(*arguments):\n    answer = right(*arguments)\n    return {FORMS[form]}"
    return f"{LOANS[name]['code']}\nimport numpy as np\nright = {name}\n{wrapper}"


def accepted(name, code):
    return json.loads(check(LESSONS[PROJECT.borrows[name]].sources, code))["passed"]


def with_code(**codes):
    return [loan | {"code": codes.get(name, loan["code"])} for name, loan in LOANS.items()]


def enlarge_a_part(loans):
    part, results = lesson_module(PROJECT.sources, "compute").small_of("bear")[20:29, 20:34], []
    verdict = mark(SOLUTION, lambda student: results.append(student.function("enlarge")(part, 3)), loans)
    assert (verdict.passed, verdict.printed) == (True, ""), verdict.message
    return results[0]


@pytest.fixture(scope="module")
def expected():
    return enlarge_a_part(with_code())


@pytest.mark.parametrize("name", LOANS)
def test_every_form_that_a_lesson_accepts_gives_the_same_picture(name, expected):
    forms = [form for form in FORMS if accepted(name, in_form(name, form))]
    assert {"array", "list", "tuple", "floats"} <= set(forms)
    for form in forms:
        result = enlarge_a_part(with_code(**{name: in_form(name, form)}))
        np.testing.assert_allclose(result, expected, atol=1e-3, err_msg=form)


@pytest.mark.parametrize(("name", "code"), HABITS.values(), ids=HABITS)
def test_other_accepted_habits_give_the_same_picture(name, code, expected):
    assert accepted(name, code)
    np.testing.assert_allclose(enlarge_a_part(with_code(**{name: code})), expected, atol=1e-3)


def test_the_whole_check_passes_when_all_three_return_lists():
    loans = with_code(**{name: in_form(name, "list") for name in LOANS})
    verdict = json.loads(check(PROJECT.sources, SOLUTION, loans))
    assert verdict["passed"], verdict["message"]


def test_recursion_may_cover_a_whole_picture():
    code = "import numpy as np\nfrom mine import link\nprint(link(np.full((64, 64), 9), 2, 5).sum())"
    assert mark(code, lambda _: "", with_code(link=HABITS["recursive"][1])).printed == "4096\n"


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("link", "def lnk(): pass", "link, from lesson 2, no longer runs"),
        ("link", "def link(*_):\n    return 1 / 0", "link, from lesson 2, failed"),
        (
            "coverage",
            "def coverage(*_):\n    return [][0]",
            "IndexError on line 2: list index out of range",
        ),
        ("patch", "patch = lambda *_: (0, 0, float('nan'))", "patch, from lesson 15, returned NaN"),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_borrowed_function_that_fails_is_named_with_its_lesson(name, code, words):
    assert words in json.loads(check(PROJECT.sources, SOLUTION, with_code(**{name: code})))["message"]
