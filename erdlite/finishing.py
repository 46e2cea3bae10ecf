"""What can be done to the result of any method: taking its background off, and keeping it within the palette."""

from dataclasses import dataclass, replace

from erdlite.arrays import Picture
from erdlite.colour.background import Background, find_background, why_not_removable
from erdlite.colour.matting import Matted, guide_steps
from erdlite.colour.snapping import Snapped
from erdlite.errors import ErdliteError
from erdlite.files.images.formats import ImageFormat
from erdlite.files.images.raster import notice
from erdlite.options import Option
from erdlite.pixels import PixelFormat
from erdlite.render.scene import Scene
from erdlite.steps import Steps
from erdlite.view import Model

FINISH_OPTIONS = (
    Option("background", "bool", True, "Whether to keep a flat background. Without it, the result is transparent."),
    Option("keep_palette", "bool", False, "Use no colour or alpha that the input lacks, as pixel art needs."),
)


@dataclass(frozen=True)
class Finish:
    """The values of `FINISH_OPTIONS`."""

    background: bool = True
    keep_palette: bool = False

    def check_alpha(self, separate_alpha: bool) -> None:
        if separate_alpha and self != PLAIN:
            raise ErdliteError("with separate alpha, the background cannot be taken off nor the palette kept")

    def check_format(self, image_format: ImageFormat, quality: int | None = None) -> None:
        """Refuse a format that would undo what was asked for."""
        if not self.background and not image_format.alpha:
            raise ErdliteError(f"{image_format.name} cannot be transparent; to take off the background, save as PNG")
        lossy = image_format.name == "JPEG" or (quality is not None and image_format.name in ("WebP", "JPEG XL"))
        if self.keep_palette and lossy:
            raise ErdliteError(f"lossy {image_format.name} adds colours; to keep the palette, save as PNG or GIF")

    def background_of(self, source: Picture) -> Background | None:
        """The background that is to come off. If that is wanted and there is none, the user is told."""
        if self.background:
            return None
        background = find_background(source)
        if reason := why_not_removable(background):
            notice(reason)
        return None if reason else background

    def apply(self, model: Model, source: Picture, background: Background | None, wrap: bool) -> Steps[Model]:
        """The finished model. `background` is from `background_of`, and adds an alpha channel if it is not None."""
        if self.keep_palette:
            return Snapped(model, source, wrap, background)
        return Matted(model, background, (yield from guide_steps(model, background))) if background else model


PLAIN = Finish()


def restored_source(model: Model, source: Picture) -> Picture:
    """The source as the model has it. Ink's paper is then white."""
    return (
        source
        if not isinstance(model, Scene) or not model.analysis or not model.analysis.paper
        else model.analysis.paper.removed(source)
    )


def with_alpha(pixel_format: PixelFormat) -> PixelFormat:
    return replace(pixel_format, channels=pixel_format.channels + pixel_format.channels % 2, flat=False)
