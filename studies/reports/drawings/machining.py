"""What is cut into a shaft beyond its calculated shape: the hubs' grooves, and chamfers."""

import cmath
import math
from dataclasses import dataclass

from crankpress.studies.reports.remarks import designation
from crankpress.studies.reports.shaft_outline import extension
from crankpress.studies.results.design_types import DesignData, ShaftData
from crankpress.studies.results.schema import present

_JOINT = "main_shaft.hub"
# Suggestions: up to a diameter, the chamfer's leg.
_CHAMFERS = ((30, 1.0), (50, 1.6), (80, 2.0), (120, 2.5), (180, 3.0), (260, 4.0), (360, 5.0), (math.inf, 6.0))
_SPLINE_FLANK = math.radians(30)


@dataclass(frozen=True)
class HubGrooves:
    """The grooves of a shaft's hubs, which run along each of the ``spans``."""

    kind: str
    designation: str
    diameter: float
    count: int
    width: float
    depth: float
    spans: list[tuple[float, float]]

    @property
    def is_splined(self) -> bool:
        return "splines" in self.kind

    def grooves(self) -> list[list[complex]]:
        """Each one's corners in the shaft's section, anticlockwise from its surface to its surface.

        The imaginary axis points to the crank. An involute flank is taken as straight.
        """
        radius, floor, half = self.diameter / 2, self.diameter / 2 - self.depth, self.width / 2

        def on_circle(radius: float, aside: float) -> complex:
            return complex(math.sqrt(max(radius**2 - aside**2, 0)), aside)

        if self.kind == "tangential-keys":
            notch = [complex(radius), complex(floor), complex(floor, math.sqrt(radius**2 - floor**2))]
            first = [corner * cmath.rect(1, math.radians(150)) for corner in notch]
            return [[-corner.conjugate() for corner in reversed(first)], first]
        if self.kind == "keys":
            side = [complex(floor, half), on_circle(radius, half)]
        elif self.kind == "splines":
            splay = self.depth / 2 * math.tan(_SPLINE_FLANK)
            side = [on_circle(floor, half - splay), on_circle(radius, half + splay)]
        else:
            # Here the width is a tooth's.
            side = [on_circle(each, -half) * cmath.rect(1, math.pi / self.count) for each in (floor, radius)]
        groove = [*(corner.conjugate() for corner in reversed(side)), *side]
        return [
            [corner * cmath.rect(1, math.tau * k / self.count) for corner in groove]
            for k in range(self.count)
        ]


def joint(shown: DesignData) -> HubGrooves | None:
    """It is as long as its check counts on, and begins at the seat's outer end."""
    if not (sizes := shown["joint_sizes"].get(_JOINT)):
        return None
    shaft, length = present(shown["shaft"]), sizes["length_mm"]
    spans: list[tuple[float, float]] = []
    for seat in (each for each in shaft["segments"] if each["kind"] == "seat"):
        start, end = seat["start_mm"] - extension(shown), seat["start_mm"] + seat["length_mm"]
        # No groove is cut into a fillet.
        cut = min(length, end - start - max(seat["fillets_mm"]))
        spans.append((end - cut, end) if spans else (start, start + cut))
    return grooves_of(shown, _JOINT, spans)


def grooves_of(shown: DesignData, check: str, spans: list[tuple[float, float]]) -> HubGrooves:
    sizes = shown["joint_sizes"][check]
    return HubGrooves(
        sizes["joint"],
        designation(check, shown),
        sizes["diameter_mm"],
        sizes["count"],
        sizes["width_mm"],
        sizes["depth_mm"],
        spans,
    )


def chamfer(shaft: ShaftData) -> float:
    """The leg of the 45° chamfer at both ends."""
    diameter = min(shaft["segments"][end]["diameter_mm"] for end in (0, -1))
    return next(leg for up_to, leg in _CHAMFERS if diameter <= up_to)
