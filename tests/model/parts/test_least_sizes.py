"""The sizes that the model fills in, against a brute force over every size with ``evaluate`` alone."""

import numpy as np
import pytest
from sample_designs import SOUND_DESIGN, WORKED_DESIGN, worked_press

from crankpress.model import evaluate
from crankpress.model.basics import series
from crankpress.model.parts.rim import Rim

RADII = series.between(50, 1000)


def grid(**sizes):
    return dict(zip(sizes, (each.ravel() for each in np.meshgrid(*sizes.values())), strict=True))


def passes(drive, *prefixes):
    used = [check.utilisation for name, check in drive.checks.items() if name.startswith(prefixes)]
    return np.max([np.broadcast_to(each, drive.size) for each in used], axis=0) <= 1


def some(random, **spans):
    """About half of the settings, each drawn from its span."""
    return {name: random.uniform(*span) for name, span in spans.items() if random.random() < 0.5}


def random_clutch(random):
    kind = random.choice(["disc", "disc", "disc", "cone", "jaw"])
    settings = some(
        random,
        air_pressure=(0.2, 1),
        clutch_pressure=(0.3, 1.5),
        brake_pressure=(0.1, 1),
        clutch_heat=(0.2, 1),
        brake_heat=(0.15, 1),
        piston_bore=(0, 1.3),
        engagement_share=(0.7, 10),
        clutch_rim_speed=(8, 40),
    )
    press = worked_press(
        force=random.uniform(0.1e6, 1e6),
        rate=random.uniform(20, 90),
        clutch=kind,
        slide_mass=random.uniform(100, 5000),
        settings=settings,
    )
    faces = {"disc": random.choice([2, 4, 6]), "cone": 1, "jaw": 3}[kind]
    return press, SOUND_DESIGN | {
        "clutch_faces": faces,
        "clutch_shaft": int(kind != "jaw" and random.random() < 0.7),
    }


def check_unit(seed, unit):
    """Whether any unit passes. If so, the one filled in does, and none is smaller in either radius."""
    press, design = random_clutch(np.random.default_rng(seed))
    design |= {"brake_unit": unit}
    radii = grid(clutch_radius=RADII, **({"brake_radius": RADII} if unit == "separate" else {}))
    passing = passes(evaluate(press, design | radii, step_deg=None), "clutch.", "brake.")
    filled_in = evaluate(press, design, step_deg=None)
    assert passes(filled_in, "clutch.", "brake.")[0] == passing.any(), seed
    if passing.any():
        least = {name: sizes[passing].min() for name, sizes in radii.items()}
        assert {name: filled_in.design()[name] for name in radii} == least, seed
    return passing.any()


@pytest.mark.parametrize("unit", ["combined", "separate"])
@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 150), marks=pytest.mark.environment)])
def test_the_clutch_and_the_brake_are_the_least_that_pass(unit, seeds):
    assert len(seeds) / 3 < sum(check_unit(seed, unit) for seed in seeds) < len(seeds)


def test_the_brakes_torque_is_the_least_r40_number_that_passes():
    torques = np.round(10 ** (np.arange(-40, 41) / 40), 3)
    design = evaluate(worked_press(), SOUND_DESIGN | {"clutch_radius": 320}).design()
    passing = passes(evaluate(worked_press(), design | {"brake_torque": torques}), "clutch.", "brake.")
    assert design["brake_torque"] == pytest.approx(torques[passing].min(), rel=0.013)


def check_rim(seed):
    """Whether any rim passes. At the thinnest web, no bore beats the one filled in, nor the bound."""
    random = np.random.default_rng(seed)
    settings = some(
        random,
        narrowest_rim=(0.05, 0.3),
        widest_rim=(0.3, 0.7),
        least_rim_bore=(0.4, 0.8),
        rim_depth=(0.1, 0.8),
        rim_over_web=(0, 4),
        web_share=(0, 0.2),
        thinnest_web=(3, 20),
    )
    press = worked_press(force=10 ** random.uniform(4.3, 5.8), settings=settings | {"driven_inertia": 0.2})
    diameter, count = 10 * random.integers(50, 100), random.integers(2, 7)
    design = WORKED_DESIGN | {
        "flywheel_diameter": diameter,
        "motor_pulley": diameter / 6,
        "belt_count": count,
    }
    widths, limits = series.between(40, 0.75 * diameter), press.settings
    bores = np.arange(5 * (limits.least_rim_bore * diameter // 5), diameter, 5)
    sizes = grid(flywheel_width=widths, flywheel_bore=bores)

    def masses(rims):
        drive = evaluate(press, design | rims, step_deg=None)
        return np.where(
            passes(drive, "flywheel.", "motor.heating"), drive.masses_kg["flywheel"], np.inf
        ), drive

    every, drive = masses(sizes)
    least_web = np.maximum(limits.thinnest_web + 0.008 * diameter, limits.web_share * sizes["flywheel_width"])
    assert np.all(drive.state["flywheel_web"] == series.round_up(least_web, series.WEBS))
    lightest = np.array([every[sizes["flywheel_width"] == width].min() for width in widths])
    assert masses({"flywheel_width": widths})[0] == pytest.approx(lightest), seed

    inertia = max(drive.checks[name].record()["value"] for name in ("flywheel.inertia", "motor.heating"))
    slimmest = max(drive.checks["flywheel.grooves"].record()["limit"], limits.slimmest_rim * diameter)
    rim = Rim(limits, diameter, 10.5, slimmest, 7200e-9, inertia, {})
    for widest in (rim.widest, rim.widest / 2):
        least = lightest[widths <= widest].min()
        assert rim.least_kg(widest) <= least, seed
    return np.isfinite(every).any()


@pytest.mark.parametrize("seeds", [range(5), pytest.param(range(5, 80), marks=pytest.mark.environment)])
def test_the_rim_is_the_lightest_of_its_width(seeds):
    assert sum(map(check_rim, seeds)) > len(seeds) / 2
