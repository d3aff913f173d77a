"""The main shaft under load: fatigue, yield, deflection, and the pressure on its bearings."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from crankpress.model.basics import fatigue
from crankpress.model.basics.checks import Check, Declaration, Part
from crankpress.model.basics.fatigue import Notch, SectionLoads
from crankpress.model.basics.materials import SHAFT_STEELS, Steel
from crankpress.model.basics.units import Array, Index, Real, surface_speed_mps
from crankpress.model.elements import plain_bearings
from crankpress.model.parts.shaft_loads import ShaftLoads
from crankpress.model.parts.shaft_shape import ShaftShape
from crankpress.model.press.duty import Duty
from crankpress.model.press.schemes import Scheme, Section

_EQUATION_1_18 = "0.1·{d}³·{σ₋₁}/({n}·{k_э}·√({Φσ}·{U_b}² + {Φτ}·(0.5·{U_t} + 0.17·{d}·{U_q})²))"
_CASE_SYMBOLS = ("d", "U_b", "U_t", "U_q", "Φσ", "Φτ", "K")

# All that the constants of equation 1.18 read of a shaft.
_NOTCH_SIZES = (
    *("journal_diameter", "pin_diameter", "seat_diameter"),
    *("fillet_radius", "seat_joint", "web_thickness", "web_width"),
)

_UNDER_LOAD = Declaration(
    ignores=(
        "pinion_material",
        "wheel_material",
        "belt_length",
        "countershaft_diameter",
        "countershaft_steel",
        "bearing",
    ),
    never_better_with=("clutch_mass_kg", "clutch_length", "clutch_outside", "flywheel_mass_kg", "belt_count"),
    convex=True,
)


def plain_bearing_loads(loads: ShaftLoads) -> dict[str, tuple[Real, Real, Real]]:
    """Each plain bearing's load per unit slide force (angles × designs), diameter and length."""
    shape, scheme = loads.shape, loads.layout.scheme
    by_case = (case.bush_loads() if scheme.block else case.reactions() for case in loads.cases)
    segments = scheme.block or [support.segment for support in scheme.supports]
    bearings = {
        f"journal_{index}": (reduce(np.maximum, cases), shape.journal, shape.bearing_length(segment))
        for index, (segment, *cases) in enumerate(zip(segments, *by_case, strict=True), 1)
    }
    length = sum(map(shape.bearing_length, scheme.cranks)) / scheme.throws
    return bearings | {"pin": (loads.rod * loads.larger_share, shape.rod_bearing, length)}


def pressure_checks(duty: Duty, loads: ShaftLoads) -> list[Check]:
    """p and p·v on the projected areas of the most loaded journal and of the pin."""
    bearings = plain_bearing_loads(loads)
    _, rod_bearing, _ = bearings["pin"]
    pin = bearings.pop("pin")
    shape = loads.shape
    # The pin itself is narrower than a bush that adjusts the stroke.
    checks = _bearing_checks(duty, "pin", [(pin[0], shape.pin, pin[2])], rod_bearing)
    checks += _bearing_checks(duty, "journal", list(bearings.values()), shape.journal)
    if loads.layout.scheme.block:
        ends = [(load, shape.journal, shape.design["journal_length"]) for load in loads.reactions()]
        checks += _bearing_checks(duty, "axle_end", ends, None)
    return checks


def steel_free_checks(duty: Duty, loads: ShaftLoads) -> list[Check]:
    """The checks under load that no choice of steel changes."""
    return [*pressure_checks(duty, loads), *_deflection_checks(duty, loads)]


def _deflection_checks(duty: Duty, loads: ShaftLoads) -> list[Check]:
    if (limit := duty.press.settings.given("shaft_deflection")) is None:
        return []
    force, compliance = np.max(duty.working_force * loads.rod), loads.pin_deflection()
    return [
        Check(
            "main_shaft.deflection",
            "Main shaft: deflection at the pin",
            force * compliance,
            limit,
            unit="mm",
            formula="{P}/{C}",
            terms={"P": force, "C": 1 / compliance},
            declares=replace(_UNDER_LOAD, ignores=(*_UNDER_LOAD.ignores, "shaft_steel")),
        )
    ]


