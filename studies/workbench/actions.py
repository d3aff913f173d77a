"""What the page's script asks for. Each takes the form's texts, and says what to show or where to go."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from starlette.requests import Request

from crankpress.model.designs import layout_variables
from crankpress.optimizer.space.space import Space
from crankpress.studies import arguments
from crankpress.studies.brief import Brief, keys, read_brief, read_example
from crankpress.studies.reading.documents import read_document
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.problems import InputError, Problems, refusal
from crankpress.studies.reports import analyses, words
from crankpress.studies.reports.curves import has_weak_parts
from crankpress.studies.results import runs
from crankpress.studies.results.data import plain, press_data
from crankpress.studies.results.operations import operations_data
from crankpress.studies.searching import Output
from crankpress.studies.sweeps.cases import read_cases
from crankpress.studies.workbench import bench, drawing, form, pages, previews, searches
from crankpress.studies.workbench.asked import Asked
from crankpress.studies.workbench.batches import Batch
from crankpress.studies.workbench.folders import ListedRun
from crankpress.studies.workbench.options import BATCHES, command_of, language_of, options_of, writing
from crankpress.studies.workbench.processes import Job
from crankpress.studies.workbench.sweep_state import SweepState
from crankpress.studies.workbench.typed import MOST_AXES, Typed, as_typed
from crankpress.studies.workbench.unchecked import UncheckedPart

Answer = dict[str, Any]
Action = Callable[[Request, Typed, Answer], None]

# An action fills its answer as it goes, so that what was found before a bad value is still shown.
ACTIONS: dict[str, Action] = {}

_MOST_JOBS = 4
_CASE, _PLAN = (Field(name, kind="count", least=1) for name in ("case", "plan"))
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
    if "sweep" in tables:
        values["option.source"] = "ranges"
    if f"axis{MOST_AXES}.key" in values:
        del answer["values"]
        raise refusal(f"the page sweeps at most {MOST_AXES} keys", "Give this brief to `crankpress sweep`")


@action
def preview(request: Request, typed: Typed, answer: Answer) -> None:
    """The press as it is understood, before anything is searched."""
    if (command := command_of(typed)) in BATCHES:
        with suppress(InputError):
            answer |= form.hints(typed.brief())
        shown = previews.of_batch(Batch.of(typed), typed.uploads)
    else:
        answer |= form.hints(brief := _to_search(typed))
        shown = previews.of_one_press(brief, options_of(typed))
    answer["html"] = {"summary": pages.fill("preview.html", command=command, **shown)}


@action
def start(request: Request, typed: Typed, answer: Answer) -> None:
    if command_of(typed) in BATCHES:
        batch = Batch.of(typed)
        batch.refuse_if_all_bad()
        _start(request, answer, typed, batch.title, batch.asked, batch.source)
    else:
        _search(request, answer, typed)


@action
def what_if(request: Request, typed: Typed, answer: Answer) -> None:
    layout, answer["variables"] = bench.variables_of(typed)
    answer |= form.hints(layout)
    brief = typed.brief(bench.design_of(typed, answer["variables"]))
    with drawing.alone():
        data, unchecked = bench.checked(brief)
        if data is None:
            _nothing_checked(brief, unchecked, answer)
            return
        # The shaft takes longest, so all else is done here meanwhile.
        meanwhile = request.app.state.urgent.start(drawing.charts, data, drawing.SHAFT)
        charts = drawing.charts(data, drawing.FORCE)
        shown = {"data": data, "base": bench.base_of(typed), "unchecked": unchecked}
        parts = ("headline", "brief-verdict", "particulars")
        answer["html"] = {part: pages.fill(f"{part}.html", **shown) for part in parts}
    answer["usual"] |= {f"design.{name}": words.number(data["design"][name], 6) for name in data["filled_in"]}
    answer["html"]["summary"] = pages.fill("what_if.html", charts=charts | meanwhile.result(), **shown)


def _nothing_checked(brief: Brief, unchecked: list[UncheckedPart], answer: Answer) -> None:
    assumed = layout_variables(bench.evaluated(brief).layout)
    answer["usual"] |= {f"design.{name}": str(value) for name, value in assumed.items()}
    shown = {"press": press_data(brief.press), "data": plain(operations_data(brief)), "unchecked": unchecked}
    answer["html"] = {"headline": pages.fill("blank.html", **shown), "brief-verdict": "Not checked yet"}
    answer["blank"] = True


@action
def all_checks(request: Request, typed: Typed, answer: Answer) -> None:
    data = drawing.what_if_data(bench.brief_to_check(typed))
    answer["html"] = {"all-checks": pages.fill("all-checks.html", data=data, base=bench.base_of(typed))}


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
def passport_sheet(request: Request, typed: Typed, answer: Answer) -> None:
    data, charts = request.app.state.draughtsman.start(drawing.passport, bench.brief_to_check(typed)).result()
    shown = {"data": data, "shown": data, "weak_parts": has_weak_parts(data), "work": analyses.work(data)}
    answer["html"] = {"passport-sheet": pages.fill("passport.html", charts=charts, **shown)}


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
    design, start = bench.design_to_size(typed), bench.whole_design(typed)
    _search(request, answer, typed, design, start, **bench.lasting_options(typed))


@action
def keep(request: Request, typed: Typed, answer: Answer) -> None:
    brief = typed.brief(design := bench.design_to_check(typed))
    # A brief that is refused leaves no folder behind.
    if bench.checked(brief)[0] is None:
        raise refusal("there is nothing to keep yet", "Describe one part first")
    asked = Asked(
        "check",
        bench.lasting_options(typed),
        pins=list(typed["pin"]),
        narrowing=bench.narrowing_of(typed),
        own_brief=typed.own_tables(design),
    )
    run = ListedRun.new(f"{Output(None).run_name(brief)} check", asked, brief.to_toml(), typed.shop())
    request.app.state.patient.start(drawing.keep, brief, run.folder, writing(asked.options)).result()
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
    run, changes = _run(typed), {}
    if run.command == "sweep":
        # A retry has lengthened the limit, and the plan knows it.
        if sweep := SweepState.of(run.folder):
            changes = {"time_limit": sweep.time_limit}
    elif run.result:
        # Whoever goes on from a result wants more than a quick or a limited search gave.
        changes = {"time_limit": None}
        if run.command == "size":
            changes |= {"quick": False, "prove": True}
    _go_on(request, answer, run, **changes)


@action
def prove(request: Request, typed: Typed, answer: Answer) -> None:
    """Of a front or a family. A proof is another search, so a later Resume must know of it."""
    run = _run(typed)
    run.remember(prove="on", quick="", time_limit=None)
    _go_on(request, answer, run)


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
    request.app.state.patient.start(drawing.report, run.folder, writing(run.options)).result()
    answer["go"] = run.name


@action
def write_note(request: Request, typed: Typed, answer: Answer) -> None:
    run, options = _run(typed), {"note": "on", "lang": language_of(typed["option"])}
    request.app.state.patient.start(drawing.report, run.folder, writing(options)).result()
    run.remember(**options)
    answer["go"] = run.name


@action
def open_case(request: Request, typed: Typed, answer: Answer) -> None:
    run, number = _run(typed), _CASE.read(typed["base"].get("case", ""))
    language = language_of(run.options)
    folder = request.app.state.patient.start(drawing.case_folder, run.folder, number, language).result()
    answer["go"] = f"{run.name}/{folder.name}"


@action
def open_press(request: Request, typed: Typed, answer: Answer) -> None:
    run, numbers = _run(typed), [each.read(typed["base"].get(each.name, "")) for each in (_PLAN, _CASE)]
    language = language_of(run.options)
    folder = request.app.state.patient.start(drawing.press_folder, run.folder, *numbers, language).result()
    answer["go"] = f"{run.name}/{folder.name}"


def _run(typed: Typed) -> ListedRun:
    return ListedRun.named(typed["base"].get("run", ""))


def _to_search(typed: Typed, design: dict[str, str] | None = None) -> Brief:
    """The options' problems are told together with the brief's."""
    problems = Problems()
    with problems.at():
        options_of(typed)
    with problems.at():
        brief = arguments.brief_to_search(typed.brief(design, to_search=True))
        # What the search would refuse at its start is told beside the field, and leaves no run behind.
        with arguments.refusing(brief):
            Space(brief.press, brief.design)
    problems.raise_any()
    return brief


def _search(
    request: Request,
    answer: Answer,
    typed: Typed,
    design: dict[str, str] | None = None,
    start: dict[str, Any] | None = None,
    **options: Any,
) -> None:
    """For one press; ``design`` stands for the form's."""
    brief, command = _to_search(typed, design), command_of(typed)
    name = Output(None).run_name(brief) + (" pareto" if command == "pareto" else "")
    asked = Asked(
        command, options_of(typed) | options, brief.taken, start, own_brief=typed.own_tables(design)
    )
    _start(request, answer, typed, name, asked, brief.to_toml())


def _start(
    request: Request, answer: Answer, typed: Typed, name: str, asked: Asked, source: str | Path
) -> None:
    _make_room(request)
    _go_on(request, answer, ListedRun.new(name, asked, source, typed.shop()))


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
