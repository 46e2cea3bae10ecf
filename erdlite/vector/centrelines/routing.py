"""An order and a direction for strokes, so that a pen travels little while it is lifted."""

import numpy as np

from erdlite.arrays import Array

WINDOW = 200  #: resource limit: the longest run of strokes that is tried in reverse
PASSES = 3  #: resource limit; a further one rarely saves a percent


def shortest_route(paths: list[Array], start: complex) -> list[tuple[int, Array]]:
    """Each path's number and its segments as they are to be drawn: the nearest next, and then improved by 2-opt."""
    closed = [bool(path[0, 0] == path[-1, 3]) for path in paths]
    # An open path can be entered at either end, and a closed one at any node.
    doors = [path[:, 0] if loop else path[[0, -1], [0, 3]] for path, loop in zip(paths, closed, strict=True)]
    firsts = np.cumsum([0, *map(len, doors)])
    places, route, here = np.concatenate(doors), [], start
    for _ in paths:
        door = int(np.abs(places - here).argmin())
        number = int(np.searchsorted(firsts, door, "right")) - 1
        places[firsts[number] : firsts[number + 1]], door = np.inf, door - firsts[number]
        path = (
            np.roll(paths[number], -door, axis=0) if closed[number] else paths[number][:: 1 - 2 * door, :: 1 - 2 * door]
        )
        route.append((number, path))
        here = path[-1, 3]

    # Reversing a run of strokes changes only the two moves at its ends.
    order, flipped = np.arange(len(route)), np.zeros(len(route), np.bool_)
    heads, tails = (np.array([path[end, end] for _, path in route]) for end in (0, -1))
    for _ in range(PASSES):
        for first in range(len(route)):
            before, run = tails[first - 1] if first else start, np.s_[first : first + WINDOW]
            after = heads[first + 1 : first + WINDOW + 1]
            gains = abs(heads[first] - before) - np.abs(tails[run] - before)
            gains[: len(after)] += np.abs(after - tails[run][: len(after)]) - np.abs(after - heads[first])
            if gains.max() > 1e-6:
                run = np.s_[first : first + int(gains.argmax()) + 1]
                heads[run], tails[run] = tails[run][::-1].copy(), heads[run][::-1].copy()
                order[run], flipped[run] = order[run][::-1], ~flipped[run][::-1]
    return [
        (route[place][0], route[place][1][::-1, ::-1] if back else route[place][1])
        for place, back in zip(order.tolist(), flipped.tolist(), strict=True)
    ]
