"""A check is a record: what was compared with what, and by which formula."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Literal

import numpy as np

from crankpress.model.basics.messages import Message
from crankpress.model.basics.solids import Solid
from crankpress.model.basics.units import Array, Real

_SYMBOL = re.compile(r"\{([^{}]+)\}")
# A size that equals its limit must not fail on the last bit of a product such as 1.2 · 140.
_ROUNDING = 1e-12


@dataclass(frozen=True, kw_only=True)
class Declaration:
    """What a search may assume of a check; or, in a search, what it needs to assume to use one.

    The names are those of variables and of the quantities that parts give, without their stage.

    Attributes:
        reads: All that can change the check. None says nothing of that.
        ignores: What cannot change it.
        never_worse_with: More of these never raises its utilisation.
        never_better_with: More of these never lowers it.
        convex: Its utilisation is convex in the tooth force of the slow wheel.
    """

    reads: tuple[str, ...] | None = None
    ignores: tuple[str, ...] = ()
    never_worse_with: tuple[str, ...] = ()
    never_better_with: tuple[str, ...] = ()
    convex: bool = False

    def is_blind_to(self, name: str) -> bool:
        return name in self.ignores or (self.reads is not None and name not in self.reads)


@cache
def covers(declared: Declaration | None, needed: Declaration) -> bool:
    """Whether all that is needed is declared."""
    if declared is None or (needed.convex and not declared.convex):
        return False
    if needed.reads is not None and not (declared.reads is not None and {*declared.reads} <= {*needed.reads}):
        return False
    worse = {*needed.never_worse_with} - {*declared.never_worse_with}
    better = {*needed.never_better_with} - {*declared.never_better_with}
    return all(map(declared.is_blind_to, {*needed.ignores, *worse, *better}))


@dataclass(frozen=True)
class Check:
    """One condition, for every design of a batch.

    Attributes:
        name: Its key in a result, such as ``"belt.life"``. It is also the id of its title and formula.
        title: The check in words.
        value: What the design has, in ``unit``.
        limit: The most that the value may be, or with ``at_least`` the least.
        equation: Its origin: ``"8.3"``, ``"table 9.2"``, ``"derived"`` or ``"assumed"``.
        formula: What gives the value, with each of ``terms`` named in braces: ``"2·{T}/({d}²·{l})"``.
        terms: The value of each symbol, for printing only. ``tables/symbols.csv`` says what it means.
        by_angle: Of a check over crank angles, its value as angles × designs. The terms are read at the
            angle where that is least.
        geometry: Whether it is a rule of fit or of a formula's range, which no load enters.
        declares: What a search may assume. Without it, the check is met on complete designs only.
    """

    name: str
    title: str
    value: Real
    limit: Real
    unit: str = ""
    equation: str = "derived"
    formula: str = ""
    terms: Mapping[str, Real] = field(default_factory=dict)
    at_least: bool = False
    by_angle: Array | None = None
    geometry: bool = False
    declares: Declaration | None = None

    @property
    def _demand_and_supply(self) -> tuple[Real, Real]:
        return (self.limit, self.value) if self.at_least else (self.value, self.limit)

    def is_within(self, utilisation: float) -> Array:
        """Whether no more than this share of the limit is used. Quicker than working the share out."""
        demand, supply = self._demand_and_supply
        return np.less(demand, supply * (utilisation + _ROUNDING / 2)) & (demand >= 0)

    @cached_property
    def utilisation(self) -> Array:
        """The share of the limit that is used; 1 or less passes. Infinite where nothing could be computed."""
        return _share(*self._demand_and_supply)

    def record(self, design: int = 0) -> dict[str, Any]:
        """One design's check as plain data, with the numbers filled into the formula."""
        angle = 0 if self.by_angle is None else int(np.argmin(_column(self.by_angle, design)))
        terms = {symbol: _pick(term, design, angle) for symbol, term in self.terms.items()}
        return {
            "value": _pick(self.value, design),
            "limit": _pick(self.limit, design),
            "unit": self.unit,
            "utilisation": _pick(self.utilisation, design),
            "relation": ">=" if self.at_least else "<=",
            "kind": "geometry" if self.geometry else "load",
            "title": self.title,
            "equation": self.equation,
            "formula": _SYMBOL.sub(r"\1", self.formula),
            "calculation": _SYMBOL.sub(lambda match: _number(terms[match[1]]), self.formula),
            "terms": terms,
        }


