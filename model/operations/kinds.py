"""The kinds of operation: the values that each takes, and its load."""

from dataclasses import fields

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.settings import Settings
from crankpress.model.operations import bending, blanking, drawing
from crankpress.model.operations.operation import Forming, Operation
from crankpress.model.press.operation_load import OperationLoad

OF_ANY_KIND = ("name", "kind", "parts_per_minute")
_SHEET = ("material", "thickness", "tensile_strength", "shear_strength")
KEYS = {
    "blanking": (
        *_SHEET,
        *("diameter", "cut_length", "penetration", "punch_shear", "die_entry", "stripping", "reverse_load"),
    ),
    "bending": (*_SHEET, "length", "die", "die_opening", "depth", "pad_force", "bottoming_force"),
    "drawing": (*_SHEET, "diameter", "blank_diameter", "depth", "holder_force", "contact_speed"),
    "graph": ("load_graph", "contact_speed", "reverse_load"),
}


def forming_of(operation: Operation, settings: Settings) -> Forming:
    """Raises ``PressError`` for a value that is missing, impossible, or of another kind of operation."""
    own = KEYS[operation.kind]
    for key in (each.name for each in fields(operation)):
        if getattr(operation, key) is not None and key not in (*OF_ANY_KIND, *own):
            raise PressError(
                key, f"an operation of kind {operation.kind} has none. It takes: {', '.join(own)}"
            )
    if operation.kind == "graph":
        return _of_graph(operation, settings)
    module = {"blanking": blanking, "bending": bending, "drawing": drawing}[operation.kind]
    return module.forming(operation, settings)


def _of_graph(operation: Operation, settings: Settings) -> Forming:
    points = operation.required("load_graph", "its points of height and force, or a file")
    loaded = [index for index, (_, force) in enumerate(points) if force > 0]
    points = points[max(loaded[0] - 1, 0) : loaded[-1] + 2]
    load = OperationLoad(
        name=operation.name,
        points=points,
        least_stroke=points[0][0] + settings.least_punch_lift,
        parts_per_minute=operation.parts_per_minute,
        contact_speed=operation.contact_speed,
        reverse_load=operation.reverse_load or 0.0,
    )
    return Forming(load=load, force=load.peak_force, work_j=load.work_j, terms={}, values={})
