"""What makes a sketch a sheet: its letters' size, notes, a parts list, the title block and the frame."""

import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import accumulate

from crankpress.studies.locale import ENGLISH, N_, _, language
from crankpress.studies.reports.drawings.sketch import Box, Sketch, Text
from crankpress.studies.reports.words import number
from crankpress.studies.results.design_types import ShaftData
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import shown_design
from crankpress.studies.results.verdicts import Verdict

# ISO 3098's heights, and on in the same steps.
_LETTERS = (1.8, 2.5, 3.5, 5, 7, 10, 14, 20, 28, 40, 56, 80)
# In letters.
_ROW, _PADDING, _MARGIN = 1.9, 0.6, 4.0
# In characters.
_TITLE_BLOCK, _NOTES = (12, 64), 84
_HEADLINES: dict[str, str] = {
    Verdict.PARTIAL: N_("Checked in part"),
    Verdict.FAILS: N_("Fails"),
    Verdict.INFEASIBLE: N_("No design can pass"),
    Verdict.NOT_FOUND: N_("No design found"),
}
_WIDEST = "MWmw@%ЖШЩЮЫФМДжшщюм"


def letter_up_to(height: float) -> float:
    return max((letter for letter in _LETTERS if letter <= height), default=_LETTERS[0])


def printable(text: str) -> str:
    """One line, without control characters."""
    return "".join(each if each.isprintable() else " " for each in text)


def named(title: str, shaft: ShaftData) -> str:
    """With the scheme's key, which is English. Other languages know a scheme by the textbook's figure."""
    if language() == ENGLISH:
        return f"{title}: {shaft['scheme']}"
    return _("{title}, by figure {figure} of the textbook").format(title=title, figure=shaft["figure"])


def caution(data: DesignResult) -> str:
    """What every file for CAD says of a design that has not passed as it stands."""
    verdict = ""
    if data["verdict"] != Verdict.PASSES:
        verdict = _("{verdict}: SEE THE REPORT.").format(verdict=_(_HEADLINES[data["verdict"]]).upper())
    if shown_design(data)["filled_in"]:
        verdict = (verdict or _("PASSES.")) + " " + _("SOME SIZES ARE ASSUMED, NOT MEASURED.")
    if data.get("outdated"):
        verdict += " " + _("Out of date: computed by another version. Run it again before you use it.")
    return verdict.strip()


def _wrapped(text: str, characters: int) -> list[str]:
    """Capitals and ideographs take more room than the usual mix."""
    text = printable(text)
    room = sum(
        1.7
        if each in _WIDEST or unicodedata.east_asian_width(each) in "WF"
        else 1.15
        if each.isupper()
        else 1.0
        if "а" <= each <= "џ"
        else 0.9
        for each in text
    )
    return textwrap.wrap(text, max(int(characters * min(len(text) / (room or 1), 1)), 4)) or [""]


def add_notes(sketch: Sketch, notes: Sequence[str], left: float, top: float) -> None:
    """Numbered, from a corner down."""
    for place, note in enumerate(notes, 1):
        sketch.texts.append(Text(f"{place}.", (left, top - sketch.letter), centred=False))
        for line in _wrapped(note, _NOTES):
            sketch.texts.append(Text(line, (left + 3 * sketch.letter, top - sketch.letter), centred=False))
            top -= _ROW * sketch.letter


def add_table(
    sketch: Sketch, rows: Sequence[Sequence[str]], widths: Sequence[int], left: float, top: float
) -> Box:
    """From a corner down; ``widths`` are in characters."""
    padding, row_height, y = _PADDING * sketch.letter, _ROW * sketch.letter, top
    edges = list(accumulate((sketch.width("0" * width) + 2 * padding for width in widths), initial=left))
    for row in rows:
        sketch.lines("FRAME", [((left, y), (edges[-1], y))])
        cells = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
        sketch.texts += [
            Text(line, (x + padding, y - padding / 2 - (index + 0.5) * row_height), centred=False)
            for x, cell in zip(edges, cells, strict=False)
            for index, line in enumerate(cell)
            if line
        ]
        y -= max(map(len, cells)) * row_height + padding
    sketch.lines("FRAME", [((left, y), (edges[-1], y)), *(((x, y), (x, top)) for x in edges)])
    return Box(left, y, edges[-1], top)


def add_frame(sketch: Sketch, data: DesignResult, fields: Mapping[str, str], clear_of: float) -> None:
    """The title block goes into the lower right corner, right of x = ``clear_of`` and under all else."""
    press, margin = data["press"], _MARGIN * sketch.letter
    duty = _("{force} kN, stroke {stroke} mm, {rate} strokes/min").format(
        force=number(press["force_kn"], 6),
        stroke=number(press["stroke_mm"], 6),
        rate=number(press["rate_rpm"], 6),
    )
    rows = [
        (_("Press"), press["name"]),
        (_("Duty"), duty),
        *fields.items(),
        (_("Verdict"), caution(data) or _("Passes")),
        (_("Scale"), _("1:1, mm; first-angle projection")),
        (_("Calculated"), f"crankpress {data['version']}"),
    ]
    rows = [*(row for row in rows if row[1]), (_("Drawn"), ""), (_("Approved"), "")]
    size, drawn = add_table(Sketch(sketch.letter), rows, _TITLE_BLOCK, 0, 0), sketch.bounds()
    left = max(drawn.right + margin - size.width, clear_of + margin)
    bottom = min(
        drawn.bottom - margin, sketch.bounds(right_of=left - margin / 2).bottom - margin - size.height
    )
    block = add_table(sketch, rows, _TITLE_BLOCK, left, bottom + size.height)
    sketch.loop("FRAME", Box(drawn.left - margin, bottom, block.right, drawn.top + margin).corners)
