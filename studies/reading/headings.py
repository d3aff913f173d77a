"""Which field, and in which unit, a table's heading names: "Force, kN", "Stroke (mm)", "bore_mm"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from crankpress.studies.reading import limits
from crankpress.studies.reading.fields import Field
from crankpress.studies.reading.names import nearest, skeleton
from crankpress.studies.reading.quantities import measures
from crankpress.studies.reading.sheets import DASHES, Sheet
from crankpress.studies.reading.text import tidy

LONGEST_HEADING = 120

_BOUNDARY = re.compile(r"[ ,;_/(\[]+|(?=[°%])|$")
_UNIT_SIGN = re.compile(r'[°%"]')
# The symbol that a heading may have between its name and its unit: the Pн of "Зусилля Pн, кН".
_SYMBOL = re.compile(r"\(?(?P<symbol>[^\W\d_][_.]?[^\W\d_]{0,3}0?)\)?(?:,| ?[(\[]) ?(?P<unit>.+)")


@dataclass(frozen=True)
class Column:
    """A field, and the heading's text for its unit, which is yet to be checked."""

    field: Field
    unit: str


class Headings:
    """The headings of some fields."""

    def __init__(self, fields: Iterable[Field]) -> None:
        fields = tuple(fields)
        # Exact spellings come first, for only the case tells a bearing's d from its D.
        self._exact = {title: field for field in fields for title in field.titles}
        self._exact |= {field.name: field for field in fields}
        self._loose = {skeleton(title): field for title, field in self._exact.items()}

    def column(self, heading: object) -> Column | None:
        """The field with the longest name that the heading begins with."""
        if not isinstance(heading, str) or len(heading) > LONGEST_HEADING:
            return None
        heading = tidy(heading)
        for end in reversed([boundary.start() for boundary in _BOUNDARY.finditer(heading)]):
            name, rest = heading[:end], heading[end:].lstrip(" ,;_/")
            field = self._exact.get(name) or self._loose.get(skeleton(name))
            if field and not _UNIT_SIGN.search(name) and (field.is_numeric or not rest):
                return Column(field, unit_text(rest, field))
        return None

    def nearest(self, heading: str) -> str | None:
        names = {spelling: field.name for spelling, field in self._loose.items()}
        return nearest(re.split(r"[,(\[]", heading)[0], names)

    def header(self, sheet: Sheet) -> tuple[int, int]:
        """How many fields the sheet's likeliest header names, and its row."""
        first = islice(sheet.rows.items(), limits.TITLE_ROWS + 1)
        counts = ((self._count(cells), row) for row, cells in first)
        return max(counts, key=lambda pair: pair[0], default=(0, 0))

    def _count(self, cells: list[Any]) -> int:
        columns = map(self.column, cells[: limits.TABLE_COLUMNS])
        # Split at the wrong delimiter, the other headings would pass for the first one's unit.
        return len({column.field.name for column in columns if column and not re.search("[,;]", column.unit)})


def unit_text(rest: str, field: Field) -> str:
    """What follows a heading's name, without brackets and the quantity's symbol."""
    marked = _SYMBOL.fullmatch(rest)
    # In "Force, kN (tf)" the kN is no symbol, and the heading is left with two units, to be refused.
    if marked and not measures(marked["symbol"], field.unit):
        rest = marked["unit"]
    rest = rest.strip().lstrip("([").removeprefix("in ")
    if rest.count("(") < rest.count(")") or rest.endswith("]"):
        rest = rest[:-1]
    return "" if rest in DASHES else rest.replace("_", " ").strip()
