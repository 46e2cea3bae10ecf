"""Times the stages of a method. The same source runs natively and in the page."""

import time

import numpy as np

from erdlite.pipeline import scale_steps
from erdlite.view import View


def time_stages(pixels: bytes, side: int, method: str, rounds: int) -> dict[str, float]:
    """The least seconds that each stage took at 4×. Work counts toward the step that it ends in."""
    image = np.frombuffer(pixels, np.uint8).reshape(side, side, 3)
    best: dict[str, float] = {}
    for _ in range(rounds):
        seconds: dict[str, float] = {}
        last = time.perf_counter()
        for step in scale_steps(image, View.scaled((side, side), 4), method, {}):
            now = time.perf_counter()
            seconds[step.name] = seconds.get(step.name, 0) + now - last
            last = now
        best = {name: min(spent, best.get(name, spent)) for name, spent in seconds.items()}
    return best
