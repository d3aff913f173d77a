"""Where the steps of a calculation are written down, in their order."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from crankpress.model.analysis.steps import quantities
from crankpress.model.analysis.steps.formulas import read_formula
from crankpress.model.analysis.steps.terms import (
    FUNCTIONS,
    Derivation,
    Term,
    Traced,
    applied,
    deciding,
    symbol_of,
    term_of,
)
from crankpress.model.analysis.steps.traced import traced_columns, traced_layout
from crankpress.model.assembly import assembly_of
from crankpress.model.basics.checks import Check, Part
from crankpress.model.evaluation import Evaluation
from crankpress.model.state import State

# How many leaves fit on a line. A longer formula is given in parts, unless it is too long even for that.
_WIDEST, _WIDEST_IN_TABLE, _LONGEST = 11, 5, 60
_HIGHEST = 4
_SAME = 1e-7
_PRODUCT_OF_SYMBOLS = re.compile("[·/± ]")
_TOLD = {"assumed": "assumed values", "literature": "assumed values", "brief": "given values"}


class StepsDiffer(ValueError):
    """Some steps do not lead to the value that the design was evaluated with."""


@dataclass(frozen=True)
class Condition:
    """A check's two sides. One of ``fit`` is a line of a table, and no step."""

    check: str
    value: Term
    limit: Term
    source: str
    fit: bool = False


@dataclass
class Topic:
    """Steps that belong together. ``index`` is the stage, the shaft or the section that they are of."""

    name: str
    index: str = ""
    entries: list[Derivation | Condition] = field(default_factory=list)


def agree(what: str, one: Any, other: Any) -> None:
    one, other = term_of(one).value, term_of(other).value
    if not np.isclose(one, other, rtol=_SAME, atol=1e-9) and (np.isfinite(one) or np.isfinite(other)):
        raise StepsDiffer(f"{what} is {one} in the steps, and {other} in the evaluation")


