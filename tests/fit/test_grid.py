"""Pictures that were drawn on whole pixels."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

import erdlite
from tests.fit.shapes import draw, paint


def icon(x, y):
    """A sheet with an outline, a highlight and ruled lines, all on the grid, and a smooth disc."""
    inset = np.minimum(np.minimum(x - 3.5, 36.5 - x), np.minimum(y - 2.5, 37.5 - y))
    picture = np.select([inset < 0, inset < 1, inset < 2], [200, 70, 255], 230)
    ruled = (np.abs(x - 20) < 11.5) & ((np.abs(y - 8) < 0.5) | (np.abs(y - 11) < 0.5) | (np.abs(y - 14.5) < 1))
    return paint(np.hypot(x - 20.3, y - 26.6) < 5.2, 30, paint(ruled, 140, picture))


def test_lines_and_boxes_on_the_grid_come_out_exactly_so():
    error = np.abs(erdlite.scale(draw(icon, 41), 8).astype(int) - draw(icon, 41, factor=8))
    error[160:264, 112:216] = 0
    assert error[:, 96:232].max() <= 3
    assert (error > 8).mean() < 0.002


def test_a_pale_rule_beside_black_letters_stays_pale():
    truth = Image.new("L", (200, 120), 255)
    pen = ImageDraw.Draw(truth)
    pen.rectangle((140, 0, 143, 119), 136)
    pen.rectangle((120, 56, 199, 59), 136)
    pen.text((52, 30), "20", 0, ImageFont.load_default(48))
    large = erdlite.scale(np.asarray(truth.reduce(4)), 4).astype(int)
    assert np.abs(large - truth)[:, 128:].max() <= 12


def test_lcd_text_gains_no_fringe():
    page = Image.new("L", (12 * 70, 12 * 20), 255)
    ImageDraw.Draw(page).text((30, 20), "Will it fade", 0, ImageFont.load_default(12 * 13))
    thirds = ndimage.convolve1d(np.asarray(page.reduce((4, 12)), float), np.array([1, 2, 3, 2, 1]) / 9, axis=1)
    small = np.rint(thirds).reshape(20, 70, 3).astype(np.uint8)
    ours, cubic = (np.ptp(erdlite.scale(small, 4, method=method), axis=2) for method in ("fit", "bicubic"))
    assert ours.mean() <= cubic.mean()
    assert np.quantile(ours, 0.99) <= np.quantile(cubic, 0.99)
