import io
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from PIL import Image
from scipy import ndimage

from erdlite import ErdliteError, ErdliteWarning, Mesh
from erdlite.api.meshes import generate_stored
from erdlite.files.images.raster import Metadata, Raster
from erdlite.files.meshes.formats import encode_mesh, read_mesh
from erdlite.files.meshes.lines import chain_tears
from erdlite.files.meshes.stored import StoredMesh
from erdlite.mesh.surface import Surface
from erdlite.pixels import PixelFormat
from erdlite.render.scene import Scene
from erdlite.steps import drain
from tests.files.made import FIGURE_D2, disc, logo

D2 = read_mesh(FIGURE_D2.encode())


def by_poppler(data, factor):
    if not shutil.which("pdftoppm"):
        pytest.skip("pdftoppm (poppler-utils) is not installed")
    done = subprocess.run(["pdftoppm", "-r", str(72 * factor), "-"], input=data, capture_output=True, check=True)
    assert done.stderr == b""
    return np.array(Image.open(io.BytesIO(done.stdout)), int)


def by_pdfium(data, factor):
    return np.array(pypdfium2.PdfDocument(data)[0].render(scale=factor).to_pil().convert("RGB"), int)


viewers = pytest.mark.parametrize("viewer", [by_poppler, by_pdfium])


def two_triangles(value):
    corners, faces = np.array([(0, 0), (20, 0), (20, 12), (0, 12)]) - 0.5, np.array([(0, 1, 2), (0, 2, 3)])
    surface = Surface((20, 12), corners, faces, faces, np.array([value] * 4, np.float32), np.empty((0, 2), int))
    return StoredMesh(Scene(surface), PixelFormat("uint8", len(value), flat=False))


@viewers
@pytest.mark.parametrize(("value", "seen"), [((0,), 0), ((0, 0, 0), 0), ((0, 0, 0, 128), 127)])
def test_two_black_triangles_show_no_seam(viewer, value, seen):
    page = viewer(encode_mesh(two_triangles(value), "pdf"), 7)
    assert page.shape[:2] == (84, 140)
    assert np.abs(page[1:-1, 1:-1] - seen).max() <= 2


@viewers
@pytest.mark.parametrize("kind", ["grey", "colour", "alpha"])
def test_a_viewer_draws_the_pdf_as_we_draw_the_mesh(viewer, kind):
    pixels = np.dstack([logo(), np.rint(disc(24, 0.45) * 255).astype(np.uint8)]) if kind == "alpha" else logo()
    mesh = D2 if kind == "grey" else drain(generate_stored(Raster(pixels), "mis", {"points": 120, "levels": 1}))
    ours = Image.fromarray(Mesh(mesh).render(4)).convert("RGBA")
    ours = np.array(Image.alpha_composite(Image.new("RGBA", ours.size, "white"), ours).convert("RGB"), int)
    error = np.abs(viewer(encode_mesh(mesh, "pdf"), 4) - ours)
    # Viewers do not smooth the tears, and place them to about a pixel.
    calm = ndimage.maximum_filter(ours, (5, 5, 1)) - ndimage.minimum_filter(ours, (5, 5, 1)) < 12
    assert calm.mean() > 0.5
    assert np.percentile(error[calm], 99) <= 6
    assert error[calm].max() < 40


def test_the_page_has_the_size_that_the_source_prints_at():
    data = encode_mesh(StoredMesh(D2.scene, D2.pixel_format, Metadata(dpi=(200, 100))), "pdf")
    assert pypdfium2.PdfDocument(data)[0].get_size() == (36, 72)


def test_the_pdf_says_that_it_drops_the_detail_layer():
    with pytest.warns(ErdliteWarning, match="without the detail layer"):
        encode_mesh(drain(generate_stored(Raster(logo(12)), "fit", {})), "pdf")


def test_svg_has_the_wireframe_and_the_curves_on_the_source():
    root = ElementTree.fromstring(encode_mesh(D2, "svg"))
    assert root.get("viewBox") == "0 0 100 100"
    paths = {group.get("id"): [path.get("d") for path in group] for group in root}
    assert paths["wireframe"][0].count("M") == 8
    assert paths["curves"] == ["M 99.5 0.5 30.5 49.5 99.5 99.5"]


def test_chains_stop_at_junctions_and_close_loops():
    tears = [(0, 1), (1, 2), (2, 3), (2, 4), (5, 6), (6, 7), (7, 5), (4, 8), (8, 9), (9, 4)]
    chains = chain_tears(np.array(tears))
    assert sorted(sorted(set(chain)) for chain in chains) == [[0, 1, 2], [2, 3], [2, 4], [4, 8, 9], [5, 6, 7]]
    assert sum(len(chain) - 1 for chain in chains) == len(tears)


def test_polylines_and_triangulation_as_text():
    assert encode_mesh(D2, "poly") == b"1\n\n3\n99 0\n30 49\n99 99\n"
    lines = encode_mesh(D2, "off").decode().splitlines()
    assert [*lines[:3], lines[-1]] == ["OFF", "5 4 8", "0 0 0", "3 3 0 4"]


def test_ply_has_a_cliff_at_the_tear_and_faces_up():
    header, body = encode_mesh(D2, "ply").split(b"end_header\n")
    assert b"element vertex 8\n" in header
    vertices = np.frombuffer(body, [("place", "<f4", 3), ("colour", "u1", 3)], 8)
    faces = np.frombuffer(body[vertices.nbytes :], [("sides", "u1"), ("corners", "<i4", 3)])
    at_tear = vertices[(vertices["place"][:, :2] == (30, 50)).all(axis=1)]
    assert sorted(at_tear["colour"][:, 0]) == [50, 150]
    np.testing.assert_allclose(at_tear["place"][:, 2], at_tear["colour"][:, 0] / 255 * 25, rtol=1e-6)
    a, b, c = vertices["place"][faces["corners"]].transpose(1, 0, 2)
    assert np.cross(b - a, c - a)[:, 2].sum() == 2 * 99 * 99


def test_an_unknown_extension_lists_the_known():
    with pytest.raises(ErdliteError, match="choose from erd, model, pdf"):
        encode_mesh(D2, "png")
