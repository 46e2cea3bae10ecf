"""What the commands that turn images into images share: their flags, and the work on one file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from erdlite.api.scaling import read_for_scaling, scale_raster
from erdlite.api.sizing import Sizing
from erdlite.cli.arguments import Arguments, Parser, as_usage
from erdlite.cli.batch import Output, add_batch, run_batch
from erdlite.cli.options import with_processes
from erdlite.cli.plan import Naming
from erdlite.files.images.raster import Animation, Raster, check_dpi
from erdlite.files.images.write import check_quality, find_format, save_image
from erdlite.finishing import Finish
from erdlite.methods import find_method
from erdlite.methods.declare import Method
from erdlite.methods.rasters import RESTORERS
from erdlite.pipeline import Texture
from erdlite.steps import Steps


def add_encoding(parser: Parser) -> None:
    text = "1 to 100, for JPEG (default 95), and for lossy WebP and JPEG XL"
    parser.add_argument("--quality", type=int, metavar="N", help=text)
    text = "the resolution to state (default: the input's, scaled so that the picture prints at the same size)"
    parser.add_argument("--dpi", type=float, metavar="N", help=text)


def check_encoding(arguments: Arguments) -> None:
    with as_usage():
        check_quality(arguments.quality)
        check_dpi(arguments.dpi)


def add_images(parser: Parser) -> None:
    add_batch(parser, Naming(""))
    add_encoding(parser)
    text = "carry over EXIF, XMP and text, which may tell where a photo was taken"
    parser.add_argument("--keep-metadata", action="store_true", help=text)
    group = parser.add_argument_group("colours")
    text = "make a flat background transparent"
    group.add_argument("--no-background", dest="background", action="store_false", help=text)
    text = "use no colour or alpha that the input lacks, as pixel art needs"
    group.add_argument("--keep-palette", action="store_true", help=text)
    group = parser.add_argument_group("textures")
    group.add_argument("--wrap", action="store_true", help="the picture repeats: keep it seamless")
    text = "alpha is data, such as a height: keep the colour under transparent pixels"
    group.add_argument("--separate-alpha", action="store_true", help=text)


def run_images(
    arguments: Arguments, naming: Naming, method: Method, options: Mapping[str, object], sizing: Sizing
) -> int:
    check_encoding(arguments)
    texture = Texture(arguments.wrap, arguments.separate_alpha)
    finish = Finish(arguments.background, arguments.keep_palette)
    with as_usage():
        finish.check_alpha(texture.separate_alpha)
    task = _Task(
        method.name,
        method.for_mesh(options) if arguments.steps else options,
        replace(sizing, dpi=sizing.dpi or arguments.dpi),
        texture,
        finish,
        arguments.first_frame,
        arguments.quality,
        arguments.keep_metadata,
    )
    return run_batch(arguments, naming, task.convert, task.read)


@dataclass(frozen=True)
class _Task:
    method: str  #: by its name, since not every method can be pickled
    options: Mapping[str, object]
    sizing: Sizing
    texture: Texture
    finish: Finish
    first_frame: bool
    quality: int | None
    keep_metadata: bool

    def read(self, source: Path | bytes, extension: str) -> Raster:
        self.finish.check_format(find_format(extension), self.quality)
        return read_for_scaling(source, self.sizing, find_format(extension), self.first_frame)

    def convert(self, raster: Raster, extension: str, processes: int | None) -> Steps[Output]:
        method = next((each for each in RESTORERS if each.name == self.method), None) or find_method(self.method)
        options = with_processes(method, dict(self.options), processes)
        result = yield from scale_raster(raster, self.sizing, method, options, self.texture, self.finish)
        result = replace(result, metadata=result.metadata.chosen(keep=self.keep_metadata))
        facts = "{}×{}".format(*result.size) + (
            f", {len(result.frames)} frames" if isinstance(result, Animation) else ""
        )
        return Output(
            facts, partial(save_image, raster=result, image_format=find_format(extension), quality=self.quality)
        )
