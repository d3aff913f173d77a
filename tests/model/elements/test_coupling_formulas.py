"""Expected values come from statics: forces times their arms, or a numerical sum over the surface."""

import numpy as np
import pytest
from scipy.integrate import quad

from crankpress.model.elements import clutches, couplings


def test_disc_is_three_quarters_of_an_even_pressure():
    even, _ = quad(lambda r: 0.5 * 0.35 * 2 * np.pi * r**2, 168, 280)
    assert clutches.disc_torque(0.5, 0.35, 280, 168, 2, 1, 1.2) == pytest.approx(0.75 * 2 * even / 1.2)


def test_flat_narrow_cone_is_a_ring():
    ring, _ = quad(lambda r: 0.5 * 0.3 * 2 * np.pi * r**2, 199, 201)
    assert clutches.cone_torque(0.5, 0.3, 200, 2, 1) == pytest.approx(ring, rel=1e-4)
    assert clutches.cone_force(0.5, 0.3, 200, 2, np.pi / 2) == pytest.approx(
        clutches.disc_force(0.5, 201, 199)
    )


def test_jaws():
    # 1 kN·m on four jaws at a radius of 50 is 5 kN a jaw.
    assert clutches.jaw_pressure(1e6, 100, 4, 20, 10) == pytest.approx(5000 / 200)
    assert clutches.jaw_bending_stress(1e6, 100, 4, 20, 10, 30) == pytest.approx(5000 * 10 / 3000)


def test_shear_pins():
    assert clutches.shear_pin_torque(2, 10, 400, 100, 1.25) == pytest.approx(
        2 * 78.54 * 400 * 100 / 1.25, rel=1e-4
    )


def test_slip_torques():
    new, _ = quad(lambda r: 0.3 * 1000 / (np.pi * (100**2 - 60**2)) * 2 * np.pi * r**2, 60, 100)
    assert clutches.slip_torques(1000, 0.3, 100, 60, 2) == pytest.approx((2 * 0.3 * 1000 * 80, 2 * new))


def test_spring_jaws_are_in_equilibrium_as_they_lift():
    assert clutches.spring_jaw_torque(1000, 80, np.pi / 4, 0.0, 40) == pytest.approx(1000 * 40)
    angle, friction = np.radians(40), 0.1
    torque = clutches.spring_jaw_torque(1000, 80, angle, friction, 40)
    normal = torque / 40 / (np.cos(angle) + friction * np.sin(angle))
    assert normal * (np.sin(angle) - friction * np.cos(angle)) == pytest.approx(1000 + friction * torque / 20)
    assert clutches.spring_jaw_torque(1000, 80, np.radians(30), 0.3, 40) == np.inf


def test_wedged_roller_pushes_along_the_chord_between_its_contacts():
    normal = clutches.wedged_roller_force(1e5, 5, 40, np.radians(7))
    assert np.degrees(np.arctan(500 / normal)) == pytest.approx(3.5)


def test_centrifugal_shoe_reduces_to_the_printed_mass():
    force = clutches.shoe_force(1e5, 4, 0.3, 100)
    assert clutches.shoe_mass_kg(force, 100, 3000 / np.pi) == pytest.approx(100 / (4 * 0.3 * 10**2))
    assert clutches.shoe_mass_kg(700, 80, 3000 / np.pi, 100) == pytest.approx(1)


def test_sleeve():
    # 16 N·m on a 16 mm shaft is 1 kN at each side of it.
    assert couplings.sleeve_pin_shear(16e3, 16, 5) == pytest.approx(1000 / 19.635, rel=1e-4)
    assert couplings.sleeve_crushing(16e3, 16, 5, 28) == pytest.approx(1000 / (5 * 6))
    peak = couplings.shaft_crushing(16e3, 16, 5)
    assert quad(lambda y: peak * y / 8 * 5 * y, -8, 8)[0] == pytest.approx(16e3)
    assert couplings.sleeve_torsion(16e3, 16, 0, 28) == pytest.approx(16e3 / 3850.7, rel=1e-4)
    assert couplings.sleeve_torsion(16e3, 16, 5, 28) > couplings.sleeve_torsion(16e3, 16, 0, 28)


def test_bolts_and_pins():
    # 1 kN·m on four bolts at a radius of 50 is 5 kN a bolt.
    assert couplings.fitted_bolt_shear(1e6, 4, 100, 10) == pytest.approx(5000 / 78.54, rel=1e-4)
    assert couplings.bolt_preload(1e6, 4, 100, 0.2) == pytest.approx(25000)
    assert couplings.tightened_bolt_stress(7854, 10) == pytest.approx(130, rel=1e-4)
    assert couplings.bush_crushing(1e6, 4, 100, 10, 25) == pytest.approx(20)
    assert couplings.pin_bending(1e6, 4, 100, 10, 30) == pytest.approx(5000 * 15 / 98.175, rel=1e-4)


def test_oldham_exceeds_a_linear_pressure_over_the_whole_tongue():
    assert couplings.oldham_pressure(1e5, 100, 10) == pytest.approx(4 / 3 * 6 * 1e5 / (100**2 * 10))


def test_six_discs_just_fill_a_circle_of_twice_their_size():
    assert couplings.fits_on_circle(6, np.array([9.99, 10.01]), 20).tolist() == [True, False]
