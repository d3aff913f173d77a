"""How far a sweep is: a bar on a terminal, plain lines in a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

_LONGEST_NAME = 120


@dataclass
class Tally:
    """``failed`` are those of the cases ``done`` that do not pass. ``computed`` were done in this run."""

    total: int
    done: int = 0
    failed: int = 0
    computed: int = 0
    started: float = field(default_factory=time.monotonic)

    @property
    def left(self) -> int:
        return self.total - self.done

    def add(self, passes: bool, count: int = 1) -> None:
        self.done += count
        self.failed += 0 if passes else count

    def __str__(self) -> str:
        text = f"{self.done} done, {self.failed} failed, {self.left} left"
        if not self.computed or not self.left:
            return text
        return f"{text}, about {duration((time.monotonic() - self.started) / self.computed * self.left)} more"


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours >= 48:
        return f"{hours / 24:.0f} days"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def printable(text: str, longest: int = _LONGEST_NAME) -> str:
    """A user's text on one line, with no control character."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


class Watcher:
    """Is told how a sweep goes, and says nothing."""

    def note(self, text: str) -> None:
        pass

    def counted(self, tally: Tally) -> None:
        pass

    def finished(self, tally: Tally, name: str, status: str) -> None:
        pass


class _Lines(Watcher):
    def note(self, text: str) -> None:
        # A log that cannot be written is no reason to stop.
        with suppress(OSError):
            print(f"{time.strftime('%H:%M:%S')} {text}", file=sys.stderr, flush=True)

    def finished(self, tally: Tally, name: str, status: str) -> None:
        self.note(f"{tally}. {printable(name)}: {status}")


class _Bar(Watcher):
    def __init__(self, bar: Any) -> None:
        self._bar = bar
        self._task = bar.add_task("Reading the cases", total=None)

    def note(self, text: str) -> None:
        self._bar.console.print(text, markup=False, highlight=False, emoji=False, soft_wrap=True)

    def counted(self, tally: Tally) -> None:
        self._bar.update(self._task, description=str(tally), total=tally.total, completed=tally.done)

    def finished(self, tally: Tally, name: str, status: str) -> None:
        self.counted(tally)


@contextmanager
def watching(shown: bool = True) -> Iterator[Watcher]:
    """Progress goes to standard error."""
    if not shown or not sys.stderr.isatty():
        yield _Lines() if shown else Watcher()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = BarColumn(bar_width=24), TextColumn("{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        yield _Bar(bar)
