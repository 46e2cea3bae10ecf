"""Run `python -m tests.files.test_erd` to write the fixture of the current version. Never replace a released one."""

import json
import pickle
import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import erdlite
from erdlite import ErdliteError, LimitError, Mesh
from erdlite.api.meshes import generate_stored
from erdlite.files.images.raster import Metadata, Raster
from erdlite.files.meshes import erd
from erdlite.files.meshes.formats import encode_mesh, is_mesh, read_mesh
from erdlite.methods import METHODS
from erdlite.steps import drain
from tests.files.made import FIGURE_D2, disc, logo, noise, profile, saved

FIXTURES = Path(__file__).parent / "fixtures"
METADATA = Metadata(profile(), {"gAMA": b"\0\0\xb1\x8f"}, (300.0, 150.0), 255)


@cache
def sample():
    """A file with every part: colour, alpha, texture for the detail layer, and metadata."""
    pixels = np.dstack([logo(16) // 2 + noise((16, 16, 3)) // 16, np.rint(disc(16, 0.45) * 255).astype(np.uint8)])
    mesh = drain(generate_stored(Raster(pixels, METADATA), "fit", {}))
    detail = replace(mesh.scene.detail, photo=np.tile(np.arange(16) >= 11, (16, 1)))
    return encode_mesh(replace(mesh, scene=replace(mesh.scene, detail=detail)), "erd")


@pytest.fixture(scope="module")
def whole():
    """For the fuzzers, which would otherwise go on to shrink a failure to make the sample."""
    return sample()


def split(data):
    stream = zlib.decompress(data[12:])
    end = 4 + int.from_bytes(stream[:4], "little")
    return json.loads(stream[4:end]), stream[end:]


def join(tree, arrays):
    text = json.dumps(tree).encode()
    return sample()[:12] + zlib.compress(len(text).to_bytes(4, "little") + text + arrays, 0)


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if method.makes_mesh])
def test_a_saved_mesh_renders_and_subdivides_exactly_as_the_live_one(method, tmp_path):
    mesh = erdlite.generate_mesh(logo() / 255, method=method)
    for live in (mesh, mesh.subdivide()):
        live.save(tmp_path / "a.erd")
        loaded = erdlite.load_mesh(tmp_path / "a.erd")
        np.testing.assert_array_equal(loaded.render(2.5), live.render(2.5), strict=True)
        np.testing.assert_array_equal(loaded.subdivide().vertices, live.subdivide().vertices)


@pytest.mark.parametrize("shape", [(1, 1), (1, 7), (7, 1), (2, 2, 2)])
@pytest.mark.parametrize("method", ["fit", "mis", "ed"])
def test_a_tiny_mesh_loads(method, shape, tmp_path):
    mesh = erdlite.generate_mesh(noise(shape, np.uint16), method=method)
    mesh.save(tmp_path / "a.erd")
    np.testing.assert_array_equal(erdlite.load_mesh(tmp_path / "a.erd").render(3), mesh.render(3), strict=True)


@pytest.mark.filterwarnings("ignore::erdlite.ErdliteWarning")
@pytest.mark.parametrize("levels", [0, 1])
def test_a_mesh_joined_from_tiles_loads(levels, tmp_path):
    stripes = np.add.outer(np.arange(14) * 5, np.arange(900) * 2) // 30 % 2 * 200 + noise((14, 900)) // 32
    mesh = erdlite.generate_mesh(stripes.astype(np.uint8), effort=1).subdivide(levels)
    for name in ("a.erd", "a.model"):
        mesh.save(tmp_path / name)
        np.testing.assert_array_equal(erdlite.load_mesh(tmp_path / name).faces, mesh.faces)
    np.testing.assert_array_equal(erdlite.load_mesh(tmp_path / "a.erd").render(), mesh.render())


def test_drawing_settings_are_kept(tmp_path):
    erdlite.generate_mesh(logo(), method="mis", levels=2).save(tmp_path / "a.erd")
    drawn = erdlite.load_mesh(tmp_path / "a.erd").render(3)
    np.testing.assert_array_equal(drawn, erdlite.scale(logo(), 3, method="mis", levels=2))


