"""Originals of seven kinds, four times as large as the inputs that are made from them.

There are two sets, which share no artwork, font or photo. Constants may be tuned on "tuning". Nothing may be tuned on
"held-out", whose figures are the ones that the manual gives.
"""

import io
import json
from collections.abc import Callable, Iterator, Sequence
from importlib import resources
from random import Random
from typing import TypeAlias, TypeVar

import numpy as np
import resvg_py
from PIL import Image, ImageDraw, ImageFont

from benchmarks.common import FACTOR, on_white
from benchmarks.quality.packages import files_of

Item = TypeVar("Item")
Originals: TypeAlias = Iterator[tuple[str, Image.Image]]

SETS = ("tuning", "held-out")
COUNT = 16  #: pictures of each kind in a set
FONTS = ("roboto", "inter", "lora", "merriweather", "source-code-pro", "caveat", "pt-serif", "nunito")
PHOTOS = ("astronaut.png", "chelsea.png", "coffee.png", "rocket.jpg", "coins.png", "camera.png")
LINES = (
    "Invoice 2,048.75 due 3 May",
    "The quarry's gate is jammed;",
    "fit(x[i], 0.5) -> width=12",
    "PLATFORM 9 EXPRESS 07:46",
    "Mix 1/4 cup of milk, stir it",
    "Zürich, Oslo & Kyiv (+18%)",
)
#: Paper and ink.
SCHEMES = (
    ("white", "black"),
    ("white", "#222222"),
    ("#1e2430", "#f0f0f0"),
    ("#fff4d6", "#7a1f1f"),
    ("#1565c0", "white"),
)
SERIES_COLOURS = ("#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd")


def share_of(items: Sequence[Item], set_name: str) -> Sequence[Item]:
    """Every other item, so that the two sets have none in common."""
    return items[SETS.index(set_name) :: 2]


def font_of(family: str, size: int, weight: int = 400) -> ImageFont.FreeTypeFont:
    content = files_of(f"@fontsource/{family}")[f"files/{family}-latin-{weight}-normal.woff"]
    return ImageFont.truetype(io.BytesIO(content), size)


def logos(random: Random, set_name: str) -> Originals:
    return _icons("logos", random, set_name, (64, 128))


def emoji(random: Random, set_name: str) -> Originals:
    return _icons("noto", random, set_name, (40, 72))


def line_icons(random: Random, set_name: str) -> Originals:
    """Strokes from 1.5 to 4 pixels wide."""
    return _icons("lucide", random, set_name, (20, 52))


def flags(random: Random, set_name: str) -> Originals:
    """Only those with an emblem, which their long files give away."""
    files = files_of("flag-icons")
    names = sorted(name for name in files if name.startswith("flags/4x3/") and len(files[name]) > 3000)
    for name in random.sample(share_of(names, set_name), COUNT):
        yield name.rpartition("/")[2].removesuffix(".svg"), _render(files[name].decode(), 120, 90)


