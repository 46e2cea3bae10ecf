"""What `import erdlite` offers, on top of the pipeline and the file formats."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Drawing", "Mesh", "generate_mesh", "load_mesh", "scale", "scale_file", "trace"]
_HOMES = {
    "meshes": ("Mesh", "generate_mesh", "load_mesh"),
    "scaling": ("scale", "scale_file"),
    "tracing": ("Drawing", "trace"),
}

if TYPE_CHECKING:
    from erdlite.api.meshes import Mesh, generate_mesh, load_mesh
    from erdlite.api.scaling import scale, scale_file
    from erdlite.api.tracing import Drawing, trace
else:

    def __getattr__(name: str) -> object:
        """Import on first use, so that scaling does not wait for the tracer or the mesh formats."""
        if name not in __all__:
            raise AttributeError(f"module 'erdlite.api' has no attribute {name!r}")
        module = next(module for module, names in _HOMES.items() if name in names)
        return getattr(import_module(f"erdlite.api.{module}"), name)
