"""Many independent tasks on this machine's cores. No task can take the others down.

``joblib.Parallel`` gives up all its tasks when one worker dies, and cannot stop a single task. So each
worker here is a one-process executor of joblib's own engine, loky, which needs no ``fork``.
"""

import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from crankpress.optimizer.study.capacity import may_have_children, process_count

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_POLL_S = 0.25
# A worker may die through no fault of its task: killed by hand, or for another program's memory.
ATTEMPTS = 2
_ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "BLIS_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ),
    "1",
)


@dataclass(frozen=True)
class Failure:
    """What stands in place of an answer: the task raised an error, its worker died, or it was stopped."""

    kind: Literal["error", "died", "stopped"]
    reason: str


DIED = Failure("died", "its worker died twice, perhaps for lack of memory")


def run_locally(
    function: Callable[[Task], Answer],
    tasks: Iterable[Task],
    *,
    jobs: int | None = None,
    stop_after_s: float | None = None,
) -> Generator[tuple[Task, Answer | Failure], None, None]:
    """Each task with its answer, as they finish. Tasks are drawn only as workers fall free.

    ``tasks`` is asked again after each answer, so an iterator that has run dry may be filled anew.

    Closing the generator ends the workers, and so does the death of this process. A process that may
    have no children does the tasks itself.
    """
    if not may_have_children():
        yield from ((task, answer_within(stop_after_s, function, task)) for task in tasks)
        return
    waiting = iter(tasks)
    workers: list[_Worker[Task]] = [_Worker(function, stop_after_s) for _ in range(process_count(jobs))]
    finished: list[tuple[Task, Answer | Failure]] = []
    try:
        while True:
            # Workers get their next tasks first, so that they work while the caller stores the answers.
            for worker, task in zip([each for each in workers if not each.future], waiting, strict=False):
                worker.start(task)
            yield from finished
            busy = {worker.future: worker for worker in workers if worker.future}
            if not (busy or finished):
                return
            wait(busy, _POLL_S, FIRST_COMPLETED)
            finished = [answered for worker in busy.values() if (answered := worker.collect())]
    finally:
        for worker in workers:
            worker.kill()


class _Worker(Generic[Task]):
    """One process, which is started for its first task and replaced when it dies."""

    def __init__(self, function: Callable[[Task], Any], stop_after_s: float | None) -> None:
        self.future: Future[Any] | None = None
        self._function, self._stop_after_s = function, stop_after_s
        self._executor: Any = None

    @property
    def executor(self) -> Any:
        if self._executor is None:
            self._executor = one_process()
        return self._executor

    def start(self, task: Task, attempt: int = 1) -> None:
        self._task, self._attempt, self._started = task, attempt, time.monotonic()
        try:
            self.future = self.executor.submit(_answer, self._function, task)
        except BrokenExecutor as error:
            self.future = Future()
            self.future.set_exception(error)

    def collect(self) -> tuple[Task, Any] | None:
        """The task and its answer, once there is one."""
        assert self.future
        if not self.future.done():
            if self._stop_after_s is None or time.monotonic() - self._started < self._stop_after_s:
                return None
            self.kill()
            return self._task, _stopped(self._stop_after_s)
        future, self.future = self.future, None
        error = future.exception()
        if not isinstance(error, BrokenExecutor):
            return self._task, _failed(error) if error else future.result()
        self.kill()
        if self._attempt < ATTEMPTS:
            self.start(self._task, self._attempt + 1)
            return None
        return self._task, DIED

    def kill(self) -> None:
        if self._executor is not None:
            end_process(self._executor, self.future)
        self._executor = self.future = None


def one_process() -> Any:
    """An executor whose one process has one thread, and dies with this one."""
    from joblib.externals.loky import ProcessPoolExecutor

    return ProcessPoolExecutor(1, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD)


def end_process(executor: Any, last: Future[Any] | None) -> None:
    # loky's own thread fails if it is shut down before it has passed the last task on.
    deadline = time.monotonic() + 1
    while last and not (last.running() or last.done()) and time.monotonic() < deadline:
        time.sleep(0.001)
    executor.shutdown(kill_workers=True)


def _serve(parent_id: int) -> None:
    # Ctrl-C reaches the whole process group, and it is for the parent to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The parent's standard output may be promised to hold nothing but JSON.
    with suppress(OSError):
        os.dup2(2, 1)
    threading.Thread(target=_die_with, args=(parent_id,), daemon=True).start()


def _die_with(parent_id: int) -> None:
    import psutil

    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_POLL_S)
    os._exit(1)


def _answer(function: Callable[[Task], Answer], task: Task) -> Answer | Failure:
    """An error travels as text: not every exception survives pickling."""
    try:
        return function(task)
    except (Exception, SystemExit) as error:
        return _failed(error)


def _failed(error: BaseException) -> Failure:
    return Failure("error", f"{type(error).__name__}: {error}")


def _stopped(after_s: float) -> Failure:
    return Failure("stopped", f"stopped after {after_s:g} s with no answer")


def answer_within(seconds: float | None, function: Callable[[Task], Answer], task: Task) -> Answer | Failure:
    """In a process that is not ours to kill, a task that overruns is only left behind."""
    answers: list[Answer | Failure] = []
    thread = threading.Thread(target=lambda: answers.append(_answer(function, task)), daemon=True)
    thread.start()
    thread.join(seconds)
    return answers[0] if answers else _stopped(seconds or 0)
