"""Names for the kinds of array that the package passes round, and the tricks that most modules need."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]

#: A working image: float32, (height, width, channels), 0-255, colour multiplied by alpha where there is alpha.
Picture: TypeAlias = NDArray[np.floating[Any]]


def unroll(counts: Ints) -> tuple[Ints, Ints]:
    """Flatten the loop `for owner, count in enumerate(counts): for rank in range(count)` into two arrays.

    >>> unroll(np.array([2, 0, 3]))
    (array([0, 0, 2, 2, 2]), array([0, 1, 0, 1, 2]))
    """
    ends = np.cumsum(counts, dtype=np.intp)
    total = int(ends[-1]) if len(ends) else 0
    # The owner goes up by one wherever a run ends. This is `np.repeat`, which is slow in Pyodide.
    owner = np.cumsum(np.bincount(ends[:-1], minlength=total + 1)[:total], dtype=np.intp)
    return owner, np.arange(total) - (ends - counts)[owner]


def sum_by(index: Ints, values: Array, size: int) -> Floats:
    """Add up the rows of `values`, (n,) or (n, columns), that share an index. The result has `size` rows."""
    if values.ndim == 1:
        return np.bincount(index, values, size).astype(np.float64, copy=False)
    return np.stack([sum_by(index, column, size) for column in values.T], axis=1)


def stable_order(keys: Ints) -> Ints:
    """`np.argsort(keys, kind="stable")` for keys from 0 up, several times faster: each key carries its own place."""
    bits = len(keys).bit_length()
    tagged = keys.astype(np.int64, copy=False) << bits | np.arange(len(keys))
    tagged.sort()
    return (tagged & (1 << bits) - 1).astype(np.intp, copy=False)
