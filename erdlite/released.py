"""Support for forwarding modules, which keep names importable at the places where a released lesson showed them."""

import warnings


def moved(old_module: str, new_module: str) -> None:
    """Called by a forwarding module as it is imported. The warning points at the code that imports it."""
    warnings.warn(f"{old_module} has moved to {new_module}", DeprecationWarning, stacklevel=3)
