"""Applying a CMYK profile where Pillow has no colour management, as in the page.

It follows the ICC's specification "Image technology colour management" (ICC.1), and does what LittleCMS does natively:
the perceptual table with black point compensation, sampled on a grid that the pixels are then interpolated from.
"""

import struct
from collections.abc import Callable
from itertools import product
from typing import TypeAlias

import numpy as np
from PIL import Image, ImageFilter

from erdlite.arrays import Array
from erdlite.files.images.cie import D50, lab_to_xyz, xyz_to_srgb

Stage: TypeAlias = Callable[[Array], Array]  #: maps (colours, channels) to the same, with values from 0 to 1
GRID_POINTS = 17  #: for each ink, as in LittleCMS
VERSION_4_BLACK = np.array([0.00336, 0.0034731, 0.00287])  #: XYZ of the black in every perceptual table of version 4
LIGHTEST_BLACK = 0.184  #: the Y of L* 50; LittleCMS compensates for no lighter a black than this
PARAMETER_COUNTS = (1, 3, 4, 5, 7)  #: of each type of parametric curve


def cmyk_to_srgb(inks: Array, profile: bytes) -> Array:
    """Convert (height, width, 4) uint8 inks to uint8 sRGB. Raises `ValueError` if the profile cannot be used."""
    nodes = np.indices((GRID_POINTS,) * 4).reshape(4, -1).T[:, ::-1] / (GRID_POINTS - 1)  # cyan varies fastest
    try:
        xyz = _to_xyz(nodes, profile)
    except (KeyError, IndexError, struct.error) as error:
        raise ValueError("the profile is damaged") from error
    # The last node has all four inks at full strength. Black point compensation maps it to sRGB's black.
    black = VERSION_4_BLACK if profile[8] >= 4 else np.clip(xyz[-1], 0, LIGHTEST_BLACK)
    colours = xyz_to_srgb(D50 * (xyz - black) / (D50 - black)).astype(np.float32)
    # Pillow interpolates in three dimensions. So there is a table of CMY for each level of black ink, and a pixel
    # is a mix of its colours in the tables on either side.
    tables = [ImageFilter.Color3DLUT(GRID_POINTS, table) for table in colours.reshape(GRID_POINTS, -1)]
    levels = np.arange(256) * (GRID_POINTS - 1) / 255
    lower = np.minimum(levels.astype(np.uint8), GRID_POINTS - 2)
    weights, lower_of_pixel = (levels - lower).astype(np.float32), lower[inks[..., 3]]
    result = np.empty((*inks.shape[:2], 3), np.uint8)
    for level in range(GRID_POINTS - 1):
        chosen = lower_of_pixel == level
        if len(pixels := inks[chosen]):
            row = Image.fromarray(pixels[None, :, :3])
            below, above = (np.asarray(row.filter(table))[0] for table in tables[level : level + 2])
            weight = weights[pixels[:, 3:]]
            result[chosen] = np.rint(below * (1 - weight) + above * weight)
    return result


def _to_xyz(inks: Array, profile: bytes) -> Array:
    if profile[16:20] != b"CMYK":
        raise ValueError("the profile is not for CMYK")
    entries = profile[132 : 132 + 12 * int.from_bytes(profile[128:132])]
    tags = {name: memoryview(profile)[start:][:length] for name, start, length in struct.iter_unpack(">4s2I", entries)}
    tag = bytes(tags[b"A2B0"])
    if tag[8:10] != bytes([4, 3]):
        raise ValueError("the profile's table is not from four inks to three coordinates")
    values = inks
    for stage in {b"mft1": _lut_stages, b"mft2": _lut_stages, b"mAB ": _a_to_b_stages}[tag[:4]](tag):
        values = stage(np.clip(values, 0, 1))
    if profile[20:24] == b"XYZ ":
        return values * (65535 / 32768)
    if tag.startswith(b"mft2"):  # its L* of 100 is 0xFF00
        values = values * (65535 / 65280)
    return lab_to_xyz(values * (100, 255, 255) - (0, 128, 128))


