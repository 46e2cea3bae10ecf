"""The fitted mesh: the surface whose pixel means are the input."""
