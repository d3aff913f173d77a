import numpy as np
import pytest

from crankpress.model.elements import hydrodynamic, plain_bearings
from crankpress.model.elements.hydrodynamic import Cooling, JournalBearing, ThrustBearing
from crankpress.model.elements.oil import Oil

# Raimondi and Boyd, ASLE Transactions 1 (1958), the full bearing, as the PDSim library quotes them.
ECCENTRICITIES = np.array([0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.97])
SOMMERFELD = {
    1.0: [1.33, 0.631, 0.264, 0.121, 0.0446, 0.0188, 0.00474],
    0.5: [4.31, 2.03, 0.779, 0.319, 0.0923, 0.0313, 0.00609],
    0.25: [16.2, 7.57, 2.83, 1.07, 0.261, 0.0736, 0.0101],
}
FRICTION = {
    1.0: [26.4, 12.8, 5.79, 3.22, 1.7, 1.05, 0.514],
    0.5: [85.6, 40.9, 17, 8.1, 3.26, 1.6, 0.61],
    0.25: [322, 153, 61.1, 26.7, 8.8, 3.5, 0.922],
}
OIL = Oil(46, 6.7, 870, 1900)


def bearing(load=8000.0, speed_rpm=1500.0, inlet_c=40.0):
    return JournalBearing(load, 80, 1.0, 0.12, speed_rpm, OIL, Cooling(0.2, 12, 20, inlet_c))


@pytest.mark.parametrize(("length_ratio", "error"), [(1.0, 0.013), (0.5, 0.021), (0.25, 0.032)])
def test_journal_agrees_with_raimondi_and_boyd(length_ratio, error):
    film = hydrodynamic.journal_chart(length_ratio)(ECCENTRICITIES)
    assert 1 / (2 * np.pi * film.load_coefficient) == pytest.approx(SOMMERFELD[length_ratio], rel=error)
    assert film.friction_ratio == pytest.approx(FRICTION[length_ratio], rel=error)


@pytest.mark.parametrize("chi", [0.2, 0.5, 0.8])
def test_short_journal_tends_to_ocvirks_closed_form(chi):
    def error(ratio):
        load = ratio**2 * chi / (2 * (1 - chi**2) ** 2) * np.sqrt(np.pi**2 * (1 - chi**2) + 16 * chi**2)
        return abs(hydrodynamic.journal_film(chi, ratio).load_coefficient / load - 1)

    assert error(0.5) > error(0.125) > error(1 / 32)
    assert error(1 / 32) < 0.005
    film = hydrodynamic.journal_film(chi, 1 / 32)
    assert np.tan(film.attitude) == pytest.approx(np.pi * np.sqrt(1 - chi**2) / (4 * chi), rel=0.01)
    assert film.side_flow == pytest.approx(chi, rel=0.01)


def test_chart_holds_between_its_solved_films():
    for chi in (0.003, 0.33, 0.71, 0.985):
        solved = hydrodynamic.journal_film(chi, 1.0).load_coefficient
        assert hydrodynamic.journal_chart(1.0)(chi).load_coefficient == pytest.approx(solved, rel=0.005)


def test_a_known_sommerfeld_number_gives_its_film():
    # Cooling so strong that the oil stays at 40 °C; the load makes S = 0.121, where χ = 0.6 and f/ψ = 3.22.
    load = 46e-6 * 870 * 25 / 0.0015**2 / 0.121 * 0.08**2
    cold = JournalBearing(load, 80, 1.0, 0.12, 1500, OIL, Cooling(1e9, 12, 40))
    state = cold.running(cold.film())
    assert state.least_film == pytest.approx(0.4 * 0.06, rel=0.005)
    assert state.power_w == pytest.approx(3.22 * 0.0015 * load * np.pi * 0.08 * 25, rel=0.005)


def test_light_load_loses_petroffs_power():
    light = bearing(load=20.0, inlet_c=None)
    state = light.running(light.film())
    petroff = 2 * np.pi * OIL.viscosity_pas(state.temperature_c) * (50 * np.pi) ** 2 * 0.04**3 * 0.08 / 6e-5
    assert state.power_w == pytest.approx(petroff, rel=0.002)


def test_heat_balances_at_the_oils_own_viscosity():
    several = bearing(load=np.array([2e3, 8e3, 3e4]))
    state = several.running(several.film())
    to_air = 12 * 0.2 * (state.temperature_c - 20)
    to_oil = 1900 * 870 * state.flow_l_per_min / 6e4 * (state.temperature_c - 40)
    assert to_air + to_oil == pytest.approx(state.power_w)
    assert state.viscosity_pas == pytest.approx(OIL.viscosity_pas(state.temperature_c))
    assert np.all(np.diff(state.least_film) < 0)


def test_a_slow_heavy_journal_has_no_film():
    assert np.isnan(bearing(load=5e5, speed_rpm=10.0).film().eccentricity)


def test_oil_has_its_data_sheets_viscosities():
    assert OIL.kinematic_viscosity(np.array([40, 100])) == pytest.approx([46, 6.7])


def test_wide_pad_tends_to_the_endless_sliders_closed_form():
    endless = 6 / 1.2**2 * (np.log(2.2) - 2 * 1.2 / 3.2)
    assert hydrodynamic.pad_load_coefficient(2.2, 500) == pytest.approx(endless, rel=0.003)


def test_narrow_pad_tends_to_the_short_sliders_closed_form():
    narrow = 0.005**2 / 4 * (1 - 1 / 2.2**2)
    assert hydrodynamic.pad_load_coefficient(2.2, 0.005) == pytest.approx(narrow, rel=0.02)


def test_thrust_pads_carry_their_load_and_their_oil_takes_the_heat():
    state = ThrustBearing(2e4, 200, 8, 50, 50, 2.2, 1500, OIL, 40).running()
    speed = np.pi * 0.2 * 25
    carried = (
        8 * state.load_coefficient * state.viscosity_pas * speed * 0.05**3 / (state.least_film / 1e3) ** 2
    )
    assert carried == pytest.approx(2e4)
    assert 870 * 1900 * state.flow_l_per_min / 6e4 * (state.temperature_c - 40) == pytest.approx(
        state.power_w
    )


def test_wide_pad_has_the_endless_sliders_friction():
    state = ThrustBearing(1e6, 200, 1, 10, 5000, 2.2, 1500, OIL, 40).running()
    drag, lift = 4 / 1.2 * np.log(2.2) - 6 / 3.2, 6 / 1.2**2 * (np.log(2.2) - 2 * 1.2 / 3.2)
    assert state.friction == pytest.approx(drag / lift * state.least_film / 10, rel=0.005)


def test_greased_bearing_by_arithmetic():
    assert plain_bearings.pressure(1e4, 50, 40) == 5
    assert plain_bearings.friction_power_w(1e4, 0.1, 100, 60) == pytest.approx(314.16, rel=1e-4)
    # π·0.2·(0.1 + 0.1) for the housing and 2·5·0.1² for the shaft.
    assert plain_bearings.housing_area_m2(100, 100, 2) == pytest.approx(0.22566, rel=1e-4)
    assert plain_bearings.steady_temperature_c(120, 0.25, 12, 20) == 60
