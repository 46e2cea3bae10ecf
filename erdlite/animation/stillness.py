"""Which parts of an animation's frames have been seen before."""

from collections.abc import Iterator

import numpy as np

from erdlite.arrays import Array, Mask
from erdlite.files.images.frames import Box, box_round

BAND_SAMPLES = 1 << 21
SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  #: an odd number with well-mixed bits: 2⁶⁴ over the golden ratio


def first_seen(frames: Array, reach: int, wrap: bool, hidden_colour: bool) -> Array:
    """For each pixel of each frame, the first frame that is the same within `reach` pixels of it.

    Unless `hidden_colour` counts, pixels that are wholly transparent are all alike.
    """
    frames = frames.reshape(*frames.shape[:3], -1)
    count, height, width, channels = frames.shape
    owners, moving = np.zeros((count, height, width), np.min_scalar_type(count)), np.zeros((height, width), np.bool_)
    for frame in frames[1:]:
        moving |= (frame != frames[0]).any(axis=2)
    down, across = (
        _reached(span, reach, length, wrap) for span, length in zip(box_round(moving), moving.shape, strict=True)
    )
    columns = _beyond(np.arange(across.start - reach, across.stop + reach), width, wrap)
    step = max(BAND_SAMPLES // (count * len(columns)), 2 * reach)
    for top in range(down.start, down.stop, step):
        bottom = min(top + step, down.stop)
        band = frames[:, _beyond(np.arange(top - reach, bottom + reach), height, wrap)][:, :, columns]
        if channels in (2, 4) and not hidden_colour:
            band *= band[..., -1:] > 0
        owners[:, top:bottom, across] = _first_equal(_fingerprints(band, 2 * reach + 1))
    return owners


def cover(mask: Mask, gap: int) -> Iterator[Box]:
    """Boxes that hold the mask. A box is cut in two wherever more than `gap` empty rows or columns run across it."""
    waiting = [box_round(mask)] if mask.any() else []
    while waiting:
        box = waiting.pop()
        for axis in (0, 1):
            used = np.flatnonzero(mask[box].any(axis=1 - axis)) + box[axis].start
            runs = np.split(used, np.flatnonzero(np.diff(used) > gap) + 1)
            spans = [slice(int(run[0]), int(run[-1]) + 1) for run in runs]
            if spans != [box[axis]]:
                waiting += [(box[0], span) if axis else (span, box[1]) for span in spans]
                break
        else:
            yield box


def _reached(span: slice, reach: int, length: int, wrap: bool) -> slice:
    start, stop = span.start - reach, span.stop + reach
    return slice(0, length) if wrap and (start < 0 or stop > length) else slice(max(start, 0), min(stop, length))


def _beyond(places: Array, length: int, wrap: bool) -> Array:
    return np.asarray(places % length if wrap else np.clip(places, 0, length - 1))


def _fingerprints(band: Array, side: int) -> Array:
    """A 64-bit hash of each square of pixels: of their channels, then of runs of those down, and then across."""
    prints = _hash(list(np.moveaxis(band, 3, 0)), seed=1)
    prints = _hash([prints[:, start : start + prints.shape[1] - side + 1] for start in range(side)], seed=2)
    return _hash([prints[:, :, start : start + prints.shape[2] - side + 1] for start in range(side)], seed=3)


def _hash(parts: list[Array], seed: int) -> Array:
    """Each use needs its own seed, or a step down would change the hash just as a step across does."""
    total = np.full(parts[0].shape, seed * int(SCRAMBLE) % 2**64, np.uint64)
    for part in parts:
        total += part
        total *= SCRAMBLE
        total ^= total >> np.uint64(29)
    return total


def _first_equal(prints: Array) -> Array:
    """The first place along axis 0 that holds the same value. A stable sort puts it at the head of its run."""
    order = np.argsort(prints, axis=0, kind="stable")
    ranked = np.take_along_axis(prints, order, axis=0)
    heads = np.zeros_like(order)
    heads[1:] = np.where(ranked[1:] != ranked[:-1], np.arange(1, len(prints))[:, None, None], 0)
    first = np.empty_like(order)
    np.put_along_axis(first, order, np.take_along_axis(order, np.maximum.accumulate(heads), axis=0), axis=0)
    return first
