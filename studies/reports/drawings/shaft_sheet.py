"""The main shaft's drawing: from the side, from the end, and cut through a hub's joint."""

from functools import partial

from crankpress.studies.locale import _
from crankpress.studies.reports import names
from crankpress.studies.reports.curves import lettered_sections
from crankpress.studies.reports.drawings import machining, shaft_views
from crankpress.studies.reports.drawings.machining import HubGrooves
from crankpress.studies.reports.drawings.shaft_views import Finish
from crankpress.studies.reports.drawings.sheet import add_frame, add_notes, named
from crankpress.studies.reports.drawings.sketch import Sketch, measure
from crankpress.studies.reports.shaft_outline import Outline, Step, extension
from crankpress.studies.reports.words import mass
from crankpress.studies.results.design_types import DesignData, ShaftData
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present, shown_design

_FINISHES: dict[str, Finish] = {
    "journal": ("f7", 0.8),
    "pin": ("f7", 0.8),
    "eccentric": ("f7", 0.8),
    "seat": shaft_views.SEAT,
    "axle": ("h6", 0.8),
    "shrunk": ("u7", 1.6),
}


def shaft_sheet(data: DesignResult) -> Sketch:
    """x runs along the shaft as in the result, and y from its axis towards the crank."""
    shown = shown_design(data)
    shaft, joint = present(shown["shaft"]), machining.joint(shown)
    outline, joints = Outline(shaft, extension(shown), machining.chamfer(shaft)), [joint] if joint else []
    sketch = shaft_views.sketch_for(outline)
    left_over = shaft_views.side_view(
        sketch,
        outline,
        joints,
        finish_of=partial(_finish, shaft),
        fillet_radius=shaft["fillet_radius_mm"],
        sections={
            names.section_letter(name): each["x_mm"] for name, each in lettered_sections(shaft).items()
        },
    )
    shaft_views.lengths(sketch, outline, joints)
    _end_view(sketch, shaft, outline)
    left, top = outline.steps[0].left, sketch.bounds().bottom - 5 * sketch.letter
    if joint:
        left = shaft_views.joint_section(sketch, joint, _("Through the hub's joint"), left, top)
    add_notes(sketch, [*_notes(data, shown, outline, joint), *left_over, _(shaft_views.SUGGESTED)], left, top)
    each_kg = present(shown["masses_kg"]["main_shaft"]) / shaft["count"]
    fields = {
        _("Part"): named(_("Axle") if shaft["axle_diameter_mm"] else _("Main shaft"), shaft),
        _("Material"): names.material(present(shown["design"])["shaft_steel"]),
        _("Pieces"): _("{count}, of {mass} kg").format(count=shaft["count"], mass=mass(each_kg)),
    }
    add_frame(sketch, data, fields, sketch.bounds(below=top).right)
    return sketch


def _finish(shaft: ShaftData, step: Step) -> Finish | None:
    on_axle = {"journal": "axle", "seat": "shrunk" if shaft["wheel_on"] == "eccentric" else ""}
    return _FINISHES.get(on_axle.get(step.kind, step.kind) if shaft["axle_diameter_mm"] else step.kind)


def _end_view(sketch: Sketch, shaft: ShaftData, outline: Outline) -> None:
    """Seen from the drive side."""
    letter, throw, steps = sketch.letter, shaft["throw_mm"], outline.steps
    web = next((step for step in steps if step.width), None)
    half = max(step.width or step.height for step in steps) / 2
    x = outline.length + 16 * letter + half
    circles: dict[tuple[float, float], bool] = {}
    for index, step in enumerate(steps):
        if step.round:
            hidden = any(each.bottom <= step.bottom and step.top <= each.top for each in steps[:index])
            circles.setdefault((step.axis, step.height), hidden)
    for (axis, diameter), hidden in circles.items():
        sketch.circle("HIDDEN" if hidden else "OUTLINE", (x, axis), diameter / 2)
    reach = half + letter
    across = [((x - reach, y), (x + reach, y)) for y in (0, throw)]
    sketch.lines("AXES", [((x, outline.bottom - letter), (x, outline.top + letter)), *across])
    sketch.dimension((x + reach, 0), (x + reach, throw), x + half + 4 * letter, upright=True)
    if web:
        left, right = x - web.width / 2, x + web.width / 2
        corners = [(left, web.bottom), (right, web.bottom), (right, web.top), (left, web.top)]
        sketch.loop("OUTLINE", corners)
        sketch.dimension(corners[0], corners[1], outline.bottom - 4 * letter)
        sketch.dimension(corners[1], (x + reach, 0), x + half + 4 * letter, upright=True)
        sketch.dimension(corners[1], corners[2], x + half + 8 * letter, upright=True)


def _notes(data: DesignResult, shown: DesignData, outline: Outline, joint: HubGrooves | None) -> list[str]:
    shaft = present(shown["shaft"])
    radius, is_axle = shaft["fillet_radius_mm"], bool(shaft["axle_diameter_mm"])
    if is_axle:
        fillets = _(
            "The axle is plain, and is checked as if it had fillets R{radius}. What turns on it is drawn "
            "without its bushes and its wheel."
        )
    elif data["settings"].get("fillet_hardening", {"value": 1})["value"] > 1:
        fillets = _("Fillets R{radius}, rolled. The strength check relies on them.")
    else:
        fillets = _("Fillets R{radius}, ground. The strength check relies on them.")
    notes = [f"{names.choice('scheme', shaft['scheme'])}.", fillets.format(radius=measure(radius))]
    if small := sorted({each.radius for each in outline.fillets} - {radius}):
        notes.append(
            _("Fillets at low steps: {radii}.").format(
                radii=", ".join(f"R{measure(each)}*" for each in small)
            )
        )
    if shaft["wheel_on"] == "block" and not is_axle:
        notes.append(_("Each web is part of a wheel."))
    if steel := shaft["steel"]:
        notes.append(shaft_views.strength_note(steel["ultimate_mpa"], steel["yield_mpa"]))
    # The first release stored only the joint's kind, in English.
    if kind := joint.designation if joint else _(shown["joints"].get("main_shaft.hub", "")):
        notes.append(_("Hub joint: {joint}.").format(joint=kind))
    if joint:
        notes.append(_(shaft_views.RUN_OUT))
    if joint and not present(shown["design"])["clutch_shaft"]:
        notes.append(_("The clutch's hub sits on the joint, and the wheel's bearings on the seat beside it."))
    return [*notes, _("Letters mark the sections that are checked in the report.")]
