"""Running methods on an image and measuring what they make."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import numpy as np

from erdlite import metrics
from erdlite.arrays import Array
from erdlite.edges.gradients import gradient
from erdlite.evaluate.pairs import make_pair
from erdlite.pipeline import model_steps, render_steps
from erdlite.pixels import to_picture
from erdlite.render.resample import resample, resize
from erdlite.render.scene import Scene
from erdlite.steps import Step, Steps, within
from erdlite.view import View

#: The methods that chapter 6 of Mostafavian's thesis compares, in the order of its Table 6.2.
THESIS_METHODS = ("bilinear", "bicubic", "dcci", "nedi", "srcnn", "mis")
CROP = 96  #: the side of the part of each result that is kept for looking at


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    decimals: int
    compute: Callable[[Array, Array], float]
    badness: Callable[[float], float]  #: least for the best value


MEASURES = (
    Measure("psnr", "PSNR", 2, metrics.psnr, lambda value: -value),
    Measure("ssim", "SSIM", 4, metrics.ssim, lambda value: -value),
    Measure("pee", "PEE", 1, metrics.pee, abs),
    Measure("edge_error", "edge error", 1, metrics.edge_error, abs),
)


@dataclass(frozen=True)
class Trial:
    """One thing to try on every image."""

    label: str
    method: str
    options: Mapping[str, object] = field(default_factory=dict)
    density: float | None = None  #: if given, a mesh of this density is judged alone, without a detail layer


@dataclass(frozen=True, eq=False)
class Score:
    trial: Trial
    values: dict[str, float]  #: by the measure's name
    seconds: float  #: of processor time
    vertices: int | None  #: of the mesh, if the method makes one


@dataclass(frozen=True, eq=False)
class Sheet:
    """Every trial's score on one image, and the same crop of the truth, the input and each result."""

    name: str
    scores: list[Score]
    truth: Array
    small: Array
    results: list[Array]


def score_image(name: str, image: Array, factor: float, trials: Sequence[Trial]) -> Steps[Sheet]:
    """Reduce the image by the factor, have each trial bring it back to size, and compare."""
    truth, small = make_pair(image, factor)
    view = View.resized((small.shape[1], small.shape[0]), truth.shape[1], truth.shape[0])
    part = busiest_part(truth)
    kept = slice(part.top, part.top + part.height), slice(part.left, part.left + part.width)
    scores, results = [], []
    for index, trial in enumerate(trials):
        score, result = yield from within(
            index / len(trials), (index + 1) / len(trials), run_trial(trial, truth, small, view)
        )
        scores.append(score)
        results.append(result[kept].copy())
    picture, pixel_format = to_picture(small)
    blocks = resample(picture, view.crop(part.left, part.top, part.width, part.height), "nearest")
    return Sheet(name, scores, truth[kept].copy(), pixel_format.restore(blocks), results)


def busiest_part(image: Array) -> View:
    """The square of an image with the most edge in it, to the nearest few pixels."""
    height, width = image.shape[:2]
    cells = 8  # along a side of the square
    rows, columns = (math.ceil(side * cells / CROP) for side in (height, width))
    busyness = resize(gradient(to_picture(image)[0]).magnitude[..., None], columns, rows, "area")[..., 0]
    squares = np.lib.stride_tricks.sliding_window_view(busyness, (min(cells, rows), min(cells, columns)))
    row, column = np.unravel_index(squares.sum(axis=(2, 3)).argmax(), squares.shape[:2])
    across, down = min(CROP, width), min(CROP, height)
    left, top = min(int(column) * width // columns, width - across), min(int(row) * height // rows, height - down)
    return View(across, down, np.eye(2, 3), left, top)


def mean_scores(sheets: Sequence[Sheet]) -> list[Score]:
    """Each trial's mean over the images.

    An image on which any trial scores infinity, such as a blank one, would hide the rest. It is left out of that
    measure's mean for all trials alike, unless no other image remains.
    """
    means = {}
    for measure in MEASURES:
        table = np.array([[score.values[measure.name] for score in sheet.scores] for sheet in sheets])
        finite = np.isfinite(table).all(axis=1)
        means[measure.name] = (table[finite] if finite.any() else table).mean(axis=0)
    return [
        Score(
            scores[0].trial,
            {name: float(values[index]) for name, values in means.items()},
            fmean(score.seconds for score in scores),
            scores[0].vertices and round(fmean(score.vertices or 0 for score in scores)),
        )
        for index, scores in enumerate(zip(*(sheet.scores for sheet in sheets), strict=True))
    ]


def run_trial(trial: Trial, truth: Array, small: Array, view: View) -> Steps[tuple[Score, Array]]:
    """Draw `small` under the view with the trial's method, and return the score and the result."""
    options = trial.options if trial.density is None else {**trial.options, "density": trial.density}
    start = time.process_time()
    model, pixel_format = yield from within(0, 0.7, model_steps(small, trial.method, options))
    if trial.density is not None and isinstance(model, Scene):
        model = replace(model, detail=None)
    result = yield from within(0.7, 0.9, render_steps(model, view, pixel_format))
    seconds = time.process_time() - start
    yield Step("Measuring", 0.9)
    values = {measure.name: measure.compute(truth, result) for measure in MEASURES}
    return Score(trial, values, seconds, len(model.surface.vertices) if isinstance(model, Scene) else None), result
