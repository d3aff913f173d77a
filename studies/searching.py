"""A search in a run's folder: claim it, go on from its journal, and leave the result there."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from crankpress.optimizer.outcome import Phase, Progress, SearchOptions
from crankpress.studies.brief import Brief
from crankpress.studies.brief.brief import press_value
from crankpress.studies.reports import background
from crankpress.studies.reports.files import NO_EXTRAS, Extras, draw
from crankpress.studies.result import BaseResult, Result
from crankpress.studies.results import runs

Found = TypeVar("Found", bound=BaseResult)


@dataclass(frozen=True)
class Output:
    """Where a run's files go, and who is told how it goes. With no ``folder``, one is made under runs/."""

    folder: Path | None
    report: bool = True
    name: str | None = None
    progress: Callable[[Progress], None] = lambda _: None
    note: Callable[[str], None] = lambda _: None
    extras: Extras = NO_EXTRAS
    # Gets a search's answer once that is stored, before the explanations are sought.
    answer: Callable[[Result], None] = lambda _: None

    def run_name(self, brief: Brief) -> str:
        """What to call a new folder: the given name, the brief's file, or else the press."""
        named = self.name or (brief.path.stem if brief.path else brief.spec.name)
        return named or f"{brief.press.type} {press_value('force', brief.spec.force)}"


def search_in_folder(
    search: Callable[[SearchOptions, Callable[[Result], None]], Found],
    options: SearchOptions,
    output: Output,
    *,
    command: str,
    request: Any,
    name: str,
    also: Sequence[Any] = (),
    resumable: bool = True,
) -> Found:
    """Run ``search`` and store its result. The keywords are those of ``runs.claim``.

    The search may give its answer early, to the function that it gets beside the options.
    """
    answers: list[Result] = []

    def keep(answer: Result) -> None:
        run.store_answer(data := answer.to_dict())
        draw(data, run.folder, report=False)
        answer.folder = run.folder
        answers.append(answer)
        output.answer(answer)

    def tell(step: Progress) -> None:
        output.progress(step)
        if options.progress:
            options.progress(step)

    def told(step: Progress) -> None:
        tell(step)
        if output.report and step.phase == Phase.WEIGHING_LIMITS:
            # A slow import, made while a worker is busy. A failure comes again once the result is safe.
            with suppress(Exception):
                from crankpress.studies.reports import write_design_report  # noqa: F401

    with (
        runs.claim(output.folder, command, request, name=name, resume=resumable, also=also) as run,
        background.second_process(options.jobs if output.report and command == "size" else 1),
    ):
        if run.outdated:
            output.note(f"Another version ran in {run.folder}. Searching afresh; its result is set aside")
        elif run.resumed:
            output.note(f"Resuming the run in {run.folder}")
        storage = options.storage or (run.journal if resumable else None)
        try:
            result = search(replace(options, storage=storage, progress=told), keep)
            if resumable and result["search"]["out_of_time"]:
                output.note("The time limit ended the search. With more time, the same command goes on.")
            tell(Progress(Phase.REPORT if output.report else Phase.RESULT, 0.0))
            result._finish(run, report=output.report, extras=output.extras)
        except KeyboardInterrupt:
            if answers:
                output.note(f"The answer is kept in {run.folder}. `crankpress report` draws its report.")
            elif resumable:
                output.note("The search so far is kept, and the same command resumes it.")
            raise
    return result
