"""Finding a JPEG's grid and tables, from its file or from its pixels alone.

On the right grid, many coefficients are 0 and the rest are multiples of their steps. Fan and de Queiroz use the same
marks in *Identification of Bitmap Compression History: JPEG Detection and Quantizer Estimation*.
"""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.provenance import Provenance
from erdlite.restore.dct import BLOCK, CHROMA_STEPS, COSINES, LUMA_STEPS, steps_at, to_ycc
from erdlite.restore.quantisation import Coding, Intervals
from erdlite.restore.subsampling import DECODERS, Subsampling

QUALITIES = range(5, 97)
BUSY = 3.0  #: a block says something if its pixels vary by so many levels
CERTAIN = 4.5  #: so many standard deviations above chance
COARSER, CONVINCING = 1.5, 5.0  #: an earlier coding needs steps so many times larger, and so much above chance
SLIP, STRAYS = 3.0, 0.5  #: between two codings, coefficients slip over so many levels, and this share go anywhere
USUAL = 20.0  #: in levels: most coefficients are smaller
MOST_BLOCKS, FEW_LEVELS = 96, 9


def stated_coding(provenance: Provenance, size: tuple[int, int], channels: int) -> Coding | None:
    """What the file says, turned as the picture of `size` has been."""
    tables, sampling, turn = provenance.jpeg_tables, provenance.jpeg_sampling, provenance.orientation
    if len(tables) not in (1, 3) or len(tables) < channels or len(sampling) != len(tables):
        return None
    steps = np.maximum(np.reshape(tables[:channels], (-1, BLOCK, BLOCK)), 1)
    across, down = (max(luma // max(chroma, 1), 1) for luma, chroma in zip(sampling[0], sampling[-1], strict=True))
    if turn >= 5:
        steps, across, down = steps.swapaxes(1, 2), down, across
    origin = size[0] * (turn in (2, 3, 6, 7)), size[1] * (turn in (3, 4, 7, 8))
    return Coding(_as_tuples(steps), Subsampling(across, down) if channels > 1 else Subsampling(), origin)


def find_coding(planes: Floats, corner: tuple[int, int], certain: float = CERTAIN) -> Coding | None:
    """The coding that a window's pixels show. The window starts at the column and row `corner`."""
    luma = to_ycc(planes)[0]
    if min(luma.shape) < 2 * BLOCK:
        return None
    grids = dict.fromkeys([(-corner[0] % BLOCK, -corner[1] % BLOCK), _emptiest_grid(luma)])
    found = [(*_likeliest_tables(_busy_blocks(luma[top:, left:])), left, top) for left, top in grids]
    score, tables, left, top = max(found, key=lambda each: each[0])
    if score < certain:
        return None
    left, top = left + corner[0], top + corner[1]
    if len(planes) == 1:
        return _best_quality(Coding(tables[:1], origin=(left, top)), planes, corner)
    codings = [
        Coding(tables, Subsampling(across, down), (left + BLOCK * column, top + BLOCK * row))
        for across, down in ((2, 2), (2, 1), (1, 2), (1, 1))
        for column, row in product(range(across), range(down))
    ]
    return _best_quality(_best_for_colour(codings, planes, corner), planes, corner)


def earlier_coding(coding: Coding, planes: Floats, corner: tuple[int, int]) -> Coding | None:
    """A coarser coding on the same grid, if the picture was a JPEG before it was saved with this one.

    Resonance shows that there was one. But the second rounding moves its peak, so the table is chosen by how likely
    it makes the multiples that occur.
    """
    later, tables = np.array(coding.tables[0]), _standard_tables()
    steps = tables[:, 0].reshape(len(tables), -1)
    coarser = np.median(steps / later, axis=1) > COARSER
    coefficients = _blocks_on_grid(coding, planes, corner)
    if _resonances(*_evidence(coefficients), steps[coarser]).max(initial=0) < CONVINCING:
        return None
    best = tables[coarser][_likelihoods(coefficients, steps[coarser], later).argmax()]
    return replace(coding, tables=_as_tuples(best[[0, 1, 1][: len(planes)]]))


def with_decoder(coding: Coding, planes: Floats, corner: tuple[int, int]) -> Coding:
    """The coding, with the way in which its chroma was enlarged."""
    if coding.unit == (BLOCK, BLOCK):
        return coding
    codings = [replace(coding, subsampling=replace(coding.subsampling, decoder=decoder)) for decoder in DECODERS]
    return _best_for_colour(codings, planes, corner)


def agrees(coding: Coding, planes: Floats, corner: tuple[int, int]) -> bool:
    """Whether the pixels are still those that this coding left. With little to go on, the file is believed."""
    sums, squares = _evidence(_blocks_on_grid(coding, planes, corner))
    stated = np.arange(BLOCK**2), np.minimum(coding.tables[0], 255)
    return bool(sums[stated].sum() > 0.08 * squares[stated].sum() - 4)


def nearest_quality(table: tuple[int, ...]) -> int:
    """The quality at which libjpeg's steps for luma are most like these."""
    steps = np.log(np.reshape(table, (BLOCK, BLOCK)))
    return min(range(100, 0, -1), key=lambda quality: np.abs(np.log(steps_at(quality)) - steps).sum())


def _best_quality(coding: Coding, planes: Floats, corner: tuple[int, int]) -> Coding:
    """Clipping shrinks the coefficients, so the true quality may be a little lower than they first suggest."""
    tables = _standard_tables()
    same = np.flatnonzero((tables[:, 0].reshape(len(tables), -1) == coding.tables[0]).all(axis=1))
    if not len(same):
        return coding
    lower = tables[max(same[0] - 5, 0) : same[0] + 1, [0, 1, 1][: len(planes)]]
    codings = [replace(coding, tables=_as_tuples(each)) for each in lower[::-1]]
    return min(codings, key=lambda each: np.log(Intervals(planes, each, corner).errors[0] + 0.3).sum())


def _best_for_colour(codings: list[Coding], planes: Floats, corner: tuple[int, int]) -> Coding:
    best, least = codings[0], np.inf
    for coding in codings:
        if (error := Intervals(planes, coding, corner).colour_error) < 0.95 * least:
            best, least = coding, error
        if least < 0.3:  # only rounding is left
            break
    return best


def _emptiest_grid(luma: Floats) -> tuple[int, int]:
    """Of the 64 places for the grid, the one at which the finest waves are weakest."""
    height, width = (min(length - BLOCK + 1, 96) // BLOCK * BLOCK for length in luma.shape)
    fine = COSINES[4:]
    rows = np.stack(
        [luma[: height + 7, left : left + width].reshape(height + 7, -1, BLOCK) @ fine.T for left in range(8)]
    )
    energy = [
        np.log1p(np.abs(fine @ rows[:, top : top + height].reshape(BLOCK, height // BLOCK, BLOCK, -1))).sum(
            axis=(1, 2, 3)
        )
        for top in range(BLOCK)
    ]
    top, left = divmod(int(np.argmin(energy)), BLOCK)
    return left, top


def _blocks_on_grid(coding: Coding, planes: Floats, corner: tuple[int, int]) -> Floats:
    """The coefficients of a window's busy blocks of luma, on the grid of this coding."""
    left, top = np.subtract(coding.origin, corner) % BLOCK
    return _busy_blocks(to_ycc(planes)[0, top:, left:])


def _busy_blocks(luma: Floats) -> Floats:
    """(blocks, 64) coefficients. Blocks that repeat each other would only repeat their evidence."""
    rows, columns = luma.shape[0] // BLOCK, luma.shape[1] // BLOCK
    grid = luma[: rows * BLOCK, : columns * BLOCK].reshape(rows, BLOCK, columns, BLOCK).swapaxes(1, 2)
    blocks = grid.reshape(rows * columns, BLOCK, BLOCK)
    # Cosines give a block many levels. One with few was drawn so, and its coefficients may be multiples of anything.
    levels = np.count_nonzero(np.diff(np.sort(blocks.reshape(-1, BLOCK**2))) > 0.05, axis=1) + 1
    blocks = blocks[levels > FEW_LEVELS]
    spreads, first = np.unique(np.round(blocks.std(axis=(1, 2)), 1), return_index=True)
    busy = first[spreads > BUSY]
    coefficients: Floats = COSINES @ blocks[busy[:: len(busy) // MOST_BLOCKS + 1]] @ COSINES.T
    return coefficients.reshape(-1, BLOCK**2)


@cache
def _resonance() -> Floats:
    """(sizes, steps): +1 where a coefficient is a multiple of the step and −1 halfway between, fading out below it."""
    ratios = np.arange(512)[:, None] / np.maximum(np.arange(256), 1)
    waves: Floats = np.cos(2 * np.pi * ratios) * np.clip(4 * ratios - 1.5, 0, 1)
    waves[:, :3] = 0
    return waves.astype(np.float32)


@cache
def _standard_tables() -> Floats:
    """(tables, 2, 8, 8): luma and chroma at each quality, and the same transposed, as a turned picture has them."""
    tables = np.array([[steps_at(quality, table) for table in (LUMA_STEPS, CHROMA_STEPS)] for quality in QUALITIES])
    return np.concatenate([tables, tables.swapaxes(2, 3)])


def _evidence(coefficients: Floats) -> tuple[Floats, Floats]:
    """(frequencies, steps): the sum of the resonances, and its variance by chance."""
    sizes = np.rint(np.abs(coefficients)).astype(np.intp)
    sizes[:, 0] = 0
    waves = _resonance()[np.where(sizes < 512, sizes, 0)]
    return waves.sum(axis=0), np.einsum("bfs,bfs->fs", waves, waves)


def _resonances(sums: Floats, squares: Floats, steps: Array) -> Floats:
    """How far above chance each row of 64 steps is, in standard deviations."""
    chosen = np.arange(BLOCK**2), steps.astype(np.intp)
    scores: Floats = sums[chosen].sum(axis=1) / np.sqrt(squares[chosen].sum(axis=1) + 4)
    return scores


def _likelihoods(coefficients: Floats, earlier: Floats, later: Array) -> Floats:
    """For each row of `earlier` steps, the log of how much likelier it makes the coefficients than `later` alone."""
    multiples = np.rint(np.abs(coefficients) / later).astype(np.intp)
    multiples[:, 0] = 0
    (frequency, seen), counts = np.unique(
        [multiples.nonzero()[1], multiples[multiples > 0]], axis=1, return_counts=True
    )
    fine, coarse = later[frequency], earlier[:, frequency]
    before = np.maximum(np.rint(seen * fine / coarse), 1)
    reaches = np.clip(0.5 + (fine / 2 - np.abs(before * coarse - seen * fine)) / SLIP, 0, 1)

    def share(multiple: Array, step: Array) -> Floats:
        """Of the coefficients that do not round to 0, if a size x is as common as 1/x."""
        shares: Floats = np.log1p(1 / (multiple - 0.5)) / np.log1p(USUAL / step)
        return shares

    logs: Floats = np.log(STRAYS + (1 - STRAYS) * reaches * share(before, coarse) / share(seen, fine)) @ counts
    return logs


def _likeliest_tables(coefficients: Floats) -> tuple[float, tuple[tuple[int, ...], ...]]:
    """How far above chance the best tables are, in standard deviations, and those of luma and both chromas."""
    sums, squares = _evidence(coefficients)
    tables = _standard_tables()
    steps = tables[:, 0].reshape(len(tables), -1).astype(np.intp)
    scores = _resonances(sums, squares, steps)
    score, (luma, chroma) = float(scores.max()), tables[scores.argmax()]

    # An encoder with tables of its own shows in the frequencies that are sure of their step by themselves.
    each = sums / np.sqrt(squares + 4)
    own, sure = each.argmax(axis=1), each.max(axis=1) > 4
    if sure.sum() >= 8 and np.mean(own[sure] == luma.ravel()[sure]) < 0.5:
        luma, chroma = tables[np.abs(np.log(steps[:, sure] / own[sure])).sum(axis=1).argmin()]
        luma = np.where(sure, own, luma.ravel())
        score = float(sums[sure, own[sure]].sum() / np.sqrt(squares[sure, own[sure]].sum()))
    return score, _as_tuples(np.stack([luma.ravel(), chroma.ravel(), chroma.ravel()]))


def _as_tuples(tables: Floats) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(table.ravel().astype(int).tolist()) for table in tables)