def text(random: Random, set_name: str) -> Originals:
    """Three lines of 10 to 20 pixels, regular and bold."""
    for family in list(share_of(FONTS, set_name)) * (2 * COUNT // len(FONTS)):
        size, weight, (paper, ink) = random.randint(10, 20), random.choice([400, 400, 700]), random.choice(SCHEMES)
        page = Image.new("RGB", (144 * FACTOR, 4 * size * FACTOR), paper)
        font = font_of(family, size * FACTOR, weight)
        for row, line in enumerate(random.sample(LINES, 3)):
            ImageDraw.Draw(page).text((random.randint(4, 12), 1.27 * row * size * FACTOR), line, ink, font)
        yield f"{family}-{weight}-{size}", page


def charts(random: Random, set_name: str) -> Originals:
    """Bars and a line over a faint grid, with labels. Half have their rules on whole pixels, as a browser has."""
    for number in range(COUNT):
        snap, gap = number % 2, random.uniform(17, 26)
        levels, columns = 88 - gap * np.arange(4), 30 + np.arange(5) * random.uniform(17, 20)
        levels, columns = (np.floor(places) + 0.5 if snap else places for places in (levels, columns))
        colour, other = random.sample(SERIES_COLOURS, 2)
        body = "".join(f'<path d="M22 {y}H126" stroke="#ddd"/>' for y in levels[1:])
        for x in columns[: 5 * (number % 4 > 0)]:
            top = random.randint(20, 75) + (0 if snap else random.random())
            body += f'<path d="M{x - 5.5} {top}h11V{levels[0]}h-11z" fill="{colour}"/>'
        points = " ".join(f"{x},{random.uniform(8, 80)}" for x in columns)
        body += f'<polyline points="{points}" fill="none" stroke="{other}" stroke-width="{random.uniform(1, 2)}"/>'
        body += f'<path d="M{columns[0] - 8} 4V{levels[0]}H126" fill="none" stroke="#444"/>'
        chart = _render(_svg(body, 128, 104), 128, 104)
        font = font_of(random.choice(share_of(FONTS[:4], set_name)), random.randint(9, 11) * FACTOR)
        for rank, y in enumerate(levels):
            ImageDraw.Draw(chart).text((19 * FACTOR, y * FACTOR), str(25 * rank), "#222", font, "rm")
        for x in columns:
            ImageDraw.Draw(chart).text((x * FACTOR, 96 * FACTOR), f"Q{random.randint(1, 9)}", "#222", font, "mm")
        yield f"chart-{number}", chart


def photos(random: Random, set_name: str) -> Originals:
    """Parts of scikit-image's photos."""
    names, side = share_of(PHOTOS, set_name), 72 * FACTOR
    for number in range(COUNT):
        name = names[number % len(names)]
        photo = Image.open(io.BytesIO((resources.files("skimage.data") / name).read_bytes())).convert("RGB")
        left, top = (random.randint(0, length - side) for length in photo.size)
        yield f"{name[:-4]}-{left}-{top}", photo.crop((left, top, left + side, top + side))


KINDS: dict[str, Callable[[Random, str], Originals]] = {
    "logos": logos,
    "emoji": emoji,
    "line icons": line_icons,
    "text": text,
    "charts": charts,
    "flags": flags,
    "photos": photos,
}


def originals(kind: str, set_name: str) -> list[tuple[str, Image.Image]]:
    """The name and the picture of each original, the same on every run."""
    return list(KINDS[kind](Random(f"{kind} {set_name}"), set_name))


def _icons(collection: str, random: Random, set_name: str, sides: tuple[int, int]) -> Originals:
    """From an Iconify collection, with the longer side of the input between `sides`."""
    listing = json.loads(files_of(f"@iconify-json/{collection}")["icons.json"])
    # Variants of one design start with the same word, and go to the same set.
    families = set(share_of(sorted({name.split("-")[0] for name in listing["icons"]}), set_name))
    names = sorted(name for name in listing["icons"] if name.split("-")[0] in families)
    for name in random.sample(names, COUNT):
        icon = {"width": 16, "height": 16} | listing | listing["icons"][name]
        width, height, margin = icon["width"], icon["height"], 0.06 * min(icon["width"], icon["height"])
        scale = random.uniform(*sides) / max(width, height) * max(width / height, 1) ** 0.4
        body = f'<g transform="translate({margin} {margin})">{icon["body"]}</g>'
        width, height = width + 2 * margin, height + 2 * margin
        yield name, _render(_svg(body, width, height), round(width * scale), round(height * scale))


def _svg(body: str, width: float, height: float) -> str:
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} viewBox="0 0 {width} {height}">{body}</svg>'


def _render(svg: str, width: int, height: int) -> Image.Image:
    """On white, for an input of this size."""
    page = Image.new("RGBA", (FACTOR * width, FACTOR * height))
    drawn = resvg_py.svg_to_bytes(svg_string=svg, width=page.width, height=page.height, skip_system_fonts=True)
    page.paste(Image.open(io.BytesIO(bytes(drawn))))
    return on_white(page)
