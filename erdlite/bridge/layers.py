"""A step's layers as plain arrays, for `site/studio/layers/draw.js` to draw."""

import math
from typing import Any, TypeAlias

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.edges.filters import extreme
from erdlite.mesh.surface import Surface
from erdlite.pixels import PixelFormat, has_alpha
from erdlite.render.scene import Scene
from erdlite.steps import Layers
from erdlite.view import View

Packed: TypeAlias = dict[str, Any]

SHADED_PIXELS = 400_000  #: a shaded surface is drawn at about this size
MOST_SHADED_FACTOR = 24
INSIDE_OPACITY = 60  #: of 255: where a mask marks a whole area, the picture shows through


def pack_layers(layers: Layers, picture: Picture) -> Packed:
    """Pack the layers of a step that worked on `picture`, with their backdrop."""
    size = picture.shape[1], picture.shape[0]
    backdrop = own_backdrop(layers)
    return {**pack_overlays(layers, size), "image": to_rgba(picture if backdrop is None else backdrop)}


def own_backdrop(layers: Layers) -> Picture | None:
    """The picture under the other layers, or None where that is the input."""
    if not layers.shaded or layers.surface is None:
        return layers.image
    size = layers.surface.size
    factor = min(max(math.sqrt(SHADED_PIXELS / (size[0] * size[1])), 1), MOST_SHADED_FACTOR)
    return Scene(layers.surface).paint(View.scaled(size, factor))


def pack_overlays(layers: Layers, size: tuple[int, int]) -> Packed:
    """Pack all but the backdrop, for a source of `size` (width, height). A layer that is absent has no key."""
    packed: Packed = {"width": size[0], "height": size[1]}
    if layers.error is not None:
        packed["error"] = np.minimum(np.rint(np.abs(layers.error)), 255).astype(np.uint8)
    if layers.edges is not None:
        inside = extreme(layers.edges, 1, np.minimum)
        packed["edges"] = np.where(inside, INSIDE_OPACITY, 255 * layers.edges).astype(np.uint8)
    if layers.surface is not None:
        packed["mesh"] = _pack_surface(layers.surface)
    if len(layers.curves):
        ends = np.cumsum([len(curve) for curve in layers.curves], dtype=np.int32)
        packed["curves"] = {"points": np.concatenate(layers.curves).astype(np.float32), "ends": ends}
    if layers.points is not None:
        packed["points"] = layers.points.astype(np.float32)
    return packed


def to_rgba(picture: Picture) -> Array:
    """A working picture of any channels as (height, width, 4) bytes, with colour not multiplied by alpha."""
    samples = PixelFormat("uint8", picture.shape[2], flat=False).restore(picture)
    rgba = np.full((*samples.shape[:2], 4), 255, np.uint8)
    if has_alpha(samples):
        rgba[..., 3] = samples[..., -1]
        samples = samples[..., :-1]
    rgba[..., :3] = samples
    return rgba


def _pack_surface(surface: Surface) -> Packed:
    return {
        "vertices": surface.vertices.astype(np.float32),
        "faces": surface.faces.astype(np.int32),
        "wedges": surface.wedges.astype(np.int32),
        "colours": to_rgba(surface.values[None])[0],
        "tears": surface.tears.astype(np.int32),
    }
