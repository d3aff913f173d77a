"""Statics of the main shaft: moments, torques, shears and reactions per unit slide force."""

from collections.abc import Callable
from functools import cached_property, reduce
from typing import Any

import numpy as np

from crankpress.model.basics import beam
from crankpress.model.basics.beam import Beam, Forces
from crankpress.model.basics.fatigue import SectionLoads, equivalent_stress
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.parts.teeth import PRESSURE_ANGLE, tooth_force
from crankpress.model.press.duty import crank_friction_arm
from crankpress.model.press.layout import Layout
from crankpress.model.press.linkage import Motion
from crankpress.model.press.schemes import Point, Section


class ShaftLoads:
    """What a unit force on the slide does to one main shaft.

    ``wheel_radius`` is R_к, or None without gears. ``weight`` is that of a flywheel or clutch, and acts
    ``beyond_seat`` further out than the seat's end. It counts as G/P_н, and like a helical wheel's thrust it
    always adds. Of a double throw's rods, the one nearer to the drive takes the larger share, or with
    ``far_loaded`` the other.
    """

    def __init__(
        self,
        layout: Layout,
        shape: ShaftShape,
        motion: Motion,
        *,
        wheel_radius: Real | None = None,
        weight: Real | None = None,
        beyond_seat: Real = 0.0,
        pressure_angle: Real = PRESSURE_ANGLE,
        far_loaded: bool = False,
    ) -> None:
        press, scheme = layout.press, layout.scheme
        self.layout, self.shape, self.motion = layout, shape, motion
        self.torque_arm = motion.torque_arm(crank_friction_arm(press, shape.journal, shape.pin))
        self.rod = motion.rod_force * layout.force_share
        self.wheel_torque = self.torque_arm * (layout.side_share * layout.force_share)
        self._drive = {"wheel_radius": wheel_radius, "weight": weight, "pressure_angle": pressure_angle}
        self._drive["beyond_seat"] = beyond_seat
        self.larger_share = press.settings.rod_share if scheme.throws == 2 else 1.0
        self._near_share = 1 - self.larger_share if far_loaded else self.larger_share
        shares = np.repeat(
            [self._near_share, 1 - self._near_share][: scheme.throws], len(scheme.rods) // scheme.throws
        )

        wheels: Forces = [(shape.position(drive.at), float(drive.sense)) for drive in scheme.drives]
        self._unit_loads: dict[str, Forces] = {
            "rod": [
                (shape.position(at), share / shares.sum())
                for at, share in zip(scheme.rods, shares, strict=True)
            ]
        }
        self.adding: dict[str, Real] = {}
        self._sections: dict[tuple[str, bool], SectionLoads] = {}
        if weight is not None:
            self._unit_loads["weight"] = [(wheels[0][0] - beyond_seat, wheels[0][1])]
            self.adding["weight"] = weight / press.force
        if wheel_radius is not None:
            self._unit_loads["tooth"] = wheels
            force = tooth_force(self.wheel_torque, wheel_radius, layout.helix_angle(1), pressure_angle)
            direction = np.radians(press.settings.pinion_angle) + pressure_angle
            self.tooth_force = force
            self.tooth = force * np.sin(direction), force * np.cos(direction)
            for index, (at, _) in enumerate(wheels if layout.thrust_ratio(1) else ()):
                self._unit_loads[f"thrust {index}"] = beam.couple(at)
                self.adding[f"thrust {index}"] = self.wheel_torque * layout.thrust_ratio(1)
        self.forces = self._balanced(shape.beam(press.spec.supports == "elastic"))

    @property
    def cases(self) -> list["ShaftLoads"]:
        """These loads, and where two rods share unevenly, those with the other rod loaded."""
        # Not cached: a stored list that holds ``self`` would keep every batch alive until a full collection.
        if self.layout.scheme.throws == 1 or self.larger_share == 0.5:
            return [self]
        return [self, self._far_loaded]

    @cached_property
    def _far_loaded(self) -> "ShaftLoads":
        drive: dict[str, Any] = self._drive
        return ShaftLoads(self.layout, self.shape, self.motion, far_loaded=True, **drive)

    def on_shaft(self, case: str = "rod") -> Forces:
        """One unit load case as it reaches the shaft. A block passes it on through its bushes."""
        loads, bushes = self._unit_loads[case], self.shape.block_bushes
        if bushes is None:
            return loads
        return [(at, -force) for at, force in zip(bushes.supports, bushes.reactions(loads), strict=True)]

    def _balanced(self, supported: Beam) -> dict[str, Forces]:
        return {case: supported.balanced(self.on_shaft(case)) for case in self._unit_loads}

    def _resultant(self, unit: dict[str, Real], one_plane: bool = False) -> Array:
        """A moment or force from all loads together, per unit slide force: equation 1.19.

            U = √(U_vertical² + U_horizontal²) + U_thrust

        The rod, the weight and part of the tooth force are vertical. The weight and the helical thrust always
        add.

        Args:
            unit: By load case, the value that a unit load of that case gives.
            one_plane: Whether to leave out the horizontal plane, as appendix Б does.

        Returns:
            U over angles × designs: in mm for a moment, and with no unit for a force.
        """
        vertical, horizontal = self.rod * unit["rod"], None
        if "tooth" in unit:
            vertical = vertical + self.tooth[0] * unit["tooth"]
            horizontal = None if one_plane else self.tooth[1] * unit["tooth"]
        added = sum(size * np.abs(unit[case]) for case, size in self.adding.items() if case != "weight")
        vertical = np.abs(vertical)
        if "weight" in unit:
            vertical = vertical + self.adding["weight"] * np.abs(unit["weight"])
        return added + (vertical if horizontal is None else np.sqrt(vertical**2 + horizontal**2))

    def _each_case(self, effect: Callable[[Forces], Any]) -> dict[str, Any]:
        return {case: effect(forces) for case, forces in self.forces.items()}

    def bending(self, x: Real, one_plane: bool = False) -> Array:
        return self._resultant(self._each_case(lambda forces: beam.moment(forces, x)), one_plane)

    def shear(self, x: Real, one_plane: bool = False) -> Array:
        """The larger of the shears on the two sides of x."""
        sides = self._each_case(lambda forces: beam.shears(forces, x))
        left, right = (
            self._resultant({case: sides[case][side] for case in sides}, one_plane) for side in (0, 1)
        )
        return np.maximum(left, right)

    def torque(self, path: str) -> Array:
        """The torque in a section per unit slide force, U_t of equation 1.17.

        These are appendix Б's for a single throw with one wheel. Other schemes share them out.

            drive:     m_к
            pin:       m_к − 0.5·R·sin α
            friction:  m_к1 + x·sin α, where x is the eccentricity of a bush that adjusts the stroke

        Args:
            path: One of the paths that ``Section.torque`` names. ``half`` is one side's share of m_к.

        Returns:
            U_t over angles × designs, in mm.
        """
        press, scheme, shape = self.layout.press, self.layout.scheme, self.shape
        sine = np.sin(self.motion.angle)
        if path == "pin":
            near = -shape.beam().reactions(self._unit_loads["rod"])[0] if scheme.throws == 2 else 0.5
            return np.abs(self.wheel_torque - near * self.rod * press.throw * sine)
        if path == "half":
            return (0.5 if scheme.twin else 1 - self._near_share) * self.layout.force_share * self.torque_arm
        if path == "friction":
            rod_friction = crank_friction_arm(press, shape.journal, shape.pin, journals=False)
            return self.rod * (rod_friction + press.bush_eccentricity * sine)
        return self.wheel_torque if path == "drive" else 0 * self.wheel_torque

    def section(self, section: Section, handbook: bool = False) -> SectionLoads:
        """A section's loads. The ``handbook`` drops what appendix Б's hand calculations drop."""
        if (key := (section.name, handbook)) not in self._sections:
            self._sections[key] = self._section(section, handbook)
        return self._sections[key]

    def _section(self, section: Section, handbook: bool) -> SectionLoads:
        x, diameter = self.shape.position(section.at), self.shape.section_diameter(section)
        one_plane = handbook and section.kind != "seat"
        bending = self.bending(x, one_plane)
        shear = self.shear(x, one_plane) if section.shear else 0.0
        if handbook and section.simplified:
            long_stroke = self.layout.press.stroke > self.shape.journal
            bending, shear = np.where(long_stroke, 0.0, bending), np.where(long_stroke, shear, 0.0)
        return SectionLoads(diameter, bending, self.torque(section.torque), shear)

    @cached_property
    def sections(self) -> dict[str, SectionLoads]:
        """Every section's loads by the full method."""
        return {section.name: self.section(section) for section in self.layout.scheme.sections}

    @cached_property
    def web_moments(self) -> dict[int, Array]:
        """M_web: the bending at each web's middle."""
        segments = self.layout.scheme.segments
        webs = (index for index, kind in enumerate(segments) if kind == "web")
        return {index: self.bending(self.shape.position(Point(index, 0.5))) for index in webs}

    @cached_property
    def static_stresses(self) -> dict[str, tuple[str, Real]]:
        """The largest stress in any round section, and in any web, per unit slide force."""
        shape = self.shape
        in_sections = [
            equivalent_stress(unit.diameter, unit.bending, unit.torque, unit.shear)
            for unit in self.sections.values()
        ]
        stresses = {"overload": ("weakest section", reduce(np.maximum, in_sections))}
        if self.web_moments:
            width, thickness = shape.design["web_width"], shape.design["web_thickness"]
            bending = reduce(np.maximum, self.web_moments.values())
            # At a corner, flatwise bending, edgewise bending by the torque and the rod's thrust add up.
            corner = (6 * bending / thickness + 6 * self.wheel_torque / width + self.rod) / (
                width * thickness
            )
            stresses["web_overload"] = ("web", corner)
        return stresses

    def pin_deflection(self, elastic: bool = False) -> Real:
        """How far the rods bend and shear the shaft at its weakest crank, per unit rod force."""
        supported, cranks = self.shape.beam(elastic), {at.segment for at in self.layout.scheme.rods}
        middles = [self.shape.position(Point(segment, 0.5)) for segment in sorted(cranks)]
        each = (
            supported.deflection(case.on_shaft(), x, with_shear=True) for case in self.cases for x in middles
        )
        return reduce(np.maximum, map(np.abs, each))

    def _unit_reactions(self) -> list[dict[str, Real]]:
        """Each journal's reaction by load case. Springs only spread it, so it is found on hinges."""
        hinged = (
            self._balanced(self.shape.beam()) if self.layout.press.spec.supports == "elastic" else self.forces
        )
        journals = range(-len(self.layout.scheme.supports), 0)
        return [{case: hinged[case][index][1] for case in hinged} for index in journals]

    def reactions(self) -> list[Real]:
        """The load on each journal."""
        return [self._resultant(unit) for unit in self._unit_reactions()]

    def frame_reactions(self, rod_side_force: Real) -> list[tuple[Real, Real]]:
        """What each journal puts on the frame per unit slide force: along the rod's line, and across it.

        The first is positive the way that the rod pushes. The senses of the loads across depend on the way
        that the crank turns, so they all add. A helical wheel's couple adds in both planes.

        Args:
            rod_side_force: The rod's force across its line, per unit of that along it.
        """
        found: list[tuple[Real, Real]] = []
        for unit in self._unit_reactions():
            along, across = -self.rod * unit["rod"], self.rod * rod_side_force * np.abs(unit["rod"])
            if "tooth" in unit:
                along = along - self.tooth[0] * unit["tooth"]
                across = across + np.abs(self.tooth[1] * unit["tooth"])
            added = {case: size * np.abs(unit[case]) for case, size in self.adding.items()}
            weight, thrust = added.pop("weight", 0.0), sum(added.values())
            found.append((along + np.copysign(weight + thrust, along), across + thrust))
        return found

    def bush_loads(self) -> list[Real]:
        """The load on each of a block's two bushes."""
        return [self._resultant({case: on[end][1] for case, on in self.forces.items()}) for end in (0, 1)]
