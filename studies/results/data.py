"""The data of a result, made from the model's and the search's answers. ``run_types.py`` has the keys."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from crankpress.model import Evaluation, Press, evaluate
from crankpress.model.analysis import description, operation_verdicts, practice, rating
from crankpress.model.analysis.in_time import flywheel_test
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings
from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import KN
from crankpress.model.parts.hubs import JOINTS
from crankpress.model.parts.operation_fit import OperationFit
from crankpress.model.press.duty import Duty
from crankpress.optimizer.explain.causes import causes_first
from crankpress.optimizer.outcome import PROOF_GAP, Design, Outcome, SearchOptions
from crankpress.optimizer.space.allowed import Range
from crankpress.optimizer.space.outside import outside
from crankpress.studies.brief import Brief
from crankpress.studies.reading.problems import InputError, Problems, refusal
from crankpress.studies.results.design import design_details, design_summary, no_design
from crankpress.studies.results.operations import operations_data
from crankpress.studies.results.origin import ORIGIN
from crankpress.studies.results.proposed_shaft import proposed_shaft, proposed_values
from crankpress.studies.results.schema import FORMAT, by_utilisation
from crankpress.studies.results.verdicts import Verdict

# Standard sizes rarely meet a limit exactly, so a check this near to it counts as binding.
_BINDING_FROM = 0.95
# The parts that need the fewest values to be checked.
_FIRST_PARTS = ("main_shaft", "gear_1", "belt")
_PLAIN = {float, int, bool, str, type(None)}
_AS_SPECIFIED = (
    *("friction", "method", "supports", "shifts", "gear_cutting", "gear_grade"),
    *("gear_flanked", "gear_life", "machine_group", "internal_gear", "summing_drive", "clutch"),
    "safety_coupling",
)


def slim_data(evaluation: Evaluation, index: int = 0) -> dict[str, Any]:
    """One design of a batch as a slim result."""
    summary = design_summary(evaluation, flywheel_test(evaluation, index), index)
    return worded(_head(evaluation.layout.press, _verdict(evaluation, summary, index)) | summary)


def design_data(
    brief: Brief,
    design: Design,
    command: str = "check",
    seed: int | None = None,
    *,
    extras: bool = True,
    may_be_empty: bool = False,
    judge_operations: bool = True,
) -> dict[str, Any]:
    """The full result of one design, evaluated on the fine grid, with no rating and no search.

    The ``extras`` are the deflections, the capacity and the jam. They decide nothing, and take time. So does
    each operation's own answer, which without ``judge_operations`` is only what the press alone can tell.
    """
    # A new Press has read no setting yet, so that those of this design alone are listed.
    press = Press(brief.spec)
    evaluation = evaluate(press, design)
    is_empty = not any(part.checks for key, part in evaluation.parts.items() if key != OperationFit.name)
    if is_empty and not may_be_empty:
        raise _nothing_to_check(brief, evaluation)
    test = flywheel_test(evaluation)
    brakes = brief.design.get("brake_torque") or brief.design.get("clutch_unit", ())
    own_brake = not isinstance(brakes, Range) and len(brakes) == 1
    described = design_summary(evaluation, test) | design_details(
        evaluation, test, design, own_brake=own_brake, extras=extras
    )
    # A new Press again, since the settings of the space are none of this design's.
    beyond = outside(Press(brief.spec), evaluation.design())
    described |= {"outside": list(beyond), "outside_notes": list(beyond.values())}
    verdict = _verdict(evaluation, described) if evaluation.checks else Verdict.PARTIAL
    judged = None
    if judge_operations:
        judged = operation_verdicts.verdicts(evaluation, passes=verdict == Verdict.PASSES)
    return worded(_head(press, verdict) | described | _run(brief, press, command, seed, judged))


def checked_data(brief: Brief, *, proposes: bool = True) -> dict[str, Any]:
    """The full result of the design in a brief, with its rating. Raises ``InputError`` or ``PressError``."""
    given = single_design(brief)
    proposed = proposed_values(brief.press, given) if proposes else {}
    data = design_data(brief, given, may_be_empty=bool(proposed))
    if proposed:
        data["proposed_shaft"] = proposed_shaft(design_data(brief, {**given, **proposed}), proposed)
    if data["curves"]["permissible_kn"]:
        data["rating"] = plain(_rating(_without_refused(brief.press, data), given, data))
    return data


def sized_data(brief: Brief, outcome: Outcome, options: SearchOptions) -> dict[str, Any]:
    """The full result of a search. Whatever the search claims, the verdict is that of a new evaluation."""
    found = outcome.design or outcome.nearest
    data = design_data(brief, found, "size", options.seed) if found else None
    if data is None or data["verdict"] != Verdict.PASSES:
        press = Press(brief.spec)
        verdict = Verdict.INFEASIBLE if outcome.lower_bound_kg == math.inf else Verdict.NOT_FOUND
        missed, data = (
            data,
            worded(_head(press, verdict) | no_design() | _run(brief, press, "size", options.seed)),
        )
        if missed:
            failing = [
                name for name in by_utilisation(missed["checks"]) if not missed["checks"][name]["passes"]
            ]
            data["nearest"] = {"failing": causes_first(failing, outcome.advice)} | {
                key: missed[key] for key in no_design()
            }
            data["nearest"]["messages"] = {
                key: ids for key, ids in missed["messages"].items() if key in no_design()
            }
            data["settings"] = missed["settings"]
        data["advice"] = [asdict(advice) for advice in outcome.advice]
    return with_search(plain(data), outcome, options)


def with_search(data: Mapping[str, Any], outcome: Outcome, options: SearchOptions) -> dict[str, Any]:
    """A design's result with what the search says of it."""
    data = {**data, "search": plain(_search(outcome, options, data))}
    if outcome.within and data["design"]:
        data["within"] = asdict(outcome.within)
    if not options.quick:
        data |= {key: data["search"][key] for key in ("lower_bound_kg", "gap")}
    return data


