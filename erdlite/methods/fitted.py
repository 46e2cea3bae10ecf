"""The default method."""

from dataclasses import replace

from erdlite.analysis.recognition import CHOICES
from erdlite.analysis.result import CONTENTS, Analysis
from erdlite.analysis.stages import analyse
from erdlite.arrays import Picture
from erdlite.budget import limits
from erdlite.errors import ErdliteError
from erdlite.fit.tiles import fit_picture
from erdlite.methods.declare import Method, Option
from erdlite.methods.points import DENSITY, POINTS, count_points
from erdlite.provenance import Provenance
from erdlite.render.scene import Scene
from erdlite.steps import Steps, within
from erdlite.view import View

CONTENT = Option(
    "content", "choice", "auto", "What the picture is: auto finds out, part by part.", choices=("auto", *CONTENTS)
)
RESTORE = Option(
    "restore",
    "choice",
    "auto",
    "What happened to the file, to be undone: auto finds out, and off takes the pixels as they are.",
    choices=CHOICES,
)
LEAVE = Option(
    "leave", "names", None, "Kinds of damage to leave as they are, if found.", choices=CHOICES[2:], advanced=True
)


def _prepare(
    picture: Picture,
    *,
    effort: int,
    points: int | None,
    density: float | None,
    jobs: int,
    content: str = "auto",
    restore: str = "auto",
    leave: str | None = None,
    whole_mesh: bool = False,
    provenance: Provenance | None = None,
    analysis: Analysis | None = None,
) -> Steps[Scene]:
    """A caller that has analysed this picture already passes its `analysis`."""
    budget = count_points((picture.shape[1], picture.shape[0]), points, density)
    if budget is not None:
        limits.check_mesh(2 * budget)
        if content == "pixel-art":
            raise ErdliteError("pixel art needs points for every pixel, so it cannot be given points or a density")
        restore = "off" if restore == "auto" else restore  # Such a mesh stands for these very pixels.
    analysis = (analysis or (yield from within(0, 0.05, analyse(picture, provenance, content, restore)))).leaving(leave)
    if budget is None:
        return (yield from within(0.05, 1, fit_picture(picture, analysis, effort, jobs, whole_mesh=whole_mesh)))
    from erdlite.fit.budgeted import fit_budget  # the usual fit does not wait for this import

    if analysis.note or analysis.content == "ink":
        restored = yield from within(0.05, 0.4, fit_picture(picture, analysis, effort, jobs))
        picture = restored.paint(View.scaled(restored.size, 1)).clip(0, 255)
    surface = yield from within(0.4, 1, fit_budget(picture, budget, effort, photo=analysis.content == "photo"))
    return Scene(surface, analysis=analysis)


def _finish(scene: Scene, *, detail: float) -> Scene:
    return replace(scene, detail=scene.detail and replace(scene.detail, amount=detail))


METHODS = (
    Method(
        "fit",
        "Fitted mesh",
        "erdlite's own, on the model of Mostafavian, Mesh Models of Images, Their Generation, and Their Application "
        "in Image Scaling",
        "Redraws edges as sharp curves, and removes JPEG noise and other damage. Best for logos, text and drawings.",
        _prepare,
        _finish,
        (
            Option("effort", "int", 2, "How long to work at the fit: 1 is quick, 3 is thorough.", 1, 3),
            Option(
                "detail",
                "float",
                1.0,
                "How much to keep of what the mesh cannot explain, such as texture.",
                0,
                1,
                stage="finish",
            ),
            CONTENT,
            RESTORE,
            LEAVE,
            Option(
                "whole_mesh",
                "bool",
                False,
                "Fit a mesh to photos too. It is slower, and the result is the same.",
                advanced=True,
            ),
            POINTS,
            replace(DENSITY, advanced=True),
            Option("jobs", "int", 1, "Processes that share the tiles of a large image.", 1, 256, advanced=True),
        ),
        makes_mesh=True,
        reads_provenance=True,
        whole_picture_options=("points", "density"),
    ),
)
