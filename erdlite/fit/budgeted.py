"""The best mesh that we can find with a given number of points.

The curves of a full fit are thinned to what is worth its points. Free points are then added where the error is
greatest, to well over the budget, and the least useful points of both kinds are taken away until it is met. All of
them move, and all values are solved for, in every round.
"""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Ints, Picture, sum_by
from erdlite.fit.calibrate import calibrate
from erdlite.fit.choose import greedy, winners
from erdlite.fit.draft import Draft, triangulate
from erdlite.fit.fitting import fit_draft
from erdlite.fit.gliding import glide
from erdlite.fit.network import Network
from erdlite.fit.plane import cross, on_frame
from erdlite.fit.remesh import bypass, split
from erdlite.fit.solve import improve
from erdlite.fit.subject import Misfit, Subject, compare
from erdlite.fit.worth import chain_worths, point_worths
from erdlite.mesh.surface import Surface
from erdlite.steps import Layers, Step, Steps, within

EXCESS = 1.6
GROW = 0.4
SHRINK = 0.07
POLISH = 4
PRICE = 1.0
CHAIN = 2.0
FLAT = 0.02
CYCLES = 1


def fit_budget(picture: Picture, budget: int, effort: int) -> Steps[Surface]:
    subject = Subject.of(picture, replace(calibrate(picture), kernel="box", blurs_colour=False, jagged=False))
    draft = yield from within(0, 0.25, fit_draft(subject, "-pp"))
    misfit = _compare(draft, subject)
    draft = triangulate(_afford_curves(draft, budget, float(misfit.error.sum())), picture)
    goals = [goal for cycle in range(effort) for goal in (int(budget * (1 + (EXCESS - 1) / (cycle + 1))), budget)]
    for number, goal in enumerate(goals):
        draft = yield from within(
            0.25 + 0.7 * number / len(goals), 0.25 + 0.7 * (number + 1) / len(goals), _approach(draft, subject, goal)
        )
    for _ in range(POLISH):
        draft = _retriangulate(_move(draft, subject), subject)
        yield Step("Trading points", 0.95)
    draft = yield from within(0.95, 1, _approach(draft, subject, budget, move=False))
    surface = improve(_compare(draft, subject), move=False, flat=FLAT).surface
    yield Step(
        "Fitted mesh",
        1,
        f"The finished mesh of {len(surface.vertices):,} points.",
        lambda: Layers(surface=surface, shaded=True),
    )
    return surface


def _compare(draft: Draft, subject: Subject) -> Misfit:
    """Every pixel counts the same here, since there is no detail layer to hand the hard ones to."""
    misfit = compare(draft, subject)
    return replace(misfit, weights=np.full_like(misfit.weights, 1 / (1 + misfit.error.mean())))


def _afford_curves(draft: Draft, budget: int, error: float) -> Network:
    network = draft.network
    network = network.without(network.degrees == 0)
    price = max(PRICE * error / budget, 1.0)
    while True:
        before = -1
        while before != len(network.points):
            before = len(network.points)
            worths = _shape_worths(network)
            arms = network.bends[(network.degrees[network.origins[network.bends[:, 0]]] == 2)]
            costs = worths[network.origins[arms[:, 0]]]
            network = bypass(network, arms[costs < price], costs[costs < price])
        network = network.with_links(chain_worths(network) > CHAIN * price)
        if len(network.points) < 0.9 * budget:
            return network
        price *= 1.6


from erdlite.fit.worth import _shape_worths


def _move(draft: Draft, subject: Subject) -> Draft:
    misfit = _compare(draft, subject)
    shaped, glided = improve(misfit, flat=FLAT), glide(misfit)
    free = draft.network.degrees == 0
    owners = np.empty(draft.values.shape[1], np.intp)
    owners[draft.wedges] = draft.faces
    return draft.updated(
        np.where(free, glided.network.points, shaped.network.points),
        np.where(free[owners], glided.values, shaped.values),
    )


def _retriangulate(draft: Draft, subject: Subject, network: Network | None = None) -> Draft:
    fresh = triangulate(network or draft.network, subject.picture)
    return improve(_compare(fresh, subject), move=False, flat=FLAT)


def _approach(draft: Draft, subject: Subject, goal: int, move: bool = True) -> Steps[Draft]:
    for _ in range(60):
        count = len(draft.network.points)
        if count == goal:
            break
        misfit = _compare(draft, subject)
        if move:
            draft = _move(draft, subject)
        if count < goal:
            network = _add(draft.network, misfit, min(goal - count, max(int(GROW * count), 8)))
        else:
            network = _remove(draft, min(count - goal, max(int(SHRINK * count), 1)))
        draft = _retriangulate(draft, subject, network)
        yield Step("Trading points", 0.5)
    return draft


def _add(network: Network, misfit: Misfit, count: int) -> Network:
    width, height = misfit.subject.size
    owners, faces = misfit.means.owners, len(misfit.draft.faces)
    errors = misfit.local.ravel() * (misfit.means.shares.min(axis=0) + 0.15) * (misfit.means.shares.max(axis=0) < 0.9)
    totals = sum_by(owners, misfit.error.ravel(), faces)
    best = np.zeros(faces, np.float32)
    np.maximum.at(best, owners, errors)
    pixel = np.full(faces, -1)
    hits = np.flatnonzero(errors == best[owners])
    pixel[owners[hits]] = hits
    chosen = np.argsort(-totals * (pixel >= 0), kind="stable")[:count]
    pixels = pixel[chosen][pixel[chosen] >= 0]
    x, y = (
        np.where(p == 0, -0.5, np.where(p == n - 1, n - 0.5, p))
        for p, n in ((pixels % width, width), (pixels // width, height))
    )
    return network.adding(x + 1j * y)


def _remove(draft: Draft, count: int) -> Network:
    network, worths = draft.network, point_worths(draft)
    rank = np.empty(len(worths), np.intp)
    rank[np.argsort(worths, kind="stable")] = np.arange(len(worths))
    lowest = rank.copy()
    np.minimum.at(lowest, draft.faces.ravel(), rank[draft.faces].min(axis=1).repeat(3))
    chosen = np.flatnonzero((lowest == rank) & np.isfinite(worths))
    chosen = chosen[np.argsort(rank[chosen])][:count]
    chosen = chosen[rank[chosen] <= 3 * count + 4]
    dropped = np.zeros(len(worths), bool)
    dropped[chosen] = True
    origins = network.origins.copy()
    arms = network.bends[dropped[network.origins[network.bends[:, 0]]]]
    origins[arms[:, 0]] = network.targets[arms[:, 1]]
    links = origins.reshape(-1, 2)
    keep = ~dropped[links].any(axis=1)
    return Network(network.points, links[keep], network.sides[keep]).without(dropped)
