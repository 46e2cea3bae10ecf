"""Telling a scan or a photo of a page from other pictures.

Taking a picture for ink discards its pale parts, so a doubtful one is not. The test is whether the model explains it:
paper of one colour with a grain, under smooth light, and strong narrow marks with little that is neither.
"""

import math

import numpy as np

from erdlite.analysis.recognition import diagnose
from erdlite.analysis.result import Analysis, Region
from erdlite.arrays import Mask, Picture
from erdlite.edges.filters import channel_mean, extreme, gaussian
from erdlite.pixels import has_alpha
from erdlite.provenance import Provenance
from erdlite.render.resample import resize
from erdlite.restore.history import History
from erdlite.restore.paper import Paper, on_white
from erdlite.steps import Step, Steps

SUGGESTION = "this looks like ink on paper; set content to ink to even out the light and make the paper white"

SAMPLES = 20_000  #: resource limit: the pixels that the first, quick test looks at
WORKING_SIDE = 800  #: resource limit: the longest side, in pixels, of the copy on which the marks are judged
# These are tuned on scans and photos of pages, against logos, screenshots, charts and photos, clean and as JPEG.
LEAST_SIDE = 56  #: pixels; a smaller picture is an icon
LEAST_LIGHT = 110.0  #: levels; the median brightness of a page
MOST_SATURATION = 0.35  #: of the paper
HUE_TOLERANCE = 0.05  #: by which the share of any channel in the paper's colour may vary over the page
LEAST_ROUGH_SHARE = 0.55  #: of the bare paper's pixels differ from their neighbours, as no drawn background's do
GRAIN_RANGE = 0.004, 0.04  #: the standard deviation of the paper's darkness, where black is 1
MOST_LIGHT_RIPPLE = 0.017  #: the light's median departure from a wide blur of itself; more is shading in the picture
MARK_DARKNESS = 0.25  #: a darker pixel is part of a mark
LEAST_INK_DARKNESS = 0.45  #: that the darkest tenth of the marks must reach
LEAST_BARE_SHARE = 0.15  #: of an evenly lit page that is well away from any mark, and so from a JPEG's ringing
SHADOW_DEPTH = 0.8  #: a page whose light falls to this share is shadowed, and needs only a third as much bare paper
MOST_VAGUE_SHARE = 0.08  #: of the page that is tinted but near no mark, as ruled lines are
MOST_WIDE_SHARE = 0.2  #: of the marks that is solid area
MOST_SOLID_SPREAD = 15.0  #: levels; solid areas are of one ink


def analyse_ink(picture: Picture, content: str, restore: str, may_whiten: bool) -> Steps[Analysis | None]:
    """The analysis of a picture that is to be taken for ink, and None for any other."""
    paper = Paper.of(picture) if content == "ink" else find_page(picture) if content == restore == "auto" else None
    if paper is None:
        return None
    if content != "ink" and not may_whiten:
        yield Step("Analysis", 0, note=SUGGESTION)
        return None
    height, width, _ = picture.shape
    # Removing the grain removes a codec's noise with it, so nothing more is looked for unless it is named.
    history, whole = History(), np.s_[0:height, 0:width]
    if restore not in ("auto", "off"):
        history = (yield from diagnose(paper.removed(picture), Provenance(), restore, "drawing")).history
    return Analysis((width, height), (Region(whole, "ink", history, whole),), paper)


def find_page(picture: Picture) -> Paper | None:
    """The paper, if the picture is ink on paper."""
    height, width, _ = picture.shape
    if min(width, height) < LEAST_SIDE or not _has_grain(picture) or not _may_be_paper(picture):
        return None
    paper = Paper.of(picture)
    shrink = math.ceil(max(width, height) / WORKING_SIDE)
    small = on_white(resize(picture, -(-width // shrink), -(-height // shrink), "area"))
    light = channel_mean(paper.light)
    ripple = np.abs(light / gaussian(light, 8, truncate=2) - 1)
    hues = (paper.light / light[..., None]).reshape(light.size, -1)
    if (
        not GRAIN_RANGE[0] < paper.grain < GRAIN_RANGE[1]
        or np.median(ripple) > MOST_LIGHT_RIPPLE
        or np.quantile(np.abs(hues - np.median(hues, axis=0)).max(axis=1), 0.98) > HUE_TOLERANCE
    ):
        return None

    evened = paper.removed(small)
    darkness = 1 - channel_mean(evened) / 255
    marked = darkness > MARK_DARKNESS
    bare, wide = ~extreme(marked, 5, np.maximum), extreme(marked, 3, np.minimum)
    is_page = (
        marked.any()
        and np.quantile(darkness[marked], 0.9) > LEAST_INK_DARKNESS
        and bare.mean() > LEAST_BARE_SHARE / (3 if light.min() < SHADOW_DEPTH * light.max() else 1)
        and (
            shrink > 1
            or _is_rough(small[:-1, :-1], small[1:, :-1], small[:-1, 1:])[bare[:-1, :-1]].mean() > LEAST_ROUGH_SHARE
        )
        and np.mean((darkness > MARK_DARKNESS / 4) & ~extreme(marked, 3, np.maximum)) < MOST_VAGUE_SHARE
        and wide.sum() < MOST_WIDE_SHARE * marked.sum()
        and (wide.sum() < 0.02 * marked.sum() or evened[wide].std(axis=0).max() < MOST_SOLID_SPREAD)
    )
    return paper if is_page else None


def _may_be_paper(picture: Picture) -> bool:
    """A quick test that most pictures fail: opaque, light, and mostly of one pale hue."""
    here = picture[:: _stride(picture), :: _stride(picture)]
    if has_alpha(picture) and here[..., -1].min() < 255:
        return False
    colours = on_white(here).reshape(here[..., 0].size, -1) + 1
    usual = np.median(colours, axis=0)
    if usual.mean() < LEAST_LIGHT or usual.min() < (1 - MOST_SATURATION) * usual.max():
        return False
    alike = np.abs(colours / colours.mean(axis=1, keepdims=True) - usual / usual.mean()).max(axis=1) < HUE_TOLERANCE
    return bool(alike.mean() > 0.5)


def _stride(picture: Picture) -> int:
    return math.ceil(math.sqrt(picture.shape[0] * picture.shape[1] / SAMPLES))


def _has_grain(picture: Picture) -> bool:
    parts = picture[:-1, :-1], picture[1:, :-1], picture[:-1, 1:]
    return bool(
        _is_rough(*(part[:: _stride(picture), :: _stride(picture)] for part in parts)).mean() > LEAST_ROUGH_SHARE
    )


def _is_rough(here: Picture, below: Picture, beside: Picture) -> Mask:
    return np.asarray((here != below).any(axis=2) | (here != beside).any(axis=2))
