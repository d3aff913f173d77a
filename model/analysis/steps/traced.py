"""One evaluated design, with a symbol in place of each of its numbers."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from crankpress.model.analysis.steps import quantities
from crankpress.model.analysis.steps.terms import Traced, symbol_of
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings
from crankpress.model.basics.catalogues import BearingCatalogue
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.units import Array
from crankpress.model.evaluation import Evaluation
from crankpress.model.press.layout import Layout
from crankpress.model.press.press import Press
from crankpress.model.press.variables import kind_of, stage_of

_OF_THE_PRESS = ("force", "stroke", "rate", "rod_ratio", "nominal_angle", "stroke_use", "belt_duty")
# Where one of these is zero or is not given, it stays out of the formulas.
_OF_THE_SPEC = ("friction", "least_stroke", "work", "slide_mass", "counterbalance", "reverse_load")
# What is read off the drawing, and not derived in a later step.
_MEASURED = ("layout", "volume", "numerical")


def _symbol(name: str, value: Any, index: object = "", source: str = "") -> Traced:
    return symbol_of(quantities.quantity(name, value, index, source))


class _TracedSettings(Settings):
    def __getattr__(self, name: str) -> Traced:
        if name not in settings.definitions():
            raise AttributeError(name)
        return symbol_of(quantities.setting(name, self))

    def given(self, name: str) -> Traced:
        return getattr(self, name) if name in self.values else None


class _TracedLayout(Layout):
    def helix_angle(self, stage: int) -> Traced:
        angle = super().helix_angle(stage)
        return _symbol("helix", angle, stage) if angle else angle


@dataclass(frozen=True)
class _TracedColumn:
    name: str
    values: Array

    def __getitem__(self, row: int) -> Traced:
        return _symbol(self.name, self.values[row])


def _traced_bearings(catalogue: BearingCatalogue) -> BearingCatalogue:
    own = copy(catalogue)
    sizes = {
        size: _TracedColumn(f"own_bearing_{size}", catalogue.columns[size])
        for size in ("bore", "outside", "width")
    }
    vars(own).update(columns=catalogue.columns | sizes, row=catalogue.row)
    return own


def traced_layout(layout: Layout) -> Layout:
    press = layout.press
    own = _traced_press(press)
    own.linkage = own._linkage()
    if press.spec.operations:
        own._runs = tuple(_traced_press(run, number) for number, run in enumerate(press.runs, 1))
    return _TracedLayout(own, layout.scheme, layout.stages, layout.clutch_shaft)


def _traced_press(press: Press, operation: int = 0) -> Press:
    own, spec = copy(press), press.spec
    vars(own).pop("engagements_rpm", None)
    # These are searched or integrated, and not computed by a formula.
    vars(own).update(
        motors=press.motors, bearings=_traced_bearings(press.bearings), load_graph=copy(press.load_graph)
    )
    vars(own).update({name: _symbol(name, getattr(press, name)) for name in _OF_THE_PRESS})
    if operation:
        own.stroke_use = _symbol("operation_use", press.stroke_use, operation)
    given = {name: _symbol(name, value) for name in _OF_THE_SPEC if (value := getattr(spec, name))}
    own.spec = replace(spec, force=own.force, stroke=own.stroke, **given)
    own.settings = _TracedSettings(press.type, spec.settings)
    return own


def traced_columns(evaluation: Evaluation) -> dict[str, Traced]:
    """Variables and quantities. A choice stays the index that it is."""
    columns = {}
    for name, column in evaluation.state.items():
        value = columns[name] = np.ravel(column)[0]
        if name in VARIABLES:
            if VARIABLES[name].kind != "choice" and value and quantities.variable(name, value).symbol:
                columns[name] = symbol_of(quantities.variable(name, value))
        elif quantities.is_listed(kind_of(name)):
            step = quantities.quantity(kind_of(name), value, stage_of(name) if name != kind_of(name) else "")
            columns[name] = symbol_of(step if step.source in _MEASURED else replace(step, source="below"))
    return columns
