"""What an existing press may be rated for: the largest force, and the largest underrun at P_н."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from crankpress.model import designs
from crankpress.model.assembly import SIZED_BY_MODEL, assembly_of
from crankpress.model.basics.units import Array
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.press import slide
from crankpress.model.press.press import Press
from crankpress.model.press.variables import kind_of

# A rating is found to this share of itself.
STEP = 2e-4
# Shares of the way to the least value. A much smaller press makes more single strokes, and may fail again.
_WAY_DOWN = (1 / 48, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)
FORCE_RANGE = (0.01, 20.0)
ANGLE_RANGE_DEG = (0.1, 90.0)
_BY_ROOT_OF_FORCE = ("frame_stiffness", "knuckle_joint", "idling_power")
AT_BOTTOM_DEG = 0.1
_FITTINGS = ("seat_joint", "countershaft_joint", "pulley_support")


@dataclass(frozen=True)
class Rating:
    """A value up to which every check that depends on the force passes, and the check that fails beyond.

    ``value`` is None where they fail at any; ``limited_by`` is empty where none fails within the range.
    """

    value: float | None
    limited_by: str


@dataclass(frozen=True)
class _Scope:
    """What cannot limit a rating: the parts ``left_out``, and the checks that more load does not tighten."""

    left_out: set[str]
    unloaded: set[str]

    def failing(self, evaluation: Evaluation) -> str:
        """The worst of the other checks, if it fails. One that cannot be computed always counts."""
        used = {
            check.name: check.utilisation.item()
            for key, part in evaluation.parts.items()
            if key not in self.left_out
            for check in part.checks
        }
        over = {
            name: use
            for name, use in used.items()
            if use > 1 and (name not in self.unloaded or use == np.inf)
        }
        return max(over, key=over.__getitem__, default="")


def _utilisations(evaluation: Evaluation) -> dict[str, Array]:
    return {
        name: np.broadcast_to(check.utilisation, (evaluation.size,))
        for name, check in evaluation.checks.items()
    }


def _largest(
    at: Callable[[float], Evaluation], least: float, start: float, most: float, scope: _Scope
) -> Rating:
    """It starts from the nominal value, which keeps the rating on the same side of that as the verdict.

    It then halves on a fixed scale, so that the answer does not depend on the start.
    """
    passing, failing, reason = start, start, scope.failing(at(start))
    if reason:
        for share in _WAY_DOWN:
            passing = start * (least / start) ** share
            if not (failure := scope.failing(at(passing))):
                break
            failing, reason = passing, failure
        else:
            return Rating(None, reason)
    elif reason := scope.failing(at(most)):
        failing = most
    else:
        return Rating(most, "")
    while passing < (middle := np.exp(STEP * np.round(np.log(passing * failing) / (2 * STEP)))) < failing:
        if failure := scope.failing(at(float(middle))):
            failing, reason = middle, failure
        else:
            passing = middle
    return Rating(float(passing), reason)


def _same_duty(press: Press, **changes: Any) -> Press:
    """The press with its duty pinned, so that defaults which follow the force do not move."""
    pinned: dict[str, Any] = {
        "nominal_angle": float(np.degrees(press.nominal_angle)),
        "nominal_underrun": None,
    }
    pinned |= {"rod_ratio": press.rod_ratio, "scheme": tuple(scheme.name for scheme in press.schemes)}
    usual_type = {} if any(scheme.family == "overhung" for scheme in press.schemes) else {"type": press.type}
    return press.changed(**pinned | usual_type | changes)


def at_force(press: Press, force: float, *, as_built: bool = False) -> Press:
    """The press with another nominal force, and its load scaled alike.

    What the brief leaves to follow the force, such as the frame's stiffness, follows this one. Otherwise the
    rating would rest on the force that was typed. With ``as_built``, it all stays as it is.
    """
    spec, scale = press.spec, force / press.force
    graph = spec.load_graph and tuple((travel, load * scale) for travel, load in spec.load_graph)
    changes: dict[str, Any] = {"force": force, "load_graph": graph, "work": spec.work and spec.work * scale}
    changes["operations"] = tuple(each.scaled(force=scale) for each in spec.operations)
    kept = {
        name: getattr(press.settings, name) / np.sqrt(scale)
        for name in _BY_ROOT_OF_FORCE
        if as_built or name in spec.settings
    }
    if as_built:
        changes |= {"slide_mass": slide.mass_kg(press), "table_width": slide.table_size(press)[0]}
        if not spec.operations:
            changes["stroke_use"] = None if press.continuous else press.stroke_use
    return _same_duty(press, settings=_for_rating(press) | kept, **changes)


def under_load_alone(press: Press, force: float, **load: Any) -> Press:
    """The press as it is built, asked for nothing but one ``load`` whose peak is this force.

    That is a ``load_graph`` or some ``operations``. The nominal force is then asked only at the very bottom.
    """
    built = at_force(press, force, as_built=True)
    settings = {name: value for name, value in built.spec.settings.items() if name != "underrun"}
    settings |= {
        "reserve": 1.0,
        "drawing_force": 1e-9,
        "idle_work": press.settings.idle_work * press.force / force,
    }
    no_load: dict[str, Any] = {"load_graph": None, "work": None, "operations": ()}
    return built.changed(**no_load | load, nominal_angle=AT_BOTTOM_DEG, settings=settings)


def assumed_parts(press: Press, design: Mapping[str, Any], given: Collection[str]) -> list[str]:
    """The parts of a completed design whose sizes were not ``given``, and so were chosen to fit the force.

    A joint or a pulley's support is named by itself, since the rest of its part is known.
    """
    owners = assembly_of(designs.layout_of(press, design)).owners
    assumed = (name for name in design if name in SIZED_BY_MODEL and name not in given)
    return list(dict.fromkeys(name if kind_of(name) in _FITTINGS else owners[name] for name in assumed))


def unloaded_checks(own: Evaluation) -> dict[str, Array]:
    """By check: the designs in which more load does not tighten it."""
    # With every size held, only the load can move a check.
    press, held = own.layout.press, designs.layout_variables(own.layout) | own.variables
    low, high = (
        _utilisations(evaluate(at_force(press, share * press.force, as_built=True), held, step_deg=None))
        for share in FORCE_RANGE
    )
    return {name: high[name] <= low[name] * (1 + 1e-9) for name in low.keys() & high.keys()}


def _scope(press: Press, design: Mapping[str, Any]) -> _Scope:
    own = evaluate(press, design, step_deg=None)
    unloaded = {name for name, is_unloaded in unloaded_checks(own).items() if is_unloaded.item()}
    # The brake is open while the press works, so no force that is put on the plate can make it safe.
    return _Scope({*assumed_parts(press, own.design(), design), "brake"}, unloaded)


def largest_force(press: Press, design: Mapping[str, Any]) -> Rating:
    """The largest nominal force in N at the press's nominal angle, with its load scaled alike.

    Sizes that the design leaves out are chosen anew for each force, and their parts set no limit.
    """

    def at(force: float) -> Evaluation:
        return evaluate(at_force(press, force), design)

    least, most = (share * press.force for share in FORCE_RANGE)
    return _largest(at, least, press.force, most, _scope(press, design))


@lru_cache(maxsize=64)
def at_angle(press: Press, angle_deg: float) -> Press:
    return _same_duty(press, nominal_angle=angle_deg, settings=_for_rating(press))


def largest_underrun(press: Press, design: Mapping[str, Any]) -> Rating:
    """The largest underrun S_н in mm at which the nominal force may act."""

    def at(angle_deg: float) -> Evaluation:
        return evaluate(at_angle(press, angle_deg), design)

    nominal = float(np.degrees(press.nominal_angle))
    angle = _largest(at, min(ANGLE_RANGE_DEG[0], nominal), nominal, ANGLE_RANGE_DEG[1], _scope(press, design))
    travel = None if angle.value is None else float(press.linkage.motion(np.radians(angle.value)).travel)
    return Rating(travel, angle.limited_by)


def _for_rating(press: Press) -> dict[str, float]:
    # These two limits would fail a press for being lightly loaded.
    return {**press.spec.settings, "engagement_share": np.finfo(float).max, "most_brake_share": 1e9}
