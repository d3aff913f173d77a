"""A front's ``result.json`` as types. ``run_types.py`` has what it shares with a design's."""

from typing import Any, Literal, TypedDict

from crankpress.studies.results.design_types import DesignSummary
from crankpress.studies.results.run_types import ResultHead, RunData


class ObjectiveData(TypedDict):
    """What a front compares."""

    name: str
    """As `--objectives` names it."""
    title: str
    """The objective in English."""
    unit: str
    """Its unit."""
    sense: Literal["min", "max"]
    """Whether less or more is better."""
    base: float
    """What a report's gains count from: the brief's own force, reserve, belt life or underrun, and of any
    other objective the lightest design's value. 0 if there is no point."""


class FrontPoint(ResultHead, DesignSummary):
    """One design of a front."""

    objectives: dict[str, float]
    """Its value in each objective."""
    rated_force_kn: float | None
    """The force for which the whole drive is rated, as by `check`. Null in an earlier release's result."""
    largest_diameter_mm: float | None
    """Of any wheel or the flywheel. Null in an earlier release's result."""
    lower_bound_kg: float | None
    """No design that is as good in the other objective is lighter. Null unless a proof was sought."""


class FrontSearchData(TypedDict):
    """How the search for a front went."""

    found: int
    """The undominated designs from which the points were chosen."""
    exhaustive: bool
    """Whether every design that the brief allows was tried."""
    out_of_time: bool
    """Whether the time limit stopped it."""
    prove: bool
    """Whether a proof was asked for."""
    provable: bool
    """Whether a front of these objectives can be proven."""
    proven: bool
    """Whether each point is within 0.1 % of its bound, and together they match every design to 0.5 % in the
    other objective, up to the front's end. With no point, whether it is proven that none passes."""
    space: dict[str, list[Any]]
    """The values that were searched, by variable. The proof is of these."""


class FrontData(RunData):
    """The result of `pareto`. It `passes` if it has any point."""

    kind: Literal["pareto"]
    """What tells it from a design's result."""
    objectives: list[ObjectiveData]
    """Two or three."""
    front: list[FrontPoint]
    """The points, lightest first."""
    knee: int | None
    """The index in `front` of the best compromise, from 0. The report and the CSV count from 1."""
    has_knee: bool
    """Whether the front really bends there."""
    search: FrontSearchData
    """How the search went."""
