"""Lesson 8's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from erdlite.arrays import Floats, Ints
from erdlite.bridge.layers import to_rgba
from erdlite.generate.pixels import list_pixels
from erdlite.generate.recipe import MISMG2
from erdlite.mesh.predicates import as_complex, as_pairs
from erdlite.mesh.surface import Surface
from erdlite.render.placing import place
from erdlite.render.resample import resample
from erdlite.render.shade import paint_surface
from erdlite.render.spans import faces_under, find_spans
from erdlite.view import View
from figures import load_picture, to_image
from figures.meshes import hand_made, mesh_of, paint, typical_error

SOURCE, OUTPUT = 96, 256  #: the sides of a picture, and of a window on it
DARK, LIGHT = 40, 220
FLAT = 0.02  #: a matrix whose determinant is nearer to 0 is not drawn


def picture_mesh(image: str) -> Surface:
    return mesh_of(image, SOURCE, MISMG2, 370)


def view_about(centre: ArrayLike, linear: Floats, side: int = OUTPUT) -> View:
    """The window in which the source is mapped by a 2 × 2 matrix, with `centre` in the middle."""
    return View(side, side, np.column_stack([linear, (side - 1) / 2 - linear @ np.asarray(centre)]))


def loose_triangles(size: tuple[int, int], triangles: ArrayLike, values: ArrayLike) -> Surface:
    """A surface of (F, 3, 2) triangles that share nothing, with a row of values for each corner."""
    vertices = np.asarray(triangles, float).reshape(-1, 2)
    faces = np.arange(len(vertices)).reshape(-1, 3)
    return Surface(size, vertices, faces, faces, np.asarray(values, np.float32), np.empty((0, 2), np.intp))


def spans_of(triangles: Floats, size: tuple[int, int]) -> Ints:
    """Rows of face, y, first x and number of pixels, for (F, 3, 2) triangles."""
    view = View.scaled(size, 1)
    found = find_spans(place(as_complex(triangles.reshape(-1, 2)), view).reshape(-1, 3).T, view)
    return np.column_stack([found.face, found.first.imag, found.first.real, found.stop - found.start])[:-1].astype(int)


def zoom(
    image: str = "moon", centre: Sequence[float] = (72, 51), power: float = 3, angle: float = 15
) -> dict[str, object]:
    picture, mesh = load_picture(image, SOURCE), picture_mesh(image)
    turn = 2**power * np.exp(1j * np.radians(angle))
    view = view_about(centre, np.array([[turn.real, -turn.imag], [turn.imag, turn.real]]))
    seen = np.unique(faces_under(mesh.vertices, mesh.faces, view))
    return {
        "source": to_image(picture),
        "window": as_pairs(complex(*centre) + OUTPUT / 2 * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / turn),
        "kernel": to_image(resample(picture, view, "bicubic")),
        "mesh": to_image(paint_surface(mesh, view, levels=3)),
        "faces": [np.count_nonzero(seen >= 0), len(mesh.faces)],
    }


def spans(corners: Sequence[Sequence[float]] = ((6.3, 0.4), (16.4, 4.6), (1.6, 10.5))) -> dict[str, object]:
    return {"spans": spans_of(np.array([corners], float), (18, 12))[:, 1:]}


def seam(middle: Sequence[float] = (4, 4), rule: str = "both") -> dict[str, object]:
    frame = [(-0.5, -0.5), (8.5, -0.5), (8.5, 8.5), (-0.5, 8.5)]
    triangles = np.array([(middle, frame[k - 1], frame[k]) for k in range(4)], float)
    claims = np.zeros((4, 9, 9), bool)
    if rule == "nudge":
        for face, y, x, length in spans_of(triangles, (9, 9)):
            claims[face, y, x : x + length] = True
    else:
        (pixels,) = list_pixels(triangles)
        claims[pixels.face, pixels.y, pixels.x] = (pixels.sides == 0) | (rule == "both")
    return {"triangles": triangles, "claims": claims.sum(axis=0), "owners": claims.argmax(axis=0)}


def weights(pixel: Sequence[int] = (13, 10)) -> dict[str, object]:
    corners = np.array([(2, 2), (26, 2), (14, 20)], float)
    colours = [(255, 110, 40, 255), (0, 190, 210, 255), (90, 80, 250, 255)]
    # A hair larger, so that the centres on its sides are drawn too.
    picture = paint(loose_triangles((29, 23), 14 + (corners - 14) * 1.0001, colours), supersample=1)
    (pixels,) = list_pixels(corners[None])
    return {
        "corners": corners,
        "colours": colours,
        "picture": to_image(picture),
        "weights": pixels.blend[:, (pixels.x == pixel[0]) & (pixels.y == pixel[1])].ravel(),
        "colour": picture[pixel[1], pixel[0], :3],
    }


def wheel(turn: float) -> Surface:
    """Twenty light spokes, each one triangle, which reach past the frame of 40 × 40 pixels."""
    rim = 30 * np.exp(1j * (np.radians(turn) + np.arange(40) * np.pi / 20)).reshape(-1, 2)
    corners = 19.5 + 19.5j + np.column_stack([np.zeros(20), rim])
    return loose_triangles((40, 40), as_pairs(corners.ravel()), np.full((60, 1), 255))


def tinted(greys: Floats) -> Image.Image:
    """Moving stripes are easier to watch in two colours than in black and white."""
    image = to_image(greys)
    image.putpalette(np.linspace((60, 62, 140), (245, 215, 140), 256).astype(np.uint8).tobytes())
    return image


def star(frame: int = 2, samples: int = 1) -> dict[str, object]:
    """With no samples, the areas are exact."""
    surface = wheel(0.75 * frame)
    fine = paint(surface, 8, supersample=2)
    means = fine.reshape(40, 8, 40, 8, 1).mean(axis=(1, 3))
    picture = paint(surface, supersample=samples or None)
    return {"mesh": tinted(fine), "pixels": tinted(picture), "error": typical_error(picture, means)}


def shallow(samples: int = 1) -> dict[str, object]:
    """A tear that climbs through the middle row of 24 × 3 pixels."""
    ends = [(-0.5, 1.5), (23.5, 0.5)]
    surface = hand_made(
        (24, 3),
        [*ends, (-0.5, -0.5), (23.5, 2.5)],
        [(0, 1)],
        lambda _at, inside: np.where(inside[:, 1] > np.interp(inside[:, 0], *np.transpose(ends)), LIGHT, DARK),
    )
    return {
        "ends": ends,
        "pixels": paint(surface, supersample=samples)[..., 0],
        "exact": paint(surface)[1, :, 0],
        "light": paint(surface, samples, supersample=1)[samples : 2 * samples, :, 0] > (DARK + LIGHT) / 2,
    }


def transform(
    image: str = "moon", across: Sequence[float] = (1, 0), down: Sequence[float] = (0, 1)
) -> dict[str, object]:
    mesh, linear = picture_mesh(image), np.column_stack([across, down])
    view = view_about([(SOURCE - 1) / 2] * 2, 2.5 * linear, 4 * SOURCE)
    area = across[0] * down[1] - across[1] * down[0]
    # An alpha channel, so that what the mesh does not cover is clear.
    opaque = replace(mesh, values=np.pad(mesh.values, [(0, 0), (0, 1)], constant_values=255))
    # Left to itself, the package would take very many samples of a mesh that is squashed thin.
    samples = None if abs(area) > 0.5 else 2
    return {
        "picture": to_image(to_rgba(paint_surface(opaque, view, supersample=samples))) if abs(area) > FLAT else None,
        "mesh": {
            "vertices": as_pairs(place(as_complex(mesh.vertices), view)),
            "faces": mesh.faces,
            "tears": mesh.tears,
        },
        "area": area,
    }


def cover() -> Image.Image:
    """The wheel, with one sample in each pixel on the left, and exact areas on the right."""
    both = np.concatenate([paint(wheel(1.5), supersample=1)[:, :20], paint(wheel(1.5))[:, 20:]], axis=1)
    return tinted(both[8:33]).resize((480, 300), Image.Resampling.NEAREST)
