"""Running one piece of work over files, folders or a pipe."""

import os
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeAlias

from erdlite.cli.arguments import Arguments, Parser, UsageError, add_first_frame, add_force, add_jobs, add_recursive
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
from erdlite.cli.inputs import kind_of
from erdlite.cli.plan import SAME, Job, Naming, own_extension, plan
from erdlite.cli.steps import add_steps, with_pictures
from erdlite.errors import ErdliteError
from erdlite.files.disk import make_folder, remove_all_drafts, remove_drafts
from erdlite.files.images.formats import WRITABLE
from erdlite.files.images.raster import Raster, notice
from erdlite.files.images.read import identify, read_image
from erdlite.steps import Steps, drain, noting
from erdlite.workers import spread


@dataclass(frozen=True)
class Output:
    """A result that is ready to be saved."""

    facts: str  #: shown after its name, such as its size
    write: Callable[[BinaryIO], object]


#: Reads a source, given the extension of its result. It must pickle.
Read: TypeAlias = Callable[[Path | bytes, str], Raster]
#: Makes the result, given its extension and how many processes it may use, if the user said. It must pickle.
Convert: TypeAlias = Callable[[Raster, str, int | None], Steps[Output]]


@dataclass(frozen=True)
class Settings:
    """All that a process needs to do any job of the batch."""

    read: Read
    convert: Convert
    processes: int | None
    force: bool
    skip_existing: bool
    steps: str | None
    several: bool


@dataclass
class Outcome:
    facts: str | None = None  #: of the result; None if none was made
    error: str | None = None
    notices: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)  #: the notes of the method's steps


def add_batch(parser: Parser, naming: Naming) -> None:
    parser.add_argument("inputs", nargs="+", metavar="IN", help="image files, folders of them, or - for standard input")
    text = "a file, a folder, or - for standard output (default: beside the input)"
    parser.add_argument("-o", "--output", metavar="OUT", help=text)
    names = naming.extensions or (*(each.extensions[0] for each in WRITABLE), f"or {SAME} for each input's own")
    text = f"{', '.join(names)} (default: from the output's name, or {names[0]})"
    parser.add_argument("--format", metavar="EXT", help=text)
    add_force(parser)
    add_jobs(parser)
    add_steps(parser)
    add_first_frame(parser)
    group = parser.add_argument_group("batches")
    add_recursive(group, "also do the subfolders, and mirror them in the output's folder")
    text = 'what to call each result, without its extension: "{stem}" is the input\'s name, "{tag}" the usual suffix'
    group.add_argument("--name", metavar="PATTERN", help=text)
    text = "leave out the inputs whose results exist, to resume a batch"
    group.add_argument("--skip-existing", action="store_true", help=text)


def run_batch(arguments: Arguments, naming: Naming, convert: Convert, read: Read | None = None) -> int:
    """Convert each input, and return the exit code. Without `read`, each is read as one picture."""
    if arguments.force and arguments.skip_existing:
        raise UsageError("give either --force or --skip-existing, not both")
    planned = plan(arguments, naming)
    jobs, total = planned.jobs, len(planned.jobs)
    if any(job.target == STANDARD for job in jobs):
        check_output(STANDARD, arguments.force)  # before the progress bar stands in for standard output
    for text in planned.notes:
        say(f"note: {text}")
    if arguments.skip_existing:
        jobs = [job for job in jobs if not _is_done(job)]
        remove_drafts(job.target for job in jobs)
        if len(jobs) < total and not arguments.quiet:
            say(f"{total - len(jobs):,} of {total:,} results exist, and are skipped")
    processes = max(min(arguments.jobs or 1, len(jobs)), 1)
    read = read or partial(_read_picture, arguments.first_frame)
    each = 1 if processes > 1 else arguments.jobs
    settings = Settings(read, convert, each, arguments.force, arguments.skip_existing, arguments.steps, total > 1)
    failures = 0
    with progress_bar(not arguments.quiet) as show, closing(_outcomes(settings, jobs, processes, show)) as outcomes:
        for job, outcome in outcomes:
            failures += outcome.error is not None
            _report(job, outcome, arguments.quiet)
    if failures and total > 1:
        say(f"{failures} of {total} images failed")
    return FAILED if failures else 0


