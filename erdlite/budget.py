"""How much work is accepted. Each check comes before the memory is asked for."""

from dataclasses import dataclass

from erdlite.errors import LimitError


@dataclass
class Limits:
    """The largest input, output and mesh. Change the fields of `erdlite.limits` to allow more."""

    input_pixels: int = 64_000_000
    output_pixels: int = 400_000_000
    mesh_faces: int = 20_000_000

    def check_input(self, width: int, height: int, frames: int = 1) -> None:
        _check(
            "input_pixels", self.input_pixels, width * height * frames, f"an input of {_size(width, height, frames)}"
        )

    def check_output(self, width: int, height: int, frames: int = 1) -> None:
        what = f"an output of {_size(width, height, frames)}"
        _check("output_pixels", self.output_pixels, width * height * frames, what)

    def check_mesh(self, faces: int) -> None:
        _check("mesh_faces", self.mesh_faces, faces, f"a mesh of {faces:,} faces")


def _size(width: int, height: int, frames: int) -> str:
    return f"{frames:,} frames of " * (frames > 1) + f"{width}×{height} pixels"


def _check(name: str, limit: int, amount: int, what: str) -> None:
    if amount > limit:
        flag = "--max-" + name.replace("_", "-")
        raise LimitError(f"{what} is over the limit of {limit:,}; raise it with {flag} or erdlite.limits.{name}")


limits = Limits()
