"""The default method."""

from erdlite.methods.declare import Method

METHODS: tuple[Method, ...] = ()
