"""What the analysis found: for each region of a picture, what it is and what happened to it."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from erdlite.restore.enlargement import Enlargement
from erdlite.restore.history import History
from erdlite.restore.paper import Paper

#: The values of the option `content`, besides "auto".
CONTENTS = ("drawing", "photo", "pixel-art", "ink")


@dataclass(frozen=True)
class Region:
    box: tuple[slice, slice]  #: its rows and columns
    content: str  #: one of `CONTENTS`
    history: History
    frame: tuple[slice, slice]  #: the part of the picture that the history was found in, and counts its pixels from
    block: int = 1  #: the side of the equal squares that it is made of, in pixels
    guessed: bool = False  #: whether the content was found, and not given

    @property
    def cells(self) -> str:
        """See `ForwardModel.cells`."""
        return "" if self.content != "pixel-art" else "squares" if self.block > 1 else "most" if self.guessed else "all"

    @property
    def area(self) -> int:
        rows, columns = self.box
        return int((rows.stop - rows.start) * (columns.stop - columns.start))


@dataclass(frozen=True)
class Analysis:
    """The regions are rectangles that cover the picture without overlapping."""

    size: tuple[int, int]
    regions: tuple[Region, ...]
    paper: Paper | None = None  #: of content "ink": the light and the grain that are removed before the fit

    @staticmethod
    def plain(size: tuple[int, int], content: str = "drawing") -> "Analysis":
        """For a picture of one known content to which nothing has happened, such as one that was just reduced."""
        whole = slice(0, size[1]), slice(0, size[0])
        return Analysis(size, (Region(whole, content, History(), whole),))

    @property
    def content(self) -> str:
        """The content that covers the largest area."""
        areas = Counter[str]()
        for region in self.regions:
            areas[region.content] += region.area
        return areas.most_common(1)[0][0]

    @property
    def enlargement(self) -> float:
        """The largest factor by which any region was enlarged before, or 1."""
        found = (each for region in self.regions for each in region.history.degradations)
        return max((each.across.factor for each in found if isinstance(each, Enlargement)), default=1)

    @property
    def block(self) -> int:
        """The side of the equal squares that the whole picture is made of, in pixels. Mostly it is 1."""
        return math.gcd(*(region.block for region in self.regions))

    @property
    def findings(self) -> dict[str, str]:
        """For the name of each degradation that is undone, what is done about it and where, in plain words."""
        places: dict[str, tuple[str, list[tuple[slice, slice]]]] = {}
        for region in self.regions:
            for degradation in region.history.degradations:
                places.setdefault(degradation.name, (degradation.note, []))[1].append(region.box)
        return {
            name: note if len(boxes) == len(self.regions) else f"{self._name_of(boxes)}, {note}"
            for name, (note, boxes) in places.items()
        }

    def leaving(self, names: str | None) -> "Analysis":
        """Without the degradations in a list with commas."""
        if not names:
            return self
        regions = (replace(region, history=region.history.without(names.split(","))) for region in self.regions)
        return replace(self, regions=tuple(regions))

    def like(self, size: tuple[int, int]) -> "Analysis | None":
        """The analysis of another picture of the same make, such as a part of a later frame, if one verdict holds."""
        region, whole = self.regions[0], (slice(0, size[1]), slice(0, size[0]))
        on_a_grid = {"jpeg", "enlarged"} & self.findings.keys()
        if len(self.regions) > 1 or region.content == "ink" or (on_a_grid and size != self.size):
            return None
        return Analysis(size, (replace(region, box=whole, frame=whole),))

    @property
    def note(self) -> str:
        """What is undone, in plain words. It is empty for a clean picture."""
        return "; ".join(self.findings.values())

    def _name_of(self, boxes: list[tuple[slice, slice]]) -> str:
        """Such as "in the top left part"."""
        words = []
        for axis, names in enumerate((("top", "", "bottom"), ("left", "", "right"))):
            middle = (min(box[axis].start for box in boxes) + max(box[axis].stop for box in boxes)) / 2
            share = middle / self.size[1 - axis]
            words.append(names[(share > 0.42) + (share > 0.58)])
        place = " ".join(filter(None, words))
        return f"in the {place} part" if place else "in part of the picture"
