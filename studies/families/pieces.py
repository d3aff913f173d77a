"""A plan's distinct parts, and one parts list for all its presses."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crankpress.model import Press, evaluate
from crankpress.optimizer.family.kinds import SLOTS, SharedPart, Slot, parts_of, pieces_of
from crankpress.studies.locale import _
from crankpress.studies.reports import labels
from crankpress.studies.reports.parts_list import parts_list
from crankpress.studies.results.family_types import DistinctPart, RangePiece
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present

# Bought by their designation, so equal words mean an equal part.
_BEARINGS = ("bearings_", "wheel_bearings")
_BORED = ("clutch", "flywheel", "gears")


class Piece(NamedTuple):
    """A row of one press's parts list."""

    number: int | None
    material: str
    size: str
    mass_kg: float


@dataclass(frozen=True)
class Built:
    """A press with one design. ``parts`` are of every kind, also those that are not asked to be shared."""

    case: int
    quantity: float
    data: DesignResult
    parts: dict[Slot, SharedPart]
    pieces: dict[str, Piece]

    @classmethod
    def of(cls, case: int, quantity: float, press: Press, data: DesignResult) -> "Built":
        parts = parts_of(evaluate(press, present(data["design"])), SLOTS)
        return cls(case, quantity, data, parts, pieces_in(data))

    def part_with(self, piece: str) -> SharedPart | None:
        return next((part for slot, part in self.parts.items() if piece in pieces_of(slot)), None)

    def bore_mm(self, piece: str) -> float:
        """A separate brake is bored as its clutch is."""
        solids = [each for each in self.data["solids"] if each["part"] == piece.replace("brake", "clutch")]
        return min((each["bore_mm"] for each in solids), default=0.0)


def pieces_in(data: DesignResult) -> dict[str, Piece]:
    design = present(data["design"])
    rows = zip(data["masses_kg"], parts_list(data).rows, strict=True)
    pieces = {name: Piece(*row[1:5]) for name, row in rows}
    size = _("{size}, grooves {count} × {section}").format(
        size=pieces["flywheel"].size,
        count=design["belt_count"],
        section=labels.value(design["belt_section"], "belt_section"),
    )
    return pieces | {"flywheel": pieces["flywheel"]._replace(size=size)}


def distinct_parts(presses: Sequence[Built], kinds: Collection[str]) -> list[DistinctPart]:
    users: dict[SharedPart, list[Built]] = {}
    for slot in (slot for slot in SLOTS if slot.kind in kinds):
        for press in (press for press in presses if slot in press.parts):
            users.setdefault(press.parts[slot], []).append(press)
    return [
        {
            "kind": part.slot.kind,
            "name": part.slot.name,
            "cases": [press.case for press in having],
            "dimensions": part.dimensions,
            "description": _description(part, having),
        }
        for part, having in users.items()
    ]


def _description(part: SharedPart, presses: Sequence[Built]) -> str:
    if part.slot.kind == "steel":
        return labels.value(part.dimensions["shaft_steel"], "shaft_steel")
    texts = []
    for name in (name for name in pieces_of(part.slot) if name in presses[0].pieces):
        piece = _most_demanding(name, presses)
        text = ", ".join(filter(None, (piece.size, piece.material)))
        texts.append(text if name == part.slot.name else f"{labels.part_name(name)}: {text}")
    return "; ".join(texts)


def _most_demanding(name: str, presses: Sequence[Built]) -> Piece:
    """A shared motor is ordered for the largest pull on its shaft. Any other piece reads alike in all."""

    def pull_n(press: Built) -> float:
        return 0.0 if "pulley_bearings" in press.pieces else press.data["figures"]["belt.pull_n"] or 0.0

    return max(presses, key=pull_n).pieces[name]


def range_pieces(presses: Sequence[Built]) -> list[RangePiece]:
    """The same part of several presses is one line. Lines of one name stand together."""
    lines: dict[str, dict[Hashable, list[Built]]] = {}
    for press in presses:
        for name, piece in press.pieces.items():
            same = press.part_with(name) or (piece.size if name.startswith(_BEARINGS) else press.case)
            lines.setdefault(name, {}).setdefault(same, []).append(press)
    return [_line(name, having) for name, of_name in lines.items() for having in of_name.values()]


def _line(name: str, presses: Sequence[Built]) -> RangePiece:
    piece, part = _most_demanding(name, presses), presses[0].part_with(name)
    is_bored = len(presses) > 1 and part is not None and part.slot.kind in _BORED
    return {
        "name": name,
        "cases": [press.case for press in presses],
        "count": sum(press.quantity * (press.pieces[name].number or 0) for press in presses) or None,
        "material": piece.material,
        "size": piece.size,
        "bores_mm": [press.bore_mm(name) for press in presses] if is_bored else [],
        "mass_kg": sum(press.quantity * press.pieces[name].mass_kg for press in presses),
    }
