"""The model's sentences in the language that is spoken, from their ids."""

from collections.abc import Callable, Mapping
from string import Formatter
from typing import Any

from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.messages import english
from crankpress.studies.locale import _, decimal, is_english
from crankpress.studies.reports import labels, names
from crankpress.studies.reports.words import MISSING, number
from crankpress.studies.results.design_types import DesignData, MessageId

# The values in a message that the user may have typed.
_USERS = ("name", "designation", "setting")


def said(message: MessageId, quote: Callable[[str], str] = str, check: str | None = None) -> str:
    """With titles in place of a brief's keys. Whatever the user has typed goes through ``quote``.

    ``check`` is the one whose title the message quotes, if the message does not name it.
    """
    args = dict(message["args"])
    check = args.get("check", check)
    if check and message["id"] == "provide.joint":
        hub = _("hub joint of the pinion") if check.endswith("pinion_hub") else _("hub joint")
        args["title"] = f"{names.part(check)}: {hub}"
    elif check:
        args["title"] = labels.check(check)
    if message["id"] == "provide.bought_unit":
        args["name"] = names.choice("clutch_unit", args["name"])

    def text(key: str, value: Any, spec: str) -> str:
        if isinstance(value, Mapping):
            return said(MessageId(id=value["id"], args=value["args"]), quote, check)
        if isinstance(value, list):
            return "; ".join(text(key, each, spec) for each in value)
        if isinstance(value, bool):
            return number(value)
        if not isinstance(value, str):
            return MISSING if value is None else decimal(format(value, spec))
        if key == "value" and args.get("variable") in VARIABLES:
            return quote(names.choice(args["variable"], value))
        if key == "value" and "key" in args:
            return quote(labels.value(value, args["key"]))
        return quote(value) if key in _USERS else _named(key, value)

    pieces = Formatter().parse(_(english()[message["id"]]))
    whole = "".join(
        plain + (text(key, args[key], spec or "") if key else "") for plain, key, spec, _ in pieces
    )
    return whole[:1].upper() + whole[1:] if whole.endswith(".") else whole


def _named(key: str, value: str) -> str:
    if key.startswith("variable") and value in VARIABLES:
        return names.lowered(names.of_variable(value))
    if key in ("key", "keys"):
        return names.lowered(labels.brief_key(value))
    if key == "unit":
        return value and value.replace(value.strip(), names.unit(value.strip()))
    if key == "forces_mn":
        return decimal(value)
    if key.endswith(("part", "parts")):
        return names.lowered(names.part(value))
    if key == "scheme":
        return names.lowered(names.choice(key, value))
    return names.word(value) if key in ("bearing", "kind", "other_kind") else value


def keys_in(message: MessageId | None) -> list[str]:
    """The keys of a brief that a message names."""
    found: list[str] = []
    for name, arg in message["args"].items() if message else ():
        for each in arg if isinstance(arg, list) else [arg]:
            if isinstance(each, Mapping):
                found += keys_in(MessageId(id=each["id"], args=each["args"]))
            elif name in ("key", "keys", "variable"):
                found.append(each)
    return found


def designation(check: str, shown: DesignData) -> str:
    """How to order a hub's joint."""
    joint = shown["joint_sizes"][check]
    if message := shown["messages"].get("joint_sizes", {}).get(check):
        return said(message["designation"])
    return joint["designation"] if is_english() else names.word(joint["joint"])
