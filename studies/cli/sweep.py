"""``crankpress sweep``. ``--help`` imports this module, so the work is imported only when it runs."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crankpress.studies.cli import options
from crankpress.studies.results.schema import FORMAT

if TYPE_CHECKING:
    from crankpress.studies.sweeps.estimate import Estimate
    from crankpress.studies.sweeps.progress import Watcher
    from crankpress.studies.sweeps.results import Results
    from crankpress.studies.sweeps.store import Store

_MOST_LISTED = 12

TableOrBrief = Annotated[
    Path,
    typer.Argument(metavar="TABLE_OR_BRIEF", help="A CSV or XLSX table, or a brief with a [sweep] table."),
]
DryRun = Annotated[
    bool, typer.Option("--dry-run", help="Count the cases and estimate the time; write nothing.")
]
CaseTimeLimit = Annotated[
    str | None,
    typer.Option("--time-limit", metavar="TIME", help='Longest search of one case: seconds, or "5 min".'),
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]


def sweep_command(
    source: TableOrBrief,
    task: Annotated[
        str | None, typer.Option("--task", metavar="TASK", help="size (the default), check or pareto.")
    ] = None,
    objectives: Annotated[
        str | None,
        typer.Option("--objectives", metavar="A,B", help="Of each front; mass,reserve by default."),
    ] = None,
    prove: options.Prove = False,
    quick: options.Quick = False,
    standards: options.Standards = None,
    within: options.Within = None,
    dry_run: DryRun = False,
    case: Annotated[
        int | None, typer.Option("--case", metavar="N", help="Write the full report of a finished case.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FOLDER", help="Folder for the sweep; runs/NAME-sweep by default."),
    ] = None,
    as_json: options.Json = False,
    seed: options.Seed = 0,
    jobs: options.Jobs = None,
    time_limit: CaseTimeLimit = None,
    scheduler: Scheduler = None,
    no_report: options.NoReport = False,
    lang: options.Lang = "en",
) -> None:
    """Size or check many presses; the same command resumes.

    Each case is stored as soon as it is done. After a stop or an edit, only what is missing is computed.
    With --case, the sweep's folder may stand in place of the table.
    """
    with options.exit_codes(as_json):
        from crankpress.studies.reading.problems import refusal
        from crankpress.studies.reports.files import read_language
        from crankpress.studies.sweeps import verbs
        from crankpress.studies.sweeps.progress import watching
        from crankpress.studies.sweeps.running import open_workers
        from crankpress.studies.sweeps.store import Store, default_folder

        language = read_language(lang)
        store = Store(source if source.is_dir() else out or default_folder(source))
        if case is not None:
            raise typer.Exit(_open_case(store, case, as_json, report=not no_report, language=language))
        if source.is_dir():
            fix = "To resume, give the same table or brief again; `crankpress report` takes a folder"
            raise refusal("is a folder", fix, file=str(source))
        cases, method, jobs = verbs.read_request(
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
        for note in cases.notes:
            print(note, file=sys.stderr)
        store.refuse_foreign()
        with open_workers(jobs, scheduler) as workers:
            if dry_run:
                from crankpress.studies.sweeps.estimate import estimate

                show_estimate(estimate(cases, method, store, workers.count), as_json)
                return
            with ExitStack() as holding:
                with watching() as watcher, keeping(watcher):
                    results = holding.enter_context(verbs.swept(cases, method, store, workers, watcher))
                    verbs.draw(results, store, report=not no_report, language=language)
                code = _conclude(results, store, as_json)
        raise typer.Exit(code)


@contextmanager
def keeping(watcher: "Watcher") -> Iterator[None]:
    """Say that nothing is lost if the work is stopped."""
    from crankpress.optimizer.study.cluster import ClusterError

    try:
        yield
    except (KeyboardInterrupt, OSError, ClusterError):
        watcher.note("The finished cases are kept. The same command goes on from here")
        raise


def show_files(folder: Path, names: Mapping[str, str], as_json: bool) -> None:
    """Each file that is there, by its label. Of one that is held open, the file that stands in for it."""
    from crankpress.studies.results.writing import stand_ins

    for label, name in names.items():
        if (path := folder / name).exists():
            newest = max([path, *stand_ins(path)], key=lambda each: each.stat().st_mtime_ns)
            print(f"{label}: {newest}", file=sys.stderr if as_json else sys.stdout)


def show_estimate(estimate: "Estimate", as_json: bool) -> None:
    from crankpress.studies.sweeps.progress import duration

    if as_json:
        options.print_json({"format": FORMAT, "kind": "sweep-estimate"} | asdict(estimate))
        return
    about = "about " if estimate.sampled else ""
    for problem in estimate.problems:
        print(problem)
    print(
        f"Cases: {estimate.cases}. Already done: {about}{estimate.done}. Bad: {about}{estimate.bad}. "
        f"To run: {about}{estimate.to_run}."
    )
    if estimate.to_run:
        print(
            f"Estimated time: {'at least' if estimate.at_least else 'about'} {duration(estimate.seconds)}, "
            f"with {max(1, estimate.workers)} at a time (from {estimate.timed} timed on this machine)."
        )


def _conclude(results: "Results", store: "Store", as_json: bool) -> int:
    from crankpress.studies.results import runs
    from crankpress.studies.sweeps.progress import printable
    from crankpress.studies.sweeps.solving import PASSING
    from crankpress.studies.sweeps.store import RESULTS, WORKBOOK

    statuses, count = results.statuses, results.statuses.total()
    if as_json:
        rows = [dict(zip(results.columns, row, strict=True)) for row in results.rows()]
        options.print_json({"format": FORMAT, "kind": "sweep", "statuses": dict(statuses), "cases": rows})
    else:
        every = (entry.row for entry in results.entries())
        # Of a long sweep, only the cases that need a look.
        listed = (row for row in every if count <= _MOST_LISTED or row["status"] not in PASSING)
        for row in islice(listed, _MOST_LISTED):
            mass = f", {row['mass_kg']:.0f} kg" if row.get("mass_kg") else ""
            reason = f" ({row['reason']})" if row.get("reason") else ""
            print(f"{row['case']:>5} {printable(row['name'])}: {row['status']}{mass}{reason}")
        if next(listed, None):
            print("      ... and more")
        print(f"Cases: {count} ({', '.join(f'{name}: {number}' for name, number in statuses.most_common())})")
    show_files(store.folder, {"Results": RESULTS, "For Excel": WORKBOOK, "Report": runs.REPORT}, as_json)
    return options.PASSED if set(statuses) <= set(PASSING) else options.FAILED


def _open_case(store: "Store", number: int, as_json: bool, *, report: bool, language: str) -> int:
    from crankpress.studies.results import runs
    from crankpress.studies.sweeps.verbs import open_case

    data, folder = open_case(store, number, report=report, language=language)
    if "outdated" in data:
        print(data["outdated"], file=sys.stderr)
    if as_json:
        options.print_json(data)
    line = f"Report: {folder / runs.REPORT}" if report else f"Result: {folder / runs.RESULT}"
    print(line, file=sys.stderr if as_json else sys.stdout)
    return options.PASSED if data["feasible"] else options.FAILED
