"""What `import erdlite` offers, on top of the pipeline and the file formats."""

from erdlite.api.meshes import Mesh, generate_mesh, load_mesh
from erdlite.api.scaling import scale, scale_file
from erdlite.api.tracing import Drawing, trace

__all__ = ["Drawing", "Mesh", "generate_mesh", "load_mesh", "scale", "scale_file", "trace"]
