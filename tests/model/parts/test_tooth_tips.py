"""Tips, interference and the flanks' life, by the standard formulas of involute gears (ISO 21771)."""

import itertools

import numpy as np
import pytest
from sample_designs import SOUND_DESIGN, failing, worked_press
from scipy.optimize import brentq

from crankpress.model import evaluate
from crankpress.model.parts.teeth import Pair

ALPHA = np.radians(20)
SHIFTS = list(itertools.product((-0.6, -0.2, 0, 0.4), repeat=2))


def mesh(teeth, shifts):
    """Of an external pair, in modules: the centre distance, the line of action and the tips' radii."""
    teeth, shifts = np.array(teeth), np.array(shifts)
    wanted = np.tan(ALPHA) - ALPHA + 2 * shifts.sum() * np.tan(ALPHA) / teeth.sum()
    working = brentq(lambda angle: np.tan(angle) - angle - wanted, 1e-3, 1)
    centres = teeth.sum() / 2 * np.cos(ALPHA) / np.cos(working)
    roots = teeth / 2 - 1.25 + shifts
    return centres, centres * np.sin(working), centres - roots[::-1] - 0.25


@pytest.mark.parametrize("shifts", SHIFTS)
def test_each_tip_keeps_a_quarter_of_a_module_from_the_other_root(shifts):
    gears = {
        "pinion_teeth_1": 28,
        "wheel_teeth_1": 60,
        "pinion_shift_1": shifts[0],
        "wheel_shift_1": shifts[1],
    }
    drive = evaluate(worked_press(), SOUND_DESIGN | gears)
    centres, _, tips = mesh((28, 60), shifts)
    rims = [
        next(each for each in drive.solids if (each.part, each.kind) == (part, "rim"))
        for part in ("pinion_1", "wheel_1")
    ]
    assert drive.figures["gear_1.centre_distance_mm"][0] == pytest.approx(12 * centres)
    assert np.ravel([each.diameter / 2 + each.teeth for each in rims]) == pytest.approx(12 * tips)


def test_interference_is_where_a_tip_reaches_below_the_involute():
    """A rack generates the involute down to ρ_l. The mate's tip must touch the flank above that."""
    verdicts = []
    for teeth, shifts in itertools.product([(12, 40), (14, 100), (17, 102), (28, 40), (20, 160)], SHIFTS):
        if sum(shifts) / sum(teeth) < -0.0204:  # No working pressure angle is left.
            continue
        _, line, tips = mesh(teeth, shifts)
        radii = np.array(teeth) / 2
        touched = line - np.sqrt(tips**2 - (radii * np.cos(ALPHA)) ** 2)[::-1]
        generated = np.maximum(radii * np.sin(ALPHA) - (1 - np.array(shifts)) / np.sin(ALPHA), 0)
        verdicts.append(bool(np.any(touched < generated)))
        found = Pair(1, *teeth, 10, pinion_shift=shifts[0], wheel_shift=shifts[1]).interference
        assert (found > 1) == verdicts[-1], (teeth, shifts)
    assert 10 < sum(verdicts) < len(verdicts) - 10


@pytest.mark.parametrize(("pinion_teeth", "wheel_teeth"), [(17, 60), (17, 102), (20, 40), (30, 150)])
def test_the_interference_of_an_internal_wheel(pinion_teeth, wheel_teeth):
    """Its tips are 0.8 modules high, and touch the pinion at ρ_p = √(r_a² − r_b²) − a·sin α."""
    tip = np.sqrt((wheel_teeth / 2 - 0.8) ** 2 - (wheel_teeth / 2 * np.cos(ALPHA)) ** 2)
    touched = tip - (wheel_teeth - pinion_teeth) / 2 * np.sin(ALPHA)
    pitch = pinion_teeth / 2 * np.sin(ALPHA)
    expected = (pitch - touched) / min(pitch, 1 / np.sin(ALPHA))
    assert Pair(1, pinion_teeth, wheel_teeth, 10, internal=True).interference == pytest.approx(expected)


def test_gears_that_are_both_shifted_inwards_interfere():
    gears = {"module_1": 10, "pinion_teeth_1": 28, "wheel_teeth_1": 40, "face_width_1": 110}
    assert "gear_1.interference" not in failing(evaluate(worked_press(), SOUND_DESIGN | gears))
    shifted = gears | {"pinion_shift_1": -0.6, "wheel_shift_1": -0.6}
    assert "gear_1.interference" in failing(evaluate(worked_press(), SOUND_DESIGN | shifted))


@pytest.mark.parametrize("stroke_use", [0.6, 0.01])
def test_the_life_until_pitting_by_hand(stroke_use):
    """Equation 8.6 with [σк] = 640 MPa, k2 = 1 and k4 = 1.3. The light use takes k3 below its printed 0.6."""
    life_factor = 0.480 * (40 * stroke_use * 0.45 * 6) ** (1 / 6)
    stress = 670 * np.sqrt(46.208e6 * life_factor * 1.3 * 7 / (1296**2 * 150))
    figures = evaluate(worked_press(stroke_use=stroke_use), SOUND_DESIGN).figures
    assert figures["gear_1.flank_stress_ratio"][0] == pytest.approx(stress / 640, rel=1e-4)
    assert figures["gear_1.pitting_life_h"][0] == pytest.approx(15_000 / (stress / 640) ** 6, rel=1e-3)


@pytest.mark.parametrize("teeth", [(10, 10), (17, 102), (28, 40)])
@pytest.mark.parametrize("shifts", [(0, 0), (0.4, 0.4), (0.4, -0.2)])
def test_the_contact_ratio_is_the_line_within_both_tips_over_the_base_pitch(teeth, shifts):
    _, line, tips = mesh(teeth, shifts)
    within_tips = np.sqrt(tips**2 - (np.array(teeth) / 2 * np.cos(ALPHA)) ** 2).sum() - line
    found = Pair(1, *teeth, 10, pinion_shift=shifts[0], wheel_shift=shifts[1]).contact_ratio
    assert found == pytest.approx(within_tips / (np.pi * np.cos(ALPHA)))


def test_few_teeth_with_large_shifts_lose_contact():
    """Their contact ratio is 1.09 by the test above."""
    gears = {"pinion_teeth_1": 10, "wheel_teeth_1": 10, "pinion_shift_1": 0.4, "wheel_shift_1": 0.4}
    assert "gear_1.contact_ratio" in failing(evaluate(worked_press(), SOUND_DESIGN | gears))
