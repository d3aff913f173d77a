"""Sensible designs of a lattice from numbers between 0 and 1, for a search that starts from nothing.

Each number picks among the values that the earlier choices leave sensible: widths that suit the module, a
flywheel that gives the stroke rate. No design that meets the rules of fit is left out.
"""

from dataclasses import replace

import numpy as np

from crankpress.model.basics.units import Array, Real, surface_speed_mps
from crankpress.model.parts import gears
from crankpress.model.parts.belts import SECTIONS, BeltDrive, length_range
from crankpress.model.parts.drive import flywheel_speeds
from crankpress.model.parts.rim import slimmest_width
from crankpress.model.parts.teeth import FAMILY_OF, Pair
from crankpress.optimizer.space.lattice import MOTOR, Lattice

_ROUNDING = 1e-6


def sensible_places(lattice: Lattice, shares: Array) -> Array:
    """A row of places for each row of ``shares``, which has a column for each of ``lattice.free``."""
    draft = _Draft(lattice, np.atleast_2d(shares))
    for name in ("journal_diameter", "pin_diameter"):
        draft.pick(name)
    for stage in range(1, lattice.layout.stages + 1):
        draft.pick_stage(stage)
    draft.pick("seat_length", (draft.sizes.get("face_width_1", 0), np.inf))
    draft.pick_power()
    for name in [name for name in lattice.values if name not in draft.sizes]:
        draft.pick(name)
    return lattice.confined(draft.places)


class _Draft:
    """A batch of designs while its variables are chosen."""

    def __init__(self, lattice: Lattice, shares: Array) -> None:
        self.lattice, self.layout, self.press = lattice, lattice.layout, lattice.space.press
        self._shares = dict(zip(lattice.free, shares.T, strict=True))
        self._largest = self.press.settings.given("size") or np.inf
        self.places = lattice.confined(np.zeros((len(shares), len(lattice.values)), np.intp))
        self.sizes: dict[str, Array] = {}

    def pick(self, name: str, *windows: tuple[Real, Real]) -> Array:
        """A window that holds no value leaves those next to it."""
        values, column = self.lattice.values[name], self.lattice.column[name]
        first, last = self.lattice.ends(self.places, name)
        for least, most in windows:
            low, high = values.searchsorted(least - _ROUNDING), values.searchsorted(most + _ROUNDING) - 1
            first, last = (np.clip(end(low, high), first, last) for end in (np.minimum, np.maximum))
        steps = np.floor(self._shares.get(name, 0.0) * (last - first + 1))
        self.places[:, column] = np.clip(first + steps, first, last)
        self.sizes[name] = values[self.places[:, column]]
        return self.sizes[name]

    def pick_stage(self, stage: int) -> None:
        module, pinion = self.pick(f"module_{stage}"), self.pick(f"pinion_teeth_{stage}")
        one_tooth = Pair(module, 1.0, 1.0, 1.0, helix=self.layout.helix_angle(stage)).wheel_diameter
        by_ratio = pinion, self.press.settings.gear_ratio * pinion
        self.pick(f"wheel_teeth_{stage}", by_ratio, (0, self._largest / one_tooth))
        least, most = gears.width_range(self.layout, stage, FAMILY_OF[self.pick(f"wheel_material_{stage}")])
        self.pick(f"face_width_{stage}", (least * module, most * module))
        self.pick(f"countershaft_diameter_{stage}", (0, one_tooth * pinion))

    def pick_power(self) -> None:
        press, settings, stages = self.press, self.press.settings, self.layout.stages
        self.pick(MOTOR)
        known, section = self.lattice.variables(self.places), self.pick("belt_section")
        power, speed = known["motor_power"], known["motor_speed"]
        printed = {name: column[section] for name, column in SECTIONS.items()}
        fastest = np.maximum(printed["speed_limit"] / surface_speed_mps(1.0, speed), printed["least_pulley"])
        pulley = self.pick("motor_pulley", (printed["least_pulley"], fastest))

        one_mm = BeltDrive(press, section, pulley, 1.0, np.nan, 1.0, power, speed)
        widest, per_mm = one_mm.largest_ratio(stages > 0) / one_mm.ratio, one_mm.flywheel_rpm
        # Where no flywheel gives the stroke rate, those next to the nearest are offered.
        ratio = np.clip(
            gears.ratio(known, stages), per_mm / widest / press.rate, per_mm / pulley / press.rate
        )
        slow, fast = flywheel_speeds(press, ratio)
        flywheel = self.pick(
            "flywheel_diameter", (pulley, widest), (0, self._largest), (per_mm / fast, per_mm / slow)
        )
        shortest, longest = (share * (pulley + flywheel) for share in length_range(settings))
        self.pick("belt_length", (shortest, longest), (printed["shortest"], printed["longest"]))
        count = self.pick("belt_count", (settings.fewest_belts, one_mm.most_belts))
        slimmest = np.maximum(replace(one_mm, count=count).groove_width, slimmest_width(settings, flywheel))
        self.pick("flywheel_width", (slimmest, settings.widest_rim * flywheel))
