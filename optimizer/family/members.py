"""A press of a family, and all that the search has learnt of it."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from crankpress.model.assembly import VARIABLES
from crankpress.model.evaluation import evaluate
from crankpress.model.press.press import Press
from crankpress.model.press.variables import MOST_STAGES, kind_of
from crankpress.optimizer.branching.leaves import MASS_DECIMALS
from crankpress.optimizer.family import tuning
from crankpress.optimizer.family.kinds import SharedPart, Slot, make_of, parts_of
from crankpress.optimizer.family.questions import (
    GROWING,
    Answer,
    Question,
    Restriction,
    encloses,
    intersection,
    keeps_to,
)
from crankpress.optimizer.outcome import Design
from crankpress.optimizer.space.allowed import Narrowing, Range


@dataclass(frozen=True)
class SizedPress:
    """A press as its own search left it. ``values`` are those that were searched, by variable."""

    press: Press
    narrowing: Narrowing
    quantity: float
    design: Design
    lower_bound_kg: float
    effort: float
    values: Mapping[str, Sequence[Any]]


@dataclass(frozen=True, eq=False)
class Option:
    """A design that passes, as a plan may choose it."""

    design: Design
    mass_kg: float
    cost: float
    parts: dict[Slot, SharedPart]

    @property
    def rank(self) -> tuple[float, float]:
        return round(self.mass_kg, MASS_DECIMALS), round(self.cost, MASS_DECIMALS)


class Member:
    """``options`` holds the best design for each set of parts, and ``answers`` what each question gave."""

    def __init__(self, number: int, sized: SizedPress, slots: Collection[Slot]) -> None:
        self.number, self.sized, self.quantity, self._slots = number, sized, sized.quantity, slots
        self.options: dict[tuple[SharedPart, ...], Option] = {}
        self.answers: dict[Question, tuple[Answer, Option | None]] = {}
        self.own = self._add(sized.design)

    @property
    def lightest(self) -> Option:
        """The press's own winner, unless that was unproven and a lighter design has turned up."""
        found = min(self.options.values(), key=lambda option: option.rank)
        return found if found.rank[0] < self.own.rank[0] else self.own

    def learn(self, question: Question, answer: Answer) -> None:
        self.answers[question] = answer, self._add(answer.design) if answer.design else None

    def _add(self, design: Design) -> Option:
        result = evaluate(self.sized.press, design)
        parts = parts_of(result, self._slots)
        option = Option(result.design(), float(result.mass_kg[0]), float(result.cost[0]), parts)
        known = self.options.get(key := tuple(parts.values()))
        if known is None or option.rank < known.rank:
            self.options[key] = option
        return option

    def question(self, restriction: Restriction, *, is_long: bool = False) -> Question:
        """Its efforts grow with that of the press's own search."""
        efforts = tuning.LONG if is_long else tuning.SHORT
        scale = max(1.0, round(self.sized.effort / tuning.ORDINARY_EFFORT, 1))
        return Question(self.number, restriction, scale * efforts.effort, scale * efforts.patience)

    def among_own(self, restriction: Restriction | None) -> Restriction | None:
        """A restriction cut to the press's own values, without what cuts nothing. None if none is left."""
        return self._cut(restriction, beyond=False)

    def taking(self, parts: Iterable[SharedPart]) -> Restriction | None:
        """The restriction that gives the press these parts. None if it cannot take them."""
        pins: list[Restriction] = []
        for part in parts:
            slot, sizes = part.slot, dict(part.sizes)
            if part.make != make_of(self.sized.press, slot):
                return None
            shifts = {name: 0 for name in slot.variables if kind_of(name).endswith("_shift")}
            pins.append(tuple((name, (value,)) for name, value in (shifts | sizes).items()))
            pins.append(having_stage(slot))
        return self._cut(intersection(pins), beyond=True)

    def _cut(self, restriction: Restriction | None, *, beyond: bool) -> Restriction | None:
        if restriction is None:
            return None
        cut = []
        for name, values in restriction:
            own = tuple(self.sized.values.get(name, ()))
            wanted = set(values)
            kept = tuple(value for value in own if value in wanted)
            if not kept and not (beyond and own and self._may_go_beyond(name, values[0])):
                return None
            if kept != own:
                cut.append((name, kept or values))
        return tuple(cut)

    def _may_go_beyond(self, name: str, value: Any) -> bool:
        """A motor or a module may be larger than is usual for the press, unless the brief lists its own."""
        allowed = self.sized.narrowing.get(name, Range())
        is_growing = kind_of(name) in GROWING or name == "motor_speed"
        return is_growing and isinstance(allowed, Range) and bool(len(allowed.of(np.array([value]))))

    def is_beyond(self, option: Option) -> bool:
        """Whether a design has a motor or a module that the press's own search does not try."""
        growing = (name for name in option.design if kind_of(name) in GROWING)
        return any(option.design[name] not in self.sized.values[name] for name in growing)

    def searches_round(self, restriction: Restriction) -> list[tuple[Question, Answer, Option | None]]:
        """The searches whose restrictions enclose this one."""
        inner = dict(restriction)
        return [
            (question, answer, option)
            for question, (answer, option) in self.answers.items()
            if not question.design and encloses(question.restriction, inner)
        ]

    def least_kg(self, restriction: Restriction) -> float:
        """No design of the press's own space that keeps to the restriction is lighter."""
        bounds = (answer.lower_bound_kg for _, answer, _ in self.searches_round(restriction))
        return max(self.sized.lower_bound_kg, max(bounds, default=0.0))

    def best(self, restriction: Restriction) -> Option | None:
        kept = (option for option in self.options.values() if keeps_to(option.design, restriction))
        return min(kept, key=lambda option: option.rank, default=None)

    def is_settled(self, restriction: Restriction) -> bool:
        """Whether a longer search within the restriction could tell nothing new."""
        best, least_kg = self.best(restriction), self.least_kg(restriction)
        return (
            not restriction
            or least_kg >= (best.mass_kg if best else math.inf) * (1 - tuning.SAME_MASS)
            or self.question(restriction, is_long=True) in self.answers
        )

    def in_other_materials(self, option: Option, restriction: Restriction) -> Question | None:
        """The check of a design that needs no more than other materials to keep to a restriction."""
        changes = {
            name: values[0] for name, values in restriction if option.design.get(name, 0) not in values
        }
        if not changes or not all(VARIABLES[name].is_material for name in changes):
            return None
        return Question(self.number, (), design=tuple((option.design | changes).items()))


def having_stage(slot: Slot) -> Restriction:
    """The drives that have a part in the slot."""
    return (("gear_stages", tuple(range(slot.stage, MOST_STAGES + 1))),) if slot.stage else ()
