"""The best plans that the known designs make: one design for each press, with few distinct parts.

minimise Σ q_i·m_o·x_o,   with   Σ x_o = 1 over the designs o of each press i,
                                 Σ x_o ≤ y_p over a press's designs that have the part p,
                                 Σ y_p ≤ the number of parts allowed
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from crankpress.optimizer.family.kinds import SharedPart
from crankpress.optimizer.family.members import Member, Option
from crankpress.optimizer.family.program import Program

# The price only decides between plans of one mass.
_WEIGHT_OF_PRICE = 1e-5


@dataclass(frozen=True)
class Plan:
    """An option for each press. ``mass_kg`` and ``cost`` count each press by its quantity."""

    options: tuple[Option, ...]
    mass_kg: float
    cost: float

    @classmethod
    def of(cls, members: Sequence[Member], options: Sequence[Option]) -> "Plan":
        pairs = list(zip(members, options, strict=True))
        return cls(
            tuple(options),
            sum(member.quantity * option.mass_kg for member, option in pairs),
            sum(member.quantity * option.cost for member, option in pairs),
        )

    @cached_property
    def users(self) -> dict[SharedPart, list[int]]:
        """Each distinct part, with the presses that have it."""
        users: dict[SharedPart, list[int]] = {}
        for press, option in enumerate(self.options):
            for part in option.parts.values():
                users.setdefault(part, []).append(press)
        return users

    @property
    def count(self) -> int:
        return len(self.users)

    def shared_by(self, press: int) -> list[SharedPart]:
        return [part for part in self.options[press].parts.values() if len(self.users[part]) > 1]


def best_plans(members: Sequence[Member]) -> list[Plan]:
    """First each press's lightest design, and then the lightest plan with fewer parts than the one before."""
    plans = [Plan.of(members, [member.lightest for member in members])]
    program = _program(members, _WEIGHT_OF_PRICE * plans[0].mass_kg / plans[0].cost)
    while (chosen := program.solve(plans[-1].count - 1).chosen) is not None:
        plans.append(Plan.of(members, [each for each in chosen if isinstance(each, Option)]))
    return plans


def least_kg_with(plans: Sequence[Plan], count: int) -> float:
    """The mass of the lightest plan with at most so many parts."""
    return min((plan.mass_kg for plan in plans if plan.count <= count), default=float("inf"))


def _program(members: Sequence[Member], kg_per_price: float) -> Program:
    program = Program()
    for part in dict.fromkeys(part for member in members for parts in member.options for part in parts):
        program.variable(part, counted=True)
    for member in members:
        having: dict[SharedPart, dict[Hashable, float]] = {}
        for parts, option in member.options.items():
            program.variable(option, member.quantity * (option.mass_kg + kg_per_price * option.cost))
            for part in parts:
                having.setdefault(part, {part: -1})[option] = 1
        program.require(dict.fromkeys(member.options.values(), 1), 1, 1)
        for factors in having.values():
            program.require(factors, most=0)
    return program
