"""Deciding, before any work, which file each input becomes."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path

from erdlite.cli.arguments import SIZE_TAGS, Arguments, UsageError, as_usage, sizing_of_tag
from erdlite.cli.console import STANDARD
from erdlite.cli.inputs import (
    IMAGE_EXTENSIONS,
    Source,
    expand_patterns,
    is_folder,
    kind_of,
    list_images,
    name_some,
    skipping_note,
)
from erdlite.errors import ErdliteError
from erdlite.files.images.formats import WRITABLE, ImageFormat
from erdlite.files.images.read import read_size
from erdlite.files.images.write import find_format

LONGEST_STEM = 200  #: bytes; file systems allow 255 for the whole name
SAME = "same"  #: the format that stands for each input's own
#: Inputs of these kinds give way in a clash of names, so that a picture's result is not renamed for a texture's.
GIVING_WAY = ("tga", "dds", "qoi", "jxl")


@dataclass(frozen=True)
class Naming:
    """What a command calls its results."""

    tag: str  #: ends a result's stem, as in logo-4x.png; it may be empty
    extensions: tuple[str, ...] = ()  #: those that it writes, with the default first; none means every image format
    sized: bool = False  #: whether the tag is a size, so that other flags give other tags

    def check(self, extension: str | None) -> str:
        """The extension in its plain form, or the default for none."""
        plain = (extension or (*self.extensions, "png")[0]).lower().lstrip(".")
        if not self.extensions:
            format_for("", extension)
        elif plain not in self.extensions:
            raise UsageError(f"cannot write this as {extension!r}; choose from {', '.join(self.extensions)}")
        return plain


@dataclass(frozen=True)
class Job:
    source: str  #: a path, or "-"
    target: str
    extension: str  #: of the format to write; `SAME` if that is not known until the source is read
    new_folder: bool = False  #: whether to make the target's folder if it is not there
    fault: str | None = None  #: why it cannot be done, if that is known already
    below: Path = Path()  #: the subfolder that the source was found in
    same: bool = False  #: whether the format is meant to be the source's


@dataclass
class BatchPlan:
    jobs: list[Job]
    notes: list[str] = field(default_factory=list)


def plan(arguments: Arguments, naming: Naming) -> BatchPlan:
    """One job for each image. No two jobs share a target, and none has another's source for its target."""
    inputs, output = expand_patterns(arguments.inputs), arguments.output
    same = not naming.extensions and (arguments.format or "").lower() == SAME
    single = len(inputs) == 1 and not is_folder(inputs[0])
    if STANDARD in inputs and not single:
        raise UsageError("standard input cannot be one of several inputs")
    if output is None and inputs[0] == STANDARD:
        output = STANDARD
    if output is not None and _names_a_file(output, single, naming):
        if not single:
            raise UsageError(f"several images cannot go into one file; give -o a folder, such as {Path(output).stem}/")
        if arguments.name is not None:
            raise UsageError("--name is for results in a folder, but -o names a file")
        extension = SAME if same else naming.check(arguments.format or Path(output).suffix)
        return BatchPlan([Job(inputs[0], output, extension, same=same)])
    if same and inputs[0] == STANDARD:
        raise UsageError("--format same needs a file's name for -o when the image comes from standard input")

    namer = _Namer(_check_pattern(arguments.name, naming), naming, None if same else naming.check(arguments.format))
    listing = list_images(inputs, arguments.recursive, output)
    earlier = namer.earlier_results([source.path for source in listing.sources if source.found])
    sources: dict[str, Source] = {}
    for source in listing.sources:
        if not (source.found and source.path in earlier):
            sources[os.path.realpath(source.path)] = source
    notes = skipping_note(listing, arguments.recursive)
    if earlier := earlier - {source.path for source in sources.values()}:
        notes.append(f"skipped as earlier results (name one to have it done): {name_some(sorted(earlier))}")
    jobs = [Job(name, name, "", fault=fault) for name, fault in listing.faults.items()]
    for source, target in namer.targets(list(sources.values()), output).items():
        extension = target.suffix[1:].lower()
        jobs.append(Job(str(source.path), str(target), extension, output is not None, None, source.below, same))
    return BatchPlan(jobs, notes)


def own_extension(source: Path | bytes, kind: str | None) -> str | None:
    """The extension that keeps a source's format, if we write it. Programs go by the name, so that counts first."""
    suffix = source.suffix[1:] if isinstance(source, Path) else ""
    if any(suffix.lower() in each.extensions for each in WRITABLE):
        return suffix
    return next((each.extensions[0] for each in WRITABLE if each.name == kind), "ppm" if kind == "PGM or PPM" else None)


def beside(source: str, output: str | None, ending: str) -> str:
    """The target of a command with one input: the output itself, or STEM + ending in a folder."""
    if output is None and source == STANDARD:
        return STANDARD
    if output is not None and not is_folder(output):
        if output.endswith(("/", os.sep)):
            raise ErdliteError(f"{output}: there is no such folder")
        return output
    return str(Path(Path(source).parent if output is None else output, _stems(Path(source))[0] + ending))


