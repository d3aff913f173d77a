"""Formulas in Word's own markup for equations, OMML."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from xml.sax.saxutils import escape

from crankpress.model.analysis.steps.terms import Derivation, Term, term_of
from crankpress.model.parts.teeth import PRESSURE_ANGLE
from crankpress.studies.locale import pgettext
from crankpress.studies.reports import names
from crankpress.studies.reports.note.notation import EXACT_DIGITS, Letter, Precision, letters, scientific

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_OF_AN_ANGLE = ("sin", "cos", "tan")
_FINEST_SHARE_OF_PI = 1e5


@dataclass(frozen=True)
class Math:
    """A piece of an equation, and about how many digits wide it is."""

    xml: str = ""
    width: float = 0.0

    def __add__(self, other: "Math") -> "Math":
        return Math(self.xml + other.xml, self.width + other.width)


def joined(pieces: Iterable[Math], between: Math) -> Math:
    first, *others = pieces
    return sum((between + each for each in others), first)


def _run(text: str, look: str = "") -> Math:
    properties = f"<m:rPr>{look}</m:rPr>" if look else ""
    font = "" if "nor" in look else _FONT
    return Math(f'<m:r>{properties}{font}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>', len(text))


def sign(text: str) -> Math:
    return Math(_run(text).xml, 1.2 if text == "⋅" else 2.2)


def plain(text: str) -> Math:
    """Upright, as it is typed."""
    return _run(text, "<m:nor/>")


_MINUS = _run("−")


def _element(name: str, width: float, properties: str = "", **children: Math) -> Math:
    inner = "".join(f"<m:{tag}>{each.xml}</m:{tag}>" for tag, each in children.items())
    settings = f"<m:{name}Pr>{properties}</m:{name}Pr>" if properties else ""
    return Math(f"<m:{name}>{settings}{inner}</m:{name}>", width)


def _bracketed(inner: Math, pair: str = "()") -> Math:
    return _element(
        "d", inner.width + 1.8, f'<m:begChr m:val="{pair[0]}"/><m:endChr m:val="{pair[1]}"/>', e=inner
    )


def _raised(base: Math, exponent: Math) -> Math:
    return _element("sSup", base.width + 0.7 * exponent.width, e=base, sup=exponent)


def _lowered(base: Math, subscript: str) -> Math:
    if not subscript:
        return base
    return _element("sSub", base.width + 0.7 * len(subscript), e=base, sub=plain(subscript))


def _letter(letter: Letter | str) -> Math:
    if isinstance(letter, str):
        return sign("⋅") if letter == "·" else plain(letter)
    base = _run(letter.base.rstrip("′")) + (plain("′") if letter.base.endswith("′") else Math())
    own = _lowered(Math(base.xml, 1.4 * base.width), letter.subscript)
    return _lowered(_bracketed(own, "[]"), letter.outside) if letter.bracketed else own


def symbol(step: Derivation) -> Math:
    return sum(map(_letter, letters(step)), Math())


def number(value: float, digits: int = EXACT_DIGITS) -> Math:
    figures, power = scientific(abs(value), digits)
    # As text, and not as mathematics, LibreOffice would set it against the left end of a fraction's line.
    own = _run(figures.replace("\u202f", "")) if math.isfinite(value) else plain(figures)
    if power:
        ten = _raised(_run("10"), number(power))
        own = ten if figures == "1" else own + sign("⋅") + ten
    return _MINUS + own if value < 0 else own


def unit(text: str) -> Math:
    own = names.unit(text)
    return plain(own if own == "°" else f"\u00a0{own}") if own else Math()


def _leaf(text: str, value: float) -> Term:
    return Term(text, (), value)


def _spelled(value: float) -> Term | None:
    """A number that the model has worked out of π or of the teeth's 20°, as it is known."""
    if value == float(f"{value:.9g}"):
        return None
    pi, angle = (
        _leaf("pi", math.pi),
        Term("radians", (term_of(math.degrees(PRESSURE_ANGLE)),), PRESSURE_ANGLE),
    )
    known = [Term(op, (angle,), getattr(math, op)(PRESSURE_ANGLE)) for op in _OF_AN_ANGLE]
    known += [angle, 1 / known[0], 1 / known[1], pi * known[1]]
    if math.isfinite(value) and value > 0:
        known += [pi * round(value / math.pi)]
        known += [pi / times] if 0 < (times := round(math.pi / value)) < _FINEST_SHARE_OF_PI else []
        known += [180 / pi]
    return next((each for each in known if math.isclose(each.value, value, rel_tol=1e-12)), None)


