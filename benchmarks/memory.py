"""Peak memory."""

import multiprocessing
import re
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.common import FACTOR, Setup, report
from erdlite import scale
from erdlite.arrays import Array

STATUS = Path("/proc/self/status")


def measure_memory(setup: Setup) -> None:
    """Arrays held while working, and the peak of a whole new process."""
    drawing = setup.drawings[0]
    tracemalloc.start()
    output = scale(setup.filled(drawing, 1920, 768), FACTOR)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    report("fit, 1.5 MP drawing at 4×, beside the output", (peak - output.nbytes) / 2**20, "MiB", 400)
    for method in ("fit", "mis"):
        _report_process(f"{method}, 1 MP drawing at 4×", setup.filled(drawing, 1000, 1000), FACTOR, method, 1024)
    _report_process("fit, 12 MP photo at 2×", setup.filled(setup.photo, 4000, 3000), 2, "fit", 2048)


def _report_process(what: str, image: Array, factor: int, method: str, target: int) -> None:
    if not STATUS.exists():
        print(f"  {what}: not measured, as only Linux tells a process's peak")
        return
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        report(f"{what}, whole process", pool.submit(_peak, image, factor, method).result(), "MiB", target)


def _peak(image: Array, factor: int, method: str) -> float:
    scale(image, factor, method=method)
    return peak_mebibytes()


def peak_mebibytes() -> float:
    """The most memory that this process has held. Only Linux tells it."""
    return int(re.findall(r"VmHWM:\s*(\d+) kB", STATUS.read_text(encoding="utf-8"))[0]) / 1024
