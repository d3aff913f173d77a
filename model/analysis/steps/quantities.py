"""What each value of a calculation is called: its symbol, unit, meaning and source."""

from fnmatch import fnmatchcase
from functools import cache
from typing import Any

import numpy as np

from crankpress.model.analysis.steps.terms import Derivation
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings, symbols, table
from crankpress.model.basics.settings import Settings
from crankpress.model.press.variables import kind_of, stage_of

_MARKS = {"D": "derived", "S": "literature", "A": "assumed", "-": "assumed"}


@cache
def _rows() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in table.rows("steps")}


@cache
def _setting_symbols() -> dict[str, str]:
    return {row["setting"]: row["symbol"] for row in table.rows("step_settings")}


def _number(value: Any) -> float:
    return np.nan if value is None else float(np.ravel(value)[0])


def is_listed(name: str) -> bool:
    return name in _rows()


def quantity(name: str, value: Any, index: object = "", source: str = "") -> Derivation:
    """A row of ``tables/steps.csv``."""
    row = _rows()[name]
    return Derivation(
        name, row["symbol"], row["unit"], row["meaning"], source or row["source"], _number(value), str(index)
    )


def variable_title(name: str) -> str:
    """Without its stage."""
    return VARIABLES[name].title.removesuffix(f", stage {stage_of(name)}")


def variable(name: str, value: Any) -> Derivation:
    """A design variable."""
    own = VARIABLES[name]
    symbol = _rows()[kind]["symbol"] if (kind := kind_of(name)) in _rows() else own.symbol
    return Derivation(
        name, symbol, own.unit, variable_title(name), "design", _number(value), str(stage_of(name) or "")
    )


def setting_source(name: str, mark: str, is_given: bool) -> str:
    if is_given:
        return "brief"
    return settings.definitions()[name].place or "printed" if mark == "P" else _MARKS[mark]


def setting(name: str, values: Settings) -> Derivation:
    """One with no symbol is printed as a plain number."""
    own = settings.definitions()[name]
    source = setting_source(name, own.mark_for(values.press_type), name in values.overrides)
    symbol = _setting_symbols().get(name, "")
    return Derivation(name, symbol, own.unit, own.title, source, values.values[name])


def check_row(name: str) -> dict[str, str] | None:
    """A check's row of ``tables/step_checks.csv``: the first that fits its name."""
    rows = table.rows("step_checks")
    return next((row for row in rows if any(fnmatchcase(name, each) for each in row["checks"].split())), None)


def check_value(name: str, value: Any, unit: str, source: str) -> Derivation:
    """What a check compares with its limit."""
    row = check_row(name) or {"symbol": "", "title": ""}
    return Derivation(name, row["symbol"] or "X", unit, row["title"], source, _number(value), of_check=name)


def check_term(check: str, symbol: str, value: Any, source: str) -> Derivation:
    """A symbol of a check's formula, by ``tables/symbols.csv``. An older model's may have no meaning."""
    unit, meaning = next(((row.unit, row.meaning) for row in symbols.meanings(check, symbol)), ("", ""))
    return Derivation(
        f"{symbol}: {meaning}", symbol, unit.replace("°", "deg"), meaning, source, _number(value)
    )
