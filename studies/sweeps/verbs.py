"""``sweep``, and what is done with a sweep's folder afterwards."""

import os
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crankpress.studies.arguments import search_options
from crankpress.studies.brief.standards import KEY as STANDARDS
from crankpress.studies.brief.standards import StandardsSource, read_standards
from crankpress.studies.fronts.data import read_objectives
from crankpress.studies.fronts.result import FrontResult
from crankpress.studies.locale import ENGLISH, speaking
from crankpress.studies.reading.problems import Problems, echo, refusal
from crankpress.studies.reports.files import Extras, read_language
from crankpress.studies.reports.files import draw as draw_result
from crankpress.studies.reports.loading import import_matplotlib
from crankpress.studies.result import Result
from crankpress.studies.results import runs
from crankpress.studies.results.origin import marked
from crankpress.studies.sweeps.cases import Case, Cases, read_cases
from crankpress.studies.sweeps.method import TASKS, Method
from crankpress.studies.sweeps.progress import Watcher, watching
from crankpress.studies.sweeps.results import Results, read_results
from crankpress.studies.sweeps.running import Workers, open_workers, refuse_if_all_bad, run_cases
from crankpress.studies.sweeps.spoken import case_name
from crankpress.studies.sweeps.store import Store

if TYPE_CHECKING:
    import pandas as pd


def sweep(
    source: Any,
    *,
    task: str | None = None,
    objectives: str | Sequence[str] | None = None,
    prove: bool = False,
    quick: bool = False,
    standards: StandardsSource | None = None,
    within: float | str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    report: bool = True,
    lang: str = "en",
    progress: bool = False,
) -> "pd.DataFrame":
    """Size, check or find the Pareto front of many presses. Raises ``InputError`` or ``OSError``.

    Parameters
    ----------
    source : path, DataFrame, list of mappings, or mapping
        A table with a row for each press (CSV or XLSX), or a brief with a ``sweep`` table.
    task : str, optional
        ``"size"``, ``"check"`` or ``"pareto"``; by default the brief's, or else ``"size"``.
    objectives : str or sequence of str, optional
        Of each front, as for ``pareto``.
    prove, quick, standards, within, seed, jobs
        As for ``size``.
    time_limit : float or str, optional
        The longest search of one case, in s unless a unit is given.
    scheduler : str, optional
        A Dask scheduler's address, such as ``"tcp://HOST:8786"``, to run the cases on its workers.
    out : path, optional
        The sweep's folder; the same call resumes there. Without it, no file is kept.
    report : bool
        Whether ``out`` gets the page and its charts beside the tables.
    lang : str
        The language of the page, its charts and the workbook: ``"en"``, ``"uk"`` or ``"ru"``.
    progress : bool
        Whether to show the progress on standard error.

    Returns
    -------
    pandas.DataFrame
        A row for each case, as in ``results.csv``.
    """
    cases, method, jobs = read_request(
        source,
        task,
        objectives,
        prove,
        seed,
        jobs,
        time_limit,
        quick=quick,
        standards=standards,
        within=within,
    )
    language = read_language(lang)
    with ExitStack() as stack:
        workers = stack.enter_context(open_workers(jobs, scheduler))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()) if out is None else out)
        watcher = stack.enter_context(watching(progress))
        results = stack.enter_context(swept(cases, method, Store(folder), workers, watcher))
        if out is not None:
            draw(results, Store(folder), report=report, language=language)
        return results.to_frame()


