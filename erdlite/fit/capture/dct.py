"""Forwards released names to `erdlite.restore.dct`."""

from erdlite.released import moved
from erdlite.restore.dct import (
    BLOCK,
    CHROMA_STEPS,
    COSINES,
    LUMA_STEPS,
    by_blocks,
    cosines,
    dct,
    idct,
    steps_at,
    to_rgb,
    to_ycc,
)

__all__ = [
    "BLOCK",
    "CHROMA_STEPS",
    "COSINES",
    "LUMA_STEPS",
    "by_blocks",
    "cosines",
    "dct",
    "idct",
    "steps_at",
    "to_rgb",
    "to_ycc",
]

moved(__name__, "erdlite.restore.dct")
