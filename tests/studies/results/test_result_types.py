"""Real results have exactly the keys and the types that are declared, on which the templates rely."""

import json
from pathlib import Path
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

import pytest
import report_samples as samples
from small_families import rows
from test_public_names import EXISTING, answers

from crankpress import studies
from crankpress.model.basics.messages import Message
from crankpress.studies.results.design_types import CheckData
from crankpress.studies.results.family_types import FamilyData
from crankpress.studies.results.front_types import FrontData
from crankpress.studies.results.reference import refreshed_page
from crankpress.studies.results.run_types import DesignResult
from crankpress.studies.results.upgrade import upgraded, upgraded_front

pytestmark = pytest.mark.environment

TESTS = Path(__file__).parents[2]


def faults(value, kind, place=""):
    origin, inner = get_origin(kind), get_args(kind)
    if origin is UnionType:
        yield from min((list(faults(value, each, place)) for each in inner), key=len)
    elif is_typeddict(kind) and isinstance(value, dict):
        fields = get_type_hints(kind)
        yield from (f"{place}.{key} is missing" for key in kind.__required_keys__ - value.keys())
        yield from (f"{place}.{key} is not declared" for key in value.keys() - fields.keys())
        for key in value.keys() & fields.keys():
            yield from faults(value[key], fields[key], f"{place}.{key}")
    elif origin in (list, dict) and isinstance(value, origin):
        for item in value.values() if origin is dict else value:
            yield from faults(item, inner[-1], f"{place}[]")
    elif origin is Literal:
        yield from [] if value in inner else [f"{place} is {value!r}"]
    elif kind is not Any and type(value) not in ((int, float) if kind is float else (kind,)):
        yield f"{place} is {value!r:.40}"


def test_a_wrong_result_is_caught():
    check = samples.checked()["checks"]["belt.life"] | {"relation": ">", "terms": {"n": "3"}, "new": 1}
    del check["unit"]
    assert {fault.split()[0] for fault in faults(check, CheckData)} == {
        ".relation",
        ".terms[]",
        ".new",
        ".unit",
    }


def with_a_load_graph(folder):
    (folder / "job.csv").write_text("travel (mm),force (kN)\n0,900\n5,1000\n9,0\n")
    return studies.check(
        EXISTING | {"press": EXISTING["press"] | {"load_graph": str(folder / "job.csv")}}
    ).to_dict()


RESULTS = {
    "check": lambda _: answers()["check"].to_dict(),
    "size": lambda _: answers()["size"].to_dict(),
    "nearest": lambda _: answers()["nothing"].to_dict(),
    "explained": lambda _: samples.sized(),
    "nothing": lambda _: samples.infeasible(),
    "uncomputable": lambda _: samples.checked(
        belt_length=1000, pinion_teeth_1=10, pinion_shift_1=-1, wheel_shift_1=-1
    ),
    "belts alone": lambda _: samples.checked(
        without=[name for name in EXISTING["design"] if "_1" in name or "journal" in name]
    ),
    "axle": lambda _: samples.of_scheme("gear-eccentric-axle"),
    "record": with_a_load_graph,
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_of_its_type(name, tmp_path):
    data = RESULTS[name](tmp_path)
    assert set(faults(data, DesignResult)) == set()
    assert upgraded(data) == data


def test_a_family_is_of_its_type():
    table = [*rows((280, 90), (400, 90), motor_power=(-1, 0)), {"force": "1 MN"}]
    assert set(faults(studies.family(table, jobs=1).to_dict(), FamilyData)) == set()


def test_a_front_is_of_its_type():
    assert set(faults(answers()["pareto"].to_dict(), FrontData)) == set()


@pytest.mark.parametrize("release", ["format-1", "format-1-92a5f55"])
@pytest.mark.parametrize("folder", ["run", "check", "front"])
def test_an_earlier_releases_result_is_of_its_type_once_upgraded(release, folder):
    stored = json.loads((file := TESTS / "fixtures" / release / folder / "result.json").read_bytes())
    data, kind = (
        (upgraded_front(stored), FrontData) if folder == "front" else (upgraded(stored), DesignResult)
    )
    assert set(faults(data, kind)) == set()
    assert stored == json.loads(file.read_bytes())


def test_each_sentence_of_the_model_can_be_said_again_from_its_id():
    def message(held):
        args = {name: message(arg) if isinstance(arg, dict) else arg for name, arg in held["args"].items()}
        return Message(held["id"], **args)

    for data in (
        samples.checked(motor_power=4, without=["wheel_material_1"]),
        answers()["nothing"]["nearest"],
    ):
        for key in ("specification", "warnings", "flywheel_warnings"):
            assert [str(message(each)) for each in data["messages"].get(key, [])] == data[key]
        assert data["specification"]
        assert {
            part: str(message(each)) for part, each in data["messages"].get("unchecked", {}).items()
        } == data["unchecked"]


def test_the_page_of_keys_is_current():
    page = (TESTS.parent / "docs" / "results.md").read_text(encoding="utf-8")
    assert "| `mass_kg` |" in page
    assert page == refreshed_page(page), "run: python -m crankpress.studies.results.reference docs"
