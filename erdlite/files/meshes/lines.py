"""A surface's lines, its wireframe and its curves, as SVG and as text."""

from collections import defaultdict
from typing import BinaryIO

import numpy as np

from erdlite.arrays import Ints
from erdlite.files.text import write_table
from erdlite.mesh.halfedges import edge_keys
from erdlite.mesh.surface import Surface

CURVE_COLOUR, TRIANGLE_COLOUR = "#ff2d78", "#5b57ff"
EDGES_IN_A_PATH = 1 << 14  #: XML parsers refuse very long attributes


def edges_of(faces: Ints) -> Ints:
    """Every edge once, as (E, 2) vertices."""
    pairs = np.column_stack([faces.ravel(), faces[:, [1, 2, 0]].ravel()])
    return pairs[np.unique(edge_keys(pairs[:, 0], pairs[:, 1]), return_index=True)[1]]


def chain_tears(tears: Ints) -> list[list[int]]:
    """Join tears into polylines of vertices, which end at junctions and loose ends. A loop ends where it began."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for one, other in tears.tolist():
        neighbours[one].append(other)
        neighbours[other].append(one)
    ends = {vertex for vertex, near in neighbours.items() if len(near) != 2}
    chains = []
    for start in [*sorted(ends), *neighbours]:  # what is left after the ends are loops
        while neighbours[start]:
            chain = [start]
            while neighbours[chain[-1]] and (len(chain) == 1 or chain[-1] not in ends):
                chain.append(neighbours[chain[-1]].pop())
                neighbours[chain[-1]].remove(chain[-2])
            chains.append(chain)
    return chains


def write_svg(file: BinaryIO, surface: Surface, *, wireframe: bool = True) -> None:
    """Write a group of the curves over one of the wireframe. A unit is a pixel, so it lies exactly on the source."""
    width, height = surface.size
    stroke = min(0.5, max(width, height) / 500)
    places = surface.vertices + 0.5
    file.write(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'fill="none" stroke-linecap="round" stroke-linejoin="round">\n'.encode()
    )
    if wireframe:
        file.write(f'<g id="wireframe" stroke="{TRIANGLE_COLOUR}" stroke-width="{stroke / 4:g}">\n'.encode())
        edges = places[edges_of(surface.faces)].reshape(-1, 4).round(3)
        for start in range(0, len(edges), EDGES_IN_A_PATH):
            file.write(b'<path d="')
            write_table(file, b"M%.10g %.10g %.10g %.10g", edges[start : start + EDGES_IN_A_PATH])
            file.write(b'"/>\n')
        file.write(b"</g>\n")
    file.write(f'<g id="curves" stroke="{CURVE_COLOUR}" stroke-width="{stroke:g}">\n'.encode())
    for chain in chain_tears(surface.tears):
        closed = chain[0] == chain[-1]
        file.write(b'<path d="M')
        write_table(file, b" %.10g %.10g", places[chain[:-1] if closed else chain].round(3))
        file.write(b'Z"/>\n' if closed else b'"/>\n')
    file.write(b"</g>\n</svg>\n")


def write_polylines(file: BinaryIO, surface: Surface) -> None:
    """Write the number of polylines, and for each its number of points and then their x and y."""
    chains = chain_tears(surface.tears)
    file.write(b"%d\n" % len(chains))
    for chain in chains:
        file.write(b"\n%d\n" % len(chain))
        write_table(file, b"%.17g %.17g\n", surface.vertices[chain])


def write_off(file: BinaryIO, surface: Surface) -> None:
    """Write the flat triangulation in Geomview's Object File Format."""
    file.write(b"OFF\n%d %d %d\n" % (len(surface.vertices), len(surface.faces), len(edges_of(surface.faces))))
    write_table(file, b"%.17g %.17g 0\n", surface.vertices)
    write_table(file, b"3 %d %d %d\n", surface.faces)
