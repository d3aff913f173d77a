"""Messages in the form's words. They were written for a brief's file, with its keys and its syntax."""

import re
from collections.abc import Collection, Iterable, Mapping
from types import ModuleType, SimpleNamespace
from typing import Any

from crankpress.model.assembly import VARIABLES
from crankpress.studies.brief import keys
from crankpress.studies.brief.record.samples import OPTIONS
from crankpress.studies.reports import words

# What a file needs, and what the form needs in its place.
_SYNTAX = {
    r'give it in an \[\[operation\]\] of kind "graph"': "drop it on an operation of kind “Any load graph”",
    r"Set continuous = false": "Set “Continuous” to no, under “More about the press”,",
    r"\[.*\] is not a quantity for each press": "the quantities do not match the presses",
    r"the last key changes fastest": "the last range changes fastest",
    r"Add an \[\[operation\]\] table": "Start from the parts",
    r"its points of height and force, or a file": "a file",
    r" The option --prove gives a proof\.": "",
    r"--prove searches longer": "“Search on” searches longer",
    r"The same command tries": "“Retry” tries",
    r"the brief's \[design\] table": "the brief's sizes",
    r"Write \{ min = \.\.\., max = \.\.\., step = .*": "Fill in From, To, and either Step or the count",
    r"needs a min, a max,": "needs a start, an end,",
    r"\{ min = \.\.\., max = \.\.\. \}": "120..160",
    r"\bmin, (.+), is above max,": r"the start, \1, is above the end,",
    r"in square brackets": "with semicolons between them",
    r"(?:goes )?under \[sweep\]": "is for a sweep",
    r" under \[\w+\]": "",
    r" of \[press\]": " of the press",
    r"leave the key out": "leave the field empty",
    r"Remove the key": "Empty the field",
    r"`crankpress size`": "“Size the rest”",
    r"`(?:crankpress )?check`": "Rate",
    r",? in quotes": "",
}
DROP_IT = "Drop the file on its field"
DROP_A_MAKERS_TABLE = "Take that line out, and drop the table on its field under “More about the press”"
_RECORD = re.compile(r'\{ file = "[^"]*", ([^{}]*) \}')
_OPTION = re.compile(rf'\b({"|".join(OPTIONS)}) = ("[^"]*"|[^\s,;]+)')
# Text in quotes is the user's own. A key of one word is plain English, unless it heads a message.
_KEY = re.compile(r'"[^"]*"|(?<![\w.])(?:[a-z0-9]+(?:_[a-z0-9]+)+(?!\.?\w))|(?:^|(?<=; ))[a-z]+(?=: )', re.M)
_QUOTED_QUANTITY = re.compile(r'"(\d[^"]*)"')


def label(key: str) -> str:
    """What the form calls a brief's key."""
    return VARIABLES[key].title if key in VARIABLES else words.title(key)


def in_form_words(text: str, known: Collection[str] = keys.FLAT) -> str:
    """The ``known`` keys become their labels."""
    for pattern, instead in _SYNTAX.items():
        text = re.sub(pattern, instead, text)
    return _KEY.sub(lambda found: _labelled(found, known), with_record_fields(text))


def with_own_proof(texts: ModuleType) -> SimpleNamespace:
    """A report's module of texts, whose ``proof`` names the page's buttons and no option."""

    def proof(data: Any) -> Any:
        said = texts.proof(data)
        return in_form_words(said) if isinstance(said, str) else tuple(map(in_form_words, said))

    return SimpleNamespace(**vars(texts) | {"proof": proof})


def with_record_fields(text: str) -> str:
    """Advice on how to read a record, with the fields under the file in place of an inline table."""
    text = _RECORD.sub(lambda table: table[1].replace(", ", " and "), text)
    return _OPTION.sub(_record_field, text)


def as_typed_in(fix: str) -> str:
    """A field takes 1.6 MN without the quotes that a file needs."""
    return _QUOTED_QUANTITY.sub(r"\1", fix)


def standards_used(notes: Iterable[str]) -> str:
    """Each note ends with a list of keys."""

    def labelled(found: re.Match[str]) -> str:
        key = found[0]
        return words.title(key).lower() if key in keys.FLAT else key

    split = (note.rpartition(": ") for note in notes)
    return ". ".join(f"{file}{colon}{re.sub(r'[a-z0-9_]+', labelled, used)}" for file, colon, used in split)


def case_name(name: str, swept: Iterable[str]) -> str:
    """A case of some ranges is called after its values."""
    for key in swept:
        name = re.sub(rf"(^|, ){re.escape(key)} ", rf"\g<1>{words.title(key)} ", name)
    return name


def advice(items: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """A result's advice on what to relax."""
    return [{**each, "text": in_form_words(each["text"])} for each in items]


def reason(text: str, result: Mapping[str, Any] | None) -> str:
    """Why a sweep's case needs a look, with its checks and parts by their titles."""
    if result:
        checks = (result.get("nearest") or result).get("checks", {})
        titles = {name: f"“{check['title']}”" for name, check in checks.items()}
        titles |= {part: words.title(part).lower() for part in result.get("unchecked", ())}
        text = re.sub(r"\w+(?:\.\w+)*", lambda name: titles.get(name[0], name[0]), text)
    return in_form_words(text)


def _labelled(found: re.Match[str], known: Collection[str]) -> str:
    if found[0] not in known:
        return found[0]
    is_heading = found.string.startswith(": ", found.end())
    return label(found[0]) if is_heading else f"“{label(found[0])}”"


def _record_field(option: re.Match[str]) -> str:
    field, value = f"“{label(option[1])}” below", option[2].strip('"')
    if value.startswith("..."):
        return field
    return f"{field} as “{value}”" if value in (".", ",") else f"{field} as {value}"
