"""``size``, ``check``, ``objective``, ``init`` and ``report`` as Python functions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crankpress.optimizer.outcome import Outcome, Progress, SearchOptions
from crankpress.studies.arguments import Location, brief_to_check, brief_to_search, refusing, search_options
from crankpress.studies.brief import Brief, BriefSource, brief_template
from crankpress.studies.brief.standards import StandardsSource
from crankpress.studies.reading.problems import refusal
from crankpress.studies.reports.files import draw, extras_for, has_assembly
from crankpress.studies.result import Result
from crankpress.studies.results import runs
from crankpress.studies.results.data import checked_data, sized_data, with_search
from crankpress.studies.results.writing import write_text
from crankpress.studies.searching import Output, search_in_folder
from crankpress.studies.starting import StartSource, starting_from

if TYPE_CHECKING:
    from optuna.samplers import BaseSampler
    from optuna.storages import BaseStorage
    from optuna.trial import BaseTrial


def size(
    brief: BriefSource | None = None,
    *,
    example: str | None = None,
    force: str | None = None,
    stroke: float | str | None = None,
    rate: float | str | None = None,
    type: str | None = None,
    underrun: float | str | None = None,
    start: StartSource | None = None,
    standards: StandardsSource | None = None,
    within: float | str | None = None,
    prove: bool = False,
    quick: bool = False,
    explain: bool = True,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    sampler: "str | BaseSampler" = "least-bound",
    trials: int | None = None,
    storage: "Location | BaseStorage | None" = None,
    out: Location | None = None,
    report: bool = True,
    step: bool = False,
    note: bool = False,
    lang: str = "en",
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The lightest main shaft and drive that pass every check, proven. Raises ``InputError`` or ``OSError``.

    Parameters
    ----------
    brief : path or mapping, optional
        A TOML or JSON file, or its tables. Its ``design`` table fixes or narrows variables. With a list
        ``operation``, one drive passes them all, and what the brief leaves out of the press is proposed.
    example : str, optional
        A built-in brief in its place, such as ``"open-1mn"``.
    force : str, optional
        The nominal force, always with its unit: ``"1 MN"``. This and the next three describe a press by
        themselves, or replace the values of a brief or an example.
    stroke : float or str, optional
        The slide's stroke, in mm unless a unit is given.
    rate : float or str, optional
        Strokes a minute.
    type : str, optional
        The type of press, which sets the defaults.
    underrun : float or str, optional
        The rating point, ``nominal_underrun``: how far above bottom dead centre the whole force may act, in
        mm unless a unit is given, or ``"makers"`` for the usual one. It replaces a brief's nominal angle.
    start : path or mapping, optional
        A design to start from: a ``design.toml``, or a result's ``design``. Its values join those that are
        searched. If it passes within the brief, the answer is never heavier.
    standards : path or mapping, optional
        The shop's steels, sizes, makers' tables, prices and limits. The brief wins where the two differ.
    within : float or str, optional
        A share such as ``"2%"``: give the simplest design within it of the least mass. That is the one with
        the fewest gear stages, then belts, then clutch faces. ``result["within"]`` holds the lightest.
    prove : bool
        Go on until the answer is proven, however long that takes. Without it, a search that is not proven
        after about a minute's work ends there, and states its gap.
    quick : bool
        Stop at the first good design, with the gap that is left.
    explain : bool
        Whether to go on to the alternatives, and to what the limits and assumptions cost. They take about as
        long as the answer.
    seed : int
        Without a time limit, the same seed gives the same answer.
    jobs : int, optional
        The most processes to use; all cores by default.
    time_limit : float or str, optional
        When to stop searching, in s unless a unit is given.
    sampler : str or Optuna's sampler
        With ``"tpe"``, ``"nsga2"``, ``"random"`` or a sampler object, Optuna searches the journal, modules,
        materials and belt section before the proof. A proven answer is the same with each, and the default
        is the fastest.
    trials : int, optional
        How many trials such a sampler draws; 30 by default.
    storage : path, str or Optuna's storage, optional
        A journal file, a database's URL or a storage object, which keeps the Optuna study. Trials that are
        enqueued there are run first.
    out : path, optional
        The run's folder; the same call resumes there. Without it, no file is written.
    report : bool
        Whether ``out`` gets the page, the workbook, the charts and the drawings too.
    step : bool
        Whether ``out`` gets the assembly ``drive.step`` too, which needs the extra ``cad``.
    note : bool
        Whether ``out`` gets the explanatory note ``note.docx`` too.
    lang : str
        The language of the page, the workbook, the drawings and the note: ``"en"``, ``"uk"`` or ``"ru"``.
    progress : callable, optional
        Called several times a second with an object that has ``phase``, ``done`` (0 to 1 within the phase),
        and ``mass_kg``, ``lower_bound_kg`` and ``gap``, each None until it is known. Whatever it raises
        stops the search.

    Returns
    -------
    Result
        Also where nothing is feasible: see its ``verdict``.
    """
    read = brief_to_search(
        brief,
        example,
        force=force,
        stroke=stroke,
        rate=rate,
        type=type,
        nominal_underrun=underrun,
        standards=standards,
    )
    options = search_options(
        seed=seed,
        jobs=jobs,
        time_limit=time_limit,
        prove=prove,
        quick=quick,
        explain=explain,
        within=within,
        sampler=sampler,
        trials=trials,
        storage=storage,
        progress=progress,
    )
    read, options = starting_from(read, options, start)
    extras = extras_for(out, step=step, note=note, lang=lang)
    if out is not None:
        return size_in_folder(read, options, Output(Path(out), report, extras=extras))
    return _search(read, options)