def single_design(brief: Brief) -> Design:
    """The one design that a brief describes. Raises ``InputError`` where it leaves a choice."""
    problems, design = Problems(str(brief.path or "")), {}
    fix = "Give one value to check, or let `crankpress size` choose"
    for name, allowed in brief.design.items():
        if isinstance(allowed, Range) or len(allowed) > 1:
            problems.add("a list or a range is not one design", fix, key=name)
        else:
            design[name] = allowed[0]
    if "scheme" not in brief.design and brief.spec.scheme and len(brief.press.schemes) > 1:
        problems.add("several schemes are not one design", fix, key="scheme")
    problems.raise_any()
    return design


def worded(data: Mapping[str, Any]) -> dict[str, Any]:
    """Plain data with each message in English, and at the same place under ``messages`` as its id."""
    return plain({**data, "messages": _ids(data) or {}})


def _ids(value: Any) -> Any:
    """The messages in some nested values; None if there is none."""
    if type(value) in _PLAIN:
        return None
    if isinstance(value, Message):
        return {"id": value.id, "args": {name: _ids(arg) or arg for name, arg in value.args.items()}}
    if isinstance(value, dict):
        return {key: ids for key, item in value.items() if (ids := _ids(item))} or None
    if isinstance(value, list | tuple) and any(found := [_ids(item) for item in value]):
        return found
    return None


