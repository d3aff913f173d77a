"""The pages, which a browser gets. They change nothing."""

import secrets
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, cast
from urllib.parse import quote

from babel import Locale
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, Response

from crankpress.model.press.schemes import SCHEMES
from crankpress.optimizer.family.kinds import KINDS
from crankpress.optimizer.pareto import OBJECTIVES
from crankpress.studies.brief import example_names, keys, read_example
from crankpress.studies.brief.examples import DEFAULT_EXAMPLE
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.brief.operations import MOST_OPERATIONS
from crankpress.studies.brief.record.samples import OPTIONS
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.families import report as family_report
from crankpress.studies.families import terminal as family_words
from crankpress.studies.fronts.data import LEADING_OBJECTIVES
from crankpress.studies.locale import ENGLISH, LANGUAGES
from crankpress.studies.reading.problems import InputError, echo, refusal
from crankpress.studies.reports import front_words, operations, simplest, verdict
from crankpress.studies.reports.front import front_page
from crankpress.studies.reports.page import templates
from crankpress.studies.results import runs
from crankpress.studies.results.family_types import FamilyData
from crankpress.studies.results.origin import outdated
from crankpress.studies.results.schema import by_utilisation, shown_design
from crankpress.studies.sweeps.progress import duration
from crankpress.studies.sweeps.results import entry_of
from crankpress.studies.sweeps.solving import PENDING
from crankpress.studies.sweeps.store import Store
from crankpress.studies.workbench import drawing, folders, form, wording
from crankpress.studies.workbench.bench import Base
from crankpress.studies.workbench.folders import BRIEF, ListedRun
from crankpress.studies.workbench.options import BATCHES, COMMANDS
from crankpress.studies.workbench.sweep_state import SweepState
from crankpress.studies.workbench.typed import MOST_AXES, as_typed, run_as_typed

_ON_A_PAGE = 50
_TEMPLATES = (Path(__file__).parent / "templates", family_report.TEMPLATE.parent)
_PARTS_EXAMPLE = "from-parts"
_SHARED = {
    "headlines": verdict.HEADLINES,
    "explanation": verdict.explanation,
    "by_utilisation": by_utilisation,
    "shown_design": shown_design,
    "duration": duration,
    "is_outdated": outdated,
    "url": lambda start, *names: "/".join(["", start, *map(quote, names)]),
    "examples": example_names(),
    "schemes": SCHEMES,
    "objectives": OBJECTIVES,
    "flat_keys": keys.FLAT,
    "record_options": {key: about for key, about in OPTIONS.items() if key != "file"},
    "most_axes": MOST_AXES,
    "operation_keys": FIELDS,
    "most_operations": MOST_OPERATIONS,
    "shared_kinds": KINDS,
    "languages": {code: Locale(code).english_name for code in LANGUAGES},
    "operations": operations,
    "simplest": simplest,
    "wording": wording,
}
# Anybody may have put a file among the runs, so none gets the workbench's rights.
_STORED_FILE = {"Content-Security-Policy": "sandbox allow-scripts allow-downloads allow-modals"}
# Left to guess, Python asks the registry on Windows, where any program may have changed the answer.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
    ".json": "application/json",
    ".toml": "application/toml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".dxf": "image/vnd.dxf",
    ".step": "model/step",
}


def fill(template: str, /, **context: Any) -> str:
    found = templates(*_TEMPLATES).get_template(template)
    return found.render(_SHARED | {"controls": form.controls()} | context)


def page(template: str, /, status: int = 200, **context: Any) -> Response:
    nonce = secrets.token_urlsafe(12)
    policy = f"script-src 'nonce-{nonce}'; base-uri 'none'; form-action 'self'"
    return HTMLResponse(fill(template, nonce=nonce, **context), status, {"Content-Security-Policy": policy})


