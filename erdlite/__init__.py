"""Enlarge images with triangle meshes that keep edges sharp.

The names listed in `__all__` are the public interface. Everything else in the package may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from erdlite.budget import limits
from erdlite.errors import ErdliteError, ErdliteWarning, LimitError

__version__ = "0.1.0"
__all__ = [
    "Drawing",
    "ErdliteError",
    "ErdliteWarning",
    "LimitError",
    "Mesh",
    "__version__",
    "generate_mesh",
    "limits",
    "load_mesh",
    "metrics",
    "scale",
    "scale_file",
    "trace",
]

if TYPE_CHECKING:
    from erdlite import metrics
    from erdlite.api import Drawing, Mesh, generate_mesh, load_mesh, scale, scale_file, trace
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that a lesson or a command that needs one module does not wait for them all."""
        if name == "metrics":
            return import_module("erdlite.metrics")
        if name in __all__:
            return getattr(import_module("erdlite.api"), name)
        raise AttributeError(f"module 'erdlite' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
