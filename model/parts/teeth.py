"""Strength of gear teeth: equations 8.3–8.7 and their tables. Torques are about the wheel's axis."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from crankpress.model.basics import table
from crankpress.model.basics.materials import GEAR_MATERIALS
from crankpress.model.basics.units import Array, Index, Real
from crankpress.model.press.press import Press

PRESSURE_ANGLE = np.radians(20.0)
FAMILIES = ("steel", "iron", "textolite")
FAMILY_OF = np.array([FAMILIES.index(family) for family in GEAR_MATERIALS.columns["family"]])

_SHIFTS = ("-0.6", "-0.2", "0", "0.2", "0.4")
_SPEED_BANDS = ("1", "3", "8", "12")
_MANY_TEETH = 30
_COPIED_TEETH = 1.2
_CLOSED_CONCENTRATION = 1.15  # k2, table 8.5
_TEXTOLITE_NARROWER_BY = 10.0
_NEWTON_STEPS = 6
_INTERNAL_ADDENDUM = 0.8
# The shorter end of each life of table 8.14.
LIFE_HOURS = {"normal": 15_000, "long": 27_000}


def tooth_force(torque: Real, radius: Real, helix: float, pressure_angle: Real = PRESSURE_ANGLE) -> Real:
    """The force of a tooth across its shaft, equations 9.20 and 9.21.

        F = (M/R)·√(1 + (tan α_ш/cos β)²)

    The textbook prints the case of spur teeth, in which cos β = 1.

    Args:
        torque: M, the gear's torque, in N·mm.
        radius: R, its pitch radius, in mm.
        helix: β, the helix angle, in radians.
        pressure_angle: α_ш, in radians.

    Returns:
        F, the tangential and the radial force together, in N.
    """
    return torque / radius * np.sqrt(1 + (np.tan(pressure_angle) / np.cos(helix)) ** 2)


@dataclass(frozen=True)
class Pair:
    """A pinion and its wheel.

    Attributes:
        module: m, the normal module, in mm.
        pinion_teeth, wheel_teeth: z_p and z_w.
        width: b, the wheel's face width, in mm.
        pinion_family, wheel_family: Indices into ``FAMILIES``.
        pinion_shift, wheel_shift: The profile shifts x_p and x_w, in modules.
        helix: β, the helix angle, in radians.
        internal: Whether the wheel has internal teeth.
        pinion_extra_width: How much wider than the wheel a metal pinion is, in mm.
    """

    module: Real
    pinion_teeth: Real
    wheel_teeth: Real
    width: Real
    pinion_family: Index = 0
    wheel_family: Index = 0
    pinion_shift: Real = 0.0
    wheel_shift: Real = 0.0
    helix: float = 0.0
    internal: bool = False
    pinion_extra_width: float = 10.0

    @cached_property
    def ratio(self) -> Real:
        return self.wheel_teeth / self.pinion_teeth

    @cached_property
    def pinion_diameter(self) -> Real:
        return self.module * self.pinion_teeth / np.cos(self.helix)

    @cached_property
    def wheel_diameter(self) -> Real:
        return self.module * self.wheel_teeth / np.cos(self.helix)

    @cached_property
    def pinion_width(self) -> Real:
        textolite = self.pinion_family == FAMILIES.index("textolite")
        return self.width + np.where(textolite, -_TEXTOLITE_NARROWER_BY, self.pinion_extra_width)

    @property
    def sign(self) -> int:
        """The ± of equation 8.3."""
        return -1 if self.internal else 1

    @cached_property
    def pressure_angle(self) -> Real:
        """α_ш, the working pressure angle, in radians. It is 20° where the shifts cancel.

        tan α_ш − α_ш = tan 20° − 20° + 2·tan 20°·(x_w ± x_p)/(z_w ± z_p)
        """
        shift = self.wheel_shift + self.sign * self.pinion_shift
        if not np.count_nonzero(shift):
            return PRESSURE_ANGLE
        teeth = self.wheel_teeth + self.sign * self.pinion_teeth
        involute = np.tan(PRESSURE_ANGLE) * (1 + 2 * shift / teeth) - PRESSURE_ANGLE
        angle = np.cbrt(3 * np.where(involute > 0, involute, np.nan))
        for _ in range(_NEWTON_STEPS):
            angle = angle - (np.tan(angle) - angle - involute) / np.tan(angle) ** 2
        return np.where(shift == 0, PRESSURE_ANGLE, angle)

    @cached_property
    def centre_distance(self) -> Real:
        unshifted = (self.wheel_diameter + self.sign * self.pinion_diameter) / 2
        return unshifted * np.cos(PRESSURE_ANGLE) / np.cos(self.pressure_angle)

    @cached_property
    def centre_shift(self) -> Real:
        """y: by how many modules the shifts move the centres apart."""
        unshifted = (self.wheel_teeth + self.sign * self.pinion_teeth) / (2 * np.cos(self.helix))
        return unshifted * (np.cos(PRESSURE_ANGLE) / np.cos(self.pressure_angle) - 1)

    @cached_property
    def addenda(self) -> tuple[Real, Real]:
        """How far the pinion's and the wheel's tips stand out of the reference circles, in modules.

            h_a = 1 + x − Δy,   Δy = x_p + x_w − y

        Shortened by Δy, each tip keeps a quarter of a module from the other's root. An internal pair gains
        clearance by its shifts. Its wheel's teeth point inwards, and are 0.8 high to clear the pinion.
        """
        if self.internal:
            return 1 + self.pinion_shift, self.wheel_shift - _INTERNAL_ADDENDUM
        shortening = self.pinion_shift + self.wheel_shift - self.centre_shift
        return 1 + self.pinion_shift - shortening, 1 + self.wheel_shift - shortening

    @cached_property
    def _flanks(self) -> list[tuple[Real, Real, Real]]:
        """For pinion and wheel: the involute's radius of curvature at its start, the pitch point and the tip.

        ρ_l = r·sin α − (1 − x)/sin α,   ρ_w = r_b·tan α_ш,   ρ_a = √(r_a² − r_b²),   in modules
        """
        found, sine = [], np.sin(PRESSURE_ANGLE)
        gears = (self.pinion_teeth, self.pinion_shift), (self.wheel_teeth, self.wheel_shift)
        for (teeth, shift), addendum in zip(gears, self.addenda, strict=True):
            radius = teeth / (2 * np.cos(self.helix))
            base, start = radius * np.cos(PRESSURE_ANGLE), np.maximum(radius * sine - (1 - shift) / sine, 0)
            tip = np.sqrt(np.maximum((radius + addendum) ** 2 - base**2, 0))
            found.append((start, base * np.tan(self.pressure_angle), tip))
        return found

    @property
    def interference(self) -> Real:
        """How far a tip reaches down the other gear's flank, over how far that flank is an involute."""
        (pinion_start, pinion_pitch, pinion_tip), (wheel_start, wheel_pitch, wheel_tip) = self._flanks
        on_pinion = self.sign * (wheel_tip - wheel_pitch) / np.maximum(pinion_pitch - pinion_start, 1e-9)
        if self.internal:
            return np.maximum(on_pinion, 0)
        on_wheel = (pinion_tip - pinion_pitch) / np.maximum(wheel_pitch - wheel_start, 1e-9)
        return np.maximum(np.maximum(on_pinion, on_wheel), 0)

    @property
    def contact_ratio(self) -> Real:
        """ε: the length of contact over the base pitch, in the plane of the wheel.

        ε = ((ρ_a − ρ_w)_pinion ± (ρ_a − ρ_w)_wheel)·cos β/(π·cos 20°)
        """
        (_, pinion_pitch, pinion_tip), (_, wheel_pitch, wheel_tip) = self._flanks
        length = pinion_tip - pinion_pitch + self.sign * (wheel_tip - wheel_pitch)
        return length * np.cos(self.helix) / (np.pi * np.cos(PRESSURE_ANGLE))

    @property
    def angle_factor(self) -> Real:
        """C1 of equation 8.3: 0.96 for helical teeth; for spur teeth 1 at 20°, else 0.6/√(tan α_ш)."""
        if self.helix:
            return 0.96
        return np.where(
            self.pressure_angle == PRESSURE_ANGLE, 1.0, 0.6 / np.sqrt(np.tan(self.pressure_angle))
        )


