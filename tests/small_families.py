"""Small ranges of presses with every variable listed, and their best plans by trying every design."""

import itertools
import math
from functools import cache

import numpy as np

from crankpress.model import evaluate
from crankpress.model.assembly import VARIABLES
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound
from crankpress.optimizer.branching.leaves import passing
from crankpress.optimizer.space.space import Space
from crankpress.studies.brief import read_brief

PRESS = {"type": "open-two-column", "stroke": 80, "nominal_underrun": 3.5, "scheme": "single-throw-gear"}
# What makes a part the same part, written out here from the manual and not taken from the code.
SAME = {
    "clutch": ["clutch_faces clutch_radius brake_unit brake_radius brake_torque"],
    "flywheel": ["flywheel_diameter flywheel_width flywheel_bore flywheel_web belt_section belt_count"],
    "motor": ["motor_power motor_speed"],
    "belts": ["belt_section belt_length"],
    "gears": [
        "module_1 pinion_teeth_1 face_width_1 pinion_material_1",
        "module_1 wheel_teeth_1 face_width_1 wheel_material_1",
    ],
    "steel": ["shaft_steel"],
}


@cache
def strong_design():
    """Of a press of 400 kN. It is searched, so that it follows the model."""
    narrow = {
        "gear_stages": 1,
        "clutch_shaft": 1,
        "belt_section": "A",
        "module_1": 8,
        "brake_unit": "combined",
    }
    brief = read_brief({"press": PRESS | {"force": "400 kN", "rate": 90}, "design": narrow})
    return BranchAndBound(Space(brief.press, brief.design)).run_to_first(5).best.design


def rows(*presses, **steps):
    """A row for each force in kN and rate. ``steps`` lists sizes by their places from the strong design's."""
    design = dict(strong_design())
    for name, places in steps.items():
        sizes = VARIABLES[name].standard.tolist()
        if isinstance(places[0], str):
            design[name] = list(places)
        else:
            design[name] = [sizes[sizes.index(design[name]) + place] for place in places]
    return [
        design | PRESS | {"name": f"P{force}", "force": f"{force} kN", "rate": rate}
        for force, rate in presses
    ]


def small_range():
    return rows((280, 90), (400, 90), motor_power=(-1, 0), clutch_radius=(-2, 0))


def as_cells(table):
    return [
        {key: "; ".join(map(str, value)) if isinstance(value, list) else value for key, value in row.items()}
        for row in table
    ]


def brief_of(row):
    press = {key: row[key] for key in (*PRESS, "force", "rate")}
    return {"press": press, "design": {key: row[key] for key in row if key in VARIABLES and key != "scheme"}}


def parts_in(design, kinds):
    return tuple(tuple(design.get(name) for name in names.split()) for kind in kinds for names in SAME[kind])


def every_design(row):
    """The mass and the design of all that pass a first look, lightest first. No search has a part in it."""
    brief = read_brief(brief_of(row))
    every = zip(*itertools.product(*brief.design.values()), strict=True)
    result = evaluate(brief.press, dict(zip(brief.design, map(np.array, every), strict=True)), step_deg=None)
    order = np.flatnonzero(result.feasible)
    return brief.press, [
        (float(result.mass_kg[i]), result.design(i)) for i in order[np.argsort(result.mass_kg[order])]
    ]


def least_masses(table, kinds):
    """The least mass of all plans with at most so many distinct parts, for each number that a plan has.

    A press with no design is left out.
    """
    lightest = []
    for row in table:
        press, designs = every_design(row)
        lightest.append({})
        for kg, design in designs:
            if (parts := parts_in(design, kinds)) not in lightest[-1] and passing(press, design):
                lightest[-1][parts] = row.get("quantity", 1) * kg
    least = {}
    for plan in itertools.product(*(each.items() for each in lightest if each)):
        count = sum(len(set(slot)) for slot in zip(*(parts for parts, _ in plan), strict=True))
        least[count] = min(least.get(count, math.inf), sum(kg for _, kg in plan))
    return {count: min(kg for fewer, kg in least.items() if fewer <= count) for count in sorted(least)}
