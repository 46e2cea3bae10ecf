from dataclasses import dataclass

import pytest
from PIL import Image

from erdlite.cli import main
from tests.files.made import logo


@dataclass
class Run:
    code: int
    out: str
    err: str


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A working folder that holds logo.png."""
    monkeypatch.chdir(tmp_path)
    Image.fromarray(logo()).save("logo.png")
    return tmp_path


@pytest.fixture
def command(here, capsys):
    """Run `erdlite` in this process, on words split at spaces and any further whole ones."""

    def run(line, *words):
        return Run(main([*line.split(), *words]), *capsys.readouterr())

    return run