@dataclass(frozen=True)
class ToothStrength:
    """What a material gives one gear's teeth, in MPa: σ₋₁/(Φσ·[n]), [σк]max and [σк]."""

    bending: Real
    peak_contact: Real
    pitting: Real


@cache
def _by_module(name: str) -> tuple[Array, Array]:
    modules = [key for key in table.columns(name) if key[0].isdigit()]
    return np.array(modules, dtype=float), table.matrix(name, modules)


def stress_concentration(material: Index, module: Real, teeth: Real, copied: bool = False) -> Real:
    """The factor of stress concentration at a tooth's root, for equation 8.4.

        Φσ = Φσ0 + ψσ

    Φσ0 is from table 8.10. Textolite has no row there, and takes that of the weakest steel.

    Args:
        material: An index into ``GEAR_MATERIALS``.
        module: m, in mm.
        teeth: The gear's number of teeth.
        copied: Whether the teeth are form-cut, which raises Φσ0 by 20 %.

    Returns:
        Φσ, with no unit.
    """
    properties, printed = GEAR_MATERIALS.columns, table.columns("tooth_concentration")
    steel_bands = printed["up_to"][printed["row"] == "steel"][::2]
    band = np.where(
        properties["family"] == "iron", len(steel_bands), np.searchsorted(steel_bands, properties["ultimate"])
    )
    row = 2 * band[material] + (teeth < _MANY_TEETH)
    generated = table.interpolate_rows(row, module, *_by_module("tooth_concentration"))
    return generated * (_COPIED_TEETH if copied else 1.0) + properties["psi_sigma"][material]