def check(
    brief: BriefSource | None = None,
    *,
    example: str | None = None,
    force: str | None = None,
    stroke: float | str | None = None,
    rate: float | str | None = None,
    standards: StandardsSource | None = None,
    out: Location | None = None,
    report: bool = True,
    step: bool = False,
    note: bool = False,
    lang: str = "en",
) -> Result:
    """Check the design in a brief, and rate it. Nothing is searched. Raises ``InputError`` or ``OSError``.

    Parameters
    ----------
    brief : path or mapping, optional
        A brief with one value for each variable under ``design``; sizes are in mm unless a unit is given.
    example : str, optional
        A built-in brief in its place: ``"existing-press"``.
    force, stroke, rate
        As for ``size``: they replace the brief's values.
    standards, out, report, step, note, lang
        As for ``size``. The standards' lists of sizes play no part.

    Returns
    -------
    Result
        Its ``verdict`` is ``passes``, ``fails``, or ``partial`` where some part is not described.
        ``result["operations"]`` has the answer for each of the brief's operations.
    """
    read = brief_to_check(brief, example, force=force, stroke=stroke, rate=rate, standards=standards)
    extras = extras_for(out, step=step, note=note, lang=lang)
    return _checked(read) if out is None else check_in_folder(read, Output(Path(out), report, extras=extras))


def objective(
    brief: BriefSource | None = None, *, example: str | None = None
) -> "Callable[[BaseTrial], float]":
    """A function for an Optuna study of your own. Raises ``InputError``.

    For each trial it suggests the layout, the journal's diameter, the modules, the materials and the belt
    section, and completes the rest of the design by a short branch and bound. It returns the mass in kg, and
    sets the trial's ``user_attrs``: ``design``, ``cost`` and ``reserve``. Every such design passes every
    check. A trial for which none is found is pruned. An enqueued or fixed size that is not standard is
    rounded with a warning, and a value outside the brief's space raises ``ValueError``.

    Parameters
    ----------
    brief, example
        As for ``size``.
    """
    from crankpress.optimizer.study.objective import TrialObjective

    read = brief_to_search(brief, example)
    with refusing(read):
        return TrialObjective(read.press, read.design)


