import numpy as np
import pytest
from scipy.special import ellipe, ellipk

from crankpress.model.elements import contact, rolling_bearings, rolling_elements
from crankpress.model.elements.rolling_elements import Raceways

CONTACT_MODULUS = 2.1e5 / (2 * 0.91)


def test_sharing_factors_are_the_printed_ones():
    elements = np.arange(10, 21)
    assert rolling_elements.ideal_sharing_factor(elements, True) == pytest.approx(4.37, abs=0.01)
    assert rolling_elements.ideal_sharing_factor(elements, False) == pytest.approx(4, abs=0.02)


def test_most_loaded_element():
    assert rolling_elements.radial_element_force(1000, 10, 6, np.pi / 3) == pytest.approx(1200)
    assert rolling_elements.thrust_element_force(1000, 10, 1.25) == 125


def test_life_is_iso_281s():
    # At C/P = 8, 512 million turns for balls and 1024 million for rollers.
    hours = rolling_bearings.life_h(8e4, 1e4, 1000, np.array([True, False]))
    assert hours * 60 * 1000 == pytest.approx([512e6, 1024e6])
    assert rolling_bearings.life_h(8e4, 0.0, 1000, True) == np.inf


def test_temperature_factor_follows_table_9_11_and_ends_at_200():
    factors = rolling_bearings.temperature_factor(np.array([20, 105, 125, 150, 200, 201]))
    assert factors == pytest.approx([1, 1, 1.05, 1.1, 1.25, np.nan], abs=0.021, nan_ok=True)


@pytest.mark.parametrize("kind", ["ball", "angular-ball", "spherical", "tapered"])
def test_loads_switch_at_e_and_never_fall(kind):
    factors = rolling_bearings.typical_factors(kind)
    radial, axial = np.meshgrid(np.linspace(1, 1e3, 60), np.linspace(0, 1e3, 60))
    by_iso = np.where(
        axial / radial <= factors.e,
        factors.x_below * radial + factors.y_below * axial,
        factors.x_above * radial + factors.y_above * axial,
    )
    dynamic = rolling_bearings.dynamic_load(radial, axial, factors)
    assert dynamic == pytest.approx(by_iso, rel=0.004)
    for load in (dynamic, rolling_bearings.static_load(radial, axial, factors)):
        assert np.all(np.diff(load, axis=0) >= 0)
        assert np.all(np.diff(load, axis=1) >= 0)


def test_equivalent_load_by_arithmetic():
    assert rolling_bearings.equivalent_load(1000, 500, 0.4, 1.5, 1.2, 1.3, 1.1) == pytest.approx(1230 * 1.43)


@pytest.mark.parametrize(
    ("left", "right", "external", "forces"),
    [(100, 300, 50, (350, 300)), (300, 100, 250, (350, 100)), (300, 100, 50, (300, 250))],
)
def test_table_14_1_and_its_mirror(left, right, external, forces):
    assert rolling_bearings.paired_axial_forces(left, right, external) == forces
    assert rolling_bearings.paired_axial_forces(right, left, -external) == forces[::-1]


def test_induced_forces():
    assert rolling_bearings.induced_axial_force(1000, 0.4, np.array([True, False])) == pytest.approx(
        [332, 400]
    )


def test_power_loss_by_arithmetic():
    assert rolling_bearings.power_loss_w(5000, 50, 3000 / np.pi, 0.06, 0.002) == pytest.approx(
        13 * 0.025 * 100
    )


def test_cage_and_ball_roll_without_slip():
    # Raceways of radius 25 and 35: the printed ω_в/(1 + r_з/r_в) and ω_з/(1 + r_в/r_з).
    raceways = Raceways(60, 10, 0.0)
    assert raceways.cage_speed(1200, 0) == pytest.approx(500)
    assert raceways.cage_speed(0, 1200) == pytest.approx(700)
    assert raceways.element_speed(1200, 0) * 5 == pytest.approx(500 * 35)
    assert Raceways(60, 10, np.pi / 2).cage_speed(1200, 0) == pytest.approx(600)


def test_sphere_on_a_plane_is_hertzs_closed_form():
    hertz = np.cbrt(6 * 1000 * CONTACT_MODULUS**2 / (np.pi**3 * 5**2))
    assert contact.point_stress(1000, 1 / 5, 1 / 5) == pytest.approx(hertz, rel=1e-9)


@pytest.mark.parametrize(("a", "b"), [(1.0, 0.8), (2.0, 0.3), (3.0, 0.1)])
def test_ellipse_is_hertzs_in_legendres_form(a, b):
    # The curvatures that give a chosen ellipse and stress, by the complete integrals K and E.
    stress, m = 3000, 1 - (b / a) ** 2
    scale = 2 * stress * b / (CONTACT_MODULUS * m * a**2)
    curvatures = scale * (ellipk(m) - ellipe(m)), scale * ((a / b) ** 2 * ellipe(m) - ellipk(m))
    assert contact.point_stress(2 / 3 * np.pi * a * b * stress, *curvatures) == pytest.approx(
        stress, rel=1e-9
    )


def test_roller_stress_is_hertzs_on_each_ring():
    for outer_ring, raceway in ((False, 25), (True, -35)):
        hertz = 0.418 * np.sqrt(2000 * 2.1e5 / 10 * (1 / 5 + 1 / raceway))
        assert Raceways(60, 10, 0.0).roller_stress(2000, 10, outer_ring) == pytest.approx(hertz, rel=0.001)


def test_iso_76s_static_ratings_give_its_stresses():
    # C0 = 44·(1 − D/D_pw)·z·L·D for rollers means 4000 MPa, with 5·C0/z on one roller.
    force = rolling_elements.radial_element_force(44 * (1 - 10 / 60) * 14 * 10 * 10, 14, 5, 0.0)
    assert Raceways(60, 10, 0.0).roller_stress(force, 10, False) == pytest.approx(4000, rel=0.01)
    # C0 = f0·z·D² for balls means 4200 MPa, with f0 = 14 at D/D_pw = 0.2.
    force = rolling_elements.radial_element_force(14 * 9 * 10**2, 9, 5, 0.0)
    assert Raceways(50, 10, 0.0).ball_stress(force, 0.52, False) == pytest.approx(4200, rel=0.015)


def test_small_contact_angles_take_their_own_induced_force():
    factors = rolling_bearings.makers_factors("angular-ball", 0.68, 0.41, 1.25)
    forces = rolling_bearings.ball_induced_axial_force(1000, factors, np.radians([15, 26]))
    assert forces == pytest.approx([400, 680])


def test_makers_factors_follow_isos_multiples_of_the_cotangent():
    cotangent = 1 / np.tan(np.radians(13))
    spherical = rolling_bearings.makers_factors("spherical", 1.5 / cotangent, 0.67, 0.67 * cotangent)
    assert (spherical.y_below, spherical.y0) == pytest.approx((0.45 * cotangent, 0.44 * cotangent), rel=0.005)
    tapered = rolling_bearings.makers_factors("tapered", 1.5 / cotangent, 0.4, 0.4 * cotangent)
    assert tapered.y0 == pytest.approx(0.22 * cotangent, rel=0.005)
