"""``size``, ``check``, ``init`` and ``report`` as Python functions."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from crankpress.optimizer.outcome import LAST_PHASE, Progress, SearchOptions
from crankpress.studies import runs
from crankpress.studies.arguments import brief_to_check, brief_to_search, refusing, search_options
from crankpress.studies.brief import Brief, BriefSource, brief_template
from crankpress.studies.reading.problems import refusal
from crankpress.studies.result import Result
from crankpress.studies.result_data import checked_data, sized_data

Location: TypeAlias = str | os.PathLike[str]


def size(
    brief: BriefSource | None = None,
    *,
    example: str | None = None,
    force: str | None = None,
    stroke: float | str | None = None,
    rate: float | str | None = None,
    type: str | None = None,
    prove: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    sampler: str = "tpe",
    storage: Location | None = None,
    out: Location | None = None,
    report: bool = True,
) -> Result:
    """The lightest main shaft and drive that pass every check. Raises ``InputError``.

    ``brief`` is a file, or its tables as a mapping. ``force``, ``stroke``, ``rate`` and ``type`` describe a
    press by themselves, or replace the values of a brief or an example. Files are written only into ``out``.
    """
    read = brief_to_search(brief, example, force=force, stroke=stroke, rate=rate, type=type)
    options = search_options(
        seed=seed, jobs=jobs, time_limit=time_limit, prove=prove, sampler=sampler, storage=storage
    )
    if out is not None:
        return size_in_folder(read, options, Path(out), report=report)
    return _search(read, options)


def check(
    brief: BriefSource | None = None,
    *,
    example: str | None = None,
    out: Location | None = None,
    report: bool = True,
) -> Result:
    """Check the design in a brief, and rate it. Nothing is searched. Raises ``InputError``.

    Files are written only into ``out``.
    """
    read = brief_to_check(brief, example)
    return _checked(read) if out is None else check_in_folder(read, Path(out), report=report)


def init(path: Location = "press.toml", *, example: str | None = None) -> Path:
    """Write a commented brief to edit. Raises ``InputError`` rather than overwrite a file."""
    text, file = brief_template(example), Path(path)
    if file.exists():
        raise refusal("already exists", "Name another file: crankpress init other.toml", file=str(file))
    if file.suffix.lower() == ".json":
        raise refusal("JSON cannot hold the comments", "Name a .toml file", file=str(file))
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("x", encoding="utf-8") as stream:
        stream.write(text)
    return file


def report(folder: Location) -> Path:
    """Draw a run's report again from what is stored, and return the page's path. Raises ``InputError``."""
    run = Path(folder)
    if run.name == runs.RESULT and run.is_file():
        run = run.parent
    if runs.stored_command(run) == "sweep":
        from crankpress.studies.sweeps import redraw

        redraw(run)
        return run / runs.REPORT
    data = runs.stored_result(run)
    with runs.hold(run):
        runs.draw(data, run)
    return run / runs.REPORT


def size_in_folder(
    brief: Brief,
    options: SearchOptions,
    out: Path | None,
    *,
    name: str | None = None,
    report: bool = True,
    progress: Callable[[Progress], None] = lambda _: None,
    note: Callable[[str], None] = lambda _: None,
) -> Result:
    """``size`` with its files: in ``out``, or else in a folder under ``runs/``."""
    request = [brief.to_dict(), options.seed, options.sampler, options.prove]
    # A journal slows the search, so it is kept only where the user is likely to come back.
    resumable = out is not None or options.prove or options.storage is not None
    with runs.claim(out, "size", request, name=name or run_name(brief), resume=resumable) as run:
        if run.resumed:
            note(f"Resuming the run in {run.folder}")
        storage = options.storage or (run.journal if resumable else None)

        def told(step: Progress) -> None:
            progress(step)
            if report and step.phase == LAST_PHASE:
                from crankpress.studies.reports import write_design_report  # noqa: F401  # A slow import.

        try:
            result = _search(brief, replace(options, storage=storage, progress=told))
        except KeyboardInterrupt:
            if resumable:
                note("The search so far is kept, and the same command resumes it.")
            raise
        progress(Progress("report" if report else "result", 0.0, result.mass_kg))
        return Result(run.finish(result.to_dict(), report=report), result.study, run.folder)


def check_in_folder(
    brief: Brief, out: Path | None, *, name: str | None = None, report: bool = True
) -> Result:
    """``check`` with its files: in ``out``, or else in a folder under ``runs/``."""
    result = _checked(brief)
    with runs.claim(out, "check", result["brief"], name=f"{name or run_name(brief)} check") as run:
        return Result(run.finish(result.to_dict(), report=report), folder=run.folder)


def run_name(brief: Brief) -> str:
    """What to call a run's folder: the brief's file, or else the press."""
    if brief.path:
        return brief.path.stem
    return brief.spec.name or f"{brief.press.type} {brief.to_dict()['press']['force']}"


def _checked(brief: Brief) -> Result:
    with refusing(brief):
        return Result(checked_data(brief))


def _search(brief: Brief, options: SearchOptions) -> Result:
    from crankpress.optimizer.search import find_lightest

    with refusing(brief):
        outcome = find_lightest(brief.press, brief.design, options)
        return Result(sized_data(brief, outcome, options), outcome.study)
