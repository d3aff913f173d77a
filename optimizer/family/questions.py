"""One step of a family's search: how light is a press with some of its values restricted?"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from crankpress.model.assembly import SIZED_BY_MODEL
from crankpress.model.press.press import Press
from crankpress.model.press.variables import kind_of
from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.branching.leaves import passing
from crankpress.optimizer.branching.subspace import search_subspace
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.space.allowed import Narrowing
from crankpress.optimizer.space.space import Space

# The values that some variables may take, by name in alphabetical order.
Restriction: TypeAlias = tuple[tuple[str, tuple[Any, ...]], ...]

# Their usual sizes grow with the press, so a neighbour's part may lie beyond them.
GROWING = ("motor_power", "module")


@dataclass(frozen=True)
class Question:
    """``press`` is its place in the family. The efforts are those of ``search_subspace``.

    With a ``design``, as pairs of name and value, nothing is searched: only that design is checked.
    """

    press: int
    restriction: Restriction
    effort: float = 0.0
    patience: float = 0.0
    design: tuple[tuple[str, Any], ...] = ()


@dataclass(frozen=True)
class Answer:
    """``design`` passes. No design within the restriction is lighter than ``lower_bound_kg``."""

    design: Design | None
    lower_bound_kg: float
    effort: float


def answer(press: Press, narrowing: Narrowing, question: Question, clock: Clock) -> Answer:
    if question.design:
        found = passing(press, dict(question.design))
        return Answer(found.design if found else None, 0.0, 0.0)
    # A focus only cuts the space. A size that a rule sets, or that may lie beyond the space, must be listed.
    focus = dict(question.restriction)
    listed = {
        name: focus.pop(name)
        for name, values in question.restriction
        if name in SIZED_BY_MODEL or (kind_of(name) in GROWING and len(values) == 1)
    }
    space = Space(press, {**narrowing, **listed}).focused(focus)
    searched = search_subspace(space, question.effort, patience=question.patience, clock=clock)
    space.tables.clear()
    return Answer(searched.found.design if searched.found else None, searched.lower_bound_kg, searched.effort)


def intersection(restrictions: Iterable[Restriction]) -> Restriction | None:
    """None where two of them exclude each other."""
    every: dict[str, tuple[Any, ...]] = {}
    for name, values in (each for restriction in restrictions for each in restriction):
        every[name] = tuple(value for value in every[name] if value in values) if name in every else values
    return tuple(sorted(every.items())) if all(every.values()) else None


def encloses(outer: Restriction, inner: Mapping[str, tuple[Any, ...]]) -> bool:
    return all(name in inner and set(inner[name]) <= set(values) for name, values in outer)


def keeps_to(design: Design, restriction: Restriction) -> bool:
    """A design leaves out a variable that is zero."""
    return all(design.get(name, 0) in values for name, values in restriction)