def read_request(
    source: Any,
    task: str | None,
    objectives: str | Sequence[str] | None,
    prove: bool,
    seed: int,
    jobs: int | None,
    time_limit: float | str | None,
    *,
    quick: bool = False,
    standards: StandardsSource | None = None,
    within: float | str | None = None,
) -> tuple[Cases, Method, int | None]:
    """The cases, the method and the number of processes, from values as typed. Raises ``InputError``."""
    options = search_options(
        seed=seed, jobs=jobs, time_limit=time_limit, prove=prove, quick=quick, within=within
    )
    cases, problems = read_cases(source, read_standards(standards)), Problems()
    with problems.at("task"):
        task = TASKS.read(task or cases.asked.get("task") or ("pareto" if objectives else "size"))
    problems.raise_any()
    assert task
    if objectives and task != "pareto":
        raise refusal(f"the task {task} has no objectives", "Ask for the task pareto", key="objectives")
    if (prove or quick) and task != "size":
        raise refusal(
            f"the task {task} has nothing to prove", "Leave it out", key="prove" if prove else "quick"
        )
    if within is not None and task != "size":
        raise refusal(f"the task {task} seeks no simplest design", "Leave it out", key="within")
    chosen = read_objectives(objectives or cases.asked.get("objectives")) if task == "pareto" else ()
    method = Method(task, options.seed, prove, chosen, options.time_limit, quick, options.within)
    refuse_if_all_bad(cases, method)
    return cases, method, options.jobs


@contextmanager
def swept(
    cases: Cases, method: Method, store: Store, workers: Workers, watcher: Watcher
) -> Iterator[Results]:
    """Run a sweep to its end, and hold its folder while the results are used."""
    with store.claimed():
        run_cases(cases, method, store, workers, watcher)
        with read_results(store) as results:
            yield results


def draw(results: Results, store: Store, *, report: bool = True, language: str = ENGLISH) -> None:
    results.write_csv(store)
    if language == ENGLISH:
        _draw_spoken(results, store, report=report)
        return
    with speaking(language), read_results(store) as spoken:
        _draw_spoken(spoken, store, report=report)


def _draw_spoken(results: Results, store: Store, *, report: bool) -> None:
    results.write_workbook(store)
    if report:
        import_matplotlib()
        from crankpress.studies.sweeps.report import write_report

        write_report(results, store)


def redraw(folder: str | os.PathLike[str], language: str = ENGLISH) -> Path:
    """Draw a sweep's tables and report again from what is stored. Returns the page's path."""
    store = Store(Path(folder))
    store.heading()
    with store.held(), read_results(store) as results:
        draw(results, store, language=language)
    return store.folder / runs.REPORT


def sweep_case(folder: str | os.PathLike[str], number: int) -> Result | FrontResult:
    """The full result of one case. Warns if another version computed it. Raises ``InputError``.

    Parameters
    ----------
    folder : path
        The sweep's folder.
    number : int
        The case's number in ``results.csv``, from 1.
    """
    data = stored_case(Store(Path(folder)), number)[1]
    if "outdated" in data:
        warnings.warn(data["outdated"], stacklevel=2)
    return FrontResult(data) if "front" in data else Result(data)


def stored_case(store: Store, number: int) -> tuple[str, dict[str, Any]]:
    """A case's key, and its result under the case's name. The sweep may still be running."""
    count, file = store.heading()["count"], str(store.folder)
    case = next((case for case in store.cases() if case.number == number), None)
    if case is None:
        raise refusal(f"there is no case {echo(number)}", f"Choose from 1 to {count}", file=file)
    record = store.get(case.key)
    if not record or not record["result"]:
        reason = case.problem or (record["reason"] if record else "it has not run yet")
        raise refusal(f"case {number} has no result: {reason}", file=file)
    return case.key, as_of_case(record["result"], case)


def as_of_case(data: dict[str, Any], case: Case) -> dict[str, Any]:
    """A stored result with what only its case knows: the name, and what the standards gave."""
    for part in (data, data["brief"], *data.get("front", ())):
        part["press"]["name"] = case.name
    if STANDARDS in case.notes:
        data["taken"] = data.get("taken", {}) | {STANDARDS: [str(case.notes[STANDARDS])]}
    return marked(data)


def open_case(
    store: Store, number: int, *, report: bool = True, language: str = ENGLISH
) -> tuple[dict[str, Any], Path]:
    """Write a case as a run of its own. The key is in its folder's name: an edit may renumber cases."""
    key, data = stored_case(store, number)
    with speaking(language):
        name = next(case_name(case, store.heading()) for case in store.cases() if case.number == number)
    with runs.claim(store.folder / f"case-{number}-{key[:8]}", "case", key) as run:
        run.store(data)
        shown = data | {"press": data["press"] | {"name": name}}
        draw_result(shown, run.folder, report=report, extras=Extras(language=language))
        return data, run.folder