def bending_safety(material: Index, module: Real) -> Real:
    """[n], the safety factor in bending: table 8.11, by the kind of blank and the module in mm."""
    blanks = table.columns("tooth_safety")["blank"].tolist()
    row = np.array([blanks.index(blank) for blank in GEAR_MATERIALS.columns["blank"]])
    return table.interpolate_rows(row[material], module, *_by_module("tooth_safety"))


def tooth_strength(press: Press, material: Index, module: Real, teeth: Real) -> ToothStrength:
    properties = GEAR_MATERIALS.columns
    concentration = stress_concentration(material, module, teeth, press.spec.gear_cutting == "copied")
    bending = properties["bending_endurance"][material] / (concentration * bending_safety(material, module))
    return ToothStrength(bending, properties["peak_contact"][material], properties["pitting"][material])


@cache
def _form_table(housing: str, role: str) -> tuple[Array, Array, Array]:
    printed = table.columns("tooth_form")
    rows = printed["housing"] == housing
    values = table.matrix("tooth_form", [f"{role}_{shift}" for shift in _SHIFTS])[rows]
    return printed["teeth"][rows], np.array(_SHIFTS, dtype=float), values


def form_factor(teeth: Real, shift: Real, helix: float, housing: str, role: str) -> Real:
    """y, table 8.8; ``role`` is ``driving`` or ``driven``. NaN at a shift beyond the table."""
    counts, shifts, values = _form_table(housing, role)
    printed = np.where((shift >= shifts[0]) & (shift <= shifts[-1]), shift, np.nan)
    return table.interpolate_2d(teeth / np.cos(helix) ** 2, printed, counts, shifts, values)


def elasticity(pinion_family: Index, wheel_family: Index) -> Real:
    """C in √MPa, table 8.3."""
    return table.matrix("gear_elasticity", list(FAMILIES))[pinion_family, wheel_family]


@cache
def _dynamic_row(spur: bool, grade: int) -> Array:
    printed = table.columns("dynamic_factor")
    row = (printed["teeth"] == ("spur" if spur else "helical")) & (printed["grade"] == grade)
    return np.append(table.matrix("dynamic_factor", list(_SPEED_BANDS))[row], np.nan)


def dynamic_factor(press: Press, speed_mps: Real) -> Real:
    """k4, table 8.6; NaN at a speed that the grade does not allow."""
    row = _dynamic_row(press.gear_teeth == "spur", press.spec.gear_grade - press.spec.gear_flanked)
    return row[np.searchsorted(np.array(_SPEED_BANDS, dtype=float), speed_mps)]


