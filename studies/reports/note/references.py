"""The note's list of sources: the textbook, and what else this design's values are from."""

from crankpress.studies.locale import N_, _
from crankpress.studies.reports.note import text
from crankpress.studies.reports.note.note import Note

_BLANK = "_" * 40
# The settings that come from a work, the work in its own language, and what was taken from it.
WORKS = (
    (
        ("ball_slope", "spherical_slope", "tapered_slope"),
        "Shigley's Mechanical Engineering Design",
        N_("{work}, table 7–2: the permitted slopes of a shaft in its bearings."),
    ),
    (
        ("clutch_friction", "pad_friction", "lining_pressure"),
        "The Tribology Handbook",
        N_("{work}, tables 7.4 and 8.10: the friction of linings, and the pressure that they take."),
    ),
    (
        ("breakdown_torque",),
        "Motive",
        N_("The catalogue of motors of {work}: the largest torque of a motor."),
    ),
    (
        ("open_cutting", "closed_cutting"),
        "The Fabricator",
        N_("{work}: the share of a press's force that cutting should take."),
    ),
)
OF_OPERATIONS = ("Groover. Fundamentals of Modern Manufacturing", "Sharma P. C. Production Engineering")
_JOINTS = {
    "keys": N_("ISO 773: the sizes of parallel keys."),
    "tangential-keys": N_("ISO 3117: the sizes of tangential keys."),
    "splines": N_("GOST 6033: the sizes of involute splines."),
}


def references(note: Note) -> None:
    data = note.data
    note.chapter(_("Sources"))
    found = [
        _(
            "The textbook: its chapter 1 on main shafts with appendices А and Б, chapter 8 on gears, "
            "chapter 9 on belt drives and countershafts, and chapters 13–16 on bearings and couplings. "
            "The copy that the program follows has no title page, so fill in its authors, title and "
            "year: {blank}"
        ).format(blank=_BLANK)
    ]
    if note.has("belt"):
        found.append(_("GOST 1284.1-89 and GOST 1284.3-96: the sizes of V-belts, and the power of one belt."))
    joints = {each["joint"] for each in note.shown["joint_sizes"].values()}
    found += [_(source) for joint, source in _JOINTS.items() if joint in joints]
    used = (data["proposed_shaft"] or data)["settings"]
    found += [
        _(taken).format(work=text.verbatim(work))
        for settings, work, taken in WORKS
        if any(name in used and used[name]["mark"] == "S" and not used[name]["given"] for name in settings)
    ]
    if any(each["formula"] for each in data["operations"]):
        taken = _("{work}: the force and the work of the operations.")
        found += [taken.format(work=text.verbatim(work)) for work in OF_OPERATIONS]
    for number, source in enumerate(found, 1):
        note.document.paragraph(f"{number}. {source}")
