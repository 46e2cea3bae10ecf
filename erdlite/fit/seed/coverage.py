"""The field of ink for a whole picture. Only the blocks that hold fine detail are worked on."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from erdlite.arrays import Floats, Mask
from erdlite.restore.phase_field import FINE, PhaseField, stages

BLOCK = 16  #: the side of a block in pixels, without its margin
MARGIN = 3  #: pixels round a block: the reach of the widest kernel
BATCH = 8  #: blocks that are worked on together. So few stay in the processor's cache
ROUNDS = 10  #: tuned on lettering: twice as many gain 0.2 dB
MEMORY = 0.5  #: the share of the multiplier that is kept when the coverages are revised. Tuned on JPEG lettering


def place_ink(
    coverage: Floats,
    wanted: Mask,
    kernel: str = "box",
    clipped: Floats | None = None,
    revise: Callable[[Floats], Floats] | None = None,
) -> Floats:
    """The field of the light ink, from 0 to 1, `FINE` times the size of the coverages. Far from `wanted` it is 0.

    `clipped` is 1 where the true coverage may be greater than it seems, and −1 where it may be less. For a file that
    gives only bounds, such as a JPEG, `revise` takes the field's coverages to the nearest that the file allows.
    """
    blocks = _Blocks(wanted)
    targets, slack = blocks.cut(coverage), blocks.cut(np.zeros_like(coverage) if clipped is None else 9 * clipped)
    batches = [slice(start, start + BATCH) for start in range(0, len(targets), BATCH)]
    fields = [PhaseField(targets[batch], kernel) for batch in batches]
    for number, progress in enumerate(stages(ROUNDS)):
        if revise and number:
            reduced = np.concatenate([field.filters.reduce(field.samples) for field in fields])
            targets = blocks.cut(revise(np.where(wanted, blocks.join(reduced, 1), coverage)))
        for field, batch in zip(fields, batches, strict=True):
            field.multiplier *= MEMORY if revise else 1
            field.advance(targets[batch] + slack[batch].clip(max=0), targets[batch] + slack[batch].clip(0), progress)
    return blocks.join(np.concatenate([field.samples for field in fields]), FINE)


class _Blocks:
    """The blocks of a raster that hold a wanted pixel."""

    def __init__(self, wanted: Mask) -> None:
        self._shape = wanted.shape
        self._spare = np.array([(0, -length % BLOCK) for length in wanted.shape])
        padded = np.pad(wanted, self._spare)
        self._busy = padded.reshape(len(padded) // BLOCK, BLOCK, -1, BLOCK).any(axis=(1, 3))

    def cut(self, raster: Floats) -> Floats:
        """(blocks, side, side), with their margins."""
        padded, side = np.pad(raster.astype(np.float32), self._spare + MARGIN, "edge"), BLOCK + 2 * MARGIN
        return sliding_window_view(padded, (side, side))[::BLOCK, ::BLOCK][self._busy]

    def join(self, blocks: Floats, factor: int) -> Floats:
        """The raster again, from blocks that have `factor` samples along each side of a pixel."""
        (rows, columns), core = self._busy.shape, np.s_[factor * MARGIN : -factor * MARGIN]
        whole = np.zeros((rows, columns, factor * BLOCK, factor * BLOCK), np.float32)
        whole[self._busy] = blocks[:, core, core]
        height, width = self._shape
        return whole.transpose(0, 2, 1, 3).reshape(rows * factor * BLOCK, -1)[: factor * height, : factor * width]
