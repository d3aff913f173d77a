"""The note's title page, its abstract, and the chapter of initial data."""

import math

from crankpress.model.analysis.steps import quantities
from crankpress.model.basics.units import KN
from crankpress.studies.locale import _, ngettext
from crankpress.studies.reports import names, words
from crankpress.studies.reports.note import conclusion, figures, text
from crankpress.studies.reports.note.note import Note
from crankpress.studies.reports.note.operations import operations
from crankpress.studies.reports.note.sources import source_text
from crankpress.studies.results.origin import outdated

_BLANK = "_" * 24
# A longer graph is a record, which only its figure can show.
_MOST_POINTS = 10


def title_page(note: Note) -> None:
    write, press = note.document.paragraph, note.data["press"]
    for blank in (_("institution or company"), _("department")):
        write(_BLANK * 2, "Subtitle")
        write(f"({blank})", "TableText", properties='<w:jc w:val="center"/>')
    write(_("Explanatory note"), "Title")
    write(_("Calculation of the main shaft and the drive of a crank press"), "Subtitle")
    if press["name"]:
        write(text.bold(text.verbatim(press["name"])), "Subtitle")
    duty = _("{type}; nominal force {force} kN")
    write(
        duty.format(type=names.press_type(press["type"]), force=words.number(press["force_kn"], 6)),
        "Subtitle",
    )
    for index, blank in enumerate((_("Made by"), _("Group or office"), _("Checked by"), _("Date"))):
        look = f'<w:spacing w:before="{160 if index else 2200}"/><w:jc w:val="right"/>'
        write(f"{blank} {_BLANK}", "Normal", properties=look)
    write(
        _("City {blank}, year {short}").format(blank=_BLANK, short=_BLANK[:6]),
        "Subtitle",
        properties='<w:spacing w:before="2200"/>',
    )


def abstract(note: Note) -> None:
    note.document.paragraph(_("Abstract"), "FrontHeading", properties="<w:pageBreakBefore/>")
    if outdated(note.data):
        warning = _(
            "This result was computed by another version of the program. The note shows what the result "
            "holds, without the intermediate steps. Compute it again before you use it."
        )
        note.document.paragraph(text.alarming(warning))
    elif note.calculation.left_out:
        note.document.paragraph(
            _("For some checks the note shows only the last formula, without the steps before it.")
        )
    for sentences in conclusion.summary(note):
        note.document.paragraph(sentences)
    note.document.contents()


def initial_data(note: Note) -> None:
    document, press = note.document, note.data["press"]
    note.chapter(_("Initial data"), new_page=True)
    document.heading(_("How to read this note"), 2)
    document.paragraph(
        _(
            "The calculation follows a textbook on crank presses. Each step gives its formula, the numbers "
            "put in, and the result. Its source stands in brackets: a place in the textbook, or “derived” "
            "for what follows from mechanics and geometry. The word “{assumed}” marks a rule or a value that "
            "is not the textbook's: compare it with your own practice."
        ).format(assumed=source_text("assumed"))
    )
    document.paragraph(
        _(
            "Lengths are in millimetres, forces in newtons and stresses in megapascals, unless another unit "
            "is shown. A formula holds the factors that convert its units. The program does not round "
            "between steps, so a calculator may differ from it by one in the fourth digit. The utilisation "
            "is the share of a limit that is used; a condition is met up to 100 %."
        )
    )
    document.heading(_("The press"), 2)
    values = {
        "force": press["force_kn"] * KN,
        "stroke": press["stroke_mm"],
        "least_stroke": press["least_stroke_mm"],
        "rate": press["rate_rpm"],
        "nominal_angle": math.radians(press["nominal_angle_deg"]),
        "rod_ratio": press["rod_ratio"],
        "friction": press["friction"],
        "stroke_use": press["stroke_use"],
    }
    steps = [quantities.quantity(name, value) for name, value in values.items() if value]
    rows = [[_(step.meaning), *note.steps.cells(step), note.steps.source(step)] for step in steps]
    rows.append([_("Type of press"), "", names.press_type(press["type"]), ""])
    rows.append(
        [_("Way of working"), "", _("continuous") if press["continuous"] else _("single strokes"), ""]
    )
    rows.append([_("Number of cranks"), "", str(press["cranks"]), ""])
    rows += [note.variable_row(name) for name in ("gear_stages", "clutch_shaft") if name in note.design]
    note.values(_("Table {number} describes the press."), _("Data of the press"), rows)
    if note.data["operations"]:
        operations(note)
    else:
        _load_graph(note)


def _load_graph(note: Note) -> None:
    document, graph = note.document, note.data["load_graph"]
    document.heading(_("Load graph"), 2)
    if "load_graph" in note.data["brief"]["press"]:
        count = len(graph["travel_mm"])
        lead = ngettext(
            "Figure {number} shows the given load graph, which has {count} point.",
            "Figure {number} shows the given load graph, which has {count} points.",
            count,
        ).replace("{count}", str(count))
    else:
        lead = _("Figure {number} shows the load graph ({source}).").replace("{source}", source_text("usual"))
    drawn = figures.load_graphs(note.data, {_("Load graph"): (graph["travel_mm"], graph["force_kn"])})
    document.figure(lead, _("Force on the slide against its height"), drawn)
    if len(graph["travel_mm"]) <= _MOST_POINTS:
        rows = [
            [_("Point"), *map(str, range(1, len(graph["travel_mm"]) + 1))],
            [_("Height, mm"), *map(words.number, graph["travel_mm"])],
            [_("Crank angle, °"), *map(words.number, graph["angle_deg"])],
            [_("Force, kN"), *map(words.number, graph["force_kn"])],
        ]
        lead = _("The graph is straight between the points of table {number}.")
        document.table(lead, _("Points of the load graph"), rows, [2.6] + [1] * len(graph["travel_mm"]))
