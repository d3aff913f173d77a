"""The quick looks at a later stage's pairs, against the model's own checks of every size of shaft."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from lanes import one_in

from crankpress.model import Press, PressSpec
from crankpress.optimizer.bounds.gear_pairs import in_materials
from crankpress.optimizer.bounds.gears import stage_bounds_of
from crankpress.optimizer.branching.frontier import root
from crankpress.optimizer.branching.tree import Tree
from crankpress.optimizer.space.rows import group_numbers, least_by
from crankpress.optimizer.space.space import Space

pytestmark = pytest.mark.filterwarnings("ignore:(invalid value|divide by zero|overflow):RuntimeWarning")


class Drive(NamedTuple):
    """Its last ``stage`` is looked at. ``more`` holds the brief's other values."""

    kind: str
    scheme: str
    stage: int
    clutch_shaft: int
    more: tuple = ()


DRIVES = [
    Drive("drawing", "gear-eccentric-pin", 2, 2),
    Drive("closed", "single-throw-gear", 2, 2),
    Drive("closed", "single-throw-gear", 2, 1, (("gear_teeth", "helical"),)),
    Drive("closed", "single-throw-gear", 3, 3),
    Drive("closed", "single-throw-gear", 2, 2, (("summing_drive", True),)),
    Drive("closed", "single-throw-twin-gear", 2, 2),
    Drive("closed", "single-throw-twin-gear", 3, 2, (("cranks", 2),)),
    Drive("closed", "gear-eccentric-axle", 2, 1),
    Drive("closed", "gear-eccentric-axle", 3, 3, (("gear_housing", "closed"),)),
    Drive("open-one-column", "overhung-crank", 2, 2),
]
CASES = one_in(9, [(drive,) for drive in DRIVES])


