"""The studio at work: how long its main thread is held, and how much memory it takes."""

import json

from benchmarks.common import report, sample
from benchmarks.page.bench import Bench, enlarge

IMAGES = 20


def measure_tasks(bench: Bench) -> None:
    with bench.studio() as page:
        bench.browser.start_tracing(page=page, categories=["disabled-by-default-devtools.timeline"])
        for name, side in (("drawing", 384), ("photo", 512)):
            enlarge(page, sample(name, (side, side)), f"{name}.png")
        events = json.loads(bench.browser.stop_tracing())["traceEvents"]
    main = {(event["pid"], event["tid"]) for event in events if event["args"].get("name") == "CrRendererMain"}
    tasks = [event for event in events if event["name"] == "RunTask" and (event["pid"], event["tid"]) in main]
    report("longest main-thread task, by the clock", max(task.get("dur", 0) for task in tasks) / 1e3, "ms", 100)
    report("longest main-thread task, in processor time", max(task.get("tdur", 0) for task in tasks) / 1e3, "ms", 100)


def measure_memory(bench: Bench) -> None:
    levels = []
    with bench.studio() as page:
        tools = page.context.new_cdp_session(page)
        for number in range(IMAGES):
            # Each has a size of its own, so that no cache can answer and no result can pass for another's.
            enlarge(page, sample(("drawing", "photo")[number % 2], (256 + number, 256)), f"{number}.png")
            tools.send("HeapProfiler.collectGarbage")
            levels.append(bench.memory("VmRSS"))
    for count in range(5, IMAGES + 1, 5):
        report(f"highest after images {count - 4} to {count}", max(levels[count - 5 : count]), "MiB")
