"""The methods that use no mesh."""

from erdlite.methods.declare import Method

METHODS: tuple[Method, ...] = ()
