"""The degradations that a picture went through."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import takewhile

from erdlite.restore.degradation import Degradation

MARGIN = 8  #: how far beyond its core the tile of a clean picture looks, in pixels


@dataclass(frozen=True)
class History:
    """What happened to a picture, the latest first."""

    degradations: tuple[Degradation, ...] = ()

    def without(self, names: Collection[str]) -> "History":
        """What lies under an enlargement was found on the old grid, and so goes with it."""
        reached = takewhile(lambda each: each.name != "enlarged" or each.name not in names, self.degradations)
        return History(tuple(each for each in reached if each.name not in names))

    @property
    def margin(self) -> int:
        return MARGIN + sum(wear.margin for wear in self.degradations)