def _share(demand: Real, supply: Real) -> Array:
    with np.errstate(all="ignore"):
        ratio = np.divide(demand, supply)
        return _settled(ratio, np.minimum(ratio, supply))


def _settled(ratio: Array, least: Array) -> Array:
    """``least`` is the lesser of the ratio and the supply, which is negative or NaN where they are void."""
    return np.where(least >= 0, np.where(np.abs(ratio - 1) < _ROUNDING, 1.0, ratio), np.inf)


def fit(
    name: str,
    title: str,
    value: Real,
    relation: Literal[">=", "<="],
    limit: Real,
    *,
    unit: str = "mm",
    origin: str = "assumed",
    declares: Declaration | None = None,
) -> Check:
    """A geometry check that compares a size with its limit."""
    return Check(
        name,
        title,
        value,
        limit,
        unit=unit,
        equation=origin,
        at_least=relation == ">=",
        geometry=True,
        declares=declares,
    )


def _column(by_angle: Array, design: int) -> Array:
    return by_angle[:, min(design, by_angle.shape[1] - 1)]


def _pick(term: Real, design: int, angle: int = 0) -> float:
    if isinstance(term, float | int):
        return float(term)
    if (grid := np.asarray(term)).size == 1:
        return float(grid.item())
    grid = np.atleast_2d(grid)
    return float(_column(grid, design)[min(angle, grid.shape[0] - 1)])


def _number(value: float) -> str:
    text = np.format_float_positional(value, precision=4, fractional=False, trim="-")
    return f"({text})" if value < 0 else text


def worst_utilisation(checks: Iterable[Check], allowed: Mapping[str, float] | None = None) -> Array:
    """The largest utilisation of each design, as a share of what a check is ``allowed`` if not 1."""
    worst = least = np.zeros(())
    with np.errstate(all="ignore"):
        for check in checks:
            demand, supply = check._demand_and_supply
            ratio = np.divide(
                demand, supply * allowed[check.name] if allowed and check.name in allowed else supply
            )
            worst, least = np.maximum(worst, ratio), np.minimum(np.minimum(least, supply), ratio)
        return _settled(worst, least)


def utilisations(checks: Collection[Check], size: int) -> Array:
    """Checks × designs, all at once: for a few designs that is much quicker than check by check."""
    sides = np.empty((2, len(checks), size))
    for row, check in enumerate(checks):
        sides[0, row], sides[1, row] = check._demand_and_supply
    return _share(*sides)


@dataclass
class Part:
    """What the model says of one machine part, for every design of a batch.

    ``figures`` are intermediate values worth reporting; each name ends in its unit. ``curves`` hold
    the permissible slide force in N over angles × designs. ``unchecked`` tells what its checks leave out.
    ``solids`` are what it places in the drive: a shaft places all that it carries.
    """

    checks: list[Check] = field(default_factory=list)
    masses_kg: dict[str, Real] = field(default_factory=dict)
    costs: dict[str, Real] = field(default_factory=dict)
    figures: dict[str, Any] = field(default_factory=dict)
    curves: dict[str, Array] = field(default_factory=dict)
    unchecked: dict[str, Message] = field(default_factory=dict)
    solids: list[Solid] = field(default_factory=list)

    def weigh(self, name: str, mass_kg: Real, price: Real) -> None:
        """Count a piece, at a price index per kg."""
        self.masses_kg[name] = mass_kg
        self.costs[name] = mass_kg * price

    @property
    def mass_kg(self) -> Real:
        return sum(self.masses_kg.values())

    @property
    def cost(self) -> Real:
        return sum(self.costs.values())