def _bearing_checks(
    duty: Duty, name: str, bearings: list[tuple[Real, Real, Real]], sliding: Real | None
) -> list[Check]:
    """Pressure and p·v of the most loaded of some plain bearings, by chapter 13.

        p = F/(l·d),   v = π·d_s·n/60 000

    Args:
        duty: Gives the slide force at each angle, and the rate n in 1/min.
        name: The bearings' part of the checks' names.
        bearings: For each, its load per unit slide force, and its diameter d and length l in mm.
        sliding: d_s, the diameter that slides, in mm; None where nothing turns.

    Returns:
        The check of p in MPa, and that of p·v in MPa·m/s where something slides.
    """
    press, diameter = duty.press, bearings[0][1]
    line_loads = [np.max(duty.working_force * load, axis=0) / length for load, _, length in bearings]
    line_load = np.max(np.broadcast_arrays(*line_loads), axis=0)
    pressure = plain_bearings.pressure(line_load, diameter, 1.0)
    title, key = f"Main shaft, {name.replace('_', ' ')}", f"main_shaft.{name}"
    terms = {"F/l": line_load, "d": diameter}
    limit = press.settings.journal_pressure
    checks = [
        Check(
            f"{key}_pressure",
            f"{title}: pressure",
            pressure,
            limit,
            unit="MPa",
            equation="chapter 13",
            formula="({F/l})/{d}",
            terms=terms,
            declares=_UNDER_LOAD,
        )
    ]
    if sliding is not None:
        speed = surface_speed_mps(sliding, press.rate)
        terms, limit = {"p": pressure, "v": speed}, press.settings.journal_pv
        checks.append(
            Check(
                f"{key}_pv",
                f"{title}: p·v",
                pressure * speed,
                limit,
                unit="MPa·m/s",
                equation="chapter 13",
                formula="{p}·{v}",
                terms=terms,
                declares=_UNDER_LOAD,
            )
        )
    return checks


def _section_constants(shape: ShaftShape, section: Section, steel: Steel) -> tuple[Real, Real]:
    """Φσ and Φτ, computed or as the brief gives them."""
    settings, diameter = shape.press.settings, shape.section_diameter(section)
    if section.notch == "keyway":
        joint = shape.joint(section)
        notch = joint.notch(steel.ultimate) if joint else fatigue.keyway(steel.ultimate)
        weakened = fatigue.weakening(notch, steel, diameter)
    else:
        notch = fatigue.fillet(shape.fillet / diameter, steel.ultimate)
        weakened = fatigue.weakening(notch, steel, diameter, settings.fillet_hardening)
    phi_sigma, phi_tau = fatigue.strength_constants(weakened, steel, shape.press.spec.reverse_load)
    kind = "pin" if section.kind == "middle" else section.kind
    return settings.given(f"phi_sigma_{kind}") or phi_sigma, settings.given(f"phi_tau_{kind}") or phi_tau


def _case(unit: SectionLoads, constants: tuple[Real, Real]) -> list[Real]:
    """What equation 1.18 takes of one load case, in the order of ``_CASE_SYMBOLS``."""
    return [unit.diameter, unit.bending, unit.torque, unit.shear, *constants]


def throw_webs(scheme: Scheme) -> list[int]:
    """The webs of pins that lie between two. A twin drive's far half mirrors its near one."""
    kinds = scheme.segments
    return [
        web
        for web, (pin, _) in scheme.webs.items()
        if kinds[pin - 1 : pin + 2 : 2] == ("web", "web") and not (scheme.twin and 2 * web > len(kinds))
    ]


def _fillet_constants(shape: ShaftShape, web: int, steel: Steel) -> tuple[Real, Real]:
    """Φσ and Φτ at the fillet between a pin and its web, with K in kσ's place."""
    notch = Notch(shape.throw(web).factor, fatigue.fillet(shape.fillet / shape.pin, steel.ultimate).torsion)
    weakened = fatigue.weakening(notch, steel, shape.pin, shape.press.settings.fillet_hardening)
    return fatigue.strength_constants(weakened, steel, shape.press.spec.reverse_load)


def steel_of(shape: ShaftShape, index: Index) -> Steel:
    """The handbook takes no account of the blank's size."""
    handbook = shape.press.spec.method == "handbook"
    return SHAFT_STEELS.properties(index, 0.0 if handbook else shape.blank_diameter)


