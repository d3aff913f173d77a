"""What pages and workbooks print for a result's keys.

English prints a key's own words, or the key itself where a brief takes it. Other languages print its title.
"""

import re
from collections.abc import Iterable
from html import escape

from crankpress.model.analysis.steps.quantities import check_row
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings
from crankpress.model.basics.symbols import Symbol
from crankpress.model.press.press_types import PRESS_TYPES
from crankpress.model.press.schemes import SCHEMES
from crankpress.model.press.variables import kind_of
from crankpress.studies.brief.vocabulary import NOT_KEPT
from crankpress.studies.locale import N_, _, decimal, is_english, pgettext
from crankpress.studies.reports import names, words

_STATUSES = {
    "passes": N_("passes"),
    "partial": N_("partial"),
    "fails": N_("fails"),
    "infeasible": N_("infeasible"),
    "not-found": N_("not-found"),
    "bad-input": N_("bad-input"),
    "timed-out": N_("timed-out"),
    "pending": N_("pending"),
    "error": N_("error"),
    "worker-died": N_("worker-died"),
    "stopped": N_("stopped"),
}
_OBJECTIVES = {
    "mass": (N_("Mass"), "kg"),
    "force": (N_("Rated force"), "kN"),
    "cost": (N_("Cost index"), ""),
    "reserve": (N_("Reserve P_Dmin/P_н"), ""),
    "belt_life": (N_("Belt life"), "h"),
    "motor_power": (N_("Motor power"), "kW"),
    "underrun": (N_("Largest underrun"), "mm"),
    "size": (N_("Largest wheel or flywheel"), "mm"),
}
_ORIGINS = {
    "derived": N_("derived"),
    "assumed": N_("assumed"),
    "simulation": N_("from the motion in time"),
    "integrated in time": N_("from the motion in time"),
}
_WORDED_SYMBOL = re.compile(r"[A-Za-zΑ-ω]_[A-Za-z]+")
# As the textbook writes them.
_OWN_NOTATION = {"tanh": "th", "Rm": "σ_в"}


class English(str):
    """A text that is known only in English. A page in another language marks it as that."""

    def __html__(self) -> str:
        return f'<span lang="en">{escape(self)}</span>'


def untranslated(text: str) -> str:
    return text if is_english() or not text else English(text)


def label(key: str) -> str:
    """Of a key of ``locale/keys.py``."""
    own = pgettext("key", key)
    return untranslated(words.title(key)) if own == key else own


def within_text(key: str) -> str:
    return key.replace("_", " ") if is_english() else names.lowered(label(key))


def heading(column: str) -> str:
    """Of a key that ends in its unit, or of a design variable."""
    if column in VARIABLES and not is_english():
        return words.with_unit(names.of_variable(column), names.unit(VARIABLES[column].unit))
    name, unit = words.split_unit(column)
    return words.with_unit(label(name), unit)


def figure(key: str) -> tuple[str, str]:
    """A figure's title within its part, and its unit."""
    if is_english():
        return words.figure(key)
    name, unit = words.split_unit(key.partition(".")[2])
    return _("Speed") if key.endswith(".speed_rpm") else label(name), unit


def part(key: str) -> str:
    """Of a part, a piece, a plain bearing, or whatever else a result may leave out."""
    if is_english():
        return words.title(key)
    if key in VARIABLES and not names.is_part(key):
        return names.of_variable(key)
    if "." in key:
        return label(key.partition(".")[2])
    if kind_of(key) in ("journal", "pin"):
        return names.word(key).capitalize()
    return label(key) if key == "steel" else names.part(key)


def parts(keys: list[str]) -> str:
    """Within a sentence."""
    return ", ".join(part(key).lower() for key in keys)


def part_name(key: str) -> str:
    """Within a sentence. English gives its key."""
    return key if is_english() else names.lowered(part(key))


def listed(texts: Iterable[str]) -> str:
    """Where numbers have decimal commas, a semicolon parts them."""
    return (", " if is_english() else "; ").join(texts)


def check(name: str) -> str:
    """With its part. English gives its name."""
    if is_english() or not (row := check_row(name)):
        return untranslated(name)
    return f"{names.part(name)}: {names.lowered(_(row['title']))}"


def origin(equation: str) -> str:
    """Where a check is from."""
    kind, _space, number = equation.rpartition(" ")
    if kind in names.PLACES and number[:1].isdigit():
        return _(names.PLACES[kind][0]).format(number=number)
    return _(_ORIGINS[equation]) if equation in _ORIGINS else untranslated(equation)


def formula(text: str) -> str:
    """A symbol, a formula or its numbers. With decimal commas, a semicolon parts the arguments."""
    if is_english():
        return text
    text = _WORDED_SYMBOL.sub(lambda match: pgettext("symbol", match[0]), text)
    for english, own in _OWN_NOTATION.items():
        text = text.replace(english, own)
    return decimal(text.replace(", ", "; "))


def meaning(symbol: Symbol) -> str:
    return _(symbol.meaning)


def brief_key(key: str) -> str:
    """Of any key of a brief. An operation's may begin with that operation's name."""
    if is_english():
        return words.title(key)
    if key in VARIABLES and key != "scheme":
        return names.of_variable(key)
    if key in settings.definitions() and key not in ("stroke_use", "penetration", "die_entry", "stripping"):
        return names.of_setting(key)
    owner, _dot, own = key.rpartition(".")
    return f"{owner}: {names.lowered(label(own))}" if owner else label(own)


def variable(name: str) -> str:
    """A design variable within a sentence."""
    return name if is_english() else names.lowered(brief_key(name))


def value(given: object, key: str) -> str:
    """Of a brief's key. Whatever is no choice of ours stays as it is."""
    if is_english() or not isinstance(given, str):
        return words.variable(given, key)
    if key in ("name", "operation"):
        return given
    if given == NOT_KEPT:
        return _("(not kept here)")
    key = {"schemes": "scheme"}.get(key, key)
    known = SCHEMES if key == "scheme" else VARIABLES[key].choices if key in VARIABLES else ()
    if key in VARIABLES and (given in known or not known) and VARIABLES[key].kind == "choice":
        return names.choice(key, given)
    if key == "type" and given in PRESS_TYPES:
        return names.press_type(given)
    if len(listed := given.split("; ")) > 1:
        return "; ".join(value(each, key) for each in listed)
    if re.fullmatch(r"[\d.]+( \w+)?", given):
        number, _space, unit = given.partition(" ")
        return f"{decimal(number)} {names.unit(unit)}".rstrip()
    return names.word(given) if names.is_word(given) else given


def press_type(key: str) -> str:
    return words.title(key.replace("-", " ")) if is_english() else names.press_type(key)


def status(key: str) -> str:
    """Of a verdict, or of a sweep's case."""
    return _(_STATUSES.get(key, key))


def objective(name: str) -> str:
    return name if is_english() else _(_OBJECTIVES[name][0])


def objective_heading(name: str) -> str:
    return words.with_unit(objective(name), names.unit(_OBJECTIVES[name][1]))
