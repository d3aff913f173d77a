"""What a front's gains cost: the rows of its table of prices, and the parts that change."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from crankpress.model.designs import LAYOUT_VARIABLES
from crankpress.model.press.variables import kind_of
from crankpress.optimizer.outcome import GAINS, Design, gained
from crankpress.studies.locale import N_
from crankpress.studies.results.front_types import FrontData, FrontPoint, ObjectiveData
from crankpress.studies.results.knee import paying
from crankpress.studies.results.schema import present

# A bargain gives most of a gain at no more than this share of its rate, and saves a share of the whole.
_MOST_OF_GAIN, _BARGAIN_RATE, _WORTH_SAVING = 0.75, 0.8, 0.015
_CLEARLY = 0.025
# A gain that meets its mark but for the last digits of a float.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Group:
    """Parts that a reader thinks of as one: their pieces, and their variables with the most telling first."""

    title: str
    pieces: tuple[str, ...]
    variables: tuple[str, ...]


GROUPS = (
    Group(
        N_("main shaft"),
        ("main_shaft", "bushes"),
        ("scheme", "journal_diameter", "pin_diameter", "seat_diameter", "shaft_steel"),
    ),
    Group(
        N_("gears"),
        ("wheel", "pinion"),
        ("gear_stages", "module", "wheel_teeth", "face_width", "pinion_teeth", "wheel_material"),
    ),
    Group(N_("countershafts"), ("countershaft", "bearings"), ("countershaft_diameter", "bearing")),
    Group(
        N_("clutch and brake"),
        ("clutch", "brake", "safety_coupling"),
        ("clutch_shaft", "clutch_unit", "clutch_radius", "clutch_faces", "brake_radius"),
    ),
    Group(N_("motor"), ("motor",), ("motor_power",)),
    Group(
        N_("belts"),
        ("belts", "motor_pulley", "pulley_bearings"),
        ("belt_section", "belt_count", "motor_pulley"),
    ),
    Group(N_("flywheel"), ("flywheel", "wheel_bearings"), ("flywheel_diameter", "flywheel_width")),
)


@dataclass(frozen=True)
class Change:
    """How a group differs between two points. ``variable`` is the one that tells most of why."""

    title: str
    added_kg: float
    variable: str | None


@dataclass(frozen=True)
class Offer:
    """A point against the front's base point. ``gain``, ``more_mass`` and ``more_price`` are shares."""

    index: int
    gain: float
    added_kg: float
    more_mass: float
    more_price: float
    changes: list[Change]


@dataclass(frozen=True)
class Prices:
    """One objective's table: for each share of ``GAINS`` the cheapest point that reaches it, or None.

    The ``base`` is the cheapest of all. The ``best`` is the front's end in this objective.
    """

    objective: ObjectiveData
    by_price: bool
    base: Offer
    offers: dict[float, Offer | None]
    best: Offer
    every: list[Offer]

    def paid(self, offer: Offer) -> float:
        return offer.more_price if self.by_price else offer.more_mass

    @property
    def bargain(self) -> tuple[float, Offer] | None:
        """The asked gain and the point just short of it that is cheapest for what it gives, if any is."""
        rates = [
            (self.paid(each) / self.paid(offer) / (each.gain / share), share, each)
            for share, offer in self.offers.items()
            if offer
            for each in self.every
            if _MOST_OF_GAIN * share <= each.gain < share - _ROUNDING
            and self.paid(offer) - self.paid(each) >= _WORTH_SAVING
            and each.more_price < offer.more_price
            and each not in self.offers.values()
        ]
        if not rates:
            return None
        rate, share, offer = min(rates, key=lambda each: each[0])
        return (share, offer) if rate <= _BARGAIN_RATE else None


def prices_of(data: FrontData) -> list[Prices]:
    """A table for each objective that is bought. Cost counts as bought only against mass alone."""
    if len(data["front"]) < 2:
        return []
    payer = paying(data["objectives"])
    bought = [each for each in data["objectives"] if each["name"] not in ("mass", "cost")]
    bought = bought or [each for each in data["objectives"] if each["name"] != payer]
    return [_prices(data["front"], each, by_price=payer == "cost") for each in bought]


def _prices(front: list[FrontPoint], objective: ObjectiveData, *, by_price: bool) -> Prices:
    order = sorted(
        range(len(front)), key=lambda index: present(front[index]["cost" if by_price else "mass_kg"])
    )
    base, name = front[order[0]], objective["name"]
    whole_gain = gained(objective["base"], objective["sense"], 1.0) - objective["base"]
    every = [
        Offer(
            index,
            (point["objectives"][name] - objective["base"]) / whole_gain,
            present(point["mass_kg"]) - present(base["mass_kg"]),
            present(point["mass_kg"]) / present(base["mass_kg"]) - 1,
            present(point["cost"]) / present(base["cost"]) - 1,
            changes(base, point),
        )
        for index, point in ((index, front[index]) for index in order)
    ]
    offers = {
        share: next((each for each in every if each.gain >= share - _ROUNDING), None) for share in GAINS
    }
    return Prices(objective, by_price, every[0], offers, max(every, key=lambda each: each.gain), every)


def changes(base: FrontPoint, point: FrontPoint) -> list[Change]:
    """The groups that differ, the largest change of mass first. A piece of no group is one by itself."""
    added: dict[str, float] = Counter()  # type: ignore[assignment]
    for sign, each in ((-1, base), (1, point)):
        for piece, kg in each["masses_kg"].items():
            titles = (group.title for group in GROUPS if kind_of(piece) in group.pieces)
            added[next(titles, kind_of(piece))] += sign * present(kg)
    kinds = {group.title: group.variables for group in GROUPS}
    found = [
        Change(
            title, kg, _telling(kinds.get(title, ()), present(base["design"]), present(point["design"]), kg)
        )
        for title, kg in added.items()
    ]
    return sorted(
        (each for each in found if each.variable or abs(each.added_kg) > 0.5),
        key=lambda each: -abs(each.added_kg),
    )


def _telling(kinds: Sequence[str], before: Design, after: Design, added_kg: float) -> str | None:
    """The first variable that is another choice, or has clearly moved the same way as the mass."""
    for name in (name for kind in kinds for name in after if kind_of(name) == kind and name in before):
        if isinstance(after[name], str) or name in LAYOUT_VARIABLES:
            if after[name] != before[name]:
                return name
        elif math.copysign(1, added_kg) * (after[name] / before[name] - 1) >= _CLEARLY:
            return name
    return None
