"""What one operation asks of a press."""

from dataclasses import dataclass, replace

import numpy as np

from crankpress.model.basics.units import JOULE
from crankpress.model.press.linkage import CrankSlider

_ARM_SAMPLES = 91


@dataclass(frozen=True, kw_only=True)
class OperationLoad:
    """An operation as the press sees it. ``model/operations`` works it out from the part.

    Attributes:
        name: Shown in reports.
        points: Height above bottom dead centre in mm and force in N, from the first touch down. The force
            of a holder, a pad or a stripper is included.
        least_stroke: The shortest stroke, in mm, with which the stock goes in and the part comes out.
        parts_per_minute: None takes the press's own stroke use.
        contact_speed: The largest speed of the slide at the first touch, in m/s. None is no limit.
        cuts: Whether the punch breaks through the stock.
        reverse_load: ρ, the pull on the slide that follows, as a share of the force.
    """

    name: str
    points: tuple[tuple[float, float], ...]
    least_stroke: float
    parts_per_minute: float | None = None
    contact_speed: float | None = None
    cuts: bool = False
    reverse_load: float = 0.0

    @property
    def peak_force(self) -> float:
        return max(force for _, force in self.points)

    @property
    def first_touch(self) -> float:
        """The height in mm at which the load begins."""
        return self.points[0][0]

    @property
    def work_j(self) -> float:
        heights, forces = np.array(self.points[::-1]).T
        return float(np.trapezoid(forces, heights)) / JOULE

    def contact_arm(self, linkage: CrankSlider) -> float:
        """dS/dα in mm at the first touch. A load that begins above mid-stroke meets the slide's top speed."""
        angles = np.linspace(0, linkage.angle_at(self.first_touch), _ARM_SAMPLES)
        return float(linkage.motion(angles).ideal_arm.max())

    def scaled(self, *, force: float = 1.0, height: float = 1.0) -> "OperationLoad":
        return replace(self, points=tuple((at * height, load * force) for at, load in self.points))
