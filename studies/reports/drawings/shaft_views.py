"""The views that the main shaft and the countershafts share: from the side, and through a hub's joint."""

import cmath
import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from crankpress.studies.locale import N_, _
from crankpress.studies.reports import names
from crankpress.studies.reports.drawings.machining import HubGrooves
from crankpress.studies.reports.drawings.sheet import letter_up_to
from crankpress.studies.reports.drawings.sketch import Area, Sketch, Text, measure
from crankpress.studies.reports.shaft_outline import Outline, Point, Step

# A surface's tolerance to ISO 286, and its roughness Ra in µm. Both are suggestions.
Finish = tuple[str, float]

SEAT: Finish = ("k6", 1.6)
SUGGESTED = N_(
    "Values marked * are suggestions from common practice, and are not calculated. Oil holes, centre holes, "
    "the hubs' retainers and tolerances of form are left to the designer."
)
RUN_OUT = N_("Only the joint's working length is drawn: add the tool's run-out.")
# So many letters fit across the thinnest step, so that its figure has room beside the centre line.
_LETTERS_ACROSS = 17


def sketch_for(outline: Outline) -> Sketch:
    return Sketch(letter_up_to(min(step.height for step in outline.steps) / _LETTERS_ACROSS))


def strength_note(ultimate_mpa: float | None, yield_mpa: float | None) -> str:
    return _(
        "After treatment: tensile strength at least {ultimate:g} MPa, yield point at least {least:g} MPa."
    ).format(ultimate=ultimate_mpa, least=yield_mpa)


def side_view(
    sketch: Sketch,
    outline: Outline,
    joints: Sequence[HubGrooves],
    *,
    finish_of: Callable[[Step], Finish | None],
    fillet_radius: float,
    sections: Mapping[str, float],
) -> list[str]:
    """Any other fillet is only suggested. ``sections`` are places by letter. Returns what found no room."""
    letter = sketch.letter
    sketch.lines("OUTLINE", outline.edges)
    sketch.lines("HIDDEN", outline.hidden)
    sketch.lines("AXES", outline.axes)
    for fillet in outline.fillets:
        sketch.arcs.append(("OUTLINE", fillet.centre, fillet.radius, fillet.start_deg, fillet.start_deg + 90))
        x, y = fillet.centre
        step = outline.under(x)
        if y < step.axis and step.right - step.left > sum(step.fillets) + 7 * letter * sum(
            map(bool, step.fillets)
        ):
            pattern = "<>" if fillet.radius == fillet_radius else "<>*"
            sketch.radius(fillet.centre, fillet.radius, (1 if x < step.at(0.5) else -1, -1), pattern)
    cuts, free_from = list(sections.values()), -math.inf
    for name, x in zip(sections, cuts, strict=True):
        top = outline.top + (7 if x < free_from else 5) * letter
        sketch.lines("SECTIONS", [((x, outline.under(x).bottom), (x, top))])
        sketch.texts.append(Text(name, (x, top + letter), "SECTIONS"))
        free_from = x + 1.5 * letter
    spans, unmarked = [span for joint in joints for span in joint.spans], {}
    for step in (step for step in outline.steps if step.round and step.kind != "extension"):
        # The longest stretch that no section's line crosses.
        edges = sorted({step.left, step.right, *(x for x in cuts if step.left < x < step.right)})
        longest = int(np.argmax(np.diff(edges)))
        x, finish = (edges[longest] + edges[longest + 1]) / 2, finish_of(step)
        if not any(start - letter < x < end + 2 * letter for start, end in spans):
            pattern, x = f"Ø<> {finish[0]}*" if finish else "Ø<>", x + 0.8 * letter
            sketch.dimension((x, step.bottom), (x, step.top), x, upright=True, pattern=pattern, share=0.75)
        start, end = max(edges[longest], step.left + step.fillets[0]), edges[longest + 1]
        if finish and end - start > 10.5 * letter:
            _roughness(sketch, ((start + end) / 2 - 4 * letter, step.top), finish[1])
        elif finish:
            unmarked[step.kind] = finish[1]
    for joint in joints:
        _grooves(sketch, joint)
    note = _("Roughness of the {surface}: Ra {roughness}*.")
    return [note.format(surface=names.word(kind), roughness=measure(each)) for kind, each in unmarked.items()]


