"""Trains the weights of the method `srcnn`. See docs/raster-methods.md."""
