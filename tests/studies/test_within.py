"""``--within``, against trying every design of a small space with the model alone."""

import pytest
from small_families import brief_of, every_design, rows
from sweep_samples import solve_here

from crankpress.optimizer.branching.leaves import passing
from crankpress.studies import InputError, size, sweep


@pytest.fixture(scope="module")
def row():
    (row,) = rows(
        (330, 90),
        clutch_radius=(-4, -2, -1, 0, 2, 4),
        brake_unit=("combined", "separate"),
        countershaft_diameter_1=(0, 2),
        belt_section=("A", "B"),
        belt_length=(-1, 0, 2),
    )
    return row | {"clutch_faces": [2, 4, 6], "belt_count": [2, 3, 4], "brake_radius": [100, 120]}


def simplest_by_brute_force(row, share):
    press, designs = every_design(row)
    least_kg = next(kg for kg, design in designs if passing(press, design))
    near = sorted(
        (design["belt_count"], design["clutch_faces"], design["brake_unit"], kg, place)
        for place, (kg, design) in enumerate(designs)
        if kg <= least_kg * (1 + share)
    )
    return least_kg, next(each[:4] for each in near if passing(press, designs[each[4]][1]))


@pytest.mark.parametrize(
    "share", [0.1, *(pytest.param(each, marks=pytest.mark.environment) for each in (0, 0.02, 0.3))]
)
def test_the_simplest_design_within_a_share(row, share):
    found = size(brief_of(row), within=f"{100 * share:g}%", explain=False, jobs=1)
    least_kg, (belts, faces, brake, kg) = simplest_by_brute_force(row, share)
    design, within = found.design, found["within"]
    assert (design["belt_count"], design["clutch_faces"], design["brake_unit"]) == (belts, faces, brake)
    assert (found.mass_kg, within["lightest_mass_kg"]) == pytest.approx((kg, least_kg))
    assert within["lightest_proven"] and within["simplest_proven"]
    assert found["search"]["proven"] == (kg <= least_kg / 0.999)
    if share >= 0.1:
        assert f"{kg:.1f} kg against {least_kg:.1f} kg" in " ".join(str(found).split())


@pytest.mark.environment
def test_a_sweep_gives_both_masses(row, monkeypatch):
    solve_here(monkeypatch)
    least_kg, (*_, kg) = simplest_by_brute_force(row, 0.1)
    (case,) = sweep([row], within=0.1).itertuples()
    assert (case.mass_kg, case.lightest_mass_kg) == pytest.approx((kg, least_kg), abs=0.01)


@pytest.mark.parametrize(("share", "told"), [("2", '"2 %"'), ("-1%", "minus"), ("some", "within")])
def test_a_share_that_cannot_be_read(share, told):
    with pytest.raises(InputError, match=told):
        size(example="open-1mn", within=share)
