"""A mesh generator is a choice of one rule for each stage."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Recipe:
    """The rules of a generator. The defaults are SEMMG's."""

    edges: str = "canny"  #: "canny", "susan" or "none"
    half_pixel: bool = False  #: whether edges are sought on a grid twice as fine
    sigma: float = 1.0  #: the blur before Canny's gradient, in pixels of the picture
    threshold: str = "otsu"  #: Canny's high threshold: "otsu", or "density" for one that falls as the mesh grows
    shortest: int | None = None  #: polylines of fewer pixels are dropped; with none, 1% of the longer side
    simplification: str = "douglas-peucker"  #: or "adaptive"
    tolerance: float | None = None  #: in pixels; with none, 1 for Douglas-Peucker and 0.75 for adaptive
    wedge_rule: str = "optimise"  #: a key of `WEDGE_RULES`
    point_rule: str = "centroid"  #: a key of `GREEDY_RULES`, or "diffusion"


# The thesis starts from two continuous meshes and their torn forms (1.4.2 and 2.9)...
MGH = Recipe(edges="none", point_rule="worst")
ED = Recipe(edges="none", point_rule="diffusion")
ERDGPI = Recipe(half_pixel=True, threshold="density", tolerance=0.75, wedge_rule="line-search", point_rule="worst")
ERDED = replace(ERDGPI, point_rule="diffusion")

# ...improves on them (3.3), and then changes one rule at a time to suit enlargement (5.2).
SEMMG = Recipe()
MISMG0 = replace(SEMMG, wedge_rule="backfill")
MISMG1 = replace(MISMG0, point_rule="clear-centroid")
MISMG2 = replace(MISMG1, simplification="adaptive")

# The conference paper came before the thesis.
MIS_PAPER = Recipe(shortest=0, tolerance=0.5, wedge_rule="backfill", point_rule="clear-worst")
