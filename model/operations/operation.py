"""An operation as a brief gives it, and the load that is worked out from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from crankpress.model.basics import table
from crankpress.model.basics.errors import PressError
from crankpress.model.press.operation_load import OperationLoad

SHEET_MATERIALS = {row["key"]: row for row in table.rows("sheet_materials")}

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True, kw_only=True)
class Operation:
    """One stroke's job on a part, in mm, N and MPa. ``docs/brief.md`` says which values each kind takes.

    None is a value that is left out.
    """

    name: str = ""
    kind: Literal["blanking", "bending", "drawing", "graph"]
    parts_per_minute: float | None = None
    material: str | None = None
    thickness: float | None = None
    tensile_strength: float | None = None
    shear_strength: float | None = None
    diameter: float | None = None
    cut_length: float | None = None
    penetration: float | None = None
    punch_shear: float | None = None
    die_entry: float | None = None
    stripping: float | None = None
    length: float | None = None
    die: Literal["v", "channel", "edge"] | None = None
    die_opening: float | None = None
    pad_force: float | None = None
    bottoming_force: float | None = None
    blank_diameter: float | None = None
    depth: float | None = None
    holder_force: float | None = None
    contact_speed: float | None = None
    load_graph: Points | None = None
    reverse_load: float | None = None

    def required(self, key: str, advice: str) -> Any:
        """A value without which nothing can be computed. Raises ``PressError``."""
        if (value := getattr(self, key)) is None:
            raise PressError(key, f"the value is missing; {self.kind} needs {advice}")
        return value

    def of_material(self, key: str) -> float | None:
        """A value that is given, or else the material's."""
        if (given := getattr(self, key)) is not None:
            return given
        return float(SHEET_MATERIALS[self.material][key]) if self.material else None

    @property
    def sheet_thickness(self) -> float:
        return self.required("thickness", "the sheet's thickness")

    @property
    def sheet_tensile_strength(self) -> float:
        return self.of_material("tensile_strength") or self.required(
            "tensile_strength", "the sheet's tensile_strength, or a material"
        )


@dataclass(frozen=True, kw_only=True)
class Forming:
    """What an operation comes to.

    Attributes:
        load: All that the press sees of it.
        force: The largest force of the forming alone, in N, without a holder, a pad or a stripper.
        work_j: The work of the forming alone.
        formula: What gives the force, with each of ``terms`` named in braces.
        values: Each value that was used, given or not, by its key in a brief.
    """

    load: OperationLoad
    force: float
    work_j: float
    formula: str = ""
    terms: Mapping[str, float]
    values: Mapping[str, float]


def with_steady_force(points: Points, force: float) -> Points:
    """A forming's graph, with a holder's force added from the first touch to bottom dead centre."""
    if not force:
        return points
    added = [(height, load + force) for height, load in points]
    if points[-1][0] > 0:
        added.append((0.0, force))
    return ((points[0][0], 0.0), *added)
