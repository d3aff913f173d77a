"""A command's options, from the form's fields ``option.*``."""

from typing import Any

from crankpress.studies import arguments
from crankpress.studies.fronts.data import read_objectives
from crankpress.studies.reading.problems import Problems
from crankpress.studies.reports.files import extras_for
from crankpress.studies.sweeps.method import TASKS
from crankpress.studies.workbench.typed import Typed

COMMANDS = {"size": "Size", "pareto": "Trade off", "sweep": "Sweep", "family": "Family"}
# Those that take many presses.
BATCHES = ("sweep", "family")

# By the command and, of a sweep, its task. ``note`` is the language of the note, if one is wanted.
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
    options |= {key: given[key] for key in ("time_limit", *_TAKEN.get((command, task), ())) if key in given}
    with problems.at():
        if task == "pareto":
            options["objectives"] = "; ".join(read_objectives(given.get("objectives", "")))
    with problems.at():
        arguments.search_options(**effort(options), within=options.get("within"))
    with problems.at():
        extras_for(**note_keywords(options))
    problems.raise_any()
    return options


def effort(options: dict[str, Any]) -> dict[str, Any]:
    """The keywords that say how long to search."""
    return {key: bool(options.get(key)) for key in ("quick", "prove")} | {
        "time_limit": options.get("time_limit")
    }


def note_keywords(options: dict[str, Any]) -> dict[str, Any]:
    """Those of ``size``, ``check`` and ``report``."""
    return {"note": True, "lang": options["note"]} if options.get("note") else {}
