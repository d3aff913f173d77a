"""What the plan, the DXF files and the STEP file cost, for the tests' drives. Exits 1 over a target."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from crankpress.studies import check

DRIVES = Path(__file__).parents[1] / "tests" / "fixtures" / "drives.json"
TARGETS_S = {"drawings": 0.5, "STEP": 15.0}

# A report imports matplotlib and ezdxf, and draws a chart, with or without these drawings.
# OpenCASCADE's import counts.
DRAW = """
import json, pathlib, sys, time
import ezdxf
from crankpress.studies.reports import design, files, loading, style
folder = pathlib.Path(sys.argv[1])
data = json.loads((folder / "result.json").read_bytes())
with loading.collector_paused(), style.chart_style():
    charts = design.chart_makers(data)
    style.svg_text(charts["shaft"](), "shaft")
    start = time.process_time()
    style.svg_text(charts["plan"](), "plan")
    design.write_drawings(data, folder)
    drawn = time.process_time()
files.draw(data, folder, report=False, extras=files.Extras(step=True))
print(json.dumps([drawn - start, time.process_time() - drawn]))
"""


def main() -> int:
    drives = json.loads(DRIVES.read_text("utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"all by default: {', '.join(drives)}")
    times = []
    for name in parser.parse_args().names or drives:
        with tempfile.TemporaryDirectory() as folder:
            check(drives[name], out=folder, report=False)
            times.append(json.loads(subprocess.check_output([sys.executable, "-c", DRAW, folder])))
        print(f"{name:<32}drawings {times[-1][0]:.2f} s, STEP {times[-1][1]:.1f} s", flush=True)
    missed = False
    for (what, target), column in zip(TARGETS_S.items(), zip(*times, strict=True), strict=True):
        median, most = statistics.median(column), max(column)
        over = most > target
        print(f"{what}: CPU median {median:.2f} s, most {most:.2f} s; target {target} s{'  MISSED' * over}")
        missed |= over
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