class Worksheet:
    """``press``, ``layout`` and ``state`` are the evaluation's, traced.

    Once a value has a symbol, that stands for it in every later formula, wherever the model computes it anew.
    """

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, self.layout = evaluation, traced_layout(evaluation.layout)
        self.press: Traced = self.layout.press
        self.columns, self._assembly = traced_columns(evaluation), assembly_of(evaluation.layout)
        declared = set(self.columns).union(*self._assembly.inputs.values())
        duty = copy(evaluation.duty)
        duty.press = self.press
        self.state: Traced = State(self.columns, declared, duty, {})
        self.works: list[Traced] = []
        self.topics: list[Topic] = []
        self.diagrams: dict[str, dict[str, list[float]]] = {}
        self._symbols: dict[int, Term] = {}
        self._auxiliaries = 0

    def topic(self, name: str, index: object = "") -> None:
        self.topics.append(Topic(name, str(index)))

    @contextmanager
    def aside(self) -> Iterator[None]:
        """The symbols that are given within this stand in no later formula."""
        kept = dict(self._symbols)
        yield
        self._symbols = kept

    def part(self, key: str) -> Part:
        """A part as the model assesses it, traced."""
        real = self._assembly.components[key]
        return type(real)(self.layout, real.stage).assess(self.state)

    def give(self, name: str, value: Any, index: object = "", source: str = "") -> Traced:
        """A value from a table, or one that no formula of a line's length gives."""
        return self._enter(quantities.quantity(name, value, index, source), term_of(value))

    def has_symbol(self, value: Any) -> bool:
        return term_of(value).key in self._symbols

    def solved(self, name: str, value: Any, index: object = "", source: str = "numerical") -> None:
        """As ``give``, unless it has its symbol. That then stands also for a plain number with decimals."""
        if not self.has_symbol(value) and ((term := term_of(value)).args or term.value % 1):
            symbol = self.give(name, term, index, source)
            self._symbols |= {term.key: symbol, (-term).key: -symbol}

    def derive(
        self,
        name: str,
        value: Any,
        index: object = "",
        *,
        using: Sequence[Term] = (),
        decided: bool = False,
        source: str = "",
    ) -> Traced:
        """A step, unless it was made before. Returns its symbol.

        Args:
            name, index: Its row of ``tables/steps.csv``, and which of several it is.
            value: What one of the model's functions made of traced arguments.
            using: The symbols of plain numbers that the function took from tables.
            decided: Whether to print, of each max and min, only the argument that decides.
            source: In place of the row's.
        """
        term, known = term_of(value), self._symbols.get(term_of(value).key)
        if known is not None and known.step and (known.step.name, known.step.index) == (name, str(index)):
            return known
        return self.step(quantities.quantity(name, value, index, source), term, using, decided)

    def name(self, name: str, value: Any, index: object = "", **how: Any) -> Traced:
        """As ``derive``, but only if it is computed, and has no symbol yet."""
        written = self._written(term_of(value), how.get("using", ()), how.get("decided", False))[0]
        is_plain = not (written.args[0] if written.op == "negative" else written).args
        return value if is_plain else self.derive(name, value, index, **how)

    def supply(self, name: str, symbol: Term) -> None:
        """From here on, this is a quantity of the state."""
        agree(name, symbol, self.evaluation.state[name])
        self.columns[name] = symbol

    def check(
        self, check: Check, terms: Mapping[str, Any] | None = None, *, limit: Any = None, **how: Any
    ) -> Traced:
        """A traced check by its own formula, after a step for each of its terms that has no symbol yet.

        ``terms`` and ``limit`` replace the check's own. Returns the symbol of its value.
        """
        if check.by_angle is not None and terms is None:
            terms = check.record()["terms"]
            self.give("worst_angle", np.radians(terms["α"]))
            terms["P_D"], terms["P"] = (
                self.give("least_force", terms["P_D"]),
                self.give("working_force", terms["P"]),
            )
        with self.aside():
            symbols = {
                symbol: self._term(check, symbol, value, **how)
                for symbol, value in {**check.terms, **(terms or {})}.items()
                if f"{{{symbol}}}" in check.formula
            }
            formula = read_formula(check.formula, symbols)
            value = self.step(
                quantities.check_value(check.name, formula, check.unit, check.equation), formula
            )
            self._compare(check, value, check.limit if limit is None else limit)
        if (own := term_of(check.value)).args:
            self._symbols.setdefault(own.key, value)
        if own.op == "divide" and own.args[1].op == "number":
            self._symbols.setdefault(own.args[0].key, value * own.args[1])
        return value

    def computed_check(self, check: Check) -> None:
        """A traced check as its value was computed, where the steps so far make that short."""
        step = quantities.check_value(check.name, check.value, check.unit, check.equation)
        self._compare(check, self.step(step, check.value, decided=True), check.limit)

    def checks(self, checks: Iterable[Check], **how: Any) -> None:
        """Those that were not made yet: first the ones with a formula, then a table of the others."""
        made = {each.check for topic in self.topics for each in topic.entries if isinstance(each, Condition)}
        for check in sorted((each for each in checks if each.name not in made), key=lambda c: not c.formula):
            if check.formula:
                self.check(check, **how)
            else:
                self._compare(check, check.value, check.limit, fit=True)

    def _term(self, check: Check, symbol: str, value: Any, **how: Any) -> Term:
        own, term = term_of(value), self._written(term_of(value), **how)[0]
        if term.step or (_PRODUCT_OF_SYMBOLS.search(symbol) and (term.args or term.value == 1)):
            return term
        source = own.step.source if own.step else "derived" if term.args else check.equation
        step = quantities.check_term(check.name, symbol, value, source)
        if symbol in (each.symbol for each in term.symbols):
            step = replace(step, symbol=f"{symbol}′")
        return self.step(step, own, **how) if term.args else self._enter(step, term)

    def _compare(self, check: Check, value: Any, limit: Any, *, fit: bool = False) -> None:
        """A side that is too long for a table's cell becomes a step."""
        real, sides, marks = self.evaluation.checks[check.name], [], [check.equation]
        for name, own, other in (("side", value, real.value), ("limit", limit, real.limit)):
            agree(check.name, own, other)
            side, told = self._written(term_of(own))
            if side.span > _WIDEST_IN_TABLE:
                side, told = self._written(term_of(own), decided=True)
            if side.span > _WIDEST_IN_TABLE:
                self._auxiliaries += 1
                step = quantities.quantity(name, own, self._auxiliaries, check.equation)
                side = self.step(replace(step, unit=check.unit, of_check=check.name), own, decided=True)
            sides.append(side)
            marks += told
        self.topics[-1].entries.append(Condition(check.name, sides[0], sides[1], _sources(marks), fit))

    def step(self, step: Derivation, value: Any, using: Sequence[Term] = (), decided: bool = False) -> Traced:
        """As ``derive``, for a value that has no row."""
        formula, told = self._written(term := term_of(value), using, decided)
        if formula.step or formula.op == "number":
            term = formula
        if formula.span > _LONGEST:
            return self._enter(replace(step, source="numerical"), term)
        while (formula.span > _WIDEST or formula.storeys > _HIGHEST) and (
            part := _part_of(formula)
        ) is not None:
            self._auxiliaries += 1
            auxiliary = replace(quantities.quantity("auxiliary", part, self._auxiliaries), formula=part)
            self.topics[-1].entries.append(auxiliary)
            formula = _replaced(formula, part, symbol_of(auxiliary))
        step = replace(step, source=_sources([*step.source.split(";"), *told]))
        return self._enter(replace(step, formula=None if formula.op == "number" else formula), term)

    def _enter(self, step: Derivation, term: Term) -> Traced:
        self.topics[-1].entries.append(step)
        if not term.args:
            return symbol_of(step)
        symbol = self._symbols[term.key] = symbol_of(step, term.key)
        if (opposite := -term).op != "negative":
            self._symbols[opposite.key] = -symbol
        return symbol

    def _written(
        self, term: Term, using: Sequence[Term] = (), decided: bool = False
    ) -> tuple[Term, list[str]]:
        """In the symbols given so far; and the marks of the settings that stand in it as plain numbers."""
        done: dict[int, Term] = {}
        told = []

        def written(term: Term) -> Term:
            if term.step and term.step.symbol:
                return term
            if term.key not in done:
                done[term.key] = self._symbols[term.key] if term.key in self._symbols else anew(term)
            return done[term.key]

        def anew(term: Term) -> Term:
            if term.step and term.step.source in _TOLD:
                told.append(_TOLD[term.step.source])
            if term.op not in FUNCTIONS:
                same = (each for each in using if np.isclose(each.value, term.value, rtol=1e-10, atol=0))
                return next(same, term_of(term.value))
            if decided and deciding(term) is not term:
                return written(deciding(term))
            args = [written(each) for each in term.args]
            if term.op != "absolute":
                return applied(term.op, *args)
            inner = args[0].args[0] if args[0].op == "negative" else args[0]
            return inner if inner.value >= 0 else abs(inner)

        return written(term), told


def _sources(marks: Sequence[str]) -> str:
    is_assumed = "assumed" in marks or "literature" in marks
    told = (each for each in marks if not (each == "assumed values" and is_assumed))
    return ";".join(dict.fromkeys(told))


def _part_of(formula: Term) -> Term | None:
    """What to work out first: the part that shortens the formula most."""
    parts = [each for each in formula.walk() if 2 < each.span <= _WIDEST and each.storeys <= 2]
    parts = [each for each in parts if each.op not in ("negative", "absolute") and each is not formula]
    keys = [each.key for each in parts]
    return max(parts, key=lambda each: (each.span - 1) * keys.count(each.key), default=None)


def _replaced(formula: Term, part: Term, symbol: Term) -> Term:
    if formula.key == part.key:
        return symbol
    return (
        applied(formula.op, *(_replaced(a, part, symbol) for a in formula.args)) if formula.args else formula
    )
