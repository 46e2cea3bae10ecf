"""From patches to the drawing's regions: choosing its inks, and what each is to be painted with."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Floats, Ints, Picture, sum_by
from erdlite.colour.background import Background
from erdlite.colour.profiles import Conversion
from erdlite.edges.neighbours import label_graph
from erdlite.pixels import has_alpha
from erdlite.vector.paints import CLEAR, Flat, Paint, converted, hex_of, opacities, tidied
from erdlite.vector.regions.colour_options import limit_colours, recolouring
from erdlite.vector.regions.inks import gather_inks
from erdlite.vector.regions.patches import Segmentation, gather_borders, renumber
from erdlite.vector.shapes import Swatch
from erdlite.vector.style import Style

# The doubt in a patch's colour, in levels. All are tuned on logos and emoji, clean and as JPEG.
LEAST_DOUBT = 1.5  #: of a large patch
SMALL_PATCH_DOUBT = 10.0  #: added for a patch with no whole pixel; it falls as the root of their number
NOISE_DOUBT = 1.0  #: added for each level of noise that was taken out of the picture
SMALL_PATCH_NOISE_DOUBT = 2.0  #: and more for a patch with no whole pixel; it falls as the fourth root


@dataclass(frozen=True, eq=False)
class Ink:
    """One of the drawing's colours. Regions of one colour share one object."""

    measured: Paint  #: as it is in the picture, which the outlines are fitted to
    shown: Paint  #: as it is drawn, in sRGB. It is `CLEAR` for what is left out
    is_background: bool = False


@dataclass(frozen=True, eq=False)
class Regions:
    """The fields are as those of `Segmentation`, but neighbours always differ in their ink."""

    labels: Ints
    samples: Picture
    unmixed: Picture
    pixels: Picture
    inks: list[Ink]  #: of each region
    pairs: Ints
    lengths: Floats
    exact: bool

    @property
    def factor(self) -> int:
        return len(self.labels) // len(self.pixels)

    def with_inks(self, inks: list[Ink]) -> "Regions":
        """Give each region a new ink, and join the neighbours that then have the same."""
        alike = np.array([inks[one] is inks[other] for one, other in self.pairs.tolist()], np.bool_)
        leaders = label_graph(len(inks), *self.pairs[alike].T)
        number, kept = renumber(leaders), [inks[leader] for leader in np.unique(leaders)]
        pairs, lengths = gather_borders(number[self.pairs], self.lengths, len(kept))
        return replace(self, labels=number[self.labels], inks=kept, pairs=pairs, lengths=lengths)


@dataclass(frozen=True)
class SourceColours:
    """What is known of the picture's colours as a whole."""

    background: Background | None
    noise: float  #: levels of noise that were taken out near its edges
    to_srgb: Conversion


def colour_patches(
    patches: Segmentation, source: SourceColours, style: Style, penalty: float, note: Callable[[str], None]
) -> tuple[Regions, list[Swatch]]:
    """`penalty` is the squared error that a pixel of border is worth. `note` is given what the user should know."""
    doubts = (LEAST_DOUBT + SMALL_PATCH_DOUBT / np.sqrt(1 + patches.whole)) * np.sqrt(penalty / 12)
    doubts += source.noise * (NOISE_DOUBT + SMALL_PATCH_NOISE_DOUBT / (1 + patches.whole) ** 0.25)
    if not patches.exact:
        patches = replace(patches, colours=tidied(patches.colours, 2 * np.minimum(doubts, 12)))
    strict = style.limits_colours or not style.allows("background")
    patches, leaders, ground = _find_inks(patches, doubts, penalty, source, strict)
    paints = {
        leader: patches.gradients.get(leader) or Flat(patches.colours[leader]) for leader in np.unique(leaders).tolist()
    }
    shown = {leader: converted(paint, source.to_srgb) for leader, paint in paints.items()}
    if style.limits_colours:
        leaders, shown = limit_colours(patches, leaders, shown, ground, style, doubts, penalty, note)

    areas = sum_by(leaders, patches.areas, len(leaders))
    by_area = sorted(np.unique(leaders).tolist(), key=lambda leader: -areas[leader])
    changes = recolouring(style, [shown[leader] for leader in by_area], note)
    inks: dict[int, Ink] = {}
    merged: dict[object, Ink] = {}  # by what they are painted with. The largest of each gives the measured colour
    swatches: dict[str, Swatch] = {}
    for leader in by_area:
        found = shown[leader]
        is_ground = ground >= 0 and found is shown[ground]
        paint = CLEAR if is_ground and not style.allows("background") else changes.get(found, found)
        key = (hex_of(paint), float(opacities(paint)[0])) if isinstance(paint, Flat) else paint
        inks[leader] = merged.setdefault(key, Ink(paints[leader], paint, is_ground))
        if isinstance(found, Flat) and opacities(found)[0]:
            swatch = Swatch(hex_of(found), None if paint is CLEAR else hex_of(paint), 0, is_ground)
            swatch = swatches.get(swatch.found, swatch)
            swatches[swatch.found] = replace(swatch, share=swatch.share + float(areas[leader] / areas.sum()))

    # Where an ink has become another, the pixels change by as much, or the borders would move to make up for it.
    shifts = np.zeros_like(patches.colours, np.float32)
    for leader, ink in inks.items():
        if ink.measured is not paints[leader]:
            shifts[leader] = ink.measured.colours[0] - patches.colours[leader]
    pixels = _shifted(patches, shifts[leaders]) if shifts.any() else patches.pixels
    borders = patches.pairs, patches.lengths
    regions = Regions(patches.labels, patches.samples, patches.unmixed, pixels, [], *borders, patches.exact)
    return regions.with_inks([inks[leader] for leader in leaders.tolist()]), list(swatches.values())


def _find_inks(
    patches: Segmentation, doubts: Floats, penalty: float, source: SourceColours, strict: bool
) -> tuple[Segmentation, Ints, int]:
    """The leader of each patch, and that of the background or -1. If `strict`, all that looks like it is it."""
    colours, leaders, ground = patches.colours, np.full(len(patches.areas), -1), -1
    background = source.background
    leaders[list(patches.gradients)] = list(patches.gradients)
    if has_alpha(colours):
        clear = np.flatnonzero((colours[:, -1] == 0) & (leaders < 0))
        leaders[clear] = clear[:1]
    if background and not background.is_clear:
        alike = background.matches(colours)
        for patch, gradient in patches.gradients.items():
            alike[patch] = strict and np.abs(gradient.colours - background.colour).max() < 2 * background.tolerance
        if alike.any():
            ground = int((patches.areas * alike).argmax())
            if strict and not patches.exact:
                leaders[alike] = ground
                patches = replace(patches, gradients={k: v for k, v in patches.gradients.items() if not alike[k]})
    if patches.exact:
        _, first, same = np.unique(colours, axis=0, return_index=True, return_inverse=True)
        leaders = first[same.ravel()]
    else:
        leaders = gather_inks(patches, doubts, penalty, leaders, noisy=source.noise > 0)
    return patches, leaders, int(leaders[ground]) if ground >= 0 else -1


def _shifted(patches: Segmentation, shifts: Floats) -> Picture:
    """The pixels, with each patch's colour moved by its shift."""
    factor, pixels = patches.factor, patches.pixels.copy()
    for row, column in np.ndindex(factor, factor):
        pixels += (shifts / factor**2)[patches.labels[row::factor, column::factor]]
    return pixels
