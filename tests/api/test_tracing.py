import re

import numpy as np
import pytest
from PIL import Image

import erdlite
from tests.vector.drawings import INK, WHITE, disc, painted

DOT = painted((20, 16), WHITE, (disc(10 + 8j, 5), INK))


def paths(drawing):
    return re.findall("<path.*", drawing.to_svg())


def test_it_takes_the_images_that_scale_does_and_leaves_them_alone(tmp_path):
    Image.fromarray(DOT).save(tmp_path / "dot.png")
    before, wanted = DOT.copy(), paths(erdlite.trace(DOT))
    opaque = np.dstack([DOT, np.full(DOT.shape[:2], 255, np.uint8)])
    for image in (Image.fromarray(DOT), tmp_path / "dot.png", str(tmp_path / "dot.png"), opaque):
        assert paths(erdlite.trace(image)) == wanted
    for image in (DOT / 255, DOT.astype(np.uint16) * 257, DOT[..., 0], Image.fromarray(DOT).convert("LA")):
        assert repr(erdlite.trace(image)) == "<Drawing 20×16: 2 shapes, 8 segments>"
    assert np.array_equal(DOT, before)


@pytest.mark.parametrize(
    "image",
    [
        np.zeros((0, 4)),
        np.zeros((4, 4, 5), np.uint8),
        np.full((4, 4), np.nan),
        np.zeros(4),
        np.zeros((4, 4), "i8"),
        None,
    ],
    ids=["empty", "five channels", "NaN", "one axis", "int64", "None"],
)
def test_a_bad_image_gets_the_error_that_scale_gives(image):
    with pytest.raises(erdlite.ErdliteError) as scaling:
        erdlite.scale(image, 2)
    with pytest.raises(erdlite.ErdliteError) as tracing:
        erdlite.trace(image)
    assert str(tracing.value) == str(scaling.value)


def test_the_limit_on_input_holds(monkeypatch):
    monkeypatch.setattr(erdlite.limits, "input_pixels", 100)
    with pytest.raises(erdlite.LimitError):
        erdlite.trace(DOT)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"colours": 0}, "colours"),
        ({"colours": 2.5}, "colours"),
        ({"colours": 2, "colors": 3}, "not both"),
        ({"simplicity": float("nan")}, "simplicity"),
        ({"layers": "flat"}, "stacked"),
        ({"dpi": -1}, "dpi"),
        ({"simplicty": 1}, "simplicity"),
        ({"palette": "#12345"}, '"#14284b"'),
        ({"palette": []}, "from 1 to 256"),
        ({"palette": [(0, 0, 300)]}, "palette takes"),
        ({"recolour": "red"}, "pairs"),
        ({"width": "3 feet"}, "10cm"),
        ({"despeckle": -1}, "despeckle"),
        ({"inks": 2, "palette": "red"}, "not both inks and palette"),
        ({"pixels": True, "centerline": True}, "not both"),
        ({"pixels": True, "simplicity": 1}, "no simplicity"),
        ({"pixels": True, "content": "ink"}, "content"),
        ({"centreline": True, "strokes": False}, "strokes"),
        ({"dpi": 300, "width": "1cm"}, "dpi or a width"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(erdlite.ErdliteError, match=cause):
        erdlite.trace(DOT, **options)


def test_colors_is_another_spelling():
    assert erdlite.trace(DOT, colors=1).shape_count == 1


def test_saving_goes_by_the_extension(tmp_path):
    drawing = erdlite.trace(DOT)
    drawing.save(tmp_path / "a.SVG")
    drawing.save(str(tmp_path / "a.pdf"))
    assert (tmp_path / "a.SVG").read_text("utf-8") == drawing.to_svg()
    assert (tmp_path / "a.pdf").read_bytes() == drawing.to_pdf()
    for name, cause in (("a.png", r"\.svg or \.pdf"), ("missing/a.svg", "missing")):
        with pytest.raises(erdlite.ErdliteError, match=cause):
            drawing.save(tmp_path / name)
    assert len(list(tmp_path.iterdir())) == 2


def test_of_an_animation_the_first_frame_is_traced(tmp_path, recwarn):
    Image.fromarray(DOT).save(tmp_path / "a.png", save_all=True, append_images=[Image.new("RGB", (20, 16))])
    assert erdlite.trace(tmp_path / "a.png", first_frame=True).shape_count == 2
    assert not recwarn
    with pytest.warns(erdlite.ErdliteWarning, match="first"):
        erdlite.trace(tmp_path / "a.png")
