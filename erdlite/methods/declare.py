"""How a method declares its name, source and options, once, for Python, the command line, the page and the docs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from erdlite.arrays import Picture
from erdlite.errors import ErdliteError
from erdlite.options import Option, Value, suggest
from erdlite.provenance import Provenance
from erdlite.steps import Steps
from erdlite.view import Model

__all__ = ["Method", "Option", "Value", "suggest"]


def _unchanged(model: Model) -> Model:
    return model


@dataclass(frozen=True)
class Method:
    """A way to enlarge an image, in two stages. Neither depends on the factor."""

    name: str
    title: str
    source: str  #: author and title of the paper
    summary: str
    prepare: Callable[..., Steps[Any]]  #: the slow stage: (picture, **options) to a model, with steps
    finish: Callable[..., Model] = _unchanged  #: the instant stage: (prepared model, **options) to a model
    options: tuple[Option, ...] = ()
    makes_mesh: bool = False  #: whether both stages give a `Scene`
    reads_provenance: bool = False  #: whether `prepare` also takes the keywords `provenance` and `analysis`
    whole_picture_options: tuple[str, ...] = ()  #: options that, when set, need all of the picture at once

    def start(self, picture: Picture, options: Mapping[str, object], provenance: Provenance | None) -> Steps[Any]:
        """Begin the slow stage with its settled options. A picture of unknown origin gets an empty `Provenance`."""
        hint = {"provenance": provenance or Provenance()} if self.reads_provenance else {}
        return self.prepare(picture, **options, **hint)

    def is_local(self, slow: Mapping[str, object]) -> bool:
        """Whether, with these settled options, it follows an analysis and can work on one tile at a time."""
        return self.reads_provenance and all(slow[name] is None for name in self.whole_picture_options)

    def for_mesh(self, given: Mapping[str, object]) -> Mapping[str, object]:
        """The options for a caller who wants to see or to keep the mesh itself."""
        return {**given, "whole_mesh": True} if any(option.name == "whole_mesh" for option in self.options) else given

    def settle(self, given: Mapping[str, object]) -> tuple[dict[str, Value], dict[str, Value]]:
        """Check the options, fill in defaults, and split them between `prepare` and `finish`."""
        known = [option.name for option in self.options]
        for name in given:
            if name not in known:
                raise ErdliteError(f"method {self.name} has no option {name!r}; {suggest(name, known)}")
        stages: dict[str, dict[str, Value]] = {"prepare": {}, "finish": {}}
        for option in self.options:
            stages[option.stage][option.name] = option.check(given.get(option.name))
        if "whole_mesh" in known and stages["finish"]["detail"] != 1:  # Some of the bare mesh will show.
            stages["prepare"]["whole_mesh"] = True
        return stages["prepare"], stages["finish"]
