"""The least size of a countershaft that carries a torque with a bending moment.

    d ≥ the least size that carries the torque at the lever rounded down, in the best steel and joint

Keys leave the strongest section. But where they would be crushed, or where a pinion has no room for their
keyways, splines must do.
"""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from crankpress.model.basics.checks import worst_utilisation
from crankpress.model.basics.fatigue import SectionLoads
from crankpress.model.basics.materials import COUNTERSHAFT_STEELS
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts import gears, hubs
from crankpress.model.parts.countershaft import UNDER_LOAD, section_checks
from crankpress.model.press.layout import Layout
from crankpress.optimizer.bounds import assumptions, tuning
from crankpress.optimizer.bounds.grids import Staircase
from crankpress.optimizer.space.limits import declaring
from crankpress.optimizer.space.space import Space
from crankpress.optimizer.space.tables import Inputs


def countershaft_variables(shaft: int) -> list[str]:
    return [f"{name}_{shaft}" for name in ("countershaft_diameter", "countershaft_steel", "bearing")]


class CountershaftStrength:
    """Sizes are given by their places, and one beyond the last stands for none. A lever is M/T."""

    def __init__(self, space: Space, layout: Layout, shaft: int) -> None:
        self._press, self._eased = space.press, space.limits.of_part(f"countershaft_{shaft}")
        self._sizes, self._steels = (space.values(name) for name in countershaft_variables(shaft)[:2])
        kinds = [[hubs.KEYS]]
        if layout.has_inner_pinions(shaft):
            joints = space.sizes[f"countershaft_joint_{shaft}"]
            kinds.append(joints[joints >= hubs.SPLINES].tolist())
            self._keys = Staircase(self._key_torques(joints[joints < hubs.SPLINES]))
            self._middle = Staircase(np.vstack([self._torques(each, under_pinion=True) for each in kinds]))
            bore = gears.pinion_bore(layout, shaft, self._sizes)
            parallel, tangential = (hubs.Joint(kind, bore) for kind in (hubs.KEYS, hubs.TANGENTIAL_KEYS))
            keyway = np.minimum(parallel.keyway_depth, tangential.keyway_depth)
            self._keyed = np.minimum.accumulate(np.append(bore + 2 * keyway, np.inf)[::-1])[::-1]
        self._ends = Staircase(np.vstack([self._torques(each) for each in kinds]))

    def _torques(self, joints: list[int], under_pinion: bool = False) -> Array:
        """By the lever's cell × the size. An inner pinion sits on the thicker middle, with no shoulder."""
        sizes = self._sizes
        lever = np.maximum(tuning.LEVERS.low(np.arange(tuning.LEVER_CELLS)[:, None]) - 1, 0)
        torque, loads = np.zeros((tuning.LEVER_CELLS, len(sizes))), SectionLoads(sizes, lever, 1.0, 0.0)
        shoulder = SectionLoads(sizes, 0.0, 1.0, 0.0) if under_pinion else loads
        if under_pinion:
            loads = replace(loads, diameter=self._press.settings.shoulder_ratio * sizes)
        for index, joint in product(self._steels, joints):
            steel = COUNTERSHAFT_STEELS.properties(index, sizes)
            checks = section_checks(
                self._press, steel, loads, key="", title="", joint=joint, at_shoulder=shoulder
            )
            torque = np.maximum(
                torque, self._eased / worst_utilisation(declaring(checks, assumptions.LEAST_CARRIED))
            )
        return torque

    def _key_torques(self, joints: Array) -> Array:
        """By the size: for each mm of a hub, and in the shortest hub."""
        settings, torque = self._press.settings, np.zeros(len(self._sizes))
        for kind in joints.tolist():
            joint = hubs.Joint(kind, self._sizes)
            crushing = joint.check("", "", settings, torque=1.0, length=1.0, declares=UNDER_LOAD)
            torque = np.fmax(torque, self._eased / crushing.utilisation)
        return np.vstack([torque, torque * settings.hub_length * self._sizes])

    def size(self, torque: Real, lever: Real, splined: bool = False) -> Array:
        """For an end of the shaft."""
        return self._ends.first(_row(lever, splined), torque)

    def middle_size(self, torque: Real, lever: Real, splined: bool) -> Array:
        """For its middle, under an inner pinion."""
        return self._middle.first(_row(lever, splined), torque)

    def keyed_size(self, size: Array, torque: Real, keyed_room: Real, wheel_width: Real) -> Array:
        """From this size on, the first whose keys may hold at its end and fit an inner pinion.

        The hub at the end is as long as its wheel is wide, or as its bore asks.
        """
        holding = np.minimum(self._keys.first(0, np.divide(torque, wheel_width)), self._keys.first(1, torque))
        size = np.maximum(size, holding)
        return np.where(self._keyed[size] > keyed_room * (1 + assumptions.ROUNDING), len(self._sizes), size)


def _row(lever: Real, splined: bool) -> Array:
    return np.minimum(tuning.LEVERS.cell(1.0 + lever), tuning.LEVER_CELLS - 1) + tuning.LEVER_CELLS * splined


def strength_of(space: Space, layout: Layout, shaft: int) -> CountershaftStrength:
    inputs = Inputs(variables=countershaft_variables(shaft), parts=("countershaft",), limits=())
    key = "countershaft strength", shaft, layout.has_inner_pinions(shaft)
    return space.table(key, inputs, partial(CountershaftStrength, layout=layout, shaft=shaft))
