"""One case's answer, as a worker makes it: the record that is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from crankpress.optimizer.fingerprint import FINGERPRINT
from crankpress.optimizer.outcome import SearchOptions
from crankpress.optimizer.study.workers import Failure
from crankpress.studies.arguments import refusing
from crankpress.studies.brief import Brief, read_brief
from crankpress.studies.locale import _
from crankpress.studies.reading.problems import InputError
from crankpress.studies.reports import labels
from crankpress.studies.reports.words import as_given
from crankpress.studies.results.data import checked_data, sized_data
from crankpress.studies.results.schema import FORMAT, by_utilisation
from crankpress.studies.results.verdicts import Verdict
from crankpress.studies.sweeps.cases import one_line
from crankpress.studies.sweeps.method import Method

PASSING = (Verdict.PASSES, Verdict.PARTIAL)
BAD_INPUT, TIMED_OUT, PENDING = "bad-input", "timed-out", "pending"
# Not the case's own answer, so the next run tries again.
MISHAPS = {"error": "error", "died": "worker-died", "stopped": "stopped"}
_MOST_NAMED = 3


@dataclass(frozen=True)
class CaseJob:
    """All that a worker needs. It reads no file."""

    key: str
    brief: dict[str, Any]
    method: Method


def refuse_other_code(method: Method) -> None:
    if method.fingerprint != FINGERPRINT:
        raise RuntimeError("this worker's code or tables differ: install the same crankpress everywhere")


def solve(job: CaseJob) -> dict[str, Any]:
    refuse_other_code(job.method)
    try:
        brief = read_brief(job.brief)
        with refusing(brief):
            result, effort = _result(brief, job.method)
    except InputError as error:
        return record_of(job, BAD_INPUT, one_line(error))
    return record_of(job, *status_of(result, job.method), result) | {"effort": effort}


def mishap(job: CaseJob, failure: Failure) -> dict[str, Any]:
    return record_of(job, MISHAPS[failure.kind], failure.reason)


def is_final(record: Mapping[str, Any], method: Method) -> bool:
    """Whether solving the case again could tell nothing new."""
    if record["status"] == TIMED_OUT:
        return method.time_limit is not None and method.time_limit <= record["time_limit_s"]
    return record["status"] not in MISHAPS.values()


def _result(brief: Brief, method: Method) -> tuple[dict[str, Any], float | None]:
    """With the effort of a search for the lightest design."""
    if method.task == "check":
        # A table has no room to tell a proposed shaft from a measured one.
        return checked_data(brief, proposes=False), None
    options = SearchOptions(
        method.seed,
        jobs=1,
        time_limit=method.time_limit,
        prove=method.prove,
        quick=method.quick,
        explain=False,
        within=method.within,
    )
    if method.task == "pareto":
        from crankpress.optimizer.pareto import find_front
        from crankpress.studies.fronts.data import front_data, read_objectives

        names = read_objectives(method.objectives)
        return front_data(brief, find_front(brief.press, brief.design, names, options), names, options), None
    from crankpress.optimizer.search import find_lightest

    outcome = find_lightest(brief.press, brief.design, options)
    return sized_data(brief, outcome, options), outcome.effort


def status_of(result: Mapping[str, Any], method: Method) -> tuple[str, str]:
    """A case's status, and the reason for any but a proven ``passes``."""
    verdict, found = result["verdict"], result["feasible"]
    if result["search"] and result["search"]["out_of_time"] and verdict != Verdict.INFEASIBLE:
        reason = _("the search was ended after {time} s: nothing feasible was found")
        if found:
            reason = _("the search was ended after {time} s: what was found passes, but may not be the best")
        return TIMED_OUT, reason.format(time=as_given(method.time_limit or 0, "g"))
    if verdict == Verdict.PASSES:
        search = result["search"] or {}
        if within := result.get("within"):
            is_proven = method.quick or (within["lightest_proven"] and within["simplest_proven"])
            return verdict, "" if is_proven else _(
                "not proven the simplest within its share of the least mass"
            )
        if "front" in result:
            is_owed = method.prove and search.get("provable") and not search["proven"]
            return verdict, _("the front is not proven") if is_owed else ""
        if search.get("proven") is False and not method.quick:
            gap = as_given(100 * search["gap"], ".1f")
            return verdict, _("not proven the lightest: the gap is {gap} %").format(gap=gap)
        return verdict, ""
    if verdict == Verdict.PARTIAL:
        return verdict, _("not checked: {parts}").format(
            parts=", ".join(map(labels.part_name, result["unchecked"]))
        )
    if refused := [each["reason"] for each in result.get("operations", ()) if each["allowed"] is False]:
        return verdict, " ".join(refused)
    if verdict == Verdict.FAILS:
        checks = result["checks"]
        failing = [name for name in by_utilisation(checks) if not checks[name]["passes"]]
        return verdict, _("fails {checks}").format(checks=_named(failing))
    reasons = [_("no design can pass") if verdict == Verdict.INFEASIBLE else _("no design was found")]
    if (nearest := result.get("nearest")) and nearest["failing"]:
        reasons.append(_("the nearest fails {checks}").format(checks=_named(nearest["failing"])))
    return verdict, "; ".join(reasons + [advice["text"] for advice in result["advice"]])


def _named(checks: list[str]) -> str:
    named, more = labels.listed(map(labels.check, checks[:_MOST_NAMED])), len(checks) - _MOST_NAMED
    return " ".join([named, _("and {count} more").format(count=more)]) if more > 0 else named


def record_of(job: CaseJob, status: str, reason: str, result: dict[str, Any] | None = None) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "key": job.key,
        "model_version": job.method.model_version,
        "status": status,
        "reason": reason,
        "time_limit_s": job.method.time_limit if status == TIMED_OUT else None,
        "result": result,
    }
