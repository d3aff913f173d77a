"""A command's options, from the form's fields ``option.*``."""

from typing import Any

from crankpress.studies import arguments
from crankpress.studies.fronts.data import read_objectives
from crankpress.studies.locale import ENGLISH
from crankpress.studies.reading.problems import Problems
from crankpress.studies.reports.files import read_language
from crankpress.studies.sweeps.method import TASKS
from crankpress.studies.workbench.typed import Typed

COMMANDS = {"size": "Size", "pareto": "Trade off", "sweep": "Sweep", "family": "Family"}
# Those that take many presses.
BATCHES = ("sweep", "family")

_OF_ANY = ("time_limit", "lang")
# By the command and, of a sweep, its task.
_TAKEN = {
    ("size", "size"): ("quick", "prove", "within", "note"),
    ("pareto", "pareto"): ("prove",),
    ("sweep", "size"): ("quick", "prove", "within"),
    ("family", "family"): ("quick", "prove", "share"),
}


def command_of(typed: Typed) -> str:
    command = typed["option"].get("command")
    return command if command in COMMANDS else "size"


def options_of(typed: Typed) -> dict[str, Any]:
    """Those that the command takes, as they were typed. Raises ``InputError``."""
    given, command = typed["option"], command_of(typed)
    task, problems = command, Problems()
    options: dict[str, Any] = {}
    with problems.at("task"):
        if command == "sweep":
            task = options["task"] = TASKS.read(given.get("task", "size"))
    options |= {key: given[key] for key in (*_OF_ANY, *_TAKEN.get((command, task), ())) if key in given}
    with problems.at():
        if task == "pareto":
            options["objectives"] = "; ".join(read_objectives(given.get("objectives", "")))
    with problems.at():
        arguments.search_options(**effort(options), within=options.get("within"))
    with problems.at():
        language_of(options)
    problems.raise_any()
    return options


def effort(options: dict[str, Any]) -> dict[str, Any]:
    """The keywords that say how long to search."""
    return {key: bool(options.get(key)) for key in ("quick", "prove")} | {
        "time_limit": options.get("time_limit")
    }


def language_of(options: dict[str, Any]) -> str:
    """Of all that a run writes. Raises ``InputError``."""
    return read_language(options.get("lang", ENGLISH))


def writing(options: dict[str, Any]) -> dict[str, Any]:
    """The keywords that say what ``size``, ``check`` and ``report`` write."""
    return {"note": bool(options.get("note")), "lang": language_of(options)}