def plain(value: Any) -> Any:
    """Nested values as strict JSON holds them: no NumPy, and None for what is not finite."""
    # The commonest kinds come first, since a result holds many thousands of values.
    if type(value) is float:
        return value if math.isfinite(value) else None
    if type(value) in _PLAIN:
        return value
    if type(value) is dict:
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray) and value.dtype == float and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, Verdict):
        return value.value
    if isinstance(value, Message):
        return str(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def press_data(press: Press) -> dict[str, Any]:
    """A press with every default filled in."""
    spec = press.spec
    return {
        "name": spec.name,
        "type": press.type,
        "force_kn": press.force / KN,
        "stroke_mm": press.stroke,
        "least_stroke_mm": spec.least_stroke,
        "rate_rpm": press.rate,
        "nominal_angle_deg": round(math.degrees(press.nominal_angle), 10),
        "nominal_underrun_mm": press.nominal_underrun,
        "crank_radius_mm": press.linkage.crank_radius,
        "schemes": [scheme.name for scheme in press.schemes],
        **{
            key: getattr(press, key)
            for key in ("cranks", "rod_ratio", "continuous", "stroke_use", "gear_teeth", "gear_housing")
        },
        **{key: getattr(spec, key) for key in _AS_SPECIFIED},
        "mains_frequency_hz": spec.mains_frequency,
    }


def _nothing_to_check(brief: Brief, evaluation: Evaluation) -> InputError:
    file = str(brief.path or "")
    if not brief.design:
        fix = "Give its sizes under [design], as `crankpress init --example existing-press` shows, "
        return refusal(
            "the brief holds no design to check", f"{fix}or let `crankpress size` find one", file=file
        )
    needs = [
        f"{part} {evaluation.unchecked[part]}. " for part in _FIRST_PARTS if part in evaluation.unchecked
    ]
    fix = "".join(needs) + "`crankpress size` chooses what is missing"
    return refusal("the brief describes no part fully enough to check it", fix, key="design", file=file)


def _verdict(evaluation: Evaluation, summary: Mapping[str, Any], index: int = 0) -> Verdict:
    if not evaluation.feasible[index] or summary["flywheel_warnings"]:
        return Verdict.FAILS
    return Verdict.PARTIAL if evaluation.unchecked else Verdict.PASSES


def _head(press: Press, verdict: Verdict) -> dict[str, Any]:
    feasible = verdict in (Verdict.PASSES, Verdict.PARTIAL)
    return {
        "format": FORMAT,
        "verdict": verdict,
        "feasible": feasible,
        "mass_kg": None,
        "press": press_data(press),
    }


def _run(
    brief: Brief,
    press: Press,
    command: str,
    seed: int | None,
    judged: list[operation_verdicts.OperationVerdict] | None = None,
) -> dict[str, Any]:
    graph = press.load_graph
    press.settings.read |= brief.operations.settings_read
    return {
        "command": command,
        **ORIGIN,
        "seed": seed,
        "brief": brief.to_dict(),
        **brief.taken.to_dict(),
        **operations_data(brief, judged),
        "load_graph": {
            "travel_mm": graph.travels,
            "force_kn": graph.forces / KN,
            "angle_deg": np.degrees(graph.corner_angles),
        },
        "demands": _demands(press),
        "settings": _settings_used(press),
        "out_of_scope": description.OUT_OF_SCOPE,
        "rating_point_note": practice.rating_point_note(press),
        "rating": None,
        "search": None,
        "nearest": None,
        "proposed_shaft": None,
        "advice": [],
    }


def _demands(press: Press) -> list[dict[str, Any]]:
    duty = Duty(press, step_deg=1.0)
    nominal = np.full(duty.nominal_rows.stop, press.force * press.settings.reserve)
    demands: list[tuple[str, str, Any, Any]] = [
        ("nominal", "P_н up to the nominal angle", duty.nominal_rows, nominal)
    ]
    demands += [(each.name, each.title, each.rows, each.force[:, 0]) for each in duty.demands]
    return [
        {
            "name": name,
            "title": title,
            "angle_deg": np.degrees(duty.angles[rows]),
            "travel_mm": duty.motion.travel[rows, 0],
            "force_kn": force / KN,
        }
        for name, title, rows, force in demands
    ]


def _settings_used(press: Press) -> dict[str, dict[str, Any]]:
    used = press.settings
    return {
        name: {"value": used.values[name], "given": name in used.overrides}
        | {key: getattr(setting, key) for key in ("unit", "section", "description")}
        | {"mark": setting.mark_for(press.type)}
        for name, setting in settings.definitions().items()
        if name in used.read
    }


def _without_refused(press: Press, data: Mapping[str, Any]) -> Press:
    """A part that the press cannot do must not lower its rating."""
    judged = zip(press.spec.operations, data["operations"], strict=True)
    kept = tuple(operation for operation, verdict in judged if verdict["allowed"] is not False)
    return press if kept == press.spec.operations else press.changed(operations=kept)


def _force_rating(press: Press, design: Design) -> dict[str, Any]:
    force = rating.largest_force(press, design)
    return {"force_kn": force.value and force.value / KN, "force_limited_by": force.limited_by or None}


def _rating(press: Press, given: Design, data: Mapping[str, Any]) -> dict[str, Any]:
    """It rests on the ``given`` sizes alone. Joints that the brief does not name are tried both ways too."""
    underrun = rating.largest_underrun(press, given)
    joints = [name for name in data["filled_in"] if VARIABLES[name].choices == JOINTS]
    ways = {joint: given | dict.fromkeys(joints, joint) for joint in ("keys", "splines") if joints}
    return _force_rating(press, given) | {
        "underrun_mm": underrun.value,
        "underrun_limited_by": underrun.limited_by or None,
        "leaves_out": [*data["unchecked"], *rating.assumed_parts(press, data["design"], given)],
        "by_joint": {joint: _force_rating(press, own) for joint, own in ways.items()},
    }


def _search(outcome: Outcome, options: SearchOptions, data: Mapping[str, Any]) -> dict[str, Any]:
    mass, checks = data["mass_kg"], data["checks"]
    gap = None if mass is None else max(0.0, 1 - outcome.lower_bound_kg / mass)
    worth_easing = {saving.check for saving in outcome.savings if saving.saved_kg > 0}
    return {
        "sampler": options.sampler_name,
        "prove": not options.quick,
        "evaluated": outcome.evaluated,
        "out_of_time": outcome.out_of_time,
        "lower_bound_kg": outcome.lower_bound_kg,
        "gap": gap,
        "proven": outcome.lower_bound_kg == math.inf if gap is None else gap <= PROOF_GAP * (1 + 1e-9),
        "explained": outcome.is_explained,
        "unproven_by": outcome.unproven_by,
        "space": outcome.space,
        "edges": [vars(edge) | {"message": _ids(edge.note)} for edge in outcome.edges],
        "binding": [
            name
            for name in by_utilisation(checks)
            if name in worth_easing
            or (checks[name]["kind"] == "load" and checks[name]["utilisation"] >= _BINDING_FROM)
        ],
        "history": [{"evaluated": count, "mass_kg": mass_kg} for count, mass_kg in outcome.history],
        "trials": [asdict(step) | {"lower_bound_kg": step.lower_bound_kg or None} for step in outcome.steps],
        "alternatives": [asdict(alternative) for alternative in outcome.alternatives],
        "savings": [asdict(saving) for saving in outcome.savings],
        "sensitivities": [asdict(sensitivity) for sensitivity in outcome.sensitivities],
    }
