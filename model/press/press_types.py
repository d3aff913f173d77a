"""What follows from a press's type: its usual scheme and nominal angle, and the schemes that can serve it."""

from crankpress.model.basics import table
from crankpress.model.basics.errors import PressError
from crankpress.model.basics.units import MN
from crankpress.model.press.schemes import SCHEMES, Scheme
from crankpress.model.press.spec import PressSpec

PRESS_TYPES = {row["type"]: row for row in table.rows("press_types")}

LARGEST_OPEN_PRESS = 1.6 * MN
_GEAR_ECCENTRIC_ABOVE = 2.5 * MN
_HEAVY_GEAR_ECCENTRIC = 6.3 * MN
_HEAVY_FORGING = 40 * MN
_UNGEARED_FROM_RPM = 100
_EITHER_DRIVE_RPM = (60, 200)
_USUAL_SCHEME = {
    "open-one-column": "overhung-crank",
    "drawing": "gear-eccentric-pin",
    "hot-forging": "eccentric-gear-clutch",
    "shears": "double-throw-gear",
}


def default_type(force: float) -> str:
    return "open-two-column" if force <= LARGEST_OPEN_PRESS else "closed"


def stroke_use_range(press_type: str) -> tuple[float, float]:
    """The least and the most p that a press of this type is assumed to have."""
    ends = PRESS_TYPES[press_type]["stroke_use"].split("–")
    return float(ends[0]), float(ends[-1])


def _usual_scheme(spec: PressSpec, press_type: str) -> Scheme:
    if press_type == "closed" and spec.force > _GEAR_ECCENTRIC_ABOVE:
        return SCHEMES["gear-eccentric-axle"]
    plain = "single-throw-flywheel" if spec.rate >= _UNGEARED_FROM_RPM else "single-throw-gear"
    return SCHEMES[_USUAL_SCHEME.get(press_type, plain)]


def _objection(spec: PressSpec, press_type: str, scheme: Scheme, cranks: int) -> str | None:
    """Why a scheme cannot be built for this press, if it cannot."""
    overhung = scheme.family == "overhung"
    if press_type == "open-one-column" and not overhung and scheme.name != "eccentric-flywheel":
        return "a one-column press has room for neither a bearing nor a drive in front of its crank"
    if overhung and spec.type is not None and press_type != "open-one-column":
        return f"an overhung crank belongs to type open-one-column, not {press_type}"
    if press_type == "coining" and scheme.family == "gear-eccentric":
        return "a knuckle joint is driven by a crankshaft"
    if cranks < scheme.throws:
        return "it has two cranks"
    shafts = cranks // scheme.throws
    if shafts > 1 and (overhung or scheme.stages == (0,) or scheme.clutch_on_main_shaft == "must"):
        return f"it cannot be one of the {shafts} shafts of a press with {cranks} cranks"
    if spec.summing_drive and (overhung or max(scheme.stages) < 2 or scheme.clutch_on_main_shaft == "must"):
        return "it has no room for a summing drive"
    if spec.internal_gear and (not scheme.wheel_overhung or scheme.stages == (0,)):
        return "an internal gear needs an overhung wheel"
    return None


def choose_schemes(spec: PressSpec, press_type: str) -> tuple[tuple[Scheme, ...], int, Scheme]:
    """The schemes to search, the number of cranks, and the scheme that sets the duty."""
    named = (
        () if spec.scheme is None or spec.scheme == "any" else tuple(SCHEMES[name] for name in spec.scheme)
    )
    first = named[0] if named else _usual_scheme(spec, press_type)
    cranks = spec.cranks or first.throws
    fitting = tuple(
        scheme
        for scheme in SCHEMES.values()
        if press_type in scheme.press_types and not _objection(spec, press_type, scheme, cranks)
    )
    if spec.scheme == "any" and fitting:
        return fitting, cranks, first
    for scheme in named or (first,):
        if reason := _objection(spec, press_type, scheme, cranks):
            others = ", ".join(other.name for other in fitting) or "none"
            raise PressError("scheme", f"{scheme.name} does not fit: {reason}. Schemes that fit: {others}")
    return named or _usual_schemes(spec, press_type, first, fitting), cranks, first


def _usual_schemes(
    spec: PressSpec, press_type: str, first: Scheme, fitting: tuple[Scheme, ...]
) -> tuple[Scheme, ...]:
    """At middling rates a sheet press may be lighter with gears or without, so both are searched."""
    both = SCHEMES["single-throw-gear"], SCHEMES["single-throw-flywheel"]
    is_sheet_press = press_type != "automatic" and PRESS_TYPES[press_type]["load_graph"] == "sheet"
    if is_sheet_press and first in both and _EITHER_DRIVE_RPM[0] <= spec.rate <= _EITHER_DRIVE_RPM[1]:
        return first, *(other for other in both if other is not first and other in fitting)
    return (first,)


def _angle_row(spec: PressSpec, press_type: str, scheme: Scheme, cranks: int) -> str:
    if press_type == "open-one-column":
        return "one-column-geared" if spec.rate < _UNGEARED_FROM_RPM else "one-column"
    if press_type == "drawing":
        return "drawing-one-crank" if cranks == 1 else "drawing-more-cranks"
    if press_type == "hot-forging":
        return "hot-forging-heavy" if spec.force >= _HEAVY_FORGING else "hot-forging"
    if press_type not in ("closed", "shears"):
        return press_type
    if scheme.family == "gear-eccentric":
        return "gear-eccentric-heavy" if spec.force >= _HEAVY_GEAR_ECCENTRIC else "gear-eccentric"
    return {1: "one-crank", 2: "two-crank", 4: "four-crank"}[cranks]


def nominal_angle_deg(
    spec: PressSpec, press_type: str, scheme: Scheme, cranks: int, increased: bool
) -> float:
    """α_н by tables П1.3 and 8.15.

    Where the cell is not printed, the same stroke with the other drive stands in, then the other stroke.
    """
    name = _angle_row(spec, press_type, scheme, cranks)
    row = next(row for row in table.rows("nominal_angles") if row["row"] == name)
    drives = ("twin", "one_sided") if scheme.twin else ("one_sided", "twin")
    strokes = ("_increased", "") if increased else ("", "_increased")
    return next(float(row[drive + stroke]) for stroke in strokes for drive in drives if row[drive + stroke])
