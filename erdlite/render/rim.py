"""The half-pixel rim between the thesis's domain, which ends at the outer pixels' centres, and the picture's edge."""

import numpy as np

from erdlite.mesh.halfedges import NONE
from erdlite.mesh.sheet import Sheet


def needs_rim(sheet: Sheet, size: tuple[int, int]) -> bool:
    x, y = sheet.points.real, sheet.points.imag
    return (x.min(), y.min(), x.max() + 1, y.max() + 1) == (0, 0, *size)


def with_rim(sheet: Sheet, size: tuple[int, int]) -> Sheet:
    """Add faces that carry the values on the frame straight outwards. Each stands alone, with three borders."""
    a, b = sheet.ends(np.flatnonzero(sheet.twins == NONE))
    x, y = sheet.points.real, sheet.points.imag
    at_side, at_end = (x == 0) | (x == size[0] - 1), (y == 0) | (y == size[1] - 1)
    on_frame = (at_side[a] & (x[a] == x[b])) | (at_end[a] & (y[a] == y[b]))
    a, b = a[on_frame], b[on_frame]
    along = (np.sign(x[b] - x[a]) + 1j * np.sign(y[b] - y[a])) / 2
    out, stay = along * -1j, along * 0
    # Two faces fill the strip beside each edge. One at a corner of the frame also fills half of the square there.
    nodes = np.array([[b, a, a], [b, a, b], [a, a, a], [b, b, b]])
    moves = np.array([[stay, stay, out], [stay, out, out], [stay, out - along, out], [stay, out, out + along]])
    is_corner = at_side & at_end
    wanted = np.stack([np.ones(len(a), bool), np.ones(len(a), bool), is_corner[a], is_corner[b]])
    nodes, moves = (array.transpose(0, 2, 1)[wanted].ravel() for array in (nodes, moves))
    if not len(nodes):
        return sheet
    return Sheet(
        np.concatenate([sheet.points, sheet.points[nodes] + moves]),
        np.concatenate([sheet.values, sheet.values[:, nodes]], axis=1),
        np.concatenate([sheet.fixed, np.ones(len(nodes), bool)]),
        np.concatenate([sheet.faces, len(sheet.points) + np.arange(len(nodes)).reshape(-1, 3)]),
        np.concatenate([sheet.twins, np.full(len(nodes), NONE, np.intp)]),
        np.concatenate([sheet.border, np.ones(len(nodes), bool)]),
    )
