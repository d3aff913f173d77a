"""Each declaration of each check, tried on every scheme: an input moves, and the check must answer so."""

import numpy as np
import pytest
from lanes import one_in
from sample_designs import WORKED_DESIGN, plausible_design, worked_press
from small_spaces import random_press

from crankpress.model import assembly, designs, evaluate
from crankpress.model.assembly import SIZED_BY_MODEL, VARIABLES, assembly_of
from crankpress.model.basics.catalogues import ClutchRow
from crankpress.model.basics.checks import Check, Declaration, Part
from crankpress.model.component import Component
from crankpress.model.parts import belts
from crankpress.model.parts.gears import FAMILY_NAMES
from crankpress.model.press.duty import duty_of
from crankpress.model.press.layout import layouts
from crankpress.model.press.schemes import SCHEMES
from crankpress.model.press.variables import kind_of
from crankpress.model.state import UndeclaredName

COUNT = 24


def assembled(layout, given):
    with np.errstate(all="ignore"):
        return assembly_of(layout).assemble(given, duty_of(layout.press, None), {})


def utilisations(layout, given, rows=COUNT):
    """By part and check: what it declares, and its utilisation. A component's mass counts as a check."""
    found = {}
    for key, part in assembled(layout, given).parts.items():
        whole = assembly_of(layout).components[key].declares
        mass = [Check("mass", "", part.mass_kg, 1.0)] * bool(whole)
        for check in part.checks + mass:
            if declares := check.declares or whole:
                found[key, check.name] = declares, np.broadcast_to(np.minimum(check.utilisation, 1e99), rows)
    return found


def more(layout, name, column):
    if choices := name in VARIABLES and designs.choices(layout.press, name):
        return (column + 1) % len(choices)
    if kind_of(name) in FAMILY_NAMES:
        return 1 - np.minimum(column, 1)
    return (
        column + 1
        if name in VARIABLES and VARIABLES[name].kind == "count"
        else column + 0.12 * abs(column) + 1e-3
    )


def scattered_designs(layout, random):
    """Round a plausible one, so that some pass each check and some fail it."""
    columns = designs.encode(layout, plausible_design(layout))
    steady = ("motor_speed", "pinion_shift", "wheel_shift")
    columns |= {f"{gear}_shift_1": np.zeros(1) for gear in ("pinion", "wheel") if layout.stages}
    given = {}
    for name, column in columns.items():
        is_size = VARIABLES[name].kind == "number" and kind_of(name) not in steady
        given[name] = column * random.uniform(0.75, 1.3, COUNT) if is_size else np.repeat(column, COUNT)
    state = assembled(layout, given).state
    # The search chooses a gear's family as it would a variable.
    return given | {name: state[name] for name in state if kind_of(name) in FAMILY_NAMES}


def false_declarations(layout, given):
    """With the sizes of the model's rules free, a part may pass one check at the cost of another."""
    state, found = assembled(layout, given).state, set()
    fixed = {name: state[name] for name in state if name in SIZED_BY_MODEL}
    for base, by_rule in ((given | fixed, False), (given, True)):
        before = utilisations(layout, base)
        stacked = {
            name: np.concatenate([more(layout, name, column) if each == name else column for each in base])
            for name, column in base.items()
        }
        together = utilisations(layout, stacked, COUNT * len(base))
        moved = {
            name: {key: used[COUNT * at :][:COUNT] for key, (_, used) in together.items()}
            for at, name in enumerate(base)
        }
        for name in [name for name in state if name not in base and name not in SIZED_BY_MODEL]:
            if (
                any(
                    kind_of(name) in (*each.never_better_with, *each.never_worse_with)
                    for each, _ in before.values()
                )
                or not by_rule
            ):
                after = utilisations(layout, base | {name: more(layout, name, state[name])})
                moved[name] = {key: used for key, (_, used) in after.items()}
        for name, after in moved.items():
            found |= {(check, kind_of(name)) for check in contradicted(before, after, kind_of(name), by_rule)}
    if layout.stages:
        teeth = given["wheel_teeth_1"]
        low, middle, high = (
            utilisations(layout, given | {"wheel_teeth_1": teeth / force}) for force in (0.2, 1.6, 3)
        )
        found |= {
            (key[1], "convex")
            for key, (declares, used) in middle.items()
            if declares.convex and np.any(used > (low[key][1] + high[key][1]) / 2 * (1 + 1e-9))
        }
    return found


def contradicted(before, after, name, by_rule):
    for key, (declares, used) in before.items():
        if declares.is_blind_to(name) and not np.allclose(after[key], used, rtol=1e-9):
            yield key[1]
        for claim, (easier, harder) in (
            ("never_worse_with", (after[key], used)),
            ("never_better_with", (used, after[key])),
        ):
            if name not in getattr(declares, claim):
                continue
            if by_rule:
                together = {"clutch", "brake"} if key[0] in ("clutch", "brake") else {key[0]}
                alike = [
                    each for each in before if each[0] in together and name in getattr(before[each][0], claim)
                ]
                rest = [after[each] if claim == "never_better_with" else before[each][1] for each in alike]
                easier, harder = easier > 1, np.max(rest, axis=0) > 1
            if np.any(easier > harder * (1 + 1e-9)):
                yield key[1]


@pytest.mark.parametrize(("seed", "scheme"), one_in(6, enumerate(SCHEMES)))
def test_every_declaration_is_true(seed, scheme):
    random = np.random.default_rng(seed)
    press = random_press(random, scheme)
    every = layouts(press, press.schemes[0])
    layout = every[random.integers(len(every))]
    assert false_declarations(layout, scattered_designs(layout, random)) == set()


@pytest.mark.parametrize("clutch_shaft", [0, 1])
def test_those_of_a_bought_unit_are_true(clutch_shaft):
    units = ClutchRow(16, 5, 800, 180, 6, 230, 700, 140), ClutchRow(60, 40, 1100, 250, 40, 600, 300, 200)
    layout = designs.layout_of(worked_press(clutches=units), {"gear_stages": 1, "clutch_shaft": clutch_shaft})
    given = scattered_designs(layout, np.random.default_rng(0)) | {"clutch_unit": np.arange(COUNT) % 2}
    assert false_declarations(layout, given) == set()


@pytest.mark.parametrize(
    ("lie", "caught"),
    [
        (Declaration(never_better_with=("belt_count",)), ("belt.life", "belt_count")),
        (Declaration(reads=("belt_count",)), ("belt.stress", "motor_pulley")),
        (Declaration(ignores=("belt_length",)), ("belt.life", "belt_length")),
    ],
)
def test_a_false_declaration_is_caught(lie, caught, monkeypatch):
    monkeypatch.setattr(belts, "_UNDER_LOAD", lie)
    press = worked_press()
    layout = layouts(press, press.schemes[0])[0]
    assert caught in false_declarations(layout, scattered_designs(layout, np.random.default_rng(0)))


@pytest.mark.parametrize(
    ("needs", "reading"),
    [
        (["journal_diamter"], lambda state: 0),
        (["journal_diameter"], lambda state: state.get("clutch_mas_kg")),
        (["journal_diameter"], lambda state: "clutch_mass_kg" in state),
    ],
)
def test_a_mistyped_or_undeclared_name_raises(needs, reading, monkeypatch):
    class Careless(Component):
        name = "careless"

        def needs(self):
            return needs

        def assess(self, state):
            return Part(figures={"read": reading(state)})

    monkeypatch.setattr(assembly, "COMPONENTS", (*assembly.COMPONENTS, Careless))
    with pytest.raises(UndeclaredName):
        evaluate(worked_press(), WORKED_DESIGN)
