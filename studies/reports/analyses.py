"""What a design permits, the energy that it takes and its loads on the frame: in a line, and as tables."""

from typing import Any

from crankpress.model.press.variables import kind_of, stage_of
from crankpress.studies.locale import N_, _
from crankpress.studies.reports import labels, names
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.reports.words import number, percent, permitted
from crankpress.studies.results.design_types import DesignData
from crankpress.studies.results.run_types import DesignResult

_ENERGIES = {
    "useful_work": N_("Useful work"),
    "friction": N_("Friction in the crank's joints under load"),
    "stretch": N_("Stretch of the frame"),
    "idle_stroke": N_("The idle part of the stroke"),
    "engagement": N_("Engagement of the clutch"),
    "idling": N_("Idling of the flywheel and belts"),
    "gears": N_("Loss in the gears"),
    "belts": N_("Loss in the belts"),
}


def makers_force(data: DesignResult) -> str:
    """Empty where the result does not have it; so are the other lines."""
    capacity = data["capacity"]
    if not capacity or capacity["makers_force_kn"] is None:
        return ""
    force, height = permitted(capacity["makers_force_kn"]), number(capacity["makers_underrun_mm"], 2)
    line = _("only {force} kN from the makers' usual rating point, {height} mm")
    if capacity["makers_force_kn"] >= data["press"]["force_kn"] * (1 - 1e-9):
        line = _("the full {force} kN from the makers' usual rating point, {height} mm")
    return line.format(force=force, height=height)


def work(shown: DesignData) -> str:
    capacity = shown["capacity"]
    if not capacity or capacity["single_work_j"] is None:
        return ""
    single, continuous = (
        _("{work} J").format(work=permitted(joules, 3)) if joules else _("none")
        for joules in (capacity["single_work_j"], capacity["continuous_work_j"])
    )
    rate = permitted(capacity["single_rate_rpm"], 3)
    line = _("{single} in single strokes ({rate} a minute), {continuous} in continuous running")
    return line.format(single=single, rate=rate, continuous=continuous)


def energy(shown: DesignData) -> str:
    whole, useful = shown["figures"].get("drive.energy_per_stroke_j"), shown["energy_j"].get("useful_work")
    if not whole or not useful:
        return ""
    share = f"{100 * useful / whole:.0f}\u00a0%"
    line = _("{whole} J a stroke, of which {useful} J ({share}) is useful work")
    return line.format(whole=number(whole, 3), useful=number(useful, 3), share=share)


def frame(shown: DesignData) -> str:
    if not (loads := shown["frame_loads"]):
        return ""
    bearing = max((abs(each["along_kn"] or 0) for each in loads["bearings"]), default=0) or None
    return (
        f"rod {number(loads['rod_force_kn'])} kN, a main bearing {number(bearing)} kN, "
        f"guides {number(loads['guide_force_kn'], 3)} kN"
    )


def jam(shown: DesignData) -> str:
    if not (found := shown["jam"]):
        return ""
    key = found["check"].partition(".")[0]
    part = labels.part(key).lower()
    if kind_of(key) == "gear":
        part = _("teeth of stage {stage}").format(stage=stage_of(key))
    slip = shown["figures"].get("clutch.slip_torque_knm")
    if not slip:
        first = _("a safety device acts at {torque} kN·m, {ratio} times the design torque.")
    elif slip > found["torque_knm"] * (1 + 1e-9):
        first = _(
            "the clutch would slip at {slip} kN·m, but a safety device acts at {torque} kN·m, {ratio} times "
            "the design torque."
        )
    else:
        first = _("the clutch slips at {torque} kN·m, {ratio} times the design torque.")
    second = _("At mid-stroke that loads the {part} most, to {used} of the limit")
    return f"{first} {second}".format(
        slip=number(slip, 3),
        torque=number(found["torque_knm"], 3),
        ratio=number(found["torque_ratio"], 2),
        part=part,
        used=percent(found["utilisation"]),
    )


def pitting(shown: DesignData) -> str:
    """The stages whose flanks are loaded beyond equation 8.6, by which open gears are not checked."""
    figures, found = shown["figures"], []
    for stage in (name.partition(".")[0] for name in figures if name.endswith(".pitting_life_h")):
        if (figures[f"{stage}.flank_stress_ratio"] or 0) > 1 and f"{stage}.pitting" not in shown["checks"]:
            hours = float(f"{figures[f'{stage}.pitting_life_h']:.2g}")
            line = _("stage {stage} after about {hours} h")
            found.append(line.format(stage=stage_of(stage), hours=number(hours)))
    return "; ".join(found)


def energy_table(shown: DesignData) -> OutputTable:
    whole = shown["figures"].get("drive.energy_per_stroke_j")
    rows = [
        [_(_ENERGIES[name]), joules, joules / whole]
        for name, joules in shown["energy_j"].items()
        if joules and whole
    ]
    return OutputTable(("use", "energy_j", "share"), rows)


def frame_table(shown: DesignData, *, bearings: bool = True) -> OutputTable:
    columns = ("quantity", "value", "unit")
    if not (loads := shown["frame_loads"]):
        return OutputTable(columns, [])
    share = loads["shaft_share"]
    length, force = _("Length of the rod"), _("Force in the rod")
    if loads["rods"] > 1:
        length = _("Length of each of the {count} rods").format(count=loads["rods"])
        force = _("Force in each of the {count} rods").format(count=loads["rods"])
    rows: list[list[Any]] = [
        [length, loads["rod_length_mm"], "mm"],
        [force, loads["rod_force_kn"], "kN"],
        [_("The same in reverse, from reverse_load"), loads["rod_reverse_kn"], "kN"],
        [_("Side force on the slide's guides, all together"), loads["guide_force_kn"], "kN"],
        [_("Mass of the slide with the rod and the upper die"), loads["slide_mass_kg"], "kg"],
        [_("Counterbalance that keeps the rod from changing sides"), loads["counterbalance_kn"], "kN"],
        [_("Stiffness of the press that the energy assumes"), loads["stiffness_mn_per_mm"], "MN/mm"],
        [_("The main shaft's share of that stretch"), share and 100 * share, "%"],
    ]
    for each in loads["bearings"] if bearings else []:
        name = labels.part(each["name"])
        rows += [
            [_("{bearing}: place along the shaft").format(bearing=name), each["x_mm"], "mm"],
            [_("{bearing}: along the rod at P_н").format(bearing=name), each["along_kn"], "kN"],
            [_("{bearing}: across the rod at P_н").format(bearing=name), each["across_kn"], "kN"],
            [
                _("{bearing}: along the rod at the overload").format(bearing=name),
                each["overload_along_kn"],
                "kN",
            ],
            [
                _("{bearing}: across the rod at the overload").format(bearing=name),
                each["overload_across_kn"],
                "kN",
            ],
        ]
    for other in loads["countershaft_bearings"] if bearings else []:
        name = (
            _("Countershaft {shaft}, near bearing")
            if other["side"] == "near"
            else _("Countershaft {shaft}, far bearing")
        )
        name = name.format(shaft=other["shaft"])
        rows += [
            [_("{bearing}: at P_н").format(bearing=name), other["radial_kn"], "kN"],
            [_("{bearing}: at the overload").format(bearing=name), other["overload_kn"], "kN"],
        ]
    return OutputTable(columns, [[title, value, names.unit(unit)] for title, value, unit in rows])
