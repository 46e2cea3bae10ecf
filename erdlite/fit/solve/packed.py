"""A sparse matrix laid out for many products with rows of up to four channels: the hybrid of ELLPACK and a list.

Looking up a row of four floats costs no more than looking up one, and adding whole tables costs far less than adding
entry by entry. So the first few entries of every row go in tables, and only the rest stay in a list.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, stable_order
from erdlite.fit.solve.sparse import Sparse

LISTED_COST = 5  #: of an entry in the list, against a place in a table


def as_lanes(planes: Floats) -> Floats:
    """(channels, n) as float32 (n, lanes). Three channels get an empty fourth."""
    lanes = np.zeros((planes.shape[1], len(planes) + (len(planes) == 3)), np.float32)
    lanes[:, : len(planes)] = planes.T
    return lanes


@dataclass(frozen=True, eq=False)
class Packed:
    columns: Ints  #: (tables, rows)
    weights: Floats  #: (tables, rows, lanes)
    listed_places: Ints  #: in the flattened product
    listed_columns: Ints
    listed_weights: Floats

    @staticmethod
    def of(matrix: Sparse, lanes: int) -> "Packed":
        """The matrix has one weight for each entry, or one for each lane of each."""
        height, order = matrix.shape[0], stable_order(matrix.rows)
        rows, columns = matrix.rows[order], matrix.columns[order]
        weights = matrix.weights.astype(np.float32, copy=False).take(order, axis=0)
        if weights.ndim == 1:
            weights = np.stack([weights] * lanes, axis=1)
        counts = np.bincount(rows, minlength=height)
        ranks = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
        tables = int(np.count_nonzero(LISTED_COST * np.bincount(ranks) > height))
        # Empty places look up the entry after the last, which is 0. The list's entries are written to a spare place.
        entries = np.full(tables * height + 1, len(rows))
        entries[np.minimum(ranks * height + rows, tables * height)] = np.arange(len(rows))
        tabled, listed = entries[:-1].reshape(tables, height), np.flatnonzero(ranks >= tables)
        return Packed(
            np.append(columns, np.intp(0))[tabled],
            np.vstack([weights, np.zeros(lanes, np.float32)]).take(tabled, axis=0),
            (lanes * rows[listed, None] + np.arange(lanes)).ravel(),
            columns[listed],
            weights.take(listed, axis=0),
        )

    def __matmul__(self, vectors: Floats) -> Floats:
        """Multiply (columns, lanes) float32."""
        product: Floats = np.einsum("trl,trl->rl", vectors.take(self.columns, axis=0), self.weights)
        listed = vectors.take(self.listed_columns, axis=0) * self.listed_weights
        np.add.at(product.reshape(-1), self.listed_places, listed.reshape(-1))
        return product
