"""``FamilySearch``: it asks questions in rounds, and whoever runs it has them answered, in any processes."""

import math
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from crankpress.optimizer.family import tuning
from crankpress.optimizer.family.bounding import PlanBounds
from crankpress.optimizer.family.choosing import Plan, best_plans
from crankpress.optimizer.family.kinds import slots_of
from crankpress.optimizer.family.members import Member, SizedPress
from crankpress.optimizer.family.moves import opening, promising
from crankpress.optimizer.family.questions import Answer, Question

_ALL = sys.maxsize


@dataclass(frozen=True)
class Family:
    """The plans from no sharing to the most that was found.

    No plan among the searched designs that has as few parts as one of these is lighter than its bound.
    ``is_fewest`` says that none has fewer parts than the last.
    """

    plans: list[Plan]
    lower_bounds_kg: list[float]
    is_fewest: bool


def budget_factor(kinds: Collection[str], *, prove: bool, quick: bool) -> float:
    """The most effort of a family's search, as a multiple of that of its presses' own."""
    factor = tuning.BUDGET + tuning.BUDGET_OF_A_KIND * len(kinds)
    if prove:
        return factor * tuning.PROVING
    return factor * tuning.QUICK if quick else factor


class FamilySearch:
    """The same presses and answers always lead to the same questions, so stored answers resume a search."""

    def __init__(self, presses: Sequence[SizedPress], kinds: Collection[str], factor: float) -> None:
        slots = slots_of(kinds)
        self._members = [Member(number, sized, slots) for number, sized in enumerate(presses)]
        self._bounds = PlanBounds(self._members, slots)
        self._budget = factor * max(sum(sized.effort for sized in presses), tuning.LEAST_OWN_EFFORT)
        self._spent = self._spent_on_moves = 0.0
        self._is_moving, self._round = False, math.ceil(tuning.ROUND * len(presses))
        self.plans = best_plans(self._members)

    @property
    def done(self) -> float:
        """The share of the budget that is spent. A search may end before all of it is."""
        return (self._spent + tuning.PROGRAM_EFFORT * self._bounds.programs) / self._budget

    def questions(self) -> list[Question]:
        """The next round's. There are none when the search is over."""
        if self.done >= 1:
            return []
        if not self._bounds.open_levels(self.plans):
            # All is proven of the presses' own values, but not of a neighbour's larger motor or module.
            moves = promising(self._members, self.plans, _ALL)
            return [each for each in moves if self._is_beyond(each)][: self._round]
        if self._spent_on_moves < max(tuning.MOVES_FIRST * self._budget, tuning.MOVES_SHARE * self._spent):
            return self._of_moves() or self._of_bounds()
        return self._of_bounds() or self._of_moves()

    def _is_beyond(self, question: Question) -> bool:
        return self._members[question.press].among_own(question.restriction) is None

    def _of_moves(self) -> list[Question]:
        self._is_moving = True
        if not self._spent and (questions := opening(self._members, self.plans[0])):
            return questions
        return promising(self._members, self.plans, self._round)

    def _of_bounds(self) -> list[Question]:
        self._is_moving = False
        while self.done < 1 and not self._bounds.is_finished(self.plans):
            if questions := self._bounds.questions(self.plans):
                return questions
        return []

    def learn(self, answers: Mapping[Question, Answer]) -> None:
        """Take a whole round's answers, in the order of its questions."""
        known = [list(member.options.values()) for member in self._members]
        for question, answer in answers.items():
            self._members[question.press].learn(question, answer)
        effort = sum(answer.effort + tuning.QUESTION_EFFORT for answer in answers.values())
        self._spent += effort
        if self._is_moving:
            self._spent_on_moves += effort
        if known != [list(member.options.values()) for member in self._members]:
            self.plans = best_plans(self._members)

    def family(self) -> Family:
        """A plan is left out if the next one has fewer parts, and is no heavier and no dearer."""
        self._bounds.conclude(self.plans)
        first, last, same = self.plans[0], self.plans[-1], 1 + tuning.SAME_MASS
        between = [
            plan
            for plan, after in pairwise(self.plans[1:])
            if after.mass_kg > same * plan.mass_kg or after.cost > same * plan.cost
        ]
        plans = [first] if last is first else [first, *between, last]
        bounds = [min(self._least_kg(plan), plan.mass_kg) for plan in plans]
        return Family(plans, bounds, self._bounds.least_kg(last.count - 1) == math.inf)

    def _least_kg(self, plan: Plan) -> float:
        """The classes hold only the presses' own values, so they prove nothing of a plan that goes beyond."""
        is_beyond = any(map(Member.is_beyond, self._members, plan.options))
        return self._bounds.least_kg(self.plans[0].count if is_beyond else plan.count)
