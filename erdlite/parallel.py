"""Running jobs that do not depend on each other: in turn, or in several processes.

However they are run, the caller sees one stream of events. `erdlite.bridge.sharing` gives the same stream from the
page's workers.
"""

import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from erdlite.steps import Step, Steps, drain

Result = TypeVar("Result")
#: A piece of work that can be pickled.
Job: TypeAlias = Callable[[], Steps[Result]]


@dataclass(frozen=True, eq=False)
class Working:
    """A step of a job that is being done in this process."""

    number: int
    step: Step


@dataclass(frozen=True, eq=False)
class Done(Generic[Result]):
    number: int
    result: Result


def run_jobs(jobs: Sequence[Job[Result]], processes: int = 1) -> Generator[Working | Done[Result], None, None]:
    """Give each job's result once, in any order. A job whose process dies is done in this one."""
    if processes == 1 or len(jobs) == 1 or sys.platform == "emscripten":
        for number, job in enumerate(jobs):
            yield from _run_here(number, job)
        return
    from erdlite.workers import spread  # the page has no processes

    with closing(spread(_run_numbered, list(enumerate(jobs)), processes, lambda: None)) as outcomes:
        for (number, job), done in outcomes:
            yield from [done] if done else _run_here(number, job)


def _run_here(number: int, job: Job[Result]) -> Generator[Working | Done[Result], None, None]:
    work = job()
    while True:
        try:
            step = next(work)
        except StopIteration as end:
            yield Done(number, end.value)
            return
        yield Working(number, step)


def _run_numbered(numbered: tuple[int, Job[Any]]) -> Done[Any]:
    return Done(numbered[0], drain(numbered[1]()))
