"""Lesson 11's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
from PIL import Image

from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.observation import Observation
from erdlite.fit.solve.gauss_newton import improve
from erdlite.fit.solve.residual import compare
from erdlite.pipeline import model_steps
from erdlite.render.scene import Scene
from erdlite.render.shade import paint_surface
from erdlite.steps import Layers, Step, drain
from erdlite.view import Model, View
from figures import load_original, load_picture, to_image, to_layers
from figures.meshes import enlarge, typical_error

from .scenes import draw, one_tear, photograph, ring

SMALL, FACTOR = 48, 8
STRIP, ENDS = (7, 5), (2.9, 1.2)  #: a picture of one edge, and the edge's true heights at the two sides
FIELD, CENTRE, RADIUS = (16, 16), 7.3 + 7.6j, 3.8  #: a picture of one disc
ROUNDS = 12


def _paint(estimate: MeshEstimate, factor: int) -> Image.Image:
    return to_image(paint_surface(estimate.surface, View.scaled(estimate.size, factor)))


@lru_cache(maxsize=4)
def _fit(image: str) -> tuple[Model, list[Step]]:
    """The fitted mesh of a picture, and the steps that made it."""
    steps: list[Step] = []
    model, _ = drain(model_steps(load_picture(image, SMALL).astype(np.uint8), "fit", {}), steps.append)
    return model, [step for step in steps if step.draw]


def three_answers(image: str = "flower") -> dict[str, object]:
    small, truth = load_picture(image, SMALL), load_original(image)
    enlarged = {method: enlarge(small, FACTOR, method) for method in ("bicubic", "mis")}
    enlarged["fit"] = _fit(image)[0].paint(View.scaled((SMALL, SMALL), FACTOR))
    return {
        "small": to_image(small),
        "truth": to_image(truth),
        "enlarged": {method: to_image(picture) for method, picture in enlarged.items()},
        "errors": {method: typical_error(picture, truth) for method, picture in enlarged.items()},
    }


@cache
def _edge() -> Observation:
    return photograph(draw(STRIP, lambda x, y: y > np.interp(x, (-0.5, STRIP[0] - 0.5), ENDS), fine=48), STRIP)


def by_hand(left: float = 1.5, right: float = 2.5) -> dict[str, object]:
    estimate = one_tear(_edge(), left, right)
    residual = compare(estimate, _edge())
    return {
        "pixels": _edge().picture[..., 0],
        "mesh": _paint(estimate, 40),
        "means": residual.means.planes.reshape(STRIP[::-1]),
        "residual": residual.planes.reshape(STRIP[::-1]),
        "error": np.sqrt(residual.error.mean()),
    }


@cache
def _valley() -> list[tuple[float, float]]:
    estimates = {shift: one_tear(_edge(), *np.add(ENDS, shift)) for shift in np.linspace(-1.5, 1.5, 31).tolist()}
    return [(shift, float(compare(estimate, _edge()).error.mean())) for shift, estimate in estimates.items()]


def valley(shift: float = -1.2) -> dict[str, object]:
    compared = compare(one_tear(_edge(), *np.add(ENDS, shift)), _edge())
    means, residual = compared.means, compared.planes[0]
    # Moving down by δ, a piece sweeps its width times δ out of the side below it.
    slopes = np.bincount(means.pieces.pixel, -means.jumps[0] * means.spans.real, len(residual))
    moves = np.linspace(-1.5, 1.5, 61) - shift
    return {
        "residual": residual.reshape(STRIP[::-1]),
        "ends": np.add(ENDS, shift),
        "valley": _valley(),
        "parabola": np.stack([shift + moves, ((residual - moves[:, None] * slopes) ** 2).mean(axis=1)], axis=1),
        "error": compared.error.mean(),
        "step": slopes @ residual / (slopes @ slopes),
    }


@cache
def _disc() -> Observation:
    return photograph(draw(FIELD, lambda x, y: np.abs(x + 1j * y - CENTRE) < RADIUS), FIELD)


@lru_cache(maxsize=64)
def _after(centre: complex, move: bool, rounds: int) -> MeshEstimate:
    if not rounds:
        angles = np.arange(16) * np.pi / 8
        return ring(_disc(), centre + (RADIUS + 0.5 * np.cos(4 * angles)) * np.exp(1j * angles))
    better = improve(compare(_after(centre, move, rounds - 1), _disc()), move=move)
    return triangulate(better.network, _disc().picture) if move else better


def solver(centre: Sequence[float] = (7.75, 7.25), move: bool = True, rounds: int = 0) -> dict[str, object]:
    estimate = _after(complex(*centre), move, rounds)
    residual, points = compare(estimate, _disc()), estimate.network.points[estimate.network.origins]
    return {
        "pixels": to_image(_disc().picture),
        "mesh": _paint(estimate, 16),
        "tears": estimate.network.polylines,
        "residual": residual.planes.reshape(FIELD),
        "error": np.sqrt(residual.error.mean()),
        "stray": np.abs(np.abs(points - CENTRE) - RADIUS).max(),
        "last": ROUNDS,
    }


@lru_cache(maxsize=2)
def _history(image: str) -> list[tuple[Step, Layers]]:
    """The steps that show points, curves or a mesh."""
    drawn = [(step, step.draw()) for step in _fit(image)[1] if step.draw]
    return [(step, each) for step, each in drawn if each.surface or len(each.curves) or each.points is not None]


def stages(image: str = "elephant", stage: int = 0) -> dict[str, object]:
    steps, history = zip(*_history(image), strict=True)
    stage = min(stage, len(steps) - 1)
    # The picture is made pale and grey, so that only the layers have colour.
    pale = 150 + 0.4 * load_picture(image, SMALL, grey=True)
    return {
        "layers": to_layers(replace(history[stage], image=None, shaded=False), pale),
        "errors": [(at, np.sqrt(np.mean(each.error**2))) for at, each in enumerate(history) if each.error is not None],
        "name": steps[stage].name,
        "caption": steps[stage].caption,
        "last": len(steps) - 1,
    }


def trust(image: str = "astronaut", detail: float = 0) -> dict[str, object]:
    scene = _fit(image)[0]
    assert isinstance(scene, Scene)
    assert scene.detail
    enlarged = replace(scene, detail=replace(scene.detail, amount=detail)).paint(View.scaled(scene.size, FACTOR))
    return {
        "enlarged": to_image(enlarged),
        "trust": to_image(255 * scene.detail.trust),
        "mean": scene.detail.trust.mean(),
        "error": typical_error(np.clip(enlarged, 0, 255), load_original(image)),
    }


def cover() -> Image.Image:
    """The flower's pixels on the left, and its fitted mesh on the right."""
    view = View.scaled((SMALL, SMALL), 10).crop(0, 80, 480, 300)
    blocks = enlarge(load_picture("flower", SMALL), 10, "nearest")[80:380]
    return to_image(np.concatenate([blocks[:, :240], _fit("flower")[0].paint(view)[:, 240:]], axis=1))
