"""The STEP file read back: OpenCASCADE's volumes and distances test the model's masses and clearances."""

import json
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
import report_samples as samples

from crankpress.studies import InputError, check, report, size
from crankpress.studies.reports.files import Extras, draw
from crankpress.studies.reports.parts_list import parts_list

STORED = Path(__file__).parents[2] / "fixtures" / "format-1"
# kg/mm³
STEEL, IRON = 7.85e-6, 7.2e-6
WEIGHED = ("main_shaft", "eccentric_block", "countershaft", "wheel", "pinion", "flywheel")


@pytest.fixture
def read_step():
    pytest.importorskip("OCP", reason="the extra cad is not installed")
    from step_reading import read_step

    return read_step


def assembled(data, folder, read_step):
    draw(data, folder, report=False, extras=Extras(step=True))
    return read_step(folder / "drive.step")


@pytest.mark.environment
@pytest.mark.parametrize("name", samples.DRIVES)
def test_the_solids_are_valid_weigh_as_the_result_and_keep_apart(name, read_step, tmp_path):
    data = samples.drive(name)
    _, solids = assembled(data, tmp_path, read_step)
    assert [each.name for each in solids if not each.is_valid] == []
    assert {each.part for each in solids} == set(data["masses_kg"]) - {"belts"}

    for part, (_, count, material, _, mass) in zip(data["masses_kg"], parts_list(data).rows, strict=True):
        if part.rstrip("_123") in WEIGHED:
            own = [each for each in solids if each.part == part]
            # Pinions that stand side by side are one solid.
            pinions = [each for each in data["solids"] if each["part"] == part and part.startswith("pinion")]
            placed = len(pinions) or len(own)
            assert count % placed == 0
            volume = sum(each.volume for each in own) / placed
            density = IRON if material.startswith(("cast iron", "SCh")) else STEEL
            assert count * volume * density == pytest.approx(mass, rel=0.05), part

    assert [(a.name, b.name) for a, b in combinations(solids, 2) if abs(a.shared_volume(b)) > 1] == []

    # With the crank turned towards the other shafts, nothing is nearer than the model says.
    least = data["checks"]["drive.clearance"]
    assert least["passes"]
    shaft = {each["part"]: each["shaft"] for each in data["solids"]}
    turned = [each if shaft[each.part] else each.turned(-90) for each in solids]
    for a, b in combinations(turned, 2):
        meshes = a.part.replace("pinion", "wheel") == b.part.replace("pinion", "wheel")
        if shaft[a.part] != shaft[b.part] and not meshes and a.box.Distance(b.box) < least["value"]:
            assert a.distance(b) >= least["value"] - 1e-3, (a.name, b.name)


@pytest.mark.environment
def test_a_clash_that_the_model_names_is_an_overlap_of_the_solids(read_step, tmp_path):
    data = samples.checked(motor_pulley=1000)
    assert data["checks"]["drive.clearance"]["value"] < 0
    _, solids = assembled(data, tmp_path, read_step)
    assert any(a.shared_volume(b) > 1000 for a, b in combinations(solids, 2))


@pytest.mark.environment
@pytest.mark.parametrize("name", [samples.NAME, "it's 压力机 𝛼 \\X2\\0041\\X0\\ ');\nENDSEC; /*"])
def test_the_name_stays_text(name, read_step, tmp_path):
    data = samples.checked(seat_joint="keys")
    data["press"]["name"] = name
    title, _ = assembled(data, tmp_path, read_step)
    assert title.partition(" - ")[0] == name.replace("\n", " ")
    assert ("FAILS" in title) == (data["verdict"] == "fails")


@pytest.mark.environment
def test_a_run_of_the_first_release_gives_its_main_shaft(read_step, tmp_path):
    folder = shutil.copytree(STORED / "run", tmp_path / "run")
    (folder / "drive.dxf").write_text("the user's own")
    report(folder, step=True)
    title, (solid,) = read_step(folder / "drive.step")
    mass = json.loads((folder / "result.json").read_text("utf-8"))["masses_kg"]["main_shaft"]
    assert solid.is_valid
    assert solid.volume * STEEL == pytest.approx(mass, rel=0.05)
    assert "SEE THE REPORT" in title or "version" in title
    assert (folder / "drive.dxf").read_text() == "the user's own"
    for other in ("front", "sweep"):
        with pytest.raises(InputError, match="no one drive"):
            report(shutil.copytree(STORED / other, tmp_path / other), step=True)


@pytest.mark.environment
def test_the_command_keeps_its_json_clean(read_step, tmp_path):
    words = ["check", "--example", "existing-press", "--out", tmp_path, "--no-report", "--json", "--step"]
    done = subprocess.run(
        [sys.executable, "-m", "crankpress.studies", *words], capture_output=True, text=True
    )
    assert json.loads(done.stdout)["command"] == "check"
    assert f"Assembly: {tmp_path / 'drive.step'}" in done.stderr
    assert read_step(tmp_path / "drive.step")[0] == json.loads(done.stdout)["press"]["name"]


def test_without_the_extra_step_is_refused_before_any_work(monkeypatch, tmp_path):
    for module in [name for name in sys.modules if name.startswith("OCP.") or name.endswith("drawings.step")]:
        monkeypatch.delitem(sys.modules, module)
    monkeypatch.setitem(sys.modules, "OCP", None)
    for verb, example in ((size, "open-1mn"), (check, "existing-press")):
        with pytest.raises(InputError, match=r"pip install .crankpress\[cad\]"):
            verb(example=example, out=tmp_path / "run", step=True)
        with pytest.raises(InputError, match="needs a folder"):
            verb(example=example, step=True)
    assert not list(tmp_path.iterdir())
