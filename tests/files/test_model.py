import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import erdlite
from erdlite import ErdliteError, ErdliteWarning, LimitError, Mesh
from erdlite.files.meshes.formats import encode_mesh, is_mesh, read_mesh
from tests.files.made import FIGURE_D2, logo

LINES = FIGURE_D2.splitlines()


def with_line(number, text):
    return "\n".join([*LINES[: number - 1], text, *LINES[number:]]).encode()


def test_figure_d2_draws_its_planes_and_its_tear():
    image = Mesh(read_mesh(FIGURE_D2.encode())).render(supersample=1)
    assert image.shape == (100, 100)
    assert image[[0, 0, 99, 99], [0, 99, 99, 0]].tolist() == [100, 25, 75, 10]
    assert image[49, 29] == pytest.approx(50, abs=1)
    assert image[49, 31] == pytest.approx(150, abs=2)


def test_figure_d2_is_written_back_as_printed():
    assert encode_mesh(read_mesh(FIGURE_D2.encode()), "model").decode() == FIGURE_D2


@pytest.mark.parametrize(
    "data",
    [
        FIGURE_D2.replace("\n", "\r\n").encode("utf-8-sig"),
        FIGURE_D2.replace("\n", "\r").encode(),
        FIGURE_D2.replace("\n", "\r\n").encode("utf-16"),
        FIGURE_D2.encode("utf-16-le"),
        FIGURE_D2.replace("\n\n", "\n").strip().encode(),
        ("\n\n" + FIGURE_D2.replace("\n", " \n\t\n ").replace("9 ", "9\t  ") + "\x1a").encode(),
        ("# Zoë's\n" + FIGURE_D2.replace("255", "255 # white")).encode("cp1252"),
        FIGURE_D2.replace("30 49", "3.0e1 +49.0").encode(),
        FIGURE_D2.replace("\n1 4\n", "\n4 1\n").encode(),
        FIGURE_D2.replace("0 1 4\n1 2 4\n2 3 4\n3 0 4", "4 1 0\n4 2 1\n4 3 2\n4 0 3").encode(),
    ],
)
def test_however_it_was_saved_it_is_the_same_mesh(data):
    assert is_mesh(data[:64])
    assert encode_mesh(read_mesh(data), "model").decode() == FIGURE_D2


@pytest.mark.parametrize(
    ("number", "text", "cause"),
    [
        (1, "100", "expected the width and height"),
        (1, "0 100", "empty"),
        (1, "200 100", "do not reach the sides"),
        (2, "70000", "from 1 to 65535"),
        (3, "5 4 2 11", "12 corners, not 11"),
        (3, "5 4 -2 12", "not negative"),
        (3, "999999999999 4 2 12", "cannot have"),
        (6, "99 0", "expected a vertex"),
        (9, "30,5 49 100", "decimals with a point"),
        (9, "nan 49 100", "expected a vertex"),
        (9, "130 49 100", "vertex 4 lies outside"),
        (12, "1 2 5", "not from 0 to 4"),
        (12, "1 2 2", "twice"),
        (12, "1 2 3.5", "whole numbers"),
        (12, "2 1 4", "counter-clockwise"),
        (14, "0 1 4", "overlaps"),
        (17, "0 2", "not a side of any face"),
        (20, "0 9 100", "face is not from 0 to 3"),
        (20, "0 1 100", "not one of its face's"),
        (20, "0 0 100", "given before"),
        (20, "0 3 90", "no constrained edge between"),
        (30, "", "the file ends"),
        (31, "1 2 3", "expected the end"),
    ],
)
def test_a_wrong_line_is_named_with_its_cause(number, text, cause):
    with pytest.raises(ErdliteError, match=f"^line {number}: .*{cause}"):
        read_mesh(with_line(number, text))


def test_a_hole_is_found():
    text = "4 4\n255\n5 3 0 9\n0 0 0\n3 0 0\n3 3 0\n0 3 0\n1 1 0\n0 1 4\n1 2 4\n2 3 4\n" + "0 0 0\n" * 9
    with pytest.raises(ErdliteError, match=r"line 9: .*hole"):
        read_mesh(text.encode())


def test_sizes_are_refused_from_the_header():
    with pytest.raises(LimitError, match="mesh_faces"):
        read_mesh(with_line(3, "5 400000000 2 1200000000"))
    with pytest.raises(LimitError, match="input_pixels"):
        read_mesh(with_line(1, "100000 100000"))


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_a_subdivided_grey_mesh_survives(dtype, tmp_path):
    image = logo()[..., 1].astype(dtype) * (1 if dtype == np.uint8 else 257)
    mesh = erdlite.generate_mesh(image, method="semmg", points=60).subdivide(2)
    mesh.save(tmp_path / "a.model")
    loaded = erdlite.load_mesh(tmp_path / "a.model")
    np.testing.assert_array_equal(loaded.vertices, mesh.vertices)
    np.testing.assert_array_equal(loaded.render(3), mesh.render(3), strict=True)


def test_vertices_carry_the_images_grey_levels(tmp_path):
    image = logo()[..., 1]
    erdlite.generate_mesh(image, method="mgh", points=30).save(tmp_path / "a.model")
    x, y, grey = np.loadtxt(tmp_path / "a.model", int, skiprows=4, max_rows=30).T
    np.testing.assert_array_equal(grey, image[y, x])


def test_colour_is_lost_with_a_notice(tmp_path):
    with pytest.warns(ErdliteWarning, match="leaves out colour"):
        erdlite.generate_mesh(np.full((8, 8, 3), (255, 0, 0), np.uint8), method="mgh").save(tmp_path / "a.model")
    assert (erdlite.load_mesh(tmp_path / "a.model").render() == 76).all()


WORDS = ["", "-1", "0", "1", "2", "3", "4", "12", "99", "0.5", "1e14", "1e400", "x", "\n", "\0", "٣", "1 1"]


@settings(max_examples=400)
@given(st.lists(st.tuples(st.integers(0, 73), st.sampled_from(WORDS)), min_size=1, max_size=3))
def test_fuzzed_text_is_refused_in_one_line_or_can_be_drawn(edits):
    words = FIGURE_D2.replace("\n\n", "\n").replace("\n", " \n").split(" ")
    for place, word in edits:
        words[place] = "\n" * words[place].startswith("\n") + word
    try:
        mesh = Mesh(read_mesh(" ".join(words).encode()))
    except ErdliteError as error:
        assert isinstance(error, LimitError) or str(error).startswith("line ")
        assert "\n" not in str(error)
    else:
        assert mesh.subdivide().render(width=8, height=8).shape == (8, 8)
