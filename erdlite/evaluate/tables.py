"""Scores as a table for people, and as CSV and JSON for programs."""

import csv
import io
import json
import math
import unicodedata
from collections.abc import Iterator, Sequence

from erdlite.evaluate.scores import MEASURES, Score, Sheet, Trial, mean_scores

JSON_VERSION = 1


def describe_test(sheets: Sequence[Sheet], factor: float) -> str:
    count = "1 image" if len(sheets) == 1 else f"{len(sheets)} images"
    if factor == 1:
        return f"{count}, modelled and drawn again at the same size"
    return f"{count}, reduced {factor:g}× by pixel mixing and enlarged again"


def name_trial(trial: Trial) -> str:
    return trial.label if trial.density is None else f"{trial.label} at {100 * trial.density:g}%"


def cells(scores: Sequence[Score]) -> list[list[str]]:
    """A row of headings, and a row of text for each score."""
    rows = [["method", *(measure.title for measure in MEASURES), "seconds", "vertices"]]
    for score in scores:
        values = (f"{score.values[measure.name]:z.{measure.decimals}f}" for measure in MEASURES)
        rows.append([name_trial(score.trial), *values, f"{score.seconds:.2f}", str(score.vertices or "")])
    return rows if any(score.vertices for score in scores) else [row[:-1] for row in rows]


def table_lines(sheets: Sequence[Sheet], factor: float) -> Iterator[str]:
    """A block for each image, and their means last, where a terminal leaves them in sight."""
    blocks = [(sheet.name, cells(sheet.scores)) for sheet in sheets]
    if len(sheets) > 1:
        blocks.append(("Mean", cells(mean_scores(sheets))))
    widths = [max(map(len, column)) for column in zip(*(row for _, rows in blocks for row in rows), strict=True)]
    yield describe_test(sheets, factor)
    for title, rows in blocks:
        yield from ("", title)
        for label, *numbers in rows:
            yield "  ".join(["", label.ljust(widths[0]), *map(str.rjust, numbers, widths[1:])]).rstrip()


def to_csv(sheets: Sequence[Sheet], factor: float) -> str:
    """One row for each image and trial. Text is quoted, and numbers are not."""
    rows = [{"image": inert(sheet.name), **_record(score, factor)} for sheet in sheets for score in sheet.scores]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), quoting=csv.QUOTE_NONNUMERIC)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def to_json(sheets: Sequence[Sheet], factor: float) -> str:
    """The rows of the CSV, and the means. JSON has no infinity, so null stands for it."""

    def record(score: Score) -> dict[str, object]:
        fields = _record(score, factor).items()
        return {key: None if isinstance(value, float) and math.isinf(value) else value for key, value in fields}

    scores = [{"image": sheet.name, **record(score)} for sheet in sheets for score in sheet.scores]
    means = [record(score) for score in mean_scores(sheets)]
    return json.dumps({"version": JSON_VERSION, "scores": scores, "means": means}, indent=2, allow_nan=False) + "\n"


def _record(score: Score, factor: float) -> dict[str, object]:
    return {
        "method": score.trial.label,
        "factor": factor,
        "density": score.trial.density,
        "vertices": score.vertices,
        **{name: round(value, 6) for name, value in score.values.items()},
        "seconds": round(score.seconds, 3),
    }


def inert(text: str) -> str:
    """Put an apostrophe before anything that a spreadsheet would run as a formula."""
    plain = unicodedata.normalize("NFKC", text)  # some take a full-width sign for the usual one
    return "'" + text if plain[:1].isspace() or plain.startswith(("=", "+", "-", "@")) else text
