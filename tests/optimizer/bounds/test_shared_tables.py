"""A table that is shared must be the one that each of its users would have built for itself."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pytest

from crankpress.model import Press, PressSpec, designs, evaluate
from crankpress.model.assembly import SIZED_BY_MODEL
from crankpress.optimizer.bounds import belts
from crankpress.optimizer.branching.branch_and_bound import BranchAndBound, Clock
from crankpress.optimizer.branching.frontier import root
from crankpress.optimizer.branching.tree import Tree
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.pareto.epsilon_constraint import Subproblem, answers
from crankpress.optimizer.search import find_lightest
from crankpress.optimizer.space.limits import Limits
from crankpress.optimizer.space.space import Space, layout_focus, same
from crankpress.optimizer.space.tables import UndeclaredInput

FEW_SIZES = {"belt_section": ("B", "C"), "motor_pulley": (250, 280), "pinion_teeth_1": (19, 20)}


def contents(value):
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, Mapping):
        return {key: contents(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(contents, value))
    return value if isinstance(value, int | float | str) else None


def described(table):
    return contents(table if not hasattr(table, "__dict__") or isinstance(table, Mapping) else vars(table))


def compare_tables(monkeypatch):
    """Gives the call that begins as another user. Each builds every table that it finds, and compares."""
    table, built, compared, shared = Space.table, {}, set(), set()

    def checked(space, key, inputs, build):
        def first(declared):
            made = build(declared)
            built[id(made)] = described(made), made
            compared.add(id(made))
            return made

        found = table(space, key, inputs, first)
        if id(found) not in compared:
            compared.add(id(found))
            # From the user's own space, with all its focus and limits.
            assert described(build(space)) == built[id(found)][0], key
            shared.add(key[0] if isinstance(key, tuple) else key)
        return found

    monkeypatch.setattr(Space, "table", checked)
    return compared.clear, shared


@pytest.fixture
def next_user(monkeypatch):
    begin, shared = compare_tables(monkeypatch)
    yield begin
    assert {"shafts", "pairs", "belts"} <= shared


@pytest.mark.environment
@pytest.mark.parametrize(
    "spec",
    [
        PressSpec(
            1e6,
            130,
            40,
            type="closed",
            scheme=("single-throw-gear", "single-throw-twin-gear", "gear-eccentric-pin"),
        ),
        pytest.param(
            PressSpec(1e6, 130, 40, type="closed", scheme="any", gear_teeth="helical"),
            marks=pytest.mark.environment,
        ),
        pytest.param(
            PressSpec(2e6, 130, 40, type="closed", scheme="any", cranks=2), marks=pytest.mark.environment
        ),
    ],
)
def test_between_layouts(spec, next_user):
    space = Space(Press(spec), FEW_SIZES | {"gear_stages": (1, 2, 3), "module_1": (10, 12)})
    for layout in space.layouts:
        next_user()
        cell = space.focused(
            {"journal_diameter": (100, 150), "pinion_teeth_2": (20,), "pinion_teeth_3": (20,)}
        )
        tree, rows = Tree(cell, layout), root()
        with np.errstate(all="ignore"):
            for depth in range(2):
                rows = tree.children(depth, rows, np.inf) if rows.size else rows


@pytest.mark.environment
def test_between_searches_of_other_limits_and_sizes(next_user):
    space = Space(
        Press(PressSpec(1e6, 130, 40)), FEW_SIZES | {"clutch_shaft": (1,), "journal_diameter": (150,)}
    )
    design = BranchAndBound(space).run_to_first(5).best.design
    winner = evaluate(space.press, design)
    for part in winner.parts.values():
        for check in [check for check in part.checks if not check.geometry][:1]:
            next_user()
            BranchAndBound(space.eased(Limits.easing(winner, {check.name: 1.2}))).run(1e-6)
    for name in sorted(design.keys() - {*SIZED_BY_MODEL, *designs.LAYOUT_VARIABLES}):
        next_user()
        BranchAndBound(space.focused(same(design, [name]))).run(1e-6)
    for limits in (
        {"reserve": 1.1},
        {"belt_life": 3e4},
        {"size": 1300},
        {"motor_power": 7.5},
        {"underrun": 12},
        {"force": 1100},
    ):
        next_user()
        answers(space, Subproblem(limits, home=layout_focus(space.layouts[0]), roams=False), Clock())


def test_a_clutch_on_the_main_shaft_does_not_choose_the_joint_of_other_layouts():
    """Its short hub needs splines, which this seat is too thin for. A long wheel's hub can do with keys."""
    press = Press(PressSpec(716e3, 110, 43, type="open-two-column", settings={"reserve": 1.6}))
    crank = {"journal_diameter": (140,), "pin_diameter": (170,), "module_1": (12,), "belt_section": ("A",)}
    alone, both = (
        find_lightest(press, crank | {"clutch_shaft": shafts}, SearchOptions(jobs=1, explain=False))
        for shafts in ((1,), (0, 1))
    )
    assert evaluate(press, alone.design).feasible[0]
    assert both.design == alone.design


def test_a_table_cannot_read_a_variable_that_it_leaves_out(monkeypatch):
    variables = [name for name in belts.POWER_INPUTS.variables if name != "belt_count"]
    monkeypatch.setattr(belts, "POWER_INPUTS", replace(belts.POWER_INPUTS, variables=variables))
    with pytest.raises(UndeclaredInput, match="belt_count"), np.errstate(all="ignore"):
        belts.belt_drives(Space(Press(PressSpec(1e6, 130, 40)), FEW_SIZES), geared=True)


@pytest.mark.parametrize("left_out", [{"limits": ("size", "underrun")}, {"parts": ("motor", "flywheel")}])
def test_a_limit_or_a_part_that_a_table_leaves_out_is_caught(monkeypatch, left_out):
    monkeypatch.setattr(belts, "POWER_INPUTS", replace(belts.POWER_INPUTS, **left_out))
    begin, _ = compare_tables(monkeypatch)
    space = Space(Press(PressSpec(1e6, 130, 40)), FEW_SIZES)
    eased = space.eased(Limits({"belt.ratio": 1.3}, {"belt": 1.3}))
    with np.errstate(all="ignore"):
        belts.belt_drives(space, geared=True)
        begin()
        with pytest.raises(AssertionError, match="belts"):
            belts.belt_drives(
                space.harder({"belt_life": 1e5}) if "limits" in left_out else eased, geared=True
            )
