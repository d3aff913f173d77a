"""Ordinary files that were once misread or refused, and the advice of each refusal, followed.

A job's work is the sum of its trapezia. A table's values are those in its cells.
"""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crankpress.studies import InputError, check, element, sweep
from crankpress.studies.brief import PressTable, read_brief, read_example, read_press_table
from crankpress.studies.brief.record import graph

INPUTS = Path(__file__).parents[2] / "fixtures" / "inputs"
EXISTING = read_example("existing-press").to_dict()
# 9.5 mm and no force, 6.5 mm and 800 kN, 4 mm and 640 kN, 3 mm and no force.
JOB_J, JOB = 1200 + 1800 + 320, "9.5,0|6.5,800|4,640|3,0"
HEADER = "Position (mm),Force (kN)|"
BEARINGS = "designation,d,D,B,C (kN),C0 (kN),mass|"


def existing(design=None, assumptions=None, **press):
    tables = {"press": EXISTING["press"] | press, "design": EXISTING["design"] | (design or {})}
    return read_brief(tables | {"assumptions": assumptions})


def job(source, **options):
    """The work in J, the peak in kN, and the peak's height."""
    used = existing(load_graph={"file": source, **options} if options else source).press.load_graph
    return used.useful_work / 1000, used.peak_force / 1000, used.travels[used.forces.argmax()]


def refusal(read, *given, **options):
    with pytest.raises(InputError) as refused:
        read(*given, **options)
    return str(refused.value)


@pytest.fixture
def saved(tmp_path):
    """Saves some lines, or a fixture's text, with some words replaced."""

    def save(text, *changes):
        text = text.read_text("utf-8") if isinstance(text, Path) else text.replace("|", "\n")
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (path := tmp_path / "table.csv").write_text(text, "utf-8")
        return path

    return save


def by_angle(angles, extra=0):
    """The job as a monitor of the existing press sees it, from the crank's triangle."""
    angle = np.radians(angles)
    height = 65 * (1 + np.cos(angle)) + 650 - np.sqrt(650**2 - (65 * np.sin(angle)) ** 2)
    force = np.where(angle <= np.pi, np.interp(height, [3, 4, 6.5, 9.5], [0, 640, 800, 0]), 0)
    return pd.DataFrame({"Angle (deg)": angles, "Force (kN)": (force + extra).round(1)})


def test_travel_from_first_touch_is_a_question_and_either_answer_is_taken():
    path = INPUTS / "graph-from-first-touch/job.csv"
    said = refusal(job, path)
    assert "peak 2 mm above it" in said
    assert "peak at least 19 mm above it" in said
    assert "bottom = 21" in said
    assert "bottom = 0" in said
    assert job(path, bottom=21) == (3680, 950, 19)
    assert job(path, bottom=0) == (3680, 950, 2)


def test_typed_points_from_first_touch_are_doubted_too():
    points = [[0, "0 kN"], [2, "950 kN"], [6, "60 kN"], [21, "0 kN"]]
    assert "from the highest down" in refusal(job, points)
    assert job(points[::-1])[2] == 2
    assert job(points, bottom=21)[2] == 19


@pytest.mark.parametrize("heading", ["Height above BDC (mm)", "Недоход (мм)"])
def test_heading_that_says_height_needs_no_question(saved, heading):
    assert job(saved(INPUTS / "graph-from-first-touch/job.csv", "Displacement (mm)", heading))[2] == 2


def test_low_zero_in_a_window_gives_the_checks_of_the_true_record():
    drifted, true = (
        check(existing(load_graph=INPUTS / f"graph-window-low-zero/{name}.csv")) for name in ("job", "true")
    )
    assert drifted["checks"] == true["checks"]
    assert (drifted["record"]["peak_kn"], drifted["record"]["reverse_kn"]) == (949, 0)
    assert not drifted.feasible


def test_steady_reading_in_a_window_may_be_a_zero_or_a_cushion():
    frame = by_angle(np.arange(130, 180.1, 0.25), extra=60)
    assert 'zero = "60 kN"' in refusal(job, frame)
    assert job(frame, zero="60 kN")[0] == pytest.approx(JOB_J, rel=0.01)
    # The window begins 25.13 mm above the bottom.
    assert job(frame, zero=0)[0] == pytest.approx(JOB_J + 60 * 25.13, rel=0.01)


