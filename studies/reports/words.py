"""Numbers, names and symbols as a reader sees them."""

import math
import re

import numpy as np
from markupsafe import Markup, escape

from crankpress.model.parts.belts import SECTIONS
from crankpress.studies.locale import _, decimal, pgettext
from crankpress.studies.results.design_types import CheckData
from crankpress.studies.results.front_types import ObjectiveData

MISSING = "—"

_CYRILLIC_SECTIONS = dict(zip(SECTIONS["key"].tolist(), SECTIONS["cyrillic"].tolist(), strict=True))
_SUBSCRIPT = re.compile(r"(?<![A-Za-z_])([A-Za-zΑ-ω])_([0-9A-Za-zΑ-ωА-яіїє]+)")
_DECIMALS = {"mass": 1, "force": 1, "reserve": 3, "underrun": 2, "motor_power": 2}
# Figures whose names alone are not plain.
_FIGURES = {
    "working_stroke_j": "Energy of the working stroke",
    "engagement_j": "Energy of one engagement",
    "stopped_j": "J·ω² of the parts that stop",
    "cycle_s": "Time from stroke to stroke",
    "deficit_j": "Energy given up in a stroke",
    "slowdown": "Permitted drop of speed δ",
    "synchronous_rpm": "Synchronous speed",
    "idle_rate_rpm": "Stroke rate at the idle speed",
    "slip_torque_knm": "Torque at which it really slips",
    "spring_force_n": "Force of the springs",
    "ball_bearing_pull_n": "Pull that a motor's ball bearings take",
    "breakdown_ratio": "Largest torque over the rated one",
    "flank_stress_ratio": "Stress of the flanks over that of equation 8.6",
    "pitting_life_h": "Estimated life until pitting",
    "outside_mm": "Outside diameter",
    "unit_overhang_mm": "Overhang of the flywheel or wheel",
    "unit_width_mm": "Width of all parts on that end",
}
_UNITS = {
    "mm": "mm",
    "kn": "kN",
    "n": "N",
    "knm": "kN·m",
    "kg": "kg",
    "kgm2": "kg·m²",
    "rpm": "1/min",
    "mps": "m/s",
    "mpa": "MPa",
    "deg": "°",
    "j": "J",
    "kj": "kJ",
    "kw": "kW",
    "w": "W",
    "s": "s",
    "h": "h",
    "hz": "Hz",
    "c": "°C",
}


def number(value: object, digits: int = 4) -> str:
    """A value to some significant digits, with every digit before the point kept. Text stays as it is."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if not isinstance(value, int | float | np.number):
        return MISSING if value is None else str(value)
    value = float(value)
    if not math.isfinite(value):
        return MISSING
    if abs(value) >= 10 ** (digits - 1):
        text = f"{value:,.0f}".replace(",", "\u202f" if abs(value) >= 1e4 else "")
    else:
        text = np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")
    return decimal(text.replace("-", "−"))


def variable(value: object, name: str) -> str:
    """A design variable's value. A belt section is in both scripts, since Cyrillic В is Latin C."""
    if name == "belt_section" and value in _CYRILLIC_SECTIONS:
        return f"{value} ({_CYRILLIC_SECTIONS[value]})"
    return number(value, 6)


def mass(kg: float | None) -> str:
    return MISSING if kg is None else decimal(f"{kg:.1f}")


def floor(value: float | None, decimals: int = 0) -> str:
    """A value that is a promise, such as a reserve, and so is never rounded up."""
    return MISSING if value is None else decimal(f"{floored(value, decimals):.{decimals}f}")


def floored(value: float, decimals: int) -> float:
    return float(math.floor(round(value * 10**decimals, 6)) / 10**decimals)


def rounded_down(value: float, digits: int = 4) -> float:
    if not 0 < value < math.inf:
        return value
    return floored(value, max(0, digits - 1 - math.floor(math.log10(value))))


def permitted(value: float | None, digits: int = 4) -> str:
    """``number``, but never rounded up: a permissible force must not read as more than it is."""
    return number(value and rounded_down(value, digits), digits)


def value_and_limit(check: CheckData) -> tuple[str, str]:
    """With as many digits as tell a failing value from its limit."""
    value, limit = check["value"], check["limit"]
    digits = next((n for n in range(4, 12) if check["passes"] or number(value, n) != number(limit, n)), 4)
    if check["kind"] != "load" or check["relation"] != ">=":
        return number(value, digits), number(limit, digits)
    shown = permitted(value, digits)
    # Rounded down, a value that just passes must not read as less than its limit.
    return shown, shown if check["passes"] and shown == permitted(limit, digits) else number(limit, digits)


def objective(value: float, of: ObjectiveData) -> str:
    """A point's value. Where more is better it is a promise, and so is never rounded up."""
    decimals = _DECIMALS.get(of["name"], 0)
    return floor(value, decimals) if of["sense"] == "max" else decimal(f"{value:.{decimals}f}")


def percent(utilisation: float | None) -> str:
    """A utilisation, rounded up so that one which fails never reads as 100 %."""
    if utilisation is None:
        return MISSING
    tenths = math.ceil(round(utilisation * 1000, 6))
    return decimal(f"{max(tenths, 1001 if utilisation > 1 else 0) / 10:.1f}\u00a0%")


def as_given(value: float, spec: str) -> str:
    """In one of Python's formats."""
    return decimal(format(value, spec))


def title(name: str) -> str:
    """``motor_pulley`` as ``Motor pulley``."""
    words = name.replace("_", " ").replace(".", ": ")
    return words[:1].upper() + words[1:]


def split_unit(key: str) -> tuple[str, str]:
    """``wheel_diameter_mm`` as ``wheel_diameter`` and ``mm``."""
    name, _bar, last = key.rpartition("_")
    return (name, pgettext("unit", _UNITS[last])) if name and last in _UNITS else (key, "")


def figure(key: str) -> tuple[str, str]:
    """A figure such as ``belt.speed_mps`` as its title within its part, and its unit."""
    name, unit = split_unit(own := key.partition(".")[2])
    return _FIGURES.get(own, title(name)), unit


def with_unit(label: str, unit: str) -> str:
    """An axis's or a column's heading."""
    return f"{label}, {unit}" if unit else label


def symbols(text: str) -> Markup:
    """The model's own text as HTML, with ``P_н`` set as a subscript. Not for users' text."""
    return Markup(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(text))))
