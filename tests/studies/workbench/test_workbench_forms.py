"""Forms against the brief's own definitions, with no server."""

import re

import pytest
import report_samples as samples

from crankpress.studies.brief import example_names, keys, read_brief, read_example
from crankpress.studies.brief.operation_keys import FIELDS
from crankpress.studies.reports.front import front_page
from crankpress.studies.workbench import form, pages
from crankpress.studies.workbench.batches import Batch
from crankpress.studies.workbench.typed import Typed, as_typed
from crankpress.studies.workbench.uploads import Uploads

RICH = {
    "press": {"force": "160 tf", "stroke": "5 in", "rate": 32, "continuous": False, "shifts": 3}
    | {"name": "a; b..c", "scheme": ["eccentric-gear", "single-throw-gear"]}
    | {"load_graph": [[9, "0 kN"], [6, "800 kN"], [3, "0 kN"]]}
    | {"motors": [{"power": 7.5, "speed": 1455, "mass": 70, "name": "132M4"}]},
    "design": {"module_1": [10, 12], "journal_diameter": {"max": 160}, "pinion_shift_1": -0.2}
    | {"wheel_shift_1": {"min": -0.6, "max": -0.2}, "shaft_steel": ["45", "40Х"]},
    "limits": {"reserve": 1.125},
    "assumptions": {"motor_slip": 0.08},
    "prices": {"40Х": 1.5},
}
OPERATIONS = [
    {"kind": "graph", "load_graph": [[2, "0 kN"], [0, "900 kN"]], "reverse_load": 0.2, "name": "a; b"},
    {"kind": "bending", "material": "brass", "thickness": 2, "length": 300, "pad_force": "2 tf"},
]
SHOP = "[press]\ngear_grade = 8\n[design]\nmodule = [8, 10]\n[limits]\nbelt_life = 5000"


@pytest.mark.parametrize(
    "brief", [read_brief(RICH), read_brief({"operation": OPERATIONS}), *map(read_example, example_names())]
)
def test_a_brief_comes_back_whole_from_its_form(brief):
    assert Typed(as_typed(brief.to_dict()), Uploads()).brief() == brief


def test_a_range_and_a_list_share_their_last_unit():
    values = as_typed(read_example("open-1mn").to_dict())
    values |= {"design.journal_diameter": "5..6 in", "design.face_width_1": "10; 12 cm"}
    design = Typed(values, Uploads()).brief().to_dict()["design"]
    assert design == {
        "journal_diameter": {"min": 127, "max": pytest.approx(152.4)},
        "face_width_1": [100, 120],
    }


@pytest.mark.parametrize(
    ("template", "context"),
    [("ask.html", {"task": "sweep", "title": ""}), ("bench.html", dict.fromkeys(("run", "base", "point")))],
)
def test_every_key_of_a_brief_has_a_field(template, context):
    names = re.findall(r' name="([^"]+)"', pages.fill(template, nonce="", start={}, **context))
    assert {name.partition(".")[2] for name in names} >= {*keys.FLAT, *keys.PRICED.keys}
    assert {name.partition(".")[2] for name in names if name.startswith("operation@")} == set(FIELDS)


def test_an_empty_field_shows_what_holds_for_the_type():
    for example, safety, teeth in (("open-1mn", "1.3", "spur"), ("hot-forging", "1.6", "herringbone")):
        usual = form.hints(read_example(example))["usual"]
        assert (usual["assumptions.shaft_safety"], usual["press.gear_teeth"]) == (safety, teeth)


def test_a_value_of_one_operation_is_swept_from_the_form():
    operations = [{**OPERATIONS[1], "name": name} for name in ("clip", "rail")]
    values = as_typed({"operation": operations, "sweep": {"rail": {"thickness": [3, 4]}}})
    cases = Batch.of(Typed(values | {"option.command": "sweep"}, Uploads())).cases
    assert [[each["thickness"] for each in cases.make(at).brief["operation"]] for at in (0, 1)] == [
        [2, 3],
        [2, 4],
    ]


def test_what_is_out_of_sight_does_not_count():
    values = as_typed({"operation": OPERATIONS}) | {"operation2.diameter": "a slip", "option.basis": "parts"}
    values |= {"press.load_graph": '[[9, "0 kN"], [6, "800 kN"], [3, "0 kN"]]'}
    assert Typed(values, Uploads()).brief() == read_brief({"operation": OPERATIONS})
    values |= as_typed(read_example("open-1mn").to_dict()) | {"option.basis": "press"}
    brief = Typed(values, Uploads()).brief()
    assert (brief.operations.given, max(force for _, force in brief.spec.load_graph)) == ((), 800e3)


def test_the_standards_fill_only_the_empty_fields_and_narrow_only_a_search():
    values = as_typed(read_example("open-1mn").to_dict()) | {"limits.belt_life": "4000"}
    typed = Typed(values | {"file.standards": SHOP, "called.file.standards": "ours.toml"}, Uploads())
    brief = typed.brief(to_search=True)
    assert (brief.spec.gear_grade, brief.press.settings.belt_life) == (8, 4000)
    assert (brief.design["module_1"], typed.brief().design) == ((8, 10), {})
    assert brief.taken.notes["standards"][0].startswith("From ours.toml: gear_grade, module_1")
    assert brief.taken.notes["standards"][1] == "The brief overrules belt_life"


def test_a_front_of_one_point_names_no_knee():
    front = samples.front()
    front |= {"front": front["front"][:1], "knee": 0}
    assert not re.search(r"\bknee\b", pages.fill("front.html", **front_page(front)), re.IGNORECASE)
