"""What the page's script asks for. Each takes the form's texts, and says what to show or where to go."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from starlette.requests import Request

from crankpress.model.designs import layout_variables
from crankpress.optimizer.space.space import Space
from crankpress.studies import arguments, verbs
from crankpress.studies.brief import Brief, keys, read_brief, read_example
from crankpress.studies.brief.taken import Taken
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.fronts.data import read_objectives
from crankpress.studies.reading.documents import read_document
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.problems import InputError, Problems, refusal
from crankpress.studies.reports import words
from crankpress.studies.results import runs
from crankpress.studies.results.data import press_data
from crankpress.studies.searching import Output
from crankpress.studies.sweeps.cases import Cases, read_cases
from crankpress.studies.sweeps.method import TASKS, Method
from crankpress.studies.sweeps.running import refuse_if_all_bad
from crankpress.studies.workbench import bench, drawing, form, pages, searches, wording
from crankpress.studies.workbench.asked import Asked
from crankpress.studies.workbench.folders import ListedRun
from crankpress.studies.workbench.processes import Job
from crankpress.studies.workbench.sweep_state import SweepState
from crankpress.studies.workbench.typed import MOST_AXES, Typed, as_typed
from crankpress.studies.workbench.unchecked import unchecked_parts

Answer = dict[str, Any]
Action = Callable[[Request, Typed, Answer], None]

# An action fills its answer as it goes, so that what was found before a bad value is still shown.
ACTIONS: dict[str, Action] = {}

_MOST_JOBS = 4
_CASE = Field("case", kind="count", least=1)
_CASES_SHOWN = 8
# A search that resumes has its best design before it looks at the clock.
_AT_ONCE_S = 0.01


def action(function: Action) -> Action:
    ACTIONS[function.__name__.replace("_", "-")] = function
    return function


@action
def example(request: Request, typed: Typed, answer: Answer) -> None:
    answer["values"] = as_typed(read_example(typed["file"].get("example", "")).to_dict())


@action
def open_brief(request: Request, typed: Typed, answer: Answer) -> None:
    path = typed.uploads.path(typed["file"].get("brief", ""))
    try:
        tables = read_brief(path).to_dict()
    except InputError:
        if not read_document(path).values.get("sweep"):
            raise
        # A force, a stroke or a rate that is swept need not stand under [press] too.
        first = read_cases(path).make(0)
        if first.brief is None:
            raise refusal(first.problem) from None
        tables = first.brief | {"sweep": read_document(path).values["sweep"]}
    answer["values"] = values = as_typed(tables)
    if f"axis{MOST_AXES}.key" in values:
        del answer["values"]
        raise refusal(f"the page sweeps at most {MOST_AXES} keys", "Give this brief to `crankpress sweep`")


@action
def preview(request: Request, typed: Typed, answer: Answer) -> None:
    """The press as it is understood, before anything is searched."""
    shown: dict[str, Any] = {"press": None, "cases": None}
    if _command(typed) == "sweep":
        with suppress(InputError):
            answer |= form.hints(typed.brief().press)
        cases, _, asked = _sweep(typed)
        method = Method(asked.options["task"])
        first = [cases.case(index, method) for index in range(min(cases.count, _CASES_SHOWN))]
        first = [replace(case, problem=typed.uploads.by_name(case.problem)) for case in first]
        notes = [*_notes(asked.taken), *map(typed.uploads.by_name, cases.notes)]
        shown |= {"cases": cases, "first": first, "notes": notes}
    else:
        brief = _to_search(typed, typed.brief)
        answer |= form.hints(brief.press)
        shown |= {"press": press_data(brief.press), "notes": _notes(brief.taken)}
        shown |= {"chart": drawing.load_graph(brief.press, brief.taken.record), "brief": brief}
    answer["html"] = {"summary": pages.fill("preview.html", **shown)}


@action
def start(request: Request, typed: Typed, answer: Answer) -> None:
    if (command := _command(typed)) == "sweep":
        cases, source, asked = _sweep(typed)
        try:
            refuse_if_all_bad(cases, Method(asked.options["task"]))
        except InputError as error:
            raise refusal(str(error), key="table" if asked.table_name else "sweep") from None
        name = Path(asked.table_name).stem or cases.title or " ".join(cases.swept)
        _start(request, answer, f"{name} sweep", asked, source)
    else:
        _search(request, answer, typed, _to_search(typed, typed.brief), command)


@action
def what_if(request: Request, typed: Typed, answer: Answer) -> None:
    layout, answer["variables"] = bench.variables_of(typed)
    answer |= form.hints(layout.press)
    brief = typed.brief(bench.design_of(typed, answer["variables"]))
    evaluation = bench.evaluated(brief)
    shown: dict[str, Any] = {"press": press_data(brief.press), "unchecked": unchecked_parts(evaluation)}
    answer["blank"] = not evaluation.checks
    if answer["blank"]:
        assumed = layout_variables(evaluation.layout)
        answer["usual"] |= {f"design.{name}": str(value) for name, value in assumed.items()}
        answer["html"] = {"headline": pages.fill("blank.html", **shown), "brief-verdict": "Not checked yet"}
        return
    with drawing.alone():
        data = drawing.what_if_data(brief)
        meanwhile = request.app.state.urgent.start(drawing.charts, data, drawing.FORCE)
        charts = drawing.charts(data, drawing.SHAFT)
    answer["usual"] |= {f"design.{name}": words.number(data["design"][name], 6) for name in data["filled_in"]}
    shown |= {"data": data, "base": bench.base_of(typed)}
    pieces = {
        part: pages.fill(f"{part}.html", **shown) for part in ("headline", "brief-verdict", "particulars")
    }
    answer["html"] = pieces | {
        "summary": pages.fill("what_if.html", charts=charts | meanwhile.result(), **shown)
    }


@action
def numbers(request: Request, typed: Typed, answer: Answer) -> None:
    """The dimensions in their own units, so that the arrow keys can step from "3 in"."""
    answer["numbers"] = {}
    for key in typed["design"].keys() & keys.DESIGN.keys():
        if isinstance(values := typed.value(key), tuple) and len(values) == 1:
            answer["numbers"][f"design.{key}"] = values[0]


@action
def rating(request: Request, typed: Typed, answer: Answer) -> None:
    data = request.app.state.patient.start(drawing.rated, bench.brief_to_check(typed)).result()
    answer["html"] = {"rating": pages.fill("rating.html", data=data)}


@action
def drawings(request: Request, typed: Typed, answer: Answer) -> None:
    charts = request.app.state.draughtsman.start(drawing.drawings, bench.brief_to_check(typed)).result()
    answer["html"] = {"drawings": pages.fill("charts.html", charts=charts, wide=True)}


@action
def more_charts(request: Request, typed: Typed, answer: Answer) -> None:
    charts = request.app.state.draughtsman.start(drawing.other_charts, bench.brief_to_check(typed)).result()
    answer["html"] = {"more-charts": pages.fill("charts.html", charts=charts, wide=False)}


@action
def size_the_rest(request: Request, typed: Typed, answer: Answer) -> None:
    brief = _to_search(typed, lambda: bench.brief_to_size(typed))
    _search(request, answer, typed, brief, "size", start=bench.whole_design(typed))


@action
def keep(request: Request, typed: Typed, answer: Answer) -> None:
    brief = bench.brief_to_check(typed)
    # A brief that is refused leaves no folder behind.
    if not bench.evaluated(brief).checks:
        raise refusal("there is nothing to keep yet", "Describe one part first")
    drawing.what_if_data(brief)
    asked = Asked("check", pins=list(typed["pin"]), narrowing=bench.narrowing_of(typed))
    run = ListedRun.new(f"{Output(None).run_name(brief)} check", asked, brief.to_toml())
    request.app.state.patient.start(drawing.keep, brief, run.folder).result()
    answer["go"] = run.name


@action
def status(request: Request, typed: Typed, answer: Answer) -> None:
    shown = pages.progress(request, _run(typed))
    answer["running"] = shown["is_running"] or shown["is_held"]
    answer["answered"] = shown["is_answered"]
    parts = ("files",) if shown["is_answered"] or not answer["running"] else ("status", "cases")
    answer["html"] = {part: pages.fill(f"{part}.html", is_polled=True, **shown) for part in parts}


@action
def stop(request: Request, typed: Typed, answer: Answer) -> None:
    run = _run(typed)
    if job := request.app.state.jobs.get(run.name):
        job.stop()
        job.wait()
    answer["go"] = run.name


@action
def resume(request: Request, typed: Typed, answer: Answer) -> None:
    run = _run(typed)
    if run.command == "sweep":
        # A retry has lengthened the limit, and the plan knows it.
        sweep = SweepState.of(run.folder)
        changes = {"time_limit": sweep.time_limit} if sweep else {}
    else:
        # Whoever goes on from a result wants more than a quick or a limited search gave.
        changes = {"quick": False, "time_limit": None, "prove": True} if run.result else {}
    _go_on(request, answer, run, **changes)


@action
def retry(request: Request, typed: Typed, answer: Answer) -> None:
    run = _run(typed)
    if not (sweep := SweepState.of(run.folder)):
        raise refusal("this run holds no sweep")
    _go_on(request, answer, run, time_limit=sweep.retry_limit)


@action
def best_so_far(request: Request, typed: Typed, answer: Answer) -> None:
    _go_on(request, answer, _run(typed), time_limit=_AT_ONCE_S, quick=False)


@action
def draw(request: Request, typed: Typed, answer: Answer) -> None:
    run = _run(typed)
    request.app.state.patient.start(verbs.report, run.folder).result()
    answer["go"] = run.name


@action
def open_case(request: Request, typed: Typed, answer: Answer) -> None:
    run, number = _run(typed), _CASE.read(typed["base"].get("case", ""))
    folder = request.app.state.patient.start(drawing.case_folder, run.folder, number).result()
    answer["go"] = f"{run.name}/{folder.name}"


def _run(typed: Typed) -> ListedRun:
    return ListedRun.named(typed["base"].get("run", ""))


def _command(typed: Typed) -> str:
    command = typed["option"].get("command")
    return command if command in pages.TASKS else "size"


def _options(typed: Typed) -> dict[str, Any]:
    """Those that the command takes, as they were typed. Raises ``InputError``."""
    given, command = typed["option"], _command(typed)
    task, problems = command, Problems()
    options = {"time_limit": given["time_limit"]} if "time_limit" in given else {}
    with problems.at("task"):
        if command == "sweep":
            task = options["task"] = TASKS.read(given.get("task", "size"))
    if task == "size" and "quick" in given:
        options["quick"] = given["quick"]
    with problems.at():
        if task == "pareto":
            options["objectives"] = "; ".join(read_objectives(given.get("objectives", "")))
    with problems.at():
        arguments.search_options(time_limit=options.get("time_limit"))
    problems.raise_any()
    return options


def _to_search(typed: Typed, read: Callable[[], Brief]) -> Brief:
    """The options' problems are told together with the brief's."""
    problems = Problems()
    with problems.at():
        _options(typed)
    with problems.at():
        brief = arguments.brief_to_search(read())
        # What the search would refuse at its start is told beside the field, and leaves no run behind.
        with arguments.refusing(brief):
            Space(brief.press, brief.design)
    problems.raise_any()
    return brief


def _notes(taken: Taken) -> list[str]:
    return [f"{wording.label(key)}: {note}" for key, notes in taken.notes.items() for note in notes]


def _sweep(typed: Typed) -> tuple[Cases, str | Path, Asked]:
    """A sweep's cases, its table or its brief's text, and the rest that is asked. Raises ``InputError``."""
    problems = Problems()
    with problems.at():
        options = _options(typed)
    with problems.at():
        cases, source, asked = _table(typed) if typed["option"].get("source") == "table" else _ranges(typed)
    problems.raise_any()
    return cases, source, replace(asked, options=options)


def _table(typed: Typed) -> tuple[Cases, Path, Asked]:
    if "table" not in typed["file"]:
        raise refusal("there is no table yet", "Drop one here", key="table")
    path = typed.uploads.path(typed["file"]["table"])
    if path.suffix.lower() in (".toml", ".json"):
        raise refusal("this is a brief, not a table", "Give it to “Open a brief”", key="table")
    return read_cases(path), path, Asked("sweep", table_name=typed.uploads.by_name(path.name))


def _ranges(typed: Typed) -> tuple[Cases, str, Asked]:
    problems = Problems()
    tables, taken = typed.tables(problems)
    with problems.at():
        tables["sweep"] = typed.sweep()
        if not tables["sweep"]:
            raise refusal("nothing is swept yet", "Choose what to vary, and its values", key="sweep")
        cases = read_cases(tables)
    problems.raise_any()
    text = toml_text({name: table for name, table in tables.items() if table})
    return cases, text, Asked("sweep", taken=taken)


def _search(
    request: Request,
    answer: Answer,
    typed: Typed,
    brief: Brief,
    command: str,
    start: dict[str, Any] | None = None,
) -> None:
    name = Output(None).run_name(brief) + (" pareto" if command == "pareto" else "")
    _start(request, answer, name, Asked(command, _options(typed), brief.taken, start), brief.to_toml())


def _start(request: Request, answer: Answer, name: str, asked: Asked, source: str | Path) -> None:
    _make_room(request)
    _go_on(request, answer, ListedRun.new(name, asked, source))


def _go_on(request: Request, answer: Answer, run: ListedRun, **changes: Any) -> None:
    """Start the run's job with some options changed. If something works there already, the page tells."""
    state, answer["go"] = request.app.state, run.name
    asked = run.asked or Asked(run.command)
    with state.starting:
        is_running = run.name in state.jobs and state.jobs[run.name].is_running
        if not is_running and not runs.is_held(run.folder):
            _make_room(request)
            state.jobs[run.name] = Job(searches.search, run, replace(asked, options=asked.options | changes))


def _make_room(request: Request) -> None:
    if sum(job.is_running for job in list(request.app.state.jobs.values())) >= _MOST_JOBS:
        raise refusal(f"{_MOST_JOBS} searches are running", "Wait for one to end, or stop one under Runs")
