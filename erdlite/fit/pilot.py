"""A trial fit on a small part of the picture, to learn which kernel made its pixels."""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.fit.camera import KERNELS, Camera
from erdlite.fit.draft import Draft, triangulate
from erdlite.fit.fitting import fit_draft
from erdlite.fit.solve import improve
from erdlite.fit.subject import Subject, compare
from erdlite.steps import drain

SIDE = 64  #: of the part, in pixels
BLOCK = 8  #: its corner is at a multiple of this
NEAR_EDGE = 50.0  #: pixels are judged where the contrast is over so many levels
FLATNESS = 100.0  #: colours are held flat, or they would slope to mimic the kernel
QUIET = 0.35  #: an error of so many levels is only rounding


def busy_window(edges: Mask, calm: Mask) -> tuple[slice, slice]:
    """A window with many edges and much calm between them."""

    def in_windows(mask: Mask) -> Floats:
        sums: Floats = mask.astype(np.float32)
        for axis, length in enumerate(mask.shape):
            sums = np.add.reduceat(sums, np.arange(0, length, BLOCK), axis)
            sums = np.lib.stride_tricks.sliding_window_view(sums, min(SIDE // BLOCK, sums.shape[axis]), axis).sum(-1)
        return sums

    scores = in_windows(edges) * in_windows(calm) ** 4
    top, left = BLOCK * np.array(np.unravel_index(scores.argmax(), scores.shape))
    return np.s_[top : top + SIDE, left : left + SIDE]


def try_kernels(window: Picture, camera: Camera, *, rippled: bool) -> Camera:
    """Fit the window as plain means, and then see whether another kernel does clearly better.

    If the edges are `rippled`, Lanczos is the likely cause, and it need only do no worse.
    """
    plain = Subject.of(window, camera)
    if not (plain.contrast > NEAR_EDGE).any():
        return camera
    draft = drain(fit_draft(plain, "-p", FLATNESS))
    if _leftover(draft, plain) < QUIET:
        return replace(camera, noise=0.0)
    others = [replace(plain, camera=replace(camera, kernel=kernel)) for kernel in KERNELS if kernel != "box"]
    halos = [_halo(draft, other) for other in others]
    rival = others[int(np.argmin(halos))]
    rippled = rippled and not (rival.camera.blurs and min(halos) < 0.9 * halos[0])
    rival = others[0] if rippled else rival
    if not rippled and min(halos) > 1.1 * _halo(draft, plain):
        return camera
    refitted = _refit(draft, rival)
    if rival.camera.blurs:  # The first fit took up some of the blur. This one has taken up less.
        rival = min((other for other in others if other.camera.blurs), key=lambda other: _halo(refitted, other))
    wins = _leftover(refitted, rival) < (1.3 if rippled else 0.8) * _leftover(_refit(draft, plain), plain)
    return rival.camera if wins else camera


def _refit(draft: Draft, subject: Subject) -> Draft:
    for _ in range(2):
        draft = triangulate(improve(compare(draft, subject), flatness=FLATNESS).network, subject.picture)
    return draft


def _leftover(draft: Draft, subject: Subject) -> float:
    """The usual error near the edges, in levels."""
    return float(np.sqrt(np.median(compare(draft, subject).local[subject.contrast > NEAR_EDGE])))


def _halo(draft: Draft, subject: Subject) -> float:
    """The error beside the tears. That on them says less, since the fit has bent it to suit plain means."""
    misfit = compare(draft, subject)
    beside = (subject.contrast > NEAR_EDGE).ravel()
    beside[misfit.means.pieces.pixel] = False
    return float(np.log1p(misfit.error.ravel()[beside]).sum())
