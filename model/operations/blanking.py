"""Blanking and piercing."""

import math

from crankpress.model.basics.errors import PressError
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import JOULE
from crankpress.model.operations.operation import Forming, Operation, Points, with_steady_force
from crankpress.model.press.operation_load import OperationLoad


def cutting_force(length: float, thickness: float, shear_strength: float) -> float:
    """The force of a flat punch, after Groover.

        F = L·t·τ

    Args:
        length: L, of all the edges that are cut, in mm.
        thickness: t, in mm.
        shear_strength: τ, in MPa.

    Returns:
        F, in N.
    """
    return length * thickness * shear_strength


def cutting_graph(force: float, start: float, cut: float, shear: float) -> Points:
    """A rectangle for a flat punch, and a trapezium of the same work for a sloped one. It is derived.

        F_peak = F·min(1, p·t/s),   over a travel of p·t + s

    Args:
        force: F, of a flat punch, in N.
        start: The height at which the punch meets the sheet, in mm.
        cut: p·t, how far the punch goes in before the sheet breaks, in mm.
        shear: s, the height of the slope on the punch, in mm.
    """
    peak, ramp = force * cut / max(cut, shear), min(cut, shear)
    end = max(start - cut - shear, 0.0)
    return (start, 0.0), (start - ramp, peak), (min(end + ramp, start - ramp), peak), (end, 0.0)


def forming(operation: Operation, settings: Settings) -> Forming:
    """The cut starts t + s + the entry into the die above bottom dead centre. The stripper's springs act
    from there down.
    """
    thickness, length = operation.sheet_thickness, _cut_length(operation)
    strength = _shear_strength(operation, settings)
    penetration = operation.of_material("penetration") or settings.usual_penetration
    shear = operation.punch_shear or 0.0
    entry = settings.usual_die_entry if operation.die_entry is None else operation.die_entry
    stripping = settings.usual_stripping if operation.stripping is None else operation.stripping
    pull = settings.cutting_pull if operation.reverse_load is None else operation.reverse_load

    force, start, cut = (
        cutting_force(length, thickness, strength),
        thickness + shear + entry,
        penetration * thickness,
    )
    graph = cutting_graph(force, start, cut, shear)
    formula, terms = "{L}·{t}·{τ}", {"L": length, "t": thickness, "τ": strength}
    if shear > cut:
        formula, terms = formula + "·{p}·{t}/{s}", terms | {"p": penetration, "s": shear}
    return Forming(
        load=OperationLoad(
            name=operation.name,
            points=with_steady_force(graph, stripping * force),
            least_stroke=start + settings.least_punch_lift,
            parts_per_minute=operation.parts_per_minute,
            cuts=True,
            reverse_load=pull,
        ),
        force=graph[1][1],
        work_j=force * cut / JOULE,
        formula=formula,
        terms=terms,
        values={
            "cut_length": length,
            "thickness": thickness,
            "shear_strength": strength,
            "penetration": penetration,
            "punch_shear": shear,
            "die_entry": entry,
            "stripping": stripping,
            "reverse_load": pull,
        },
    )


def _cut_length(operation: Operation) -> float:
    if operation.diameter is None:
        return operation.required("cut_length", "the cut_length of all edges, or the diameter of a round cut")
    if operation.cut_length is not None:
        raise PressError("cut_length", "give either diameter or cut_length, which counts all edges together")
    return math.pi * operation.diameter


def _shear_strength(operation: Operation, settings: Settings) -> float:
    if operation.shear_strength is None and operation.tensile_strength is not None:
        return settings.shear_ratio * operation.tensile_strength
    return operation.of_material("shear_strength") or operation.required(
        "shear_strength", "the sheet's shear_strength, its tensile_strength, or a material"
    )
