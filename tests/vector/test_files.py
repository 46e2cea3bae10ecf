"""The SVG and the PDF."""

import re
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from PIL import Image

import erdlite
from tests.vector.drawings import (
    BLUE,
    CLEAR,
    INK,
    RED,
    box,
    by_poppler,
    by_resvg,
    disc,
    emblem,
    line,
    on_white,
    painted,
    ramp,
)


@pytest.fixture(scope="module")
def sampler():
    """One of everything that a drawing can hold."""

    def glow(z):
        return ramp(0, 12, (250, 200, 40), RED)(np.hypot(z.real - 38, (z.imag - 13) * 1.6) + 0j)

    layers = (
        (lambda z: disc(13 + 13j, 10)(z) & ~disc(13 + 13j, 4)(z), RED),
        (disc(38 + 13j, 10), glow),
        (box(52, 4, 68, 22), (*BLUE, 102)),
        (box(4, 27, 68, 35), ramp(4, 68, BLUE, (20, 180, 200))),
        (box(4, 39, 68, 47), ramp(4, 68, (*RED, 255), (*RED, 40))),
        (line(6 + 52j, 66 + 56j, 2), INK),
    )
    drawing = erdlite.trace(painted((72, 60), CLEAR, *layers, fineness=8))
    for part in (
        "linearGradient",
        "radialGradient",
        "gradientTransform",
        "fill-opacity",
        "stop-opacity",
        "stroke-width",
    ):
        assert part in drawing.to_svg()
    return drawing


def by_pdfium(pdf, factor):
    return np.array(pypdfium2.PdfDocument(pdf)[0].render(scale=factor).to_pil().convert("RGB"), int)


@pytest.mark.parametrize("viewer", [by_poppler, by_pdfium])
def test_the_pdf_draws_the_same_as_the_svg(sampler, viewer):
    wanted = on_white(by_resvg(sampler.to_svg(), 576, 480))
    errors = np.abs(viewer(sampler.to_pdf(), 8) - wanted).max(axis=2)
    # Viewers smooth an edge each in its own way, so only what is over a pixel from one must agree.
    calm = np.ptp(np.lib.stride_tricks.sliding_window_view(wanted, (5, 5), (0, 1)), axis=(3, 4)).max(axis=2) < 16
    assert calm.mean() > 0.8
    assert errors[2:-2, 2:-2][calm].max() <= 5


def test_the_svg_is_plain_and_small(sampler):
    svg = sampler.to_svg()
    root = ElementTree.fromstring(svg)
    tags = {element.tag.split("}")[1] for element in root.iter()}
    assert tags == {"svg", "defs", "linearGradient", "radialGradient", "stop", "path"}
    assert root.attrib == {"width": "72", "height": "60", "viewBox": "0 0 72 60"}
    assert len(root.findall("{*}path")) == sampler.shape_count == 6
    assert not any(re.search(r"\.\d{3}|[^-MLHVCZ\d. ]", path.get("d")) for path in root.findall("{*}path"))
    assert len(svg) < 2500


@pytest.mark.parametrize(
    ("dpi", "millimetres", "points"),
    [((254, 254), ("4.8mm", "3.6mm"), (13.606, 10.205)), ((127, 254), ("9.6mm", "3.6mm"), (27.213, 10.205))],
)
def test_a_source_with_a_resolution_keeps_its_physical_size(dpi, millimetres, points, tmp_path):
    Image.fromarray(emblem()).save(tmp_path / "a.png", dpi=dpi)
    for source in (tmp_path / "a.png", Image.open(tmp_path / "a.png")):
        drawing = erdlite.trace(source)
        root = ElementTree.fromstring(drawing.to_svg())
        assert (root.get("width"), root.get("height"), root.get("viewBox")) == (*millimetres, "0 0 48 36")
        assert (root.get("preserveAspectRatio") == "none") == (dpi[0] != dpi[1])
        assert pypdfium2.PdfDocument(drawing.to_pdf())[0].get_size() == pytest.approx(points, abs=0.001)
