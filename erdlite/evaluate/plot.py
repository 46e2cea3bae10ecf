"""PSNR against mesh density, as SVG."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import cycle

from erdlite.evaluate.scores import Score

WIDTH, HEIGHT = 480, 320
LEFT, RIGHT, TOP, BOTTOM = 52, 456, 12, 272
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#888888")  #: apart for the colour-blind
DASHES = ("none", "7 3", "2 3")


def density_plot(scores: Sequence[Score]) -> str:
    """A figure with a line for each method, or nothing if no score has a density and a finite PSNR."""
    lines: dict[str, list[tuple[float, float]]] = {}
    for score in scores:
        if score.trial.density and math.isfinite(score.values["psnr"]):
            lines.setdefault(score.trial.label, []).append((score.trial.density, score.values["psnr"]))
    if not lines:
        return ""
    densities = sorted({density for points in lines.values() for density, _ in points})
    levels = _round_levels([psnr for points in lines.values() for _, psnr in points])

    def x(density: float) -> float:
        span = math.log(densities[-1] / densities[0])
        return round(LEFT + (RIGHT - LEFT) * (math.log(density / densities[0]) / span if span else 0.5), 1)

    def y(psnr: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (psnr - levels[0]) / (levels[-1] - levels[0]), 1)

    parts, legend = [], []
    for level in levels:
        parts.append(f'<path class="grid" d="M{LEFT} {y(level)}H{RIGHT}"/>')
        parts.append(f'<text x="{LEFT - 8}" y="{y(level) + 4}" text-anchor="end">{level}</text>')
    for density in densities:
        parts.append(f'<text x="{x(density)}" y="{BOTTOM + 20}" text-anchor="middle">{100 * density:g}%</text>')
    for (label, points), style in zip(lines.items(), _styles(), strict=False):
        places = [(x(density), y(psnr)) for density, psnr in sorted(points)]
        path = " ".join(f"{across},{down}" for across, down in places)
        dots = "".join(f'<circle cx="{across}" cy="{down}" r="3" stroke="none"/>' for across, down in places)
        parts.append(f'<g {style}><polyline fill="none" points="{path}"/>{dots}</g>')
        sample = f'<svg width="28" height="10" aria-hidden="true"><path {style} d="M0 5H28"/></svg>'
        legend.append(f"<li>{sample} {escape(label)}</li>")
    return (
        f'<figure class="plot"><svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" '
        f'aria-label="PSNR against density; the table below has the same figures">{"".join(parts)}'
        f'<text x="{(LEFT + RIGHT) / 2}" y="{HEIGHT - 6}" text-anchor="middle">vertices as a share of the pixels</text>'
        f'<text transform="translate(14 {(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">PSNR (dB)</text>'
        f"</svg><figcaption><ul>{''.join(legend)}</ul></figcaption></figure>"
    )


def _round_levels(values: Sequence[float]) -> range:
    """A few round numbers that span the values."""
    step = next((step for step in (1, 2, 5, 10) if max(values) - min(values) <= 7 * step), 20)
    return range(math.floor(min(values) / step) * step, (math.floor(max(values) / step) + 1) * step + 1, step)


def _styles() -> Iterator[str]:
    for colour, dashes in zip(cycle(COLOURS), cycle(DASHES)):
        yield f'stroke="{colour}" fill="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
