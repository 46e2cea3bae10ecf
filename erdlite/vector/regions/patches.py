"""Connected patches of samples with their measured colours, before the drawing's own colours are chosen."""

from dataclasses import dataclass, field

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, Picture, sum_by
from erdlite.edges.neighbours import label_graph
from erdlite.vector.paints import ColourGradient


@dataclass(frozen=True, eq=False)
class Segmentation:
    """Lengths and areas are in pixels of the source."""

    labels: Ints  #: (height × factor, width × factor) the patch of each sample. Each is 4-connected
    samples: Picture  #: the finely sampled picture
    unmixed: Picture  #: the colour of each sample, without its neighbours' share
    pixels: Picture  #: what the drawing's pixel means should be
    colours: Floats  #: (patches, channels)
    areas: Floats
    whole: Ints  #: the number of pixels of each patch that no border mixes with another
    pairs: Ints  #: (borders, 2) neighbouring patches
    lengths: Floats  #: of those borders
    exact: bool = False  #: whether the colours are the artist's own, so that only equal ones are one ink
    gradients: dict[int, ColourGradient] = field(default_factory=dict)
    coarsened: bool = False  #: whether much was given up to bound the number of patches

    @property
    def factor(self) -> int:
        return len(self.labels) // len(self.pixels)

    @staticmethod
    def of_keys(keys: Array, samples: Array, unmixed: Array, pixels: Array) -> "Segmentation":
        """The patches of equal `keys`, each of which has one exact colour in `unmixed`."""
        factor = len(keys) // len(pixels)
        run, starts, patch = label_runs(keys)
        labels, count = patch[run].reshape(keys.shape), int(patch.max()) + 1
        areas = sum_by(patch, np.diff(starts, append=keys.size), count) / factor**2
        colours = np.empty((count, pixels.shape[2]))
        colours[patch] = unmixed.reshape(keys.size, -1)[starts]
        sides = labels.ravel()[np.stack(cracks_between(keys, starts), axis=1)]
        pairs, lengths = gather_borders(sides, np.full(len(sides), 1 / factor), count)
        whole = np.ceil(areas).astype(np.intp)
        return Segmentation(labels, samples, unmixed, pixels, colours, areas, whole, pairs, lengths, exact=True)


def label_runs(keys: Array) -> tuple[Ints, Ints, Ints]:
    """Label the 4-connected patches of equal keys by way of their runs in a row, which are far fewer than samples.

    Returns the run of each sample in reading order, the first sample of each run, and the patch of each run.
    """
    opens: Mask = np.ones(keys.shape, np.bool_)
    opens[:, 1:] = keys[:, 1:] != keys[:, :-1]
    run, starts = np.cumsum(opens.ravel(), dtype=np.intp) - 1, np.flatnonzero(opens)
    touching = np.flatnonzero((keys[1:] == keys[:-1]) & (opens[1:] | opens[:-1]))
    return run, starts, renumber(label_graph(len(starts), run[touching], run[touching + keys.shape[1]]))


def cracks_between(keys: Array, starts: Ints) -> tuple[Ints, Ints]:
    """The two samples, in reading order, on either side of each place where neighbouring keys differ."""
    width = keys.shape[1]
    after, above = starts[starts % width > 0], np.flatnonzero(keys[1:] != keys[:-1])
    return np.concatenate([after - 1, above]), np.concatenate([after, above + width])


def renumber(leaders: Ints) -> Ints:
    """Number the groups from 0, in the order of their leaders."""
    numbers: Ints = (np.cumsum(leaders == np.arange(len(leaders)), dtype=np.intp) - 1)[leaders]
    return numbers


def gather_borders(pairs: Ints, pieces: Floats, count: int) -> tuple[Ints, Floats]:
    """Add up the pieces of border between each two different ones of `count` patches. `pairs` is (pieces, 2)."""
    one, other = pairs.T
    apart = one != other
    keys = np.minimum(one, other)[apart].astype(np.int64) * count + np.maximum(one, other)[apart]
    keys, border = np.unique(keys, return_inverse=True)
    return np.stack(np.divmod(keys, count), axis=1).astype(np.intp), sum_by(border, pieces[apart], len(keys))


def neighbour_lists(pairs: Ints, lengths: Floats, count: int) -> list[list[tuple[int, float]]]:
    """For each of `count` patches, its neighbours with the length of the border to each."""
    lists: list[list[tuple[int, float]]] = [[] for _ in range(count)]
    for (one, other), length in zip(pairs.tolist(), lengths.tolist(), strict=True):
        lists[one].append((other, length))
        lists[other].append((one, length))
    return lists
