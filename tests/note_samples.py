"""Results for notes, which between them take every branch of the calculation."""

import json
from functools import cache
from pathlib import Path

import report_samples
from sample_designs import plausible_design, press_for

from crankpress.model.basics.catalogues import ClutchRow
from crankpress.model.press.layout import layouts
from crankpress.studies import check
from crankpress.studies.brief import Brief, read_brief
from crankpress.studies.results.data import design_data, single_design
from crankpress.studies.results.origin import marked

FIXTURES = Path(__file__).parent / "fixtures"
# A scheme, which of its layouts, and what else the press has. These designs need not pass.
_OTHERS = {
    "closed-helical": (
        "single-throw-gear",
        1,
        {"gear_housing": "closed", "gear_teeth": "helical", "clutch": "cone"},
    ),
    "twin-helical": ("double-throw-twin-gear", -1, {"gear_teeth": "helical", "safety_coupling": "shear-pin"}),
    "herringbone": (
        "eccentric-gear",
        0,
        {"gear_teeth": "herringbone", "clutch": "jaw", "safety_coupling": "friction"},
    ),
    "summing": ("double-throw-gear", 0, {"summing_drive": True, "cranks": 2, "type": "closed"}),
    "handbook": ("single-throw-gear", 0, {"method": "handbook", "continuous": True, "stroke_use": None}),
    "elastic": (
        "single-throw-gear",
        1,
        {"supports": "elastic", "settings": {"shaft_deflection": 1, "size": 2000}},
    ),
    "bought": ("single-throw-gear", 1, {"clutches": (ClutchRow(16, 5, 800, 180, 6, 230, 700, 140),)}),
    "coining": (
        "single-throw-gear",
        1,
        {"type": "coining", "stroke": 60, "nominal_angle": None, "rod_ratio": None},
    ),
    "drawing": ("gear-eccentric-pin", 0, {"type": "drawing", "settings": {"underrun": 20}}),
    "automatic": (
        "eccentric-flywheel",
        0,
        {"type": "automatic", "stroke_use": None, "stroke": 40, "rate": 200},
    ),
    "upsetter": ("single-throw-gear", 1, {"type": "upsetter", "gear_cutting": "copied"}),
    "given-values": (
        "single-throw-gear",
        1,
        {"work": 3000, "slide_mass": 900, "counterbalance": 0.8, "reverse_load": 0.15}
        | {
            "settings": {
                "phi_sigma_pin": 3,
                "slowdown": 0.1,
                "driven_inertia": 9,
                "stopping_time": 0.2,
                "reserve": 1.1,
            }
        },
    ),
}
_CHANGED = {
    "failing": {"journal_diameter": 110, "seat_diameter": 100, "belt_count": 1},
    "no-value": {"belt_length": 1800, "pinion_shift_1": -0.6, "pinion_teeth_1": 12},
}
_PARTS = {
    "shaft-alone": ("module_1", "motor_power"),
    "shaft-alone-geared": ("motor_power",),
    "no-shaft": ("journal_diameter",),
}
OPERATIONS = [
    {"kind": "blanking", "diameter": 160, "thickness": 3, "material": "mild-steel", "parts_per_minute": 20},
    {"kind": "blanking", "cut_length": 500, "thickness": 2, "tensile_strength": 400, "punch_shear": 3},
    {"kind": "bending", "length": 400, "thickness": 4, "material": "mild-steel", "pad_force": "20 kN"},
    {"kind": "drawing", "diameter": 80, "depth": 40, "thickness": 1.5, "material": "deep-drawing-steel"},
    {"kind": "graph", "load_graph": [[0, "0 kN"], [3, "300 kN"], [6, "0 kN"]]},
]
EARLIER = [f"{release}/{run}" for release in ("format-1", "format-1-92a5f55") for run in ("check", "run")]
CURRENT = [
    *report_samples.DRIVES,
    *_OTHERS,
    *_CHANGED,
    *_PARTS,
    "existing",
    "proposed",
    "operations",
    "proposed-press",
    "searched",
    "nearest",
]


def _existing(without=(), **tables):
    own = report_samples.named_brief().to_dict() | tables
    press = {key: value for key, value in own["press"].items() if key != "name"}
    return own | {
        "press": press,
        "design": {key: each for key, each in own["design"].items() if key not in without},
    }


def _brief(name):
    if name in _OTHERS:
        scheme, layout, changes = _OTHERS[name]
        press = press_for(scheme, **changes)
        design = plausible_design(layouts(press, press.schemes[0])[layout])
        return Brief(press.spec).to_dict() | {"design": design}
    if name in _CHANGED:
        return _existing(design=_existing()["design"] | _CHANGED[name])
    if name == "operations":
        return _existing(operation=OPERATIONS)
    if name == "proposed-press":
        return {"design": _existing()["design"], "operation": OPERATIONS[:1]}
    return report_samples.DRIVES.get(name) or _existing(_PARTS.get(name, ()))


@cache
def result(name):
    """Without a rating, which no note shows."""
    if name in EARLIER:
        return marked(json.loads((FIXTURES / name / "result.json").read_bytes()))
    if name == "searched":
        return report_samples.sized()
    if name == "nearest":
        return report_samples.infeasible(report_samples.passing_design() | _CHANGED["failing"])
    if name == "proposed":
        return check(_existing(design={"journal_diameter": 140})).to_dict()
    brief = read_brief(_brief(name))
    return report_samples.stored(design_data(brief, single_design(brief), extras=False))
