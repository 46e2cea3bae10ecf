"""The course's Markdown: CommonMark with tables, formulas, coloured spans, glossary links and four kinds of block."""

from collections.abc import Mapping
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.attrs import attrs_plugin
from mdit_py_plugins.container import container_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from builder.lessons.lesson import slug
from builder.lessons.listing import colour

BLOCKS = ("figure", "predict", "code", "exercise")


def _formula(latex: str, options: Mapping[str, Any]) -> str:
    return convert(latex, display="block" if options["display_mode"] else "inline")


def _parser() -> MarkdownIt:
    parser = MarkdownIt(
        "commonmark", {"typographer": True, "highlight": lambda code, language, _: colour(code, language)}
    )
    parser.enable(["table", "smartquotes"])
    parser.use(dollarmath_plugin, renderer=_formula, allow_labels=False)
    parser.use(attrs_plugin, spans=True)
    parser.use(anchors_plugin, min_level=2, max_level=3, slug_func=slug)
    for block in BLOCKS:
        parser.use(container_plugin, block)
    # What may scroll sideways on a phone must be within the keyboard's reach.
    parser.add_render_rule("table_open", lambda *_: '<div class="scrolls" tabindex="0"><table>')
    parser.add_render_rule("table_close", lambda *_: "</table></div>")
    parser.add_render_rule(
        "math_block",
        lambda _, tokens, at, *__: (
            f'<div class="scrolls formula" tabindex="0">{convert(tokens[at].content, display="block")}</div>'
        ),
    )
    return parser


MARKDOWN = _parser()
