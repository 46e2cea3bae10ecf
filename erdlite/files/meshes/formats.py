"""Reading a mesh file by its content, and writing one by its extension."""

import io
import re
from typing import BinaryIO

from erdlite.errors import ErdliteError
from erdlite.files.disk import PathLike, open_source
from erdlite.files.images.raster import notice
from erdlite.files.images.read import identify
from erdlite.files.images.write import mention_lost_colour
from erdlite.files.meshes import erd
from erdlite.files.meshes.lines import write_off, write_polylines, write_svg
from erdlite.files.meshes.model import read_model, write_model
from erdlite.files.meshes.pdf import write_pdf
from erdlite.files.meshes.ply import write_ply
from erdlite.files.meshes.stored import StoredMesh
from erdlite.files.text import to_ascii
from erdlite.mesh.subdivision import subdivide

#: The first two can be read back.
MESH_FORMATS = ("erd", "model", "pdf", "svg", "ply", "off", "tri", "poly")


def is_mesh(start: bytes) -> bool:
    """Whether a file's first 64 bytes are those of an `.erd` or a `.model`."""
    return start.startswith(erd.SIGNATURE) or bool(re.match(rb"\s*(?:#|\d+[ \t]+\d+\s)", to_ascii(start)))


def read_mesh(source: PathLike | bytes) -> StoredMesh:
    """Read an `.erd` or a `.model` from a path or a file's content."""
    with open_source(source) as file:
        start = file.read(64)
        file.seek(0)
        if start.startswith(erd.SIGNATURE):
            return erd.read_erd(file)
        if not start:
            raise ErdliteError("the file is empty")
        if start.startswith(erd.SIGNATURE[:4]):
            raise ErdliteError("the mesh file is damaged: it is cut short, or was copied as text")
        if kind := identify(start):
            raise ErdliteError(f"it is a {kind} image, not a mesh; make one with `erdlite mesh`")
        if start.startswith((b"%PDF", b"<svg", b"ply", b"OFF")):
            raise ErdliteError("it is an export, which cannot be read back; use an .erd or .model file")
        return read_model(file)


def mesh_format(extension: str) -> str:
    name = extension.lower().removeprefix(".")
    if name not in MESH_FORMATS:
        raise ErdliteError(f"cannot write a mesh as {extension!r}; choose from {', '.join(MESH_FORMATS)}")
    return name


def encode_mesh(mesh: StoredMesh, extension: str) -> bytes:
    """Return the content of a mesh file."""
    file = io.BytesIO()
    save_mesh(file, mesh, extension)
    return file.getvalue()


def save_mesh(file: BinaryIO, mesh: StoredMesh, extension: str) -> None:
    """Write a mesh. An export shows the surface as it is drawn, after any subdivision that the scene asks for."""
    name, scene = mesh_format(extension), mesh.scene
    if mesh.metadata.density:
        notice("the source's pixels are not square, which a mesh does not keep, so the picture may look stretched")
    if name in ("erd", "model"):
        (erd.write_erd if name == "erd" else write_model)(file, mesh)
        return
    surface = subdivide(scene.surface, scene.levels)
    if name == "pdf":
        if scene.detail is not None:
            notice("the PDF holds the mesh alone, without the detail layer")
        colour = mesh.pixel_format.channels > 2
        mention_lost_colour(mesh.metadata, "the PDF", mesh.metadata.profile_for(colour) is not None)
        write_pdf(file, surface, mesh.metadata)
    else:
        {"svg": write_svg, "ply": write_ply, "off": write_off, "tri": write_off, "poly": write_polylines}[name](
            file, surface
        )
