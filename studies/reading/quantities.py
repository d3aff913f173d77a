"""A number with its unit, as typed, to a float in the unit that is wanted. Nothing is ever evaluated."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import cache
from numbers import Real

from crankpress.studies.reading import units
from crankpress.studies.reading.names import skeleton
from crankpress.studies.reading.numerals import DecimalMark, split_number
from crankpress.studies.reading.problems import InputError, echo, refusal
from crankpress.studies.reading.text import tidy

# A kind of quantity, and its usual units.
USUAL_UNITS = {
    "a force": "kN, MN, N, tf, kgf, lbf",
    "a length": "mm, cm, m, in",
    "an angle": "deg, °, rad",
    "a rate": "1/min, rpm, spm, Hz",
    "a power": "kW, W, hp",
    "a pressure": "MPa, N/mm², bar, psi",
    "a torque or an energy": "N·m, kN·m, J, kJ",
    "an inertia": "kg·m²",
    "a mass": "kg, g, t, lb",
    "a time": "h, min, s",
    "a speed": "m/s, m/min",
    "a temperature": "°C, K, °F",
    "a dynamic viscosity": "Pa·s, mPa·s, cP",
    "a kinematic viscosity": "mm²/s, cSt",
    "a flow": "l/min, m³/s",
    "a plain number": "%",
}
_KIND_BY_DIMENSION = {
    units.readings(usual.partition(",")[0])[0].dimension: kind for kind, usual in USUAL_UNITS.items()
}
_TON = re.compile(
    r"(t|т|(metric |short |long |us )?ton(ne)?s?(.?f(orce)?)?|тонн?[аиы]?|тн)\.?", re.IGNORECASE
)
_ARITHMETIC = re.compile(r"[-+*^×(]|/ ?[0-9]|[0-9](?! ?/ ?[^\W\d])")
_ZERO_CELSIUS = {"k": Fraction("273.15"), "f": Fraction(32), "degf": Fraction(32)}
_LARGEST = 1e100


def parse_quantity(value: object, unit: str, *, bare_unit: str = "", decimal: DecimalMark = None) -> float:
    """``value`` in ``unit``, which is "" for a plain number. Raises ``InputError``.

    A number with no unit is in ``bare_unit``, such as a column's, or else in ``unit``; but a force always
    needs one. ``decimal`` is the decimal mark that the value's file is known to use. A temperature is
    wanted in "°C", a difference of temperatures in "K".
    """
    number, typed = _number_and_unit(value, decimal)
    typed = typed or bare_unit
    if not typed and kind_of(unit) == "a force":
        shown = f"{float(number):g}"
        raise refusal(f"the force {shown} has no unit", f'Write "{shown} kN", "{shown} MN" or "{shown} tf"')
    if not typed:
        return float(number)
    factor = conversion(typed, unit)
    if unit == "°C":
        number -= _ZERO_CELSIUS.get(skeleton(typed.replace("º", "")), 0)
    return float(number * factor)


def conversion(typed: str, unit: str) -> Fraction:
    """How many of ``unit`` one of the typed unit makes. Raises ``InputError``."""
    if kind_of(unit) == "a force" and _TON.fullmatch(typed):
        raise refusal(
            f"{echo(typed)} does not say which ton: metric is 9.807 kN, US 8.896 kN, British 9.964 kN",
            "Write tf (тс) for the metric ton-force, or give kN",
        )
    if (factor := _factor(typed, unit)) is None:
        raise _wrong_unit(typed, unit)
    return factor


def measures(typed: str, unit: str) -> bool:
    """Whether the typed text is a unit of the same kind as ``unit``."""
    return _factor(typed, unit) is not None


@cache
def kind_of(unit: str) -> str:
    """What a unit measures, in words, such as "a force"."""
    wanted = units.symbol(unit)
    return _KIND_BY_DIMENSION.get(wanted.dimension if wanted else (), f"a value in {unit}")


def _factor(typed: str, unit: str) -> Fraction | None:
    wanted = units.symbol(unit)
    if not wanted:  # A measure of the key's own, such as "modules", converts to nothing else.
        return Fraction(1) if typed.casefold() == unit.casefold() else None
    fitting = (reading for reading in units.readings(typed) if reading.dimension == wanted.dimension)
    return next((reading.size / wanted.size for reading in fitting), None)


def _number_and_unit(value: object, decimal: DecimalMark) -> tuple[Fraction, str]:
    if isinstance(value, str):
        text = tidy(value)
        if not text:
            raise refusal("the value is empty", "Write a number, or leave the key out")
        number, typed = split_number(text, decimal)
        if _ARITHMETIC.match(typed):
            raise refusal(f"{echo(text)} is not one number; nothing is calculated here", "Write the result")
        return number, typed
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise refusal(f"{echo(value)} is not a number", "Write one number")
    if not isinstance(value, int) and not math.isfinite(value):
        raise refusal(f"{value} is not a finite number", "Write it in digits")
    if abs(value) > _LARGEST:  # type: ignore[operator]
        raise refusal(f"{echo(value)} is far outside any machine", "Check the number")
    # By way of its shortest decimal form, so that 1.1 in a column of MN is exactly 1100 kN.
    return Fraction(repr(float(value))), ""


def _wrong_unit(typed: str, unit: str) -> InputError:
    kind, found = kind_of(unit), units.readings(typed)
    fix = "Write the number alone" if not unit else f"Write it in {USUAL_UNITS.get(kind, unit)}"
    if not found:
        return refusal(f"{echo(typed)} is not a known unit", fix)
    if given := _KIND_BY_DIMENSION.get(found[0].dimension):
        return refusal(f"{echo(typed)} is the unit of {given}, but {kind} is needed", fix)
    return refusal(f"{echo(typed)} is not the unit of {kind}", fix)