def test_slow_rise_from_the_first_row_is_no_drift():
    height = np.linspace(20, 0, 401)
    force = np.interp(height, [0, 2, 20], [900, 90, 0])
    assert job(pd.DataFrame({"Position (mm)": height, "Force (kN)": force}))[0] == pytest.approx(990 + 810)


def test_point_that_parts_thousands(saved):
    assert (
        job(INPUTS / "thousands-point/job.csv") == job(INPUTS / "thousands-point/true.csv") == (3680, 800, 7)
    )
    # Here both readings are of the press's size.
    path = saved("Travel (mm)\tForce (kN)|10\t0|7\t1.050|4\t950|3\t0")
    press = {"force": "1.6 MN", "stroke": 130, "rate": 40}
    said = refusal(read_brief, {"press": press | {"load_graph": path}})
    assert "950 kN" in said
    assert "1050 kN" in said
    for decimal, peak in ((".", 950), (",", 1050)):
        brief = read_brief({"press": press | {"load_graph": {"file": path, "decimal": decimal}}})
        assert brief.taken.record["peak_kn"] == peak


def test_press_of_8_000_kn_is_no_press_of_8(saved):
    small, *large = read_press_table(INPUTS / "thousands-point/presses.csv")
    assert small.brief["press"]["force"] == "630 kN"
    assert [row.problems[0].fix[:19] for row in large] == ["Write 8 or 8000, wh", "Write 12.5 or 12500"]
    mended = saved(INPUTS / "thousands-point/presses.csv", "8.000", "8000", "12.500", "12500")
    assert [row.brief["press"]["force"] for row in read_press_table(mended)] == ["630 kN", "8 MN", "12.5 MN"]
    beside_decimals = saved(INPUTS / "thousands-point/presses.csv", "100", "100.5")
    assert "may mean 8 or 8000" in refusal(presses, beside_decimals)
    assert "may mean 8 kN or 8000 kN" in refusal(existing, force="8.000 kN")
    assert existing(force="1.250 MN").spec.force == 1.25e6


def test_test_machines_extension_is_its_travel(saved):
    path, true = INPUTS / "graph-unknown-travel/job.csv", job(INPUTS / "graph-unknown-travel/true.csv")
    assert true == (4300, 900, 2)
    assert "bottom = 6 " in refusal(job, path)
    assert job(path, bottom=6) == pytest.approx(true, rel=1e-4)
    assert "needs no rate" in refusal(job, path, rate=40, bottom="60 s")
    # Under any other name it is offered, even where the time could have served.
    said = refusal(job, saved(path, "Extension", "Weg"), rate=40, bottom="60 s")
    assert 'If "Weg (mm)" gives it, head that column "travel (mm)"' in said
    assert job(saved(path, "Extension", "travel (mm)"), bottom=6) == pytest.approx(true, rel=1e-4)


@pytest.mark.parametrize("name", ["job", "advised"])
@pytest.mark.parametrize("units", ["(s);(mm);(kN)", "s;mm;kN", "[s];[mm];[kN]"])
def test_seconds_are_never_travel(saved, name, units):
    path = saved(INPUTS / f"graph-units-row-as-header/{name}.csv", "(s);(mm);(kN)", units)
    said = refusal(job, path).splitlines()
    assert len(said) == 2
    assert "Droga" in said[0]
    assert "Nacisk" in said[1]
    assert job(saved(path, "Droga", "travel (mm)", "Nacisk", "force (kN)")) == (300 + 2250 + 1750, 900, 2)


@pytest.mark.parametrize(
    ("name", "work"),
    [
        ("zero-high/job", 3350),
        ("jitter/job", JOB_J),
        *(
            (f"refused-forms/{name}", JOB_J)
            for name in ("gap", "klb", "lbs", "limits", "percent", "side-by-side", "space")
        ),
    ],
)
def test_ordinary_record_gives_its_work(name, work):
    assert job(INPUTS / f"graph-{name}.csv")[0] == pytest.approx(work, rel=0.02)


