"""A design's curves of permissible force as arrays, and the names under which they are shown."""

from string import ascii_uppercase

import numpy as np

from crankpress.model.basics.units import KN, KNM, Array
from crankpress.model.press.variables import stage_of
from crankpress.studies.locale import _
from crankpress.studies.reports import labels, names
from crankpress.studies.results.design_types import DesignData, ShaftData, ShaftSection
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.schema import present, shown_design


def permissible_curves(shown: DesignData) -> dict[str, Array]:
    """P_D in kN by check, the sections first and by their letters. NaN stands for a null."""
    curves = shown["curves"]["permissible_kn"] if shown["curves"] else {}
    sections = lettered_sections(shown["shaft"]).values() if shown["shaft"] else []
    checks = dict.fromkeys([*(section["check"] for section in sections), *curves])
    return {name: np.array(curves[name], dtype=float) for name in checks}


def design_torque_curve(shown: DesignData) -> Array:
    """The force in kN that takes the design torque: what clutch, hubs and countershafts are sized for."""
    motion = present(shown["motion"])
    arm = np.interp(
        present(shown["curves"])["angle_deg"],
        motion["angle_deg"],
        np.array(motion["torque_arm_mm"], dtype=float),
    )
    return shown["figures"]["drive.design_torque_knm"] * (KNM / KN) / np.where(arm > 0, arm, np.nan)


def least_curve(shown: DesignData) -> Array:
    """The lowest of all curves. NaN throughout if one of their checks could not be computed."""
    curves = permissible_curves(shown)
    if any(shown["checks"][name]["utilisation"] is None for name in curves):
        return np.full(len(present(shown["curves"])["angle_deg"]), np.nan)
    return np.fmin.reduce(list(curves.values()))


def passport_curve(data: DesignResult) -> Array:
    """The force in kN that every part permits at each height."""
    shown, force = shown_design(data), data["press"]["force_kn"]
    by_torque = design_torque_curve(shown)
    if has_weak_parts(data):
        passport = present(shown["passport"])
        force = present(passport["force_kn"])
        by_torque *= present(passport["torque_knm"]) / shown["figures"]["drive.design_torque_knm"]
    return np.minimum(least_curve(shown), np.fmin(by_torque, force))


def has_weak_parts(data: DesignResult) -> bool:
    """Whether a part without a curve of its own permits less than P_н or the design torque."""
    shown = shown_design(data)
    if not (passport := shown["passport"]) or passport["force_kn"] is None or passport["torque_knm"] is None:
        return False
    torque_knm = shown["figures"]["drive.design_torque_knm"]
    return passport["force_kn"] < data["press"]["force_kn"] or passport["torque_knm"] < torque_knm


def notch_name(shaft: ShaftData, section: ShaftSection, joint: str | None = None) -> str:
    """What weakens a section. Splines and a low step take a keyway's factors, but are not called one."""
    if section["notch"] != "keyway":
        return _("fillet")
    if section["name"] != "seat" or shaft["wheel_on"] != "seat":
        return _("low step")
    if joint is None:
        return _("hub's joint")
    return _("splines") if joint.endswith("splines") else _("keyway")


def lettered_sections(shaft: ShaftData) -> dict[str, ShaftSection]:
    """The checked sections as A, B, … from the drive side on."""
    return dict(zip(ascii_uppercase, sorted(shaft["sections"], key=lambda each: each["x_mm"]), strict=False))


def curve_labels(shown: DesignData) -> dict[str, str]:
    """Short names: ``Section B, journal`` and ``Stage 1, pinion bending``."""
    sections = lettered_sections(shown["shaft"]) if shown["shaft"] else {}
    letters = {section["check"]: names.section_letter(letter) for letter, section in sections.items()}
    found = {}
    for name in present(shown["curves"])["permissible_kn"]:
        part, what = name.partition(".")[0], labels.within_text(name.partition(".")[2])
        if name in letters:
            found[name] = _("Section {letter}, {what}").format(letter=letters[name], what=what)
        elif stage_of(part):
            found[name] = _("Stage {stage}, {what}").format(stage=stage_of(part), what=what)
        else:
            found[name] = f"{labels.part(part)}, {what}"
    return found