def ask(request: Request) -> Response:
    """The brief, for any of the searches. ``from`` names a run whose brief it starts with."""
    task = request.url.path.strip("/") or "size"
    name = request.query_params.get("from")
    fallback = {
        "option.objectives": "; ".join(LEADING_OBJECTIVES),
        "option.task": "size",
        "option.source": "table" if task == "family" else "ranges",
        "option.share": "; ".join(KINDS),
    }
    values = _as_it_was_asked(request, ListedRun.named(name)) if name else None
    start = {"values": values, "usual": _first_values(task), "fallback": fallback}
    return page("ask.html", task=task, title=COMMANDS[task], start=start)


def _first_values(task: str) -> dict[str, str]:
    """Size opens on one part, and the others on a press."""
    if task == "size":
        return as_typed({"operation": read_example(_PARTS_EXAMPLE).to_dict()["operation"][:1]})
    press = read_example(DEFAULT_EXAMPLE).to_dict()["press"]
    return as_typed({"press": {key: press[key] for key in keys.REQUIRED}})


def _as_it_was_asked(request: Request, run: ListedRun) -> dict[str, str]:
    options, source, asked = dict(run.options), run.source, run.asked
    with suppress(InputError):
        if (result := run.result) and "objectives" in result:
            options["objectives"] = "; ".join(each["name"] for each in result["objectives"])
            options.setdefault("prove", "on" if result.get("search", {}).get("prove") else "")
        if result and "within" in result:
            options.setdefault("within", result["within"]["share"])
    if source and asked and source.name != BRIEF:
        name = asked.table_name or source.name
        table = {"file.table": request.app.state.uploads.again(source, name), "called.file.table": name}
        values = run_as_typed(run, {}) | table | {"option.source": "table"}
    else:
        values = run_as_typed(run, run.own_brief()) | {"base.run": run.name}
        if run.command in BATCHES:
            values["option.source"] = "ranges"
    if options.get("lang") == ENGLISH:
        # The field's empty choice.
        del options["lang"]
    return values | {f"option.{key}": str(text) for key, text in options.items() if text}


def rate(request: Request) -> Response:
    request.app.state.warm_up()
    return page("bench.html", run=None, base=None, point=None, start={"usual": {}})


def run(request: Request) -> Response:
    run, point = ListedRun.named(request.path_params["name"]), request.query_params.get("point")
    shown = _activity(request, run)
    is_searching = shown["is_held"] or (shown["is_running"] and not shown["is_answered"])
    if not is_searching and (family := run.family):
        with drawing.alone():
            filled = family_report.family_page(cast(FamilyData, family))
        if run.source:
            filled["text"] = wording.with_own_proof(family_words)
        return page("plans.html", inherits=family_report.TEMPLATE.name, **shown, **filled)
    if run.command in BATCHES or is_searching or not (result := run.result):
        request.app.state.warm_up()
        return page("progress.html", **progress(request, run))
    if "front" in result and point is None:
        worded = result | {"advice": wording.advice(result.get("advice", ()))}
        with drawing.alone():
            filled = front_page(worded)
        if run.source:
            filled["say"] = wording.with_own_proof(front_words)
        return page("trade.html", inherits="front.html", **shown, **filled)
    if "front" not in result and not shown_design(result)["design"]:
        return page("nothing.html", data=result, **shown)
    request.app.state.warm_up()
    base = Base.of(run, point)
    start = {"usual": base.values(), "fallback": {"base.run": run.name, "base.point": point or ""}}
    return page("bench.html", base=base, point=point, start=start, **shown)


def _activity(request: Request, run: ListedRun) -> dict[str, Any]:
    """Whether a job of ours ``is_running`` there or another command ``is_held``, and our ``failure``.

    A job that ``is_answered`` has stored its proven design, and goes on to the explanations and the report.
    """
    job = request.app.state.jobs.get(run.name)
    is_running = bool(job and job.is_running)
    is_held = not is_running and runs.is_held(run.folder)
    # Once another command has taken the run up, an earlier failure says nothing of it.
    failure = job.failure if job and not is_held and run.answered_at <= job.ended_at else ""
    is_answered = (
        is_running
        and job.state.get("is_answered", False)
        and bool(run.result and run.result["search"]["proven"])
    )
    return {"run": run, "job": job, "failure": failure} | {
        "is_running": is_running,
        "is_held": is_held,
        "is_answered": is_answered,
    }


