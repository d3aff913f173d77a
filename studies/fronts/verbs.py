"""``pareto`` as a Python function."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.pareto import find_front
from crankpress.studies.arguments import Location, brief_to_search, refusing, search_options
from crankpress.studies.brief import Brief, BriefSource
from crankpress.studies.brief.standards import StandardsSource
from crankpress.studies.fronts.data import front_data, read_objectives
from crankpress.studies.fronts.result import FrontResult
from crankpress.studies.reports.files import extras_for
from crankpress.studies.searching import Output, search_in_folder

if TYPE_CHECKING:
    from optuna.storages import BaseStorage


def pareto(
    brief: BriefSource | None = None,
    objectives: str | Sequence[str] | None = None,
    *,
    example: str | None = None,
    force: str | None = None,
    stroke: float | str | None = None,
    rate: float | str | None = None,
    type: str | None = None,
    underrun: float | str | None = None,
    standards: StandardsSource | None = None,
    prove: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    storage: "Location | BaseStorage | None" = None,
    out: Location | None = None,
    report: bool = True,
    lang: str = "en",
) -> FrontResult:
    """The designs that no other beats in every objective. Raises ``InputError`` or ``OSError``.

    Parameters
    ----------
    objectives : str or sequence of str, optional
        Two or three of mass (kg), force (kN), cost, reserve, belt_life (h), motor_power (kW), underrun (mm)
        and size (mm); mass and reserve by default. Mass and force give the price of more margin.
    prove : bool
        Prove a front of mass against force, reserve, size, motor_power or belt_life. Of any other front,
        only the lightest design is proven.
    brief, example, force, stroke, rate, type, underrun, standards
        As for ``size``.
    seed, jobs, time_limit, storage, out, report, lang
        As for ``size``.

    Returns
    -------
    FrontResult
        Its points, lightest first, each a complete design that passes every check. They are also the
        trials of its multi-objective ``study``.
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
    names = read_objectives(objectives)
    options = search_options(prove=prove, seed=seed, jobs=jobs, time_limit=time_limit, storage=storage)
    extras = extras_for(lang=lang)
    if out is None:
        return _search(read, names, options)
    return pareto_in_folder(read, names, options, Output(Path(out), report, extras=extras))


def pareto_in_folder(
    brief: Brief, objectives: Sequence[str], options: SearchOptions, output: Output
) -> FrontResult:
    """``pareto`` with its files. The same call resumes."""
    search, name = partial(_search, brief, objectives), f"{output.run_name(brief)} pareto"
    request = [brief.to_dict(), objectives, options.seed]
    return search_in_folder(
        lambda each, _: search(each), options, output, command="pareto", request=request, name=name
    )


def _search(brief: Brief, objectives: Sequence[str], options: SearchOptions) -> FrontResult:
    with refusing(brief):
        front = find_front(brief.press, brief.design, objectives, options)
        data = front_data(brief, front, objectives, options)
        return FrontResult(data, study=front.study_of([point["design"] for point in data["front"]]))
