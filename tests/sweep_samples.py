"""Quick sweeps for tests. A belt drive alone is checked in a few milliseconds."""

import csv
import subprocess
import sys
from contextlib import contextmanager

from crankpress.studies.brief import read_example
from crankpress.studies.brief.toml_text import toml_text
from crankpress.studies.sweeps import running

_BELT = (
    "belt_section belt_count belt_length motor_pulley flywheel_diameter motor_power motor_speed gear_stages"
)


def belt_brief(**swept):
    tables = read_example("existing-press").to_dict()
    design = {key: tables["design"][key] for key in _BELT.split()}
    return {"press": tables["press"], "design": design, "sweep": {"task": "check", **swept}}


def belt_rows(*changes):
    brief = belt_brief()
    return [brief["press"] | brief["design"] | change for change in changes]


def write_brief(path, brief):
    path.write_text(toml_text(brief), encoding="utf-8")
    return path


def write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def stored_cases(folder):
    """Each stored case with what would change if it were written again."""
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.glob("cases/*/*")}


def solve_here(monkeypatch, answer=lambda solve, job: solve(job)):
    """Solve cases in this process, which spares the workers' start. Returns the list of the jobs done."""
    done = []

    def run(solve, jobs_to_do, **_):
        for job in jobs_to_do:
            done.append(job)
            yield job, answer(solve, job)

    monkeypatch.setattr(running, "run_locally", run)
    return done


@contextmanager
def started(*arguments, **options):
    """``crankpress sweep`` as a process. Its progress is on ``stderr``."""
    command = [sys.executable, "-m", "crankpress.studies", "sweep", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(process, text):
    for line in process.stderr:
        if text in line:
            return
    raise AssertionError(f"the sweep ended without saying {text!r}")