def _read_picture(first_frame: bool, source: Path | bytes, _extension: str) -> Raster:
    return read_image(source, mention_frames=not first_frame)


def _is_done(job: Job) -> bool:
    """Whether its result exists. That is always whole, since a file gets its name only when it is."""
    return not job.fault and job.target != STANDARD and os.path.isfile(job.target) and not _replaces_its_source(job)  # noqa: PTH113


def _replaces_its_source(job: Job) -> bool:
    with suppress(OSError):
        return (
            STANDARD not in (job.source, job.target)
            and Path(job.source).is_file()
            and Path(job.source).samefile(job.target)
        )
    return False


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
    work, clean_up = partial(_attempt, settings), partial(_remove_unfinished, settings)
    with closing(spread(work, jobs, processes, lambda: tell("Working", 0), clean_up)) as results:
        for job, outcome in results:
            done += 1
            yield job, outcome or died


def _remove_unfinished(settings: Settings, job: Job) -> None:
    """Remove the partly written files of a job whose process was killed."""
    remove_drafts([job.target])
    if settings.steps and not job.fault:
        remove_all_drafts(_steps_folder(settings.steps, job, settings.several))


def _steps_folder(root: str, job: Job, several: bool) -> Path:
    return Path(root, job.below / Path(job.target).with_suffix("").name if several else "")


def _attempt(settings: Settings, job: Job, show: Show = lambda _text, _share: None) -> Outcome:
    outcome = Outcome()
    try:
        with notices_to(outcome.notices.append):
            outcome.facts = _do(settings, job, show, outcome.findings)
    except (ErdliteError, MemoryError) as error:
        outcome.error = describe(error)
    except Exception as error:
        if not settings.several:
            raise
        outcome.error = f"unexpected {type(error).__name__}: {error}; run this file alone to see where"
    return outcome


def _do(settings: Settings, job: Job, show: Show, findings: list[str]) -> str | None:
    if job.fault:
        raise ErdliteError(job.fault)
    if settings.skip_existing and _is_done(job):  # another run has made it since this one began
        return None
    if not settings.force and _replaces_its_source(job):
        raise ErdliteError(f"{job.target} is the input itself; write elsewhere with -o, or use --force to replace it")
    if not job.new_folder or Path(job.target).parent.is_dir():
        check_output(job.target, settings.force)
    show("Reading", 0)
    source = take_input(job.source)
    extension = _own_extension(source) if job.same else job.extension
    with quiet_decoders():
        raster = settings.read(source, extension)
    if job.new_folder:
        make_folder(Path(job.target).parent)
    steps = settings.convert(raster, extension, settings.processes)
    if settings.steps:
        folder = _steps_folder(settings.steps, job, settings.several)
        steps = with_pictures(steps, folder, raster.pixels, settings.force or settings.skip_existing)
    product = drain(noting(steps, findings), lambda step: show(step.name, 0.95 * step.progress))
    show("Saving", 0.95)
    with open_output(job.target, settings.force) as file:
        product.write(file)
    return product.facts


def _own_extension(source: Path | bytes) -> str:
    kind = identify(source[:64]) if isinstance(source, bytes) else kind_of(source)
    if extension := own_extension(source, kind):
        return extension
    notice(f"erdlite does not write {kind or 'this format'}, so the result is a PNG")
    return "png"


def _report(job: Job, outcome: Outcome, quiet: bool) -> None:
    name = "standard input" if job.source == STANDARD else job.source
    if outcome.error is not None:
        named = outcome.error.startswith((str(Path(job.source)), job.target))
        say(f"error: {outcome.error}" if named else f"error: {name}: {outcome.error}")
        return
    for text in dict.fromkeys(outcome.notices):
        say(f"note: {name}: {text}")
    if not quiet and outcome.facts is not None:
        for text in outcome.findings:
            say(f"{name}: {text}")
        announce(job.target, outcome.facts)
