"""Our own enlargement of chroma, against libjpeg-turbo's. The page's use of it is tested in the browser."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, features

from erdlite.files.images.jpeg_chroma import decode_interpolating


@pytest.mark.skipif(not features.check_feature("libjpeg_turbo"), reason="this Pillow has another decoder")
@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(5, 50), st.integers(5, 50), st.integers(10, 100), st.booleans())
def test_the_pixels_are_those_of_libjpeg_turbo(width, height, quality, progressive):
    noise = np.random.default_rng(quality).integers(0, 256, (height, width, 3), np.uint8)
    file = io.BytesIO()
    Image.fromarray(noise).save(file, "JPEG", quality=quality, subsampling=2, progressive=progressive)
    wanted = np.array(Image.open(file))
    assert np.array_equal(decode_interpolating(file), wanted)
