"""What the pixels tell of how a drawing was made, before any curve is found. It seeds the mesh, and sets priors."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Mask
from erdlite.edges.filters import extreme
from erdlite.fit.observation import Observation
from erdlite.fit.structure.grid import PixelGrid, find_grid
from erdlite.fit.structure.inks import Inks, find_inks
from erdlite.fit.structure.point_samples import PointSamples, find_point_samples, find_smoothed_parts


@dataclass(frozen=True, eq=False)
class Structure:
    inks: Inks | None = None
    grid: PixelGrid | None = None
    samples: PointSamples | None = None

    @property
    def taken(self) -> Mask | None:
        """The pixels whose curves do not come from edge points."""
        masks = [self.inks.fine] if self.inks else []
        masks += [extreme(self.samples.where, 1, np.minimum)] if self.samples else []
        return np.logical_or.reduce(masks) if masks else None


def find_structure(observation: Observation) -> Structure:
    picture, forward, samples = observation.picture, observation.forward, _find_samples(observation)
    if forward.photo or forward.jagged or (samples and samples.where.all()):
        return Structure(samples=samples)
    grid = None if forward.blurs else find_grid(observation)
    solid = grid.ruled(picture) if grid else np.zeros(picture.shape[:2], np.bool_)
    inks = find_inks(observation, solid | samples.where if samples else solid)
    return Structure(inks, grid.outside(inks.fine & ~solid) if grid and inks else grid, samples)


def _find_samples(observation: Observation) -> PointSamples | None:
    picture, cells = observation.picture, observation.forward.cells
    everywhere = np.ones(picture.shape[:2], np.bool_)
    if cells == "squares":
        return PointSamples(everywhere, everywhere)
    found = find_point_samples(picture, aliased=observation.forward.jagged)
    if not cells:
        return found
    where = ~extreme(find_smoothed_parts(picture), 1, np.maximum) if cells == "most" else everywhere
    return PointSamples(where, found.square if found else ~everywhere)
