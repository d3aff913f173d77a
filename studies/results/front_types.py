"""A front's ``result.json`` as types. ``run_types.py`` has what it shares with a design's."""

from typing import Literal, TypedDict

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


class FrontPoint(ResultHead, DesignSummary):
    """One design of a front."""

    objectives: dict[str, float]
    """Its value in each objective."""


class FrontSearchData(TypedDict):
    """How the search for a front went."""

    found: int
    """The undominated designs from which the points were chosen."""
    exhaustive: bool
    """Whether every design that the brief allows was tried."""
    out_of_time: bool
    """Whether the time limit stopped it."""


class FrontData(RunData):
    """The result of `pareto`. It `passes` if it has any point."""

    kind: Literal["pareto"]
    """What tells it from a design's result."""
    objectives: list[ObjectiveData]
    """Two or three."""
    front: list[FrontPoint]
    """The points, lightest first."""
    knee: int | None
    """The knee's index in `front`, from 0. The report and the CSV count from 1."""
    search: FrontSearchData
    """How the search went."""
