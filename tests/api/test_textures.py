import numpy as np
import pytest
from PIL import Image

import erdlite
from erdlite.pipeline import Texture, model_steps
from erdlite.steps import drain
from erdlite.view import View
from tests.files.made import logo, noise


@pytest.mark.parametrize("shape", [(20, 24, 4), (1, 1), (3, 2)])
@pytest.mark.parametrize(("method", "factor"), [("lanczos", 3), ("bicubic", 2), ("dcci", 2)])
def test_wrapping_gives_the_middle_of_a_tiled_plane(method, factor, shape):
    texture, copies = noise(shape), 3 if shape[0] > 9 else 41
    plane = erdlite.scale(np.tile(texture, (copies, copies, 1)[: len(shape)]), factor, method=method)
    height, width = (side * factor for side in shape[:2])
    middle = plane[copies // 2 * height :, copies // 2 * width :][:height, :width]
    assert np.abs(erdlite.scale(texture, factor, method=method, wrap=True) - middle.astype(int)).max() <= 1


def test_a_fit_meets_itself_across_the_seam():
    texture = np.roll(logo(), (8, 9), (0, 1))
    model, _ = drain(model_steps(texture, "fit", {}, None, Texture(wrap=True)))
    view = View.scaled(model.size, 4)
    whole = model.paint(view)
    # What it would draw just beyond one side is what it draws inside the other.
    np.testing.assert_allclose(model.paint(view.crop(96, 0, 4, 96)), whole[:, :4], atol=0.5)
    np.testing.assert_allclose(model.paint(view.crop(0, -4, 96, 4)), whole[-4:], atol=0.5)
    np.testing.assert_allclose(model.paint(view.crop(70, 5, 20, 30)), whole[5:35, 70:90], atol=0.5)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("channels", [2, 4])
def test_separate_alpha_scales_two_pictures(channels, dtype):
    texture = noise((9, 11, channels), dtype)
    texture[:5, :, -1] = 0
    parts = [erdlite.scale(part, 2, method="bicubic") for part in (texture[..., :-1], texture[..., -1])]
    np.testing.assert_array_equal(erdlite.scale(texture, 2, method="bicubic", separate_alpha=True), np.dstack(parts))


def test_the_switches_work_on_a_pillow_image_and_are_checked():
    normals = Image.new("RGBA", (6, 5), (128, 128, 255, 0))
    assert erdlite.scale(normals, 2, wrap=True, separate_alpha=True).getcolors() == [(120, (128, 128, 255, 0))]
    with pytest.raises(erdlite.ErdliteError, match="wrap must be true or false"):
        erdlite.scale(normals, 2, wrap="no")
