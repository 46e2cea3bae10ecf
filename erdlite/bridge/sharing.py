"""Sharing jobs among the page's workers. `site/studio/helpers.js` is the other side.

Browsers give a static page no shared memory, so a job and its result travel as pickles. The worker that owns the jobs
does them itself, one after another, and between its steps idle workers borrow others. It never waits: when none are
left, it starts on one that is lent, and takes whichever result comes first. So a slow or dead helper holds nothing up.
"""

import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

from erdlite.parallel import Done, Job, Working
from erdlite.steps import Step, Steps

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class PageStep(Step):
    """A step with more to tell the page than its progress."""

    news: Mapping[str, object] = field(default_factory=dict)


class Share(Generic[Result]):
    """So many jobs, each made when its turn comes. Those of the lowest `rank` go first, and ranks may change."""

    def __init__(
        self, count: int, make_job: Callable[[int], Job[Result]], rank: Callable[[int], float] = lambda number: 0
    ) -> None:
        self._name, self._count, self._make_job, self._rank = os.urandom(8).hex(), count, make_job, rank
        self._waiting = set(range(count))
        self._begun: list[int] = []  # and not done yet
        self._arrived: deque[Done[Result]] = deque()
        self._own_progress = 0.0
        _shares[self._name] = self

    def __iter__(self) -> Iterator[Working | Done[Result]]:
        """Work until every job's result has been given, each once."""
        number, work = -1, None
        while self._arrived or self._waiting or self._begun:
            if self._arrived:
                yield self._arrived.popleft()
                continue
            if work is None or number not in self._begun:
                number = self._take() if self._waiting else self._begun[-1]
                work = self._make_job(number)()
            try:
                step = next(work)
            except StopIteration as end:
                self.hand_in(number, end.value)
                work, self._own_progress = None, 0
            else:
                self._own_progress = step.progress
                yield Working(number, step)

    def announce(self, step: Step, **news: object) -> Step:
        """The step with the progress of all the jobs, and with a call for help if any are waiting."""
        done = self._count - len(self._waiting) - len(self._begun)
        if self._waiting:
            news |= {"share": self._name, "waiting": len(self._waiting)}
        progress = min((done + self._own_progress) / self._count, 1)
        return PageStep(step.name, progress, step.caption, step.draw, note=step.note, news=news)

    def lend(self) -> dict[str, Any] | None:
        if not self._waiting:
            return None
        number = self._take()
        return {"number": number, "job": _packed(self._make_job(number)), "waiting": len(self._waiting)}

    def hand_in(self, number: int, result: Result) -> None:
        if number in self._begun or number in self._waiting:
            self.take_back(number)
            self._waiting.remove(number)
            self._arrived.append(Done(number, result))

    def take_back(self, number: int) -> None:
        if number in self._begun:
            self._begun.remove(number)
            self._waiting.add(number)

    def _take(self) -> int:
        number = min(self._waiting, key=lambda number: (self._rank(number), number))
        self._waiting.remove(number)
        self._begun.append(number)
        return number


_shares: WeakValueDictionary[str, Share[Any]] = WeakValueDictionary()


def in_order(name: str, count: int, make_job: Callable[[int], Job[Result]]) -> Iterator[Step | Done[Result]]:
    """Share jobs, and give their results from first to last, with steps called `name` between them."""
    share, wanted = Share(count, make_job), 0
    early: dict[int, Done[Result]] = {}
    for event in share:
        if isinstance(event, Done):
            early[event.number] = event
        yield share.announce(Step(name, 0))
        while wanted in early:
            yield early.pop(wanted)
            wanted += 1


def run_shared(name: str, jobs: Sequence[Job[Result]]) -> Steps[list[Result]]:
    results = []
    for event in in_order(name, len(jobs), jobs.__getitem__):
        if isinstance(event, Done):
            results.append(event.result)
        else:
            yield event
    return results


def lend(share: str) -> dict[str, Any] | None:
    """In the owner: the "number" and the "job" to do next, if any, and how many are still "waiting"."""
    return _shares[share].lend() if share in _shares else None


def perform(job: bytes) -> Generator[None, None, bytes]:
    """In a helper: do a job. It can be abandoned at each step."""
    work = pickle.loads(job)()
    while True:
        try:
            next(work)
        except StopIteration as end:
            return _packed(end.value)
        yield


def hand_in(share: str, number: int, result: bytes | None) -> None:
    """In the owner: take a helper's result. With none, the job is open to all again."""
    if share not in _shares:
        return
    if result is None:
        _shares[share].take_back(number)
    else:
        _shares[share].hand_in(number, pickle.loads(result))


def _packed(value: object) -> bytes:
    return pickle.dumps(value, protocol=4)  # from 5 on, an array that could not be written to arrives so too
