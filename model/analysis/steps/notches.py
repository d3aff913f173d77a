"""The steps by which a notch, the size and the surface lower a shaft's endurance."""

from crankpress.model.analysis.steps.terms import Traced, term_of
from crankpress.model.analysis.steps.worksheet import Worksheet
from crankpress.model.basics import fatigue
from crankpress.model.basics.fatigue import Notch


def weakening(
    sheet: Worksheet, notch: Notch, source: str, steel: Traced, diameter: Traced, hardening: Traced = 1.0
) -> Notch:
    """``source`` is where the notch's factors are from, unless one has its symbol already."""
    bending, torsion = (
        factor if term_of(factor).step else sheet.give(name, float(factor), source=own)
        for name, factor, own in (
            ("notch_bending", notch.bending, source.split(";")[0]),
            ("notch_torsion", notch.torsion, source.split(";")[-1]),
        )
    )
    in_bending, in_torsion = fatigue.size_factors(diameter, steel.alloy)
    sheet.give("surface_factor", fatigue.surface_factor(steel.ultimate))
    weakened = fatigue.weakening(Notch(bending, torsion), steel, diameter, hardening)
    sheet.give("size_in_bending", in_bending)
    bending = sheet.derive("weakened_bending", weakened.bending)
    sheet.give("size_in_torsion", in_torsion)
    return Notch(bending, sheet.derive("weakened_torsion", weakened.torsion))
