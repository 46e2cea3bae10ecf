"""Makes the README's picture: `python docs/before_after.py`, with the Python of .venv."""

import io
from pathlib import Path

import resvg_py
import svgelements
from PIL import Image, ImageDraw, ImageFont

import erdlite

DOCS = Path(__file__).parent
WIDTH, HEIGHT, GAP, HEADING = 440, 288, 8, 28
HEADINGS = ("bicubic", "erdlite scale", "erdlite trace, with its nodes")
#: Each sample, its factor, and the corner of the part that is shown.
ROWS = (("logo.png", 4, (1, 0)), ("worn.jpg", 4, (0, 56)))


def traced(sample: Image.Image, factor: int) -> Image.Image:
    svg = erdlite.trace(sample).to_svg()
    png = resvg_py.svg_to_bytes(svg_string=svg, width=factor * sample.width, height=factor * sample.height)
    picture = Image.open(io.BytesIO(bytes(png))).convert("RGB")
    for shape in svgelements.SVG.parse(io.StringIO(svg)).elements():
        for segment in shape if isinstance(shape, svgelements.Path) else ():
            x, y = factor * segment.end.x, factor * segment.end.y
            ImageDraw.Draw(picture).rectangle((x - 1.5, y - 1.5, x + 1.5, y + 1.5), "white", "#3a35e0")
    return picture


def main() -> None:
    sheet = Image.new("RGB", (3 * (WIDTH + GAP) - GAP, HEADING + len(ROWS) * (HEIGHT + GAP) - GAP), "#eeeeee")
    for column, heading in enumerate(HEADINGS):
        ImageDraw.Draw(sheet).text((column * (WIDTH + GAP) + GAP, 4), heading, "black", ImageFont.load_default(17))
    for row, (name, factor, (left, top)) in enumerate(ROWS):
        with Image.open(DOCS.parent / "site/samples" / name) as sample:
            results = [erdlite.scale(sample, factor, method=method) for method in ("bicubic", "fit")]
            results.append(traced(sample, factor))
        for column, result in enumerate(results):
            part = result.crop((factor * left, factor * top, factor * left + WIDTH, factor * top + HEIGHT))
            sheet.paste(part, (column * (WIDTH + GAP), HEADING + row * (HEIGHT + GAP)))
    sheet.save(DOCS / "before-after.png", optimize=True)


if __name__ == "__main__":
    main()
