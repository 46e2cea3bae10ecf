"""The page of licences for everything that the site redistributes, read from the shipped packages themselves."""

import html
import io
import json
import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from builder.commands import BuildError
from builder.paths import BUILDER
from builder.runtime import core_version
from builder.steps import Files, files_under

LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)

PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Notices · erdlite</title>
<style>
  :root {{ color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }}
  main {{ max-width: 50rem; margin: auto; padding: 1rem; }}
  summary {{ padding: 0.4rem 0; cursor: pointer; }}
  pre {{ white-space: pre-wrap; overflow-wrap: anywhere; font-size: 0.8rem; }}
</style>
</head>
<body>
<main>
<p><a href="./">Back to erdlite</a></p>
<h1>Notices</h1>
<p>This site hands your browser the software below, each under its own licence.
Sample pictures are credited where they are shown.</p>
{notices}
</main>
</body>
</html>
"""


@dataclass(frozen=True)
class Notice:
    title: str
    texts: list[str]


def notices_page(files: Files, npm_packages: Iterable[Path]) -> bytes:
    notices = [_wheel_notice(path, content) for path, content in sorted(files.items()) if path.endswith(".whl")]
    notices += [_pyodide_notice(), *map(_npm_notice, npm_packages)]
    if bare := [notice.title for notice in notices if not notice.texts]:
        raise BuildError(f"found no licence text to ship for {', '.join(bare)}")
    return PAGE.format(notices="\n".join(map(_section, notices))).encode()


def _section(notice: Notice) -> str:
    texts = "<hr>".join(f"<pre>{html.escape(text)}</pre>" for text in dict.fromkeys(notice.texts))
    return f"<details><summary>{html.escape(notice.title)}</summary>{texts}</details>"


def _wheel_notice(path: str, wheel: bytes) -> Notice:
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        names = [name for name in archive.namelist() if LICENCE_FILE.search(name) and not name.endswith((".py", "/"))]
        names.sort(key=lambda name: (".dist-info" not in name, name.count("/")))
        texts = [archive.read(name).decode(errors="replace") for name in names]
    return Notice(" ".join(Path(path).name.split("-")[:2]), texts)


def _npm_notice(folder: Path) -> Notice:
    package = json.loads((folder / "package.json").read_text(encoding="utf-8"))
    paths = [path for path in sorted(folder.iterdir()) if path.is_file() and LICENCE_FILE.match(path.name)]
    return Notice(f"{package['name']} {package['version']}", [path.read_text(encoding="utf-8") for path in paths])


def _pyodide_notice() -> Notice:
    """Pyodide's package has no licence files, so those of its parts are kept in builder/licences/."""
    texts = [f"{path.stem}\n\n{path.read_text(encoding='utf-8')}" for path in files_under(BUILDER / "licences")]
    return Notice(f"Pyodide {core_version()}, Python, and the libraries compiled into them and the wheels", texts)
