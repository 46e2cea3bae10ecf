"""Meshes of a single row or column. Its pixel centres span no triangle, so the papers' rules cannot apply."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.curves.simplify import first_greatest
from erdlite.generate.draft import Draft
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation


def choose_knots(samples: Floats, count: int) -> Floats:
    """Greedy insertion in one dimension: the two outer ends of (n, channels) samples, and the worst-fitted pixels."""
    places, knots = np.arange(len(samples)), np.array([-0.5, len(samples) - 0.5])
    while len(knots) < count:
        errors = sum((np.interp(places, knots, np.interp(knots, places, row)) - row) ** 2 for row in samples.T)
        errors = np.where(np.isin(places, knots), -1, errors)
        worst = first_greatest(np.searchsorted(knots, places), errors)
        batch = min(count - len(knots), len(knots) // 4 + 1)
        knots = np.union1d(knots, worst[np.argsort(-errors[worst], kind="stable")[:batch]])
    return knots


def mesh_strip(picture: Picture, points: int) -> Surface:
    """A ladder over the whole picture, with a rung at each knot. An odd point is left over."""
    knots = choose_knots(picture.reshape(-1, picture.shape[2]), points // 2)
    ladder = np.array([(knot, side) for knot in knots for side in (-0.5, 0.5)])
    rungs = np.arange(len(ladder)).reshape(-1, 2)  # as tears, they keep subdivision from bending the strip
    draft = Draft(picture, Triangulation(ladder if len(picture) == 1 else ladder[:, ::-1], rungs))
    return draft.surface(draft.samples[draft.hubs])
