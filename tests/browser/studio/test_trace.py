import io
import re
from xml.etree import ElementTree

import ezdxf
from playwright.sync_api import expect

import erdlite
from tests.browser.studio.driver import blur, count
from tests.pictures import decoded, encoded
from tests.vector.drawings import ADOBE_RGB, BLUE, RED, WHITE, disc, emblem, halves, painted

PATH_INK = (255, 45, 120)


def test_the_trace_view_shows_the_paths_and_saves_the_drawing(studio, check_axe):
    studio.open(emblem(), "mode=trace", "a <b> & c.png")
    native = erdlite.trace(emblem())
    expect(studio.status).to_contain_text(f"{native.shape_count} shapes, {native.segment_count} segments")
    assert count(studio.screen(), PATH_INK) > 200
    check_axe(studio.page)

    drawing = ElementTree.fromstring(studio.download("Download SVG"))
    assert studio.downloaded.endswith("c.svg")
    assert drawing.findtext("{*}title") == "a <b> & c"
    assert len(drawing.findall("{*}path")) == native.shape_count
    assert drawing.find(".//{*}linearGradient") is not None
    assert studio.download("Download PDF").startswith(b"%PDF")

    for part in ("Paths", "Nodes"):
        studio.field(part).uncheck()
    for _ in range(2):
        studio.button("Zoom in").click()
    studio.rest()
    right = studio.screen()[:, -studio.screen().shape[1] // 2 + 4 :]
    assert count(right, PATH_INK) == 0
    assert count(right, RED) > 1000
    assert blur(right.swapaxes(0, 1)) < 2.5
    for part in ("Paths", "Nodes"):
        studio.field(part).check()


def test_the_options_change_the_drawing_the_link_and_the_command(studio):
    studio.open(emblem(), "mode=trace&trace.simplicity=0.8")
    studio.field("Colours").fill("2")
    studio.field("Background").uncheck()
    studio.rest()
    expect(studio.command).to_have_text("erdlite trace picture.png --colours 2 --simplicity 0.8 --no-background")
    studio.expect_link("trace.background=false&trace.colours=2&trace.simplicity=0.8&mode=trace")
    assert len(set(re.findall(rb"#\w{6}", studio.download("Download SVG")))) == 1
    studio.field("Colours").fill("0")
    expect(studio.button("Download SVG")).to_be_disabled()
    studio.field("Colours").fill("")


def test_a_cut_file_gets_its_colours_in_srgb_and_its_size(studio):
    picture = painted((24, 16), WHITE, (disc(12 + 8j, 5), (184, 44, 44)))
    studio.open(encoded(picture, icc_profile=ADOBE_RGB), "mode=trace&trace.background=false&trace.trim=true")
    assert b"#d62828" in studio.download("Download SVG")
    for label, text in (("Palette", "#14284b"), ("Width", "200mm")):
        studio.field(label).fill(text)
        studio.field(label).press("Enter")
    studio.rest()
    expect(studio.command).to_contain_text("--palette '#14284b' --no-background --width 200mm --trim")
    dxf = ezdxf.read(io.StringIO(studio.download("Download DXF").decode()))
    assert ([entity.dxf.layer for entity in dxf.modelspace()], dxf.header["$EXTMAX"][0]) == (["colour-14284b"], 200)


def test_the_other_views_save_the_drawing_too_and_still_offer_the_wireframe(studio):
    studio.open(emblem(), "mode=trace")
    studio.field("Compare").check()
    studio.rest()
    assert count(studio.screen(), PATH_INK) == 0
    assert b"linearGradient" in studio.download("Download SVG")
    assert b'id="wireframe"' in studio.download("Download wireframe")
    assert studio.downloaded == "picture-wireframe.svg"


def test_chromium_shows_no_seam_between_touching_shapes(new_page):
    page = new_page(viewport={"width": 700, "height": 500})

    def shows_through(layers, width):
        svg = (
            erdlite.trace(halves(), layers=layers)
            .to_svg()
            .replace("<svg ", f'<svg style="width:{width}px;height:auto" ')
        )
        page.set_content(f'<body style="margin:0;background:#0f0">{svg}')
        shot = decoded(page.screenshot()).astype(int)
        scale = width / 48
        return shot[round(8 * scale) : round(24 * scale), round(8 * scale) : round(40 * scale), 1].max() - max(
            RED[1], BLUE[1]
        )

    assert max(shows_through("stacked", width) for width in (48, 77, 131, 613)) <= 1
    assert shows_through("cutout", 131) > 20  # so this check can see a seam
