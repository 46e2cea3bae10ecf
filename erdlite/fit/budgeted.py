"""The best mesh that we can find with a given number of points.

The curves of a short fit are thinned to what is worth its points. Free points are then added where the error is
greatest, to well over the budget, and the least useful points of both kinds are taken away until it is met. In
every round all of them move, and all values are solved for.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.camera import Camera
from erdlite.fit.draft import Draft, triangulate
from erdlite.fit.fitting import fit_draft
from erdlite.fit.gliding import glide
from erdlite.fit.network import Network
from erdlite.fit.remesh import collapse
from erdlite.fit.solve import improve
from erdlite.fit.subject import Misfit, Subject, compare
from erdlite.fit.trading import add_points, afford_curves, remove_points
from erdlite.mesh.surface import Surface
from erdlite.render.resample import resize
from erdlite.steps import Layers, Step, Steps, within

EXCESS = 0.6  #: the first overshoot, as a share of the budget
GROWTH = 0.5  #: the most by which a round adds to the points, as a share of them
SHRINKAGE = 0.09  #: and the most that it takes away
POLISH = 3  #: rounds of moving alone, at the end
FLATNESS = 0.02  #: the wish for flat colour hardly counts here, where every face has pixels to go by
#: A larger picture than this many pixels, and this many for each point, is reduced first.
ENOUGH_PIXELS, ENOUGH_EACH = 500_000, 100


def fit_budget(picture: Picture, budget: int, effort: int) -> Steps[Surface]:
    height, width, _ = picture.shape
    share = math.sqrt(max(ENOUGH_PIXELS, ENOUGH_EACH * budget) / (width * height))
    if share < 1:
        picture = resize(picture, math.ceil(width * share), math.ceil(height * share), "area")
    subject = Subject.of(picture, Camera())
    hide = partial(replace, draw=None) if share < 1 else None
    surface = yield from within(0, 1, _fit_subject(subject, budget, effort), hide)
    stretch = np.divide((width, height), subject.size)
    surface = replace(surface, size=(width, height), vertices=np.round((surface.vertices + 0.5) * stretch - 0.5, 9))
    caption = f"The finished mesh has {len(surface.vertices):,} points."
    yield Step("Fitted mesh", 1, caption, lambda: Layers(surface=surface, shaded=True))
    return surface


def _fit_subject(subject: Subject, budget: int, effort: int) -> Steps[Surface]:
    draft = yield from within(0, 0.2, fit_draft(subject, "-pp"))
    price = float(compare(draft, subject).error.sum()) / budget
    draft = _settle(afford_curves(draft.network, budget, price), subject)
    goals = [goal for cycle in range(1, effort + 1) for goal in (round(budget * (1 + EXCESS / cycle)), budget)]
    for number, goal in enumerate(goals):
        start, end = (0.2 + 0.7 * done / len(goals) for done in (number, number + 1))
        draft = yield from within(start, end, _trade(draft, subject, goal, move=True))
    for _ in range(POLISH):
        draft = _settle(collapse(_move(_compare(draft, subject)).network, subject.size), subject)
        yield Step("Trading points", 0.9)
    # Curves that moved may have crossed, and each crossing is a point.
    draft = yield from within(0.9, 1, _trade(draft, subject, budget, move=False))
    return improve(_compare(draft, subject), move=False, flatness=FLATNESS).surface


def _trade(draft: Draft, subject: Subject, goal: int, *, move: bool) -> Steps[Draft]:
    """Add or remove points, a batch at a time, until there are `goal` of them."""
    furthest, progress = abs(len(draft.network.points) - goal), 0.0
    count = 0
    for _ in range(60):
        count, before = len(draft.network.points), count
        if count == goal:
            break
        misfit = _compare(draft, subject)
        moved = _move(misfit) if move else draft
        if count < goal:
            network = add_points(moved.network, misfit, min(goal - count, math.ceil(GROWTH * count)))
        else:
            # A bridge can cross another curve, and so put back as many points as it saved.
            batch = min(count - goal, math.ceil(SHRINKAGE * count) + 2)
            network = remove_points(moved, batch, bridge=not 0 < before <= count)
        network = collapse(network, subject.size) if move else network
        draft, progress = _settle(network, subject), max(progress, 1 - abs(count - goal) / furthest)
        caption = f"Points go where the error is greatest and leave where they do least. Now there are {count:,}."
        yield Step("Trading points", progress, caption, partial(_draw, misfit.draft))
    return draft


def _draw(draft: Draft) -> Layers:
    return Layers(surface=draft.surface, shaded=True)


def _compare(draft: Draft, subject: Subject) -> Misfit:
    """Every pixel counts the same here, since there is no detail layer to hand the hard ones to."""
    misfit = compare(draft, subject)
    return replace(misfit, weights=np.full_like(misfit.weights, 1 / (1 + misfit.error.mean())))


def _move(misfit: Misfit) -> Draft:
    """Move the curves and the free points, each by their own rule."""
    draft, shaped, glided = misfit.draft, improve(misfit, flatness=FLATNESS), glide(misfit)
    free = draft.network.degrees == 0
    points = np.where(free, glided.network.points, shaped.network.points)
    return draft.updated(points, np.where(free[draft.wedge_points], glided.values, shaped.values))


def _settle(network: Network, subject: Subject) -> Draft:
    """Triangulate, and solve for the values."""
    return improve(_compare(triangulate(network, subject.picture), subject), move=False, flatness=FLATNESS)
