"""A family's ``result.json`` as types. See ``run_types.py``."""

from typing import Any, Literal, NotRequired, TypedDict

from crankpress.studies.results.run_types import PressData


class FamilyData(TypedDict):
    """The result of `family`."""

    format: int
    """As of any result."""
    kind: Literal["family"]
    """What tells it from other results."""
    version: str
    """The version of crankpress."""
    model_version: int
    """As of any result."""
    fingerprint: str
    """As of any result."""
    outdated: NotRequired[str]
    """As of any result."""
    title: str
    """The name of the table or the brief."""
    share: list[str]
    """The kinds of part that are counted and shared."""
    prove: bool
    """Whether `--prove` was given."""
    notes: list[str]
    """What was taken from the files, and what was passed over."""
    presses: list["FamilyPress"]
    """Every row, in the table's order."""
    plans: list["PlanData"]
    """From no sharing to the most that was found. Empty if no press has a design."""
    suggested: int | None
    """The index of the plan with the fewest parts that adds at most 5 % of mass. The report counts from 1."""
    fewest_proven: bool
    """Whether it is proven that no plan of the searched designs has fewer parts than the last."""
    searches: int
    """How many times a press was sized or checked again with other parts."""
    lost_searches: int
    """Those that ended with a fault or a dead worker. The same command tries them again."""


class FamilyPress(TypedDict):
    """One row of a family's table. One with no `press` is left out of the plans."""

    case: int
    """Its number, from 1."""
    name: str
    """Its name."""
    quantity: float | None
    """How many are built; null for a bad row."""
    status: str
    """Of its own search, as in a sweep."""
    reason: str
    """Why that is not a proven `passes`; else empty."""
    press: PressData | None
    """The press."""
    brief: dict[str, Any] | None
    """Its brief as it was understood, with the standards in it."""
    taken: dict[str, list[str]]
    """What the standards gave."""


class PlanData(TypedDict):
    """One design for each press. Masses and prices count each press by its quantity."""

    distinct: dict[str, int]
    """The number of distinct parts of each kind. A pinion and its wheel are two `gears`."""
    distinct_parts: int
    """Their sum."""
    mass_kg: float
    """Of all presses."""
    cost: float
    """Of all presses, by the price indices."""
    extra_mass_kg: float
    """Over the first plan."""
    extra_cost: float
    """Over the first plan; it may be negative."""
    lower_bound_kg: float
    """No plan of the searched designs with as few distinct parts is lighter."""
    gap: float
    """1 − bound/mass."""
    proven: bool
    """Whether the gap is 0.1 % or less."""
    designs: list[dict[str, Any] | None]
    """In the table's order, each like a result's `design`. Null for a press that is left out."""
    masses_kg: list[float | None]
    """Of one press of each row."""
    costs: list[float | None]
    """Likewise."""
    binding_checks: list[str | None]
    """Of each press: the load check that is nearest its limit."""
    parts: list["DistinctPart"]
    """The distinct parts."""
    parts_list: list["RangePiece"]
    """Every piece of all presses."""


class DistinctPart(TypedDict):
    """One part of a plan."""

    kind: str
    """As `--share` names it."""
    name: str
    """Its place in the drive, such as `pinion_1`."""
    cases: list[int]
    """The presses that have it."""
    dimensions: dict[str, Any]
    """All that is equal in those presses."""
    description: str
    """The part in English."""


class RangePiece(TypedDict):
    """A line of the parts list of a whole range."""

    name: str
    """As in a result's `masses_kg`."""
    cases: list[int]
    """The presses that have it."""
    count: float | None
    """For all presses, by their quantities."""
    material: str
    """May be empty."""
    size: str
    """In English."""
    bores_mm: list[float]
    """Of a shared wheel, pinion, clutch or flywheel: the bore for each of its presses."""
    mass_kg: float
    """Of all its pieces."""
