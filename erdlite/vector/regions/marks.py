"""Mending marks of one ink that the segmentation has broken into pieces of several shades.

Where the mesh cannot resolve small lettering or a thin outline, the scene is soft: dark where the mark lies along the
pixels, and wide and pale where it straddles them. Such a mark is found again as a pen's is, by its ridges, and painted
in its one ink. Fitting its outline to the pixels then gives it its width.
"""

import numpy as np

from erdlite.arrays import Floats, Ints, Picture, sum_by
from erdlite.colour.background import Background
from erdlite.edges.filters import extreme
from erdlite.edges.neighbours import label_graph
from erdlite.vector.paints import power
from erdlite.vector.regions.patches import Segmentation
from erdlite.vector.regions.pens import find_marks

# All are tuned on lettering, line art, charts and icons, clean and as JPEG.
LEAST_PATCHES = 3  #: in a broken mark
MOST_HUE_ERROR = 0.1  #: of the ink's contrast; the root mean square by which a mark's colours may leave its hue
PALE_SHARE = 0.9  #: a patch with less than this share of the ink's contrast is pale
MOST_PALE_WIDTH = 2.0  #: pixels; a wider pale patch has a colour of its own
LEAST_PALE_AREA = 0.04  #: the share of a broken mark that is pale
MOST_TRUST = 0.5  #: in the mesh at the pale patches. Shades that the mesh explains are real
MOST_LOST_SHARE = 0.05  #: of a mark's contrast that may lie away from its ridges, as a faint rule that it touches does


def mended_marks(patches: Segmentation, background: Background, trust: Floats) -> Picture | None:
    """The samples with each broken mark on the background repainted, or None if there is none.

    `trust` is the trust in the mesh at each pixel, from 0 to 1.
    """
    marks, inks = _broken_marks(patches, background, trust)
    if marks.max() < 0:
        return None
    # Each mark also owns the background within half a pixel, which its new outline may need.
    owners, is_ground = marks[patches.labels], background.matches(patches.colours)[patches.labels]
    owners = np.where(is_ground, extreme(owners, patches.factor // 2, np.maximum), owners)
    inside = owners >= 0
    contrast = np.sqrt(power(patches.samples - background.colour)) * inside
    coverage, _ = find_marks(contrast, patches.factor)

    lost = contrast * ~extreme(coverage > 0.5, patches.factor, np.maximum)
    lost_sums, sums = (sum_by(owners[inside], part[inside], len(marks)) for part in (lost, contrast))
    inside[inside] = (lost_sums < MOST_LOST_SHARE * sums)[owners[inside]]
    mended = patches.samples.copy()
    mended[inside] = background.colour + coverage[inside][:, None] * inks[owners[inside]]
    return mended if inside.any() else None


def _broken_marks(patches: Segmentation, background: Background, trust: Floats) -> tuple[Ints, Floats]:
    """The number of each patch's broken mark, or -1; and by that number, each mark's ink less the background."""
    count, offsets, areas, factor = (
        len(patches.areas),
        patches.colours - background.colour,
        patches.areas,
        patches.factor,
    )
    widths = 2 * areas / (sum_by(patches.pairs.ravel(), np.repeat(patches.lengths, 2), count) + 1e-9)
    trusted = sum(
        sum_by(patches.labels[row::factor, column::factor].ravel(), trust.ravel(), count) / factor**2
        for row, column in np.ndindex(factor, factor)
    )
    marks = label_graph(count, *patches.pairs[~background.matches(patches.colours)[patches.pairs].any(axis=1)].T)
    inks, broken = np.zeros_like(offsets), np.zeros(count, np.bool_)
    for mark in np.flatnonzero(np.bincount(marks) >= LEAST_PATCHES).tolist():
        own = np.flatnonzero(marks == mark)
        ink = inks[mark] = offsets[own[(power(offsets[own]) * np.minimum(areas[own] / 2, 1)).argmax()]]
        shares = offsets[own] @ ink / (ink @ ink)
        hue_error = np.average(power(offsets[own] - shares[:, None] * ink), weights=areas[own]) / power(ink)
        pale = own[shares < PALE_SHARE]
        broken[mark] = (
            hue_error < MOST_HUE_ERROR**2
            and areas[pale].sum() > LEAST_PALE_AREA * areas[own].sum()
            and widths[pale].max() < MOST_PALE_WIDTH
            and np.asarray(trusted)[pale].sum() < MOST_TRUST * areas[pale].sum()
            and all(widths[patch] < MOST_PALE_WIDTH for patch in patches.gradients.keys() & set(own.tolist()))
        )
    return np.where(broken[marks], marks, -1), inks
