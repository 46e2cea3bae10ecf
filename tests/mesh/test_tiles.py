from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from erdlite.mesh.tiles import clip, join
from erdlite.render.shade import paint_surface
from erdlite.view import View
from tests.geometry import check_surface, polygon, tangle

seeds = st.integers(0, 999)
QUARTERS = [(-0.5, -0.5, 5.5, 3.5), (5.5, -0.5, 11.5, 3.5), (-0.5, 3.5, 7.5, 8.5), (7.5, 3.5, 11.5, 8.5)]
TURNED = View(50, 50, np.array([[2.0, -2, 21], [2, 2, 4]]))  # its pixel centres fall on the seams


@given(seeds, st.sampled_from([0.5, 0.013]))
def test_clipped_tiles_join_into_the_same_picture(seed, step):
    surface = tangle(seed, step=step)
    tiles = [clip(surface, quarter) for quarter in QUARTERS]
    for tile, quarter in zip(tiles, QUARTERS, strict=True):
        check_surface(tile)
        assert (*tile.vertices.min(axis=0), *tile.vertices.max(axis=0)) == quarter
    whole = join([(tile, (0, 0)) for tile in tiles], surface.size)
    check_surface(whole)
    for view, supersample in ((View.scaled(surface.size, 3), None), (TURNED, 1)):
        expected = paint_surface(surface, view, supersample=supersample)
        assert np.abs(paint_surface(whole, view, supersample=supersample) - expected).max() < 0.02


@pytest.mark.parametrize("levels", range(3))
@pytest.mark.parametrize("seed", range(3))
def test_tiles_with_different_vertices_leave_no_seam(seed, levels):
    def ramp(x, y, *_):
        return 9 * x + 5 * y + 40

    whole = join([(clip(tangle(seed + n, ramp), quarter), (0, 0)) for n, quarter in enumerate(QUARTERS)], (12, 9))
    for view in (View.scaled((12, 9), 2.5), TURNED):
        expected = paint_surface(tangle(0, ramp), view, supersample=2)
        assert np.abs(paint_surface(whole, view, levels=levels, supersample=2) - expected).max() < 0.01
    # A seam through a pixel is read at different places from its two sides, which on a slope leaves a trace.
    for factor, trace in ((3, 0.001), (2.5, 0.25)):
        view = View.scaled((12, 9), factor)
        x, y = view.source_axes()
        assert np.abs(paint_surface(whole, view, levels=levels)[..., 0] - ramp(x, y[:, None])).max() < trace


def test_tiles_are_moved_and_keep_their_pins():
    tile = polygon([[1, 1], [4, 1], [2, 4]], (6, 6))
    pinned = replace(tile, pinned=np.arange(7) < 3)
    whole = join([(tile, (0, 0)), (clip(pinned, (-0.5, -0.5, 5.5, 5.5)), (6, 0))], (12, 6))
    picture = paint_surface(whole, View.scaled((12, 6), 2), levels=2)
    alone = [paint_surface(part, View.scaled((6, 6), 2), levels=2) for part in (tile, pinned)]
    assert np.allclose(picture, np.hstack(alone), atol=1e-3)
    assert alone[1].sum() > 1.5 * alone[0].sum()


def test_clipping_everything_away_leaves_nothing():
    nothing = clip(tangle(0), (20, 20, 30, 30))
    assert len(nothing.faces) == len(nothing.vertices) == len(nothing.tears) == 0
