"""A number that remembers how it was computed.

Any of the model's functions takes a ``Term`` in place of a float, and so returns its own formula. Where a
function chooses between branches, the formula is that of the branch taken.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

# A ``Term`` on its way through functions that are typed for floats and arrays.
Traced: TypeAlias = Any

FUNCTIONS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (
        *(np.add, np.subtract, np.multiply, np.divide, np.power, np.negative, np.absolute, np.maximum),
        *(np.minimum, np.sqrt, np.cbrt, np.exp, np.log, np.log10, np.floor, np.radians),
        *(np.sin, np.cos, np.tan, np.tanh, np.arccos, np.arctan),
    )
}
_NAMED = ("exp", "log", "log10", "sin", "cos", "tan")
# A smaller bound in a max() only keeps a value from being negative, or zero.
_GUARD = 1e-3
_CANCELLED = 1e-11


@dataclass(frozen=True, eq=False)
class Derivation:
    """A value with its symbol, and the formula that gives it, if there is one.

    Attributes:
        name: What it is, such as a row of ``tables/steps.csv``.
        index: Which of several it is. It stands for ``#`` in the symbol, and for ``{index}`` in the meaning.
        unit: With ``°`` the value is in radians, and with ``deg`` in degrees.
        source: Equations, tables or marks as ``tables/steps.csv`` has them, with ``;`` between several.
        formula: Its leaves are numbers and other derivations.
        of_check: The check whose value or limit it is.
    """

    name: str
    symbol: str
    unit: str
    meaning: str
    source: str
    value: float
    index: str = ""
    formula: "Term | None" = None
    of_check: str = ""

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.name, self.index, f"{self.value:.12g}"


class Term(NDArrayOperatorsMixin):
    """One of ``FUNCTIONS`` with its arguments, a ``number``, a ``lookup`` in a table, or a ``symbol``.

    Terms that were computed alike have the same ``key``. The ``span`` is how many leaves and names stand
    side by side when it is printed, and ``storeys`` how many fractions stand in one another.
    """

    def __init__(
        self,
        op: str,
        args: tuple["Term", ...],
        value: Any,
        step: Derivation | None = None,
        key: int | None = None,
    ) -> None:
        self.op, self.args, self.value, self.step = op, args, np.float64(value), step
        self.key: int = key or hash((op, *(each.key for each in args)) if args else float(value).hex())
        spans = [each.span for each in (args[:1] if op == "power" else args)] or [1]
        self.span: int = max(spans) if op == "divide" else sum(spans) + (op in _NAMED)
        self.storeys: int = max((each.storeys for each in args), default=0) + (op == "divide")

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        options.pop("out", None)
        if method == "__call__" and all(isinstance(each, Term) or not np.ndim(each) for each in inputs):
            terms = [term_of(each) for each in inputs]
            if ufunc.__name__ in FUNCTIONS:
                return applied(ufunc.__name__, *terms)
            if ufunc in _COMPOSED:
                return _COMPOSED[ufunc](*terms)
        return getattr(ufunc, method)(*_plain(inputs), **options)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        value = function(*_plain(args), **{name: _plain(each) for name, each in options.items()})
        if np.ndim(value) if function in _FOLLOWED else True:
            return value
        return _FOLLOWED[function](value, *args)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        return np.array(self.value, dtype=dtype)

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __getattr__(self, name: str) -> Any:
        """Whatever else an array can do gives a plain value."""
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.value, name)

    def walk(self) -> Iterator["Term"]:
        """Itself and all that it is made of, outermost first."""
        yield self
        for each in self.args:
            yield from each.walk()

    def find(self, op: str) -> "Term | None":
        return next((each for each in self.walk() if each.op == op), None)

    @property
    def symbols(self) -> list[Derivation]:
        return list({each.step.identity: each.step for each in self.walk() if each.step}.values())

    def computed(self, value_of: Callable[[Derivation], float]) -> float:
        """Its value with other values of its symbols."""
        if self.op not in FUNCTIONS:
            return value_of(self.step) if self.step else float(self.value)
        return float(FUNCTIONS[self.op](*(each.computed(value_of) for each in self.args)))


_COMPOSED: dict[Any, Callable[..., Any]] = {
    np.square: lambda x: x**2,
    np.degrees: lambda x: x * (180 / np.pi),
    np.hypot: lambda x, y: np.sqrt(x**2 + y**2),
    np.arctan2: lambda y, x: np.arctan(y / x) if x > 0 else np.arctan2(y.value, x.value),
}
_FOLLOWED: dict[Any, Callable[..., Any]] = {
    np.where: lambda _, condition, yes, no: term_of(yes if condition else no),
    np.clip: lambda _, x, least, most: np.minimum(np.maximum(x, least), most),
    np.interp: lambda value, x, *_: Term("lookup", (term_of(x), term_of(value)), value),
    np.nan_to_num: lambda value, x: x if value == x else value,
}


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    return value.value if isinstance(value, Term) else value


def term_of(value: Any) -> Term:
    return value if isinstance(value, Term) else Term("number", (), np.ravel(value)[0] + 0.0)


def symbol_of(step: Derivation, key: int | None = None) -> Term:
    """With the ``key`` of its formula, whatever is computed from either is the same."""
    return Term("symbol", (), step.value, step, key or hash(step.identity))


def _is(term: Term, number: float) -> bool:
    return term.op == "number" and term.value == number


def _unsigned(term: Term) -> Term | None:
    """Of a term that is written with a minus, the rest."""
    if term.op == "number" and term.value < 0:
        return term_of(-term.value)
    return term.args[0] if term.op == "negative" else None


def applied(op: str, *args: Term) -> Term:
    """A function of some terms, without what changes nothing and with its signs drawn together."""
    value = FUNCTIONS[op](*(each.value for each in args))
    if op in ("sin", "cos") and abs(value) < _CANCELLED:
        value = 0.0
    if all(each.op == "number" for each in args):
        return term_of(value)
    shorter = _SHORTER[op](*args) if op in _SHORTER else None
    return Term(op, args, value) if shorter is None else shorter


def _sum(a: Term, b: Term) -> Traced:
    if _is(a, 0) or _is(b, 0):
        return b if _is(a, 0) else a
    if (rest := _unsigned(b)) is not None:
        return a - rest
    if (rest := _unsigned(a)) is not None:
        return b - rest
    return term_of(0) if abs(a.value + b.value) < _CANCELLED * abs(a.value) else None


def _difference(a: Term, b: Term) -> Traced:
    if _is(a, 0) or _is(b, 0):
        return -b if _is(a, 0) else a
    if (rest := _unsigned(b)) is not None:
        return a + rest
    if (rest := _unsigned(a)) is not None:
        return -(rest + b)
    return term_of(0) if abs(a.value - b.value) < _CANCELLED * abs(a.value) else None


def _signed(op: str, a: Term, b: Term) -> Traced:
    if (rest := _unsigned(a)) is not None:
        return -applied(op, rest, b)
    return None if (rest := _unsigned(b)) is None else -applied(op, a, rest)


def _product(a: Term, b: Term) -> Traced:
    if _is(a, 0) or _is(b, 1):
        return a
    if _is(b, 0) or _is(a, 1):
        return b
    return a**2 if a.key == b.key else _signed("multiply", a, b)


def _quotient(a: Term, b: Term) -> Traced:
    if _is(b, 1) or (_is(a, 0) and b):
        return a
    if a.op == "multiply" and a.args[1].key == b.key and b:
        return a.args[0]
    return term_of(1) if a.key == b.key and a else _signed("divide", a, b)


def _power(base: Term, exponent: Term) -> Traced:
    if _is(exponent, 2) and base.op in ("negative", "absolute"):
        return base.args[0] ** 2
    return base if _is(exponent, 1) else None


def _negative(a: Term) -> Traced:
    if a.op == "divide" and a.args[0].op == "subtract":
        return -a.args[0] / a.args[1]
    return a.args[1] - a.args[0] if a.op == "subtract" else _unsigned(a)


def _absolute(a: Term) -> Traced:
    return a if a.op == "absolute" or (a.step and a.value >= 0) else None


def _root(a: Term) -> Traced:
    return abs(a.args[0]) if a.op == "power" and _is(a.args[1], 2) else None


def _extreme(op: str, is_taken: Callable[[Any, Any], Any]) -> Callable[[Term, Term], Traced]:
    def shorter(a: Term, b: Term) -> Traced:
        guards = (each.op == "number" and not _GUARD < abs(each.value) < np.inf for each in (a, b))
        if a.key == b.key or any(guards):
            return b if is_taken(b.value, a.value) or np.isnan(b.value) else a
        return a if a.op == op and b.key in (each.key for each in a.args) else None

    return shorter


def deciding(term: Term) -> Term:
    """Of a max or min, also within another, the argument that decides."""
    while term.op in ("maximum", "minimum"):
        first, second = term.args
        term = first if first.value == term.value or np.isnan(first.value) else second
    return term


_SHORTER: dict[str, Callable[..., Traced]] = {
    "add": _sum,
    "subtract": _difference,
    "multiply": _product,
    "divide": _quotient,
    "power": _power,
    "negative": _negative,
    "absolute": _absolute,
    "sqrt": _root,
    "maximum": _extreme("maximum", np.greater_equal),
    "minimum": _extreme("minimum", np.less_equal),
}
