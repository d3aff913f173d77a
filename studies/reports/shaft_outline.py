"""The lines of a result's main shaft, in mm, with the crank up. The chart and the DXF both draw these."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

Point: TypeAlias = tuple[float, float]
Line: TypeAlias = tuple[Point, Point]


@dataclass(frozen=True)
class Step:
    """One segment seen from the side. A web is not ``round``."""

    kind: str
    left: float
    right: float
    bottom: float
    top: float
    round: bool

    @property
    def axis(self) -> float:
        return (self.bottom + self.top) / 2

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def at(self, share: float) -> float:
        return self.left + share * (self.right - self.left)


@dataclass(frozen=True)
class Fillet:
    """A quarter circle, anticlockwise from ``start_deg``."""

    centre: Point
    radius: float
    start_deg: float


class Outline:
    """``edges`` and ``fillets`` are seen; ``hidden`` is an axle in its block; ``axes`` are centre lines."""

    def __init__(self, shaft: Mapping[str, Any]) -> None:
        self.steps = _steps(shaft)
        self.length = shaft["length_mm"]
        self.bottom = min(step.bottom for step in self.steps)
        self.top = max(step.top for step in self.steps)
        self.edges: list[Line] = []
        self.fillets: list[Fillet] = []
        self.hidden: list[Line] = []
        # An axle is plain: the steps on it are another part's.
        radius = None if shaft["axle_diameter_mm"] else shaft["fillet_radius_mm"]
        for before, step, after in zip(
            [None, *self.steps], self.steps, [*self.steps[1:], None], strict=False
        ):
            self._flanks(step, before, after, radius)
            pair = [each for each in (before, step) if each]
            face = min(each.bottom for each in pair), max(each.top for each in pair)
            self.edges.append(((step.left, face[0]), (step.left, face[1])))
            if (axle := shaft["axle_diameter_mm"]) and step.height > axle:
                self.hidden += [((step.left, y), (step.right, y)) for y in (-axle / 2, axle / 2)]
        self.edges.append(((self.length, self.steps[-1].bottom), (self.length, self.steps[-1].top)))
        beyond = 0.015 * self.length
        self.axes: list[Line] = [((-beyond, 0), (self.length + beyond, 0))] + [
            ((step.left - beyond, step.axis), (step.right + beyond, step.axis))
            for step in self.steps
            if step.round and abs(step.axis) > 1e-9
        ]

    def under(self, x: float) -> Step:
        """The step at a place; of two that meet there, the one that stands higher."""
        return max((step for step in self.steps if step.left <= x <= step.right), key=lambda step: step.top)

    def _flanks(self, step: Step, before: Step | None, after: Step | None, radius: float | None) -> None:
        """A step's upper and lower line, ending in a fillet where a neighbour's face has room for one."""
        for y, up in ((step.top, 1), (step.bottom, -1)):
            ends = []
            for x, inward, beside in ((step.left, 1, before), (step.right, -1, after)):
                room = (beside.top - y if up > 0 else y - beside.bottom) if beside else 0
                if (
                    radius
                    and step.round
                    and step.kind != "seat"
                    and radius <= min(room, step.at(0.5) - step.left)
                ):
                    x += inward * radius
                    start = {(1, 1): 180, (-1, 1): 270, (-1, -1): 0, (1, -1): 90}[inward, up]
                    self.fillets.append(Fillet((x, y + up * radius), radius, start))
                ends.append((x, y))
            self.edges.append((ends[0], ends[1]))


def _steps(shaft: Mapping[str, Any]) -> list[Step]:
    steps = []
    for each in shaft["segments"]:
        left, half, axis = each["start_mm"], each["diameter_mm"] / 2, each["offset_mm"]
        is_round = each["kind"] != "web"
        steps.append(Step(each["kind"], left, left + each["length_mm"], axis - half, axis + half, is_round))
    if shaft["wheel_on"] == "block" and not shaft["axle_diameter_mm"]:
        # The wheels themselves join the journals to the pin, as webs would.
        top = max(step.top for step in steps)
        return [
            Step("wheel", step.left, step.right, step.bottom, top, False) if step.kind == "seat" else step
            for step in steps
        ]
    return steps
