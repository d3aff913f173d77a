"""How long ``crankpress --help`` takes, from starting the process to its end. Exits 1 over the target."""

import argparse
import statistics
import subprocess
import sys
import time

TARGET_S = 0.3
CRANKPRESS = [sys.executable, "-c", "from crankpress.studies.cli import main; main()"]


def median_time(command: list[str], runs: int) -> float:
    times = []
    # The first run fills the caches of byte code and of the disk.
    for _ in range(runs + 1):
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="3 runs of each command in place of 21")
    runs = 3 if parser.parse_args().quick else 21

    print(f"Median of {runs} runs; the target is {TARGET_S} s.")
    print(f"{'python alone':<26}{median_time([sys.executable, '-c', ''], runs):.3f} s")
    slowest = 0.0
    for words in (["--help"], ["size", "--help"]):
        seconds = median_time([*CRANKPRESS, *words], runs)
        slowest = max(slowest, seconds)
        print(f"{' '.join(['crankpress', *words]):<26}{seconds:.3f} s{'  MISSED' * (seconds > TARGET_S)}")
    return int(slowest > TARGET_S)


if __name__ == "__main__":
    sys.exit(main())
