"""The mesh methods of the papers."""

from erdlite.methods.declare import Method

METHODS: tuple[Method, ...] = ()
