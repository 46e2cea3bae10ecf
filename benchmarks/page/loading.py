"""The first visit: bytes and seconds."""

import gzip
import shutil
import statistics
import time
from collections.abc import Iterable
from pathlib import Path

from benchmarks.common import report
from benchmarks.page.bench import Bench, wait_for_result
from builder.runtime import CORE

ROUNDS = 5
PACKED = (".png", ".webp", ".jpg", ".zip", ".whl")  #: hosts do not compress these again

BARE_WORKER = """
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packageBaseUrl: `${origin}/runtime/`, packages: ["numpy", "pillow"] });
pyodide.runPython("import numpy, PIL.Image");
postMessage("ready");
"""
START_BARE = """() => new Promise((resolve, reject) => {
  Object.assign(new Worker("/bare/worker.js", { type: "module" }), { onmessage: () => resolve(), onerror: reject });
})"""
# Ready means that the studio's own Python is imported too.
START_OURS = """async () => {
  const { Python } = await import("/assets/python.js");
  await new Python().call("builtins", "exec", ["import erdlite.bridge.session", {}]);
}"""


def measure_bytes(bench: Bench) -> None:
    with bench.new_page() as page:
        page.context.route("**/assets/worker.js*", lambda route: route.fulfill(content_type="text/javascript"))
        page.goto(bench.server.url)
        page.wait_for_timeout(3000)
        report("first view without Python, gzipped", _compressed(bench.server.sent) / 1e3, "KB", 200)
    bench.server.sent.clear()
    with bench.new_page("allow") as page:
        page.goto(bench.server.url)
        wait_for_result(page)
        report("to the first result, gzipped", _compressed(bench.server.sent) / 1e6, "MB", 12)
        page.wait_for_function("() => navigator.serviceWorker.controller")
        report("until stored for offline use, gzipped", _compressed(bench.server.sent) / 1e6, "MB")


def measure_ready(bench: Bench) -> None:
    bare = bench.server.folder / "bare"
    shutil.copytree(CORE, bare, dirs_exist_ok=True)
    (bare / "worker.js").write_text(BARE_WORKER, encoding="utf-8")
    rounds = [(_time_start(bench, START_BARE), _time_start(bench, START_OURS)) for _ in range(ROUNDS)]
    for which, clock in enumerate(("by the clock", "in processor time")):
        theirs, ours = (statistics.median(times[side][which] for times in rounds) for side in (0, 1))
        report(f"bare Pyodide with NumPy and Pillow, {clock}", theirs, "s")
        report(f"erdlite, {clock}", ours, "s")
        report("ratio", ours / theirs, "×", 1.3)


def _time_start(bench: Bench, script: str) -> tuple[float, float]:
    with bench.new_page() as page:
        page.goto(bench.server.url + "notices.html")
        clock, processor = time.perf_counter(), bench.renderer()["cpuTime"]
        page.evaluate(script)
        return time.perf_counter() - clock, bench.renderer()["cpuTime"] - processor


def _compressed(files: Iterable[Path]) -> int:
    files = list(files)  # the server goes on adding to its list
    return sum(
        file.stat().st_size if file.suffix in PACKED else len(gzip.compress(file.read_bytes(), 6)) for file in files
    )
