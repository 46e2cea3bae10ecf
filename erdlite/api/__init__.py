"""What `import erdlite` offers, on top of the pipeline and the file formats."""

from erdlite.api.scaling import scale, scale_file

__all__ = ["scale", "scale_file"]
