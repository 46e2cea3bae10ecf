"""Scores as one HTML file that needs no other: tables, crops side by side, and a plot for meshes."""

import base64
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from erdlite.arrays import Array
from erdlite.evaluate.plot import density_plot
from erdlite.evaluate.scores import MEASURES, Score, Sheet, mean_scores
from erdlite.evaluate.tables import cells, describe_test, name_trial
from erdlite.files.images.raster import Metadata
from erdlite.files.images.samples import to_depth
from erdlite.files.images.write import encode_image

KEY = (
    "PSNR (in dB) and SSIM are better when higher. PEE (in percent) is 0 for edges as sharp as the truth's, positive "
    "for blurrier and negative for sharper. The edge error (in percent) also counts edges in the wrong place, and is "
    "better when lower. The best in each column, at each density if there are several, is bold. "
    "The crops show the busiest part of each image."
)


def to_html(sheets: Sequence[Sheet], factor: float) -> str:
    means = mean_scores(sheets)
    summary = f"<h2>Mean</h2>{density_plot(means)}{_table('Mean', means)}" if len(sheets) > 1 else density_plot(means)
    sections = "\n".join(_section(sheet, factor) for sheet in sheets)
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>erdlite evaluation</title>
<style>{files("erdlite.evaluate").joinpath("report.css").read_text("utf-8")}</style>
<main>
<h1>erdlite evaluation</h1>
<p>{describe_test(sheets, factor)}.</p>
<p>{KEY}</p>
{summary}
{sections}
</main>
</html>
"""


def _section(sheet: Sheet, factor: float) -> str:
    crops = [_crop("truth", sheet.truth)]
    if factor != 1:
        crops.append(_crop("input", sheet.small))
    for score, result in zip(sheet.scores, sheet.results, strict=True):
        crops.append(_crop(f"{name_trial(score.trial)}, {score.values['psnr']:.2f}\N{NO-BREAK SPACE}dB", result))
    return f'<h2>{escape(sheet.name)}</h2><div class="crops">{"".join(crops)}</div>{_table(sheet.name, sheet.scores)}'


def _crop(caption: str, pixels: Array) -> str:
    data, text = base64.b64encode(encode_image(to_depth(pixels, 255), "png", Metadata())).decode(), escape(caption)
    return (
        f'<figure><img alt="Crop: {text}" src="data:image/png;base64,{data}"><figcaption>{text}</figcaption></figure>'
    )


def _table(title: str, scores: Sequence[Score]) -> str:
    headings, *rows = cells(scores)
    body = []
    for score, (label, *numbers) in zip(scores, rows, strict=True):
        rivals = [other for other in scores if other.trial.density == score.trial.density]
        for column, measure in enumerate(MEASURES):
            own, *others = (measure.badness(each.values[measure.name]) for each in (score, *rivals))
            if own == min(others):
                numbers[column] = f"<b>{numbers[column]}</b>"
        body.append(f'<tr><th scope="row">{escape(label)}</th>{"".join(f"<td>{each}</td>" for each in numbers)}</tr>')
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    return (
        f'<div class="scores" tabindex="0" role="group" aria-label="Scores: {escape(title)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(body)}</tbody></table></div>"
    )
