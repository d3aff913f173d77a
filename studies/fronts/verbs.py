"""``pareto`` as a Python function."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from crankpress.optimizer.outcome import Progress, SearchOptions
from crankpress.studies import runs
from crankpress.studies.arguments import brief_to_search, refusing, search_options
from crankpress.studies.brief import Brief, BriefSource
from crankpress.studies.fronts.data import front_data, read_objectives
from crankpress.studies.fronts.result import FrontResult, finish, request
from crankpress.studies.verbs import Location, run_name


def pareto(
    brief: BriefSource | None = None,
    objectives: str | Sequence[str] | None = None,
    *,
    example: str | None = None,
    force: str | None = None,
    stroke: float | str | None = None,
    rate: float | str | None = None,
    type: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    storage: Location | None = None,
    out: Location | None = None,
    report: bool = True,
) -> FrontResult:
    """The designs that no other beats in every objective. Raises ``InputError``.

    ``objectives`` are two or three of mass, cost, reserve, belt_life, motor_power, underrun and size: mass
    and reserve by default. The press is given as for ``size``. Files are written only into ``out``.
    """
    read = brief_to_search(brief, example, force=force, stroke=stroke, rate=rate, type=type)
    names = read_objectives(objectives)
    options = search_options(seed=seed, jobs=jobs, time_limit=time_limit, storage=storage)
    if out is not None:
        return pareto_in_folder(read, names, options, Path(out), report=report)
    with refusing(read):
        return FrontResult(front_data(read, names, options))


def pareto_in_folder(
    brief: Brief,
    objectives: Sequence[str],
    options: SearchOptions,
    out: Path | None,
    *,
    name: str | None = None,
    report: bool = True,
    progress: Callable[[Progress], None] = lambda _: None,
    note: Callable[[str], None] = lambda _: None,
) -> FrontResult:
    """``pareto`` with its files: in ``out``, or else in a folder under ``runs/``. The same call resumes."""
    asked, name = request(brief.to_dict(), list(objectives), options.seed), name or run_name(brief)
    with runs.claim(out, "pareto", asked, name=f"{name} pareto", resume=True) as run:
        if run.resumed:
            note(f"Resuming the run in {run.folder}")
        options = replace(options, storage=options.storage or run.journal, progress=progress)
        try:
            with refusing(brief):
                data = front_data(brief, objectives, options)
        except KeyboardInterrupt:
            note("The search so far is kept, and the same command resumes it.")
            raise
        if data["search"]["out_of_time"]:
            note("The time limit ended the search. With more time, the same command goes on.")
        progress(Progress("report" if report else "result", 0.0))
        finish(run, data, report=report)
    return FrontResult(data, run.folder)