@pytest.mark.parametrize(
    "text",
    [
        "Die 17, trial 2|Slide travel (mm) Slide force (kN)|9,5 0|6,5 800|4 640|3 0|* Dry, with no oil",
        "  Travel    Force|    (mm)     (N)|     9.5        0"
        "|     6.5  800 000|     4.0  640 000|     3.0        0",
        "# travel_mm force_kN|9.5 0|6.5 8.0e+02|4 640|3 0",
        "Travel, mm Force, kN|9,5 0|6,5 800|4 640|3 0",
        "Stroke no,Position (mm),Force (kN)|1,9.5,0|,6.5,800|,4,640|,3,0|2,9.5,0|,6.5,700|,4,640|,3,0",
        "Travel (mm),Load|9.5,0%|6.5,80%|4,64%|3,0%",
        "Travel (mm),Load (%),Load (kN)|9.5,0,0|6.5,40,800|4,32,640|3,0,0",
        "Stroke 1,,Stroke 2,|Travel (mm),Force (kN),Travel (mm),Force (kN)"
        "|9.5,0,9.5,0|6.5,700,6.5,800|3,0,4,640|,,3,0",
    ],
)
def test_other_forms_of_the_job(saved, text):
    assert job(saved(text)) == pytest.approx((JOB_J, 800, 6.5))


def test_logger_that_writes_only_changes():
    frame = by_angle(np.arange(0, 360, 0.5))
    sparse = frame.assign(**{"Force (kN)": frame["Force (kN)"].where(frame["Force (kN)"].diff() != 0)})
    assert job(sparse) == job(frame)


def test_strokes_side_by_side_keep_the_larger_reverse_load(saved):
    text = "Travel (mm),Stroke 1 (kN),Stroke 2 (kN)|9.5,0,0|6.5,800,700|3,0,0|2,-50,-90|1,0,0"
    assert existing(load_graph=saved(text)).taken.record["reverse_kn"] == 90


def test_angle_that_jitters_adds_no_work():
    frame = by_angle(np.tile(np.arange(130.0, 200), 10))
    frame["Angle (deg)"] += np.random.default_rng(1).normal(0, 0.3, len(frame))
    assert job(frame)[0] == pytest.approx(JOB_J, rel=0.03)


def test_angle_in_tenths_of_a_degree():
    path = INPUTS / "graph-axis-scale/job.csv"
    assert "tenths of a degree" in refusal(job, path)
    assert job(pd.read_csv(path) / [10, 1])[0] == pytest.approx(3300, rel=0.01)
    turns = by_angle(np.tile(np.arange(0, 360.0), 4)).assign(**{"Angle (deg)": np.arange(4 * 360)})
    assert job(turns)[0] == pytest.approx(JOB_J, rel=0.01)