class Typesetter:
    """Prints a formula in symbols, or with a ``precision`` in numbers."""

    def __init__(self, precision: Precision | None = None) -> None:
        self._precision = precision

    def summands(self, term: Term) -> list[Math]:
        """A formula in the pieces between which a line may break; each but the first begins with its sign."""
        if term.op not in ("add", "subtract"):
            return [self.of(term)]
        first, second = term.args
        right = self._operand(second, ("add", "subtract") if term.op == "subtract" else ())
        return [*self.summands(first), sign("+" if term.op == "add" else "−") + right]

    def of(self, term: Term, is_angle: bool = False) -> Math:
        op, args = term.op, term.args
        if term.step:
            return self._symbol(term.step)
        if op == "pi":
            return _run("π")
        if op == "number":
            spelled = _spelled(float(term.value))
            return number(term.value) if spelled is None else self.of(spelled, is_angle)
        if op in ("add", "subtract") and is_angle:
            return (
                self.of(args[0], True)
                + sign("+" if op == "add" else "−")
                + self._operand(args[1], ("add", "subtract"), True)
            )
        if op in ("add", "subtract"):
            return sum(self.summands(term), Math())
        if op == "radians" and is_angle:
            return self.of(args[0]) + (plain("°") if self._precision or not args[0].step else Math())
        if op in ("multiply", "divide", "radians"):
            return self._fraction(term)
        if op == "negative":
            return _MINUS + self._operand(args[0], ("add", "subtract"))
        if op == "power":
            is_bare = not args[0].args and self._is_one_figure(args[0])
            return _raised(self.of(args[0]) if is_bare else _bracketed(self.of(args[0])), self.of(args[1]))
        return self._function(term)

    def _symbol(self, step: Derivation) -> Math:
        if not self._precision:
            return _bracketed(symbol(step)) if "±" in step.symbol else symbol(step)
        return number(self._precision.shown(step), 12) + (plain("°") if step.unit == "°" else Math())

    def _is_one_figure(self, term: Term) -> bool:
        if term.step and not self._precision:
            return len(letters(term.step)) == 1
        return (
            not term.value < 0
            and not scientific(term.value)[1]
            and bool(term.step or _spelled(term.value) is None)
        )

    def _operand(self, term: Term, loose: tuple[str, ...], is_angle: bool = False) -> Math:
        """In brackets, if it is one of the ``loose`` operations or begins with a minus."""
        is_negative = term.op == "negative" or (
            not term.args and term.value < 0 and (self._precision or not term.step)
        )
        own = self.of(term, is_angle)
        return _bracketed(own) if term.op in loose or is_negative else own

    def _fraction(self, term: Term) -> Math:
        """Products and quotients as one fraction, with its plain numbers first."""
        above, below = _factors(term)
        for factor in [each for each in above if each.op == "number"]:
            if (same := next((each for each in below if each.key == factor.key), None)) is not None:
                above, below = [f for f in above if f is not factor], [f for f in below if f is not same]

        def product(factors: list[Term], is_alone: bool) -> Math:
            if len(factors) < 2 and is_alone:
                return self.of(factors[0]) if factors else number(1)
            ordered = sorted(factors, key=lambda each: (each.op != "number", each.op != "pi"))
            return joined(
                (self._operand(each, ("add", "subtract")) for each in ordered or [term_of(1)]), sign("⋅")
            )

        if not below:
            return product(above, False)
        top, bottom = product(above, True), product(below, True)
        return _element("f", max(top.width, bottom.width) + 0.6, num=top, den=bottom)

    def _function(self, term: Term) -> Math:
        op, inner = term.op, term.args[0]
        if op == "absolute":
            return _bracketed(self.of(inner), "||")
        if op in ("sqrt", "cbrt"):
            degree = 2 if op == "sqrt" else 3
            if inner.op == "sqrt":
                degree, inner = 2 * degree, inner.args[0]
            own, hidden = self.of(inner), '<m:degHide m:val="1"/>' if degree == 2 else ""
            return _element("rad", own.width + 2, hidden, deg=Math() if hidden else number(degree), e=own)
        if op == "floor":
            return _bracketed(self.of(inner), "⌊⌋")
        args = [self.of(each, op in _OF_AN_ANGLE) for each in _arguments(term)]
        argument = joined(args, plain("; "))
        if not (op in _OF_AN_ANGLE and inner.op in ("symbol", "radians") and inner.value >= 0):
            argument = _bracketed(argument)
        name = {
            "maximum": "max",
            "minimum": "min",
            "log": "ln",
            "log10": "lg",
            "tan": pgettext("function", "tan"),
            "arctan": pgettext("function", "arctan"),
            "tanh": pgettext("function", "tanh"),
        }.get(op, op)
        return _element("func", len(name) + 0.5 + argument.width, fName=plain(name), e=argument)


def _arguments(term: Term) -> list[Term]:
    """A max of a max is one of all."""
    if term.op not in ("maximum", "minimum"):
        return list(term.args)
    return [each for arg in term.args for each in (_arguments(arg) if arg.op == term.op else [arg])]


def _factors(term: Term) -> tuple[list[Term], list[Term]]:
    """Those above the line, and those below it."""
    if term.op == "number":
        if term.value == 1:
            return [], []
        spelled = _spelled(float(term.value))
        return ([term], []) if spelled is None else _factors(spelled)
    if term.op == "radians":
        above, below = _factors(term.args[0])
        return [_leaf("pi", math.pi), *above], [*below, term_of(180)]
    if term.op not in ("multiply", "divide"):
        return [term], []
    (above, below), (other_above, other_below) = map(_factors, term.args)
    if term.op == "divide":
        other_above, other_below = other_below, other_above
    return above + other_above, below + other_below
