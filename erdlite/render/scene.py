"""A surface together with the way that it is to be drawn."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from erdlite.arrays import Picture
from erdlite.mesh.surface import Surface
from erdlite.render.detail import Detail, paint_with_detail
from erdlite.render.shade import paint_surface
from erdlite.view import View

if TYPE_CHECKING:
    from erdlite.analysis.result import Analysis


@dataclass(frozen=True, eq=False)
class Scene:
    """The model that every mesh method makes, and what a mesh file holds."""

    surface: Surface
    levels: int = 0  #: rounds of subdivision, applied a piece at a time while drawing
    supersample: int | None = None  #: samples along each side of a pixel; with none, tears get their exact areas
    detail: Detail | None = None  #: what the surface could not explain
    analysis: "Analysis | None" = None  #: what the default method took the picture for. Mesh files do not keep it

    @property
    def size(self) -> tuple[int, int]:
        return self.surface.size

    def paint(self, view: View) -> Picture:
        if self.detail is None:
            return self._paint_surface(view)
        return paint_with_detail(self._paint_surface, self.detail, view)

    def _paint_surface(self, view: View) -> Picture:
        return paint_surface(self.surface, view, levels=self.levels, supersample=self.supersample)