# A file; what the refusal says; and that advice as a change of the file's text, or as keys.
ADVICE = [
    (HEADER + "0.0095,0|0.0065,800|0.004,640|0.003,0", '"travel (m)"', ("Position (mm)", "travel (m)")),
    (
        "Position,Force (kN)|0.374,0|0.256,800|0.157,640|0.118,0",
        '"Position (in)"',
        ("Position", "Position (in)"),
    ),
    ("Position (mm),Force (N)|" + JOB, "next to nothing for a press of 1000 kN", ("(N)", "(kN)")),
    ("Position (mm),Force|" + JOB, 'force_unit = "kN"', {"force_unit": "kN"}),
    ("Position (mm),Force|" + JOB, '"Force (kN)"', ("Force", "Force (kN)")),
    ("Position (mm),Tonnage|9.5,0|6.5,81.6|4,65.3|3,0", 'force_unit = "tf"', {"force_unit": "tf"}),
    ("Position (mm),Tons|9.5,0|6.5,81.6|4,65.3|3,0", '"force (tf)"', ("Tons", "force (tf)")),
    ("Droga (cm),Force (kN)|0.95,0|0.65,800|0.4,640|0.3,0", '"travel (cm)"', ("Droga (cm)", "travel (cm)")),
    (HEADER + "120.5,0|123.5,800|126,640|127,0", "bottom = 130", {"bottom": 130}),
    (HEADER + "259.5,0|256.5,800|254,640|253,0|250,0", "bottom = 250", {"bottom": 250}),
    (HEADER + "0,0|-3,800|-5.5,640|-6.5,0|-9.5,0", "bottom = -9.5", {"bottom": -9.5}),
    (HEADER + "29.5,0|26.5,800|24,640|23,0|20,0|23,0|26,0|29,0", "bottom = 20", {"bottom": 20}),
    ("Depth (mm),Force (kN)|9.5,0|6.5,0|5.5,640|3,800|0,0", "bottom = 9.5", {"bottom": 9.5}),
    (HEADER + "9.5,0|6.5,|4,640|3,0", "line 3, column 2: force: the value is missing", ("6.5,", "6.5,800")),
    (HEADER + "9.5,0|6.5,-800|4,-640|3,0", "as positive", ("-", "")),
    (HEADER + "9,5,0|6,5,800|4,640|3,0", "decimals with a point", (",5,", ".5,")),
    (
        "Position,Force (kN)|0.95 cm,0|0.65,800|0.4,640|0.3,0",
        '"Position (cm)"',
        ("Position", "Position (cm)"),
    ),
    ("Travel(mm) Force(N)|9.5 0|9.5 0|9.5 0|6.5 800 000|4 640 000|3 0", "tabs", (" 000", "000", " ", "\t")),
    (
        "Travel (mm),Force 1 (kN),Force 2 (kN)|9.5,0,0|6.5,400,400|4,320,320|3,0,0",
        '"Ch1 (kN)" and "Ch2 (kN)"',
        ("Force ", "Ch"),
    ),
    (
        "Travel (mm),Force 1 (kN),Force 2 (kN)|9.5,0,0|6.5,800,700|4,600,640|3,0,0",
        '"Stroke 1 (kN)" and "Stroke 2 (kN)"',
        ("Force ", "Stroke "),
    ),
    (
        "Travel (mm),Force (kN),Die (kN)|9.5,0,900|6.5,800,900|4,640,900|3,0,900",
        '"note: ..."',
        ("Die", "note: Die"),
    ),
    ("Travel (mm),Force 1 (kN)|" + JOB, 'head the whole force "total"', ("Force 1", "total")),
    (
        "Travel (mm),Left (%),Right (%)|9.5,0,0|6.5,40,40|4,32,32|3,0,0",
        "give the forces",
        ("%", "kN", "40", "400", "32", "320"),
    ),
    ("Angle,Force (kN)|2.6186,0|2.7110,800|2.8051,640|2.8506,0", "(rad)", ("Angle", "Angle (rad)")),
    (
        "Angle,Force (kN)|85.03,0|90.33,800|95.72,640|98.33,0",
        "which angle is bottom dead centre",
        {"bottom": 115},
    ),
    ("Angle,Force (kN)|190.03,0|195.33,800|200.72,640|203.33,0", "bottom = ...", {"bottom": 220}),
    (
        "Time (s),Force (kN)|0.62514,0|0.64720,800|0.66967,640|0.68053,0",
        "rate = 60, bottom =",
        {"rate": 40, "bottom": "0.75 s"},
    ),
]


@pytest.mark.parametrize(("text", "said", "advice"), ADVICE)
def test_advice_of_a_refused_record_gives_the_job(saved, text, said, advice):
    assert said in refusal(job, saved(text))
    found = job(saved(text), **advice) if isinstance(advice, dict) else job(saved(text, *advice))
    assert found == pytest.approx((JOB_J, 800, 6.5), rel=0.01)


def test_work_that_no_press_gives_is_refused(saved):
    assert "which no crank press gives" in refusal(job, saved(HEADER + "120,0|110,900|0,900"))
    assert "next to nothing for a peak" in refusal(job, saved(HEADER + "5.02,0|5.01,900|5,0"))


def test_result_says_what_was_understood():
    text = str(check(existing(load_graph=INPUTS / "graph-refused-forms/limits.csv")))
    # The verdict heads the last block.
    said = " ".join(text.split("\n\n")[-1].split())
    assert said.startswith(("PASSES", "FAILS", "INCOMPLETE"))
    for part in (
        '"Angle (deg)", "Force (kN)"',
        'passed over: "High limit (kN)"',
        "peak 778 kN",
        "begins 9.521 mm",
    ):
        assert part in said


