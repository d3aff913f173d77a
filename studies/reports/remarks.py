"""The model's sentences in the language that is spoken, from their ids."""

from collections.abc import Callable, Mapping, Sequence
from string import Formatter
from typing import Any

from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.messages import english
from crankpress.studies.locale import ENGLISH, _, decimal, language
from crankpress.studies.reports import names
from crankpress.studies.reports.words import MISSING
from crankpress.studies.results.design_types import DesignData, MessageId

# The values in a message that the user may have typed.
_USERS = ("name", "designation", "setting")


def said(message: MessageId, quote: Callable[[str], str] = str) -> str:
    """With titles in place of a brief's keys. Whatever the user has typed goes through ``quote``."""
    args = dict(message["args"])
    if check := args.get("check"):
        hub = _("hub joint of the pinion") if check.endswith("pinion_hub") else _("hub joint")
        args["title"] = f"{names.part(check)}: {hub}"

    if message["id"] == "provide.bought_unit":
        args["name"] = names.choice("clutch_unit", args["name"])

    def text(key: str, value: Any, spec: str) -> str:
        if isinstance(value, Mapping):
            return said(MessageId(id=value["id"], args=value["args"]), quote)
        if isinstance(value, list):
            return "; ".join(text(key, each, spec) for each in value)
        if not isinstance(value, str):
            return MISSING if value is None else decimal(format(value, spec))
        if key == "value" and args.get("variable") in VARIABLES:
            return quote(names.choice(args["variable"], value))
        return quote(value) if key in _USERS else _named(key, value)

    pieces = Formatter().parse(_(english()[message["id"]]))
    whole = "".join(
        plain + (text(key, args[key], spec or "") if key else "") for plain, key, spec, _ in pieces
    )
    return whole[:1].upper() + whole[1:] if whole.endswith(".") else whole


def _named(key: str, value: str) -> str:
    if key.startswith("variable") and value in VARIABLES:
        return names.lowered(names.of_variable(value))
    if key.endswith(("part", "parts")):
        return names.lowered(names.part(value))
    if key == "scheme":
        return names.lowered(names.choice(key, value))
    return names.word(value) if key in ("bearing", "kind", "other_kind") else value


def all_said(
    stored: Sequence[str], ids: Sequence[MessageId | None] | None, quote: Callable[[str], str] = str
) -> list[str]:
    """Some sentences of a result. Earlier releases stored only English, which other languages omit."""
    known = [each if each and each["id"] in english() else None for each in ids or [None] * len(stored)]
    return [
        said(message, quote) if message else text
        for text, message in zip(stored, known, strict=True)
        if message or language() == ENGLISH
    ]


def designation(check: str, shown: DesignData) -> str:
    """How to order a hub's joint."""
    joint = shown["joint_sizes"][check]
    if message := shown["messages"].get("joint_sizes", {}).get(check):
        return said(message["designation"])
    return joint["designation"] if language() == ENGLISH else names.word(joint["joint"])
