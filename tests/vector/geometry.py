"""A drawing's SVG as Shapely's geometry, by way of an independent parser."""

import io

import numpy as np
import shapely
import svgelements

STEPS = np.arange(48) / 48


def rings_of(shape):
    """Each subpath as (n, 2) points, in the units of the viewBox."""
    rings = []
    for part in shape.segments(transformed=False):
        if isinstance(part, svgelements.Move):
            rings.append([])
        else:
            rings[-1].append(part.npoint(STEPS) if isinstance(part, svgelements.Curve) else [tuple(part.start)])
    return [np.concatenate(ring) for ring in rings]


def filled_shapes(svg):
    elements = svgelements.SVG.parse(io.StringIO(svg), reify=False).elements()
    return [each for each in elements if isinstance(each, svgelements.Path) and each.values["fill"] != "none"]


def polygons_of(svg):
    """One for each filled shape. Its first outline is the outside, and the others are holes."""
    return [shapely.Polygon(outer, holes) for outer, *holes in map(rings_of, filled_shapes(svg))]


def faults_of(svg):
    """What a cutter would object to."""
    faults = ["an open path" for shape in filled_shapes(svg) if shape.d().count("Z") != shape.d().count("M")]
    if any(len(ring) < 3 for shape in filled_shapes(svg) for ring in rings_of(shape)):
        return [*faults, "a path of no area"]
    for polygon in polygons_of(svg):
        if not polygon.is_valid:
            faults.append(shapely.is_valid_reason(polygon))
        elif min(shapely.Polygon(ring).area for ring in (polygon.exterior, *polygon.interiors)) < 0.09:
            faults.append(f"a path of no area near {polygon.centroid}")
        elif any(hole.is_ccw == polygon.exterior.is_ccw for hole in polygon.interiors):
            faults.append(f"a hole that runs the wrong way near {polygon.centroid}")
    return faults


def overlap_and_gap(svg, width, height):
    """The area that is covered twice, and that of the page which is not covered."""
    polygons = polygons_of(svg)
    union = shapely.union_all(polygons)
    return sum(polygon.area for polygon in polygons) - union.area, (shapely.box(0, 0, width, height) - union).area