def format_for(output: str, extension: str | None) -> ImageFormat:
    """The format that --format or the output's name asks for, or else PNG."""
    with as_usage():
        return find_format(extension or Path(output).suffix or "png")


def _names_a_file(output: str, single: bool, naming: Naming) -> bool:
    if output == STANDARD or os.path.exists(output):  # noqa: PTH110
        return not is_folder(output)
    extension = Path(output).suffix[1:].lower()
    usual = extension in (naming.extensions or IMAGE_EXTENSIONS.difference(GIVING_WAY))
    return not output.endswith(("/", os.sep)) and (bool(extension) if single else usual)


def _check_pattern(pattern: str | None, naming: Naming) -> str:
    if pattern is None:
        return "{stem}-{tag}" if naming.tag else "{stem}"
    if set(re.sub(r"\{(stem|tag)\}", "", pattern)) & set("{}/\\\0") or "{stem}" not in pattern:
        raise UsageError(f"--name must hold {{stem}}, and may hold {{tag}} but no other field or folder: {pattern!r}")
    if Path(pattern).suffix[1:].lower() in (naming.extensions or IMAGE_EXTENSIONS):
        raise UsageError(f"--name takes no extension; choose that with --format {Path(pattern).suffix[1:]}")
    return pattern


@dataclass(frozen=True)
class _Namer:
    pattern: str
    naming: Naming
    extension: str | None  #: None for each source's own

    def name(self, source: Path, stem: str) -> str:
        extension = self.extension or own_extension(source, kind_of(source)) or "png"
        return f"{self.pattern.format(stem=stem, tag=self.naming.tag)}.{extension}"

    def earlier_results(self, found: list[Path]) -> set[Path]:
        """Those files that this command has made of another in the same folder, at this size or any other.

        For another size the name is not enough, since grass-32x.png may be a texture of its own. The size must agree.
        """
        tag = self.naming.tag
        tags = f"(?P<tag>{SIZE_TAGS}|{re.escape(tag)})" if self.naming.sized else re.escape(tag)
        own = re.escape(self.pattern).replace(r"\{stem\}", "(?P<stem>.+)", 1).replace(r"\{tag\}", tags, 1)
        patterns = [own] * (self.pattern != "{stem}") + [f"(?P<stem>.+)-{tags}"] * bool(tag)
        origins = defaultdict(list)
        for path in found:
            for stem in _stems(path):
                origins[path.parent, _folded(stem)].append(path)

        def is_result(path: Path, match: re.Match[str]) -> bool:
            its_tag = match.groupdict().get("tag", tag)
            candidates = origins[path.parent, _folded(match["stem"])]
            return any(its_tag == tag or _is_scaled(origin, path, its_tag) for origin in candidates)

        matches = ((path, re.fullmatch(pattern, path.stem, re.DOTALL)) for path in found for pattern in patterns)
        return {path for path, match in matches if match and is_result(path, match)}

    def targets(self, sources: list[Source], folder: str | None) -> dict[Source, Path]:
        """Inputs that share a stem keep their extensions in the name; if that is not enough, they are numbered."""

        def place(source: Source, stem: str) -> Path:
            return (source.path.parent if folder is None else folder / source.below) / self.name(source.path, stem)

        def gives_way(source: Source) -> bool:
            return source.path.suffix[1:].lower() in GIVING_WAY

        wishes = {source: _key(place(source, _stems(source.path)[0])) for source in sources}
        claims = Counter(wishes.values())
        firm_claims = Counter(wish for source, wish in wishes.items() if not gives_way(source))
        inputs = {_key(source.path): source for source in sources}
        taken: set[str] = set()
        targets = {}
        for source in sorted(sources, key=gives_way):
            plain, extended = _stems(source.path)
            alone = (claims if gives_way(source) else firm_claims)[wishes[source]] == 1
            stem = plain if alone or wishes[source] == _key(source.path) else extended
            candidates: Iterator[str] = chain([stem], (f"{stem}-{number}" for number in count(2)))
            places = (place(source, each) for each in candidates)
            targets[source] = next(
                path for path in places if (key := _key(path)) not in taken and inputs.get(key, source) == source
            )
            taken.add(_key(targets[source]))
        return {source: targets[source] for source in sources}


def _stems(source: Path) -> tuple[str, str]:
    stem = "image" if str(source) == STANDARD else source.stem
    while len(os.fsencode(stem)) > LONGEST_STEM:
        stem = stem[:-1]
    return stem, stem + source.suffix[:10].replace(".", "-")


def _is_scaled(origin: Path, result: Path, tag: str) -> bool:
    with suppress(ErdliteError, ValueError):
        view = sizing_of_tag(tag).view(read_size(origin))
        return (view.width, view.height) == read_size(result)
    return False


def _key(path: Path) -> str:
    return _folded(os.path.realpath(path))


def _folded(name: str) -> str:
    """Equal for names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()
