"""Symbols and numbers as the note prints them."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from crankpress.model.analysis.steps.terms import Derivation, Term
from crankpress.studies.locale import pgettext
from crankpress.studies.reports import words

DIGITS = 4
_MOST_DIGITS = 10
# A size or a printed factor keeps this many digits.
EXACT_DIGITS = 6
_SYMBOL = re.compile(r"(\[?)(Δ?[^\W\d_]|Δ)_?([^\]′]*)(\]?)_?([^′]*)(′*)")
_SUBSCRIPTS = str.maketrans("₋₁", "−1")


class Letter(NamedTuple):
    """``[σ_к]_max`` has the ``base`` σ, the subscript к, brackets, and max ``outside`` them."""

    base: str
    subscript: str
    bracketed: bool
    outside: str


def letters(step: Derivation) -> list[Letter | str]:
    """A symbol in the language that is spoken. One such as ``p·v`` is letters with signs between them."""
    found: list[Letter | str] = []
    for piece in filter(None, re.split("([·/±]|cos )", step.symbol)):
        own = pgettext("symbol", piece.rstrip("′")) + "′" * piece.endswith("′")
        if piece != "cos " and (
            match := _SYMBOL.fullmatch(own.replace("#", step.index).translate(_SUBSCRIPTS))
        ):
            bracket, base, subscript, _, outside, prime = match.groups()
            found.append(Letter(base + prime, subscript, bool(bracket), outside))
        else:
            found.append(piece)
    return found


def is_exact(value: float) -> bool:
    return math.isclose(value, float(f"{value:.{EXACT_DIGITS}g}"), rel_tol=1e-11)


def scientific(value: float, digits: int = EXACT_DIGITS) -> tuple[str, int]:
    """Its figures, and the power of ten that a very large or small number is written with."""
    power = 0
    if math.isfinite(value) and value and not 1e-4 <= abs(value) < 1e6:
        order = math.log10(abs(value))
        power = round(order) if order % 1 == 0 else 3 * math.floor(order / 3)
    return words.number(value / 10.0**power, digits), power


def _last_digit(value: float, digits: int) -> float:
    return 10.0 ** (math.floor(math.log10(abs(value))) + 1 - digits)


class Precision:
    """How many digits each value is printed with.

    Four, and more where a formula would otherwise miss the fourth digit of its result. A permitted force, a
    life or a safety is rounded down.
    """

    def __init__(self, formulas: Iterable[Term], rounded_down: Iterable[str] = ()) -> None:
        self._digits: dict[tuple[str, str, str], int] = {}
        self._down = set(rounded_down)
        pending = [each for each in formulas if each.args and np.isfinite(each.value)]
        with np.errstate(all="ignore"):
            # A digit that one formula adds can upset another.
            while sum(self._sharpen(each) for each in pending):
                pass

    def digits(self, step: Derivation) -> int:
        least = EXACT_DIGITS if is_exact(self._in_its_unit(step)) else DIGITS
        return self._digits.get(step.identity, least)

    def shown(self, step: Derivation) -> float:
        """As it is printed; an angle in degrees."""
        value, digits = self._in_its_unit(step), self.digits(step)
        if not math.isfinite(value) or not value:
            return value
        if step.name in self._down and value > 0:
            last = _last_digit(value, digits)
            value = math.floor(round(value / last, 6)) * last
        return float(f"{value:.{digits}g}")

    @staticmethod
    def _in_its_unit(step: Derivation) -> float:
        return math.degrees(step.value) if step.unit == "°" else step.value

    def _put_in(self, step: Derivation) -> float:
        return math.radians(self.shown(step)) if step.unit == "°" else self.shown(step)

    def _sharpen(self, formula: Term) -> bool:
        """Adds a digit to the value whose rounding does most harm, if that is needed."""
        true = float(formula.value)
        # An angle may be printed in degrees.
        scales = (1, 180 / math.pi) if formula.find("arccos") is not None else (1,)
        allowed = min(_last_digit(true * scale, DIGITS) / scale for scale in scales) / 2 if true else 1e-9
        if abs(formula.computed(self._put_in) - true) <= allowed:
            return False

        def harm(step: Derivation) -> float:
            alone = formula.computed(
                lambda each: self._put_in(each) if each.identity == step.identity else each.value
            )
            return abs(alone - true) if math.isfinite(alone) else math.inf

        worst = max(
            (each for each in formula.symbols if self.digits(each) < _MOST_DIGITS), key=harm, default=None
        )
        if worst:
            self._digits[worst.identity] = self.digits(worst) + 1
        return worst is not None
