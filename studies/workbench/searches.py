"""What a job does in its process: one of the verbs, in a run's folder. Doing it again resumes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from crankpress.optimizer.outcome import Phase, Progress
from crankpress.studies import arguments, verbs
from crankpress.studies.brief import read_brief
from crankpress.studies.fronts.data import read_objectives
from crankpress.studies.fronts.verbs import pareto_in_folder
from crankpress.studies.results.data import press_data
from crankpress.studies.results.origin import ORIGIN
from crankpress.studies.searching import Output
from crankpress.studies.sweeps import verbs as sweeps
from crankpress.studies.sweeps.cases import Case, Cases
from crankpress.studies.sweeps.method import Method
from crankpress.studies.sweeps.progress import Tally, Watcher
from crankpress.studies.sweeps.running import open_workers
from crankpress.studies.sweeps.store import Store
from crankpress.studies.workbench.asked import Asked
from crankpress.studies.workbench.folders import BRIEF, ListedRun

Tell = Callable[..., None]

_WRITING = "Drawing the report"
# The page shows a gap to a tenth of a per cent.
_GAP_DIGITS = 3


def search(tell: Tell, run: ListedRun, asked: Asked) -> None:
    if run.command == "sweep":
        _sweep(tell, run, asked)
        return
    brief = replace(read_brief(run.folder / BRIEF), taken=asked.taken, path=None)
    options, progress = asked.options, _follower(tell, run)
    tell(press=press_data(brief.press))
    if run.command == "size":
        verbs.size(
            brief,
            start=asked.start,
            quick=bool(options.get("quick")),
            prove=bool(options.get("prove")),
            time_limit=options.get("time_limit"),
            out=run.folder,
            progress=progress,
        )
    else:
        pareto_in_folder(
            arguments.brief_to_search(brief),
            read_objectives(options.get("objectives")),
            arguments.search_options(time_limit=options.get("time_limit")),
            Output(run.folder, progress=progress),
        )
    run.forget_best()


def _follower(tell: Tell, run: ListedRun) -> Callable[[Progress], None]:
    """The best so far goes to the folder, where it outlasts the job and the server."""
    noted = None

    def progress(step: Progress) -> None:
        nonlocal noted
        if step.phase == Phase.WEIGHING_LIMITS and run.command == "size":
            # The answer is in the folder by now.
            tell(is_answered=True)
        if step.phase == Phase.REPORT:
            tell(phase=_WRITING, done=None)
            return
        best = step.mass_kg, step.gap and round(step.gap, _GAP_DIGITS)
        if step.mass_kg is not None and best != noted:
            run.note_best(step.mass_kg, step.gap)
            noted = best
        found = {} if step.mass_kg is None else {"best": {"mass_kg": step.mass_kg, "gap": step.gap}}
        tell(phase=step.phase.capitalize(), done=step.done, **found)

    return progress


class _Told(Watcher):
    def __init__(self, tell: Tell) -> None:
        self._tell = tell

    def counted(self, tally: Tally) -> None:
        self._tell(phase=str(tally), done=tally.done / tally.total)

    def finished(self, tally: Tally, name: str, status: str) -> None:
        self.counted(tally)


def _sweep(tell: Tell, run: ListedRun, asked: Asked) -> None:
    store, options = Store(run.folder), asked.options
    if run.source:
        given: dict[str, Any] = {key: options.get(key) for key in ("task", "objectives", "time_limit")}
        given["quick"] = bool(options.get("quick"))
        cases, method, _ = sweeps.read_request(run.source, prove=False, seed=0, jobs=None, **given)
        cases = replace(cases, notes=(*asked.taken.lines(), *cases.notes))
        if asked.table_name:
            cases = _called(cases, str(run.source), asked.table_name)
    else:
        cases, method = _as_planned(store)
        method = replace(method, time_limit=options.get("time_limit", method.time_limit))
    with (
        open_workers(None, None) as workers,
        sweeps.swept(cases, method, store, workers, _Told(tell)) as results,
    ):
        tell(phase=_WRITING, done=None)
        sweeps.draw(results, store)


def _called(cases: Cases, path: str, name: str) -> Cases:
    """The folder holds a copy of the table, but the user knows it by its own name."""

    def make(index: int) -> Case:
        case = cases.make(index)
        return replace(case, problem=case.problem.replace(path, name))

    return replace(cases, title=name, make=make)


def _as_planned(store: Store) -> tuple[Cases, Method]:
    """A sweep of the command line has its table elsewhere, but its plan holds every case."""
    heading, planned = store.heading(), list(store.cases())
    method: dict[str, Any] = {key: value for key, value in heading["method"].items() if key not in ORIGIN}
    method["objectives"] = tuple(method["objectives"])
    cases = Cases(heading["title"], len(planned), planned.__getitem__, tuple(heading["swept"]))
    return replace(cases, notes=tuple(heading.get("notes", ()))), Method(**method)
