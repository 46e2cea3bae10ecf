"""Naming a function without importing its module, so that a program waits only for the modules that it uses."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any


@dataclass(frozen=True)
class Deferred:
    """Stands for a function, and imports it at the first call. Two of one name are equal.

    >>> Deferred("erdlite.lengths", "parse_length")("2cm", "width").amount
    20.0
    """

    module: str
    name: str

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return getattr(import_module(self.module), self.name)(*arguments, **keywords)
