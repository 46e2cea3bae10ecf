import numpy as np
import pytest

from erdlite.restore import separable


@pytest.mark.parametrize("skip_zeros", [False, True], ids=["native", "page"])
@pytest.mark.parametrize(("rows", "columns"), [(40, 10), (10, 40), (23, 23), (3, 3)])
def test_a_filter_is_the_product_with_its_matrix_on_both_sides(monkeypatch, skip_zeros, rows, columns):
    monkeypatch.setattr(separable, "SKIP_ZEROS", skip_zeros)
    rng = np.random.default_rng(rows)
    band = np.abs(np.arange(rows)[:, None] * columns / rows - np.arange(columns)) < 3
    matrix, blocks = rng.normal(size=band.shape) * band, rng.random((3, 2, columns, columns))
    expected = np.einsum("ij,...jk,lk->...il", matrix, blocks, matrix)
    np.testing.assert_allclose(separable.SeparableFilter(matrix)(blocks), expected, atol=1e-9)
