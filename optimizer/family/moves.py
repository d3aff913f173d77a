"""Which searches are most likely to give a better plan.

A move starts from a known plan. Some presses take one or several parts of a neighbour, and keep the other
parts that they share. Each of them is then sized again round those parts. Since every design that is found
offers its own parts in turn, the parts that are tried go beyond those of the presses' winners.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, zip_longest
from typing import TypeAlias

from crankpress.optimizer.family import tuning
from crankpress.optimizer.family.choosing import Plan, least_kg_with
from crankpress.optimizer.family.kinds import SharedPart
from crankpress.optimizer.family.members import Member, Option
from crankpress.optimizer.family.questions import Question, Restriction, keeps_to

# Some presses, and the parts that they are to take.
_Offer: TypeAlias = tuple[tuple[int, ...], tuple[SharedPart, ...]]

# Guesses at a press's extra mass, as shares of its own: with other belts or steel, and with a part that is
# lighter by all of its own part's mass.
_LIGHT_CHANGE, _SMALLER_PART = 0.01, 0.8
# Of several parts taken together, each but the dearest adds this share of what it adds alone.
_OVERLAP = 0.3
# The parts whose own mass says nothing of their strength.
_LIGHT_KINDS = ("belts", "steel")
# Beside a search with the very same restriction.
_WEIGHT_OF_A_GUESS = 0.2


@dataclass(frozen=True)
class _Prospect:
    """What a press will weigh with some parts: known, or guessed until a ``question`` is answered.

    ``chance`` is a guess too: that the question finds a design at all.
    """

    mass_kg: float
    question: Question | None = None
    chance: float = 1.0


@dataclass(frozen=True)
class _Move:
    """The number of parts and the mass of the plan that is hoped for."""

    count: int
    mass_kg: float
    questions: tuple[Question, ...]
    chance: float

    @property
    def effort(self) -> float:
        """What one success is expected to take."""
        return sum(each.effort + tuning.QUESTION_EFFORT for each in self.questions) / self.chance


def opening(members: Sequence[Member], first: Plan) -> list[Question]:
    """What a designer would try first: each press takes parts of the next heavier one."""
    moves = _Moves(members).upwards(first)
    return list(dict.fromkeys(question for move in moves for question in move.questions))


def promising(members: Sequence[Member], plans: Sequence[Plan], most: int) -> list[Question]:
    """About so many questions: in turn of moves to fewer parts than any plan has, and to lighter plans."""
    moves = list(dict.fromkeys(_Moves(members).of(plans)))
    last = plans[-1]
    further = sorted(
        (move for move in moves if move.count < last.count),
        key=lambda move: (move.mass_kg - plans[0].mass_kg + 1) * move.effort / (plans[0].count - move.count),
    )
    least_kg = {
        count: least_kg_with(plans, count) * (1 - tuning.SAME_MASS) for count in {m.count for m in moves}
    }
    lighter = sorted(
        (move for move in moves if move.count >= last.count and move.mass_kg < least_kg[move.count]),
        key=lambda move: (
            (move.mass_kg - least_kg[move.count]) / (move.mass_kg - plans[0].mass_kg + 1) / move.effort
        ),
    )
    # Small steps alone would not reach the most sharing of a long range.
    boldest = min(further, key=lambda move: move.effort / (last.count - move.count) ** 2, default=None)
    questions = dict.fromkeys(boldest.questions if boldest else ())
    for pair in zip_longest(further, lighter):
        for move in filter(None, pair):
            if len(questions) >= most:
                return list(questions)
            questions |= dict.fromkeys(move.questions)
    return list(questions)


class _Moves:
    def __init__(self, members: Sequence[Member]) -> None:
        self._members = members
        self._by_mass = sorted(range(len(members)), key=lambda press: members[press].own.mass_kg)
        self._near_winners = [
            sorted(member.options.values(), key=lambda option: option.rank)[: tuning.NEAR_WINNERS]
            for member in members
        ]
        self._prospects: dict[tuple[Option, frozenset[SharedPart]], _Prospect | None] = {}

    def upwards(self, plan: Plan) -> Iterator[_Move]:
        for press, other in pairwise(self._by_mass):
            yield from filter(None, (self._move(plan, *offer) for offer in _of_plan(plan, press, other)))

    def of(self, plans: Sequence[Plan]) -> Iterator[_Move]:
        for plan in plans:
            for movers, parts in dict.fromkeys(self._offers(plan)):
                if (move := self._move(plan, movers, parts)) and move.questions:
                    yield move

    def _offers(self, plan: Plan) -> Iterator[_Offer]:
        for place, press in enumerate(self._by_mass):
            # With no new part, a press is sized afresh round those that it shares.
            yield (press,), ()
            for other in self._by_mass[max(place - tuning.NEIGHBOURS, 0) : place + tuning.NEIGHBOURS + 1]:
                if other != press:
                    yield from _of_plan(plan, press, other)
                    yield from _of_near_winners(plan, press, other, self._near_winners[other])

    def _move(self, plan: Plan, movers: tuple[int, ...], parts: tuple[SharedPart, ...]) -> _Move | None:
        mass_kg, questions, count, chance = plan.mass_kg, [], 0, 1.0
        used = {part for part, users in plan.users.items() if any(each not in movers for each in users)}
        for press in movers:
            member, option = self._members[press], plan.options[press]
            kept = {part.slot: part for part in (*plan.shared_by(press), *parts)}
            key = option, frozenset(kept.values())
            if key not in self._prospects:
                self._prospects[key] = _prospect(member, option, list(kept.values()))
            if (prospect := self._prospects[key]) is None:
                return None
            mass_kg += member.quantity * (prospect.mass_kg - option.mass_kg)
            chance *= prospect.chance
            if prospect.question:
                questions.append(prospect.question)
            used.update(kept.values())
            count += len(option.parts.keys() - kept.keys())
        return _Move(count + len(used), mass_kg, tuple(questions), chance)


def _of_plan(plan: Plan, press: int, other: int) -> Iterator[_Offer]:
    """One of the other's parts, all but one, or all."""
    own = plan.options[press].parts
    new = [part for slot, part in plan.options[other].parts.items() if own.get(slot, part) != part]
    for size in sorted({1, len(new) - 1, len(new)} - {0, -1}):
        for parts in combinations(new, size):
            yield (press,), parts
            yield _with_sharers(plan, [press], parts)