def init(path: Location = "press.toml", *, example: str | None = None) -> Path:
    """Write a commented brief to edit, and return its path. Raises ``InputError`` rather than overwrite.

    Parameters
    ----------
    path : path
        The TOML file to write.
    example : str, optional
        The built-in brief to start from; ``"open-1mn"`` by default.
    """
    text, file = brief_template(example), Path(path)
    if file.exists():
        raise refusal("already exists", "Name another file: crankpress init other.toml", file=str(file))
    if file.suffix.lower() == ".json":
        raise refusal("JSON cannot hold the comments", "Name a .toml file", file=str(file))
    file.parent.mkdir(parents=True, exist_ok=True)
    write_text(file, text)
    return file


def report(folder: Location, *, step: bool = False, note: bool = False, lang: str = "en") -> Path:
    """Draw a run's report again from what is stored, and return the page's path. Raises ``InputError``.

    Parameters
    ----------
    folder : path
        The folder of a ``size``, ``check``, ``pareto``, ``sweep`` or ``family`` run, of any version so far.
    step : bool
        Whether to write a design's ``drive.step`` too, which needs the extra ``cad``.
    note, lang
        As for ``size``. A note takes the run of one design.
    """
    run = Path(folder)
    if run.name == runs.RESULT and run.is_file():
        run = run.parent
    command = runs.stored_command(run)
    extras = extras_for(step=step, note=note, lang=lang)
    if step and (command in ("sweep", "family") or not has_assembly(runs.stored_result(run))):
        fix = "--step takes a run of size or check that describes the main shaft"
        raise refusal("holds no one drive to assemble", fix, file=str(run))
    if note and command in ("sweep", "family", "pareto"):
        fix = "Save one of its designs as a brief, and give that to `crankpress check --note`"
        raise refusal("holds many designs, and --note takes one", fix, file=str(run))
    if command == "family":
        from crankpress.studies.families.verbs import redraw as redraw_family

        return redraw_family(run, extras.language)
    if command == "sweep":
        from crankpress.studies.sweeps.verbs import redraw

        redraw(run, extras.language)
        return run / runs.REPORT
    data = runs.stored_result(run)
    with runs.hold(run):
        draw(data, run, extras=extras)
    return run / runs.REPORT


def size_in_folder(brief: Brief, options: SearchOptions, output: Output) -> Result:
    """``size`` with its files."""
    # A folder goes on with any effort. The first release put the effort, and its default of tpe, in the name.
    samplers = [options.sampler_name]
    if options.sampler == SearchOptions.sampler:
        samplers.append("tpe")
    requests = [[brief.to_dict(), options.seed, each, prove] for each in samplers for prove in (False, True)]
    if options.start:
        requests = [[*request, options.start] for request in requests]
    return search_in_folder(
        partial(_search, brief),
        options,
        output,
        command="size",
        request=requests[0],
        also=requests[1:],
        name=output.run_name(brief),
        # A journal slows the search, so it is kept only where the user is likely to come back.
        resumable=output.folder is not None or options.prove or options.storage is not None,
    )


def check_in_folder(brief: Brief, output: Output) -> Result:
    """``check`` with its files."""
    result = _checked(brief)
    with runs.claim(output.folder, *result._request(), name=f"{output.run_name(brief)} check") as run:
        result._finish(run, report=output.report, extras=output.extras)
    return result


def _checked(brief: Brief) -> Result:
    with refusing(brief):
        return Result(checked_data(brief))


def _search(brief: Brief, options: SearchOptions, early: Callable[[Result], None] | None = None) -> Result:
    from crankpress.optimizer.search import find_lightest

    answer: dict[str, Any] = {}

    def answered(outcome: Outcome) -> None:
        answer.update(sized_data(brief, outcome, options))
        if early:
            early(Result(dict(answer)))

    with refusing(brief):
        outcome = find_lightest(brief.press, brief.design, replace(options, on_answer=answered))
        if outcome.design and outcome.design == answer.get("design"):
            return Result(with_search(answer, outcome, options), outcome.study)
        return Result(sized_data(brief, outcome, options), outcome.study)
