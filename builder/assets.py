"""The site's scripts and styles, bundled by esbuild."""

import json
import re
import tempfile
from collections.abc import Collection
from pathlib import Path

from builder.commands import run
from builder.paths import BUILDER, ROOT, SITE
from builder.steps import Files, read_folder


def bundle_assets(runtime_index: str, without: Collection[str]) -> tuple[Files, list[Path]]:
    """Bundle each site/NAME/main.js and main.css as assets/NAME.*. Also return the npm packages that went in."""
    folders = sorted(path.name for path in SITE.iterdir() if path.is_dir() and path.name not in without)
    with tempfile.TemporaryDirectory() as out:
        sources = json.loads(run("node", BUILDER / "bundle.js", out, runtime_index, *folders, capture=True))
        files = read_folder(Path(out))
    packages = {found[0] for source in sources if (found := re.match(r".*node_modules/(@[^/]+/)?[^/]+", source))}
    return files, [ROOT / package for package in sorted(packages)]
