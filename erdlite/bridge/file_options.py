"""The options that are about the file and not the method. Each has the name of the command's flag."""

from erdlite.finishing import FINISH_OPTIONS
from erdlite.lengths import MOST_DPI
from erdlite.options import Option

FILE_OPTIONS = (
    Option("first_frame", "bool", False, "Save one picture, and not the whole animation."),
    *FINISH_OPTIONS,
    Option("wrap", "bool", False, "The picture is a texture that repeats: keep it seamless.", advanced=True),
    Option(
        "separate_alpha",
        "bool",
        False,
        "Alpha is data, such as a height: keep the colour under transparent pixels.",
        advanced=True,
    ),
    Option(
        "keep_metadata",
        "bool",
        False,
        "Carry over EXIF, XMP and text, which may tell where a photo was taken.",
        advanced=True,
    ),
    Option(
        "dpi",
        "float",
        None,
        "The resolution to state. With none, the result prints at the size of the input.",
        1,
        MOST_DPI,
        advanced=True,
    ),
)
#: Either or both take the place of the factor.
SIZE_OPTIONS = tuple(
    Option(side, "length", None, f"The result's {side}: pixels, or a length such as 10cm, printed at the DPI or 300.")
    for side in ("width", "height")
)
