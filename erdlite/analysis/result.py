"""What the analysis found: for each region of a picture, what it is and what happened to it."""

from collections import Counter
from dataclasses import dataclass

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
        return Analysis(size, (Region((slice(0, size[1]), slice(0, size[0])), content, History()),))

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
    def note(self) -> str:
        """What is undone, in plain words. It is empty for a clean picture."""
        return self.regions[0].history.note
