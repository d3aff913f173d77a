"""What all who read a result need. ``run_types.py`` and ``design_types.py`` describe its keys."""

import json
import re
from collections.abc import Mapping
from typing import Any, TypeVar, cast

from crankpress.studies.results.design_types import CheckData, DesignData

FORMAT = 1

_T = TypeVar("_T")
_NUMBERS = re.compile(r"\[\n(?: +(?:[-+.e\d]+|null),?\n)+ *\]")


def json_text(data: Mapping[str, Any], *, ascii_only: bool = False) -> str:
    """Strict JSON, indented, with each list of numbers on one line."""
    text = json.dumps(data, indent=2, ensure_ascii=ascii_only, allow_nan=False)
    return _NUMBERS.sub(lambda numbers: f"[{' '.join(numbers[0][1:-1].split())}]", text) + "\n"


def shown_design(data: Mapping[str, Any]) -> DesignData:
    """The part of a result that describes a design: itself, its nearest miss, or a proposed one."""
    return data.get("nearest") or cast(DesignData, data["proposed_shaft"] if is_only_proposed(data) else data)


def is_only_proposed(data: Mapping[str, Any]) -> bool:
    """A shaft was proposed, and the brief describes no part by itself."""
    return bool(data.get("proposed_shaft")) and not data["masses_kg"]


def present(value: _T | None) -> _T:
    """A value that the caller has made sure of, such as the shaft of a design whose shaft is drawn."""
    if value is None:
        raise ValueError("the result lacks a value that is needed here")
    return value


def known_values(design: Mapping[str, Any]) -> dict[str, Any]:
    """A result's design without the sizes that the model could not find."""
    return {name: value for name, value in design.items() if value is not None}


def by_utilisation(checks: Mapping[str, CheckData]) -> list[str]:
    """The checks' names, the most used first. One that could not be computed comes before all."""
    return sorted(
        checks,
        key=lambda name: (checks[name]["utilisation"] is not None, -(checks[name]["utilisation"] or 0)),
    )