def progress(request: Request, run: ListedRun) -> dict[str, Any]:
    """How far a run is; of a sweep, with one page of its cases."""
    shown: dict[str, Any] = _activity(request, run) | {"sweep": None, "is_done": False}
    shown["best"] = (shown["is_running"] and shown["job"].state.get("best")) or run.best
    store, number = Store(run.folder), request.query_params.get("page", "")
    if run.command != "sweep" or not (sweep := SweepState.of(run.folder)):
        return shown
    last = max(0, sweep.heading["count"] - 1) // _ON_A_PAGE + 1
    at = min(max(int(number), 1), last) if number.isdecimal() and len(number) < 9 else 1
    rows = []
    for case in islice(store.cases(), (at - 1) * _ON_A_PAGE, at * _ON_A_PAGE):
        record = store.get(case.key)
        row, result = entry_of(case, record).row, record and record["result"]
        # A bad row of a table is mended in that table, and so keeps its words.
        if row.get("reason") and (record or sweep.heading["swept"]):
            row["reason"] = wording.reason(row["reason"], result)
        rows.append(row | {"opens": bool(result)})
    is_left = shown["is_running"] or shown["is_held"] or any(row["status"] == PENDING for row in rows)
    shown["is_done"] = sweep.is_finished and not is_left
    return shown | {"sweep": sweep, "rows": rows, "at": at, "last": last}


def listing(request: Request) -> Response:
    listed = folders.listed()
    running = {name for name, job in list(request.app.state.jobs.items()) if job.is_running}
    running |= {run.name for run in listed if run.name not in running and runs.is_held(run.folder)}
    return page("runs.html", runs=listed, running=running, folder=runs.DEFAULT_PARENT.resolve())


def compare(request: Request) -> Response:
    chosen = sorted(map(ListedRun.named, request.query_params.getlist("run")), key=lambda run: run.changed)
    if len(chosen) != 2:
        raise refusal("tick two designs to set them side by side")
    bases = [Base.of(run, None) for run in chosen]
    names = (*drawing.FORCE, *drawing.SHAFT)
    charts = [drawing.charts(base.result, names, salt=str(side)) for side, base in enumerate(bases)]
    graphs = {run.name: base.result["load_graph"] for run, base in zip(chosen, bases, strict=True)}
    is_own = any("load_graph" in base.result["brief"]["press"] for base in bases)
    loads = drawing.load_graphs(graphs) if is_own else None
    return page("compare.html", runs=chosen, bases=bases, charts=charts, loads=loads)


def stored_file(request: Request) -> Response:
    name = request.path_params["name"]
    folder, _, file = name.rpartition("/")
    run = ListedRun.named(folder.removesuffix("/charts"))
    if file == BRIEF and not (run.folder / BRIEF).exists():
        saved = {"Content-Disposition": f'attachment; filename="{BRIEF}"'}
        return Response(toml_text(run.brief_and_taken()[0]), media_type=_MEDIA_TYPES[".toml"], headers=saved)
    if not (path := folders.inside(name)).is_file():
        raise refusal(f"{echo(name)} is not a file")
    shown = "inline" if path.suffix in (".html", ".svg") else "attachment"
    kind = _MEDIA_TYPES.get(path.suffix.lower(), "application/octet-stream")
    return FileResponse(
        path, headers=_STORED_FILE, media_type=kind, filename=file, content_disposition_type=shown
    )


def scheme(request: Request) -> Response:
    if (name := request.path_params["name"]) not in SCHEMES:
        raise refusal(f"there is no scheme {echo(name)}")
    return Response(
        request.app.state.draughtsman.start(drawing.scheme, name).result(), media_type=_MEDIA_TYPES[".svg"]
    )
