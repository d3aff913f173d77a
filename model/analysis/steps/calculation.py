"""The steps of one design, in the textbook's order; and those that a stored check holds by itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from crankpress.model.analysis.steps import (
    belts,
    clutch,
    countershafts,
    energy,
    gears,
    motion,
    operations,
    quantities,
    shaft_sizes,
    shaft_statics,
    shaft_strength,
)
from crankpress.model.analysis.steps.formulas import read_formula
from crankpress.model.analysis.steps.terms import Derivation, symbol_of, term_of
from crankpress.model.analysis.steps.worksheet import Condition, StepsDiffer, Topic, Worksheet, agree
from crankpress.model.evaluation import Evaluation
from crankpress.model.operations.operation import Operation


@dataclass(frozen=True)
class Calculation:
    """``diagrams`` are the countershafts'. ``left_out`` says why a checked part has no steps."""

    topics: list[Topic] = field(default_factory=list)
    diagrams: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)


def calculation(
    evaluation: Evaluation, given: Sequence[Operation] = (), proposed: Collection[str] = ()
) -> Calculation:
    """Of one design, with the press's operations as they were ``given``.

    ``proposed`` names the main shaft's sizes that were taken from table 1.1.
    """
    with np.errstate(all="ignore"):
        sheet, left_out = Worksheet(evaluation), []
        for write in _chapters(evaluation, given, proposed):
            before = len(sheet.topics)
            try:
                write(sheet)
            except StepsDiffer as error:
                # Steps that lead elsewhere must not be signed. The checks still have their own formulas.
                del sheet.topics[before:]
                left_out.append(str(error))
    return Calculation([topic for topic in sheet.topics if topic.entries], sheet.diagrams, left_out)


def _chapters(
    evaluation: Evaluation, given: Sequence[Operation], proposed: Collection[str]
) -> list[Callable[[Worksheet], None]]:
    """Each is written if what it is about is known."""
    stages = range(1, evaluation.layout.stages + 1)
    chapters: list[tuple[str, Callable[[Worksheet], None]]] = [
        *(
            ("operations", partial(operations.operation, given=each, number=number))
            for number, each in enumerate(given, 1)
        ),
        ("drive", motion.kinematics),
        ("journal_diameter", partial(shaft_sizes.sizes, proposed=proposed)),
        ("design_torque", motion.design_torque),
        ("main_shaft", shaft_statics.reactions),
        ("main_shaft", shaft_strength.strength),
        *((f"gear_{stage}", partial(gears.stage, number=stage)) for stage in stages),
        ("work_j", energy.work_and_motor),
        ("flywheel", energy.flywheel),
        ("clutch", clutch.clutch_and_brake),
        ("belt", belts.belts_of),
        *((f"countershaft_{stage}", partial(countershafts.shaft, number=stage)) for stage in stages),
        ("wheel_bearings", countershafts.free_wheel),
    ]
    known = {*evaluation.parts, *evaluation.state}
    return [write for subject, write in chapters if subject in known]


def recorded(name: str, check: Mapping[str, Any]) -> list[Derivation | Condition]:
    """A check as a result stores it, also one of an earlier model: its formula, if that gives its value."""
    value = quantities.check_value(name, check["value"], check["unit"], check["equation"])
    limit = term_of(np.nan if check["limit"] is None else check["limit"])
    terms = {
        symbol: symbol_of(quantities.check_term(name, symbol, term, "stored"))
        for symbol, term in check["terms"].items()
    }
    try:
        with np.errstate(all="ignore"):
            formula = read_formula(check["formula"], terms)
            agree(name, formula, value.value)
    except ValueError:
        return [Condition(name, term_of(value.value), limit, check["equation"], fit=True)]
    value = replace(value, formula=formula)
    angle = [terms["α"].step] if "α" in terms else []
    return [*filter(None, angle), value, Condition(name, symbol_of(value), limit, check["equation"])]
