"""What the pixels tell of how a drawing was made, before any curve is found. It seeds the mesh, and sets priors."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Mask
from erdlite.edges.filters import extreme
from erdlite.fit.observation import Observation
from erdlite.fit.structure.grid import Grid, find_grid
from erdlite.fit.structure.inks import Inks, find_inks
from erdlite.restore.point_samples import PointSamples, find_point_samples


@dataclass(frozen=True, eq=False)
class Structure:
    inks: Inks | None = None
    grid: Grid | None = None
    samples: PointSamples | None = None

    @property
    def taken(self) -> Mask | None:
        """The pixels whose curves do not come from edge points."""
        masks = [self.inks.fine] if self.inks else []
        masks += [extreme(self.samples.where, 1, np.minimum)] if self.samples else []
        return np.logical_or.reduce(masks) if masks else None


def find_structure(observation: Observation) -> Structure:
    picture = observation.picture
    samples = find_point_samples(picture, aliased=observation.forward.jagged)
    if not is_plain_drawing(observation) or (samples and samples.where.all()):
        return Structure(samples=samples)
    grid = find_grid(observation)
    solid = grid.ruled(picture) if grid else np.zeros(picture.shape[:2], np.bool_)
    inks = find_inks(observation, solid | samples.where if samples else solid)
    return Structure(inks, grid.outside(inks.fine & ~solid) if grid and inks else grid, samples)


def is_plain_drawing(observation: Observation) -> bool:
    """Whether the pixels are close to plain means of sharp shapes. Texture, stairs and blur would mislead."""
    return not (observation.is_photo or observation.forward.jagged or observation.forward.blurs)
