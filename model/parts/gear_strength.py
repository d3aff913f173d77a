"""The torque that a gear stage permits, and the slide force that it stands for: equations 8.1–8.7."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from crankpress.model.basics.checks import Part
from crankpress.model.basics.materials import GEAR_MATERIALS
from crankpress.model.basics.units import KNM, Index, Real, surface_speed_mps
from crankpress.model.parts import teeth
from crankpress.model.parts.teeth import Pair, ToothStrength
from crankpress.model.press.duty import Duty
from crankpress.model.press.layout import Layout

# k_вер of table 8.13 by shaft, and of the slow wheel when the clutch is on its shaft.
_LOADING_CHANCE = (1.0, 0.45, 0.95, 1.0)
_FREE_WHEEL_CHANCE = 0.1

_CONTACT = "({[σк]}/({C}·{C1}·{cos β}))²·{z_w}²·{m}²·{b}/(%s·{k2}·{k4}·({i±1}))"
_BENDING = "{y}·{m}²·{z_w}·{b}·{σ₋₁}·{kε}/(0.34·{k2}·{k3}·{k4}·(1 + {φ})·{Φσ}·{[n]}·{cos β})"
# Each check's title, equation and formula.
_CHECKS = {
    "contact_peak": ("peak contact", "8.3", _CONTACT % "{k1}"),
    "wheel_bending": ("wheel bending", "8.4", _BENDING),
    "pinion_bending": ("pinion bending", "8.4", _BENDING),
    "pitting": ("pitting", "8.6", _CONTACT % "{k3}"),
}


class ToothRating(NamedTuple):
    """The torque of one wheel that a check permits, with its formula."""

    torque: Real
    title: str
    equation: str
    formula: str
    terms: dict[str, Real]


class _SpeedFactors(NamedTuple):
    """k4, k3 and φ. A check has the first one, two or all three."""

    dynamic: Real
    life: Real | None = None
    reversal: float | None = None

    @property
    def product(self) -> Real:
        return self.dynamic * (1.0 if self.life is None else self.life) * (1 + (self.reversal or 0.0))

    @property
    def terms(self) -> dict[str, Real]:
        return {key: each for key, each in zip(("k4", "k3", "φ"), self, strict=True) if each is not None}


@dataclass(frozen=True)
class Mesh:
    """One stage of a layout. A ``ratio_before`` is its wheel's speed over the main shaft's."""

    layout: Layout
    stage: int

    @property
    def reversal(self) -> float:
        """φ, table 8.9: the brake loads the teeth backwards, behind the clutch only."""
        if self.stage > self.layout.clutch_shaft:
            return 0.0
        return 0.25 if self.stage == self.layout.stages > 1 else 0.15

    @property
    def _summing(self) -> float:
        """k_sum of equation 8.1, which counts where the wheel is the weaker gear."""
        return self.layout.pinions(self.stage) / self.layout.wheels(self.stage)

    def to_main_shaft(self, ratio_before: Real) -> Real:
        """The torque of the main shaft per unit torque of one wheel, equations 8.1 and 8.2.

            M_main/M = k_share·i·η

        k_share says how many wheels' worth of torque the stage carries (table 8.1), and η is the efficiency
        of the stages between this wheel and the main shaft.

        Args:
            ratio_before: i, the wheel's speed over the main shaft's.

        Returns:
            The ratio of the two torques.
        """
        return self.layout.load_sharing(self.stage) * self.layout.torque_gain(self.stage - 1, ratio_before)

    def loadings(self, ratio_before: Real, ratio: Real) -> tuple[Real, Real]:
        """How often a minute one tooth of the wheel, and of the pinion, carries the full load."""
        press, stage = self.layout.press, self.stage
        is_free, wheel_rpm = stage == 1 and not self.layout.clutch_shaft, press.rate * ratio_before
        wheel = wheel_rpm * (
            press.stroke_use * (_FREE_WHEEL_CHANCE if is_free else _LOADING_CHANCE[stage - 1])
        )
        return wheel, wheel_rpm * ratio * (press.stroke_use * _LOADING_CHANCE[stage])

    def flank_figures(
        self, pair: Pair, materials: tuple[Index, Index], ratio_before: Real, design_torque: Real
    ) -> dict[str, Real]:
        """The flanks' stress by equation 8.6, also where open gears are not checked for it, and their life.

            u = √(M/M_8.6),   L = T_с/u⁶

        k3 is not held within 0.6…1 here, and T_с is the life of table 8.14. L is only an estimate.

        Args:
            pair: The two gears.
            materials: The pinion's and the wheel's.
            ratio_before: The wheel's speed over the main shaft's.
            design_torque: Of the main shaft, in N·mm.
        """
        press = self.layout.press
        factor = teeth.load_intensity(press, "contact", np.maximum(*self.loadings(ratio_before, pair.ratio)))
        speed = surface_speed_mps(pair.wheel_diameter, press.rate * ratio_before)
        factor = factor * teeth.load_concentration(press) * teeth.dynamic_factor(press, speed)
        stress = self._contact_stress(*(GEAR_MATERIALS.columns["pitting"][each] for each in materials))
        permitted = teeth.contact_torque(pair, stress, factor) * self.to_main_shaft(ratio_before)
        used = np.sqrt(design_torque / permitted)
        return {
            "flank_stress_ratio": used,
            "pitting_life_h": teeth.LIFE_HOURS[press.spec.gear_life] / used**6,
        }

    def _speed_factors(
        self, ratio_before: Real, wheel_diameter: Real, ratio: Real
    ) -> dict[str, _SpeedFactors]:
        """Each check's k4, k3 and φ, as far as it has them."""
        press = self.layout.press
        wheel_rpm = press.rate * ratio_before
        wheel, pinion = self.loadings(ratio_before, ratio)
        dynamic = teeth.dynamic_factor(press, surface_speed_mps(wheel_diameter, wheel_rpm))
        factors = {"contact_peak": _SpeedFactors(dynamic)}
        for check, loadings in (("wheel_bending", wheel), ("pinion_bending", pinion)):
            factors[check] = _SpeedFactors(
                dynamic, teeth.life_factor(press, "bending", loadings), self.reversal
            )
        if press.gear_housing == "closed":
            # The softer flank may be either gear's, so it is given the more often loaded one's cycles.
            factors["pitting"] = _SpeedFactors(
                dynamic, teeth.life_factor(press, "contact", np.maximum(wheel, pinion))
            )
        return factors

    def _forms(self, pair: Pair) -> tuple[Real, Real]:
        housing = self.layout.press.gear_housing
        return (
            teeth.form_factor(pair.pinion_teeth, pair.pinion_shift, pair.helix, housing, "driving"),
            teeth.form_factor(pair.wheel_teeth, pair.wheel_shift, pair.helix, housing, "driven"),
        )

    def _contact_stress(self, pinion: Real, wheel: Real) -> Real:
        return np.minimum(pinion, wheel * np.sqrt(self._summing))

    def standstill_torques(self, pair: Pair, pinion: ToothStrength, wheel: ToothStrength) -> dict[str, Real]:
        """Each check's torque of one wheel, before the factors that grow with speed."""
        press = self.layout.press
        concentration, (pinion_form, wheel_form) = teeth.load_concentration(press), self._forms(pair)
        peak_stress = self._contact_stress(pinion.peak_contact, wheel.peak_contact)
        wheel_stress = wheel.bending * self._summing
        torques = {
            "contact_peak": teeth.contact_torque(pair, peak_stress, press.settings.overload * concentration),
            "wheel_bending": teeth.bending_torque(pair, wheel_form, pair.width, wheel_stress, concentration),
            "pinion_bending": teeth.bending_torque(
                pair, pinion_form, pair.pinion_width, pinion.bending, concentration
            ),
        }
        if press.gear_housing == "closed":
            torques["pitting"] = teeth.contact_torque(
                pair, self._contact_stress(pinion.pitting, wheel.pitting), concentration
            )
        return torques

    def permitted_torques(
        self, standstill: Mapping[str, Real], ratio_before: Real, wheel_diameter: Real, ratio: Real
    ) -> dict[str, Real]:
        """The torques of equations 8.3, 8.4 and 8.6, with the factors that depend on speed.

            M = M_standstill / (k4·k3·(1 + φ))

        Equation 8.3 has only k4, and 8.6 has no φ. No factor falls as a pair gets faster or larger.

        Args:
            standstill: The result of ``standstill_torques``, in N·mm.
            ratio_before: The wheel's speed over the main shaft's.
            wheel_diameter: The wheel's pitch diameter, in mm.
            ratio: The pair's own ratio.

        Returns:
            The permitted torque of one wheel by check, in N·mm.
        """
        return {
            check: standstill[check] / own.product
            for check, own in self._speed_factors(ratio_before, wheel_diameter, ratio).items()
        }

    def ratings(
        self, pair: Pair, materials: tuple[Index, Index], ratio_before: Real
    ) -> dict[str, ToothRating]:
        """By check. The ``materials`` are the pinion's and the wheel's."""
        press, counts = self.layout.press, (pair.pinion_teeth, pair.wheel_teeth)
        pinion, wheel = (
            teeth.tooth_strength(press, material, pair.module, count)
            for material, count in zip(materials, counts, strict=True)
        )
        speed = ratio_before, pair.wheel_diameter, pair.ratio
        factors = self._speed_factors(*speed)
        shared = {
            "z_w": pair.wheel_teeth,
            "m": pair.module,
            "cos β": np.cos(pair.helix),
            "k2": teeth.load_concentration(press),
        }
        contact = {"C": teeth.elasticity(pair.pinion_family, pair.wheel_family), "C1": pair.angle_factor}
        contact |= {"i±1": pair.ratio + pair.sign, "b": np.minimum(pair.width, pair.pinion_width)}
        terms = {
            "contact_peak": contact
            | {
                "k1": press.settings.overload,
                "[σк]": self._contact_stress(pinion.peak_contact, wheel.peak_contact),
            },
            "pitting": contact | {"[σк]": self._contact_stress(pinion.pitting, wheel.pitting)},
        }
        for check, material, count, form, width in zip(
            ("pinion_bending", "wheel_bending"),
            materials,
            counts,
            self._forms(pair),
            (pair.pinion_width, pair.width),
            strict=True,
        ):
            terms[check] = {
                "y": form,
                "b": width,
                "σ₋₁": GEAR_MATERIALS.columns["bending_endurance"][material],
                "kε": teeth.overlap_factor(pair.helix),
                "Φσ": teeth.stress_concentration(
                    material, pair.module, count, press.spec.gear_cutting == "copied"
                ),
                "[n]": teeth.bending_safety(material, pair.module),
            }
        return {
            check: ToothRating(torque, *_CHECKS[check], shared | factors[check].terms | terms[check])
            for check, torque in self.permitted_torques(
                self.standstill_torques(pair, pinion, wheel), *speed
            ).items()
        }

    def strength(
        self, duty: Duty, ratings: Mapping[str, ToothRating], ratio_before: Real, friction_arm: Real
    ) -> Part:
        """The slide force that each check of the stage permits, equation 8.1.

            P_D = k_share·k_sum·M·i·η / m_к

        k_sum is 2 for the wheel of a summing drive, and else 1. The wheel's rating M already holds it.

        Args:
            duty: The crank angles, and the force that each of them demands.
            ratings: Each check's torque of one wheel, in N·mm.
            ratio_before: i, the wheel's speed over the main shaft's.
            friction_arm: The crank's friction part of m_к, in mm.

        Returns:
            The curves P_D(α) in N, their checks in kN, and the torques as figures in kN·m.
        """
        layout, stage, arm, part = self.layout, self.stage, duty.motion.torque_arm(friction_arm), Part()
        for check, rating in ratings.items():
            name, title = f"gear_{stage}.{check}", f"Gear stage {stage}: {rating.title}"
            share = layout.load_sharing(stage) * (self._summing if check == "wheel_bending" else 1)
            terms = {
                "k_share": share,
                "i·η": layout.torque_gain(stage - 1, ratio_before),
                "m_к": arm,
            } | rating.terms
            formula = f"{{k_share}}·{{i·η}}·{rating.formula}/{{m_к}}"
            part.curves[name] = force = rating.torque * self.to_main_shaft(ratio_before) / arm
            part.checks.append(
                duty.nominal_check(name, title, force, equation=rating.equation, formula=formula, terms=terms)
            )
            part.figures[f"{check}_torque_knm"] = rating.torque / KNM
        part.checks += duty.other_checks(f"gear_{stage}", f"Gear stage {stage}", list(part.curves.values()))
        return part
