"""The options of the tracer. Each is declared here alone; flags, controls and checks are made from these."""

from dataclasses import dataclass, field, fields
from typing import Any

from erdlite.colour.notation import MOST_COLOURS
from erdlite.errors import ErdliteError
from erdlite.lengths import MOST_DPI
from erdlite.options import Option, Value


def _option(kind: Any, default: Value, text: str, *limits: float, **more: Any) -> Any:
    return field(default=default, metadata={"arguments": (kind, default, text, *limits), "keywords": more})


@dataclass(frozen=True)
class Style:
    """The values are as `Option.check` returns them."""

    colours: int | None = _option(
        "int",
        None,
        "The most colours to use, all flat, counting the background.",
        1,
        MOST_COLOURS,
        spellings=("colors",),
    )
    inks: int | None = _option("int", None, "The most flat colours to use besides the background.", 1, MOST_COLOURS)
    palette: str | None = _option("palette", None, "Use exactly these colours. Each shape takes the most similar.")
    recolour: str | None = _option(
        "recolouring",
        None,
        "Change colours that were found. Those given one colour merge, and none leaves one out.",
        spellings=("recolor",),
        advanced=True,
    )
    simplicity: float = _option(
        "float", 0.5, "From 0, which keeps every detail, to 1, which has the fewest nodes.", 0, 1
    )
    despeckle: float | str | None = _option(
        "length", None, "Leave out shapes and holes that fit in a square of this side."
    )
    layers: str = _option(
        "choice",
        "stacked",
        "Shapes overlap, or are cut to fit together and grouped by colour.",
        choices=("stacked", "cutout"),
    )
    background: bool = _option("bool", True, "Whether to keep a flat background.")
    gradients: bool = _option("bool", True, "Whether a shape may be filled with a gradient.")
    strokes: bool = _option("bool", True, "Whether a line of even width may become a stroke.")
    centreline: bool = _option(
        "bool", False, "Draw every line once, down its middle, as for a plotter.", spellings=("centerline",)
    )
    pixels: bool = _option("bool", False, "Keep every pixel a square.")
    width: float | str | None = _option("length", None, "The drawing's width. Alone, it keeps the proportions.")
    height: float | str | None = _option("length", None, "The drawing's height. Alone, it keeps the proportions.")
    trim: bool = _option("bool", False, "Cut the page to the artwork, so that the size is the artwork's.")
    dpi: float | None = _option(
        "float", None, "The source's pixels to the inch, in place of what its file says.", 1, MOST_DPI
    )

    def __post_init__(self) -> None:
        limits = [name for name in ("colours", "inks", "palette") if getattr(self, name) is not None]
        if len(limits) > 1:
            raise ErdliteError(f"give one of colours, inks and palette, not both {limits[0]} and {limits[1]}")
        if self.pixels and self.centreline:
            raise ErdliteError("give either pixels or centreline, not both")
        if self.pixels and self.simplicity != Style.simplicity:
            raise ErdliteError("pixels keeps every square, so it takes no simplicity; use despeckle or colours")
        if self.centreline and not self.strokes:
            raise ErdliteError("centreline draws only strokes, so they cannot be turned off")
        if self.dpi is not None and (self.width is not None or self.height is not None):
            raise ErdliteError("give either dpi or a width and height, not both: each sets the drawing's size")

    @property
    def stacked(self) -> bool:
        return self.layers == "stacked"

    @property
    def limits_colours(self) -> bool:
        return (self.colours, self.inks, self.palette) != (None, None, None)

    @property
    def ruled_out(self) -> dict[str, str]:
        """For each switch that permits something which another option rules out, the name of that option."""
        causes = {
            "gradients": [
                name for name in ("colours", "inks", "palette", "centreline", "pixels") if getattr(self, name)
            ],
            "strokes": ["pixels"] * self.pixels + ["layers"] * (not self.stacked and not self.centreline),
            "background": ["centreline"] * self.centreline,
        }
        return {switch: names[0] for switch, names in causes.items() if names}

    def allows(self, switch: str) -> bool:
        """Whether "gradients", "strokes" or the "background" may appear in the drawing."""
        return bool(getattr(self, switch)) and switch not in self.ruled_out


STYLE_OPTIONS = tuple(
    Option(each.name, *each.metadata["arguments"], **each.metadata["keywords"]) for each in fields(Style)
)
