"""The rims that a chosen flywheel may have.

    m(flywheel) ≥ m(its width and web, the largest bore that leaves the inertia needed so far)

The inertia needed only grows with later choices, and the bore then only shrinks. A wide, thin rim is the
lightest, but it needs a longer shaft and bends it more. So no width beats another, and each is tried.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from crankpress.model.basics.settings import Settings
from crankpress.model.basics.solids import ring
from crankpress.model.basics.units import Array, Real
from crankpress.model.parts.belts import BeltDrive
from crankpress.model.parts.flywheel import SizedFlywheel
from crankpress.model.parts.rim import Rim
from crankpress.model.press.press import Press
from crankpress.optimizer.bounds.belts import least_flywheel_kg, widest_rim
from crankpress.optimizer.space.rows import Rows, crossed, least_by, product, spread
from crankpress.optimizer.space.space import Space

_ROUNDING = 1e-9
_OF_A_ROW = ("diameter", "belt_height", "slimmest", "density", "inertia_kgm2")


def rims_within(space: Space, sized: SizedFlywheel, budget_kg: Array) -> Rows:
    """The widths and webs that may fit each flywheel's budget. ``owner`` numbers the flywheel."""
    rim, widths = sized.rim, space.values("flywheel_width")
    is_listed = isinstance(space.narrowing.get("flywheel_web"), tuple)
    has_choice = is_listed or "flywheel_web" in space.joined
    widest = widest_rim(space, sized)
    first = widths.searchsorted(np.broadcast_to(rim.least_width(widest), budget_kg.shape))
    last = widths.searchsorted(widest + _ROUNDING)
    owner, number = spread(np.maximum(last - first, 0))
    rows = Rows(len(owner)).having({"owner": owner, "flywheel_width": widths[first[owner] + number]})
    if has_choice:
        rows = crossed(rows, product(flywheel_web=space.values("flywheel_web")))
    each = _of_owners(rim, rows["owner"], budget_kg.shape)
    width = rows["flywheel_width"]
    web = rows["flywheel_web"] if has_choice else each.web(width)
    # Of a design to start from, only its own web is tried beside the thinnest.
    wanted = (
        True
        if is_listed or not has_choice
        else (web == each.web(width)) | (web == space.joined["flywheel_web"])
    )
    mass_kg = each.body(width, each.bore(width, web), web).mass_kg
    return rows.having({"flywheel_web": web}).where(wanted & (mass_kg < budget_kg[rows["owner"]]))


def _of_owners(rim: Rim, owners: Array, shape: tuple[int, ...]) -> Rim:
    taken: dict[str, Any] = {name: np.broadcast_to(getattr(rim, name), shape)[owners] for name in _OF_A_ROW}
    return replace(rim, **taken)


def hub_beyond_web_kg(settings: Settings, density: Real, shaft_diameter: Real, web: Real) -> Real:
    """What a hub weighs more than the web in its place."""
    hub, length = settings.hub_diameter * shaft_diameter, settings.hub_length * shaft_diameter
    return np.fmax(
        ring(density, hub, shaft_diameter, length).mass_kg - ring(density, hub, 0.0, web).mass_kg, 0
    )


def least_rim(space: Space, sized: SizedFlywheel) -> dict[str, Real]:
    """What holds of a drive's flywheel with any rim. Its mass is without a hub."""
    widest = widest_rim(space, sized)
    return {
        "rim_kg": least_flywheel_kg(space, sized),
        "rim_density": sized.rim.density,
        "least_width": sized.rim.least_width(widest),
        "thickest_web": sized.rim.thickest_web(widest),
        "thinnest_web": sized.rim.web(0.0),
    }


def lightest_carried(press: Press, driven: Rows, groups: Array) -> dict[str, Array]:
    """For each group of drives with their ``least_rim``, a flywheel that asks the least of its shaft."""
    diameter, count = driven["flywheel_diameter"], groups.max() + 1
    each = {
        "flywheel_mass_kg": driven["kg_flywheel"],
        "belt_pull": BeltDrive.of(press, driven).design_pull,
        "flywheel_diameter": diameter,
        "flywheel_width": driven["least_width"],
        "flywheel_web": driven["thinnest_web"],
    }
    least = {name: least_by(groups, np.asarray(column), count) for name, column in each.items()}
    # A larger bore leaves more room for the hub and the clutch.
    return least | {"flywheel_bore": -least_by(groups, -diameter, count)}
