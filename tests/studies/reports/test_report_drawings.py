"""The DXF files, read back and measured by ezdxf; the gears' data; and the page of schemes."""

import math
import re
from itertools import combinations
from pathlib import Path

import ezdxf
import pytest
import report_samples as samples
from ezdxf import bbox
from ezdxf.math import BoundingBox2d, area
from ezdxf.tools.text import plain_text

from crankpress.model.press.schemes import SCHEMES
from crankpress.studies.reports.drawings import machining
from crankpress.studies.reports.drawings.files import write_drawings
from crankpress.studies.reports.schemes_page import refreshed_page
from crankpress.studies.reports.tables import design_tables

DOCS = Path(__file__).parents[3] / "docs"
_ALWAYS = ("overhung-crank-three-bearings", "keys")
DRIVES = [
    pytest.param(name, marks=() if name in _ALWAYS else pytest.mark.environment) for name in samples.DRIVES
]


def drawn(data, folder):
    """The model spaces of the shaft's and the drive's drawings, which must pass the audit."""
    write_drawings(data, folder)
    return [opened(folder / name) for name in ("shaft.dxf", "drive.dxf")]


def opened(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert (audit.errors, audit.fixes, document.units) == ([], [], ezdxf.units.MM)
    return document.modelspace()


def label(dimension):
    (text,) = (each for each in dimension.virtual_entities() if each.dxftype() == "MTEXT")
    return text


def measures(space):
    """What the dimensions measure, by kind. Each must also read what it measures."""
    found = {"diameter": set(), "radius": set(), "length": set()}
    for dimension in space.query("DIMENSION"):
        size, text = round(dimension.get_measurement(), 5), label(dimension).text
        figure = text.removeprefix("%%c").lstrip("R").replace("×", " ").rstrip("*").split()[0]
        assert float(figure.replace(",", ".")) == pytest.approx(size, abs=0.0051)
        found[{"%": "diameter", "R": "radius"}.get(text[0], "length")].add(size)
    return found


def assert_tidy(space):
    """No text meets another, and nothing leaves the frame. The sizes are those of ezdxf's own fonts."""
    texts = [*space.query("TEXT"), *map(label, space.query("DIMENSION"))]
    boxes = [(text.plain_text(), BoundingBox2d(bbox.extents([text], fast=True))) for text in texts]
    assert [(a, b) for (a, box), (b, other) in combinations(boxes, 2) if box.has_intersection(other)] == []
    frame = bbox.extents(space.query("LWPOLYLINE[layer=='FRAME']"))
    whole = bbox.extents(space.query("* !HATCH"), fast=True)
    assert whole.extmin.isclose(frame.extmin) and whole.extmax.isclose(frame.extmax)


def test_every_scheme_has_a_drive_to_draw():
    assert set(SCHEMES) <= set(samples.DRIVES)


@pytest.mark.parametrize("name", DRIVES)
def test_the_drawings_are_tidy_and_measure_as_the_result(name, tmp_path):
    data = samples.drive(name)
    (shaft, drive), design, figures = drawn(data, tmp_path), data["design"], data["figures"]
    assert_tidy(shaft)
    assert_tidy(drive)

    measured, scheme = measures(shaft), SCHEMES[design["scheme"]]
    for key in set(scheme.dimensions) - {"fillet_radius"}:
        assert design[key] in measured["diameter" if key.endswith("diameter") else "length"], key
    own = [each for each in data["solids"] if each["part"] == "main_shaft"]
    length = max(each["to_mm"] for each in own) - min(each["from_mm"] for each in own)
    assert round(length, 5) in measured["length"]
    assert round(data["shaft"]["throw_mm"], 5) in measured["length"]
    radius, notes = design["fillet_radius"], " ".join(note.dxf.text for note in shaft.query("TEXT"))
    assert (radius in measured["radius"]) != bool(scheme.block)
    counted = sum(scheme.fillets(at) for at, kind in enumerate(scheme.segments) if kind in ("journal", "pin"))
    assert len(shaft.query(f"ARC[radius=={radius}]")) >= 2 * counted
    assert (
        data["joint_sizes"].get("main_shaft.hub", {"designation": "Axle" if scheme.block else "wheel"})[
            "designation"
        ]
        in notes
    )
    assert design["shaft_steel"].partition("-")[0] in notes

    lengths = measures(drive)["length"]
    for key, value in figures.items():
        if key.endswith(("centre_distance_mm", "overhang_mm", "frame_width_mm")) and value:
            assert round(abs(value), 5) in lengths, key
    balloons = {circle.dxf.center for circle in drive.query("CIRCLE")}
    shown = sorted(int(text.dxf.text) for text in drive.query("TEXT") if text.dxf.align_point in balloons)
    assert shown == list(range(1, len(data["masses_kg"]) + 1))

    assert len(list(tmp_path.glob("countershaft-*.dxf"))) == design["gear_stages"]
    for number in range(1, design["gear_stages"] + 1):
        assert_countershaft_measures(opened(tmp_path / f"countershaft-{number}.dxf"), data, number)


def assert_countershaft_measures(space, data, number):
    assert_tidy(space)
    measured, key = measures(space), f"countershaft_{number}"
    diameter, bearing = data["design"][f"countershaft_diameter_{number}"], data["bearings"][number - 1]
    assert {diameter, bearing["bore_mm"], round(1.15 * diameter, 5)} <= measured["diameter"]
    lengths = {
        data["figures"][f"{key}.length_mm"],
        data["figures"]["main_shaft.frame_width_mm"] - 2 * bearing["width_mm"],
    }
    joints = [each for name, each in data["joint_sizes"].items() if name.startswith(key)]
    lengths |= {bearing["width_mm"], *(each["length_mm"] for each in joints)}
    assert {round(each, 5) for each in lengths} <= measured["length"]
    fillets = [arc for arc in space.query("ARC") if arc.dxf.radius == pytest.approx(0.025 * diameter)]
    assert len(fillets) == 4
    notes = " ".join(note.dxf.text for note in space.query("TEXT"))
    assert len(joints) == 2 and all(each["designation"] in notes for each in joints)


@pytest.mark.parametrize(
    ("name", "language"),
    [
        ("keys", "uk"),
        *(pytest.param(name, "ru", marks=pytest.mark.environment) for name in ("three-stages", "gear-crank")),
        pytest.param("single-throw-inner-gear", "uk", marks=pytest.mark.environment),
    ],
)
def test_a_drawing_in_another_language_is_tidy_and_has_no_english_word(name, language, tmp_path):
    write_drawings(samples.drive(name), tmp_path, language)
    for space in map(opened, tmp_path.glob("*.dxf")):
        assert_tidy(space)
        measures(space)
        texts = " ".join(each.dxf.text for each in space.query("TEXT"))
        assert set(re.findall("[A-Za-z]{2,}", texts)) <= {"crankpress", "ISO", "Ra"}
        assert not re.search(
            r"(Ra |R|Ø)\d+\.\d", texts + " ".join(label(each).text for each in space.query("DIMENSION"))
        )


@pytest.mark.parametrize(
    "changes",
    [
        {"without": ("pinion_material_1",)},
        {"without": ("clutch_faces", "clutch_radius"), "clutch_shaft": 0},
        {"pinion_shift_1": -0.6, "wheel_shift_1": -0.6, "pinion_teeth_1": 10, "wheel_teeth_1": 14},
    ],
)
def test_a_drive_that_is_described_in_part_or_cannot_mesh_is_drawn_with_a_warning(changes, tmp_path):
    for space in drawn(samples.checked(**changes), tmp_path):
        assert any("SEE THE REPORT" in note.dxf.text for note in space.query("TEXT"))


def test_each_fillet_joins_a_line_of_the_outline(tmp_path):
    space, _ = drawn(samples.checked(), tmp_path)
    ends = [end for line in space.query("LINE[layer=='OUTLINE']") for end in (line.dxf.start, line.dxf.end)]
    arcs = space.query("ARC[radius==12]")
    assert len(arcs) == 8
    for arc in arcs:
        assert any(end.isclose(arc.start_point) or end.isclose(arc.end_point) for end in ends)
    layers = {entity.dxf.layer for entity in space}
    assert {"OUTLINE", "HIDDEN", "AXES", "SECTIONS", "DIMENSIONS", "NOTES"} <= layers


@pytest.mark.parametrize(
    ("kind", "count", "groove_mm2"),
    [
        # ISO 773 for Ø140: 36 wide and 12 deep at its middle. The corners that are left are a trapezium's.
        ("keys", 2, 36 * (math.sqrt(70**2 - 18**2) - 58)),
        # ISO 3117 for Ø140: 11 deep and 37.7 wide.
        ("tangential-keys", 2, 11 * 37.7 / 2),
        # GOST 6033, 140 × 5: half the pitch wide, and 1.1 modules deep.
        ("splines", 26, math.pi * 5 / 2 * 5.5),
    ],
)
def test_a_joints_grooves_have_their_standard_size(kind, count, groove_mm2):
    grooves = machining.joint(samples.checked(seat_joint=kind)).grooves()
    areas = [area([(corner.real, corner.imag) for corner in groove]) for groove in grooves]
    assert areas == pytest.approx([groove_mm2] * count, rel=0.04)


@pytest.mark.parametrize("name", [samples.NAME, "x^2 ../up", "50%%d \\U+0041\n0\nEOF", "Ш" * 190])
def test_the_name_stays_text_within_the_title_block(name, tmp_path):
    data = samples.checked()
    data["press"]["name"] = name
    for space in drawn(data, tmp_path):
        texts = [note.dxf.text for note in space.query("TEXT")]
        lines = texts[texts.index("Press") + 1 : texts.index("Duty")]
        # AutoCAD's codes for a per cent sign and for a character by its number.
        read = "".join(plain_text(line.replace("%%%", "％")).replace("％", "%") for line in lines)
        assert ezdxf.decode_dxf_unicode(read) == name.replace("\n", " ")
        if len(lines) > 1:
            assert_tidy(space)


def test_the_gears_data_against_the_formulas_of_iso_21771():
    """m = 12, z = 20 and 105, x = 0.4 and 0.2. By hand: inv α_w = 0.018398, so α_w = 21.401°.

    The centres part by 0.580 modules, so the tips are shortened by 0.020.
    """
    gears = design_tables(samples.checked(pinion_shift_1=0.4, wheel_shift_1=0.2))["gears"].set_index("gear")
    diameters = gears[[f"{kind}_diameter_mm" for kind in ("reference", "tip", "root", "pitch")]]
    assert diameters.loc["Pinion 1"].tolist() == pytest.approx([240, 273.13, 219.6, 242.24], abs=0.02)
    assert diameters.loc["Wheel 1"].tolist() == pytest.approx([1260, 1288.33, 1234.8, 1271.74], abs=0.05)
    assert gears["centre_distance_mm"].tolist() == pytest.approx([756.96] * 2, abs=0.03)
    assert gears["grade"].tolist() == [7, 7]


def test_internal_teeth_point_inwards():
    wheel = samples.drive("internal-gear")["gears"][0]
    reference, module = wheel["module_mm"] * wheel["teeth"], wheel["module_mm"]
    assert (wheel["tip_diameter_mm"], wheel["root_diameter_mm"]) == (
        pytest.approx(reference - 1.6 * module),
        reference + 2.5 * module,
    )


def test_the_page_of_schemes_is_current():
    page = (DOCS / "schemes.md").read_text(encoding="utf-8")
    assert page == refreshed_page(page), "run: python -m crankpress.studies.reports.schemes_page docs"
    assert {path.stem for path in (DOCS / "images" / "schemes").iterdir()} == set(SCHEMES)
