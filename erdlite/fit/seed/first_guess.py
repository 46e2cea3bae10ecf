"""The first guess at the curves: contours of coverage where two inks explain the pixels, and edges elsewhere."""

from functools import partial

import numpy as np

from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.plane import reduced
from erdlite.fit.seed.contours import find_contours
from erdlite.fit.seed.coverage import place_ink
from erdlite.fit.seed.edge_detection import detect_edges, detect_fine_edges, trace
from erdlite.fit.seed.junctions import close_gaps
from erdlite.fit.structure.finding import Structure
from erdlite.fit.structure.inks import revise_coverage
from erdlite.mesh.predicates import as_pairs
from erdlite.steps import Layers, Step, Steps

ROUGH, CROWDED = 5.0, 0.1  #: edges are crowded if this share of the pixels is rougher than so many levels
SMALL = 160**2  #: in a picture of so few pixels, an enlargement costs too little to do without


def guess_curves(observation: Observation, structure: Structure) -> Steps[Network]:
    picture, inks, grid = observation.picture, structure.inks, structure.grid
    if grid:
        caption = (
            "These edges run exactly between pixels, as the sides of a box on a screen do, so they will stay there."
        )
        yield Step("Grid", 0.1, caption, lambda: Layers(curves=grid.polylines))
    contours = None
    if inks:
        caption = (
            "In the marked parts each pixel is a mix of just two colours. Its shade tells how much of it each "
            "one covers."
        )
        yield Step("Inks", 0.2, caption, lambda: Layers(edges=inks.fine))
        revise = partial(revise_coverage, inks, observation) if observation.forward.misfit else None
        field = place_ink(inks.coverage, inks.fine, observation.forward.kernel, inks.clipped, revise)
        contours = outlines = find_contours(field, inks, observation.forward.noise > 0)
        caption = (
            "Thin lines are redrawn as smooth shapes that cover just as much of each pixel. These are their outlines."
        )
        yield Step("Strokes", 0.5, caption, lambda: Layers(curves=outlines.polylines))

    factor = 2 if _has_close_edges(observation, structure) else 1
    edges, looked_at = detect_fine_edges(observation) if factor == 2 else (detect_edges(observation), picture)
    edges = edges.outside(structure.taken, factor)
    caption = "Each dot marks an edge: a place where the colour changes fastest, found to a fraction of a pixel."
    yield Step("Edge points", 0.7, caption, lambda: Layers(points=as_pairs(reduced(edges.places, factor))))
    chains = trace(edges, looked_at, factor)
    caption = "Dots on the same edge are linked into a curve. They must lie in line, with the same colours beside them."
    yield Step("Chains", 0.9, caption, lambda: Layers(curves=chains.polylines))
    closed = close_gaps(chains.joined(contours) if contours else chains, picture)
    caption = "Where curves nearly meet, the gap is closed, so that no colour can leak from one shape into the next."
    yield Step("Junctions", 1, caption, lambda: Layers(curves=closed.polylines, points=closed.junctions))
    return closed


def _has_close_edges(observation: Observation, structure: Structure) -> bool:
    """Whether to look for edges in an enlargement."""
    if observation.forward.photo or observation.forward.jagged or observation.forward.blurs:  # They would mislead.
        return False
    rough = observation.roughness > ROUGH**2
    rough &= True if (taken := structure.taken) is None else ~taken
    return bool(rough.any()) and (rough.size <= SMALL or bool(np.mean(rough) > CROWDED))
