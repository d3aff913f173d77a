"""Every calculator, under the heading that the listing gives it."""

from crankpress.studies.calculators import (
    automatic_clutches,
    clutches,
    couplings,
    drive,
    operations,
    plain_bearings,
    rolling_bearings,
    rolling_elements,
    shafts,
)
from crankpress.studies.calculators.definition import Element
from crankpress.studies.reading.names import Names, nearest
from crankpress.studies.reading.problems import echo, refusal

GROUPS: dict[str, tuple[Element, ...]] = {
    "Operations on sheet": operations.ELEMENTS,
    "Parts of the drive": (*drive.ELEMENTS, *shafts.ELEMENTS),
    "Plain bearings": plain_bearings.ELEMENTS,
    "Rolling bearings": (*rolling_bearings.ELEMENTS, *rolling_elements.ELEMENTS),
    "Permanent couplings": couplings.ELEMENTS,
    "Clutches": clutches.ELEMENTS,
    "Safety and automatic couplings": automatic_clutches.ELEMENTS,
}
ELEMENTS = {element.name: element for group in GROUPS.values() for element in group}
_NAMES = Names("element", ELEMENTS)


def find(name: str) -> Element:
    """The element of a name, in any case. Raises ``InputError``."""
    key = _NAMES.find(name)
    if key is None:
        close = nearest(name, _NAMES.spellings)
        advice = f"Did you mean {close}?" if close else "`crankpress element` lists them"
        raise refusal(f"{echo(name)} is not a known element", advice)
    return ELEMENTS[key]
