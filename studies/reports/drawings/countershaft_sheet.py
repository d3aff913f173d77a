"""A countershaft's drawing: from the side, and cut through its hubs' joints."""

from typing import cast

from crankpress.model.basics.materials import COUNTERSHAFT_STEELS
from crankpress.studies.locale import _
from crankpress.studies.reports import names
from crankpress.studies.reports.drawings import machining, shaft_views
from crankpress.studies.reports.drawings.machining import HubGrooves
from crankpress.studies.reports.drawings.pieces import Piece, assembled
from crankpress.studies.reports.drawings.shaft_views import Finish
from crankpress.studies.reports.drawings.sheet import add_frame, add_notes
from crankpress.studies.reports.drawings.sketch import Sketch, measure
from crankpress.studies.reports.shaft_outline import Outline
from crankpress.studies.reports.words import mass
from crankpress.studies.results.design_types import DesignData, ShaftData
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present, shown_design

_FINISHES: dict[str, Finish] = {"journal": ("m6", 0.8), "end": shaft_views.SEAT}


def drawn_countershafts(shown: DesignData) -> list[int]:
    """The numbers of those that the result places."""
    return sorted({each.shaft for each in assembled(shown) if each.part.startswith("countershaft")})


def countershaft_sheet(data: DesignResult, number: int) -> Sketch:
    """x runs along the shaft from its end on the side of the main shaft's drive."""
    shown, key = shown_design(data), f"countershaft_{number}"
    design, pieces = present(shown["design"]), [each for each in assembled(shown) if each.shaft == number]
    steps = sorted((each for each in pieces if each.part == key), key=lambda each: each.start)
    diameter = design[f"countershaft_diameter_{number}"]
    radius = data["settings"]["shoulder_fillet"]["value"] * diameter
    profile, joints = _profile(steps, radius), _joints(shown, key, steps, pieces)
    outline = Outline(profile, chamfer=machining.chamfer(profile))
    sketch = shaft_views.sketch_for(outline)
    left_over = shaft_views.side_view(
        sketch,
        outline,
        joints,
        finish_of=lambda step: _FINISHES.get(step.kind),
        fillet_radius=radius,
        sections={},
    )
    shaft_views.lengths(sketch, outline, joints)
    left, top = 0.0, sketch.bounds().bottom - 5 * sketch.letter
    cuts = {joint.diameter: joint for joint in joints}
    for joint in cuts.values():
        left = shaft_views.joint_section(
            sketch, joint, _("Joint on Ø{diameter}").format(diameter=measure(joint.diameter)), left, top
        )
    grade = design[f"countershaft_steel_{number}"]
    steel = COUNTERSHAFT_STEELS.properties(COUNTERSHAFT_STEELS.keys.index(grade), diameter)
    notes = [
        _("Fillets at the bearings' shoulders R{radius}, ground. The strength check relies on them.").format(
            radius=measure(radius)
        ),
        shaft_views.strength_note(float(steel.ultimate), float(steel.yield_strength)),
        *(_("Hub joint: {joint}.").format(joint=joint.designation) for joint in cuts.values()),
        *([_(shaft_views.RUN_OUT)] if joints else []),
        _carried(pieces),
    ]
    add_notes(sketch, [*notes, *left_over, _(shaft_views.SUGGESTED)], left, top)
    count = shown["figures"][f"{key}.count"]
    fields = {
        _("Part"): names.part(key),
        _("Material"): names.material(grade),
        _("Pieces"): _("{count}, of {mass} kg").format(
            count=count, mass=mass(present(shown["masses_kg"][key]) / count)
        ),
    }
    add_frame(sketch, data, fields, sketch.bounds(below=top).right)
    return sketch


def _profile(steps: list[Piece], radius: float) -> ShaftData:
    """As much of a main shaft's data as its outline needs. Each journal has its fillet towards the middle."""
    middle = next(each for each in steps if each.kind == "middle")
    segments = [
        {
            "kind": each.kind,
            "start_mm": each.start - steps[0].start,
            "length_mm": each.end - each.start,
            "diameter_mm": each.diameter,
            "offset_mm": 0.0,
            "fillets_mm": [
                radius if x in (middle.start, middle.end) and each is not middle else 0.0
                for x in (each.start, each.end)
            ],
        }
        for each in steps
    ]
    length = steps[-1].end - steps[0].start
    return cast(ShaftData, {"segments": segments, "length_mm": length, "axle_diameter_mm": None})


def _joints(shown: DesignData, key: str, steps: list[Piece], pieces: list[Piece]) -> list[HubGrooves]:
    """Each is as long as its check counts on, from its hub's face that is nearer to the shaft's end."""
    first, last, found = steps[0].start, steps[-1].end, []
    middle = next(each for each in steps if each.kind == "middle").middle
    for check, sizes in shown["joint_sizes"].items():
        if not check.startswith(f"{key}."):
            continue
        if check.endswith("pinion_hub"):
            faces = [
                each.start if each.middle < middle else each.end
                for each in pieces
                if each.part.startswith("pinion")
            ]
        else:
            hub = next(each for each in pieces if each.part.startswith(("wheel_", "flywheel")))
            faces = [first if hub.middle < middle else last]
        length = sizes["length_mm"]
        spans = [(face, face + length) if face < middle else (face - length, face) for face in faces]
        found.append(
            machining.grooves_of(shown, check, [(start - first, end - first) for start, end in sorted(spans)])
        )
    return found


def _carried(pieces: list[Piece]) -> str:
    rims = (each for each in pieces if each.kind in ("rim", "housing"))
    listed = [names.lowered(names.part(each.part)) for each in sorted(rims, key=lambda each: each.middle)]
    return _("From left to right it carries: {parts}.").format(parts=", ".join(listed))