def test_record_over_which_memory_runs_out_is_named(saved, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    path = saved(HEADER + JOB)
    for step in (graph.__name__ + ".travel_of", "crankpress.studies.reading.delimited.csv_sheet"):
        monkeypatch.setattr(step, exhausted)
        assert refusal(job, path).startswith(f"{path}: there is not enough memory")


def presses(source):
    rows = read_press_table(source)
    if problems := [problem for row in rows for problem in row.problems]:
        raise InputError(problems)
    specs = (read_brief(row.brief).spec for row in rows)
    return [(spec.name, round(spec.force / 1000), round(spec.stroke, 1), spec.rate) for spec in specs]


def test_long_stroke_does_not_make_a_column_of_inches_metric(saved):
    path = INPUTS / "us-table-long-stroke/presses.csv"
    assert "Write stroke (in) or stroke (mm)" in refusal(presses, path)
    assert [press[2] for press in presses(saved(path, "Stroke", "stroke (in)"))] == [304.8, 101.6, 1371.6]


def test_tons_is_a_question(saved):
    path = INPUTS / "table-refused-forms/tons.csv"
    assert '"force (US ton)"' in refusal(presses, path)
    assert presses(saved(path, "Tons", "force (US ton)")) == [("A", 1779, 304.8, 30)]


def test_makers_clutch_is_a_note():
    rows = read_press_table(INPUTS / "table-refused-forms/clutch.csv")
    assert [row.notes["Clutch"] for row in rows if row.brief] == ["Air friction", "Wet", "pneumatic"]


@pytest.mark.parametrize("mark", ['"', '""""', "", "-//-"])
def test_ditto_marks_and_empty_cells_repeat_the_value_above(saved, mark):
    path = saved(INPUTS / "table-refused-forms/ditto.csv", '"', mark)
    assert presses(path) == [("A", 630, 100, 90), ("B", 630, 120, 60), ("C", 630, 140, 50)]


def test_lone_empty_cell_was_forgotten(saved):
    text = "Model,Capacity (kN),Stroke (mm),SPM|A,630,100,90|B,,120,60|C,800,140,50"
    assert "line 3: force: the value is missing" in refusal(presses, saved(text))
    assert presses(saved(text, "B,,", ",,"))[1] == ("", 630, 120, 60)


def test_carriage_return_in_a_workbook_is_a_space():
    assert presses(INPUTS / "xlsx-x000d/headings.xlsx") == [("A", 630, 100, 60)]
    (row,) = read_press_table(INPUTS / "xlsx-x000d/name.xlsx")
    assert (row.name, row.brief["press"]["nominal_underrun"]) == ("A B", 4)


def test_fault_of_every_row_is_told_once(saved):
    rows = "".join(f"|P{number},{number}00,100,40-80" for number in range(1, 9))
    assert len(refusal(PressTable, saved("Model,Capacity (kN),Stroke (mm),SPM" + rows)).splitlines()) == 1
    text = HEADER + "|".join(f"{height},{height} parrots" for height in range(30, 0, -1))
    assert len(refusal(job, saved(text)).splitlines()) == 1


@pytest.mark.environment
def test_results_of_the_last_release_are_checked(tmp_path):
    frame = sweep(
        INPUTS / "own-results-refused/results.csv", task="check", jobs=1, out=tmp_path, report=False
    )
    assert frame[["force_kn", "journal_diameter"]].values.tolist() == [[900, 150], [910, 150]]
    assert set(frame["status"]) <= {"passes", "partial", "fails"}
    assert frame["note: earlier mass_kg"].tolist() == [2080.02] * 2


@pytest.mark.environment
def test_results_hold_what_their_cases_share(tmp_path):
    tables = EXISTING | {"limits": {"belt_life": 9000}, "sweep": {"force": ["900 kN"]}}
    sweep(tables, task="check", jobs=1, out=tmp_path / "plain", report=False)
    table = PressTable(tmp_path / "plain/results.csv")
    assert "Carried along" not in " ".join(table.notes), "name the new column in RESULT_COLUMNS"
    row = table[0]
    assert row.brief["press"] == EXISTING["press"] | {"force": "900 kN", "name": "force 900 kN"}
    assert row.brief["limits"] == {"belt_life": 9000}

    tables["press"] = EXISTING["press"] | {"load_graph": INPUTS / "graph-refused-forms/space.csv"}
    sweep(tables, task="check", jobs=1, out=tmp_path / "own", report=False)
    results = tmp_path / "own/results.csv"
    assert "Write the path of its file" in refusal(presses, results)
    shutil.copy(tables["press"]["load_graph"], tmp_path / "own/job.csv")
    results.write_text(results.read_text("utf-8").replace("(not kept here)", "job.csv"), "utf-8")
    assert read_press_table(results)[0].brief["press"]["load_graph"][1] == [6.5, "800 kN"]


def bearings(source):
    brief = read_brief({"press": {"force": "1 MN", "stroke": 130, "rate": 40, "bearings": source}})
    return [(row.designation, row.kind, row.bore, row.dynamic_rating / 1000) for row in brief.spec.bearings]


def select(path):
    return element("bearing-selection", shaft_diameter=50, radial="2.5 kN", speed=500, table=path)


def test_designation_must_agree_with_its_bore(saved):
    path = INPUTS / "bearing-suffix-kind/bearings.csv"
    assert '"22102RS" reads as a spherical bearing with a bore of 15 mm, not 50 mm' in refusal(select, path)
    mended = saved(path, "2RS", "-2RS")
    assert bearings(mended) == [("6310", "ball", 50, 62)]
    assert "2210-2RS" in " ".join(str(select(mended)).split())
    assert bearings(saved(BEARINGS + "62102RS,50,90,20,36,23,0.5|230/500,500,720,167,3700,7800,225")) == [
        ("62102RS", "ball", 50, 36),
        ("230/500", "spherical", 500, 3700),
    ]


@pytest.mark.parametrize("name", ["number-heading", "other-kinds", "underscore-kind"])
def test_ordinary_table_of_bearings(name):
    assert bearings(INPUTS / f"bearing-table-forms/{name}.csv") == [
        ("6210", "ball", 50, 36),
        ("6310", "ball", 50, 63),
    ]


def test_thin_series_and_other_kinds(saved):
    assert [row[:2] for row in bearings(INPUTS / "bearing-table-forms/thin-series.csv")] == [
        (name, "ball") for name in ("61910", "16010", "6210")
    ]
    assert "NU210" in " ".join(str(select(INPUTS / "bearing-table-forms/other-kinds.csv")).split())
    only_others = saved(BEARINGS + "3510,50,90,23,100,110,0.6|3610,50,110,40,200,220,1.9")
    (said,) = refusal(bearings, only_others).splitlines()
    assert "Add a column kind" in said
    assert (
        len(bearings(saved(only_others, "mass", "mass,kind", "0.6", "0.6,spherical", "1.9", "1.9,spherical")))
        == 2
    )


def test_ratings_with_no_unit_get_one_message_a_column(saved):
    path = INPUTS / "bearing-table-forms/no-unit.csv"
    dynamic, static = refusal(bearings, path).splitlines()
    assert '"C (N)"' in dynamic
    assert '"C0 (N)"' in static
    assert bearings(saved(path, "C,C0", "C (N),C0 (N)"))[0] == ("6210", "ball", 50, 36)
    assert "a bearing of this size has about" in refusal(bearings, saved(path, "C,C0", "C (kN),C0 (kN)"))
    assert "a bearing of this size has about" in refusal(bearings, saved(path, "C,C0", "C (kgf),C0 (kgf)"))


def test_bore_is_given_once_for_its_bearings(saved):
    text = "d,D,B,C (kN),C0 (kN),mass,designation|50,90,20,36,23,0.5,6210|,110,27,63,38,1.1,6310"
    assert bearings(saved(text))[1] == ("6310", "ball", 50, 63)


@pytest.mark.parametrize(
    ("speed", "mains", "right"), [(1160, 50, 60), (870, 50, 60), (1455, 60, 50), (970, 60, 50)]
)
def test_motor_of_the_other_mains_names_the_frequency(speed, mains, right):
    motors = [{"power": 11, "speed": speed, "mass": 120}]
    for given in ({"design": {"motor_speed": speed}}, {"motors": motors, "design": {"motor_speed": None}}):
        assert f"set mains_frequency to {right}" in refusal(existing, mains_frequency=mains, **given)
        assert existing(mains_frequency=right, **given).press.motors.slip(speed) < 0.04
    # Its power is left to the search.
    assert f"on {mains} Hz" in refusal(
        existing, {"motor_speed": speed, "motor_power": None}, mains_frequency=mains
    )


def test_small_and_high_slip_motors_may_slip_more():
    assert "set motor_slip to 0.12 under [assumptions]" in refusal(existing, {"motor_speed": 880})
    assert existing({"motor_speed": 880}, {"motor_slip": 0.12}).design["motor_speed"] == (880,)
    assert existing({"motor_speed": 880, "motor_power": 0.55}).design["motor_speed"] == (880,)
    assert "on 50 Hz" in refusal(existing, {"motor_speed": 1160}, {"motor_slip": 0.12})


def test_motors_power_in_watts_is_no_power_in_kilowatts(saved):
    text = "Power,Speed,Mass|550,1380,9|750,1400,11"
    (said,) = refusal(existing, motors=saved(text)).splitlines()
    assert "Check the units of the power" in said
    assert existing(motors=saved(text, "Power", "Power (W)")).spec.motors[0].power_kw == 0.55
