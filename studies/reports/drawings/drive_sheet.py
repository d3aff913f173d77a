"""The drive's assembly drawing: its plan, and the parts list."""

from crankpress.studies.locale import N_, _
from crankpress.studies.reports.drawings.pieces import assembled
from crankpress.studies.reports.drawings.plan import extent, plan
from crankpress.studies.reports.drawings.sheet import add_frame, add_notes, add_table, letter_up_to, named
from crankpress.studies.reports.drawings.sketch import Sketch
from crankpress.studies.reports.parts_list import parts_list
from crankpress.studies.reports.words import number
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present, shown_design

_COLUMNS = {
    N_("No."): 4,
    N_("Part"): 16,
    N_("Count"): 6,
    N_("Material"): 18,
    N_("Size, mm"): 52,
    N_("All, kg"): 8,
}
_LETTERS_ACROSS = 140
_NOTES = (
    N_("All shafts are laid out in one plane, together with the crank. Twin shafts are shown once."),
    N_("Overhangs are measured from the frame's outer faces, which are the phantom lines."),
    N_("The clutch, the brake, the motor, its pulley and the rolling bearings show only their outer sizes."),
)
_PULLEY_NOTE = N_(
    "The pulley's own bearings and coupling are not drawn: leave room for them before the motor."
)


def drive_sheet(data: DesignResult) -> Sketch:
    shown = shown_design(data)
    whole = extent(assembled(shown))
    sketch = plan(shown, letter_up_to(max(whole.width, whole.height) / _LETTERS_ACROSS))
    rows = [
        [str(index), name, number(count), material, size, number(mass, 3)]
        for index, (name, count, material, size, mass) in enumerate(parts_list(data).rows, 1)
    ]
    drawn = sketch.bounds()
    top, gap = drawn.bottom - 4 * sketch.letter, 4 * sketch.letter
    table = add_table(sketch, [list(map(_, _COLUMNS)), *rows], list(_COLUMNS.values()), drawn.left, top)
    notes = (*_NOTES, _PULLEY_NOTE) if "pulley_bearings" in shown["masses_kg"] else _NOTES
    add_notes(sketch, list(map(_, notes)), table.right + gap, top)
    fields = {
        _("Assembly"): named(_("Drive"), present(shown["shaft"])),
        _("Mass"): _("{mass} kg").format(mass=number(shown["mass_kg"])),
    }
    add_frame(sketch, data, fields, table.right)
    return sketch
