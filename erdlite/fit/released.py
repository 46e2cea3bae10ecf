"""The modules and names that the first release's lessons showed. Code that was saved from them keeps working."""

import sys
from collections.abc import Callable
from importlib import import_module
from operator import attrgetter
from types import ModuleType

#: For each old module, the modules that now hold its contents.
HOMES = {
    "camera": ("capture.degradation", "capture.kernel"),
    "draft": ("estimate",),
    "fitting": ("stages", "schedules"),
    "means": ("solve.pixel_means",),
    "solve": ("solve.gauss_newton",),
    "subject": ("observation", "solve.residual"),
}
NAMES = {
    "Camera": "Degradation",
    "Draft": "MeshEstimate",
    "Means": "PixelMeans",
    "Misfit": "Residual",
    "Subject": "Observation",
    "fit_draft": "fit_mesh",
    "plan_for": "schedule_for",
}
#: Old attributes, by the module and the class that has them under a new name.
ATTRIBUTES = {
    ("observation", "Observation"): {"camera": "degradation"},
    ("solve.residual", "Residual"): {"subject": "observation", "draft": "estimate", "residual": "planes"},
}


def forwarder(old_module: str) -> Callable[[str], object]:
    """A module's `__getattr__`, which finds each old name in its new home."""

    def find(name: str) -> object:
        submodule = old_module == "solve" and name != "improve"  # that one is now a package, with modules of its own
        for home in () if name.startswith("__") or submodule else HOMES[old_module]:
            if found := getattr(import_module(f"erdlite.fit.{home}"), NAMES.get(name, name), None):
                _restore_attributes()
                return found
        raise AttributeError(f"module 'erdlite.fit.{old_module}' has no attribute {name!r}")

    return find


def install() -> None:
    """Make the old modules importable. Nothing is loaded until a name is asked of one."""
    for name in HOMES.keys() - {"solve"}:
        module = sys.modules[f"erdlite.fit.{name}"] = ModuleType(f"erdlite.fit.{name}")
        vars(module)["__getattr__"] = forwarder(name)
        setattr(sys.modules["erdlite.fit"], name, module)


def _restore_attributes() -> None:
    for (home, owner), attributes in ATTRIBUTES.items():
        for old, new in attributes.items():
            setattr(getattr(import_module(f"erdlite.fit.{home}"), owner), old, property(attrgetter(new)))
