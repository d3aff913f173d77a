"""``crankpress family``. ``--help`` imports this module, so the work is imported only when it runs."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crankpress.studies.cli import options
from crankpress.studies.cli.sweep import (
    CaseTimeLimit,
    DryRun,
    Scheduler,
    TableOrBrief,
    keeping,
    show_estimate,
)
from crankpress.studies.reading.problems import refusal
from crankpress.studies.results.schema import FORMAT

if TYPE_CHECKING:
    from crankpress.studies.families.request import FamilyRequest
    from crankpress.studies.families.result import FamilyResult


def family_command(
    source: TableOrBrief,
    share: Annotated[
        str | None,
        typer.Option(
            "--share", metavar="KINDS", help="Of clutch,flywheel,motor,belts,gears,steel; all by default."
        ),
    ] = None,
    standards: options.Standards = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="Prove each press, and search up to 20 times as long for plans.")
    ] = False,
    quick: Annotated[bool, typer.Option("--quick", help="Search less than half as long.")] = False,
    dry_run: DryRun = False,
    plan: Annotated[
        int | None, typer.Option("--plan", metavar="N", help="Write each press of a finished plan as a run.")
    ] = None,
    case: Annotated[
        int | None, typer.Option("--case", metavar="N", help="Write only this press of the plan.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FOLDER", help="Folder for the family; runs/NAME-family by default."),
    ] = None,
    as_json: options.Json = False,
    seed: options.Seed = 0,
    jobs: options.Jobs = None,
    time_limit: CaseTimeLimit = None,
    scheduler: Scheduler = None,
    no_report: options.NoReport = False,
    lang: options.Lang = "en",
) -> None:
    """Size a range of presses that share parts.

    It gives plans from no sharing to the most that it finds, each with its extra mass and price. A column
    "quantity" weights the presses. The same command resumes. With --plan or --case, the family's folder may
    stand in place of the table.
    """
    with options.exit_codes(as_json):
        from crankpress.studies.families import verbs
        from crankpress.studies.families.request import read_family
        from crankpress.studies.reports.files import read_language
        from crankpress.studies.sweeps.progress import watching
        from crankpress.studies.sweeps.running import open_workers
        from crankpress.studies.sweeps.store import default_folder

        language = read_language(lang)
        folder = source if source.is_dir() else out or default_folder(source, "family")
        if plan is not None or case is not None:
            raise typer.Exit(
                _open(
                    verbs.stored_family(folder), plan, case, as_json, report=not no_report, language=language
                )
            )
        if source.is_dir():
            fix = "To resume, give the same table or brief again; `crankpress report` takes a folder"
            raise refusal("is a folder", fix, file=str(source))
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
        for note in request.cases.notes:
            print(note, file=sys.stderr)
        with open_workers(request.jobs, scheduler) as workers:
            if dry_run:
                _estimate(request, folder, workers.count, as_json)
                return
            with watching() as watcher, keeping(watcher):
                result = verbs.family_in_folder(
                    request, folder, workers, watcher, report=not no_report, language=language
                )
        raise typer.Exit(_conclude(result, folder, as_json))


def _estimate(request: "FamilyRequest", folder: Path, workers: int, as_json: bool) -> None:
    """The presses' own searches are timed, and the plans may take a multiple of that."""
    from crankpress.optimizer.family.search import budget_factor
    from crankpress.studies.families.verbs import SEARCHES
    from crankpress.studies.sweeps.estimate import OVERHEAD_S, estimate
    from crankpress.studies.sweeps.store import Store

    method = request.method
    own = estimate(request.cases, method, Store(folder / SEARCHES), workers)
    factor = 1 + budget_factor(request.kinds, prove=method.prove, quick=method.quick)
    show_estimate(replace(own, seconds=OVERHEAD_S + factor * (own.seconds - OVERHEAD_S)), as_json)


def _conclude(result: "FamilyResult", folder: Path, as_json: bool) -> int:
    from crankpress.studies.cli.sweep import show_files
    from crankpress.studies.results import runs

    if as_json:
        options.print_json(result.to_dict())
    else:
        print(result)
    show_files(folder, {"For Excel": runs.PLANS, "Report": runs.REPORT}, as_json)
    return options.PASSED if all(row["press"] for row in result["presses"]) else options.FAILED


def _open(
    stored: "FamilyResult", plan: int | None, case: int | None, as_json: bool, *, report: bool, language: str
) -> int:
    """With no ``plan``, of the suggested one; with no ``case``, every press that has a design."""
    from crankpress.studies.families.verbs import open_press
    from crankpress.studies.results import runs

    data = stored.to_dict()
    if "outdated" in data:
        print("The plans are of another version. Each design is checked again by this one.", file=sys.stderr)
    plan = (data["suggested"] or 0) + 1 if plan is None else plan
    cases = [row["case"] for row in data["presses"] if row["press"]] if case is None else [case]
    results = [open_press(stored, plan, number, report=report, language=language) for number in cases or [1]]
    if as_json:
        every = [result.to_dict() for result in results]
        options.print_json({"format": FORMAT, "results": every} if case is None else every[0])
    for result in results:
        assert result.folder
        line = (
            f"Report: {result.folder / runs.REPORT}" if report else f"Result: {result.folder / runs.RESULT}"
        )
        print(line if result.feasible else f"{line} (FAILS)", file=sys.stderr if as_json else sys.stdout)
    return options.PASSED if all(result.feasible for result in results) else options.FAILED
