"""The stages of the analysis.

1. The whole picture is diagnosed, and then each of its panels, which may have been pasted together.
2. Each diagnosis is tested on every pixel that it claims, and taken back where the pixels object.
3. What is left is divided into drawing and photo.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from erdlite.analysis.layout import Box, box_of, enlarged, find_panels, moved, split_by_votes
from erdlite.analysis.pages import analyse_ink
from erdlite.analysis.recognition import Diagnosis, busy_part, diagnose
from erdlite.analysis.result import Analysis, Region
from erdlite.arrays import Floats, Picture
from erdlite.pixels import telling_channels
from erdlite.provenance import Provenance
from erdlite.restore.degradation import Degradation
from erdlite.restore.evidence.edge_patches import PLAIN
from erdlite.restore.evidence.flatness import CELL
from erdlite.restore.evidence.pixel_art import block_side
from erdlite.restore.evidence.profile_search import BICUBIC, LANCZOS, TRIAL_GOOD, TRIAL_MARGIN, trial_gain
from erdlite.restore.planes import as_planes
from erdlite.steps import Step, Steps

TEST_SIDE = 256  #: a diagnosis is tested on windows of this many pixels each way. A resource limit
VOTE_SIDE = 4  #: objections are summed over squares of this many pixels each way
OBJECTION_PRICE = 60.0  #: the net number of objecting pixels that makes a region of its own. Tuned on collages
DRAWING_PRICE = 3.0  #: the net votes of cells that make a drawing in a clean photo a region of its own. Tuned likewise
PHOTO_PRICE = 40.0  #: and a photo in a drawing. It is higher, since a mesh does a photo no harm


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
    picture, provenance = picture[..., : telling_channels(picture)], provenance or Provenance()
    whole, regions = box_of(picture), list[Region]()
    diagnosis = yield from diagnose(picture, provenance, restore, content)
    claims = [(whole, whole, diagnosis)]  # each with its frame, and its box in that frame
    if restore == "auto" and not provenance.lossy and diagnosis.clues[-1].drawn:
        claims = yield from _diagnose_panels(picture, diagnosis)
    for frame, claimed, diagnosis in claims:
        upheld = [(claimed, diagnosis)]
        if restore == "auto":
            upheld = yield from _test(picture[frame], claimed, diagnosis)
        for box, kept in upheld:
            regions += [
                Region(moved(part, frame), kind, kept.history, frame, block, guessed=content == "auto")
                for part, kind, block in _divide(picture[frame], box, kept)
            ]
    return Analysis((picture.shape[1], picture.shape[0]), tuple(regions))


def _diagnose_panels(picture: Picture, overall: Diagnosis) -> Steps[list[tuple[Box, Box, Diagnosis]]]:
    """A panel keeps the diagnosis of the whole picture, which had more to go on, unless its own pixels dissent."""
    whole, panels, claims, first = box_of(picture), find_panels(picture), [], overall.clues[0]
    for panel in panels if len(panels) > 1 else ():
        own = yield from diagnose(picture[panel], first.provenance, "auto", first.content)
        claims.append((panel, box_of(picture[panel]), own) if _dissents(own, overall) else (whole, panel, overall))
    return claims if any(claim[2] is not overall for claim in claims) else [(whole, whole, overall)]


def _dissents(own: Diagnosis, overall: Diagnosis) -> bool:
    """Whether a panel shows another history, or shows clearly that it had none."""
    if own.names or not overall.names:
        # A small panel has too little evidence to tell a kernel that is near to plain means.
        is_near = own.clues[-1].profile in (BICUBIC, LANCZOS)
        slight = {"jagged"} | ({"blurred"} if is_near or "enlarged" in overall.names else set())
        return not own.names - slight <= overall.names
    clues, claimed = own.clues[0], overall.clues[-1]
    if clues.patches.exact or (claimed.noise > 0 and clues.spotless):
        return True
    gain = trial_gain(clues.blocks, claimed.profile)
    if claimed.profile.amount:  # A mask gives back black on white whether it was used or not, so a tie goes against it.
        errors = clues.blocks.errors(PLAIN)
        return bool(gain < TRIAL_MARGIN and len(errors) and np.median(errors) < TRIAL_GOOD)
    return gain < -2 * TRIAL_MARGIN


def _test(picture: Picture, claimed: Box, diagnosis: Diagnosis) -> Steps[list[tuple[Box, Diagnosis]]]:
    """Boxes that cover the `claimed` one, each with as much of the diagnosis as its pixels bear out."""
    refused, standing = [], [claimed]
    for depth, degradation in enumerate(diagnosis.history.degradations):
        parts = []
        for box in standing:
            votes = yield from _objections(picture, box, degradation, diagnosis.clues[depth].noise)
            for part, objects in split_by_votes(votes, OBJECTION_PRICE):
                parts.append((moved(enlarged(part, VOTE_SIDE, picture[box].shape), box), objects))
        refused += [(box, diagnosis.latest(depth)) for box, objects in parts if objects]
        standing = [box for box, objects in parts if not objects]
        if degradation.name == "enlarged":  # What lies under it is on another grid.
            break
    return refused + [(box, diagnosis) for box in standing]


def _objections(picture: Picture, box: Box, degradation: Degradation, noise: float) -> Steps[Floats]:
    """The net objections in each square of `VOTE_SIDE` pixels of a box."""
    part = picture[box]
    votes = np.zeros([-(-length // VOTE_SIDE) for length in part.shape[:2]], np.float32)
    for top, left in product(*(range(0, length, TEST_SIDE) for length in part.shape[:2])):
        planes = as_planes(part[top : top + TEST_SIDE, left : left + TEST_SIDE])
        objections = degradation.objections(planes, (box[1].start + left, box[0].start + top), noise)
        if objections is None:
            break
        for axis in (0, 1):
            objections = np.add.reduceat(objections, np.arange(0, objections.shape[axis], VOTE_SIDE), axis)
        votes[top // VOTE_SIDE :, left // VOTE_SIDE :][: len(objections), : objections.shape[1]] = objections
        yield Step("Analysis", 0)
    return votes


def _divide(picture: Picture, box: Box, diagnosis: Diagnosis) -> list[tuple[Box, str, int]]:
    """The parts of a box, each with its content and the side of its blocks."""
    clues, part, same_grid = diagnosis.clues[-1], picture[box], "enlarged" not in diagnosis.names
    if clues.content in ("auto", "pixel-art") and not diagnosis.names and (block := block_side(part)) > 1:
        return [(box, "pixel-art", block)]
    if clues.content != "auto":
        return [(box, clues.content, 1)]
    if same_grid and part.shape != picture.shape:
        clues = replace(clues, whole=part, part=busy_part(part))
    if diagnosis.names <= {"enlarged"} and (clues.hardness.plain or clues.hardness.shaded):
        return [(box, "pixel-art", 1)]
    parts, overlap = [(box_of(clues.votes), clues.drawn)], -(-CELL // clues.cell_stride)
    if same_grid:
        price = (PHOTO_PRICE if clues.drawn else DRAWING_PRICE * (1 + clues.noise)) * (CELL / clues.cell_stride) ** 2
        parts = split_by_votes(clues.votes, max(price, 3), clues.drawn, margin=0 if clues.drawn else overlap)
    if len(parts) == 1:
        return [(box, "drawing" if clues.drawn else "photo", 1)]
    boxes = (moved(enlarged(cells, clues.cell_stride, part.shape), box) for cells, _ in parts)
    return [(each, "drawing" if drawn else "photo", 1) for each, (_, drawn) in zip(boxes, parts, strict=True)]
