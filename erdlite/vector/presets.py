"""The settings of the tracer that depend on what the picture is. All numbers here are tuned by eye, or are limits."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Preset:
    """The defaults suit a drawing."""

    most_pixels: int = 4_200_000  #: resource limit: a larger picture is reduced before it is traced
    most_regions: int = 8000  #: resource limit: regions are merged further until there are no more
    effort: int = 2  #: of the fit
    samples_per_side: int = 4  #: the most samples that are taken along the side of a pixel
    penalty_scale: float = 1.0  #: multiplies the penalties for borders and for segments
    border_exponent: float = 0.7  #: the penalty for a border grows by this power of the scale
    colours: int | None = None  #: the most colours, if the user sets no limit
    gradients: bool = True
    unmixed_pixels: bool = False  #: whether each pixel is a colour that the artist chose, and never a mixture
    pens: bool = False  #: whether regions are the marks of a few pens on a plain ground


#: One for each content that the analysis tells apart.
PRESETS = {
    "drawing": Preset(),
    "photo": Preset(
        most_pixels=200_000,
        most_regions=900,
        effort=1,
        samples_per_side=2,
        penalty_scale=8,
        border_exponent=1,
        colours=32,
        gradients=False,
    ),
    "pixel-art": Preset(penalty_scale=0.1, gradients=False, unmixed_pixels=True),
    "ink": Preset(
        most_pixels=18_000_000,  # A3 at 300 dpi
        penalty_scale=4,
        gradients=False,
        pens=True,
    ),
}
#: The borders of a 1-bit scan are known only to half a pixel, and following them closely would leave bumps.
BILEVEL_INK = replace(PRESETS["ink"], penalty_scale=40)
