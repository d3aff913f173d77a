"""A search's progress bar. It is drawn on standard error, and only where that is a terminal."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress as bars
from rich.console import Console
from rich.text import Text

from crankpress.optimizer.outcome import Phase, Progress

_DOING = {Phase.REPORT: "Drawing the report", Phase.RESULT: "Writing the result"}


class ProgressBar:
    def __init__(self, display: bars.Progress) -> None:
        self._display = display
        self._task = display.add_task("Starting", total=1.0, best="")

    def update(self, progress: Progress) -> None:
        best = "" if progress.mass_kg is None else f"best {progress.mass_kg:.1f} kg"
        if progress.gap is not None:
            best += f", gap {100 * progress.gap:.1f} %"
        doing = _DOING.get(progress.phase, progress.phase.capitalize())
        # A task that has once been complete stops its clock, and the next phase needs it.
        self._display.update(self._task, description=doing, completed=min(progress.done, 0.999), best=best)

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """For printing on standard output, which may be the same screen."""
        self._display.stop()
        yield
        self._display.start()

    def note(self, line: str) -> None:
        """Say something that stays when the bar has gone."""
        self._display.console.print(Text(line), soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator[ProgressBar]:
    console = Console(stderr=True)
    with bars.Progress(
        bars.TextColumn("{task.description}"),
        bars.BarColumn(bar_width=24),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.fields[best]}"),
        console=console,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
        disable=not console.is_interactive,
    ) as display:
        yield ProgressBar(display)
