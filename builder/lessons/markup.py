"""From a lesson's Markdown to its steps. The blocks' HTML is in templates/blocks.html."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode as Node
from markupsafe import Markup

from builder.lessons.citations import cite
from builder.lessons.lesson import Lesson, LessonError, Term, slug
from builder.lessons.listing import Listing, colour, find_listing, plain_listing
from builder.lessons.markdown import MARKDOWN


@dataclass(frozen=True)
class FigureUse:
    name: str
    settings: dict[str, Any]


@dataclass(frozen=True)
class Answer:
    text: Markup
    why: Markup
    right: bool


@dataclass(frozen=True)
class Exercise:
    starter: str
    solution: str
    wrong: list[tuple[str, str]]  #: plausible wrong answers, each with words that its feedback must hold


@dataclass(frozen=True)
class Step:
    anchor: str
    title: Markup
    blocks: list[dict[str, Any]] = field(default_factory=list)  #: each has a "kind", and what its template needs


@dataclass
class Page:
    steps: list[Step] = field(default_factory=list)
    figures: list[FigureUse] = field(default_factory=list)
    exercises: list[Exercise] = field(default_factory=list)
    terms: list[tuple[Term, Markup]] = field(default_factory=list)  #: those that the text links to
    credits: list[Markup] = field(default_factory=list)


def render_text(text: str) -> Markup:
    return Markup(MARKDOWN.render(text))


def render_inline(text: str) -> Markup:
    return Markup(MARKDOWN.renderInline(text))


def render_lesson(lesson: Lesson, terms: Mapping[str, Term]) -> Page:
    tokens = MARKDOWN.parse(lesson.text)
    page = Page(credits=[render_inline(cite(credit)) for credit in lesson.credits])
    page.terms = [(terms[anchor], render_text(terms[anchor].meaning)) for anchor in _link_terms(tokens, terms)]
    for node in Node(tokens).children:
        if node.type == "heading" and node.tag == "h2":
            page.steps.append(Step(str(node.attrs["id"]), _html(node.children)))
        elif not page.steps:
            raise LessonError("the text must begin with a step's heading, such as '## The result'")
        else:
            page.steps[-1].blocks.append(_block(node, page, lesson))
    return page


def _link_terms(tokens: list[Token], terms: Mapping[str, Term]) -> list[str]:
    """Point each [word](term:name) at the glossary, and return the terms used."""
    used = []
    for token in (child for inline in tokens for child in inline.children or ()):
        scheme, _, name = unquote(str(token.attrs.get("href", ""))).partition(":")
        if scheme == "term":
            if slug(name) not in terms:
                raise LessonError(f"no lesson's header defines the term {name!r}")
            token.attrs = {"class": "term", "href": f"../glossary/#{slug(name)}", "data-term": slug(name)}
            used.append(slug(name))
    return list(dict.fromkeys(used))


def _html(nodes: Iterable[Node]) -> Markup:
    tokens = [token for node in nodes for token in node.to_tokens()]
    return Markup(MARKDOWN.renderer.render(tokens, MARKDOWN.options, {}))


def _of_type(node: Node, *types: str) -> tuple[list[Node], list[Node]]:
    """The node's children of these types, and the others."""
    return [c for c in node.children if c.type in types], [c for c in node.children if c.type not in types]


def _block(node: Node, page: Page, lesson: Lesson) -> dict[str, Any]:
    if not node.type.startswith("container_"):
        if node.type == "paragraph" and node.children[0].content.startswith(":::"):
            raise LessonError(f"this block is unknown or was never opened: {node.children[0].content[:40]!r}")
        return {"kind": "prose", "html": _html([node])}
    kind, *words = node.info.split(maxsplit=1)
    if kind == "figure":
        page.figures.append(_figure_use("".join(words)))
        return {
            "kind": kind,
            "index": len(page.figures) - 1,
            "name": page.figures[-1].name,
            "html": _html(node.children),
        }
    if kind == "code":
        names = "".join(words).split()
        plain = [name.removeprefix("plain.") for name in names if name.startswith("plain.")]
        listings: list[Listing] = [find_listing(name) for name in names if not name.startswith("plain.")]
        shown = Markup(plain_listing(lesson, plain) if plain else "")
        return {"kind": kind, "plain": shown, "listings": listings, "html": _html(node.children)}
    return _prediction(node) if kind == "predict" else _exercise(node, page) | {"drawn": "yours" in lesson.sources}


def _figure_use(line: str) -> FigureUse:
    name, _, settings = line.partition(" ")
    try:
        return FigureUse(name, dict(json.loads(settings or "{}")))
    except (ValueError, TypeError) as error:
        raise LessonError(f"the settings of the figure {name} must be a JSON object: {error}") from error


def _prediction(node: Node) -> dict[str, Any]:
    lists, question = _of_type(node, "bullet_list")
    answers = []
    for item in (item for bullets in lists for item in bullets.children):
        why, text = _of_type(item, "blockquote")
        marked = re.fullmatch(r"\s*(?:<p>)?\[([ x])\] (.*?)(?:</p>)?\s*", _html(text), re.DOTALL)
        if not marked or not why:
            raise LessonError(
                "each answer of a prediction starts with [ ] or [x], and has a quoted explanation below it"
            )
        answers.append(Answer(Markup(marked[2]), _html(why[0].children), marked[1] == "x"))
    if len(answers) < 2 or sum(answer.right for answer in answers) != 1:
        raise LessonError("a prediction needs at least two answers, and exactly one marked [x]")
    return {"kind": "predict", "html": _html(question), "answers": answers}


def _changed(solution: str, diff: str) -> str:
    """A wrong answer that is written as one slip in the solution: a line "- old", and then a line "+ new"."""
    change = re.fullmatch(r"- (.+)\n\+ (.+)\n", diff)
    if not change or change[1] not in solution:
        raise LessonError(f"a wrong answer's diff must replace some words of the solution: {diff!r}")
    return solution.replace(change[1], change[2])


def _exercise(node: Node, page: Page) -> dict[str, Any]:
    code: dict[str, list[tuple[str, str]]] = {"starter": [], "solution": [], "wrong": []}
    hints, rest = _of_type(node, "blockquote")
    task = []
    for child in rest:
        language, role, words = [*(child.info.split(maxsplit=2) if child.type == "fence" else ()), "", "", ""][:3]
        if role == "wrong" and language == "diff" and code["solution"]:
            code[role].append((_changed(code["solution"][0][0], child.content), words))
        elif role in code:
            code[role].append((child.content, words))
        else:
            task.append(child)
    if page.exercises or not hints or not all(code.values()):
        raise LessonError("a lesson has one exercise, with a quoted hint, a starter, a solution and a wrong answer")
    exercise = Exercise(code["starter"][0][0], code["solution"][0][0], code["wrong"])
    page.exercises.append(exercise)
    return {
        "kind": "exercise",
        "html": _html(task),
        "hint": _html(hints[0].children),
        "starter": Markup(colour(exercise.starter, "python")),
        "solution": Markup(colour(exercise.solution, "python")),
    }
