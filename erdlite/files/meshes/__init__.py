"""Mesh files: our own format, the thesis's, and exports for other programs."""
