"""A note as its reader sees it: the texts, and each equation worked again with a calculator.

It reads only the Word file, and knows nothing of the program that wrote it.
"""

import math
import re
import zipfile
from xml.etree import ElementTree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_FUNCTIONS = {name: getattr(math, name) for name in ("sin", "cos", "tan", "tanh", "exp", "floor")}
_FUNCTIONS |= {"tg": math.tan, "th": math.tanh, "arccos": math.acos, "arctan": math.atan, "arctg": math.atan}
_FUNCTIONS |= {"ln": math.log, "lg": math.log10, "max": max, "min": min, "abs": abs}
_OF_AN_ANGLE = ("sin", "cos", "tan", "tg")
_SIGNS = {"⋅": "*", "−": "-", "+": "+", "; ": ",", "π": f"({math.pi})", "°": f"*{math.pi / 180}"}
_RELATIONS = {"≥": float.__ge__, "≤": float.__le__, "<": float.__lt__, ">": float.__gt__}
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_NO_VALUE = "—"


def body_of(path):
    with zipfile.ZipFile(path) as file:
        return ElementTree.fromstring(file.read("word/document.xml"))[0]


def text_of(element):
    """With ^ before what is raised."""
    found = ""
    for each in element.iter():
        if each.tag == f"{W}vertAlign" and each.get(f"{W}val") == "superscript":
            found += "^"
        elif each.tag in (f"{W}t", f"{M}t"):
            found += each.text or ""
    return found


def style_of(paragraph):
    style = paragraph.find(f"{W}pPr/{W}pStyle")
    return None if style is None else style.get(f"{W}val")


def paragraphs(path, style=None):
    return [text_of(each) for each in body_of(path).iter(f"{W}p") if style in (None, style_of(each))]


def _value(text):
    """Of ``46.87·10^6 N·mm``; and whether it is in degrees."""
    found = re.match(r"(−?[\d\u202f]+(?:[.,]\d+)?)(?:·10\^(−?\d+))?(°?)", text)
    if not found:
        return math.nan, False
    figures, power = (each.replace("−", "-") for each in (found[1], found[2] or "0"))
    return float(figures.replace("\u202f", "").replace(",", ".")) * 10 ** int(power), bool(found[3])


def _spelling(elements):
    """Of a symbol, as the running text has it."""
    found = ""
    for each in elements:
        inner = text_of(each)
        if each.tag == f"{M}d":
            inner = f"[{inner}]"
        elif each.tag == f"{M}sSub" and each.find(f"{M}e/{M}d") is not None:
            inner = f"[{text_of(each.find(f'{M}e'))}]{text_of(each.find(f'{M}sub'))}"
        found += inner
    return found.replace("⋅", "·")


def _split(elements, signs):
    parts, between = [[]], []
    for each in elements:
        if each.tag == f"{M}r" and text_of(each) in signs:
            parts.append([])
            between.append(text_of(each))
        else:
            parts[-1].append(each)
    return parts, between


def _is_unit(element):
    return element.tag == f"{M}r" and text_of(element).startswith("\u00a0")


def _near(found, printed):
    """Within one and a half units of the fourth digit."""
    return abs(found - printed) <= (
        1.5 * 10 ** (math.floor(math.log10(abs(printed))) - 3) if printed else 1e-9
    )


