"""What a job does in its process: one of the verbs, in a run's folder. Doing it again resumes."""

from collections.abc import Callable
from dataclasses import replace

from crankpress.optimizer.outcome import Phase, Progress
from crankpress.studies import arguments, verbs
from crankpress.studies.brief import read_brief
from crankpress.studies.families.verbs import family_in_folder
from crankpress.studies.fronts.data import read_objectives
from crankpress.studies.fronts.verbs import pareto_in_folder
from crankpress.studies.reports.files import Extras
from crankpress.studies.results.data import press_data
from crankpress.studies.searching import Output
from crankpress.studies.sweeps import verbs as sweeps
from crankpress.studies.sweeps.progress import Tally, Watcher
from crankpress.studies.sweeps.running import open_workers
from crankpress.studies.sweeps.store import Store
from crankpress.studies.workbench import batches
from crankpress.studies.workbench.asked import Asked
from crankpress.studies.workbench.folders import BRIEF, ListedRun
from crankpress.studies.workbench.options import effort, language_of, writing

Tell = Callable[..., None]

_WRITING = "Drawing the report"
# The page shows a gap to a tenth of a per cent.
_GAP_DIGITS = 3


def search(tell: Tell, run: ListedRun, asked: Asked) -> None:
    {"sweep": _sweep, "family": _family}.get(run.command, _one_press)(tell, run, asked)


def _one_press(tell: Tell, run: ListedRun, asked: Asked) -> None:
    brief = replace(read_brief(run.folder / BRIEF), taken=asked.taken, path=None)
    options, progress = asked.options, _follower(tell, run)
    tell(press=press_data(brief.press))
    if run.command == "size":
        verbs.size(
            brief,
            start=asked.start,
            within=options.get("within"),
            out=run.folder,
            progress=progress,
            **effort(options),
            **writing(options),
        )
    else:
        if (stored := run.result) and stored["front"]:
            # A front that goes on tells no mass, yet may find more than is stored.
            run.note_best(min(point["mass_kg"] for point in stored["front"]), None)
        pareto_in_folder(
            arguments.brief_to_search(brief),
            read_objectives(options.get("objectives")),
            arguments.search_options(**effort(options)),
            Output(run.folder, progress=progress, extras=Extras(language=language_of(options))),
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
    store, (cases, method) = Store(run.folder), batches.stored_sweep(run, asked)
    with (
        open_workers(None, None) as workers,
        sweeps.swept(cases, method, store, workers, _Told(tell)) as results,
    ):
        tell(phase=_WRITING, done=None)
        sweeps.draw(results, store, language=language_of(asked.options))


def _family(tell: Tell, run: ListedRun, asked: Asked) -> None:
    request = batches.stored_family(run, asked)
    with open_workers(None, None) as workers:
        family_in_folder(
            request, run.folder, workers, _Told(tell), report=True, language=language_of(asked.options)
        )
