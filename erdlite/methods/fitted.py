"""The default method."""

from dataclasses import replace

from erdlite.analysis.recognition import CHOICES
from erdlite.analysis.result import CONTENTS, Analysis
from erdlite.analysis.stages import analyse
from erdlite.arrays import Picture
from erdlite.budget import limits
from erdlite.fit.budgeted import fit_budget
from erdlite.fit.tiles import fit_picture
from erdlite.methods.declare import Method, Option
from erdlite.methods.points import DENSITY, POINTS, count_points
from erdlite.provenance import Provenance
from erdlite.render.scene import Scene
from erdlite.steps import Steps, within


def _prepare(
    picture: Picture,
    *,
    effort: int,
    points: int | None,
    density: float | None,
    jobs: int,
    content: str = "auto",
    restore: str = "auto",
    provenance: Provenance | None = None,
    analysis: Analysis | None = None,
) -> Steps[Scene]:
    """A caller that has analysed this picture already passes its `analysis`."""
    budget = count_points((picture.shape[1], picture.shape[0]), points, density)
    if budget is None:
        analysis = analysis or (yield from within(0, 0.05, analyse(picture, provenance, content, restore)))
        return (yield from within(0.05, 1, fit_picture(picture, analysis, effort, jobs)))
    limits.check_mesh(2 * budget)
    return Scene((yield from fit_budget(picture, budget, effort)))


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
            Option(
                "detail",
                "float",
                1.0,
                "How much to keep of what the mesh cannot explain, such as texture.",
                0,
                1,
                stage="finish",
            ),
            Option(
                "content",
                "choice",
                "auto",
                "What the picture is: auto finds out, part by part.",
                choices=("auto", *CONTENTS),
            ),
            Option(
                "restore",
                "choice",
                "auto",
                "What happened to the file, to be undone: auto finds out, and off takes the pixels as they are.",
                choices=CHOICES,
            ),
            POINTS,
            replace(DENSITY, advanced=True),
            Option("jobs", "int", 1, "Processes that share the tiles of a large image.", 1, 256, advanced=True),
        ),
        makes_mesh=True,
        reads_provenance=True,
    ),
)