def sample(rows, count):
    """Of the lighter half, which is what a search mostly sees."""
    lighter = np.argsort(rows["bound"], kind="stable")[: max(rows.size // 2, count)]
    return rows.take(np.random.default_rng(0).permutation(lighter)[:count])


@cache
def before_the_stage(kind, scheme, stage, clutch_shaft, more):
    """The tree, the depth at which the stage's pair is chosen, and a few rows that wait there."""
    force, stroke = {"drawing": (1.6e6, 600), "closed": (2.5e6, 250), "open-one-column": (0.63e6, 100)}[kind]
    press = Press(PressSpec(force, stroke, {2: 20, 3: 10}[stage], type=kind, scheme=(scheme,), **dict(more)))
    teeth = {f"pinion_teeth_{each}": (18, 24) for each in range(1, stage + 1)}
    space = Space(press, {"gear_stages": (stage,), "clutch_shaft": (clutch_shaft,), **teeth})
    tree, rows = Tree(space, space.layouts[0]), root()
    for depth, level in enumerate(tree.levels):
        if f"module_{stage}" in level.chooses:
            return tree, depth, sample(rows, 6)
        cutoff_kg = 1.5 * rows["bound"].max() if depth else np.inf
        rows = sample(tree.children(depth, rows, cutoff_kg), 40 if not depth else 12)
    raise AssertionError("the tree has no such stage")


def with_pairs(*drive):
    tree, depth, rows = before_the_stage(*drive)
    return sample(tree.children(depth, rows, 1.3 * rows["bound"].max()), 300)


def every_size(tree, shaft, rows):
    """The least diameter and mass that pass, from the thinnest shaft on."""
    sizes = stage_bounds_of(tree.space, tree.layout, shaft).countershafts
    thinnest = rows.having({f"countershaft_diameter_{shaft}": sizes.diameters[0]})
    options = sizes.passing_sizes(thinnest, np.full(rows.size, np.inf))
    names = f"countershaft_diameter_{shaft}", "kg_option"
    return [least_by(options["owner"], options[name], rows.size) for name in names]


@pytest.mark.parametrize("drive", CASES)
def test_a_shaft_under_the_next_wheel_is_no_thinner_than_its_bound(drive):
    stage, shaft = drive.stage, drive.stage - 1
    tree, rows = before_the_stage(*drive)[0], with_pairs(*drive)
    if tree.layout.has_inner_pinions(shaft):
        rows = sample(tree._shafts(rows, np.inf), 1000)
    if shaft > 1 and tree.layout.has_inner_pinions(1):
        rows = rows.having({"bearing_outside_1": 0.0})
    diameter, kg = every_size(tree, shaft, rows)
    bound, passes = rows[f"countershaft_diameter_{shaft}"], np.isfinite(kg)
    assert np.all(bound <= diameter)
    assert np.all(rows[f"kg_countershaft_{shaft}"] + rows[f"kg_wheel_{stage}"] <= kg * (1 + 1e-9))
    assert np.mean(bound[passes] / diameter[passes]) > 0.88


def test_a_pairs_bound_holds_for_its_wider_ones_whose_longer_hub_lets_keys_hold():
    drive = Drive("drawing", "gear-eccentric-pin", 2, 2)
    tree, depth, parents = before_the_stage(*drive)
    rows = tree.children(depth, parents, 1.5 * parents["bound"].max())
    rows = rows.take(np.random.default_rng(0).permutation(rows.size)[:1000])
    rows = sample(tree._shafts(rows, np.inf), 3000)
    pairs = stage_bounds_of(tree.space, tree.layout, 2).pairs.rows
    like = [name for name in pairs if name != "face_width_2"]
    family = group_numbers(*(np.append(rows[name], pairs[name]) for name in like))
    widest = -least_by(family[rows.size :], -pairs["face_width_2"], len(family))[family[: rows.size]]
    own, wider = (every_size(tree, 1, each)[0] for each in (rows, rows.having({"face_width_2": widest})))
    assert np.any(wider < own)
    assert np.all(rows["countershaft_diameter_1"] <= wider)


@pytest.mark.parametrize("drive", CASES)
def test_a_pairs_shaft_is_no_lighter_than_its_tooth_force_tells(drive):
    stage = drive.stage
    tree, _, parents = before_the_stage(*drive)
    bounds = stage_bounds_of(tree.space, tree.layout, stage)
    load, parent = bounds._loads(parents)[0].at(0), parents.take(np.zeros(400, int))
    index = bounds._strong.narrowest(load, np.inf)
    index = index[np.linspace(0, len(index) // 2, parent.size).astype(int)]
    known = {f"kg_pinion_{stage}": bounds.pairs.pinions_kg[index], f"bearing_outside_{stage - 1}": 0.0}
    diameter, kg = every_size(tree, stage, parent.beside(bounds.pairs.rows.take(index)).having(known))
    passes = np.isfinite(kg)
    kg = kg[passes] + bounds.cost_to_go.seat_kg(stage, 1.0, diameter[passes])
    shares = bounds._shafts.kg(load, index[passes]) / kg
    assert np.all(shares <= 1 + 1e-9)
    assert np.median(shares) > 0.6


@pytest.mark.parametrize("drive", CASES)
def test_no_pair_that_carries_its_torque_is_screened_out(drive):
    stage = drive.stage
    tree, _, parents = before_the_stage(*drive)
    bounds = stage_bounds_of(tree.space, tree.layout, stage)
    pairs, every = bounds.pairs, np.arange(0, bounds.pairs.rows.size, 7)
    rows = parents.take(np.zeros(len(every), int)).beside(pairs.rows.take(every)).having({"pair": every})
    carrying = in_materials(tree.space, tree.layout, stage, rows)["pair"]
    narrowest = bounds._strong.narrowest(bounds._loads(parents)[0].at(0), np.inf)
    listed = np.intersect1d(every, np.append(narrowest, pairs.wider_than(narrowest)[1]))
    assert {*carrying} <= {*listed}
    assert 0 < len(carrying) <= len(listed) < len(every)
