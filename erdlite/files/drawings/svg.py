"""A drawing as plain SVG 1.1: one path a shape, and nothing else but its gradients and, for cut-outs, its groups."""

import hashlib
import math
import re
from html import escape
from itertools import groupby

import numpy as np

from erdlite.arrays import Array
from erdlite.vector.outlines.bezier import is_line
from erdlite.vector.page import Page
from erdlite.vector.paints import ColourGradient, Flat, Paint, hex_of, opacities, straight_colours
from erdlite.vector.shapes import Artwork, Shape

PLACES = 2  #: decimals of a pixel. The curves are good to about a hundredth
NOT_IN_XML = re.compile("[^\t\n -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def to_svg(artwork: Artwork, page: Page, title: str = "") -> str:
    unit, shapes = "mm" * page.physical, artwork.on_page
    width, height = (number(side, 3) + unit for side in page.size)
    head = f'width="{width}" height="{height}"'
    if not math.isclose(*np.divide(page.size, page.extent), rel_tol=1e-3):
        head += ' preserveAspectRatio="none"'
    head += ' viewBox="0 0 {} {}"'.format(*map(number, page.extent))
    head += ' shape-rendering="crispEdges"' * artwork.squares
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {head}>']
    if title:
        parts.append(f"<title>{escape(NOT_IN_XML.sub(chr(0xFFFD), title), quote=False)}</title>")
    if gradients := dict.fromkeys(
        _gradient(shape.paint) for shape in shapes if isinstance(shape.paint, ColourGradient)
    ):
        parts += ["<defs>", *(element for _, element in gradients), "</defs>"]
    if artwork.separate:
        for name, members in groupby(shapes, _group_name):
            parts += [f'<g id="{name}">', *map(_element, members), "</g>"]
    else:
        parts += map(_element, shapes)
    return "\n".join([*parts, "</svg>\n"])


def _group_name(shape: Shape) -> str:
    if isinstance(shape.paint, ColourGradient):
        return f"shaded-{_gradient(shape.paint)[0]}"
    alpha = round(255 * float(opacities(shape.paint)[0]))
    return f"colour-{hex_of(shape.paint)[1:]}" + f"{alpha:02x}" * (alpha < 255)


def number(value: float, places: int = PLACES) -> str:
    """
    >>> number(1.504), number(-0.001), number(30)
    ('1.5', '0', '30')
    """
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def path_data(shape: Shape) -> str:
    return "".join(_subpath(path, shape.closes(path)) for path in shape.paths)


def _subpath(path: Array, closed: bool) -> str:
    straight = is_line(path).tolist()
    words = [[(number(point.real), number(point.imag)) for point in segment] for segment in path.tolist()]
    commands = ["M{} {}".format(*words[0][0])]
    for place, ((start, first, second, end), line) in enumerate(zip(words, straight, strict=True), 1):
        if not line:
            commands.append("C{} {} {} {} {} {}".format(*first, *second, *end))
        elif start != end and not (closed and place == len(words)):  # Z draws the last line
            level, upright = start[1] == end[1], start[0] == end[0]
            commands.append(f"H{end[0]}" if level else f"V{end[1]}" if upright else "L{} {}".format(*end))
    return "".join(commands) + "Z" * closed


def _element(shape: Shape) -> str:
    role = "stroke" if shape.pen else "fill"
    if isinstance(shape.paint, Flat):
        (style,) = _colours(shape.paint, role, f"{role}-opacity")
    else:
        style = f'{role}="url(#{_gradient(shape.paint)[0]})"'
    if pen := shape.pen:
        style = f'fill="none" {style} stroke-width="{number(pen.width)}"'
        style += ' stroke-linecap="round"' * (pen.cap == "round") + ' stroke-linejoin="round"' * (pen.join == "round")
    return f'<path {style} d="{path_data(shape)}"/>'


def _colours(paint: Paint, colour: str, opacity: str) -> list[str]:
    """The attributes, with these names, for each of a paint's colours."""
    return [
        f'{colour}="#{red:02x}{green:02x}{blue:02x}"' + f' {opacity}="{number(alpha, 3)}"' * bool(alpha < 1)
        for (red, green, blue), alpha in zip(straight_colours(paint).tolist(), opacities(paint), strict=True)
    ]


def _gradient(gradient: ColourGradient) -> tuple[str, str]:
    """Its id and its element. The id is a hash, since one holds for a whole HTML page and all the drawings in it."""
    start, end, radius = gradient.origin, gradient.origin + gradient.axis, abs(gradient.axis)
    x, y = number(start.real), number(start.imag)
    if not gradient.radial:
        place = f'x1="{x}" y1="{y}" x2="{number(end.real)}" y2="{number(end.imag)}"'
    elif gradient.aspect == 1:
        place = f'cx="{x}" cy="{y}" r="{number(radius)}"'
    else:
        turn, squash = number(float(np.angle(gradient.axis, deg=True))), number(gradient.aspect, 4)
        place = f'cx="0" cy="0" r="{number(radius)}" '
        place += f'gradientTransform="translate({x} {y}) rotate({turn}) scale(1 {squash})"'
    stops = "".join(
        f'<stop offset="{number(offset, 3)}" {colour}/>'
        for offset, colour in zip(gradient.offsets, _colours(gradient, "stop-color", "stop-opacity"), strict=True)
    )
    tag = "radialGradient" if gradient.radial else "linearGradient"
    name = "g" + hashlib.sha256(f"{place}{stops}".encode()).hexdigest()[:10]
    return name, f'<{tag} id="{name}" gradientUnits="userSpaceOnUse" {place}>{stops}</{tag}>'
