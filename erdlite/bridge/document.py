"""An open image or mesh, with the models that have been made of it."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, NotRequired, TypedDict, get_args

import numpy as np

from erdlite.analysis.pages import SUGGESTION
from erdlite.analysis.result import Analysis
from erdlite.analysis.stages import analyse
from erdlite.arrays import Array, Picture
from erdlite.bridge.limits import WHOLE_PIXELS
from erdlite.bridge.painting import binned
from erdlite.bridge.runs import Run
from erdlite.bridge.tiled import TiledFit, is_tiled
from erdlite.errors import ErdliteError, LimitError
from erdlite.files.images.raster import Animation, Metadata, Raster
from erdlite.finishing import PLAIN, Finish, restored_source, with_alpha
from erdlite.methods import find_method
from erdlite.methods.declare import Method
from erdlite.methods.rasters import RESTORERS
from erdlite.pipeline import ORDINARY, Prepared, Texture, prepare_steps
from erdlite.pixels import PixelFormat, to_picture
from erdlite.render.resample import Kernel
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, within
from erdlite.view import Model, View

if TYPE_CHECKING:
    from erdlite.files.meshes.stored import StoredMesh

KERNELS: dict[str | None, Kernel] = {kernel: kernel for kernel in get_args(Kernel)}
OVERVIEW_PIXELS = 1_000_000  #: of the copy of a large image that is shown when all of it is in sight
#: The runs that are kept of an image add up to about this many of its pixels, within the two counts that follow.
KEPT_PIXELS = 4_000_000
FEWEST_RUNS, MOST_RUNS = 2, 8
#: Likewise for the frames that are kept of each stage.
FRAME_PIXELS = 2_000_000
MOST_FRAMES = 40


class MethodChoice(TypedDict):
    """A method and its options. No method means the mesh that was opened."""

    method: str | None
    options: Mapping[str, object]
    texture: NotRequired[Mapping[str, bool]]  #: the fields of `Texture`
    finish: NotRequired[Mapping[str, bool]]  #: the fields of `Finish`


class Order(NamedTuple):
    """A recipe that has been checked, with the options of each stage."""

    method: Method
    slow: Mapping[str, Any]
    quick: Mapping[str, Any]
    texture: Texture
    finish: Finish

    @property
    def key(self) -> Hashable:
        """Names the slow stage, which methods may share."""
        return self.method.prepare, self.texture, *self.slow.items()

    @property
    def whole_key(self) -> Hashable:
        """Names the result."""
        return self.key, self.method.name, self.finish, *self.quick.items()


@dataclass(frozen=True, eq=False)
class Product:
    """What a recipe made of a document."""

    model: Model
    steps: list[Step]
    seconds: float
    notes: list[str]
    pixel_format: PixelFormat  #: of the result, which gains an alpha channel if its background is taken off


class Document:
    def __init__(
        self, pixels: Array, metadata: Metadata, scene: Scene | None = None, animation: Animation | None = None
    ) -> None:
        """Of an `animation`, the pixels are the first frame. It alone is shown, and the rest wait for a download."""
        self.pixels, self.metadata, self.scene, self.animation = pixels, metadata, scene, animation
        self.picture, self.pixel_format = to_picture(pixels)
        self.size = Raster(pixels).size
        self.is_large = math.prod(self.size) > WHOLE_PIXELS
        self._runs: dict[Hashable, Run] = {}  # from the least to the most recently wanted
        self._analyses: dict[tuple[str, str], Run] = {}  # by the options `content` and `restore`
        self._finished: dict[Hashable, tuple[Model, PixelFormat]] = {}  # the latest that had a `Finish` applied

    @staticmethod
    def of_mesh(mesh: "StoredMesh") -> "Document":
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

    def analyse(self, content: str, restore: str, *, may_whiten: bool = False) -> Steps[Analysis]:
        """The analysis under these options. It is made once, for the fit and the tracer alike."""
        work = analyse(self.picture, self.metadata.provenance, content, restore)
        run = self._analyses.setdefault((content, restore), Run(work, 1))
        # Whoever comes later still gets the steps and the notes so far.
        yield from (*run.steps, *(Step("Analysis", 0, note=note) for note in run.notes))
        for step in run:
            yield step
            if may_whiten and SUGGESTION in run.notes:
                break
        if may_whiten and SUGGESTION in run.notes:
            return (yield from self.analyse("ink", restore))
        analysis: Analysis = run.result
        return analysis

    def make(self, recipe: MethodChoice) -> Steps[Product]:
        """Do whatever of the recipe's work has not been done before."""
        if recipe["method"] is None:
            return self._opened_mesh()
        order = self._order(recipe)
        if order.finish != PLAIN:
            self.require_whole("taking off the background or keeping the palette")
        run = self._run_of(order)
        yield from self._advance(order.key, run)
        product = self._product(order, run)
        if order.finish == PLAIN:
            return product
        background = order.finish.background_of(restored_source(product.model, self.picture))
        if order.whole_key not in self._finished:
            applying = order.finish.apply(product.model, self.picture, background, order.texture.wrap)
            model = yield from within(1, 1, applying)
            self._finished = dict(list(self._finished.items())[1 - FEWEST_RUNS :])
            self._finished[order.whole_key] = model, with_alpha(self.pixel_format) if background else self.pixel_format
        return self._with_finish(order, product)

    def start_tiles(self, recipe: MethodChoice) -> Steps[TiledFit | None]:
        """If the recipe is a fit in tiles, take it as far as where it can be looked at."""
        order = self._order(recipe)
        if not self._is_tiled(order):
            return None
        run = self._run_of(order)
        assert run.fit is not None
        steps = self._advance(order.key, run)
        while not run.fit.is_under_way and (step := next(steps, None)):
            yield step
        return run.fit

    def made(self, recipe: MethodChoice) -> Product | None:
        """The recipe's product, if its slow stage is at hand."""
        if recipe["method"] is None:
            return self._opened_mesh()
        order = self._order(recipe)
        run = self._runs.get(order.key)
        ready = order.finish == PLAIN or order.whole_key in self._finished
        return self._with_finish(order, self._product(order, run)) if run and run.finished and ready else None

    def _order(self, recipe: MethodChoice) -> Order:
        """A fit of a picture with no photo in it has a whole mesh already, and serves where one is asked for."""
        order = settle(recipe)
        if not order.slow.get("whole_mesh") or order.key in self._runs:
            return order
        usual = order._replace(slow={**order.slow, "whole_mesh": False})
        made = run.result if (run := self._runs.get(usual.key)) else None
        return usual if isinstance(made, Scene) and (made.detail is None or made.detail.photo is None) else order

    def _with_finish(self, order: Order, product: Product) -> Product:
        model, pixel_format = self._finished.get(order.whole_key, (product.model, product.pixel_format))
        return replace(product, model=model, pixel_format=pixel_format)

    def _is_tiled(self, order: Order) -> bool:
        return order.texture == ORDINARY and is_tiled(order.method, order.slow, self.size)

    def _run_of(self, order: Order) -> Run:
        run = self._runs.pop(order.key, None)
        if run is None:
            run = self._start(order)
            self._make_room()
        self._runs[order.key] = run
        return run

    def _start(self, order: Order) -> Run:
        # A large image has no view of its steps, and each would hold on to arrays.
        frames = 0 if self.is_large else min(max(FRAME_PIXELS // math.prod(self.size), 1), MOST_FRAMES)
        provenance = self.metadata.provenance
        if self._is_tiled(order):
            fit = TiledFit(self.picture, order.slow, self.analyse(order.slow["content"], order.slow["restore"]))
            return Run(fit.steps(), frames, fit)
        if order.method.name not in KERNELS or order.texture != ORDINARY:
            self.require_whole(f"{order.method.title} with these options")
        if order.texture == ORDINARY:  # which spares a second copy of the picture
            return Run(self._prepare(order), frames)
        return Run(prepare_steps(self.pixels, order.method, order.slow, provenance, order.texture), frames)

    def _prepare(self, order: Order) -> Steps[Any]:
        options = dict(order.slow)
        if order.method.is_local(options):
            options["analysis"] = yield from within(0, 0, self.analyse(options["content"], options["restore"]))
        return (yield from order.method.start(self.picture, options, self.metadata.provenance))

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
        return Product(self.scene, [self._result_step(self.scene)], 0, [], self.pixel_format)

    def _product(self, order: Order, run: Run) -> Product:
        method, made = order.method, run.result
        if isinstance(made, Prepared):
            model = replace(made, method=method).finish(order.quick)
        else:
            model = method.finish(made, **order.quick)
        return Product(model, [*run.steps, self._result_step(model)], run.seconds, list(run.notes), self.pixel_format)

    def _result_step(self, model: Model) -> Step:
        def draw() -> Layers:
            error = np.abs(model.paint(View.scaled(self.size, 1)) - self.picture).max(axis=2)
            return Layers(surface=model.surface if isinstance(model, Scene) else None, error=error)

        return Step("Result", 1, "The result is on the right. Zoom in, and the part in sight is drawn again.", draw)


def settle(recipe: MethodChoice) -> Order:
    name = recipe["method"]
    method = next((restorer for restorer in RESTORERS if restorer.name == name), None) or find_method(str(name))
    texture, finish = Texture(**recipe.get("texture", {})), Finish(**recipe.get("finish", {}))
    finish.check_alpha(texture.separate_alpha)
    return Order(method, *method.settle(recipe["options"]), texture, finish)
