"""Applying the options on colour: a limit on their number, a palette, and recolouring."""

from collections.abc import Callable

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.colour.notation import NONE, from_hex, parse_recolouring
from erdlite.pixels import has_alpha
from erdlite.vector.paints import CLEAR, Flat, Paint, hex_of, opacities
from erdlite.vector.regions.inks import SOLID_PIXELS, gather_inks
from erdlite.vector.regions.palette import appearance, choose_inks, match_inks
from erdlite.vector.regions.patches import Segmentation, gather_borders
from erdlite.vector.style import Style

RECOLOUR_TOLERANCE = 8  #: levels by which a colour to be changed may differ from the one that was found
THIN_WEIGHT = 0.25  #: of a pixel on a border beside a whole one, in the area of an ink; tuned on JPEG logos
FAR_FROM_PALETTE = 25.0  #: CIELAB units; a background that must change by more deserves a note


def limit_colours(
    patches: Segmentation,
    leaders: Ints,
    shown: dict[int, Paint],
    ground: int,
    style: Style,
    doubts: Floats,
    penalty: float,
    note: Callable[[str], None],
) -> tuple[Ints, dict[int, Paint]]:
    """Keep to the style's number of colours or its palette. Returns new leaders, and what each is shown as."""
    inks, ink_of = np.unique(leaders, return_inverse=True)
    colours = np.array([shown[ink].colours[0] for ink in inks.tolist()])
    looks, whole = appearance(colours), sum_by(ink_of, patches.whole, len(inks))
    areas = whole + THIN_WEIGHT * sum_by(ink_of, patches.areas, len(inks))
    clear = colours[:, -1] == 0 if has_alpha(colours) else np.zeros(len(inks), np.bool_)
    fixed: Mask = clear | ((inks == ground) & (style.palette is None or not style.allows("background")))

    if style.palette is None:
        count = style.inks or (style.colours or 0) - (ground >= 0)
        kept = choose_inks(looks, areas, count, fixed)
        targets: list[Paint] = [shown[ink] for ink in inks[kept].tolist()]
    else:
        kept = np.flatnonzero(fixed)
        targets = [shown[ink] for ink in inks[kept].tolist()] + [Flat(from_hex(c)) for c in style.palette.split(",")]
    known = np.full(len(inks), -1)
    known[kept] = np.arange(len(kept))
    target_looks = np.concatenate([appearance(target.colours) for target in targets])
    borders = gather_borders(ink_of[patches.pairs], patches.lengths, len(inks))
    matches = match_inks(looks, areas, *borders, target_looks, known)
    for place in np.flatnonzero((inks == ground) & ~fixed):
        if np.linalg.norm(target_looks[matches[place]] - looks[place]) > FAR_FROM_PALETTE:
            colour = hex_of(targets[matches[place]])
            note(f"the background is not in the palette, so it is painted {colour}; add its colour, or take it off")

    # An ink that only thin patches have is most likely a mixture, so they choose again among the others.
    sure = (known >= 0) | (whole >= SOLID_PIXELS)
    for target in np.setdiff1d(matches, matches[sure]):
        sure[(areas * (matches == target)).argmax()] = True
    if not patches.exact:
        settled = sure[ink_of] & ((patches.whole >= SOLID_PIXELS) | (leaders == np.arange(len(leaders))))
        leaders = gather_inks(patches, doubts, penalty, np.where(settled, leaders, -1), noisy=True, found_new=False)
    return leaders, {ink: targets[match] for ink, match in zip(inks.tolist(), matches.tolist(), strict=True)}


def recolouring(style: Style, paints: list[Paint], note: Callable[[str], None]) -> dict[Paint, Paint]:
    """The new paint for each that the option `recolour` names."""
    flats = [paint for paint in paints if isinstance(paint, Flat) and opacities(paint)[0]]
    changes: dict[Paint, Paint] = {}
    for old, new in parse_recolouring(style.recolour, "recolour").items() if style.recolour else ():
        distances = [np.abs(from_hex(hex_of(paint)) - from_hex(old)).max() for paint in flats]
        if (least := min(distances, default=np.inf)) > RECOLOUR_TOLERANCE:
            note(f"the drawing has no {old} to recolour")
            continue
        for paint in (paint for paint, distance in zip(flats, distances, strict=True) if distance == least):
            changes[paint] = CLEAR if new == NONE else Flat(np.append(from_hex(new), 255) * opacities(paint)[0])
    return changes
