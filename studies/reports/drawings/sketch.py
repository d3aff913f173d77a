"""A drawing as plain shapes at 1:1 in mm, which the report's chart and the DXF files both show."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from crankpress.studies.locale import decimal
from crankpress.studies.reports.shaft_outline import Line, Point

Layer: TypeAlias = Literal["OUTLINE", "HIDDEN", "AXES", "SECTIONS", "NOTES", "THIN", "PHANTOM", "FRAME"]

# A character's width over the capitals' height, with room for the wider fonts that stand in for Arial.
_CHARACTER = 0.88


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        across, up = zip(*points, strict=True)
        return cls(min(across), min(up), max(across), max(up))

    @property
    def corners(self) -> list[Point]:
        return [
            (self.left, self.bottom),
            (self.right, self.bottom),
            (self.right, self.top),
            (self.left, self.top),
        ]

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)


@dataclass(frozen=True)
class Area:
    """A cut face, hatched at an angle and ``spacing`` letters apart; with no spacing, filled."""

    part: str
    loops: list[list[Point]]
    angle: float = 45.0
    spacing: float = 0.0


@dataclass(frozen=True)
class Text:
    """``at`` is its middle, or the middle of its left end."""

    text: str
    at: Point
    layer: Layer = "NOTES"
    centred: bool = True
    upright: bool = False


@dataclass(frozen=True)
class Dimension:
    """The distance between two points along x, or along y if ``upright``, shown on the line at ``level``.

    ``<>`` in its ``pattern`` stands for the measure, and ``at`` is the middle of that text.
    """

    start: Point
    end: Point
    level: float
    upright: bool
    pattern: str
    at: Point

    @property
    def ends(self) -> Line:
        start, end = ((self.level, y) if self.upright else (x, self.level) for x, y in (self.start, self.end))
        return start, end

    @property
    def label(self) -> Text:
        return Text(self.pattern.replace("<>", measure(math.dist(*self.ends))), self.at, upright=self.upright)


@dataclass(frozen=True)
class Radius:
    """A fillet's radius. Its line runs from the arc through the centre to a ``knee``, then under its text."""

    centre: Point
    radius: float
    knee: Point
    pattern: str
    at: Point

    @property
    def label(self) -> Text:
        return Text(self.pattern.replace("<>", f"R{measure(self.radius)}"), self.at)


def measure(length: float) -> str:
    return decimal(f"{length:.2f}".rstrip("0").rstrip("."))


@dataclass
class Sketch:
    """Its capitals are ``letter`` high.  An arc is its centre, radius, and two angles anticlockwise."""

    letter: float
    paths: list[tuple[Layer, Sequence[Point]]] = field(default_factory=list)
    arcs: list[tuple[Layer, Point, float, float, float]] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    radii: list[Radius] = field(default_factory=list)
    dots: list[Point] = field(default_factory=list)

    def lines(self, layer: Layer, paths: Iterable[Sequence[Point]]) -> None:
        self.paths += [(layer, path) for path in paths]

    def loop(self, layer: Layer, corners: Sequence[Point]) -> None:
        self.paths.append((layer, [*corners, corners[0]]))

    def circle(self, layer: Layer, centre: Point, radius: float) -> None:
        self.arcs.append((layer, centre, radius, 0.0, 360.0))

    def width(self, text: str) -> float:
        return _CHARACTER * self.letter * len(text)

    def box(self, text: Text) -> Box:
        (x, y), along, across = text.at, self.width(text.text) / 2, 0.6 * self.letter
        if text.upright:
            return Box(x - across, y - along, x + across, y + along)
        x += 0 if text.centred else along
        return Box(x - along, y - across, x + along, y + across)

    def dimension(
        self,
        start: Point,
        end: Point,
        level: float,
        *,
        upright: bool = False,
        pattern: str = "<>",
        share: float = 0.5,
        beyond: int = 1,
    ) -> None:
        """Its text stands at a ``share`` of its line, or if too long, ``beyond`` the high or low end."""
        low, high = sorted(point[upright] for point in (start, end))
        if high - low < 0.005:
            return
        half = self.width(pattern.replace("<>", measure(high - low))) / 2 + 0.2 * self.letter
        along = min(max(low + share * (high - low), low + half), high - half)
        if high - low < 2 * half:
            along = high + half + self.letter if beyond > 0 else low - half - self.letter
        at = (level - 0.85 * self.letter, along) if upright else (along, level + 0.85 * self.letter)
        self.dimensions.append(Dimension(start, end, level, upright, pattern, at))

    def radius(self, centre: Point, radius: float, way: Point, pattern: str) -> None:
        """``way`` is the signs of x and y that lead away from the arc."""
        x, y = (at + sign * 2.2 * self.letter for at, sign in zip(centre, way, strict=True))
        half = self.width(pattern.replace("<>", f"R{measure(radius)}")) / 2 + 0.2 * self.letter
        self.radii.append(
            Radius(centre, radius, (x, y), pattern, (x + way[0] * half, y + 0.85 * self.letter))
        )

    def chain(self, points: Sequence[Point], level: float) -> float:
        """Dimensions from point to point along x; short ones go lower. Returns the lowest level."""
        free_from: list[float] = []
        lowest = level
        for start, end in pairwise(points):
            room = self.width(measure(end[0] - start[0])) + 0.4 * self.letter
            row = 0
            if end[0] - start[0] < room:
                row = next((row for row, x in enumerate(free_from) if x <= start[0]), len(free_from)) + 1
                free_from[row - 1 : row] = [end[0] + room + 2 * self.letter]
            self.dimension(start, end, level - 2.4 * row * self.letter)
            lowest = min(lowest, level - 2.4 * row * self.letter)
        return lowest

    @property
    def labels(self) -> list[Text]:
        return [*self.texts, *(each.label for each in self.dimensions), *(each.label for each in self.radii)]

    def bounds(self, right_of: float = -math.inf, below: float = math.inf) -> Box:
        points = [point for _, path in self.paths for point in path]
        points += [(x + side * r, y + side * r) for _, (x, y), r, *_ in self.arcs for side in (-1, 1)]
        points += [point for each in self.dimensions for point in each.ends]
        points += [point for text in self.labels for point in self.box(text).corners]
        # The upper right corner stands for a region that is empty.
        within = [(x, y) for x, y in points if x >= right_of and y <= below]
        return Box.around(within or [Box.around(points).corners[2]])
