"""Artwork and fonts from pinned npm packages. They are fetched on first use, and kept in `build/`."""

import tarfile
from functools import cache

from builder.commands import run
from builder.node import prepare_node
from builder.paths import ROOT

FOLDER = ROOT / "build" / "packages"
VERSIONS = {
    "@fontsource/caveat": "5.3.0",
    "@fontsource/inter": "5.3.1",
    "@fontsource/lora": "5.3.0",
    "@fontsource/merriweather": "5.3.0",
    "@fontsource/nunito": "5.3.1",
    "@fontsource/pt-serif": "5.3.0",
    "@fontsource/roboto": "5.3.0",
    "@fontsource/source-code-pro": "5.3.1",
    "@iconify-json/logos": "1.2.21",
    "@iconify-json/lucide": "1.2.164",
    "@iconify-json/noto": "1.2.9",
    "flag-icons": "7.6.0",
}


@cache
def files_of(package: str) -> dict[str, bytes]:
    """The contents of a package, by their paths within it."""
    archive = FOLDER / f"{package.lstrip('@').replace('/', '-')}-{VERSIONS[package]}.tgz"
    if not archive.is_file():
        prepare_node()
        FOLDER.mkdir(parents=True, exist_ok=True)
        run("npm", "pack", "--silent", "--pack-destination", FOLDER, f"{package}@{VERSIONS[package]}", capture=True)
    with tarfile.open(archive) as members:
        opened = ((member.name, members.extractfile(member)) for member in members)
        return {name.removeprefix("package/"): file.read() for name, file in opened if file}
