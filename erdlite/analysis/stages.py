"""The stages of the analysis."""

import numpy as np

from erdlite.analysis.content import is_photo
from erdlite.analysis.pages import analyse_ink
from erdlite.analysis.recognition import recognise
from erdlite.analysis.result import Analysis, Region
from erdlite.arrays import Picture
from erdlite.pixels import telling_channels
from erdlite.provenance import Provenance
from erdlite.restore.aliasing import Aliasing
from erdlite.restore.point_samples import find_point_samples
from erdlite.steps import Step, Steps


def analyse(
    picture: Picture,
    provenance: Provenance | None = None,
    content: str = "auto",
    restore: str = "auto",
    *,
    may_whiten: bool = False,
) -> Steps[Analysis]:
    """Decide what the picture is and what happened to it. `content` and `restore` override either decision.

    A page is taken for ink, which makes its paper white, only if the caller `may_whiten`. Otherwise that is suggested.
    """
    yield Step("Analysis", 0)
    if ink := (yield from analyse_ink(picture, content, restore, may_whiten)):
        return ink
    height, width, _ = picture.shape
    planes = picture[..., : telling_channels(picture)]
    history = recognise(planes, provenance, restore)
    if content == "auto":
        aliased = history.degradations == (Aliasing(),)
        worn = history.degradations and not aliased
        samples = None if worn else find_point_samples(planes[:420, :420], aliased=aliased)
        content = "pixel-art" if samples and samples.where.all() else "photo" if is_photo(picture) else "drawing"
    return Analysis((width, height), (Region(np.s_[0:height, 0:width], content, history),))
