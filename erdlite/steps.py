"""The stream of steps that a method yields while it works."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from erdlite.arrays import Floats, Mask, Picture

if TYPE_CHECKING:
    from erdlite.mesh.surface import Surface

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Layers:
    """What a step has to show, from the bottom layer up. Rasters span the source; points are source (x, y)."""

    image: Picture | None = None  #: a backdrop of any resolution; with none, the input is the backdrop
    surface: "Surface | None" = None  #: its triangles and tears are drawn
    shaded: bool = False  #: whether the surface's values take the place of the backdrop
    error: Floats | None = None  #: (height, width), in levels of 0-255
    edges: Mask | None = None  #: (height, width)
    curves: Sequence[Floats] = ()  #: polylines, each (n, 2); a closed one ends on its first point
    points: Floats | None = None  #: (n, 2)


@dataclass(frozen=True, eq=False)
class Step:
    """A moment in a method's work. Steps in a row that share a name are frames of one stage."""

    name: str  #: a short title, such as "Edge map"
    progress: float  #: the share of the work done, 0 to 1
    caption: str = ""  #: one sentence on what the step shows
    #: Builds the layers, at any later time, for those who want them. A step without it only reports progress.
    draw: Callable[[], Layers] | None = None
    #: A finding that every user should hear of, such as "JPEG, quality about 75". The command prints it.
    note: str = ""


#: A piece of work: it yields steps and returns its result.
Steps: TypeAlias = Generator[Step, None, Result]


def drain(steps: Steps[Result], watch: Callable[[Step], object] | None = None) -> Result:
    """Run the work to its end, showing each step to `watch`, and return its result."""
    while True:
        try:
            step = next(steps)
        except StopIteration as finished:
            result: Result = finished.value
            return result
        if watch:
            watch(step)


def within(
    start: float,
    end: float,
    steps: Steps[Result],
    redraw: Callable[[Step], Step] | None = None,
) -> Steps[Result]:
    """Pass on the steps of a part of the work, with their progress squeezed between `start` and `end`.

    `redraw` changes each step, for a part whose own layers do not span the picture.
    """
    while True:
        try:
            step = next(steps)
        except StopIteration as finished:
            result: Result = finished.value
            return result
        yield replace(redraw(step) if redraw else step, progress=start + (end - start) * step.progress)


def without_layers(step: Step) -> Step:
    return replace(step, draw=None)


def noting(steps: Steps[Result], notes: list[str]) -> Steps[Result]:
    """Pass the steps on, and add each note that is new to the list."""

    def keep(step: Step) -> Step:
        if step.note and step.note not in notes:
            notes.append(step.note)
        return step

    return within(0, 1, steps, keep)
