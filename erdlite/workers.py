"""Spreading work over processes, so that one that is killed takes only its own item with it."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from erdlite.budget import limits
from erdlite.signals import stopping_cleanly

Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_ON_WINDOWS = 60  #: it waits for at most 63 handles at once, and Python adds some of its own


def spread(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    processes: int,
    tick: Callable[[], object],
    clean_up: Callable[[Item], object] = lambda _: None,
) -> Generator[tuple[Item, Result | None], None, None]:
    """Yield each item as it is finished, with None for a result if its process died. `tick` is called in waits.

    `clean_up` gets each item whose process died or was stopped, once that process is gone. Such a process may not have
    run its own `finally` blocks: on Windows, stopping one kills it outright.

    A daemonic process, such as a worker of `multiprocessing.Pool` or of Dask, may start none, and does the work itself.
    """
    if multiprocessing.current_process().daemon:
        for item in items:
            tick()
            yield item, work(item)
        return
    if sys.platform == "win32":
        processes = min(processes, MOST_ON_WINDOWS)
    waiting = list(reversed(items))
    workers: dict[Any, BaseProcess] = {}
    busy: dict[Any, Item] = {}
    idle: list[Any] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < processes:
                line = idle.pop() if idle else _start(work, workers)
                busy[line] = waiting.pop()
                with suppress(OSError):  # its death is noticed below
                    line.send(busy[line])
            tick()
            ready: list[Any] = wait(list(busy), timeout=0.5)
            for line in ready:
                try:
                    result = line.recv()
                    idle.append(line)
                except (EOFError, OSError):
                    result = None
                    workers[line].join()
                    clean_up(busy[line])
                yield busy.pop(line), result
    finally:
        for line, process in workers.items():
            line.close()
            if line in busy:
                process.terminate()
        for process in workers.values():
            process.join()
        for item in busy.values():
            clean_up(item)


def _start(work: Callable[[Any], object], workers: dict[Any, BaseProcess]) -> Any:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(work, theirs, asdict(limits)), daemon=True)
    with _ctrl_c_held_back():
        process.start()
        workers[ours] = process
    theirs.close()
    return ours


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Ctrl-C reaches every process in the terminal. A worker started here never hears it; its parent stops it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # starting this helper would let the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(work: Callable[[Any], object], line: Connection, parent_limits: dict[str, int]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    vars(limits).update(parent_limits)
    with stopping_cleanly(), suppress(EOFError, ConnectionError):
        while True:
            line.send(work(line.recv()))
