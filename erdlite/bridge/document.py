"""An open image or mesh, with the models that have been made of it."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypedDict, get_args

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.bridge.painting import binned
from erdlite.bridge.pieces import piece_under
from erdlite.bridge.runs import Run
from erdlite.bridge.tiled import TiledFit, is_tiled
from erdlite.errors import ErdliteError, LimitError
from erdlite.files.raster import Metadata, Raster
from erdlite.files.stored import StoredMesh
from erdlite.methods import find_method
from erdlite.methods.declare import Method
from erdlite.methods.rasters import RESTORERS
from erdlite.pixels import to_picture
from erdlite.render.resample import Kernel, resample
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps
from erdlite.view import Model, View

#: A larger image takes only what needs little memory at any size: the fit in tiles, and the classic kernels.
WHOLE_PIXELS = 2_500_000
KERNELS: dict[str | None, Kernel] = {kernel: kernel for kernel in get_args(Kernel)}
OVERVIEW_PIXELS = 1_000_000  #: of the copy of a large image that is shown when all of it is in sight
#: The runs that are kept of an image add up to about this many of its pixels, within the two counts that follow.
KEPT_PIXELS = 4_000_000
FEWEST_RUNS, MOST_RUNS = 2, 8
#: Likewise for the frames that are kept of each stage.
FRAME_PIXELS = 2_000_000
MOST_FRAMES = 40


class Recipe(TypedDict):
    """A method and its options. No method means the mesh that was opened."""

    method: str | None
    options: Mapping[str, object]


@dataclass(frozen=True, eq=False)
class Product:
    """What a recipe made of a document."""

    model: Model
    steps: list[Step]
    seconds: float
    notes: list[str]


class Document:
    def __init__(self, pixels: Array, metadata: Metadata, scene: Scene | None = None) -> None:
        self.pixels, self.metadata, self.scene = pixels, metadata, scene
        self.picture, self.pixel_format = to_picture(pixels)
        self.size = Raster(pixels).size
        self.is_large = math.prod(self.size) > WHOLE_PIXELS
        self._runs: dict[Hashable, Run] = {}  # from the least to the most recently wanted

    @staticmethod
    def of_mesh(mesh: StoredMesh) -> "Document":
        """A mesh drawn at its own size stands in for the image that it came from."""
        pixels = mesh.pixel_format.restore(mesh.scene.paint(View.scaled(mesh.scene.size, 1)))
        return Document(pixels, mesh.metadata, mesh.scene)

    @cached_property
    def overview(self) -> Picture:
        return binned(self.picture, OVERVIEW_PIXELS) if self.is_large else self.picture

    def require_whole(self, what: str) -> None:
        """Refuse what needs the whole of a large image in memory at once."""
        if self.is_large:
            raise LimitError(f"in a browser, {what} takes images of up to {WHOLE_PIXELS / 1e6:g} megapixels")

    def make(self, recipe: Recipe) -> Steps[Product]:
        """Do whatever of the recipe's work has not been done before."""
        if recipe["method"] is None:
            return self._opened_mesh()
        method, key, slow, quick = _settle(recipe)
        run = self._run_of(method, key, slow)
        yield from self._advance(key, run)
        return self._finish(method, run, quick)

    def start_tiles(self, recipe: Recipe) -> Steps[TiledFit | None]:
        """If the recipe is a fit in tiles, take it as far as where it can be looked at."""
        method, key, slow, _ = _settle(recipe)
        if not is_tiled(method, slow, self.size):
            return None
        run = self._run_of(method, key, slow)
        assert run.fit is not None
        steps = self._advance(key, run)
        while not run.fit.is_under_way and (step := next(steps, None)):
            yield step
        return run.fit

    def made(self, recipe: Recipe) -> Product | None:
        """The recipe's product, if its slow stage is at hand."""
        if recipe["method"] is None:
            return self._opened_mesh()
        method, key, _, quick = _settle(recipe)
        run = self._runs.get(key)
        return self._finish(method, run, quick) if run and run.finished else None

    def _run_of(self, method: Method, key: Hashable, slow: Mapping[str, Any]) -> Run:
        run = self._runs.pop(key, None)
        if run is None:
            # A large image has no view of its steps, and each would hold on to arrays.
            frames = 0 if self.is_large else min(max(FRAME_PIXELS // math.prod(self.size), 1), MOST_FRAMES)
            if is_tiled(method, slow, self.size):
                fit = TiledFit(self.picture, slow, self.metadata.provenance)
                run = Run(fit.steps(), frames, fit)
            else:
                if method.name not in KERNELS:
                    self.require_whole(f"{method.title} with these options")
                run = Run(method.start(self.picture, slow, self.metadata.provenance), frames)
            self._make_room()
        self._runs[key] = run
        return run

    def _advance(self, key: Hashable, run: Run) -> Steps[None]:
        try:
            yield from run
        except Exception:
            self._runs.pop(key, None)
            raise

    def _make_room(self) -> None:
        kept = min(max(KEPT_PIXELS // (self.size[0] * self.size[1]), FEWEST_RUNS), MOST_RUNS)
        finished = [(key, run) for key, run in self._runs.items() if run.finished]
        self._runs = dict(finished[1 - kept :])

    def _opened_mesh(self) -> Product:
        if self.scene is None:
            raise ErdliteError("an image needs a method")
        return Product(self.scene, [self._result_step(self.scene)], 0, [])

    def _finish(self, method: Method, run: Run, options: Mapping[str, Any]) -> Product:
        model = method.finish(run.result, **options)
        if method in RESTORERS:
            model = _AtOwnSize(model)
        return Product(model, [*run.steps, self._result_step(model)], run.seconds, list(run.notes))

    def _result_step(self, model: Model) -> Step:
        def draw() -> Layers:
            error = np.abs(model.paint(View.scaled(self.size, 1)) - self.picture).max(axis=2)
            return Layers(surface=model.surface if isinstance(model, Scene) else None, error=error)

        return Step("Result", 1, "The result is on the right. Zoom in, and the part in sight is drawn again.", draw)


@dataclass(frozen=True)
class _AtOwnSize:
    """A model that is only meant for the source's size. Zooming in shows those pixels as blocks."""

    model: Model

    @property
    def size(self) -> tuple[int, int]:
        return self.model.size

    def paint(self, view: View) -> Picture:
        rows, columns, inner = piece_under(view, self.size)
        part = View.scaled(self.size, 1).crop(
            columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start
        )
        return resample(self.model.paint(part), inner, "nearest")


def _settle(recipe: Recipe) -> tuple[Method, Hashable, Mapping[str, Any], Mapping[str, Any]]:
    """The method, a key for its slow stage, and the options of each stage. Methods may share a slow stage."""
    name = recipe["method"]
    method = next((restorer for restorer in RESTORERS if restorer.name == name), None) or find_method(str(name))
    slow, quick = method.settle(recipe["options"])
    return method, (method.prepare, *slow.items()), slow, quick