def _lut_stages(tag: bytes) -> list[Stage]:
    """The types lut8 and lut16: a curve for each ink, a table, and a curve for each coordinate."""
    width, start, inputs, outputs = (
        (1, 48, 256, 256) if tag[:4] == b"mft1" else (2, 52, *struct.unpack(">2H", tag[48:52]))
    )
    shape = (*[tag[10]] * 4, 3)
    lengths = np.cumsum([4 * inputs, 3 * tag[10] ** 4, 3 * outputs], dtype=np.int64)
    before, table, after, _ = np.split(_fractions(tag, start, width, int(lengths[-1])), lengths.astype(np.intp))
    return [_curves(list(before.reshape(4, -1))), _table(table.reshape(shape)), _curves(list(after.reshape(3, -1)))]


def _a_to_b_stages(tag: bytes) -> list[Stage]:
    """The type lutAToB: A curves, a table, then M curves and a matrix if it has them, and B curves."""
    b_curves, matrix, m_curves, table, a_curves = struct.unpack_from(">5I", tag, 12)
    shape = (*tag[table : table + 4], 3)
    entries = _fractions(tag, table + 20, tag[table + 16], int(np.prod(shape, dtype=np.int64)))
    stages = [_curves(_read_curves(tag, a_curves, 4)), _table(entries.reshape(shape))]
    if m_curves:
        stages.append(_curves(_read_curves(tag, m_curves, 3)))
    if matrix:
        numbers = np.frombuffer(tag, ">i4", 12, matrix) / 65536
        stages.append(lambda values: values @ numbers[:9].reshape(3, 3).T + numbers[9:])
    return [*stages, _curves(_read_curves(tag, b_curves, 3))]


def _read_curves(tag: bytes, start: int, count: int) -> list[Array]:
    """Consecutive curves of the types curv and para, each as samples at even steps from 0 to 1."""
    curves, x = [], np.linspace(0, 1, 4096)
    for _ in range(count):
        if tag[start : start + 4] == b"curv":  # no entry is the identity, and one entry is a gamma
            entries = int.from_bytes(tag[start + 8 : start + 12])
            samples, length = _fractions(tag, start + 12, 2, entries), 2 * entries
            curves.append(samples if entries > 1 else x ** (samples[0] * 65535 / 256 if entries else 1))
        else:
            kind = int.from_bytes(tag[start + 8 : start + 10])
            parameters, length = (
                np.frombuffer(tag, ">i4", PARAMETER_COUNTS[kind], start + 12),
                4 * PARAMETER_COUNTS[kind],
            )
            g, a, b, c, d, e, f = (parameters / 65536).tolist() + [1, 0, 0, 0, 0, 0][len(parameters) - 1 :]
            power = np.maximum(a * x + b, 0) ** max(g, 0)
            curves.append(power + c if kind < 3 else np.where(x >= d, power + e, c * x + f))
        start += 12 + length + -length % 4
    return curves


def _fractions(tag: bytes, start: int, width: int, count: int) -> Array:
    if width not in (1, 2) or start + width * count > len(tag):
        raise ValueError("the profile's table is cut short")
    fractions: Array = np.frombuffer(tag, f">u{width}", count, start) / (256**width - 1)
    return fractions


def _curves(curves: list[Array]) -> Stage:
    return lambda values: np.column_stack(
        [np.interp(each, np.linspace(0, 1, len(curve)), curve) for each, curve in zip(values.T, curves, strict=True)]
    )


def _table(table: Array) -> Stage:
    """Multilinear interpolation: a weighted mean of the 16 corners of each colour's cell in the table."""

    def interpolate(inks: Array) -> Array:
        last = np.array(table.shape[:4]) - 1
        cell = np.minimum((inks * last).astype(np.intp), last - 1)
        inside = inks * last - cell
        total = np.zeros((len(inks), 3))
        for corner in product((0, 1), repeat=4):
            total += np.where(corner, inside, 1 - inside).prod(axis=1, keepdims=True) * table[tuple((cell + corner).T)]
        return total

    return interpolate
