"""The steps from a part's sizes to the force and the work of its operation."""

from dataclasses import replace

from crankpress.model.analysis.steps import quantities
from crankpress.model.analysis.steps.terms import Traced, symbol_of, term_of
from crankpress.model.analysis.steps.worksheet import Worksheet, agree
from crankpress.model.operations.kinds import forming_of
from crankpress.model.operations.operation import Operation

_OF_A_MATERIAL = ("tensile_strength", "shear_strength", "penetration")


def operation(sheet: Worksheet, given: Operation, number: int) -> None:
    press, real = sheet.press, sheet.evaluation.layout.press
    plain = forming_of(given, real.settings)
    symbols: dict[str, Traced] = {}
    for key, value in vars(given).items():
        source = "brief"
        if value is None and key in _OF_A_MATERIAL and key in plain.values and given.material:
            # A shear strength may follow from a tensile strength that is given.
            value, source = given.of_material(key), "material"
            value = value if value == plain.values[key] else None
        if value and quantities.is_listed(f"part_{key}"):
            symbols[key] = symbol_of(quantities.quantity(f"part_{key}", value, source=source))
    forming = forming_of(replace(given, **symbols), press.settings)
    sheet.topic("operation", number)
    with sheet.aside():
        for key, value in forming.values.items():
            if quantities.is_listed(f"part_{key}") and key != "holder_force":
                sheet.name(f"part_{key}", value)
        force = [sheet.derive("forming_force", forming.force)] if term_of(forming.force).args else []
        sheet.name("part_holder_force", forming.values.get("holder_force", 0.0))
        peak = sheet.derive("operation_peak", forming.load.peak_force, using=force)
        agree("the peak", peak, plain.load.peak_force)
        sheet.derive("operation_stroke", forming.load.least_stroke)
        if plain.load.contact_speed:
            sheet.solved("contact_arm", plain.load.contact_arm(real.linkage))
        sheet.checks(
            check
            for check in sheet.part("operations").checks
            if check.name.startswith(f"operation_{number}.")
        )
