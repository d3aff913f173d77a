"""How long a design report takes in a new process, its imports included. Exits 1 over the target."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

TARGET_S = 5.0
LARGEST_PAGE_MB = 3.0

# The model is imported before the clocks start, as it is in every command that writes a report.
DRAW = """
import json, pathlib, sys, time
import crankpress.model
folder = pathlib.Path(sys.argv[1])
data = json.loads((folder / "result.json").read_bytes())
wall, cpu = time.perf_counter(), time.process_time()
from crankpress.studies.reports import write_design_report
write_design_report(data, folder)
print(json.dumps([time.perf_counter() - wall, time.process_time() - cpu]))
"""


def measure(command: str, example: str, runs: int) -> tuple[float, float, float]:
    """The median wall and CPU seconds, and the page's MB."""
    with tempfile.TemporaryDirectory() as folder:
        words = [command, "--example", example, "--out", folder, "--no-report"]
        subprocess.run([sys.executable, "-m", "crankpress.studies", *words], check=True, capture_output=True)
        # The first run fills the caches of byte code and of fonts.
        times = [
            json.loads(subprocess.check_output([sys.executable, "-c", DRAW, folder])) for _ in range(runs + 1)
        ]
        wall, cpu = (statistics.median(column) for column in zip(*times[1:], strict=True))
        return wall, cpu, (Path(folder) / "report.html").stat().st_size / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one press and one run")
    quick = parser.parse_args().quick
    cases = [("check", "existing-press"), ("size", "open-1mn"), ("size", "closed"), ("size", "automatic")]
    runs = 1 if quick else 5

    print(f"Median of {runs} runs; the targets are {TARGET_S} s and {LARGEST_PAGE_MB} MB.")
    missed = False
    for command, example in cases[:1] if quick else cases:
        wall, cpu, size = measure(command, example, runs)
        over = wall > TARGET_S or size > LARGEST_PAGE_MB
        print(f"{command:<6}{example:<16}{wall:.2f} s, CPU {cpu:.2f} s, {size:.2f} MB{'  MISSED' * over}")
        missed |= over
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
