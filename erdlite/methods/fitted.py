"""The default method."""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.fitting import fit
from erdlite.methods.declare import Method, Option
from erdlite.methods.points import DENSITY, POINTS
from erdlite.render.detail import Detail
from erdlite.render.scene import Scene
from erdlite.render.shade import paint_surface
from erdlite.steps import Layers, Step, Steps
from erdlite.view import View


def _prepare(picture: Picture, *, effort: int, points: int | None, density: float | None, jobs: int) -> Steps[Scene]:
    surface = fit(picture).surface
    yield Step("Fitted mesh", 1, "The mesh whose pixel means are the input.", lambda: Layers(surface=surface))
    residual = picture - paint_surface(surface, View.scaled(surface.size, 1))
    return Scene(surface, detail=Detail(residual, np.ones(picture.shape[:2], np.float32)))


def _finish(scene: Scene, *, detail: float) -> Scene:
    return replace(scene, detail=scene.detail and replace(scene.detail, amount=detail))


METHODS = (
    Method(
        "fit",
        "Fitted mesh",
        "erdlite's own, on the model of Mostafavian, Mesh Models of Images, Their Generation, and Their Application "
        "in Image Scaling",
        "Moves the curves and colours of a mesh until its pixel means are the input. Best for drawings and logos.",
        _prepare,
        _finish,
        (
            Option("effort", "int", 2, "How long to work at the fit: 1 is quick, 3 is thorough.", 1, 3),
            Option("detail", "float", 1.0, "How much to keep of what the mesh cannot explain, such as texture.", 0, 1, stage="finish"),
            POINTS,
            DENSITY,
            Option("jobs", "int", 1, "Processes that share the tiles of a large image.", 1, 256, advanced=True),
        ),
        makes_mesh=True,
    ),
)