def test_metadata_and_detail_are_kept():
    mesh = read_mesh(sample())
    assert is_mesh(sample()[:64])
    assert mesh.metadata == METADATA
    assert mesh.scene.detail is not None
    assert encode_mesh(mesh, "erd") == sample()


def test_it_is_far_smaller_than_model():
    mesh = drain(generate_stored(Raster(logo(64)[..., 1]), "semmg", {"points": 400}))
    assert len(encode_mesh(mesh, "erd")) < len(encode_mesh(mesh, "model")) / 5


@pytest.mark.parametrize("version", range(1, erd.VERSION + 1))
def test_every_version_still_draws_as_it_did(version):
    drawn = erdlite.load_mesh(FIXTURES / f"version-{version}.erd").render(3)
    then = Image.open(FIXTURES / f"version-{version}.png")
    assert erdlite.metrics.psnr(then, drawn) > 55


def test_a_newer_version_asks_for_an_update():
    with pytest.raises(ErdliteError, match=r"version 99.*update"):
        read_mesh(erd.SIGNATURE + (99).to_bytes(4, "little"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (saved(logo(), "PNG"), "a PNG image, not a mesh"),
        (erd.SIGNATURE.replace(b"\r", b""), "copied as text"),
        (b"%PDF-1.4", "cannot be read back"),
        (pickle.dumps([1]), "line 1"),
    ],
    ids=range(5),
)
def test_other_files_are_named(data, cause):
    with pytest.raises(ErdliteError, match=cause):
        read_mesh(data)


def test_sizes_are_refused_before_any_array_is_read():
    tree, _ = split(sample())
    with pytest.raises(LimitError, match="input_pixels"):
        read_mesh(join(tree | {"size": [10**5, 10**5]}, b""))
    with pytest.raises(ErdliteError, match="entry for arrays"):
        read_mesh(join(tree | {"extra": {"dtype": "float64", "shape": [10**9]}}, b""))
    tree["surface"]["faces"]["shape"] = [10**9, 3]
    with pytest.raises(LimitError, match="mesh_faces"):
        read_mesh(join(tree, b""))


def test_every_cut_every_changed_byte_and_any_addition_is_refused():
    data = encode_mesh(read_mesh(FIGURE_D2.encode()), "erd")
    for place in range(len(data)):
        with pytest.raises(ErdliteError):
            read_mesh(data[:place])
        with pytest.raises(ErdliteError):
            read_mesh(data[:place] + bytes([data[place] ^ 0xFF]) + data[place + 1 :])
    with pytest.raises(ErdliteError, match="goes on"):
        read_mesh(data + b"\0")


def refused_or_drawn(data):
    try:
        mesh = Mesh(read_mesh(data))
    except ErdliteError as error:
        assert "\n" not in str(error)
    else:
        assert mesh.render(width=6, height=5).shape[:2] == (5, 6)


def places(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from places(tree[key])


ODD = [None, True, -1, 0, 1, 3, 17, 2**31, 10**30, 0.5, float("nan"), "", "object", "float16", [], [16, 16], {}]


@settings(max_examples=250)
@given(st.integers(0, 1000), st.sampled_from(ODD))
def test_a_fuzzed_header_is_refused_or_can_be_drawn(whole, choice, value):
    tree, arrays = split(whole)
    everywhere = list(places(tree))
    parent, key = everywhere[choice % len(everywhere)]
    parent[key] = value
    refused_or_drawn(join(tree, arrays))


@settings(max_examples=150)
@given(st.integers(0, 2**32 - 1))
def test_fuzzed_arrays_with_a_right_checksum_are_refused_or_can_be_drawn(whole, seed):
    tree, arrays = split(whole)
    random, damaged = np.random.default_rng(seed), bytearray(arrays)
    damaged[random.integers(len(arrays))] = random.integers(256)
    refused_or_drawn(join(tree, bytes(damaged)))


if __name__ == "__main__":
    (FIXTURES / f"version-{erd.VERSION}.erd").write_bytes(sample())
    Image.fromarray(Mesh(read_mesh(sample())).render(3)).save(FIXTURES / f"version-{erd.VERSION}.png")