def _roughness(sketch: Sketch, at: Point, roughness: float) -> None:
    """ISO 1302's symbol for a machined surface, with its tip at a point."""
    (x, y), letter, text = at, sketch.letter, f"Ra {measure(roughness)}*"
    strokes = [(0.8, 1.4), (-0.8, 1.4), (0, 0), (1.7, 3), (1.7 + sketch.width(text) / letter, 3)]
    sketch.lines("NOTES", [[(x + across * letter, y + up * letter) for across, up in strokes]])
    sketch.texts.append(Text(text, (x + 1.9 * letter, y + 2.05 * letter), centred=False))


def _grooves(sketch: Sketch, joint: HubGrooves) -> None:
    """Keyways by their edges, and splines by their root lines (ISO 6413)."""
    radius = joint.diameter / 2
    if joint.is_splined:
        heights, across = [side * (radius - joint.depth) for side in (-1, 1)], (-radius, radius)
    else:
        heights = sorted(
            {round(each.imag, 6) for groove in joint.grooves() for each in groove if each.real > 0}
        )
        across = heights[0], heights[-1]
    for start, end in joint.spans:
        sketch.lines("THIN" if joint.is_splined else "OUTLINE", [((start, y), (end, y)) for y in heights])
        sketch.lines("OUTLINE", [((x, across[0]), (x, across[1])) for x in (start, end)])


def lengths(sketch: Sketch, outline: Outline, joints: Sequence[HubGrooves]) -> None:
    """A groove that begins at no shoulder is placed from the shoulder or the groove before it."""
    letter, steps = sketch.letter, outline.steps
    level = outline.bottom - 8 * letter
    marks, lowest = [steps[0].left, *(step.right for step in steps)], level
    for (start, end), diameter in sorted((span, joint.diameter) for joint in joints for span in joint.spans):
        is_placed = any(math.isclose(x, mark, abs_tol=0.005) for x in (start, end) for mark in marks)
        points = [start, end] if is_placed else [max(mark for mark in marks if mark < start), start, end]
        lowest = min(lowest, sketch.chain([(x, -diameter / 2) for x in points], level))
        marks.append(end)
    if joints:
        level = lowest - 3 * letter
    edges = [(steps[0].left, steps[0].bottom)]
    edges += [
        (step.right, min(step.bottom, after.bottom))
        for step, after in zip(steps, [*steps[1:], steps[-1]], strict=True)
    ]
    sketch.dimension(edges[0], edges[-1], sketch.chain(edges, level) - 3 * letter)
    for step, x, inward in ((steps[0], steps[0].left, 1), (steps[-1], steps[-1].right, -1)):
        corners = (x, step.top - outline.chamfer), (x + inward * outline.chamfer, step.top)
        sketch.dimension(*corners, step.top + 4 * letter, pattern="<>×45°*", beyond=-inward)


def joint_section(sketch: Sketch, joint: HubGrooves, title: str, left: float, top: float) -> float:
    """From a corner down. Returns where the free room on its right begins."""
    letter, radius, grooves = sketch.letter, joint.diameter / 2, joint.grooves()
    centre = complex(left + 4 * letter + radius, top - 7 * letter - radius)

    def place(point: complex) -> Point:
        return (centre + point).real, (centre + point).imag

    sketch.texts.append(Text(title, (centre.real, top - letter)))
    boundary = []
    for groove, following in zip(grooves, [*grooves[1:], grooves[0]], strict=True):
        first = cmath.phase(groove[-1])
        last = first + (cmath.phase(following[0]) - first) % math.tau
        sketch.lines("OUTLINE", [[place(corner) for corner in groove]])
        sketch.arcs.append(("OUTLINE", place(0), radius, math.degrees(first), math.degrees(last)))
        turns = np.arange(first, last, 0.06)[1:].tolist()
        boundary += [*groove, *(cmath.rect(radius, turn) for turn in turns)]
    sketch.areas.append(Area("main_shaft", [[place(point) for point in boundary]], 45, 0.7))
    sketch.lines("AXES", [(place(-each), place(each)) for each in (radius + letter, 1j * (radius + letter))])
    pattern = "Ø<>" if joint.is_splined else f"Ø<> {SEAT[0]}*"
    column = centre.real - radius - 3 * letter
    sketch.dimension(place(-1j * radius), place(1j * radius), column, upright=True, pattern=pattern)
    if joint.kind == "keys":
        near, floor, _, far = grooves[0]
        sketch.dimension(place(near), place(far), centre.real + radius + 4 * letter, upright=True)
        sketch.dimension(place(floor), place(radius), centre.imag - radius - 3 * letter)
    return centre.real + radius + 10 * letter
