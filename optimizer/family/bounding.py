"""A lower bound for the plans with at most so many distinct parts.

    m(plan with at most D parts) ≥ least Σ q_i·b_i(classes of press i), over all ways to use at most D classes

The possible parts of each slot are divided into classes, and b_i is a bound of press i with its parts in some
classes. A plan's D parts lie in at most D classes, so the plan is among those ways.

A class starts as all parts of its slot. If the presses that the least way puts into one class choose
different parts there, the class is halved between those parts. If they all choose the same, the way is a
plan, and the lightest. So a small space ends with a proof, also where the best part is no press's own.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from crankpress.model.assembly import VARIABLES
from crankpress.optimizer.family import tuning
from crankpress.optimizer.family.choosing import Plan, least_kg_with
from crankpress.optimizer.family.kinds import Dimensions, Slot, make_of
from crankpress.optimizer.family.members import Member, Option, having_stage
from crankpress.optimizer.family.program import Program
from crankpress.optimizer.family.questions import Question, Restriction, intersection

# The values of the first mean something only for one value of the second.
_DEPENDS_ON = {"brake_radius": "brake_unit"}


@dataclass(frozen=True, eq=False)
class PartClass:
    """Some parts of a slot, which these ``presses`` can take. One that is not ``counted`` is no part."""

    slot: Slot
    restriction: Restriction
    presses: tuple[int, ...]
    counted: bool = True
    parent: "PartClass | None" = None

    def lies_in(self, other: "PartClass") -> bool:
        return self is other or (self.parent is not None and self.parent.lies_in(other))


class PlanBounds:
    """A level is a number of parts. ``programs`` counts those that were solved."""

    def __init__(self, members: Sequence[Member], slots: Sequence[Slot]) -> None:
        self._members, self.programs = members, 0
        self._classes = [each for slot in slots for each in self._first_classes(slot) if each.presses]
        # For each press: the combinations of classes in which it has been searched.
        self._combinations: list[dict[tuple[PartClass, ...], Restriction | None]] = [{} for _ in members]
        self._extra_kg: dict[int, float] = {}
        self._visits: Counter[int] = Counter()
        # The levels whose least way no search can raise, and no halving can change.
        self._stuck: set[int] = set()

    def _first_classes(self, slot: Slot) -> Iterator[PartClass]:
        makes: dict[Dimensions, list[int]] = {}
        for member in self._members:
            makes.setdefault(make_of(member.sized.press, slot), []).append(member.number)
        for presses in makes.values():
            yield self._for_whom(PartClass(slot, having_stage(slot), tuple(presses)))
        if slot.stage:
            fewer = (("gear_stages", tuple(range(slot.stage))),)
            yield self._for_whom(PartClass(slot, fewer, tuple(range(len(self._members))), counted=False))

    def _for_whom(self, each: PartClass) -> PartClass:
        presses = (press for press in each.presses if self._restriction(press, (each,)) is not None)
        return replace(each, presses=tuple(presses))

    def _restriction(self, press: int, classes: Sequence[PartClass]) -> Restriction | None:
        return self._members[press].among_own(intersection(each.restriction for each in classes))

    def least_kg(self, level: int) -> float:
        """Infinite where no plan has so few parts."""
        extra_kg = max((kg for more, kg in self._extra_kg.items() if more >= level), default=0.0)
        return extra_kg + sum(member.quantity * member.sized.lower_bound_kg for member in self._members)

    def open_levels(self, plans: Sequence[Plan]) -> list[int]:
        """Those at which a lighter plan may exist, down to one part fewer than the last plan has."""
        return [
            level
            for level in range(plans[0].count - 1, plans[-1].count - 2, -1)
            if self.least_kg(level) < least_kg_with(plans, level) * (1 - tuning.SAME_MASS)
        ]

    def is_finished(self, plans: Sequence[Plan]) -> bool:
        return self._stuck.issuperset(self.open_levels(plans))

    def conclude(self, plans: Sequence[Plan]) -> None:
        """Use every answer so far."""
        program = self._program()
        for level in self.open_levels(plans):
            self._solve(program, level)

    def questions(self, plans: Sequence[Plan]) -> list[Question]:
        """The searches that the least ways of a few levels need next. There may be none in this round."""
        levels = [level for level in self.open_levels(plans) if level not in self._stuck]
        questions: list[Question] = []
        for level in sorted(levels, key=self._visits.__getitem__)[: tuning.LEVELS_IN_A_ROUND]:
            self._visits[level] += 1
            questions += self._advance(plans, level)
        return list(dict.fromkeys(questions))

    def _advance(self, plans: Sequence[Plan], level: int) -> list[Question]:
        for _ in range(tuning.SPLITS_IN_A_ROUND):
            way = self._solve(self._program(), level)
            if level not in self.open_levels(plans):
                return []
            known = sum(map(len, self._combinations))
            if questions := [
                each for press, classes in way.items() for each in self._unsettled(press, classes)
            ]:
                return questions
            if known == sum(map(len, self._combinations)) and not self._halve_where_they_differ(way):
                self._stuck.add(level)
                return []
        return []

    def _solve(self, program: Program, level: int) -> dict[int, tuple[PartClass, ...]]:
        """The least way: for each press, the classes that it shares, and the slots that it leaves empty."""
        self.programs += 1
        solution = program.solve(level)
        self._extra_kg[level] = max(self._extra_kg.get(level, 0.0), solution.bound)
        taken = [each for each in solution.chosen or () if isinstance(each, tuple)]
        users = Counter(each for _, each in taken)
        binding = [(press, each) for press, each in taken if users[each] > 1 or not each.counted]
        return {press: tuple(each for user, each in binding if user == press) for press, _ in binding}

    def _unsettled(self, press: int, classes: tuple[PartClass, ...]) -> list[Question]:
        """Each class alone comes first, since its bound holds beside any others."""
        member = self._members[press]
        alone = [self._restriction(press, (each,)) for each in classes]
        unsettled = [each for each in alone if each is not None and not member.is_settled(each)]
        if not unsettled:
            together = self._combinations[press][classes] = self._restriction(press, classes)
            unsettled = [together] if together is not None and not member.is_settled(together) else []
        return [member.question(each, is_long=True) for each in unsettled]

    def _halve_where_they_differ(self, way: dict[int, tuple[PartClass, ...]]) -> bool:
        chosen: dict[PartClass, list[Option]] = {}
        for press, classes in way.items():
            restriction = self._combinations[press][classes]
            if restriction is not None and (option := self._members[press].best(restriction)):
                for each in classes:
                    chosen.setdefault(each, []).append(option)
        before = list(self._classes)
        for each, options in chosen.items():
            if each.counted and (halves := self._halves(each, options)):
                self._classes.remove(each)
                self._classes += [half for half in map(self._for_whom, halves) if half.presses]
        return self._classes != before

    def _halves(self, whole: PartClass, options: Sequence[Option]) -> list[PartClass]:
        for name in whole.slot.variables:
            values = self._values(whole, name)
            taken = [value for value in values if any(each.design.get(name) == value for each in options)]
            if VARIABLES[name].optional and any(name not in each.design for each in options):
                taken = [value for value in values if value in taken or value == 0]
            if len(taken) < 2:
                continue
            if name in _DEPENDS_ON and len(kinds := self._values(whole, _DEPENDS_ON[name])) > 1:
                name, values, taken = _DEPENDS_ON[name], kinds, kinds
            cut = (values.index(taken[0]) + values.index(taken[-1]) + 1) // 2
            return [
                replace(
                    whole, restriction=intersection([whole.restriction, ((name, half),)]) or (), parent=whole
                )
                for half in (tuple(values[:cut]), tuple(values[cut:]))
            ]
        return []

    def _values(self, whole: PartClass, name: str) -> list[Any]:
        """All that the class's presses search of a variable, within the class."""
        searched = {
            value for press in whole.presses for value in self._members[press].sized.values.get(name, ())
        }
        return sorted(searched.intersection(dict(whole.restriction).get(name, searched)))

    def _program(self) -> Program:
        """Its variables are each class, each press in each class, and each press's extra mass."""
        program = Program()
        for each in self._classes:
            program.variable(each, counted=each.counted)
            for press in each.presses:
                program.variable((press, each))
                program.require({(press, each): 1, each: -1}, most=0)
        for member in self._members:
            program.variable(member.number, member.quantity, binary=False)
            self._bound_press(program, member)
        return program

    def _bound_press(self, program: Program, member: Member) -> None:
        press = member.number
        own = [each for each in self._classes if press in each.presses]

        def extra_kg(restriction: Restriction | None) -> float:
            return (
                math.inf
                if restriction is None
                else member.least_kg(restriction) - member.sized.lower_bound_kg
            )

        for slot in dict.fromkeys(each.slot for each in own):
            extras = {
                (press, each): extra_kg(self._restriction(press, (each,)))
                for each in own
                if each.slot == slot
            }
            possible: dict[Hashable, float] = {name: kg for name, kg in extras.items() if kg < math.inf}
            program.require(dict.fromkeys(extras, 1), 1, 1)
            program.require(dict.fromkeys(possible, 1), 1, 1)
            program.require(possible | {press: -1}, most=0)
        for classes, restriction in self._combinations[press].items():
            inside = [(press, each) for each in own if any(map(each.lies_in, classes))]
            if (kg := extra_kg(restriction)) == math.inf:
                program.require(dict.fromkeys(inside, 1), most=len(classes) - 1)
            elif kg > 0 and len(classes) > 1:
                # The extra mass is at least this where the press is in all of the classes.
                program.require({**dict.fromkeys(inside, kg), press: -1}, most=kg * (len(classes) - 1))
