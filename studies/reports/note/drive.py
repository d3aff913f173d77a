"""The note's chapters on the drive, from the gears to its layout."""

from crankpress.model.analysis.in_time import FlywheelTest
from crankpress.model.component import Component
from crankpress.model.parts import belts, clutch, countershaft, flywheel, gears, motor
from crankpress.studies.locale import _
from crankpress.studies.reports import names, words
from crankpress.studies.reports.note import figures, text
from crankpress.studies.reports.note.main_shaft import permitted_forces
from crankpress.studies.reports.note.note import Note
from crankpress.studies.reports.note.sources import source_text
from crankpress.studies.results.design_types import RollingBearing

_GEARS = ("gear_geometry", "contact_peak", "wheel_bending", "pinion_bending", "pitting")
_COUNTERSHAFT = ("countershaft_strength", "rolling_bearings", "countershaft_fit")


def _variables(*kinds: type[Component], stage: int = 0) -> list[str]:
    return [each.of_stage(stage).name for kind in kinds for each in (*kind.variables, *kind.sized)]


def _stages(note: Note) -> range:
    return range(1, note.design.get("gear_stages", 0) + 1)


def _fact(title: str, value: str) -> list[str]:
    return [title, "", value, ""]


def gear_stages(note: Note) -> None:
    press = note.data["press"]
    for stage in (each for each in _stages(note) if note.has(f"gear_{each}")):
        part = names.part(key := f"gear_{stage}")
        note.chapter(part)
        if stage == 1:
            note.document.paragraph(
                _(
                    "The stages are numbered from the main shaft. Each check of the teeth gives a torque "
                    "about the wheel's axis, and from it the force on the slide that the stage permits."
                )
            )
        facts = [
            _fact(_("Teeth"), names.word(press["gear_teeth"])),
            _fact(_("Mesh"), _("internal") if stage == 1 and press["internal_gear"] else _("external")),
            _fact(_("Kind of gearing"), names.word(press["gear_housing"])),
            _fact(_("Grade of accuracy"), str(press["gear_grade"])),
        ]
        note.variables(part, _variables(gears.GearStage, stage=stage), facts)
        note.topics(_GEARS, stage)
        note.recorded(f"{key}.*")
        labels = {
            "contact_peak": _("Peak contact"),
            "wheel_bending": _("Bending of the wheel"),
            "pinion_bending": _("Bending of the pinion"),
            "pitting": _("Contact endurance"),
        }
        note.document.heading(_("Permitted force against the crank angle"), 2)
        permitted_forces(note, {f"{key}.{name}": label for name, label in labels.items()}, part)
        note.topics(["gear_fit"], stage)


def energy(note: Note) -> None:
    if any(topic.name == "losses" for topic in note.calculation.topics):
        note.chapter(_("Energy"))
        note.topics(["losses", "work", "operation_work"])


def motor_and_flywheel(note: Note) -> None:
    if not {"motor.power", "flywheel.inertia"} & {*note.shown["checks"]}:
        return
    note.chapter(_("Motor and flywheel"))
    note.variables(_("Motor and flywheel"), _variables(motor.Motor, flywheel.Flywheel))
    note.topics(["motor", "flywheel_needed", "flywheel_rim"])
    in_time = ("flywheel.drop", "flywheel.recovery", "motor.rms_power")
    note.recorded(
        *(
            name
            for name in note.shown["checks"]
            if name.startswith(("motor.", "flywheel.")) and name not in in_time
        )
    )
    if stored := note.shown["simulation"]:
        note.document.heading(_("Motion in time"), 2)
        lead = _(
            "The drive's equation of motion is also integrated in time, from rest until the cycles repeat. "
            "Figure {number} shows the last cycles; the dashed lines are the rated values."
        )
        title = _("Speed of the flywheel and power of the motor")
        note.document.figure(lead, title, figures.cycles(FlywheelTest.from_dict(stored)))
    note.recorded(*in_time)


def clutch_and_brake(note: Note) -> None:
    if not note.has("clutch", "brake"):
        return
    note.chapter(_("Clutch and brake"))
    facts = [_fact(_("Kind of clutch"), names.word(note.data["press"]["clutch"]))]
    note.variables(_("Clutch and brake"), _variables(clutch.Clutch, clutch.BoughtClutch, clutch.Brake), facts)
    note.topics(["engagement", "clutch", "brake", "air"])
    note.recorded("clutch.*", "safety_coupling.*", "brake.*")


def belt_drive(note: Note) -> None:
    if note.has("belt"):
        note.chapter(names.part("belt"))
        note.variables(names.part("belt"), [*_variables(belts.Belts), "flywheel_diameter"])
        note.topics(["belt_geometry", "belt_traction", "belt_tension", "belt_wear"])
        note.recorded("drive.rate", "belt.*")


def _bearing(bearing: RollingBearing | None) -> list[list[str]]:
    if not bearing or not bearing["designation"]:
        return []
    origin = source_text("standard" if bearing["generic"] else "catalogue")
    return [[_("Designation of the bearings"), "", text.verbatim(bearing["designation"]), origin]]


def countershafts(note: Note) -> None:
    for stage in (each for each in _stages(note) if note.has(f"countershaft_{each}")):
        key, title = f"countershaft_{stage}", _("Countershaft {number} and its bearings").format(number=stage)
        note.chapter(title)
        bearing = next((each for each in note.shown["bearings"] if each["shaft"] == stage), None)
        note.variables(title, _variables(countershaft.Countershaft, stage=stage), _bearing(bearing))
        note.topics(["countershaft_loads"], stage)
        if diagram := note.calculation.diagrams.get(key):
            lead = _("Figure {number} shows the loads, and the bending moment that they give together.")
            caption = _("{part}: loads and bending moment").format(part=names.part(key))
            note.document.figure(lead, caption, figures.countershaft(diagram))
        note.topics(_COUNTERSHAFT, stage)
        note.recorded(f"{key}.*")
    if note.has("wheel_bearings"):
        note.chapter(title := _("Bearings of the wheel that holds the clutch"))
        note.variables(title, ["wheel_bearing"], _bearing(note.shown["wheel_bearings"]))
        note.topics(["wheel_bearings"])
        note.recorded("wheel_bearings.*")


def layout(note: Note) -> None:
    if not (masses := note.shown["masses_kg"]):
        return
    note.chapter(_("Layout and mass"))
    if len(masses) > 3 and (plan := figures.plan(note.shown)):
        lead = _(
            "Figure {number} shows the drive with its shafts laid out in one plane. The numbers are those of "
            "the table below."
        )
        note.document.figure(lead, _("The drive in plan, mm"), plan)
    rows = [[_("No."), _("Part"), _("Mass, kg")]]
    rows += [
        [str(number), names.part(key), words.mass(kg)] for number, (key, kg) in enumerate(masses.items(), 1)
    ]
    rows.append(["", text.bold(_("Together")), text.bold(words.mass(note.shown["mass_kg"]))])
    lead = _(
        "Table {number} lists the parts. A part that is made is weighed by its volume. The motor, the "
        "clutch, the brake and the bearings are weighed by assumed laws, unless a maker's table gives their "
        "masses."
    )
    note.document.table(lead, _("Masses of the parts"), rows, (1, 7, 2.5), wordy=2)
    note.recorded("*")
