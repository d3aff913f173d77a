"""What ``--note`` adds to a run, for the tests' drives and in each language. Exits 1 over the target."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from itertools import cycle
from pathlib import Path

from crankpress.studies import check
from crankpress.studies.locale import LANGUAGES

DRIVES = Path(__file__).parents[1] / "tests" / "fixtures" / "drives.json"
TARGET_S = 5.0

# In a new process that has only read the result, so loading matplotlib, python-docx and the catalogue counts.
WRITE = """
import json, pathlib, sys, time
from crankpress.studies import reports
from crankpress.studies.results import runs, upgrade
folder = pathlib.Path(sys.argv[1])
data = runs.stored_result(folder)
start, used = time.perf_counter(), time.process_time()
path = reports.write_note(data, folder, sys.argv[2])
print(json.dumps([time.perf_counter() - start, time.process_time() - used, path.stat().st_size / 1e6]))
"""


def main() -> int:
    drives = json.loads(DRIVES.read_text("utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"all by default: {', '.join(drives)}")
    times = []
    for name, language in zip(parser.parse_args().names or drives, cycle(reversed(LANGUAGES)), strict=False):
        with tempfile.TemporaryDirectory() as folder:
            check(drives[name], out=folder, report=False)
            seconds, cpu_s, size_mb = json.loads(
                subprocess.check_output([sys.executable, "-c", WRITE, folder, language])
            )
        times.append(seconds)
        print(f"{name:<32}{language}  {seconds:.2f} s, CPU {cpu_s:.2f} s, {size_mb:.2f} MB", flush=True)
    missed = max(times) > TARGET_S
    print(f"median {statistics.median(times):.2f} s, most {max(times):.2f} s; target {TARGET_S} s")
    if missed:
        print("MISSED")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
