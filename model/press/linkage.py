"""Slide travel and torque arm of the crank-slider and of the knuckle joint.

The crank angle α counts from bottom dead centre, and the travel S from the slide's lowest position.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from crankpress.model.basics.units import Array, Real

_BISECTIONS = 48


@dataclass(frozen=True)
class Motion:
    """The linkage at some crank angles, per unit slide force.

    ``ideal_arm`` is dS/dα, ``joint_arm`` the knuckle joints' friction, ``rod_force`` the force in the rod.
    """

    angle: Array
    travel: Array
    ideal_arm: Array
    joint_arm: Array
    rod_force: Array

    def torque_arm(self, crank_friction_arm: Real) -> Array:
        """The torque of the crank per unit slide force.

            m_к = dS/dα + m_joints + (rod force/P)·m_friction

        Args:
            crank_friction_arm: m_friction, from ``friction_arm``, in mm.

        Returns:
            m_к at each angle, in mm.
        """
        return self.ideal_arm + self.joint_arm + self.rod_force * crank_friction_arm


def friction_arm(friction: float, rod_ratio: float, rod_bearing: Real, wrist: Real, journal: Real) -> Real:
    """The crank's friction torque per unit rod force. Without d_0 it is m_к1 of appendix Б.

        m_friction = μ·((1 + λ)·d_a + λ·d_b + d_0)/2

    Args:
        friction: μ, the coefficient of friction in the plain bearings.
        rod_ratio: λ, the crank's radius over the rod's length.
        rod_bearing: d_a, the diameter on which the rod's big end turns, in mm.
        wrist: d_b, the diameter of the rod's joint with the slide, in mm.
        journal: d_0, the diameter of the main journals, in mm.

    Returns:
        m_friction, in mm.
    """
    return friction * ((1 + rod_ratio) * rod_bearing + rod_ratio * wrist + journal) / 2


@dataclass(frozen=True)
class CrankSlider:
    """A central crank-slider with λ = ``rod_ratio``."""

    stroke: float
    rod_ratio: float

    @cached_property
    def crank_radius(self) -> float:
        """R = H/2 in mm, equation 1.9."""
        return self.stroke / 2

    def motion(self, angle: Real) -> Motion:
        """The slide's travel, and the torque arm without friction.

            S     = R·(1 − cos α) + (R/λ)·(1 − √(1 − λ²·sin²α))
            dS/dα = R·sin α·(1 + λ·cos α/√(1 − λ²·sin²α))

        Args:
            angle: α, from bottom dead centre, in radians.

        Returns:
            S and dS/dα in mm. The rod force is taken as the slide force, as in equation 1.17.
        """
        radius, ratio = self.crank_radius, self.rod_ratio
        sine, cosine = np.sin(angle), np.cos(angle)
        rod_cosine = np.sqrt(1 - (ratio * sine) ** 2)
        travel = radius * (1 - cosine) + radius / ratio * (1 - rod_cosine)
        ideal_arm = radius * sine * (1 + ratio * cosine / rod_cosine)
        return Motion(np.asarray(angle), travel, ideal_arm, np.zeros_like(travel), np.ones_like(travel))

    def angle_at(self, travel: Real) -> Array:
        """The crank angle at which the slide is this far above its lowest position."""
        radius = self.crank_radius
        rod, travel = radius / self.rod_ratio, np.minimum(np.maximum(travel, 0.0), self.stroke)
        # The half-angle law of the triangle of crank and rod, which stays exact at both dead centres.
        opposite = travel * (2 * rod - travel)
        adjacent = (2 * radius - travel) * (2 * (radius + rod) - travel)
        return 2 * np.arctan2(np.sqrt(opposite), np.sqrt(adjacent))


@dataclass(frozen=True)
class KnuckleJoint(CrankSlider):
    """Two equal links from the frame to the slide, whose knee the rod pulls straight.

    At α = 0 the links are upright and the rod is level. ``joint_friction`` is μ times a joint's radius.
    """

    link: float
    joint_friction: float

    @cached_property
    def crank_radius(self) -> float:
        """The radius at which crank and rod, stretched in line, bend the knee to the full stroke."""
        drop = self.stroke / 2
        reach = np.sqrt(self.link**2 - (self.link - drop) ** 2)
        rod = 1 / self.rod_ratio
        half_linear = reach * (rod - 1)
        return (half_linear + np.sqrt(half_linear**2 + 4 * rod * (reach**2 + drop**2))) / (4 * rod)

    def motion(self, angle: Real) -> Motion:
        radius, link = self.crank_radius, self.link
        rod = radius / self.rod_ratio
        # The origin is the upper pivot, x points away from the crank and y down.
        pin_x, pin_y = radius - rod - radius * np.cos(angle), link + radius * np.sin(angle)
        distance = np.hypot(pin_x, pin_y)
        opening = np.arccos((distance**2 + link**2 - rod**2) / (2 * distance * link))
        tilt = np.maximum(np.arctan2(pin_x, pin_y) + opening, 0.0)
        along_x, along_y = (link * np.sin(tilt) - pin_x) / rod, (link * np.cos(tilt) - pin_y) / rod
        rod_lever = link * (along_x * np.cos(tilt) - along_y * np.sin(tilt))
        tilt_rate = radius * (along_x * np.sin(angle) + along_y * np.cos(angle)) / rod_lever
        # Virtual work per unit tilt: the knee turns twice as fast as each end joint.
        lift = 2 * link * np.sin(tilt)
        rub = 4 * self.joint_friction / np.cos(tilt)
        travel = 2 * link * (1 - np.cos(tilt))
        return Motion(
            np.asarray(angle), travel, lift * tilt_rate, rub * np.abs(tilt_rate), (lift + rub) / rod_lever
        )

    def angle_at(self, travel: Real) -> Array:
        return _bisected(self, tuple(np.ravel(travel).tolist())).reshape(np.shape(travel)).copy()


# Presses that differ only in a setting ask for the same angles.
@lru_cache(maxsize=64)
def _bisected(linkage: KnuckleJoint, travels: tuple[float, ...]) -> Array:
    travel = np.array(travels)
    low, high = np.zeros(len(travel)), np.full(len(travel), np.pi)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        below = linkage.motion(middle).travel < travel
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return np.where(travel > 0, low, 0.0)
