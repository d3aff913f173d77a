"""``evaluate``: a press and a batch of designs in, masses and named checks out."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from crankpress.model import designs as batches
from crankpress.model.assembly import assembly_of
from crankpress.model.basics.checks import Check, Part, utilisations, worst_utilisation
from crankpress.model.basics.messages import Message
from crankpress.model.basics.solids import Solid
from crankpress.model.basics.units import Array, Real
from crankpress.model.press.duty import FINE_STEP_DEG, Duty, duty_of
from crankpress.model.press.layout import Layout
from crankpress.model.press.press import Press
from crankpress.model.state import State

_FEW_DESIGNS = 256


@dataclass(frozen=True)
class Evaluation:
    """The model's answer for a batch. Every array has a first axis over the designs.

    Attributes:
        checks: Each ``Check`` by name.
        feasible: Whether every check that was made passes.
        unchecked: Each part that the designs do not describe, with what is missing, in English.
        omissions: The same as messages.
        mass_kg: The mass of the parts described; ``masses_kg`` has it by piece.
    """

    layout: Layout
    duty: Duty
    size: int
    variables: dict[str, Array]
    state: State
    parts: dict[str, Part]
    omissions: dict[str, Message]

    @property
    def unchecked(self) -> dict[str, str]:
        return {part: str(why) for part, why in self.omissions.items()}

    def _each(self, value: Real) -> Array:
        return np.broadcast_to(value, (self.size,))

    @cached_property
    def checks(self) -> dict[str, Check]:
        return {check.name: check for part in self.parts.values() for check in part.checks}

    @cached_property
    def masses_kg(self) -> dict[str, Array]:
        return {
            name: self._each(mass) for part in self.parts.values() for name, mass in part.masses_kg.items()
        }

    @cached_property
    def costs(self) -> dict[str, Array]:
        """Each piece's mass times its material's price index."""
        return {name: self._each(cost) for part in self.parts.values() for name, cost in part.costs.items()}

    @cached_property
    def mass_kg(self) -> Array:
        return self._each(sum(self.masses_kg.values()))

    @cached_property
    def cost(self) -> Array:
        return self._each(sum(self.costs.values()))

    @cached_property
    def utilisation(self) -> Array:
        """Each design's largest utilisation; infinite where anything could not be computed."""
        checks = self.checks.values()
        computed = np.isfinite(sum(self.variables.values(), self.mass_kg)) & bool(checks)
        if self.size > _FEW_DESIGNS:
            return np.where(computed, worst_utilisation(checks), np.inf)
        return np.where(computed, utilisations(checks, self.size).max(axis=0, initial=0.0), np.inf)

    @property
    def feasible(self) -> Array:
        return self.utilisation <= 1

    @cached_property
    def figures(self) -> dict[str, Array]:
        """Intermediate values, named by part; each name ends in its unit."""
        return {
            f"{key}.{name}": self._each(value)
            for key, part in self.parts.items()
            for name, value in part.figures.items()
        }

    @property
    def solids(self) -> list[Solid]:
        """The bodies of one copy of each shaft that is described, with all that it carries."""
        return [each for part in self.parts.values() for each in part.solids]

    @property
    def angles_deg(self) -> Array:
        return np.degrees(self.duty.angles)

    @cached_property
    def curves(self) -> dict[str, Array]:
        """P_D in N of every shaft section and gear check, over designs × ``angles_deg``."""
        shape = (len(self.duty.angles), self.size)
        return {
            name: np.broadcast_to(curve, shape).T
            for part in self.parts.values()
            for name, curve in part.curves.items()
        }

    @cached_property
    def least_permissible_force(self) -> Array:
        """P_Dmin in N: the least of all curves over 0…α_н. NaN where there is no curve."""
        least = [curve[:, self.duty.nominal_rows].min(axis=1) for curve in self.curves.values()]
        return np.min(least, axis=0) if least else np.full(self.size, np.nan)

    def design(self, index: int = 0) -> dict[str, Any]:
        """One design as plain values, with the sizes that the model filled in."""
        return batches.decode(
            self.layout, {name: self._each(value) for name, value in self.variables.items()}, index
        )


def evaluate(
    press: Press,
    designs: Mapping[str, Any],
    *,
    step_deg: float | None = FINE_STEP_DEG,
    extra_angles_deg: tuple[float, ...] = (),
    sizes: Mapping[str, Array] | None = None,
) -> Evaluation:
    """Check and weigh a batch of designs.

    Args:
        press: The press that they must serve.
        designs: A value or an array for each design variable, in mm, kW and 1/min. The scheme, the number of
            stages and the clutch's shaft are the same for the whole batch. A part that lacks a variable is
            named in ``unchecked``; a secondary one, such as a fillet or the clutch's radius, is filled in.
        step_deg: The step of the crank angle, in degrees. With None only the corners of the load are looked
            at: that is faster, but a pass must then be confirmed.
        extra_angles_deg: More angles for ``curves``, at which nothing is demanded.
        sizes: The values to choose from, ascending, for any variable that the model sizes.

    Raises:
        PressError: A name, a choice or the arrangement makes no sense.

    Which of three belt drives last?

    >>> from crankpress.model import Press, PressSpec
    >>> press = Press(PressSpec(force=1e6, stroke=130, rate=40))
    >>> belts = {"motor_power": 7.5, "motor_speed": 1455, "belt_section": "B", "belt_length": 5000}
    >>> belts |= {"motor_pulley": 200, "flywheel_diameter": 1190, "belt_count": [1, 2, 3]}
    >>> result = evaluate(press, belts)
    >>> result.feasible.tolist()
    [False, False, True]
    >>> "main_shaft" in result.unchecked
    True
    """
    layout = batches.layout_of(press, designs)
    variables = batches.encode(layout, designs)
    size = max(map(len, variables.values()), default=1)
    duty = duty_of(press, step_deg, extra_angles_deg)
    with np.errstate(all="ignore"):
        return Evaluation(layout, duty, size, *assembly_of(layout).assemble(variables, duty, sizes or {}))


def screen(
    press: Press,
    designs: Mapping[str, Any],
    *,
    parts: Collection[str] | None = None,
    extra_angles_deg: tuple[float, ...] = (),
    sizes: Mapping[str, Array] | None = None,
) -> Evaluation:
    """A search's first look: at the corner angles, and at all or some ``parts``, each by itself.

    What fails here fails in ``evaluate``. What passes here is yet to be confirmed.
    """
    layout, duty = batches.layout_of(press, designs), duty_of(press, None, extra_angles_deg)
    variables, assembly = batches.encode(layout, designs), assembly_of(layout)
    size, only = max(map(len, variables.values()), default=1), assembly.components if parts is None else parts
    with np.errstate(all="ignore"):
        return Evaluation(layout, duty, size, *assembly.assemble(variables, duty, sizes or {}, only))
