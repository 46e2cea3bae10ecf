import numpy as np

from erdlite.mesh.wedges import find_wedges
from figures import Student, Wrong


def true_groups(count: int, torn: list[int]) -> list[list[int]]:
    spokes = np.arange(count)
    faces = np.stack([np.full(count, count), spokes, (spokes + 1) % count], axis=1)
    wedges = find_wedges(faces, np.array([(count, k) for k in torn], np.intp).reshape(-1, 2))[0][:, 0]
    return sorted(np.flatnonzero(wedges == wedge).tolist() for wedge in np.unique(wedges))


def advice(got: list[list[int]], count: int, torn: list[int]) -> str:
    if sorted(face for group in got for face in group) != list(range(count)):
        return f"Each triangle from 0 to {count - 1} belongs to exactly one wedge."
    if [] in got:
        return "A wedge cannot be empty."
    if len(got) > 1 and got == true_groups(count, [0, *torn]):
        return f"The triangles go round in a ring: {count - 1} touches 0, and spoke 0 is not torn."
    late = [(k + 1) % count for k in torn]
    if got in (true_groups(count, late), true_groups(count, [*late, *torn[:1]])):
        return "Spoke k comes before triangle k, so a tear there parts triangle k - 1 from k."
    return "A new wedge starts at each torn spoke."


def check(student: Student) -> str:
    wedges = student.function("wedges")
    for count, torn in [(6, [0, 2, 5]), (6, [1, 4]), (5, []), (5, [3]), (7, [2, 3, 6]), (3, [0, 1, 2])]:
        call, answer = f"wedges({count}, {torn})", wedges(count, torn)
        try:
            got = sorted(sorted(int(face) for face in group) for group in answer)
        except (TypeError, ValueError):
            raise Wrong(f"{call} should give a list of lists of triangles, but yours gives {answer!r:.200}.") from None
        if got != (want := true_groups(count, torn)):
            raise Wrong(f"{call} should give {want}, in any order, but yours gives {got}. {advice(got, count, torn)}")
    return "Your wedges are the package's, even where one wraps round, and where a tear ends."
