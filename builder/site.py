"""Putting the site together."""

import importlib
from collections.abc import Collection
from pathlib import Path

from builder.assets import bundle_assets
from builder.commands import BuildError
from builder.node import prepare_node
from builder.notices import notices_page
from builder.offline import SERVICE_WORKER, app_files, with_service_worker
from builder.pages import complete_page
from builder.paths import BUILDER, ROOT, SITE
from builder.runtime import runtime_files
from builder.steps import Files, cached_step, files_under, inside

#: Modules of this package that each fill the folder of their name. Each has `INPUTS` and `build(out)`.
CONTENT = ("samples", "lessons")


def site_files(without: Collection[str] = ()) -> Files:
    """Every file of the site but the service worker's list, less the parts named in `without`."""
    prepare_node()
    runtime, runtime_index = runtime_files()
    assets, npm_packages = bundle_assets(runtime_index, without)
    files = runtime | assets | app_files()
    if "studio" not in without:
        files["index.html"] = (SITE / "index.html").read_bytes()
    for name in CONTENT:
        if name not in without:
            files |= inside(name, _content(name))
    files["notices.html"] = notices_page(files, npm_packages)
    return files | {path: complete_page(path, page, files) for path, page in files.items() if path.endswith(".html")}


def build_site(out: Path, without: Collection[str] = ()) -> None:
    _check_replaceable(out)
    write_site(out, with_service_worker(site_files(without)))


def write_site(out: Path, files: Files) -> None:
    """Make the folder hold these files and no others. Hidden entries, such as a host's .git, are left alone."""
    for path in files_under(out):
        name = path.relative_to(out).as_posix()
        if name not in files and not name.startswith("."):
            path.unlink()
    # The service worker marks the folder as ours, so it goes first: a build that is cut short can be run again.
    for name in sorted(files, key=lambda name: name != SERVICE_WORKER):
        path = out / name
        if not path.is_file() or path.read_bytes() != files[name]:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files[name])


def _check_replaceable(out: Path) -> None:
    if out.is_file():
        raise BuildError(f"{out} is a file, not a folder")
    marker = out / SERVICE_WORKER
    ours = marker.is_file() and b"runtime/erdlite-" in marker.read_bytes()
    if not ours and any(not path.name.startswith(".") for path in out.glob("*")):
        raise BuildError(f"{out} holds files that are not an earlier build, and a build would delete them")


def _content(name: str) -> Files:
    module = importlib.import_module(f"builder.{name}")
    code = [BUILDER / name, BUILDER / f"{name}.py", BUILDER / "requirements-site.txt"]
    return cached_step(name, [*code, *(ROOT / path for path in module.INPUTS)], module.build)
