"""The verbs inside other programs: a pool's worker, a Dask task, a notebook."""

import base64
import multiprocessing
import os
import re
import sysconfig
from pathlib import Path

import pytest
from package_copy import printed_by
from processes import PATIENCE_S
from sweep_samples import belt_brief

from crankpress.studies import InputError, pareto, size, sweep
from crankpress.studies.brief import read_example

EXISTING = read_example("existing-press").to_dict()
NARROWED = EXISTING | {"design": EXISTING["design"] | {"belt_count": [3, 4]}}
BELTS = belt_brief(belt_count=[1, 3])


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def all_verbs_work_through(call):
    """Results and errors must also find their way back to the caller."""
    best = call(size, NARROWED, jobs=2)
    assert (best.verdict, best.study.best_value) == ("passes", pytest.approx(best.mass_kg))
    assert call(pareto, NARROWED, jobs=2).front[0]["mass_kg"] == pytest.approx(best.mass_kg)
    assert call(sweep, BELTS, jobs=2).status.tolist() == ["fails", "partial"]
    with pytest.raises(InputError, match="force"):
        call(size, force="1000", stroke=130, rate=40)


@pytest.mark.environment
def test_in_a_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        all_verbs_work_through(
            lambda verb, *given, **named: pool.apply_async(verb, given, named).get(PATIENCE_S)
        )


@pytest.mark.environment
def test_in_a_dask_task():
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, **loopback) as cluster, cluster.get_client() as client:
        assert client.submit(lambda: multiprocessing.current_process().daemon).result()
        all_verbs_work_through(lambda *given, **named: client.submit(*given, **named).result(PATIENCE_S))


@pytest.mark.parametrize(
    "call",
    [
        f"pareto({NARROWED}, out='out', jobs=1)",
        pytest.param(f"size({NARROWED}, out='out', jobs=1)", marks=pytest.mark.environment),
        pytest.param(
            f"sweep({belt_brief(belt_count=[1, 2, 3])}, out='out', jobs=1)", marks=pytest.mark.environment
        ),
    ],
    ids=["pareto", "size", "sweep"],
)
def test_under_a_notebooks_backend_that_is_not_installed(call):
    # What a kernel in another environment hands down, beside which matplotlib-inline is missing.
    script = (
        "import importlib.metadata, os\nimportlib.metadata.entry_points = lambda **_: []\n"
        f"from crankpress.studies import *\n{call}\nprint(os.environ['MPLBACKEND'])"
    )
    assert printed_by(script, os.environ | {"MPLBACKEND": "inline"}) == "inline"
    assert "<svg" in Path("out/report.html").read_text("utf-8")


@pytest.mark.environment
def test_the_documented_notebook_runs_in_a_real_kernel(monkeypatch):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    page = (Path(__file__).parents[2] / "docs" / "notebooks.md").read_text("utf-8")
    cells = [nbformat.v4.new_code_cell(code) for code in re.findall(r"(?s)```ipython\n(.*?)```", page)]
    monkeypatch.setenv("PATH", os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.v4.new_notebook(cells=cells)
    nbclient.NotebookClient(notebook, timeout=PATIENCE_S, kernel_name="python3").execute()

    summary, table, chart, front, cases, command = (cell.outputs for cell in notebook.cells)
    assert not [each for cell in notebook.cells for each in cell.outputs if each.get("name") == "stderr"]
    assert "PASSES" in summary[-1].data["text/html"]
    assert "<table" in table[-1].data["text/html"]
    assert base64.b64decode(chart[-1].data["image/png"]).startswith(b"\x89PNG")
    assert "PASS" in front[-1].data["text/html"]
    assert cases[-1].data["text/html"].count("passes") == 2
    assert "Report:" in "".join(each.text for each in command)
    assert "<svg" in Path("runs/checked/report.html").read_text("utf-8")
