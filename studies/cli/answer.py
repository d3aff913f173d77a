"""A search's answer on the screen, while its explanations and its report are still being made."""

from types import TracebackType

from crankpress.studies.cli.options import print_json
from crankpress.studies.cli.progress import ProgressBar
from crankpress.studies.reports.terminal.layout import show
from crankpress.studies.result import Result


class EarlyAnswer:
    """A proven answer is printed at once. Any other, and JSON, waits for the end or for Ctrl-C."""

    def __init__(self, bar: ProgressBar, as_json: bool, everything: bool) -> None:
        self._bar, self._as_json, self._everything = bar, as_json, everything
        self._answer: Result | None = None
        self._is_shown = False

    def take(self, answer: Result) -> None:
        self._answer = answer
        if answer["search"]["proven"] and not self._as_json:
            self._show(answer)

    def has_shown(self, result: Result) -> bool:
        return bool(self._is_shown and self._answer and self._answer.design == result.design)

    def _show(self, answer: Result) -> None:
        self._is_shown = True
        with self._bar.hidden():
            if self._as_json:
                print_json(answer.to_dict())
            else:
                show(answer.to_dict(), self._everything)

    def __enter__(self) -> "EarlyAnswer":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, _: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt) and self._answer and not self._is_shown:
            self._show(self._answer)
