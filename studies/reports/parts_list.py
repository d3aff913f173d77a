"""The parts list: each weighed piece with its count, material and size. And the gears' data."""

from crankpress.model.basics.units import KN
from crankpress.model.parts import braking
from crankpress.model.parts.belts import FASTEST_IRON_MPS
from crankpress.studies.locale import _, is_english
from crankpress.studies.reports import labels, names
from crankpress.studies.reports.remarks import designation
from crankpress.studies.reports.shaft_outline import extension
from crankpress.studies.reports.spreadsheets import OutputTable
from crankpress.studies.reports.words import number, variable
from crankpress.studies.results.design_types import DesignData, RollingBearing, SolidData
from crankpress.studies.results.run_types import DesignResult, PressData
from crankpress.studies.results.schema import present, shown_design


def parts_list(data: DesignResult) -> OutputTable:
    """A mass is that of all of a row's pieces. A piece that nothing here describes still has its row."""
    shown = shown_design(data)
    described = _described(data["press"], shown) if shown["design"] else {}
    return OutputTable(
        ["part", "count", "material", "size", "mass_kg"],
        [
            [names.part(name), *described.get(name, (None, "", "")), mass]
            for name, mass in shown["masses_kg"].items()
        ],
    )


def gear_table(shown: DesignData, press: PressData) -> OutputTable:
    """What a gear's drawing must state, with a row for each gear."""
    teeth = names.word(press["gear_teeth"])
    rows = [
        {"gear": labels.part(gear["part"])}
        | {"kind": _("internal {teeth}").format(teeth=teeth) if gear["internal"] else teeth}
        | {key: value for key, value in gear.items() if key not in ("part", "internal")}
        | {
            "grade": press["gear_grade"],
            "material": _material(present(shown["design"])[gear["part"].replace("_", "_material_")]),
        }
        for gear in shown["gears"]
    ]
    return OutputTable(list(rows[0]) if rows else ["gear"], [list(row.values()) for row in rows])


