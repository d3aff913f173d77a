"""Blanking, bending and drawing by themselves: the force, the work, and the press that they need."""

from dataclasses import replace
from typing import Any

from crankpress.model.basics.checks import Part
from crankpress.model.basics.units import KN
from crankpress.model.operations.kinds import KEYS, forming_of
from crankpress.model.operations.operation import Operation
from crankpress.model.operations.proposal import MAIN_FIGURES, propose
from crankpress.model.parts.operation_fit import fit_checks
from crankpress.model.press.press import Press
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.calculators.definition import Input, Values, calculator, press_key, setting

_NOTE = (
    "The peak and the total work include the {}. The press's figures are proposed where they are not given. "
    "Whether a drive has the torque and the energy is told by `crankpress check` with an [[operation]]."
)
_SUFFIXES = {"": "", "mm": "_mm", "MPa": "_mpa", "N": "_kn", "m/s": "_mps"}
_UNUSED = {"blanking": "reverse_load", "bending": "shear_strength", "drawing": "shear_strength"}


def _keys(kind: str) -> list[str]:
    return [*(key for key in KEYS[kind] if key != _UNUSED[kind]), "parts_per_minute"]


def _inputs(kind: str, *settings: str) -> list[Input]:
    own = [replace(Input(**vars(FIELDS[key])), optional=key != "thickness") for key in _keys(kind)]
    return [*own, *(press_key(key).if_given() for key in MAIN_FIGURES), *map(setting, settings)]


def _calculated(kind: str, given: Values) -> Part:
    settings = given.press().settings
    values: dict[str, Any] = {"name": kind, "kind": kind} | {key: given.get(key) for key in _keys(kind)}
    operation = Operation(**values)
    forming = forming_of(operation, settings)
    known = {key: value for key in MAIN_FIGURES if (value := given.get(key)) is not None}
    press = Press(propose(known, [forming.load], settings).spec)
    checks = [
        replace(
            check,
            name=f"{kind}.{check.name.partition('.')[2]}",
            title=check.title.partition(": ")[2].capitalize(),
        )
        for check in fit_checks(press)[0]
    ]
    figures = {
        "forming_kn": forming.force / KN,
        "peak_kn": forming.load.peak_force / KN,
        "work_j": forming.work_j,
        "total_work_j": forming.load.work_j,
        "least_stroke_mm": forming.load.least_stroke,
    }
    for key, value in forming.values.items():
        if getattr(operation, key) is None and key in _keys(kind):
            figures[key + _SUFFIXES[FIELDS[key].unit]] = value / KN if FIELDS[key].is_force else value
    proposed = {"force_kn": press.force / KN, "stroke_mm": press.stroke, "rate_rpm": press.rate}
    return Part(checks, figures=figures | {f"press_{key}": value for key, value in proposed.items()})


@calculator(
    "Blanking or piercing of sheet",
    *_inputs("blanking", "shear_ratio"),
    example="diameter=300 thickness=4 shear_strength=350 parts_per_minute=40",
    note="F = L·t·τ, and less by p·t/s with a slope s on the punch. " + _NOTE.format("stripper"),
)
def blanking(given: Values) -> Part:
    return _calculated("blanking", given)


@calculator(
    "Bending of sheet in a V die, in a channel die or over an edge",
    *_inputs("bending"),
    example="length=400 thickness=4 die_opening=32 material=mild-steel",
    note="F = k·Rm·L·t²/W. " + _NOTE.format("pad"),
)
def bending(given: Values) -> Part:
    return _calculated("bending", given)


@calculator(
    "First draw of a round cup",
    *_inputs("drawing", "draw_constant", "holder_share", "cup_stroke"),
    example="diameter=80 depth=40 thickness=1.5 material=deep-drawing-steel",
    note="F = π·d·t·Rm·(D/d − c). " + _NOTE.format("blank holder"),
)
def drawing(given: Values) -> Part:
    return _calculated("drawing", given)


ELEMENTS = (blanking, bending, drawing)
