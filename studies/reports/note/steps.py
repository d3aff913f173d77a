"""Prints the steps of a calculation, and gives each symbol before its first use."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from crankpress.model.analysis.steps.terms import Derivation, Term
from crankpress.model.analysis.steps.worksheet import Condition
from crankpress.studies.locale import _
from crankpress.studies.reports import names, words
from crankpress.studies.reports.note import equations, text
from crankpress.studies.reports.note.document import Cell, NoteDocument
from crankpress.studies.reports.note.equations import Math, Typesetter, joined, sign
from crankpress.studies.reports.note.notation import (
    DIGITS,
    EXACT_DIGITS,
    Letter,
    Precision,
    is_exact,
    letters,
    scientific,
)
from crankpress.studies.reports.note.sources import source_text
from crankpress.studies.results.design_types import CheckData

# How many digits fit beside a formula's number, and in a table's cell.
_LINE, _CELL = 74, 48
_EQUALS = sign("=")
# LibreOffice wants something before a sign that begins a line.
_BLANK = equations.plain("\u00a0")
# As it must be, and as it is where the check fails.
_RELATIONS = {">=": "≥<", "<=": "≤>"}


def symbol_text(step: Derivation) -> str:
    def one(letter: Letter | str) -> str:
        if isinstance(letter, str):
            return letter
        own = text.letter(letter.base, letter.subscript)
        return f"[{own}]{text.letter('', letter.outside)}" if letter.bracketed else own

    return "".join(map(one, letters(step)))


def number_text(value: float, unit: str = "") -> str:
    figures, power = scientific(value, 12)
    own, unit = (
        figures + (f"·10{text.raised(str(power).replace('-', '−'))}" if power else ""),
        names.unit(unit),
    )
    if not unit or not math.isfinite(value):
        return own
    return f"{own}°" if unit == "°" else f"{own}\u00a0{unit}"


class StepWriter:
    """``origins`` are the sources of the press's and the design's own values, by name."""

    def __init__(
        self,
        document: NoteDocument,
        entries: Iterable[Derivation | Condition],
        checks: Mapping[str, CheckData],
        origins: Mapping[str, str],
    ) -> None:
        self._document, self._checks, self._origins = document, checks, origins
        formulas = [
            term
            for each in entries
            for term in ((each.value, each.limit) if isinstance(each, Condition) else (each.formula,))
            if term is not None
        ]
        promised = [
            name for name, each in checks.items() if (each["kind"], each["relation"]) == ("load", ">=")
        ]
        self._precision = Precision(formulas, promised)
        self._in_symbols, self._in_numbers = Typesetter(), Typesetter(self._precision)
        # What each symbol stands for now, and the formula that gave each value.
        self._current: dict[str, tuple[str, str, str]] = {}
        self._numbers: dict[tuple[str, str, str], str] = {}

    def write(self, entries: Sequence[Derivation | Condition]) -> None:
        """The conditions of fit come last, as one table."""
        self._current = {symbol: own for symbol, own in self._current.items() if own[0] != "worst_angle"}
        fits = [each for each in entries if isinstance(each, Condition) and each.fit]
        for entry in entries:
            if isinstance(entry, Derivation):
                self._derivation(entry)
            elif not entry.fit:
                self._condition(entry)
        # A symbol that two conditions use in different senses needs a table for each.
        for _key, some in groupby(zip(_compatible(fits), fits, strict=True), lambda pair: pair[0]):
            self._table([each for _key, each in some])

    def forget(self) -> None:
        """From here on each symbol is given again, so that nobody has to leaf back."""
        self._current.clear()

    def forget_formulas(self) -> None:
        """A later value that equals an earlier one by chance must not cite its formula."""
        self.forget()
        self._numbers.clear()

    def _derivation(self, step: Derivation) -> None:
        if step.formula is None or step.identity in self._numbers:
            self._give(step)
        elif step.formula.step:
            self._introduce(step.formula)
            self._give(step, same_as=step.formula.step)
        else:
            self._step(step, step.formula)

    def cells(self, step: Derivation) -> tuple[str, str]:
        """The symbol and the value of a table's row that gives it."""
        self._current[symbol_text(step)] = step.identity
        return symbol_text(step), number_text(self._precision.shown(step), step.unit)

    def source(self, step: Derivation) -> str:
        return source_text(
            self._origins.get(step.name, step.source) if step.source in ("press", "design") else step.source
        )

    def _meaning(self, step: Derivation) -> str:
        check = names.check(step.of_check, self._checks[step.of_check]) if step.of_check else ""
        if step.name == step.of_check:
            return check
        return (_(step.meaning) or _("Value")).replace("{index}", step.index).replace("{check}", check)

    def _give(self, step: Derivation, same_as: Derivation | None = None) -> None:
        if self._current.get(symbol_text(step)) == step.identity:
            return
        if step.identity in self._numbers:
            source = _("formula ({number})").format(number=self._numbers[step.identity])
        else:
            source = self.source(step)
        symbol, value = self.cells(step)
        chain = [symbol, symbol_text(same_as), value] if same_as else [symbol, value]
        line = f"{' = '.join(chain)} – {names.lowered(self._meaning(step))}"
        self._document.paragraph(f"{line} ({source})." if source else f"{line}.", "Given")

    def _introduce(self, *terms: Term) -> None:
        for term in terms:
            for step in term.symbols:
                self._give(step)

    def _result(self, step: Derivation) -> Math:
        value = self._precision.shown(step)
        return equations.number(value, 12) + (equations.unit(step.unit) if math.isfinite(value) else Math())

    def _step(self, step: Derivation, formula: Term) -> None:
        self._introduce(formula)
        source = self.source(step)
        self._document.paragraph(
            f"{self._meaning(step)} ({source}):" if source else f"{self._meaning(step)}:", keep=True
        )
        left, result = equations.symbol(step) + _EQUALS, _EQUALS + self._result(step)
        symbols, numbers = (each.summands(formula) for each in (self._in_symbols, self._in_numbers))
        whole = sum(symbols, left) + sum(numbers, _EQUALS) + result
        lines = (
            [whole] if whole.width <= _LINE else _lines([left, *symbols]) + _lines([left, *numbers, result])
        )
        self._numbers[step.identity] = self._document.equation(lines)
        self._current[symbol_text(step)] = step.identity

    def _compared(self, condition: Condition, width: float) -> list[Math]:
        """Each side in symbols, in numbers and as its value: on one line, or on as many as that needs."""
        check = self._checks[condition.check]
        relation = sign(_RELATIONS[check["relation"]][not check["passes"]])
        digits = next((n for n in range(DIGITS, 12) if check["passes"] or not _look_alike(check, n)), DIGITS)
        chains = [self._chain(side, digits) for side in (condition.value, condition.limit)]
        unit = equations.unit(check["unit"])
        whole = joined(chains[0], _EQUALS) + relation + joined(chains[1], _EQUALS) + unit
        if whole.width <= width:
            return [whole]
        lines = []
        for chain in (each for each in chains if len(each) > 2):
            one = joined(chain, _EQUALS)
            lines += [one] if one.width <= width else [chain[0], joined([_BLANK, *chain[1:]], _EQUALS)]
        ends = [joined(chain, _EQUALS) if len(chain) <= 2 else chain[-1] for chain in chains]
        return [*lines, ends[0] + relation + ends[1] + unit]

    def _chain(self, side: Term, digits: int) -> list[Math]:
        if side.step and digits == DIGITS:
            return [equations.symbol(side.step), equations.number(self._precision.shown(side.step), 12)]
        value = equations.number(
            float(side.value), max(digits, EXACT_DIGITS) if is_exact(side.value) else digits
        )
        if side.step:
            return [equations.symbol(side.step), value]
        return [self._in_symbols.of(side), self._in_numbers.of(side), value] if side.args else [value]

    def _condition(self, condition: Condition) -> None:
        check = self._checks[condition.check]
        self._introduce(condition.limit)
        own = ";".join(each for each in condition.source.split(";") if each.endswith(" values"))
        lead = _("Condition")
        self._document.paragraph(f"{lead} ({source_text(own)}):" if own else f"{lead}:", keep=True)
        if check["value"] is not None and check["limit"] is not None:
            self._document.display(self._compared(condition, _LINE))
        used = words.percent(check["utilisation"])
        if check["passes"]:
            self._document.paragraph(_("The condition is met; the utilisation is {used}.").format(used=used))
        elif check["utilisation"] is None:
            self._document.paragraph(
                text.alarming(_("The condition is NOT met: the method gives no value here."))
            )
        else:
            self._document.paragraph(
                text.alarming(_("The condition is NOT met; the utilisation is {used}.").format(used=used))
            )

    def _table(self, conditions: Sequence[Condition]) -> None:
        self._introduce(*(side for each in conditions for side in (each.value, each.limit)))
        rows: list[list[Cell]] = [[_("Condition"), _("Calculation"), _("Result")]]
        for each in conditions:
            check = self._checks[each.check]
            worked: Cell = _("The method gives no value here.")
            if check["value"] == 0 and check["relation"] == "<=":
                worked = _("It does not apply to this design.")
            elif check["value"] is not None and check["limit"] is not None:
                worked = self._compared(each, _CELL)
            rows.append(
                [
                    f"{names.check(each.check, check)} ({source_text(each.source)})",
                    worked,
                    _("met") if check["passes"] else text.alarming(_("NOT met")),
                ]
            )
        parts = ", ".join(dict.fromkeys(names.lowered(names.part(each.check)) for each in conditions))
        title = _("Further conditions: {parts}").format(parts=parts)
        self._document.table(_("Table {number} has the further conditions."), title, rows, (52, 95, 23))


def _look_alike(check: CheckData, digits: int) -> bool:
    return words.number(check["value"], digits) == words.number(check["limit"], digits)


def _compatible(conditions: Sequence[Condition]) -> list[int]:
    """For each, the number of its run in which no symbol has two values."""
    used: dict[str, object] = {}
    runs, number = [], 0
    for each in conditions:
        own = {symbol_text(step): step.identity for side in (each.value, each.limit) for step in side.symbols}
        if any(used.get(symbol, identity) != identity for symbol, identity in own.items()):
            number, used = number + 1, {}
        used |= own
        runs.append(number)
    return runs


def _lines(pieces: Sequence[Math]) -> list[Math]:
    """The first two stay together."""
    lines = [pieces[0] + pieces[1]]
    for piece in pieces[2:]:
        if lines[-1].width + piece.width > _LINE:
            lines.append(_BLANK)
        lines[-1] += piece
    return lines
