"""Limits and assumed values, by name. ``tables/settings.csv`` declares each one once."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from crankpress.model.basics import table

_BY_TYPE = "type"
_AFTER_THE_TITLE = re.compile(
    r"[.;] | \((?:equation|table|the |The |[A-OQ-Z][a-z])"
    r"|, (?:if|where|unless) (?:the brief|an oper|neither|its? )"
)


@dataclass(frozen=True)
class Setting:
    """One value that a brief can override. ``tables/settings.csv`` explains the marks."""

    name: str
    section: str
    relation: str
    default: str
    unit: str
    least: float
    most: float
    mark: str
    description: str

    @property
    def is_floor(self) -> bool:
        """Whether a larger value of this limit asks more of a design."""
        return self.relation == ">="

    @property
    def title(self) -> str:
        """Its description as far as that names it, without the advice for a brief."""
        return _AFTER_THE_TITLE.split(self.description)[0]

    @property
    def place(self) -> str:
        """The textbook's equation or table that its description names, as ``9.16`` or ``table 9.9``."""
        found = re.search(r"\((?:equation |(?=table))([^)]+)\)", self.description)
        return found[1] if found and self.mark in ("P", _BY_TYPE) else ""

    @property
    def acts(self) -> bool:
        """One that no longer does is still accepted, so that older briefs open."""
        return self.mark != "-"

    def mark_for(self, press_type: str) -> str:
        return _of_type(press_type)[f"{self.name}_mark"] if self.mark == _BY_TYPE else self.mark


@cache
def definitions() -> dict[str, Setting]:
    """Every setting, by name."""
    rows: list[dict[str, Any]] = [
        row | {end: float(row[end]) for end in ("least", "most")} for row in table.rows("settings")
    ]
    return {row["name"]: Setting(**row) for row in rows}


class Settings:
    """The values in force for one press, read as attributes. ``read`` collects the names that were used."""

    def __init__(self, press_type: str = "closed", overrides: Mapping[str, float] | None = None) -> None:
        self.press_type = press_type
        self.overrides = dict(overrides or {})
        self.read: set[str] = set()
        self.values = _defaults(press_type) | self.overrides

    def __getattr__(self, name: str) -> float:
        if name not in definitions():
            raise AttributeError(name)
        self.read.add(name)
        # Later reads find it here, without this call.
        self.__dict__[name] = self.values[name]
        return self.values[name]

    def given(self, name: str) -> float | None:
        """A setting that has no default, if the brief gives it."""
        if name not in self.values:
            return None
        return float(getattr(self, name))

    def density(self, material: str) -> float:
        """Density of steel, iron, bronze or textolite in kg/mm³."""
        return float(getattr(self, f"{material}_density")) * 1e-9


def _of_type(press_type: str) -> dict[str, str]:
    return next(row for row in table.rows("press_types") if row["type"] == press_type)


@cache
def _defaults(press_type: str) -> dict[str, float]:
    by_type = _of_type(press_type)
    return {
        name: float(by_type[name] if setting.default == _BY_TYPE else setting.default)
        for name, setting in definitions().items()
        if setting.default
    }