class _OneSteel:
    """A shaft's steel, and the constants of equation 1.18 in it."""

    def __init__(self, shape: ShaftShape, index: Index) -> None:
        self._shape, self.steel = shape, steel_of(shape, index)

    def constants(
        self, of: Callable[[ShaftShape, Any, Steel], tuple[Real, Real]], at: Any
    ) -> tuple[Real, Real]:
        return of(self._shape, at, self.steel)

    def throw_factor(self, web: int) -> Real:
        return self._shape.throw(web).factor


class BestSteel(_OneSteel):
    """The looser form: at each place the best of some steels.

    The constants are those for a σ₋₁ of 1. Few of the shafts differ in their notches, so few are worked out.
    """

    def __init__(self, shape: ShaftShape, indices: Array) -> None:
        kind = np.zeros((), dtype=np.intp)
        for name in (name for name in _NOTCH_SIZES if name in shape.design):
            sizes = np.unique(shape.design[name])
            kind = kind * len(sizes) + sizes.searchsorted(shape.design[name])
        _, first, self._kind = np.unique(kind, return_index=True, return_inverse=True)
        few = {name: own if np.size(own) == 1 else np.take(own, first) for name, own in shape.design.items()}
        self._shape, self._table = ShaftShape(shape.press, shape.scheme, few), (2, len(indices), len(first))
        self._steels = steel_of(self._shape, indices[:, None])
        self._every: dict[Any, Array] = {}
        self._yields = np.max(self._steels.yield_strength, axis=1)

    def stand_ins(self) -> Array:
        """For each steel, by their places, the last that is no worse at any of the places checked so far."""
        weakness = np.column_stack([-self._yields, *(each for own in self._every.values() for each in own)])
        is_no_worse = (weakness[:, None] >= weakness).all(axis=2) | np.eye(len(weakness), dtype=bool)
        return len(weakness) - 1 - is_no_worse[:, ::-1].argmax(axis=1)

    def checks(
        self,
        duty: Duty,
        loads: ShaftLoads,
        shafts: Array,
        only: Section | None = None,
        own: Array | None = None,
    ) -> list[Check]:
        """``strength``'s checks of some of the shafts, each used no more than in any of the steels.

        Each shaft may instead have its ``own`` steel, by its place.
        """
        self._loaded, self._own = self._kind[shafts], own
        yield_strength = self._yields.max() if own is None else self._yields[own]
        self.steel = replace(self._steels, bending_endurance=1.0, yield_strength=yield_strength)
        if only is None:
            return _strength(duty, loads, self).checks
        curve, check = _fatigue(duty, self.steel, only.name, _section_cases(loads, only, self))
        return [check, *_beyond_the_nominal_zone(duty, [curve])]

    def yield_checks(self, duty: Duty, loads: ShaftLoads) -> list[Check]:
        """Those of ``checks`` that need no notch, by steel × shaft."""
        return _yield_checks(duty, loads, self._yields[:, None])

    def constants(
        self, of: Callable[[ShaftShape, Any, Steel], tuple[Real, Real]], at: Any
    ) -> tuple[Real, Real]:
        if at not in self._every:
            every = np.empty(self._table)
            every[0], every[1] = of(self._shape, at, self._steels)
            self._every[at] = np.fmin(every / self._steels.bending_endurance**2, np.inf)
        if self._own is None:
            phi_sigma, phi_tau = self._every[at].min(axis=1).take(self._loaded, axis=1)
        else:
            phi_sigma, phi_tau = self._every[at][:, self._own, self._loaded]
        return phi_sigma, phi_tau

    def throw_factor(self, web: int) -> Real:
        return np.nan


def _section_cases(loads: ShaftLoads, section: Section, made_of: _OneSteel) -> list[list[Real]]:
    handbook, constants = (
        loads.layout.press.spec.method == "handbook",
        made_of.constants(_section_constants, section),
    )
    return [_case(case.section(section, handbook), constants) for case in loads.cases]


def _pin_fillets(loads: ShaftLoads, made_of: _OneSteel) -> list[list[Real]]:
    """Equation 1.18's terms at each fillet between a pin and its web."""
    shape, scheme, found = loads.shape, loads.layout.scheme, []
    for web in throw_webs(scheme):
        constants, path = made_of.constants(_fillet_constants, web), scheme.torque_paths[scheme.webs[web][0]]
        for case in loads.cases:
            unit = SectionLoads(shape.pin, case.web_moments[web], case.torque(path), 0.0)
            found.append([*_case(unit, constants), made_of.throw_factor(web)])
    return found


