"""A dry run: how many cases there are, and how long they may take. Nothing is written."""

import random
import time
from dataclasses import dataclass, replace
from statistics import fmean

from crankpress.studies.sweeps.cases import Cases
from crankpress.studies.sweeps.method import Method
from crankpress.studies.sweeps.running import MOST_BAD_SHOWN
from crankpress.studies.sweeps.solving import TIMED_OUT, CaseJob, is_final, solve
from crankpress.studies.sweeps.store import Store

_MOST_READ = 2000
_MOST_TIMED = 4
_TIMING_S = 15.0
# Starting the workers and drawing the report.
OVERHEAD_S = 5.0


@dataclass(frozen=True)
class Estimate:
    """Where ``sampled``, the counts after ``cases`` are scaled up from a sample.

    ``at_least`` says that a timed case was cut short.
    """

    cases: int
    done: int
    bad: int
    to_run: int
    sampled: bool
    workers: int
    timed: int
    seconds: float
    at_least: bool
    problems: list[str]


def estimate(cases: Cases, method: Method, store: Store, workers: int) -> Estimate:
    indices = random.Random(0).sample(range(cases.count), min(cases.count, _MOST_READ))
    done, problems, jobs = 0, {}, []
    for index in indices:
        case = cases.case(index, method)
        if case.brief is None:
            problems[case.number] = case.problem
        elif (record := store.get(case.key)) and is_final(record, method):
            done += 1
        else:
            jobs.append(CaseJob(case.key, case.brief, method))
    scale = cases.count / len(indices)
    done, bad = round(done * scale), round(len(problems) * scale)
    to_run = max(0, cases.count - done - bad)
    times, at_least = _times(jobs[:_MOST_TIMED], method)
    # The first case also pays for the imports.
    each = fmean(times[1:] or times or [0])
    seconds = OVERHEAD_S + each * to_run / max(1, min(workers, to_run))
    shown = [f"Case {number} is bad: {problems[number]}" for number in sorted(problems)[:MOST_BAD_SHOWN]]
    return Estimate(cases.count, done, bad, to_run, scale > 1, workers, len(times), seconds, at_least, shown)


def _times(jobs: list[CaseJob], method: Method) -> tuple[list[float], bool]:
    brisk = replace(method, time_limit=min(method.time_limit or _TIMING_S, _TIMING_S))
    times: list[float] = []
    for job in jobs:
        started = time.perf_counter()
        status = solve(replace(job, method=brisk))["status"]
        times.append(time.perf_counter() - started)
        if sum(times) >= _TIMING_S:
            return times, status == TIMED_OUT and brisk != method
    return times, False