class Examiner:
    """``faults`` has a line for each equation that does not add up. ``worked`` counts those that do.

    With ``symbols``, each formula is also worked from the values that its symbols were last given.
    """

    def __init__(self, path, *, symbols=True):
        self.faults, self.worked, self._symbols, self._given = [], 0, symbols, {}
        lines = []
        for element in body_of(path):
            if element.tag == f"{W}p" and element.find(f".//{M}oMath") is not None:
                lines += element.iter(f"{M}oMath")
                continue
            self._try(self._condition, lines)
            lines = []
            if element.tag == f"{W}tbl":
                self._table(element)
            elif style_of(element) == "Given":
                symbol, *_, value = text_of(element).partition(" – ")[0].split(" = ")
                self._given[symbol] = _value(value)

    def _table(self, table):
        is_step = table.find(f"{W}tblPr/{W}tblStyle") is None
        for row in table.iter(f"{W}tr"):
            cells = [text_of(each) for each in row.iter(f"{W}tc")]
            if lines := list(row.iter(f"{M}oMath")):
                self._try(self._step if is_step else self._condition, lines)
            elif len(cells) in (4, 5) and cells[1]:
                self._given[cells[1]] = _value(cells[-2])

    def _try(self, work, lines):
        chains = []
        for line in lines:
            if text_of(line[0]) == "\u00a0":
                chains[-1] += line[1:]
            else:
                chains.append(list(line))
        if not chains:
            return
        try:
            work(chains)
            self.worked += 1
        except (AssertionError, ArithmeticError, KeyError, SyntaxError, TypeError, ValueError) as error:
            if _NO_VALUE not in (shown := " | ".join(map(text_of, lines))):
                self.faults.append(f"{shown}: {error!r}")

    def _step(self, chains):
        (symbol, *first), *others = (_split(chain, "=")[0] for chain in chains)
        formula, numbers, result = [*first, *(part for other in others for part in other[1:])]
        in_degrees = text_of(result[-1]) == "°"
        try:
            printed, found = self._evaluate(result[:-1] if in_degrees else result), self._evaluate(numbers)
            assert _near(found, printed) or (in_degrees and _near(math.degrees(found), printed)), found
            if self._symbols:
                assert math.isclose(own := self._evaluate(formula), found, rel_tol=1e-9, abs_tol=1e-12), own
        finally:
            self._given[_spelling(symbol)] = _value(text_of_result(result))

    def _condition(self, chains):
        *before, last = chains
        sides, (relation,) = _split(last[:-1] if text_of(last[-1]) == "°" else last, _RELATIONS)
        ends = []
        for chain in (*before, *sides):
            *parts, result = _split(chain, "=")[0]
            ends.append(self._evaluate(result))
            if len(parts) == 1 and self._symbols:
                assert _near(self._given[_spelling(parts[0])][0], ends[-1])
            for part in parts if len(parts) > 1 else ():
                assert _near(found := self._evaluate(part), ends[-1]), found
        assert _RELATIONS[relation](*ends[-2:]) or (relation in "≥≤" and _near(*ends[-2:]))

    def _evaluate(self, elements):
        return float(eval(self._python(elements, False), {"__builtins__": {}}, _FUNCTIONS))

    def _python(self, elements, is_angle):
        elements, found = [each for each in elements if not _is_unit(each)], ""
        for element, following in zip(elements, [*elements[1:], None], strict=False):
            if text_of(element) != "′":
                is_primed = following is not None and text_of(following) == "′"
                found += (
                    self._symbol([element, following], is_angle)
                    if is_primed
                    else self._one(element, is_angle)
                )
        return found

    def _one(self, element, is_angle):
        def inner(name, is_angle=is_angle):
            return f"({self._python(element.find(M + name), is_angle)})"

        kind, text = element.tag.removeprefix(M), text_of(element)
        if kind == "r" and (text in _SIGNS or _NUMBER.fullmatch(text)):
            return _SIGNS.get(text) or text.replace(",", ".")
        if kind == "f":
            return f"({inner('num')}/{inner('den')})"
        if kind == "sSup":
            return f"({inner('e')}**{inner('sup')})"
        if kind == "rad":
            return f"({inner('e')}**(1/{text_of(element.find(M + 'deg')) or 2}))"
        if kind == "func":
            name = text_of(element.find(f"{M}fName"))
            return name + (inner("e", name in _OF_AN_ANGLE) if name not in ("max", "min") else inner("e"))
        if kind == "d" and (bracket := element.find(f"{M}dPr/{M}begChr").get(f"{M}val")) != "[":
            return {"(": "", "|": "abs", "⌊": "floor"}[bracket] + inner("e")
        return self._symbol([element], is_angle)

    def _symbol(self, elements, is_angle):
        value, in_degrees = self._given[_spelling(elements)]
        return f"({math.radians(value) if in_degrees and is_angle else value})"


def text_of_result(elements):
    """As the running text would have it."""
    return (
        "".join(
            f"10^{text_of(each.find(M + 'sup'))}" if each.tag == f"{M}sSup" else text_of(each)
            for each in elements
        )
        .replace("⋅", "·")
        .replace("10^", "1·10^", elements[0].tag == f"{M}sSup")
    )
