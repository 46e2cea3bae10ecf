"""The one registry of methods."""

from erdlite.errors import ErdliteError
from erdlite.methods import fitted, meshes, rasters
from erdlite.methods.declare import Method, suggest

DEFAULT = "fit"
METHODS: dict[str, Method] = {method.name: method for method in (*fitted.METHODS, *meshes.METHODS, *rasters.METHODS)}


def find_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise ErdliteError(f"there is no method {name!r}; {suggest(str(name), METHODS)}")
    return METHODS[name]
