"""A lesson's HTML as plain text, for the teachers' summary. Formulas keep their powers, indices and fractions."""

import html
import re
from xml.etree import ElementTree

from markupsafe import Markup

RAISED = dict(zip("0123456789−+Tn", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᵀⁿ", strict=True))
LOWERED = dict(zip("0123456789−+", "₀₁₂₃₄₅₆₇₈₉₋₊", strict=True))


def as_plain_text(markup: str) -> str:
    def flatten(formula: re.Match[str]) -> str:
        return html.escape(_formula(ElementTree.fromstring(formula[0])))

    return Markup(re.sub(r"<math\b.*?</math>", flatten, markup, flags=re.DOTALL)).striptags()


def _formula(element: ElementTree.Element) -> str:
    """MathML on one line."""
    parts = [_formula(child) for child in element]
    match element.tag.rpartition("}")[2]:
        case "msup":
            return parts[0] + _script(parts[1], RAISED, "^")
        case "msub":
            return parts[0] + _script(parts[1], LOWERED, "_")
        case "msubsup":
            return parts[0] + _script(parts[1], LOWERED, "_") + _script(parts[2], RAISED, "^")
        case "mfrac":
            return f"{_grouped(parts[0])}/{_grouped(parts[1])}"
        case "msqrt":
            return "√" + _grouped("".join(parts))
        case _:
            return (element.text or "") + "".join(parts)


def _script(text: str, letters: dict[str, str], sign: str) -> str:
    return "".join(letters[each] for each in text) if set(text) <= set(letters) else sign + _grouped(text)


def _grouped(text: str) -> str:
    return text if len(text) == 1 or text.isdigit() else f"({text})"