def _weakest(duty: Duty, steel: Steel, cases: list[list[Real]]) -> tuple[Array, dict[str, Real]]:
    """P_D(α) of the weakest case at each angle, and that case's terms."""
    settings = duty.press.settings
    safety = settings.shaft_safety * settings.load_equivalence

    def force(case: list[Real]) -> Array:
        return fatigue.permissible_force(SectionLoads(*case[:4]), steel, safety, (case[4], case[5]))

    least, weakest = force(cases[0]), cases[0]
    for other in cases[1:]:
        weaker = (own := force(other)) < least
        least = np.minimum(least, own)
        weakest = [a if a is b else np.where(weaker, b, a) for a, b in zip(weakest, other, strict=True)]
    return least, dict(zip(_CASE_SYMBOLS, weakest, strict=False)) | {
        "σ₋₁": steel.bending_endurance,
        "n": settings.shaft_safety,
        "k_э": settings.load_equivalence,
    }


def _fatigue(duty: Duty, steel: Steel, place: str, cases: list[list[Real]]) -> tuple[Array, Check]:
    curve, terms = _weakest(duty, steel, cases)
    name, title = f"main_shaft.{place}", f"Main shaft, {place.replace('_', ' ')}: fatigue"
    return curve, duty.nominal_check(
        name, title, curve, equation="1.18", formula=_EQUATION_1_18, terms=terms, declares=_UNDER_LOAD
    )


def section_check(duty: Duty, loads: ShaftLoads, section: Section, steel_index: Index) -> Check:
    """One section's check, as ``strength`` makes it."""
    made_of = _OneSteel(loads.shape, steel_index)
    return _fatigue(duty, made_of.steel, section.name, _section_cases(loads, section, made_of))[1]


def strength(duty: Duty, loads: ShaftLoads, steel_index: Index) -> Part:
    """Fatigue of every section (equation 1.18), and yield at the overload (equations 1.12–1.15).

        P_D = 0.1·d³·σ₋₁/(n·k_э·√(Φσ·U_b² + Φτ·(0.5·U_t + 0.17·d·U_q)²)) ≥ P_н
        σт/(k·σ) ≥ the safety required

    σ is the largest equivalent stress under the press's work, and k is the overload.

    Args:
        duty: The crank angles, and the force that each of them demands.
        loads: The sections' loads per unit slide force.
        steel_index: An index into ``SHAFT_STEELS``.

    Returns:
        The curves P_D(α) in N, their checks in kN, and the checks of yield.
    """
    return _strength(duty, loads, _OneSteel(loads.shape, steel_index))


def _strength(duty: Duty, loads: ShaftLoads, made_of: _OneSteel) -> Part:
    scheme, steel = loads.layout.scheme, made_of.steel
    places = {section.name: _section_cases(loads, section, made_of) for section in scheme.sections}
    if throw_webs(scheme):
        places["pin_fillet"] = _pin_fillets(loads, made_of)
    part = Part()
    for place, cases in places.items():
        curve, check = _fatigue(duty, steel, place, cases)
        part.curves[check.name] = curve
        part.checks.append(check)
    part.checks += _beyond_the_nominal_zone(duty, list(part.curves.values()))
    part.checks += _yield_checks(duty, loads, steel.yield_strength)
    return part


def _beyond_the_nominal_zone(duty: Duty, curves: list[Array]) -> list[Check]:
    return duty.other_checks("main_shaft", "Main shaft", curves, _UNDER_LOAD)


def _yield_checks(duty: Duty, loads: ShaftLoads, yield_strength: Real) -> list[Check]:
    settings, checks = duty.press.settings, []
    for name, (title, _) in loads.static_stresses.items():
        stress = reduce(np.maximum, (case.static_stresses[name][1] for case in loads.cases))
        peak = settings.overload * np.max(duty.working_force * stress, axis=0)
        checks.append(
            Check(
                f"main_shaft.{name}",
                f"Main shaft, {title}: safety against yield at the overload",
                yield_strength / peak,
                settings.overload_safety,
                formula="{σт}/({k}·{σ})",
                terms={"σт": yield_strength, "k": settings.overload, "σ": peak / settings.overload},
                at_least=True,
                declares=_UNDER_LOAD,
            )
        )
    return checks
