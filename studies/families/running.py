"""A family's searches on a sweep's engine: its workers, its store and its progress."""

import math
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any

from crankpress.optimizer.branching.branch_and_bound import Clock
from crankpress.optimizer.family.questions import Answer, Question, answer
from crankpress.optimizer.family.search import FamilySearch
from crankpress.optimizer.study.workers import Failure
from crankpress.studies.brief import read_brief
from crankpress.studies.results.data import plain
from crankpress.studies.sweeps.cases import Case
from crankpress.studies.sweeps.method import Method, key_of
from crankpress.studies.sweeps.progress import Tally, Watcher, duration
from crankpress.studies.sweeps.running import Workers
from crankpress.studies.sweeps.solving import (
    TIMED_OUT,
    CaseJob,
    is_final,
    mishap,
    record_of,
    refuse_other_code,
)
from crankpress.studies.sweeps.store import Store

_ANSWERED = "answered"
_PERCENT = 100


@dataclass(frozen=True)
class QuestionJob(CaseJob):
    question: Question


@dataclass
class SearchTally(Tally):
    """``done`` is the share of the budget that is spent, in per cent. ``failed`` searches were lost."""

    searches: int = 0
    resumed_at: int = 0

    def __str__(self) -> str:
        text = f"Sharing parts: {self.searches} searches"
        if not self.left or self.done <= self.resumed_at:
            return text
        seconds = (time.monotonic() - self.started) / (self.done - self.resumed_at) * self.left
        return f"{text}, up to about {duration(seconds)} more"


def run_search(
    search: FamilySearch,
    cases: Sequence[Case],
    method: Method,
    store: Store,
    workers: Workers,
    watcher: Watcher,
) -> SearchTally:
    """Answer all questions of a search whose presses are the ``cases``. A stored answer is used again."""
    tally = SearchTally(_PERCENT)
    watcher.counted(tally)
    with closing(_Rounds(workers, method)) as rounds:
        while questions := search.questions():
            jobs = [_job(cases[question.press], method, question) for question in questions]
            stored = {job.key: store.get(job.key) for job in jobs}
            records = {key: record for key, record in stored.items() if record and is_final(record, method)}
            missing = {job.key: job for job in jobs if job.key not in records}
            for record in rounds.records(list(missing.values())):
                store.put(record)
                records[record["key"]] = record
                tally.computed += 1
                if record["result"] is None:
                    tally.failed += 1
                    watcher.note(f"A search was lost ({record['reason']}). The others go on")
            search.learn({job.question: _answer_in(records[job.key], job.question) for job in jobs})
            tally.searches += len(jobs)
            tally.done = min(int(_PERCENT * search.done), _PERCENT)
            if not tally.computed:
                tally.resumed_at, tally.started = tally.done, time.monotonic()
            if missing:
                watcher.finished(tally, "Fewest parts so far", str(search.plans[-1].count))
    return tally


def _job(case: Case, method: Method, question: Question) -> QuestionJob:
    """Its key leaves out the press's place, so the answer serves an edited table too."""
    assert case.brief
    asked = [question.restriction, question.effort, question.patience, question.design]
    return QuestionJob(
        key_of([method.fingerprint, "family", case.brief, asked]), case.brief, method, question
    )


def solve(job: QuestionJob) -> dict[str, Any]:
    refuse_other_code(job.method)
    brief, clock = read_brief(job.brief), Clock.after(job.method.time_limit)
    answered = answer(brief.press, brief.design, job.question, clock)
    return record_of(job, TIMED_OUT if clock.is_up else _ANSWERED, "", plain(vars(answered)))


def _answer_in(record: Mapping[str, Any], question: Question) -> Answer:
    """A lost search tells nothing. JSON has null for an infinite bound."""
    if (result := record["result"]) is None:
        return Answer(None, 0.0, question.effort)
    bound_kg = math.inf if result["lower_bound_kg"] is None else result["lower_bound_kg"]
    return Answer(result["design"], bound_kg, result["effort"])


class _Rounds:
    """Gives the workers one round of jobs after another. Their processes stay, since a round is short."""

    def __init__(self, workers: Workers, method: Method) -> None:
        self._workers, self._method = workers, method
        self._waiting: deque[QuestionJob] = deque()
        self._answers: Iterator[tuple[QuestionJob, Any]] = iter(())
        self._open = ExitStack()

    def __iter__(self) -> "_Rounds":
        return self

    def __next__(self) -> QuestionJob:
        if not self._waiting:
            raise StopIteration
        return self._waiting.popleft()

    def records(self, jobs: Sequence[QuestionJob]) -> Iterator[dict[str, Any]]:
        self._waiting.extend(jobs)
        for _ in jobs:
            # A cluster's run ends with its round.
            while (answered := next(self._answers, None)) is None:
                run = self._workers.run(solve, self, stop_after_s=self._method.stop_after_s)
                self._answers = self._open.enter_context(closing(run))
            job, record = answered
            yield mishap(job, record) if isinstance(record, Failure) else record

    def close(self) -> None:
        self._open.close()
