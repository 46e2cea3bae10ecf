"""The examples in the README, the docs and the help are run, in order, in a folder of small made-up pictures."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import warnings
from dataclasses import asdict
from pathlib import Path

import pytest
from PIL import Image

import erdlite
from erdlite.cli import main
from erdlite.cli.methods import as_markdown
from erdlite.cli.program import MODULES, build_parser
from tests.files.made import logo

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PICTURES = ("logo.png", "photo.jpg", "photos/one.jpg", "photos/two.png", "drawings/one.png", "scans/one.png")
PICTURES += ("logo.jpg", "signature.jpg", "sketch.png", "sprite.png")


def examples(page):
    """Each Python block, and each line of a shell block that calls erdlite."""
    for language, code in re.findall(r"^ *```(\w*)\n(.*?)^ *```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE):
        if language == "python":
            yield "python", code
        elif language in ("", "sh", "bash", "shell", "console"):
            lines = (line.strip().removeprefix("$ ") for line in code.replace("\\\n", "").splitlines())
            yield from (("shell", line) for line in lines if line.startswith("erdlite "))


def run_line(line):
    words = shlex.split(line, comments=True)
    if not {"|", "<", ">"} & set(words):
        try:
            return main(words[1:])
        except SystemExit as stop:  # --help
            return stop.code
    if not shutil.which("bash"):
        pytest.skip("an example with a pipe needs bash")
    script = f'erdlite() {{ {shlex.quote(sys.executable)} -m erdlite "$@"; }}; set -o pipefail; {line}'
    return subprocess.run(["bash", "-c", script], env=os.environ | {"PYTHONPATH": str(ROOT)}, check=False).returncode


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("erdlite.cli.sketch.LONG_SIDE", 128)
    for name, value in asdict(erdlite.limits).items():
        monkeypatch.setattr(erdlite.limits, name, value)  # so that they are put back
    for name in PICTURES:
        Path(name).parent.mkdir(exist_ok=True)
        Image.fromarray(logo(32)).save(name)
    variables = {}
    for language, code in examples(page):
        if language == "shell":
            assert run_line(code) == 0, code
        else:
            with warnings.catch_warnings(action="ignore", category=erdlite.ErdliteWarning):
                exec(compile(code, page.name, "exec"), variables)


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_the_examples_in_the_help_are_well_formed(module):
    lines = [line for name, text in vars(module).items() if name.endswith("EXAMPLES") for line in text.splitlines()]
    commands = [re.split(r"  | [<>] ", line.strip())[0] for line in lines if line.strip() and "--help" not in line]
    assert commands
    for command in commands:
        assert build_parser().parse_args(command.split()[1:]).run


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


def test_the_page_of_methods_is_current():
    page = (ROOT / "docs/methods.md").read_text("utf-8")
    assert page == as_markdown(), "run: erdlite methods --markdown > docs/methods.md"
