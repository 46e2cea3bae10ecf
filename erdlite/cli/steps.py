"""`--steps`: a picture of each stage of a method's work."""

import re
from contextlib import suppress
from pathlib import Path

from erdlite.arrays import Array
from erdlite.cli.arguments import Parser
from erdlite.cli.sketch import sketch
from erdlite.errors import ErdliteError
from erdlite.files.disk import make_folder, write_whole
from erdlite.files.images.raster import notice
from erdlite.pixels import to_picture
from erdlite.steps import Result, Step, Steps

CAPTIONS = "steps.txt"


def add_steps(parser: Parser) -> None:
    parser.add_argument("--steps", metavar="DIR", help="write a picture of each step into this folder")


def with_pictures(steps: Steps[Result], folder: Path, image: Array, force: bool) -> Steps[Result]:
    """Pass the steps on, and then write the last frame of each stage, with a list of their captions."""
    if not force and (folder / CAPTIONS).exists():
        raise ErdliteError(f"{folder} holds the steps of an earlier run; use --force to replace them")
    make_folder(folder)
    stages: list[Step] = []
    while True:
        try:
            step = next(steps)
        except StopIteration as finished:
            result: Result = finished.value
            break
        if step.draw:
            if stages and stages[-1].name == step.name:
                stages.pop()
            stages.append(step)
        yield step
    if not stages:
        notice("this method has no steps to show")
        return result

    _remove_earlier_run(folder)
    picture, _ = to_picture(image)
    captions = []
    for number, stage in enumerate(stages, start=1):
        assert stage.draw
        yield Step("Drawing the steps", 1.0)
        name = f"{number:02}-{'-'.join(re.findall('[a-z0-9]+', stage.name.lower()))}.png"
        with write_whole(folder / name, overwrite=force) as file:
            sketch(stage.draw(), picture).save(file, "PNG", compress_level=3)
        captions.append(f"{name}\t{stage.caption}\n")
    with write_whole(folder / CAPTIONS, overwrite=force) as file:
        file.write("".join(captions).encode())
    return result


def _remove_earlier_run(folder: Path) -> None:
    """Remove the pictures that an earlier list of captions names, so that two methods' steps are not mixed."""
    with suppress(OSError):
        for name in re.findall(rb"^(\d+-[a-z0-9-]*\.png)\t", (folder / CAPTIONS).read_bytes(), re.MULTILINE):
            (folder / name.decode()).unlink(missing_ok=True)
