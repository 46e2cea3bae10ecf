"""Imports run one way, in the order of the table in docs/architecture.md."""

import ast
import re
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TABLE = (ROOT / "docs/architecture.md").read_text("utf-8").split("| modules | job |")[1].split("\n\n")[0]
ROWS = {name: row for row, line in enumerate(TABLE.splitlines()) for name in re.findall(r"`(\w+)`", line)}
PARTS = sorted(path.stem for path in (ROOT / "erdlite").iterdir() if path.name[0] != "_" and path.name != "py.typed")


def imported(node):
    """What the code imports when it runs, inside functions too."""
    if isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


@pytest.mark.parametrize("part", PARTS)
def test_a_part_imports_nothing_from_a_later_row_and_no_reference_library(part):
    for path in [*(ROOT / "erdlite").glob(f"{part}.py"), *(ROOT / "erdlite" / part).rglob("*.py")]:
        for name in imported(ast.parse(path.read_text("utf-8"))):
            package, _, rest = name.partition(".")
            assert package not in ("scipy", "skimage", "triangle"), f"{path.name} imports {name}"
            if package == "erdlite":
                assert ROWS.get(rest.split(".")[0], 0) <= ROWS[part], f"{path.name} imports {name}"


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


@pytest.mark.parametrize("folder", sorted(path.parent for path in ROOT.glob("erdlite/**/__init__.py")), ids=module_name)
def test_the_modules_and_subfolders_of_a_folder_import_in_no_circle(folder):
    prefix, needs = module_name(folder) + ".", defaultdict(set)
    for path in folder.rglob("*.py"):
        part = path.relative_to(folder).parts[0].removesuffix(".py")
        names = [name for name in imported(ast.parse(path.read_text("utf-8"))) if name.startswith(prefix)]
        needs[part] |= {name.removeprefix(prefix).split(".")[0] for name in names} - {part}
    TopologicalSorter(needs).prepare()  # raises CycleError, which names the circle
