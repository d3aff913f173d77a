"""Clutches, safety couplings, and overrunning and centrifugal clutches (topic 16)."""

import numpy as np

from crankpress.model.units import Array


def disc_torque(
    pressure: Array,
    friction: Array,
    outer_radius: Array,
    inner_radius: Array,
    faces: Array,
    face_factor: Array,
    margin: Array,
) -> Array:
    """T = π·[p]·f·(R³ − r³)·z·K_z/(2β). [P]

    This is three quarters of what an even pressure [p] would carry at the same β.
    """
    return (
        np.pi * pressure * friction * (outer_radius**3 - inner_radius**3) * faces * face_factor / (2 * margin)
    )


def cone_torque(pressure: Array, friction: Array, mean_radius: Array, width: Array, margin: Array) -> Array:
    """T = 2π·[p]·f·R_m²·b/β, with b along the cone. The printed formula lacks R_m·b and is no torque. [D]"""
    return 2 * np.pi * pressure * friction * mean_radius**2 * width / margin


def jaw_pressure(torque: Array, mean_diameter: Array, jaws: Array, width: Array, depth: Array) -> Array:
    """p = 2T/(D_0·z·b·h), with b along the radius and h along the axis. [P]"""
    return 2 * torque / (mean_diameter * jaws * width * depth)


def jaw_bending_stress(
    torque: Array, mean_diameter: Array, jaws: Array, width: Array, depth: Array, root_thickness: Array
) -> Array:
    """σ = 2T·h/(D_0·z·W) [P], with W = b·t²/6 for a root t thick round the circle [D]."""
    section_modulus = width * root_thickness**2 / 6
    return 2 * torque * depth / (mean_diameter * jaws * section_modulus)


def shear_pin_torque(
    pins: Array, pin_diameter: Array, shear_strength: Array, circle_radius: Array, sharing: Array = 1.0
) -> Array:
    """T = z·π·d²·τ·R/(4k), the torque that cuts the pins; k counts their uneven ``sharing``. [P]"""
    return pins * np.pi * pin_diameter**2 * shear_strength * circle_radius / (4 * sharing)
