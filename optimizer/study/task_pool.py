"""One search's processes. This one works too, so a short search never waits for another to start.

A task is a function of the space and of plain arguments. Each process keeps a space of its own, and with it
the tables; no answer depends on which tables are there, so none depends on who gave it.
"""

import gc
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from crankpress.model.press.press import Press
from crankpress.model.press.spec import PressSpec
from crankpress.optimizer.space.allowed import Narrowing
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.capacity import process_count
from crankpress.optimizer.study.workers import end_process, one_process

Answer = TypeVar("Answer")

# Ctrl-C does not end an untimed wait on Windows.
_POLL_S = 0.25
_TABLE_BYTES = 150 * 2**20
# The tables are counted again once the tasks have taken so many times as long as the last count.
_WORK_PER_COUNT = 30
_KEPT_BYTES = 4 * 2**20


@dataclass(eq=False)
class Submitted(Generic[Answer]):
    """A task that was handed in. ``answers`` is empty until it is done."""

    function: Callable[..., Answer]
    arguments: tuple[Any, ...]
    answers: tuple[Answer, ...] = ()


class SpaceHolder:
    """A process's space."""

    def __init__(self, space: Space) -> None:
        self._space, self._next_count = space, 0.0
        # Having freed so large a block, glibc keeps smaller ones instead of mapping each array afresh.
        np.empty(_KEPT_BYTES, np.uint8)

    def do(self, function: Callable[..., Answer], arguments: tuple[Any, ...]) -> Answer:
        if (start := time.process_time()) >= self._next_count:
            self._space.tables.trim(_TABLE_BYTES)
            self._next_count = start + _WORK_PER_COUNT * (time.process_time() - start)
        return function(self._space, *arguments)


_holders: list[SpaceHolder] = []


def _set_up(spec: PressSpec, narrowing: Narrowing, joined: dict[str, Any]) -> None:
    from joblib.externals.loky import process_executor

    # loky takes growth by 300 MB for a leak and replaces the process, and the new one would have no space.
    process_executor._MAX_MEMORY_LEAK_SIZE = sys.maxsize
    _holders.append(SpaceHolder(Space(Press(spec), narrowing, joined)))
    gc.freeze()


def _do(function: Callable[..., Answer], arguments: tuple[Any, ...]) -> Answer:
    return _holders[-1].do(function, arguments)


class TaskPool:
    """Up to ``size`` processes, which take tasks in the order given. Closing ends the others."""

    def __init__(self, space: Space, jobs: int | None) -> None:
        self.space, self.size = space, process_count(jobs)
        self._holder = SpaceHolder(space)
        self._waiting: deque[Submitted[Any]] = deque()
        self._changed, self._is_closed = threading.Condition(), False
        # Each other process, with the last thing that it was asked.
        self._others: dict[Any, Future[Any]] = {}

    def grow(self, size: int) -> None:
        """Start processes, as far as the jobs allow."""
        while len(self._others) + 1 < min(size, self.size):
            process = one_process()
            try:
                asked = process.submit(
                    _set_up, self.space.press.spec, self.space.narrowing, self.space.joined
                )
            except OSError:
                self.size = len(self._others) + 1
                return
            self._others[process] = asked
            threading.Thread(target=self._feed, args=(process,), daemon=True).start()

    def submit(self, function: Callable[..., Answer], *arguments: Any) -> Submitted[Answer]:
        with self._changed:
            self._waiting.append(submission := Submitted(function, arguments))
            self._changed.notify_all()
        return submission

    def withdraw(self, submission: Submitted[Any]) -> None:
        with self._changed:
            if submission in self._waiting:
                self._waiting.remove(submission)

    def answer(self, submission: Submitted[Answer]) -> Answer:
        """Do the task here unless another process has taken it, and meanwhile the next ones."""
        while not submission.answers:
            with self._changed:
                if not self._changed.wait_for(lambda: submission.answers or self._waiting, _POLL_S):
                    continue
                if submission.answers:
                    break
                taken = submission if submission in self._waiting else self._waiting[0]
                self._waiting.remove(taken)
            taken.answers = (self._holder.do(taken.function, taken.arguments),)
        return submission.answers[0]

    def _feed(self, process: Any) -> None:
        """If a process fails, its task is done by another; an error in the task itself then shows here."""
        submission = None
        try:
            self._others[process].result()
            while True:
                with self._changed:
                    self._changed.wait_for(lambda: self._waiting or self._is_closed)
                    if self._is_closed:
                        return
                    submission = self._waiting.popleft()
                    asked = self._others[process] = process.submit(
                        _do, submission.function, submission.arguments
                    )
                submission.answers, submission = (asked.result(),), None
                with self._changed:
                    self._changed.notify_all()
        except Exception:
            with self._changed:
                self._waiting.extendleft([submission] if submission else [])
                self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
        for process, asked in self._others.items():
            end_process(process, asked)
        self.space.tables.clear()
