"""The slow stage of a method, as work that can be left and taken up again, with its steps kept for showing."""

import time
from collections.abc import Iterator
from typing import Any

from erdlite.bridge.tiled import TiledFit
from erdlite.steps import Step, Steps


class Run:
    """Whoever iterates over a run moves it on. One who stops early leaves it for the next, so no work is lost."""

    def __init__(self, work: Steps[Any], most_frames: int, fit: TiledFit | None = None) -> None:
        self.result: Any = None
        self.fit = fit  #: that the work is of, if it is done in tiles
        self.notes: dict[str, None] = {}  #: each once, in order
        self.seconds = 0.0
        self._work: Steps[Any] | None = work
        self._failure: Exception | None = None
        self._most_frames = most_frames
        self._stages: list[_Stage] = []

    def __iter__(self) -> Iterator[Step]:
        while step := self._advance():
            yield step
        if self._failure:
            raise self._failure

    @property
    def finished(self) -> bool:
        """Whether there is a result."""
        return self._work is None and self._failure is None

    @property
    def steps(self) -> list[Step]:
        """The steps so far that have something to show."""
        return [step for stage in self._stages for step in stage.frames]

    def _advance(self) -> Step | None:
        if self._work is None:
            return None
        start = time.perf_counter()
        try:
            step = next(self._work)
        except StopIteration as end:
            self._work, self.result = None, end.value
            return None
        except Exception as failure:
            self._work, self._failure = None, failure
            return None
        finally:
            self.seconds += time.perf_counter() - start
        if step.note:
            self.notes[step.note] = None
        if step.draw and self._most_frames:
            self._record(step)
        return step

    def _record(self, step: Step) -> None:
        if self._stages and self._stages[-1].last.name == step.name:
            self._stages[-1].add(step)
        else:
            self._stages.append(_Stage(step, self._most_frames))


class _Stage:
    """A stage's frames, thinned evenly as they come, since each holds on to arrays. The last is always kept."""

    def __init__(self, first: Step, most: int) -> None:
        self.last = first
        self._earlier: list[Step] = []
        self._most, self._stride, self._passed = most, 1, 0

    @property
    def frames(self) -> list[Step]:
        return [*self._earlier, self.last]

    def add(self, frame: Step) -> None:
        if self._most > 1 and self._passed % self._stride == 0:
            self._earlier.append(self.last)
        if len(self._earlier) >= self._most:
            self._earlier, self._stride = self._earlier[::2], 2 * self._stride
        self.last, self._passed = frame, self._passed + 1