def fastest_mesh_mps(press: Press) -> float:
    """The end of table 8.6 for the press's gears."""
    bands = np.array(_SPEED_BANDS, dtype=float)
    return float(bands[np.isfinite(dynamic_factor(press, bands))].max())


def life_factor(press: Press, stress: str, loadings_per_minute: Real) -> Real:
    """The factor of equivalent load, equations 8.5 (bending) and 8.7 (contact).

        k3 = δ·(n·p·k_вер·i)^(1/6), held within 0.6…1

    δ is from table 8.12 or 8.14. Equation 8.5 offers the ninth root too; the columns of table 8.12 below 350
    HB scale by the sixth. An automatic has k3 = 1 in bending.

    Args:
        press: Gives the group of machines and the life, which choose δ.
        stress: ``bending`` or ``contact``.
        loadings_per_minute: n·p·k_вер·i, how often one tooth carries the full load, in 1/min.

    Returns:
        k3, with no unit.
    """
    if stress == "bending" and press.type == "automatic":
        return 1.0
    return np.clip(load_intensity(press, stress, loadings_per_minute), 0.6, 1.0)


def load_intensity(press: Press, stress: str, loadings_per_minute: Real) -> Real:
    """``life_factor`` before it is held within its limits."""
    printed = table.columns("load_intensity")[f"{stress}_{press.spec.gear_life}"]
    return printed[press.spec.machine_group - 1] * np.cbrt(np.sqrt(loadings_per_minute))


def load_concentration(press: Press) -> float:
    """k2, table 8.5."""
    return _CLOSED_CONCENTRATION if press.gear_housing == "closed" else 1.0


def overlap_factor(helix: float) -> float:
    """kε of equation 8.4."""
    return 1.3 if helix else 1.0


def contact_torque(pair: Pair, allowed_stress: Real, load_factor: Real) -> Real:
    """The torque that the flanks permit: equation 8.3 for the peak load, and 8.6 for pitting.

        M = ([σк]/(C·C1·cos β))²·z_w²·m²·b / (k·(i ± 1))

    C is in √MPa, b is the narrower gear's width, and the minus sign is for internal teeth.

    Args:
        pair: Gives z_w, m and b in mm, the ratio i, β, C and C1.
        allowed_stress: [σк]max for equation 8.3, or [σк] for 8.6, in MPa.
        load_factor: k, which is k1·k2·k4 in equation 8.3 and k2·k3·k4 in 8.6. The caller may leave some of
            these out, and divide by them later.

    Returns:
        M about the wheel's axis, in N·mm.
    """
    stiffness = elasticity(pair.pinion_family, pair.wheel_family) * pair.angle_factor * np.cos(pair.helix)
    width = np.minimum(pair.width, pair.pinion_width)
    size = (pair.wheel_teeth * pair.module) ** 2 * width / (pair.ratio + pair.sign)
    return (allowed_stress / stiffness) ** 2 * size / load_factor


def bending_torque(pair: Pair, form: Real, width: Real, allowed_stress: Real, load_factor: Real) -> Real:
    """The torque that the teeth of one gear permit in bending fatigue, equation 8.4.

        M = y·m²·z_w·b·σ₋₁·kε / (0.34·k·Φσ·[n]·cos β)

    The pinion's check keeps the wheel's z_w, since its torque too is given about the wheel's axis.

    Args:
        pair: Gives m in mm, z_w and β.
        form: y, that gear's form factor from table 8.8.
        width: b, that gear's face width, in mm.
        allowed_stress: σ₋₁/(Φσ·[n]) of that gear, in MPa.
        load_factor: k = k2·k3·k4·(1 + φ). The caller may leave some of these out, and divide by them later.

    Returns:
        M about the wheel's axis, in N·mm.
    """
    size = (
        form * pair.module**2 * pair.wheel_teeth * width * (overlap_factor(pair.helix) / np.cos(pair.helix))
    )
    return size * allowed_stress / (0.34 * load_factor)
