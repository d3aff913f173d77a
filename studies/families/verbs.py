"""``family``, and what is done with a family's folder afterwards."""

import os
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, cast

from crankpress.optimizer.family.search import FamilySearch, budget_factor
from crankpress.studies.brief.standards import StandardsSource
from crankpress.studies.families import tables
from crankpress.studies.families.data import family_data, row_of
from crankpress.studies.families.request import FamilyRequest, read_family
from crankpress.studies.families.result import FamilyResult
from crankpress.studies.families.running import run_search
from crankpress.studies.families.spoken import spoken_family
from crankpress.studies.locale import ENGLISH, speaking
from crankpress.studies.reports import labels, spreadsheets
from crankpress.studies.reports.files import read_language
from crankpress.studies.reports.loading import import_matplotlib
from crankpress.studies.reports.workbooks import write_spoken_workbook
from crankpress.studies.result import Result
from crankpress.studies.results import runs
from crankpress.studies.results.family_types import FamilyData
from crankpress.studies.results.writing import replacing
from crankpress.studies.sweeps.method import key_of
from crankpress.studies.sweeps.progress import Watcher, watching
from crankpress.studies.sweeps.results import headings_of
from crankpress.studies.sweeps.running import Workers, open_workers
from crankpress.studies.sweeps.store import Store
from crankpress.studies.sweeps.verbs import swept

# Inside a family's folder: the sweep of its presses, which also keeps the answers of all later searches.
SEARCHES = "searches"


def family(
    source: Any,
    share: str | Sequence[str] | None = None,
    *,
    standards: StandardsSource | None = None,
    prove: bool = False,
    quick: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | str | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    report: bool = True,
    lang: str = "en",
    progress: bool = False,
) -> FamilyResult:
    """Plans for a range of presses, from no shared part to the most. Raises ``InputError`` or ``OSError``.

    Parameters
    ----------
    source : path, DataFrame, list of mappings, or mapping
        The presses, as for ``sweep``. A ``quantity`` says how many of each are built.
    share : str or sequence of str, optional
        The kinds of part to share, of clutch, flywheel, motor, belts, gears and steel; all by default.
    prove : bool
        Prove each press's own lightest design, and search up to twenty times as long for the plans.
    quick : bool
        Start from each press's first good design, and search less than half as long.
    standards, seed, jobs, time_limit, scheduler, out, report, lang, progress
        As for ``sweep``.

    Returns
    -------
    FamilyResult
        Its ``plans``. Every design in them passes ``check``.
    """
    request = read_family(
        source,
        share,
        standards=standards,
        prove=prove,
        quick=quick,
        seed=seed,
        jobs=jobs,
        time_limit=time_limit,
    )
    language = read_language(lang)
    with ExitStack() as stack:
        workers = stack.enter_context(open_workers(request.jobs, scheduler))
        watcher = stack.enter_context(watching(progress))
        if out is not None:
            return family_in_folder(request, Path(out), workers, watcher, report=report, language=language)
        store = Store(Path(stack.enter_context(tempfile.TemporaryDirectory())))
        return FamilyResult(_planned(request, store, workers, watcher))


def family_in_folder(
    request: FamilyRequest,
    folder: Path,
    workers: Workers,
    watcher: Watcher,
    *,
    report: bool,
    language: str = ENGLISH,
) -> FamilyResult:
    """``family`` with its files. As a sweep's, the folder takes an edited table or other options too."""
    with runs.claim(folder, "family", None) as run:
        data = _planned(request, Store(folder / SEARCHES), workers, watcher)
        run.store(data)
        _draw(data, folder, language, report=report)
    return FamilyResult(data, folder)


def _planned(request: FamilyRequest, store: Store, workers: Workers, watcher: Watcher) -> FamilyData:
    method = request.method
    with swept(request.cases, method, store, workers, watcher) as results:
        results.write_csv(store)
        rows = [row_of(request, case, store.get(case.key)) for case in store.cases()]
        if not (presses := [row.sized for row in rows if row.sized]):
            return family_data(request, rows, None, 0, 0)
        factor = budget_factor(request.kinds, prove=method.prove, quick=method.quick)
        search = FamilySearch(presses, request.kinds, factor)
        tally = run_search(search, [row.case for row in rows if row.sized], method, store, workers, watcher)
    return family_data(request, rows, search.family(), tally.searches, tally.failed)


def _draw(data: FamilyData, folder: Path, language: str, *, report: bool = True) -> None:
    with replacing(folder / runs.PRESSES) as draft:
        spreadsheets.write_csv(draft, tables.sheets(data)["presses"])
    with speaking(language):
        data = spoken_family(data, Store(folder / SEARCHES))
        sheets = tables.sheets(data)
        headings = headings_of({"presses": sheets["presses"]}) | {"quantity": labels.label("count")}
        with replacing(folder / runs.PLANS) as draft:
            write_spoken_workbook(draft, sheets, headings=headings, read_back=["presses"], frozen_columns=1)
        if report:
            import_matplotlib()
            from crankpress.studies.families.report import write_report

            write_report(data, folder)


def stored_family(folder: Path) -> FamilyResult:
    """Raises ``InputError``."""
    return FamilyResult(cast(FamilyData, runs.stored_family(folder)), folder)


def redraw(folder: Path, language: str = ENGLISH) -> Path:
    """Draw a family's tables and report again from what is stored. Returns the page's path."""
    data = cast(FamilyData, runs.stored_family(folder))
    with runs.hold(folder):
        _draw(data, folder, language)
    return folder / runs.REPORT


def open_press(
    stored: FamilyResult, plan: int, case: int, *, report: bool = True, language: str = ENGLISH
) -> Result:
    """Write a press of a plan as a run. A digest is in its folder's name: an edit renumbers the plans."""
    assert stored.folder
    result = stored.press(plan, case)
    result.save(
        stored.folder / f"plan-{plan}-case-{case}-{key_of(result['brief'])[:8]}", report=report, lang=language
    )
    return result
