"""A trial fit on a small part of the picture, to learn which kernel made its pixels."""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.fit.capture.degradation import Degradation
from erdlite.fit.capture.kernel import KERNELS
from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.observation import Observation
from erdlite.fit.schedules import PRUNE, SOLVE
from erdlite.fit.solve.gauss_newton import improve
from erdlite.fit.solve.residual import compare
from erdlite.fit.stages import fit_mesh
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


def estimate_kernel(window: Picture, degradation: Degradation, *, rippled: bool) -> Degradation:
    """Fit the window as plain means, and then see whether another kernel does clearly better.

    If the edges are `rippled`, Lanczos is the likely cause, and it need only do no worse.
    """
    plain = Observation.of(window, degradation)
    if not (plain.contrast > NEAR_EDGE).any():
        return degradation
    estimate = drain(fit_mesh(plain, [SOLVE, PRUNE], FLATNESS))
    if _leftover(estimate, plain) < QUIET:
        return replace(degradation, noise=0.0)
    others = [replace(plain, degradation=replace(degradation, kernel=kernel)) for kernel in KERNELS if kernel != "box"]
    halos = [_halo(estimate, other) for other in others]
    rival = others[int(np.argmin(halos))]
    rippled = rippled and not (rival.degradation.blurs and min(halos) < 0.9 * halos[0])
    rival = others[0] if rippled else rival
    if not rippled and min(halos) > 1.1 * _halo(estimate, plain):
        return degradation
    refitted = _refit(estimate, rival)
    if rival.degradation.blurs:  # The first fit took up some of the blur. This one has taken up less.
        rival = min((other for other in others if other.degradation.blurs), key=lambda other: _halo(refitted, other))
    wins = _leftover(refitted, rival) < (1.3 if rippled else 0.8) * _leftover(_refit(estimate, plain), plain)
    return rival.degradation if wins else degradation


def _refit(estimate: MeshEstimate, observation: Observation) -> MeshEstimate:
    for _ in range(2):
        estimate = triangulate(improve(compare(estimate, observation), flatness=FLATNESS).network, observation.picture)
    return estimate


def _leftover(estimate: MeshEstimate, observation: Observation) -> float:
    """The usual error near the edges, in levels."""
    return float(np.sqrt(np.median(compare(estimate, observation).local[observation.contrast > NEAR_EDGE])))


def _halo(estimate: MeshEstimate, observation: Observation) -> float:
    """The error beside the tears. That on them says less, since the fit has bent it to suit plain means."""
    residual = compare(estimate, observation)
    beside = (observation.contrast > NEAR_EDGE).ravel()
    beside[residual.means.pieces.pixel] = False
    return float(np.log1p(residual.error.ravel()[beside]).sum())
