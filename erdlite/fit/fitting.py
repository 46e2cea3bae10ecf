"""The stages."""

from dataclasses import replace

import numpy as np

from erdlite.edges.filters import gaussian
from erdlite.fit.choose import winners
from erdlite.fit.draft import sample, triangulate
from erdlite.fit.edge_points import find_edge_points
from erdlite.fit.linking import close_gaps, link_points, strong_chains
from erdlite.fit.means import measure_means
from erdlite.fit.network import Network
from erdlite.fit.plane import unit
from erdlite.fit.remesh import split, thin
from erdlite.fit.solve import improve
from erdlite.fit.unzip import unzip

LOW, HIGH = 2.0, 4.0
ROUNDS = 8
CG = 20
NOISE = 1.0
KAPPA = 0.5
GRID = 8
LONG0, TOL0 = 2.9, 0.15
FAINT = 1.5
SPLIT = 2.0
SPLIT_LEN = 1.5
FREE = 2.0
ESIG = 1.0
LOG = None
UNZIP = (3,)
UZ_ABS, UZ_REL, UZ_CAP, UZ_ROOM, UZ_SMOOTH, UZ_END = 1.0, 0.02, 1.6, 0.8, 4, 1.0


def clear_of(network, size, reach):
    mask = np.zeros((size[1], size[0]), np.float32)
    ends = network.points[network.links]
    points = np.concatenate([network.points, ends.mean(axis=1)])
    mask[np.clip(np.rint(points.imag), 0, size[1] - 1).astype(int), np.clip(np.rint(points.real), 0, size[0] - 1).astype(int)] = 1
    for _ in range(reach):
        m = np.pad(mask, 1)
        m = np.maximum(np.maximum(m[2:], m[:-2]), m[1:-1])
        mask = np.maximum(np.maximum(m[:, 2:], m[:, :-2]), m[:, 1:-1])
    return mask == 0


def fit(picture):
    height, width, channels = picture.shape
    size = width, height
    edges = find_edge_points(picture, LOW)
    network = link_points(edges)
    keep = strong_chains(network, edges, HIGH)
    network = close_gaps(Network(network.points, network.links[keep], network.sides[keep]), edges, size)
    network = thin(network, LONG0, TOL0)
    beside = network.points[network.origins] + network.spans / 2 + 0.9j * unit(network.spans)
    network = replace(network, sides=sample(picture, beside).reshape(-1, 2, channels))
    grid = (np.linspace(-0.5, width - 0.5, width // GRID + 2) + 1j * np.linspace(-0.5, height - 0.5, height // GRID + 2)[:, None]).ravel()
    network = network.adding(grid[sample(clear_of(network, size, 2), grid)])
    target = picture.reshape(-1, channels).T.astype(np.float64)
    for round_ in range(ROUNDS):
        draft = triangulate(network, picture)
        means = measure_means(draft)
        residual = target - means.picture
        error = (residual**2).mean(axis=0).reshape(height, width)
        local = gaussian(error, ESIG)
        weights = 1 / (NOISE**2 + KAPPA * local.ravel().astype(float))
        if LOG is not None:
            LOG.append((draft, float(error.mean())))
        draft = improve(draft, means, residual, weights, CG)
        network = draft.network
        if round_ in UNZIP:
            pieces = means.pieces
            stretch = pieces.leave - pieces.enter
            misfit = np.sqrt(np.bincount(pieces.segment, stretch * error.ravel()[pieces.pixel], len(network.links)))
            score = np.minimum(misfit / (UZ_ABS + UZ_REL * network.contrasts), UZ_CAP)
            score *= draft.clearances.reshape(-1, 2).min(axis=1) > UZ_ROOM
            partners = network.partners.reshape(-1, 2)
            for _ in range(UZ_SMOOTH):
                score = (score + np.where(partners >= 0, score[partners // 2], score[:, None] * UZ_END).sum(axis=1)) / 3
            network = unzip(network, (score > 1) & (draft.clearances.reshape(-1, 2).min(axis=1) > UZ_ROOM))
        elif 1 <= round_ < ROUNDS - 2:
            network = network.with_links(network.contrasts > FAINT)
            network = thin(network, 0.8, 0.1)
            lengths = np.abs(network.spans[::2])
            middles = network.points[network.links].mean(axis=1)
            network = split(network, (lengths > SPLIT_LEN) & (sample(local, middles) > SPLIT**2) & (round_ >= 2))
            pixels = np.flatnonzero((error > FREE**2) & clear_of(network, size, 1))
            pixels = pixels[winners(means.owners[pixels, None], -error.ravel()[pixels], len(draft.faces))]
            network = network.adding(pixels % width + 1j * (pixels // width))
    draft = triangulate(network, picture)
    means = measure_means(draft)
    return improve(draft, means, target - means.picture, weights, CG, move=False)
