"""A pack of friction discs, as the clutch, the brake and the friction safety coupling have it."""

import numpy as np

from crankpress.model.basics.checks import Check, Declaration
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.solids import Body
from crankpress.model.basics.units import KN, METRE, Real
from crankpress.model.elements import clutches
from crankpress.model.press.press import Press

# Of the checks of the clutch and of the brake, which are sized together.
UNDER_LOAD = Declaration(
    never_worse_with=("work_j",),
    never_better_with=("design_torque", "shaft_inertia", "frame_width", "countershaft_diameter", "overspeed"),
)


def friction(settings: Settings, pressure: float) -> float:
    """Of ordinary linings, or of the pads that a higher pressure needs."""
    ordinary = settings.clutch_friction
    given = "clutch_friction" in settings.overrides
    return ordinary if given or pressure <= settings.lining_pressure else settings.pad_friction


def torque(settings: Settings, pressure: float, friction: float, radius: Real, faces: Real) -> Real:
    """What the pack may carry at a pressure on its linings."""
    face_factor = clutches.multiple_face_factor(faces, settings.clutch_face_loss)
    inner, mean_pressure = settings.clutch_bore * radius, settings.lining_cover * pressure
    return clutches.disc_torque(
        mean_pressure, friction, radius, inner, faces, face_factor, settings.clutch_margin
    )


def area(settings: Settings, radius: Real, faces: Real) -> Real:
    """Of all linings."""
    return faces * settings.lining_cover * clutches.ring_area(radius, settings.clutch_bore * radius)


def size(settings: Settings, radius: Real, faces: Real, driven_share: Real) -> tuple[Body, Real]:
    """A friction clutch or brake: its mass and the inertia that turns with the shaft, and its length."""
    stack = 0.5 + 0.25 * np.maximum(faces, 2)
    mass = settings.clutch_density * (radius / METRE) ** 3 * stack
    return Body(mass, driven_share * mass * (radius / METRE) ** 2), settings.clutch_length * radius * stack


def air_check(
    name: str, settings: Settings, radius: Real, shaft: Real, closing: Real, springs: Real
) -> Check:
    """The piston's force against what it must do. The rule is derived, and its figures are assumed.

        Q + 1.15·F_brake ≤ p_air·0.95·π·(R² − (0.75·d)²)

    Args:
        name: ``clutch`` or ``brake``.
        settings: Gives the air's pressure and the factors.
        radius: R, of the linings and of the piston, in mm.
        shaft: d, the diameter of the shaft, in mm.
        closing: Q, the force on the clutch's linings that its torque needs, with its margin, in N.
        springs: F_brake, the force of the brake's springs that this piston lifts, in N.
    """
    inner = settings.piston_bore * shaft
    pressure = settings.air_pressure * settings.piston_efficiency
    return Check(
        f"{name}.air",
        f"Force of the air on the {name}'s piston",
        pressure * clutches.ring_area(radius, inner) / KN,
        (closing + settings.spring_lift * springs) / KN,
        unit="kN",
        formula="{p_air}·{η}·π·({R}² − {r_p}²)/1000",
        terms={"p_air": settings.air_pressure, "η": settings.piston_efficiency, "R": radius, "r_p": inner},
        at_least=True,
        declares=UNDER_LOAD,
    )


def slip_heat(name: str, press: Press, energy_j: Real, area: Real, limit: Real) -> Check:
    """The heat on the linings of a clutch or a brake. The rule is assumed.

        q = 0.5·A_e·n·p/F

    Half of J·ω² turns into heat in each start, and the other half in each stop.

    Args:
        name: ``clutch`` or ``brake``.
        press: Gives n·p, its single strokes a minute.
        energy_j: A_e = J·ω² of all that is started or stopped, in J.
        area: F, the area of all linings, in mm².
        limit: The permitted q.

    Returns:
        The check, in MJ/(m²·min), which equals J/(mm²·min).
    """
    per_minute = press.engagements_rpm
    return Check(
        f"{name}.heat",
        f"Slip work of the {name}",
        0.5 * energy_j * per_minute / area,
        limit,
        unit="MJ/(m²·min)",
        equation="assumed",
        formula="0.5·{A_e}·{n·p}/{F}",
        terms={"A_e": energy_j, "n·p": per_minute, "F": area},
        declares=UNDER_LOAD,
    )
