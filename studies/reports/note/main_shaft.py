"""The note's chapters on the linkage and the main shaft."""

from collections.abc import Mapping

import numpy as np

from crankpress.model.assembly import VARIABLES
from crankpress.model.basics.units import Array
from crankpress.model.press import proportions
from crankpress.model.press.schemes import SCHEMES, Scheme
from crankpress.studies.locale import _
from crankpress.studies.reports import names, words
from crankpress.studies.reports.curves import lettered_sections, permissible_curves
from crankpress.studies.reports.note import figures
from crankpress.studies.reports.note.note import Note
from crankpress.studies.results.schema import present

_ANGLES_DEG = range(0, 91, 10)
_STRENGTH = ("steel", "section", "pin_fillet", "demands")


def kinematics(note: Note) -> None:
    if not (motion := note.shown["motion"]):
        return
    note.chapter(_("Kinematics"))
    note.topics(["kinematics"])
    columns = motion["travel_mm"], motion["ideal_arm_mm"], motion["speed_mps"]
    rows = [[_("Crank angle, °"), _("Travel, mm"), _("Ideal torque arm, mm"), _("Speed, m/s")]]
    rows += [
        [str(angle), *(words.number(round(each[angle], 9)) for each in columns)] for angle in _ANGLES_DEG
    ]
    lead = _("Table {number} gives the motion at other angles.")
    note.document.table(lead, _("Motion of the slide"), rows, (1, 1, 1.3, 1), wordy=0)
    lead = _("Figure {number} shows it over the whole stroke.")
    note.document.figure(lead, _("Travel, ideal torque arm and speed of the slide"), figures.motion(motion))


def sizes(note: Note) -> None:
    if "journal_diameter" not in note.design:
        return
    scheme = SCHEMES[note.design["scheme"]]
    note.chapter(_("Dimensions of the main shaft"))
    note.document.paragraph(
        _("The scheme of the shaft is that of figure {figure} of the textbook: {title}.").format(
            figure=scheme.figure, title=names.lowered(_(scheme.title))
        )
    )
    note.topics(["empirical"])
    if note.data["proposed_shaft"]:
        note.topics(["proposal"])
        note.document.heading(_("Sizes that are checked"), 2)
    rows = [[_("Quantity"), _("Symbol"), _("Table 1.1 of the textbook"), _("Value"), _("Origin")]]
    for name in (each for each in (*scheme.dimensions, "shaft_steel", "seat_joint") if each in note.design):
        title, symbol, value, origin = note.variable_row(name)
        rows.append([title, symbol, _usual(note, scheme, name), value, origin])
    lead = _(
        "Table {number} sets each size beside its customary range, which follows from the journal's diameter."
    )
    note.document.table(lead, _("Dimensions of the main shaft"), rows, (41, 27, 47, 30, 25))


def _usual(note: Note, scheme: Scheme, name: str) -> str:
    if name in ("journal_diameter", "seat_diameter") or VARIABLES[name].kind == "choice":
        return ""
    journal, pin = note.design["journal_diameter"], note.design.get("pin_diameter", np.nan)
    shares, sizes = (
        "…".join(dict.fromkeys(words.number(end) for end in proportions.usual_range(scheme, name, *bases)))
        for bases in ((1.0, 1.0), (journal, pin))
    )
    base = "d_a" if proportions.follows_the_pin(scheme, name) else "d_0"
    return f"({shares})·{base} = {sizes}" if "…" in shares else f"{shares}·{base} = {sizes}"


def loads(note: Note) -> None:
    if not (note.shown["shaft"] or "drive.design_torque_knm" in note.shown["figures"]):
        return
    note.chapter(_("Loads, reactions and diagrams"))
    note.topics(["torque", "places", "reactions"])
    if not note.calculation.topics:
        torque = words.number(note.shown["figures"].get("drive.design_torque_knm"))
        note.document.paragraph(
            _("The design torque of the main shaft is {torque} kN·m.").format(torque=torque)
        )
    if note.shown["shaft"]:
        note.document.heading(_("Diagrams of the moments"), 2)
        lead = _(
            "Figure {number} shows the shaft with its supports, its loads and its dangerous sections. Below "
            "it are the bending moment of both planes together and the torque, under the nominal force at "
            "the nominal angle."
        )
        note.document.figure(lead, _("The main shaft and its diagrams"), figures.shaft(note.shown))


def strength(note: Note) -> None:
    if not (shaft := note.shown["shaft"]):
        return
    note.chapter(_("Force permitted by the main shaft"))
    sections = {names.section_letter(letter): each for letter, each in lettered_sections(shaft).items()}
    note.topics(
        _STRENGTH,
        labels={
            each["name"]: f"{letter}–{letter}: {names.word(each['name'].rpartition('_')[2])}"
            for letter, each in sections.items()
        },
    )
    note.recorded("main_shaft.*")
    labels = {each["check"]: f"{letter}–{letter}" for letter, each in sections.items()}
    note.document.heading(_("Permitted force against the crank angle"), 2)
    permitted_forces(note, labels | {"main_shaft.pin_fillet": _("Fillet")}, names.part("main_shaft"))
    note.topics(["overload", "plain_bearings", "shaft_fit"])


def permitted_forces(note: Note, labels: Mapping[str, str], part: str) -> None:
    """The table and the chart of the curves that have ``labels``."""
    shown, every = note.shown, permissible_curves(note.shown)
    curves: dict[str, Array] = {label: every[name] for name, label in labels.items() if name in every}
    angles, arms = present(shown["curves"])["angle_deg"], present(shown["motion"])["torque_arm_mm"]
    rows = [[_("Crank angle, °"), _("Torque arm, mm"), *curves]]
    for angle in _ANGLES_DEG:
        forces = (float(np.interp(angle, angles, curve)) for curve in curves.values())
        rows.append([str(angle), words.number(arms[angle]), *map(words.permitted, forces)])
    lead = _("Table {number} gives the permitted force at other angles, by the same formulas.")
    title = _("{part}: permitted force on the slide, kN").format(part=part)
    note.document.table(lead, title, rows, [1.15, 1.15] + [1] * len(curves), wordy=0)
    lead = _("In figure {number}, each curve must stay above the nominal force and above the load graph.")
    title = _("{part}: permitted force against the crank angle").format(part=part)
    note.document.figure(lead, title, figures.permitted_forces(note.data, shown, curves))
