"""The page waits for every module that its first result imports."""

import subprocess
import sys

FIRST_RESULT = """
import sys
from erdlite.bridge import session
from erdlite.steps import drain

drain(session.open_file(1, open("site/samples/sprite.png", "rb").read()))
for method in ("fit", "bicubic"):
    drain(session.prepare(1, {"method": method, "options": {}}))
    drain(session.paint(1, {"method": method, "options": {}}, (8, 8), (0, 0, 8, 8)))
print(*sys.modules)
"""
LATER = ("animation", "api", "evaluate", "files.meshes", "fit.budgeted", "generate.generator", "raster.srcnn", "vector")


def test_the_first_result_imports_nothing_that_only_later_work_needs(pytestconfig):
    command = sys.executable, "-c", FIRST_RESULT
    imported = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True, check=True).stdout
    assert "erdlite.fit.stages" in imported.split()
    assert [name for name in LATER if f"erdlite.{name}" in imported.split()] == []
