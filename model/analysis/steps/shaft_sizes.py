"""The steps from the force to the main shaft's sizes and its steel."""

from collections.abc import Collection
from dataclasses import fields, replace

import numpy as np

from crankpress.model.analysis.steps import quantities
from crankpress.model.analysis.steps.terms import Traced
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics.materials import Steel
from crankpress.model.press import proportions


def sizes(sheet: Worksheet, proposed: Collection[str]) -> None:
    """The customary d_0, and the way from table 1.1 to each size that was ``proposed``."""
    press, scheme, state = sheet.press, sheet.layout.scheme, sheet.state
    sheet.topic("empirical")
    sheet.derive("empirical_journal", proportions.empirical_journal_diameter(press, scheme))
    if proposed:
        sheet.topic("proposal")
    for name in (each for each in proposed if each in scheme.dimensions):
        size = quantities.variable(name, state[name])
        if name == "seat_diameter":
            wanted = proportions.seat_diameter(scheme, state["journal_diameter"])
            sheet.step(replace(size, source="table 1.1"), wanted)
            continue
        if name != "middle_length" or scheme.throws == 1:
            wanted = proportions.wanted_size(press, scheme, name, state)
            unrounded = replace(size, name=f"{name} unrounded", symbol=f"{size.symbol}′", value=float(wanted))
            sheet.step(replace(unrounded, source="table 1.1"), wanted)
        sheet.step(
            replace(size, source="rounded down" if name == "fillet_radius" else "rounded up"), size.value
        )


def steel_of(sheet: Worksheet, steel: Steel, source: str, names: Collection[str] = ()) -> Traced:
    """With a symbol for each property, or for some."""
    names = names or [each.name for each in fields(steel) if each.name != "alloy"]
    return replace(
        steel,
        alloy=np.ravel(steel.alloy)[0],
        **{name: sheet.give(name, getattr(steel, name), source=source) for name in names},
    )
