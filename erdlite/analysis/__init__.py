"""Deciding what a picture is and what happened to it. The fit, the tracer, animation and the page read the result."""
