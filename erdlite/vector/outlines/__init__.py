"""Fitting few lines and cubic Béziers to the borders between regions."""
