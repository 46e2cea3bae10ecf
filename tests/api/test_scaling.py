import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps

import erdlite
from erdlite import ErdliteError, ErdliteWarning
from tests.files.made import logo, noise, profile, saved


def test_the_public_names():
    names = "Drawing ErdliteError ErdliteWarning LimitError Mesh __version__ generate_mesh limits load_mesh metrics"
    assert erdlite.__all__ == [*names.split(), "scale", "scale_file", "trace"]
    assert all(getattr(erdlite, name) and name in dir(erdlite) for name in erdlite.__all__)
    assert not hasattr(erdlite, "enlarge")


def test_the_version_is_the_projects():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]
    assert erdlite.__version__ == project["version"]


def test_using_it_loads_nothing_but_numpy_and_pillow():
    code = "import sys, erdlite; erdlite.scale; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"numpy", "PIL"} <= set(loaded)
    assert not {"scipy", "skimage", "rich", "tifffile", "pillow_heif"} & set(loaded)


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float32", "float64"])
@pytest.mark.parametrize("channels", [(), (1,), (2,), (3,), (4,)])
def test_the_result_has_the_dtype_and_channels_of_the_input(channels, dtype):
    result = erdlite.scale(np.ones((5, 7, *channels), dtype), 1.5, method="bicubic")
    assert (result.shape, result.dtype) == ((8, 10, *channels), dtype)


@pytest.mark.parametrize(
    ("size", "shape"), [({"width": 30}, (15, 30)), ({"height": 7}, (7, 14)), ({"width": 3, "height": 50}, (50, 3))]
)
def test_a_width_or_a_height_in_place_of_the_factor(size, shape):
    assert erdlite.scale(noise((10, 20)), method="bilinear", **size).shape == shape


@pytest.mark.parametrize(
    ("image", "arguments", "cause"),
    [
        (logo(), {}, "give a factor"),
        (logo(), {"factor": 2, "width": 9}, "not both"),
        (logo(), {"factor": float("nan")}, "positive number"),
        (logo(), {"factor": "2"}, "positive number"),
        (logo(), {"width": 0}, "width must be"),
        (logo(), {"height": 2.5}, "height must be"),
        (logo(), {"factor": 2, "method": "bicubik"}, "did you mean 'bicubic'"),
        (logo(), {"factor": 2, "detial": 1}, "did you mean 'detail'"),
        ("logo.png", {"factor": 2}, "NumPy array or a Pillow image"),
        (np.zeros(5), {"factor": 2}, "must have shape"),
        (np.zeros((0, 5)), {"factor": 2}, "empty"),
        (Image.new("L", (0, 5)), {"factor": 2}, "empty"),
    ],
)
def test_a_bad_argument_is_named(image, arguments, cause):
    with pytest.raises(ErdliteError, match=cause):
        erdlite.scale(image, **arguments)


@pytest.mark.parametrize(
    ("mode", "becomes"),
    [(mode, mode) for mode in ("L", "LA", "RGB", "RGBA", "I", "F")]
    + [(mode, "RGB") for mode in ("P", "CMYK", "YCbCr", "HSV", "LAB", "RGBX")]
    + [("1", "L"), ("PA", "RGBA"), ("RGBa", "RGBA"), ("La", "LA")],
)
def test_a_pillow_image_of_any_mode_gives_one_that_looks_the_same(mode, becomes):
    original = Image.fromarray(logo())
    image = original.convert({"La": "LA", "RGBa": "RGBA", "PA": "P"}.get(mode, "RGB")).convert(mode)
    result = erdlite.scale(image, 2, method="nearest")
    assert (result.mode, result.size) == (becomes, (48, 48))
    expected = original if mode == "LAB" else image.convert(becomes)
    np.testing.assert_allclose(np.array(result, float)[::2, ::2], expected, atol=3 if mode == "LAB" else 1e-3)


@pytest.mark.parametrize("dtype", ["<u2", ">u2", "int32", "float32"])
def test_deep_pillow_images_keep_their_values(dtype):
    samples = np.arange(1000, 1016).reshape(4, 4).astype(dtype)
    np.testing.assert_allclose(erdlite.scale(Image.fromarray(samples), 1, method="nearest"), samples, rtol=1e-6)


def test_a_deep_pillow_image_with_a_colour_key_keeps_its_transparency():
    image = Image.fromarray(np.array([[0, 65535]], np.uint16))
    image.info["transparency"] = 0
    with pytest.warns(ErdliteWarning, match="8 bits"):
        assert np.array(erdlite.scale(image, 1, method="nearest")).tolist() == [[[0, 0], [255, 255]]]


def test_a_pillow_image_keeps_its_profile_and_orientation_and_scales_its_resolution(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    (tmp_path / "a.jpg").write_bytes(saved(logo()[:12], "JPEG", exif=exif, dpi=(100, 100), icc_profile=profile()))
    with Image.open(tmp_path / "a.jpg") as image:
        result = erdlite.scale(image, 2, method="bicubic")
    assert (result.info["dpi"], result.info["icc_profile"]) == ((200, 200), profile())
    assert (result.size, ImageOps.exif_transpose(result).size) == ((48, 24), (24, 48))


def test_scale_file_gives_the_pixels_of_scale(tmp_path):
    Image.fromarray(logo()).save(tmp_path / "a.png")
    erdlite.scale_file(str(tmp_path / "a.png"), tmp_path / "b.TIF", 2, method="mis", levels=1)
    np.testing.assert_array_equal(Image.open(tmp_path / "b.TIF"), erdlite.scale(logo(), 2, method="mis", levels=1))


@pytest.mark.parametrize(
    ("target", "cause"),
    [("b", "add an extension"), ("b.heic", "choose from"), ("no/b.png", "no folder"), (None, "path")],
)
def test_a_bad_target_is_refused_before_the_source_is_read(target, cause, tmp_path):
    with pytest.raises(ErdliteError, match=cause):
        erdlite.scale_file(tmp_path / "absent.png", target and tmp_path / target, 2)
