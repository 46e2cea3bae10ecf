"""Each stage of `fit` and `mis`, in the page against native."""

import base64
import time
from pathlib import Path

from benchmarks.common import SIDE, report, sample
from benchmarks.page import timing
from benchmarks.page.bench import Bench

ROUNDS = 3
TARGETS = {"fit": 3, "mis": None}

START = """async (source) => {
  window.python = new (await import("/assets/python.js")).Python();
  await python.call("builtins", "exec", ["__import__('pathlib').Path('timing.py').write_text(source)", { source }]);
  await python.call("builtins", "exec", ["import timing", {}]);
}"""
TIME = """([pixels, ...rest]) => {
  return python.call("timing", "time_stages", [Uint8Array.from(atob(pixels), (byte) => byte.charCodeAt(0)), ...rest]);
}"""


def measure_stages(bench: Bench) -> None:
    with bench.new_page() as page:
        page.goto(bench.server.url + "notices.html")
        page.evaluate(START, Path(timing.__file__).read_text(encoding="utf-8"))
        for method, target in TARGETS.items():
            for name in ("drawing", "photo"):
                pixels = sample(name, (SIDE, SIDE)).tobytes()
                before = time.process_time(), bench.renderer()["cpuTime"]
                native = timing.time_stages(pixels, SIDE, method, ROUNDS)
                in_page = page.evaluate(TIME, [base64.b64encode(pixels).decode(), SIDE, method, ROUNDS])
                print(f"  {f'{method}, {SIDE}×{SIDE} {name} at 4×':<40}{'native':>9}{'page':>9}")
                for stage, seconds in native.items():
                    _row(stage, seconds, in_page.get(stage, 0))
                _row("all", sum(native.values()), sum(in_page.values()), target)
                spent = time.process_time() - before[0], bench.renderer()["cpuTime"] - before[1]
                _row("all, mean processor time", spent[0] / ROUNDS, spent[1] / ROUNDS)


def _row(stage: str, native: float, in_page: float, target: float | None = None) -> None:
    report(f"  {stage:<38}{native * 1e3:6.0f} ms{in_page * 1e3:6.0f} ms", in_page / native, "×", target)