def _described(press: PressData, shown: DesignData) -> dict[str, tuple[int | None, str, str]]:
    design, figures = present(shown["design"]), dict(shown["figures"])
    if longer := extension(shown):
        figures["main_shaft.length_mm"] += longer

    def size(pattern: str) -> str:
        """A pattern with design variables and figures in braces; a figure's dot is written as a slash."""
        values = {name.replace(".", "/"): variable(value, name) for name, value in (design | figures).items()}
        if "belt_section" in design:
            values["belt_section"] = names.belt_section(design["belt_section"])
        try:
            return pattern.format_map(values)
        except KeyError:
            return ""

    shafts = figures.get("main_shaft.count")
    pull_n = figures.get("belt.pull_n")
    radial_load = _(", radial load {load} kN").format(load=number(pull_n / KN)) if pull_n else ""
    on_motor = "" if "pulley_bearings" in shown["masses_kg"] else radial_load
    if on_motor and pull_n and pull_n > (figures.get("belt.ball_bearing_pull_n") or pull_n):
        on_motor += _(", with a roller bearing")
    brake = size(_(", springs for {brake_torque} kN·m"))
    with_brake = "" if "brake" in shown["masses_kg"] else _(", with the brake") + brake
    parts: dict[str, tuple[int | None, str, str]] = {
        "main_shaft": (
            shafts,
            _material(design.get("shaft_steel", "")),
            size("Ø{journal_diameter} × {main_shaft/length_mm}"),
        ),
        "eccentric_block": (shafts, "", size("Ø{pin_diameter} × {pin_length}")),
        "adjusting_bush": (None, "", size(_("bore Ø{pin_diameter} × {pin_length}"))),
        "bushes": (None, _("bronze"), ""),
        "clutch": (
            1,
            "",
            names.word(press["clutch"]) + size(", R {clutch_radius}, z = {clutch_faces}") + with_brake,
        ),
        "brake": (1, "", size(_("disc, R {brake_radius}") + f", z = {braking.FACES}") + brake),
        "flywheel": (
            1,
            _casting(figures.get("flywheel.rim_speed_mps")),
            size("Ø{flywheel_diameter}/Ø{flywheel_bore} × {flywheel_width}")
            + size(_(", web {flywheel_web}")),
        ),
        "belts": (
            design.get("belt_count"),
            "",
            size(_("section {belt_section}, length {belt_length}, GOST 1284.1")),
        ),
        "motor_pulley": (1, _casting(figures.get("belt.speed_mps")), size("Ø{motor_pulley}")),
        "motor": (1, "", size(_("{motor_power} kW, {motor_speed} 1/min")) + on_motor),
        "pulley_bearings": (1, "", _("shaft, two bearing blocks and a coupling") + radial_load),
    }
    for part in ("bushes", "adjusting_bush"):
        if own := [each for each in shown["solids"] if each["part"] == part]:
            sizes = labels.listed(dict.fromkeys(map(_bush, own)))
            parts[part] = shafts and shafts * len(own), parts[part][1], sizes
    for k in range(1, design["gear_stages"] + 1):
        for gear, width in (("wheel", f"face_width_{k}"), ("pinion", f"gear_{k}/pinion_width_mm")):
            teeth = f"m = {{module_{k}}}, z = {{{gear}_teeth_{k}}}"
            blank = f"Ø{{gear_{k}/{gear}_diameter_mm}} × {{{width}}}"
            shift = f", x = {{{gear}_shift_{k}}}" if design.get(f"{gear}_shift_{k}") else ""
            helix = f", β = {{gear_{k}/helix_angle_deg}}°" if press["gear_teeth"] != "spur" else ""
            parts[f"{gear}_{k}"] = (
                figures.get(f"gear_{k}.{gear}_count"),
                _material(design.get(f"{gear}_material_{k}", "")),
                size(f"{names.word(press['gear_teeth'])}, {teeth}{shift}{helix}, {blank}"),
            )
        parts[f"countershaft_{k}"] = (
            figures.get(f"countershaft_{k}.count"),
            _material(design.get(f"countershaft_steel_{k}", "")),
            size(f"Ø{{countershaft_diameter_{k}}} × {{countershaft_{k}/length_mm}}"),
        )
    for cut in shown["gears"]:
        # Where a pair's shifts do not cancel, its tips are shortened, and do not follow from m, z and x.
        if cut["pitch_diameter_mm"] != cut["reference_diameter_mm"]:
            count, material, text = parts[cut["part"]]
            parts[cut["part"]] = (
                count,
                material,
                text + _(", tips Ø{diameter}").format(diameter=number(cut["tip_diameter_mm"], 6)),
            )
    for check in shown["joint_sizes"]:
        count, material, text = parts[shaft := check.partition(".")[0]]
        if (joint := designation(check, shown)) not in text:
            parts[shaft] = count, material, f"{text}; {joint}"
    for bearing in shown["bearings"]:
        k = bearing["shaft"]
        parts[f"bearings_{k}"] = 2 * figures[f"countershaft_{k}.count"], "", _bearing(bearing)
    if shown["wheel_bearings"]:
        parts["wheel_bearings"] = 2, "", _bearing(shown["wheel_bearings"])
    if unit := shown["bought_unit"]:
        keys = unit["diameter_mm"], unit["length_mm"], unit["torque_knm"], unit["brake_torque_knm"]
        text = _("Ø{0} × {1}, clutch {2} kN·m, brake {3} kN·m").format(*(number(key, 6) for key in keys))
        parts["clutch"] = (
            1,
            "",
            _("bought unit {name}, {sizes}").format(
                name=labels.value(unit["name"], "clutch_unit"), sizes=text
            ),
        )
    return parts


def _material(key: str) -> str:
    """In English it is the key, which a brief takes."""
    return key if is_english() else names.material(key)


def _bush(solid: SolidData) -> str:
    sizes = solid["diameter_mm"], solid["bore_mm"], solid["to_mm"] - solid["from_mm"]
    return "Ø{}/Ø{} × {}".format(*(number(size, 6) for size in sizes))


def _bearing(bearing: RollingBearing) -> str:
    envelope = " × ".join(number(bearing[key]) for key in ("bore_mm", "outside_mm", "width_mm"))
    name = bearing["designation"] or _("(beyond the built-in table)")
    return f"{names.word(bearing['kind'])} {name}, {envelope}"


def _casting(speed_mps: float | None) -> str:
    return "" if speed_mps is None else _("cast steel") if speed_mps > FASTEST_IRON_MPS else _("cast iron")
