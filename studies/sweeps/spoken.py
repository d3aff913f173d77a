"""A case's name, its reason and its keys in the language that is spoken."""

import textwrap
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from crankpress.model.press.schemes import SCHEMES
from crankpress.studies.brief.operations import TABLE as OPERATIONS
from crankpress.studies.locale import _, is_english
from crankpress.studies.reports import labels, names, words
from crankpress.studies.reports.translated import translated
from crankpress.studies.results.upgrade import upgraded, upgraded_front
from crankpress.studies.sweeps.cases import Case
from crankpress.studies.sweeps.method import Method
from crankpress.studies.sweeps.operations import field_of
from crankpress.studies.sweeps.solving import status_of

# A setting's title may be a whole sentence.
_LONGEST_IN_CHARTS = 40


def axis_label(key: str) -> str:
    return words.with_unit(labels.brief_key(key), _unit(key))


def chart_title(key: str) -> str:
    """Of a swept key, as short as a chart needs it."""
    title = labels.brief_key(key)
    return title if is_english() else textwrap.shorten(title, _LONGEST_IN_CHARTS, placeholder="…")


def chart_label(key: str) -> str:
    return words.with_unit(chart_title(key), _unit(key))


def chart_value(key: str, level: Any) -> str:
    """The schemes' titles begin alike and are long, so a chart gives their figures in the textbook."""
    if key == "scheme" and level in SCHEMES and not is_english():
        return _("figure {number}").format(number=SCHEMES[level].figure)
    return words.number(level) if is_english() or not isinstance(level, str) else labels.value(level, key)


def table_value(key: str, level: str) -> str:
    """With what a chart calls it, if that differs."""
    if is_english():
        return level
    title, short = labels.value(level, key), chart_value(key, level)
    return title if title == short else f"{title} ({short})"


def series_label(key: str, level: Any) -> str:
    """``value_label`` for a legend."""
    if is_english():
        return value_label(key, level)
    if isinstance(level, str):
        return f"{names.lowered(chart_title(key))}: {chart_value(key, level)}"
    return f"{names.lowered(chart_title(key))}: {words.number(level, 6)} {_unit(key)}".rstrip()


def value_label(key: str, level: Any) -> str:
    """``stroke 130 mm``."""
    unit = "" if isinstance(level, str) else _unit(key)
    if is_english():
        return f"{key.replace('_', ' ')} {words.number(level, 6)} {unit}".rstrip()
    return f"{labels.variable(key)}: {labels.value(level, key)} {unit}".rstrip()


def _unit(key: str) -> str:
    unit = "kN" if field_of(key).is_force else field_of(key).unit
    return unit if is_english() else names.unit(unit)


def case_name(case: Case, heading: Mapping[str, Any]) -> str:
    """A grid's cases are named by their values. Any other name is the user's."""
    if is_english() or list(heading["swept"]) in ([], [OPERATIONS]):
        return case.name
    return "; ".join(value_label(key, case.given.get(key)) for key in heading["swept"])


def spoken_case(
    case: Case, record: dict[str, Any] | None, heading: Mapping[str, Any]
) -> tuple[Case, dict[str, Any] | None]:
    """The errors of a bad case stay English, as in the terminal."""
    if is_english():
        return case, record
    case = replace(case, name=case_name(case, heading))
    if not record or not (stored := record["result"]):
        return case, record
    result = translated(upgraded_front(stored) if "front" in stored else upgraded(stored))
    method = {
        each.name: heading["method"][each.name] for each in fields(Method) if each.name in heading["method"]
    }
    method["time_limit"] = record.get("time_limit_s")
    reason = record["reason"] and status_of(result, Method(**method))[1]
    return case, record | {"result": result, "reason": reason}
