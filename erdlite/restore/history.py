"""The degradations that a picture went through."""

from dataclasses import dataclass

from erdlite.restore.degradation import Degradation

MARGIN = 8  #: how far beyond its core the tile of a clean picture looks, in pixels


@dataclass(frozen=True)
class History:
    """What happened to a picture, the latest first."""

    degradations: tuple[Degradation, ...] = ()

    @property
    def note(self) -> str:
        """Such as "JPEG, quality about 75; enlarged 2× before". It is empty for a clean picture."""
        return "; ".join(wear.note for wear in self.degradations)

    @property
    def margin(self) -> int:
        return MARGIN + sum(wear.margin for wear in self.degradations)
