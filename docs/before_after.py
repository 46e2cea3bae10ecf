"""Makes the README's picture: `python docs/before_after.py`."""

from pathlib import Path

from PIL import Image

import erdlite

DOCS = Path(__file__).parent
FACTOR, WIDTH, HEIGHT, GAP = 8, 56, 44, 8


def main() -> None:
    with Image.open(DOCS.parent / "site/samples/drawing.png") as drawing:
        small = drawing.convert("RGB").crop((42, 24, 42 + WIDTH, 24 + HEIGHT))
    picture = Image.new("RGB", (2 * FACTOR * WIDTH + GAP, FACTOR * HEIGHT), "white")
    for place, method in enumerate(("bicubic", "fit")):
        picture.paste(erdlite.scale(small, FACTOR, method=method), (place * (FACTOR * WIDTH + GAP), 0))
    picture.save(DOCS / "before-after.png", optimize=True)


if __name__ == "__main__":
    main()
