"""Running one piece of work over files, folders or a pipe."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TypeAlias

from erdlite.api.scaling import read_for_scaling
from erdlite.api.sizing import Sizing
from erdlite.cli.arguments import Arguments, Parser, add_force, add_jobs, as_usage
from erdlite.cli.console import (
    FAILED,
    STANDARD,
    Show,
    announce,
    check_output,
    describe,
    notices_to,
    open_output,
    progress_bar,
    quiet_decoders,
    say,
    take_input,
)
from erdlite.cli.plan import Job, plan
from erdlite.cli.steps import add_steps, with_pictures
from erdlite.errors import ErdliteError
from erdlite.files.disk import make_folder
from erdlite.files.raster import Raster
from erdlite.files.write import FORMATS, check_quality, save_image
from erdlite.steps import Steps, drain, noting
from erdlite.workers import spread

#: Turns an image into its result, given how many processes it may use, if the user said. It must pickle.
Work: TypeAlias = Callable[[Raster, int | None], Steps[Raster]]


@dataclass(frozen=True)
class Settings:
    """All that a process needs to do any job of the batch."""

    work: Work
    processes: int | None
    sizing: Sizing
    quality: int | None
    force: bool
    steps: str | None
    several: bool


@dataclass
class Outcome:
    size: tuple[int, int] = (0, 0)
    error: str | None = None
    notices: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)  #: the notes of the method's steps


def add_batch(parser: Parser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="IN", help="image files, folders of them, or - for standard input")
    text = "a file, a folder, or - for standard output (default: beside the input, with a suffix)"
    parser.add_argument("-o", "--output", metavar="OUT", help=text)
    add_encoding(parser)
    add_force(parser)
    add_jobs(parser)
    add_steps(parser)


def add_encoding(parser: Parser, others: str = "") -> None:
    names = ", ".join(image_format.extensions[0] for image_format in FORMATS)
    parser.add_argument("--format", metavar="EXT", help=f"{names}{others} (default: from the output's name, or png)")
    parser.add_argument("--quality", type=int, metavar="N", help="1 to 100, for JPEG (default 95) and lossy WebP")


def run_batch(arguments: Arguments, work: Work, sizing: Sizing, tag: str) -> int:
    """Do the work on each input, and return the exit code. `sizing` foretells a result's size; `tag` ends its name."""
    with as_usage():
        check_quality(arguments.quality)
    jobs = plan(arguments.inputs, arguments.output, arguments.format, tag)
    if jobs[0].target == STANDARD:
        check_output(STANDARD, arguments.force)  # before the progress bar stands in for standard output
    processes = min(arguments.jobs or 1, len(jobs))
    each = 1 if processes > 1 else arguments.jobs
    settings = Settings(work, each, sizing, arguments.quality, arguments.force, arguments.steps, len(jobs) > 1)
    failures = 0
    with progress_bar(not arguments.quiet) as show, closing(_outcomes(settings, jobs, processes, show)) as outcomes:
        for job, outcome in outcomes:
            failures += outcome.error is not None
            _report(job, outcome, arguments.quiet)
    if failures and len(jobs) > 1:
        say(f"{failures} of {len(jobs)} images failed")
    return FAILED if failures else 0


def _outcomes(
    settings: Settings, jobs: list[Job], processes: int, show: Show
) -> Generator[tuple[Job, Outcome], None, None]:
    done = 0

    def tell(text: str, share: float) -> None:
        show(f"{done + 1}/{len(jobs)} {text}" if settings.several else text, (done + share) / len(jobs))

    if processes == 1:
        for job in jobs:
            yield job, _attempt(settings, job, tell)
            done += 1
        return
    died = Outcome(error="its process was killed, perhaps for lack of memory; try fewer jobs")
    with closing(spread(partial(_attempt, settings), jobs, processes, lambda: tell("Working", 0))) as results:
        for job, outcome in results:
            done += 1
            yield job, outcome or died


def _attempt(settings: Settings, job: Job, show: Show = lambda _text, _share: None) -> Outcome:
    outcome = Outcome()
    try:
        with notices_to(outcome.notices.append):
            outcome.size = _do(settings, job, show, outcome.findings)
    except (ErdliteError, MemoryError) as error:
        outcome.error = describe(error)
    except Exception as error:
        if not settings.several:
            raise
        outcome.error = f"unexpected {type(error).__name__}: {error}; run this file alone to see where"
    return outcome


def _do(settings: Settings, job: Job, show: Show, findings: list[str]) -> tuple[int, int]:
    if job.fault:
        raise ErdliteError(job.fault)
    if not job.new_folder or Path(job.target).parent.is_dir():
        check_output(job.target, settings.force)
    show("Reading", 0)
    with quiet_decoders():
        raster = read_for_scaling(take_input(job.source), settings.sizing, job.image_format)
    if job.new_folder:
        make_folder(Path(job.target).parent)
    folder = settings.steps and Path(settings.steps, Path(job.target).stem if settings.several else "")
    steps = settings.work(raster, settings.processes)
    if folder:
        steps = with_pictures(steps, Path(folder), raster.pixels, settings.force)
    result = drain(noting(steps, findings), lambda step: show(step.name, 0.95 * step.progress))
    show("Saving", 0.95)
    with open_output(job.target, settings.force) as file:
        save_image(file, result, job.image_format, settings.quality)
    return result.size


def _report(job: Job, outcome: Outcome, quiet: bool) -> None:
    name = "standard input" if job.source == STANDARD else job.source
    if outcome.error is not None:
        named = outcome.error.startswith((str(Path(job.source)), job.target))
        say(f"error: {outcome.error}" if named else f"error: {name}: {outcome.error}")
        return
    for text in outcome.notices:
        say(f"note: {name}: {text}")
    if not quiet:
        for text in outcome.findings:
            say(f"{name}: {text}")
        announce(job.target, "{}×{}".format(*outcome.size))
