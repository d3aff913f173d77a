"""The V-belt drive from the motor to the flywheel: steps 1–14 of section 9.1."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial, reduce

import numpy as np

from crankpress.model.basics import series, table
from crankpress.model.basics.checks import Check, Declaration, Part, fit
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.solids import ring
from crankpress.model.basics.units import HOUR, KW, METRE, Array, Index, Real, surface_speed_mps
from crankpress.model.component import Component, Supply
from crankpress.model.elements.induction import MotorCurve
from crankpress.model.parts import energy, pulley_support
from crankpress.model.press.press import Press
from crankpress.model.press.variables import Variable
from crankpress.model.state import Columns, State

SECTIONS = table.columns("belt_sections")

_BELT_DENSITY = 1200.0  # kg/m³
_VARYING_LOAD = 2.0
# The wrap at which sin(α/2)/k_0, and with it the pull by equation 9.13, is largest.
_HARDEST_WRAP_DEG = 136.91
_HALF_WRAPS = np.linspace(1e-3, np.pi / 2, 2000)
LIVES = ("belt.life", "belt.tensioned_life")
FASTEST_IRON_MPS = 25.0
FASTEST_STEEL_MPS = 40.0

BELT_VARIABLES = (
    *("belt_section", "motor_pulley", "flywheel_diameter", "belt_length", "belt_count"),
    *("motor_power", "motor_speed"),
)
_BY_PULLEY = Declaration(reads=("belt_section", "motor_pulley", "motor_speed"))
_BY_PULLEYS = Declaration(reads=("motor_pulley", "flywheel_diameter"))
_BY_LENGTH = Declaration(reads=("belt_section", "belt_length"))
_BY_COUNT = Declaration(reads=("belt_section", "belt_count"))
_BY_LOOP = Declaration(
    reads=("belt_section", "motor_pulley", "flywheel_diameter", "belt_length", "motor_speed")
)
_BY_GRIP = Declaration(reads=BELT_VARIABLES, ignores=("belt_count",))
_BY_PULL = Declaration(reads=(*BELT_VARIABLES, "pulley_support"), never_better_with=("belt_count",))
_UNDER_LOAD = Declaration(reads=BELT_VARIABLES, never_worse_with=("belt_count",))


def length_range(settings: Settings) -> tuple[float, float]:
    """As multiples of D_1 + D_2, these enclose the lengths that the limits on the centres allow."""
    furthest = settings.motor_distance
    return 2.6, 2 * furthest + np.pi / 2 + 1 / (4 * furthest)


def rated_power_kw(section: Index, pulley: Real, speed_rpm: Real) -> Real:
    """The power of one belt, for equation 9.11. A law fitted to GOST 1284.3-96 stands in for figure 9.1.

        N_0 = x·(C1 − C2/d − C3·x² − C4·lg x),   x = d·n/1000

    Above the pulleys of the fit, the d in C2/d keeps its last value.

    Args:
        section: An index into ``SECTIONS``, which holds C1 to C4.
        pulley: d, the motor pulley's diameter, in mm.
        speed_rpm: n, its speed, in 1/min.

    Returns:
        N_0, in kW.
    """
    c1, c2, c3, c4, fitted_up_to = (
        SECTIONS[key][section] for key in ("c1", "c2", "c3", "c4", "fitted_up_to")
    )
    x = pulley * speed_rpm / 1000
    return x * (c1 - c2 / np.minimum(pulley, fitted_up_to) - c3 * x**2 - c4 * np.log10(x))


def wrap_factor(wrap_deg: Real) -> Real:
    """The factor of the wrap, equation 9.12.

        k_0 = 1 − 0.003·(180 − α_1)

    Args:
        wrap_deg: α_1, the wrap on the motor pulley, in degrees.

    Returns:
        k_0, with no unit.
    """
    return 1 - 0.003 * (180 - wrap_deg)


@cache
def _hardest_pull(friction: float) -> float:
    """The most that belts pull at any wrap, per unit of the force that they grip: sin(α/2)/tanh(f·α/2)."""
    return max(float(np.max(np.sin(_HALF_WRAPS) / np.tanh(friction * _HALF_WRAPS))), 1 / friction) * (
        1 + 1e-6
    )


def casting(press: Press, speed_mps: Real) -> tuple[Real, Real]:
    """Density and price index of a pulley or flywheel: iron up to 25 m/s, cast steel above (step 5)."""
    steel, settings = speed_mps > FASTEST_IRON_MPS, press.settings
    density = np.where(steel, settings.density("steel"), settings.density("iron"))
    return density, np.where(steel, press.prices["35L"], press.prices["SCh24"])


@dataclass(frozen=True)
class BeltDrive:
    """A V-belt drive.

    Attributes:
        press: Gives the limits and assumptions, such as the belts' slip S_p and the duty factor k_p.
        section: An index into ``SECTIONS``, which is table 9.2.
        pulley, flywheel: The diameters D_1 and D_2, in mm.
        length: L, the length of one belt, in mm.
        count: Z, the number of belts.
        power_kw: N, the motor's rated power, in kW.
        speed_rpm: n_1, the motor's rated speed, in 1/min.
    """

    press: Press
    section: Index
    pulley: Real
    flywheel: Real
    length: Real
    count: Real
    power_kw: Real
    speed_rpm: Real

    @classmethod
    def of(cls, press: Press, state: Columns) -> "BeltDrive":
        return cls(press, *(state[name] for name in BELT_VARIABLES))

    @property
    def settings(self) -> Settings:
        return self.press.settings

    @cached_property
    def motor(self) -> MotorCurve:
        return energy.motor_curve(self.press, self.power_kw, self.speed_rpm)

    def printed(self, column: str) -> Real:
        """A figure of the section, from table 9.2."""
        return SECTIONS[column][self.section]

    @cached_property
    def ratio(self) -> Real:
        """The ratio with the belts' slip, equation 9.4: i = D_2/(D_1·(1 − S_p))."""
        return self.flywheel / (self.pulley * (1 - self.settings.belt_slip))

    @cached_property
    def flywheel_rpm(self) -> Real:
        return self.speed_rpm / self.ratio

    @cached_property
    def speed_mps(self) -> Real:
        """The belts' speed in m/s, equation 9.5: V = π·D_1·n_1/60 000."""
        return surface_speed_mps(self.pulley, self.speed_rpm)

    @cached_property
    def centres(self) -> Real:
        """The centre distance in mm, equation 9.8. It is NaN for a belt too short to go round.

        A = (L − Δ + √((L − Δ)² − 2·(D_2 − D_1)²))/4,   Δ = π·(D_1 + D_2)/2
        """
        straight = self.length - np.pi / 2 * (self.pulley + self.flywheel)
        return (straight + np.sqrt(straight**2 - 2 * (self.flywheel - self.pulley) ** 2)) / 4

    @cached_property
    def wrap_deg(self) -> Real:
        """The wrap on the motor pulley in degrees, equation 9.9: α_1 = 180 − 57·(D_2 − D_1)/A."""
        return 180 - 57 * np.abs(self.flywheel - self.pulley) / self.centres

    @cached_property
    def true_wrap(self) -> Real:
        """The same in radians, by geometry. Equation 9.9 gives up to 3 % more, and so too much grip."""
        return 2 * np.arccos(np.minimum(np.abs(self.flywheel - self.pulley) / (2 * self.centres), 1))

    @cached_property
    def passes(self) -> Real:
        """How often a belt goes round, in 1/s, equation 9.10: n = 1000·V/L."""
        return self.speed_mps * METRE / self.length

    @cached_property
    def pretension(self) -> Real:
        """σ_0 in MPa, by the passes per second: step 13."""
        return np.where(self.passes < 5, 1.5, np.where(self.passes <= 10, 1.2, 0.9))

    @cached_property
    def peak_kw(self) -> Real:
        """What the belts must grip: the motor's torque at the largest drop of speed of any cycle.

        So they need no new tension for other work.
        """
        drop = energy.slowdown(self.press.nominal, self.power_kw, self.motor)
        return self.power_kw * energy.peak_torque(self.press.nominal, self.power_kw, self.motor, drop)

    @cached_property
    def _euler(self) -> Real:
        """The power in kW that the belts grip for each newton of F_grip: 2·Z·tanh(f·α_1/2)·V/1000."""
        return (
            2 * self.count * np.tanh(self.settings.belt_friction * self.true_wrap / 2) * self.speed_mps / KW
        )

    def _printed_grip_n(self, wrap_deg: Real) -> Real:
        duty = self.press.belt_duty
        return 840 * self.power_kw / (wrap_factor(wrap_deg) * duty * self.speed_mps * self.count)

    @cached_property
    def grip_n(self) -> Real:
        """The part of a strand's tension that presses it into its groove, in N.

            F_grip = max(840·N/(k_0·k_p·V·Z), 1000·N_peak/(2·Z·V·tanh(f·α_1/2)))

        The first is equation 9.13, restored; docs/method.md says why the printed one cannot be used. The
        second grips the motor's peak, by Euler's formula.
        """
        return np.maximum(self._printed_grip_n(self.wrap_deg), self.peak_kw / self._euler)

    @cached_property
    def _centrifugal_n(self) -> Real:
        return 20 * self.printed("k_g") * self.speed_mps**2

    @property
    def tension_n(self) -> Real:
        """The tension of one strand at rest, in N: equation 9.13, restored.

            F_0 = F_grip + 20·k_g·V²

        The second term is what the centrifugal force takes away when the belt runs. k_g is from table 9.2.
        """
        return self.grip_n + self._centrifugal_n

    @cached_property
    def pull(self) -> Real:
        """The belts' pull on each shaft in N: that of the real tension, and no less than equation 9.22's.

            P_p = 2·Z·max(F_0·sin(α_1/2), σ_0·F)

        F is the area of a belt's section in mm².
        """
        real = self.tension_n * np.sin(self.true_wrap / 2)
        return 2 * self.count * np.maximum(real, self.pretension * self.printed("area"))

    @property
    def design_pull(self) -> Real:
        """The pull in N for which the flywheel's shaft is checked.

        It is no less than ``pull`` at any wrap, so a longer belt never eases a shaft.
        """
        printed = self._printed_grip_n(_HARDEST_WRAP_DEG) * np.sin(np.radians(_HARDEST_WRAP_DEG) / 2)
        at_peak = (
            self.peak_kw
            * KW
            / (2 * self.count * self.speed_mps)
            * _hardest_pull(float(self.settings.belt_friction))
        )
        real = np.maximum(printed, at_peak) + self._centrifugal_n
        return 2 * self.count * np.maximum(real, self.pretension * self.printed("area"))

    @property
    def groove_width(self) -> Real:
        return (self.count - 1) * self.printed("groove_pitch") + 2 * self.printed("edge")

    def largest_ratio(self, geared: bool) -> float:
        return self.settings.belt_ratio if geared else self.settings.belt_ratio_ungeared

    @property
    def most_belts(self) -> Real:
        return np.where(self.printed("heavy"), self.settings.most_heavy_belts, self.settings.most_belts)

    def pulley_checks(self, geared: bool) -> list[Check]:
        """What the pulleys alone must meet."""
        one, both = partial(fit, declares=_BY_PULLEY), partial(fit, declares=_BY_PULLEYS)
        fastest = self.printed("speed_limit")
        return [
            one(
                "belt.pulley",
                "Motor pulley",
                self.pulley,
                ">=",
                self.printed("least_pulley"),
                origin="table 9.2",
            ),
            one("belt.speed", "Belt speed", self.speed_mps, "<=", fastest, unit="m/s", origin="9.5"),
            both(
                "belt.ratio",
                "Belt ratio",
                self.ratio,
                "<=",
                self.largest_ratio(geared),
                unit="",
                origin="9.4",
            ),
            both(
                "belt.reduction", "Flywheel is no smaller than the pulley", self.flywheel, ">=", self.pulley
            ),
        ]

    def length_checks(self) -> list[Check]:
        """What the belt's length must meet."""
        made, loop = partial(fit, origin="table 9.2", declares=_BY_LENGTH), partial(fit, declares=_BY_LOOP)
        both, wrap, passes = self.pulley + self.flywheel, self.settings.belt_wrap, self.settings.belt_passes
        nearest, furthest = 0.55 * both + self.printed("height"), self.settings.motor_distance * both
        return [
            made("belt.shortest", "Shortest belt made", self.length, ">=", self.printed("shortest")),
            made("belt.longest", "Longest belt made", self.length, "<=", self.printed("longest")),
            loop("belt.least_centres", "Least centre distance", self.centres, ">=", nearest, origin="9.6"),
            loop("belt.most_centres", "Largest centre distance", self.centres, "<=", 2 * both, origin="9.6"),
            loop("belt.motor_distance", "The motor stands near the flywheel", self.centres, "<=", furthest),
            loop(
                "belt.wrap", "Wrap on the motor pulley", self.wrap_deg, ">=", wrap, unit="deg", origin="9.9"
            ),
            loop("belt.passes", "Belt passes a second", self.passes, "<=", passes, unit="1/s", origin="9.10"),
        ]

    def count_checks(self) -> list[Check]:
        count = partial(fit, unit="", declares=_BY_COUNT)
        return [
            count("belt.fewest", "Fewest belts", self.count, ">=", self.settings.fewest_belts),
            count("belt.most", "Most belts", self.count, "<=", self.most_belts, origin="step 11"),
        ]

    def load_checks(self) -> list[Check]:
        """Traction (equation 9.11), grip at the rated and the peak power (Euler's formula), stress and life.

            0.7·N/(N_0·k_0·k_p) ≤ Z
            2·Z·F_grip·tanh(f·α_1/2)·V/1000 ≥ N_peak

        f is the friction in the groove, and α_1 is in radians here. With the ``full`` method, stress and life
        are checked again at the real tension.
        """
        one_belt, duty = rated_power_kw(self.section, self.pulley, self.speed_rpm), self.press.belt_duty
        by_wrap, wrap = wrap_factor(self.wrap_deg), self.true_wrap
        terms = {"Z": self.count, "σ_0·F": self.grip_n, "f": self.settings.belt_friction}
        gripped = partial(
            Check,
            value=self.grip_n * self._euler,
            unit="kW",
            formula="2·{Z}·{σ_0·F}·tanh({f}·{α_1}/2)·{V}/1000",
            terms=terms | {"α_1": wrap, "V": self.speed_mps},
            at_least=True,
            declares=_BY_GRIP,
        )
        checks = [
            Check(
                "belt.traction",
                "Belts needed",
                0.7 * self.power_kw / (one_belt * by_wrap * duty),
                self.count,
                equation="9.11",
                formula="0.7·{N}/({N_0}·{k_0}·{k_p})",
                terms={"N": self.power_kw, "N_0": one_belt, "k_0": by_wrap, "k_p": duty},
                declares=_UNDER_LOAD,
            ),
            gripped("belt.grip", "Power at which the belts slip", limit=self.power_kw),
            # A rule for the tension. What that costs shows in the stress, the life and the pull.
            gripped(
                "belt.peak_grip",
                "Belts are tensioned for the motor's peak",
                limit=self.peak_kw,
                geometry=True,
            ),
            *self._wear_checks("", "", self.pretension),
        ]
        if self.press.spec.method == "full":
            checks += self._wear_checks(
                "tensioned_", " at the real tension", self.grip_n / self.printed("area")
            )
        return checks

    def _wear_checks(self, prefix: str, condition: str, pretension: Real) -> list[Check]:
        """A belt's largest stress and its life, equations 9.15 and 9.16.

            σ = σ_0 + 1000·N/(2·V·F·Z) + E_и·h/D_1 + ρ·V²/10⁶
            T = (σ_у/σ)⁸·C_i·C_н·10⁷/(7200·n)

        F in mm² and h in mm are the section's area and height, and ρ = 1200 kg/m³. C_i follows from the
        ratio, C_н = 2 for a varying load, and n is the passes per second.

        Args:
            prefix, condition: What to add to the checks' names and titles.
            pretension: σ_0, in MPa.

        Returns:
            The checks of σ in MPa and of T in hours.
        """
        settings, area, height = self.settings, self.printed("area"), self.printed("height")
        working = self.power_kw * KW / (2 * self.speed_mps * area * self.count)
        stress = pretension + working + settings.belt_modulus * height / self.pulley
        stress = stress + _BELT_DENSITY * 1e-6 * self.speed_mps**2
        ratio_factor = np.interp(self.ratio, (1, 2, 4), (1, 1.7, 1.9))
        cycles = 1e7 * (settings.belt_endurance / stress) ** 8 * ratio_factor * _VARYING_LOAD
        terms = {"σ_0": pretension, "N": self.power_kw, "V": self.speed_mps, "F": area, "Z": self.count}
        return [
            Check(
                f"belt.{prefix}stress",
                f"Belt stress{condition}",
                stress,
                settings.belt_stress,
                unit="MPa",
                equation="9.15",
                formula="{σ_0} + 1000·{N}/(2·{V}·{F}·{Z}) + {E_и}·{h}/{D_1} + 0.0012·{V}²",
                terms=terms | {"E_и": settings.belt_modulus, "h": height, "D_1": self.pulley},
                declares=_UNDER_LOAD,
            ),
            Check(
                f"belt.{prefix}life",
                f"Belt life{condition}",
                cycles / (2 * HOUR * self.passes),
                settings.belt_life,
                unit="h",
                equation="9.16",
                formula="({σ_у}/{σ})^8·{C_i}·2·10^7/(7200·{n})",
                terms={"σ_у": settings.belt_endurance, "σ": stress, "C_i": ratio_factor, "n": self.passes},
                at_least=True,
                declares=_UNDER_LOAD,
            ),
        ]

    def pulley_support(self, allowed: Array, utilisation: float = 1.0) -> Array:
        """The motor's own shaft where it takes the pull, and else bearings for the pulley."""
        on_motor = self.support_check(pulley_support.MOTOR).is_within(utilisation)
        return np.where(on_motor, allowed[0], allowed[-1])

    def support_check(self, support: Index) -> Check:
        return pulley_support.radial_check(
            self.press, support, self.pull, self.power_kw, self.speed_rpm, _BY_PULL
        )

    def weigh(self, support: Index) -> Part:
        """The belts, and the motor pulley with any bearings of its own."""
        press, part = self.press, pulley_support.weigh(self.press, support, self.power_kw, self.speed_rpm)
        part.weigh("belts", self.printed("kg_per_m") * self.length / METRE * self.count, press.prices["belt"])
        density, price = casting(press, self.speed_mps)
        cylinder = ring(density, self.pulley, 0.0, self.groove_width)
        part.weigh("motor_pulley", self.settings.pulley_fill * cylinder.mass_kg, price)
        return part

    def part(self, geared: bool, support: Index) -> Part:
        """Every check, mass and figure of the drive."""
        part = self.weigh(support)
        part.checks = [*self.load_checks(), self.support_check(support), *self.pulley_checks(geared)]
        part.checks += [*self.length_checks(), *self.count_checks()]
        lives = [check.value for check in part.checks if check.name in LIVES]
        tension = self.tension_n
        part.figures = {
            "ratio": self.ratio,
            "speed_mps": self.speed_mps,
            "centre_distance_mm": self.centres,
            "wrap_deg": self.wrap_deg,
            "pull_n": self.pull,
            "ball_bearing_pull_n": pulley_support.ball_bearing_pull(
                self.press, self.power_kw, self.speed_rpm
            ),
            "tension_n": tension,
            "life_h": reduce(np.minimum, lives),
            "test_force_n": (1.4 * tension + self.printed("stiffness")) / 16,
            "test_deflection_mm": 0.0155 * self.centres,
        }
        return part


class Belts(Component):
    name = "belt"
    variables = (
        Variable.choice("belt_section", "Belt section", SECTIONS["key"].tolist()),
        Variable(
            "motor_pulley", "Diameter of the motor pulley", "D_1", least=40, most=2000, sizes=series.PULLEYS
        ),
        Variable("belt_length", "Belt length", "L", least=300, most=30000, sizes=series.BELT_LENGTHS),
        Variable.count("belt_count", "Number of belts", "Z", 1, 30),
    )
    sized = (Variable.choice("pulley_support", "What carries the motor pulley", pulley_support.SUPPORTS),)

    def needs(self) -> tuple[str, ...]:
        return BELT_VARIABLES

    def supplies(self) -> Iterator[Supply]:
        def support(state: State) -> dict[str, Real]:
            allowed = state.sizes.get("pulley_support", self.sized[0].standard)
            return {"pulley_support": BeltDrive.of(self.press, state).pulley_support(allowed)}

        yield Supply(gives=["pulley_support"], needs=BELT_VARIABLES, compute=support)

    def assess(self, state: State) -> Part:
        return BeltDrive.of(self.press, state).part(self.layout.stages > 0, state["pulley_support"])
