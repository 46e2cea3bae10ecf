"""The mesh methods of the papers. They take the same options, and differ only in the defaults."""

from dataclasses import replace
from functools import partial
from typing import Any

from erdlite.arrays import Picture
from erdlite.generate.greedy import GREEDY_RULES
from erdlite.generate.recipe import ED, ERDED, ERDGPI, MGH, MIS_PAPER, MISMG2, SEMMG, Recipe
from erdlite.generate.wedge_rules import WEDGE_RULES
from erdlite.mesh.subdivision import subdivide
from erdlite.mesh.surface import Surface
from erdlite.methods.declare import Method, Option
from erdlite.methods.points import CORNERS, DENSITY, POINTS, count_points
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps

THESIS = "Mostafavian, Mesh Models of Images, Their Generation, and Their Application in Image Scaling"
TU_AND_ADAMS = "Tu and Adams, Improved Mesh Models of Images Through the Explicit Representation of Discontinuities"
FEWEST = 250  #: vertices, unless fewer are asked for

#: One option for each field of a `Recipe`, which gives it its default.
RULES = (
    Option("edges", "choice", None, "The edge detector.", choices=("canny", "susan", "none")),
    Option(
        "simplification",
        "choice",
        None,
        "How polylines lose points. Adaptive keeps more at the corners that subdivision would round.",
        choices=("douglas-peucker", "adaptive"),
    ),
    Option("wedge_rule", "choice", None, "How the values beside a tear are found.", choices=tuple(WEDGE_RULES)),
    Option(
        "point_rule",
        "choice",
        None,
        "Where points go. The clear rules keep them away from edges.",
        choices=(*GREEDY_RULES, "diffusion"),
    ),
    Option("half_pixel", "bool", None, "Find edges on a grid twice as fine.", advanced=True),
    Option("sigma", "float", None, "Blur before Canny's gradient, in pixels.", 0, 5, advanced=True),
    Option(
        "threshold",
        "choice",
        None,
        "Canny's threshold: Otsu's, or one that admits more edges as the mesh grows.",
        choices=("otsu", "density"),
        advanced=True,
    ),
    Option(
        "tolerance",
        "float",
        None,
        "How far a simplified polyline may stray, in pixels. Unless set, 1, or 0.75 if adaptive.",
        0,
        10,
        advanced=True,
    ),
    Option(
        "shortest",
        "int",
        None,
        "Polylines of fewer pixels are dropped. Unless set, 1% of the longer side.",
        0,
        1000,
        advanced=True,
    ),
)
LEVELS = Option("levels", "int", 0, "Rounds of subdivision, which smooths outlines and shading.", 0, 4, stage="finish")
SUPERSAMPLE = Option(
    "supersample",
    "int",
    None,
    "Samples along each side of a pixel; the thesis takes 3. Unless set, tears get their exact areas.",
    1,
    8,
    advanced=True,
    stage="finish",
)


def usual_points(size: tuple[int, int], density: float) -> int:
    """The size of the mesh when none is asked for. A few percent of an icon would not even hold its outline."""
    pixels = size[0] * size[1]
    return max(round(density * pixels), min(FEWEST, pixels), CORNERS)


def prepare(
    usual_density: float,
    subdivides: bool,
    all_lines: bool,
    picture: Picture,
    *,
    points: int | None,
    density: float | None,
    **rules: Any,
) -> Steps[Scene]:
    from erdlite.generate.generator import generate  # the default method does not wait for this import

    size = picture.shape[1], picture.shape[0]
    count = count_points(size, points, density) or usual_points(size, usual_density)
    surface = yield from generate(picture, Recipe(**rules), count, all_lines and points is None and density is None)
    if subdivides:
        caption = (
            "Every triangle is cut into four, and the corners of the outlines are rounded off. This is the "
            "first round; each further one makes them smoother."
        )
        yield Step("Subdivision", 1, caption, partial(subdivided_once, surface))
    return Scene(surface)


def subdivided_once(surface: Surface) -> Layers:
    return Layers(surface=subdivide(surface, 1), shaded=True)


def finish(scene: Scene, *, levels: int, supersample: int | None) -> Scene:
    return replace(scene, levels=levels, supersample=supersample)


def declare(
    name: str,
    title: str,
    source: str,
    summary: str,
    recipe: Recipe,
    *,
    density: float = 0.03,
    levels: int = 0,
    all_lines: bool = False,
) -> Method:
    """`all_lines` lets the polylines overrun the usual density. A size that the user asks for is always met."""
    options = (
        POINTS,
        replace(DENSITY, help=f"{DENSITY.help} With neither, {density:g}, but at least {FEWEST} points."),
        *(replace(option, default=getattr(recipe, option.name)) for option in RULES),
        replace(LEVELS, default=levels),
        SUPERSAMPLE,
    )
    return Method(
        name, title, source, summary, partial(prepare, density, levels > 0, all_lines), finish, options, makes_mesh=True
    )


METHODS: tuple[Method, ...] = (
    declare(
        "mis",
        "MIS",
        THESIS,
        "The thesis's scaler: a mesh torn along Canny's edges, then subdivided. Sharp, and meant for drawings.",
        MISMG2,
        density=0.04,
        levels=3,
        all_lines=True,
    ),
    declare(
        "mis-paper",
        "MIS, conference version",
        "Mostafavian and Adams, A Novel Edge-Preserving Mesh-Based Method for Image Scaling",
        "The earlier form of MIS, with plain simplification and points at the worst pixels.",
        MIS_PAPER,
        density=0.02,
        levels=3,
    ),
    declare(
        "semmg",
        "SEMMG",
        THESIS,
        "A torn mesh with least-squares wedge values, made to match the picture at its own size.",
        SEMMG,
    ),
    declare(
        "erdgpi",
        "ERDGPI",
        TU_AND_ADAMS,
        "A mesh torn along half-pixel edges, with points at the worst pixels.",
        ERDGPI,
    ),
    declare(
        "erded",
        "ERDED",
        TU_AND_ADAMS,
        "A mesh torn along half-pixel edges, with points placed by error diffusion.",
        ERDED,
    ),
    declare(
        "mgh",
        "MGH",
        "Adams, An Evaluation of Several Mesh-Generation Methods Using a Simple Mesh-Based Image Coder",
        "A mesh without tears, with points at the worst pixels.",
        MGH,
    ),
    declare(
        "ed",
        "ED",
        "Yang, Wernick and Brankov, A Fast Approach for Accurate Content-Adaptive Mesh Generation",
        "A mesh without tears, with points placed by error diffusion.",
        ED,
    ),
)