def _of_near_winners(plan: Plan, press: int, other: int, options: Sequence[Option]) -> Iterator[_Offer]:
    """Both take a part of a design of the other's that is not in the plan."""
    for option in options:
        for slot, part in option.parts.items():
            if part not in plan.users and all(slot in plan.options[each].parts for each in (press, other)):
                yield _with_sharers(plan, [press, other], (part,))


def _with_sharers(plan: Plan, presses: Sequence[int], parts: tuple[SharedPart, ...]) -> _Offer:
    """A part goes only when all who share it give it up."""
    given_up = [plan.options[press].parts[part.slot] for press in presses for part in parts]
    return tuple(sorted({press for part in given_up for press in plan.users[part]})), parts


def _prospect(member: Member, option: Option, parts: Sequence[SharedPart]) -> _Prospect | None:
    """``option`` is the press's design so far. None if the press is not likely to take the parts."""
    if (restriction := member.taking(parts)) is None:
        return None
    having = (
        each.mass_kg
        for each in member.options.values()
        if all(each.parts.get(part.slot) == part for part in parts)
    )
    known_kg = min(having, default=math.inf)
    found = [member.own, *(each for _, _, each in member.searches_round(restriction))]
    # A wider search has found nothing, or has found a design that answers this one too.
    if any(each is None or keeps_to(each.design, restriction) for each in found):
        return _Prospect(known_kg) if known_kg < math.inf else None
    check = member.in_other_materials(option, restriction)
    if check and check not in member.answers and option.mass_kg < known_kg:
        return _Prospect(option.mass_kg, check)
    least_kg = max(each.mass_kg for each in found if each)
    extras = sorted(_extra_kg(member, part) for part in parts)
    guess_kg = max(
        member.own.mass_kg + tuning.OPTIMISM * (extras[-1] + _OVERLAP * sum(extras[:-1])), least_kg
    )
    chance, likewise_kg = _by_like_searches(member, restriction, guess_kg)
    if known_kg <= (guess_kg := max(likewise_kg, least_kg)):
        return _Prospect(known_kg)
    for part in parts:
        if (own := member.own.parts.get(part.slot)) and part.slot.kind not in _LIGHT_KINDS:
            chance *= min(part.mass_kg / own.mass_kg, 1.0) ** 2
    return _Prospect(guess_kg, member.question(restriction), chance)


def _by_like_searches(member: Member, restriction: Restriction, guess_kg: float) -> tuple[float, float]:
    """The chance of a design, and its mass. Each earlier search counts by how much of this one it shares."""
    wanted = set(restriction)
    tries = finds = _WEIGHT_OF_A_GUESS
    total_kg = _WEIGHT_OF_A_GUESS * guess_kg
    for question, (_, option) in member.answers.items():
        weight = (
            len(wanted.intersection(question.restriction)) / len(wanted.union(question.restriction))
        ) ** 4
        tries += weight
        if option:
            finds += weight
            total_kg += weight * option.mass_kg
    return finds / tries, total_kg / finds


def _extra_kg(member: Member, part: SharedPart) -> float:
    """What one part may add to a press: judged by its own mass, unless a design with it adds less."""
    own_kg, own = member.own.mass_kg, member.own.parts.get(part.slot)
    if own and part.slot.kind in _LIGHT_KINDS:
        guess_kg = _LIGHT_CHANGE * own_kg
    elif own and part.mass_kg < own.mass_kg:
        guess_kg = _SMALLER_PART * own_kg * (1 - part.mass_kg / own.mass_kg)
    else:
        guess_kg = part.mass_kg - (own.mass_kg if own else 0.0)
    having = [each.mass_kg - own_kg for each in member.options.values() if each.parts.get(part.slot) == part]
    return min([guess_kg, *having])
