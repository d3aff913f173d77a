"""Can this press do this part? Each operation by itself, on the drive as it is built."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from crankpress.model.analysis import rating
from crankpress.model.analysis.in_time import flywheel_test
from crankpress.model.basics.checks import Check
from crankpress.model.basics.messages import Message
from crankpress.model.evaluation import Evaluation, evaluate
from crankpress.model.parts.operation_fit import OperationFit, fit_checks, misfit_reason
from crankpress.model.press.press import Press

# Single strokes a minute are tried in halves up to this, and whole from there.
_WHOLE_FROM_RPM = 20
# A rate that fails only when the drive is run in time is lowered by this share.
_STEP_IN_TIME = 0.95


@dataclass(frozen=True)
class OperationVerdict:
    """What a press says to one operation.

    Attributes:
        allowed: None where nothing fails, but not every part of the drive is known.
        limited_by: The check that fails most; where none does, the one that stops a higher rate.
        reason: That check in words.
        highest_rate_rpm: The most parts a minute, in single strokes or in continuous running.
        highest_single_rate_rpm: The most in single strokes. Each is None if no rate is known to do.
    """

    allowed: bool | None = None
    limited_by: str | None = None
    reason: Message | None = None
    highest_rate_rpm: float | None = None
    highest_single_rate_rpm: float | None = None


def verdicts_without_drive(press: Press) -> list[OperationVerdict]:
    """What the press's force, stroke and rate alone can tell."""
    return [
        OperationVerdict(False, worst.name, misfit_reason(press, operation, worst))
        if (worst := _first_misfit(checks))
        else OperationVerdict()
        for operation, checks in zip(press.spec.operations, fit_checks(press), strict=True)
    ]


def _first_misfit(checks: list[Check]) -> Check | None:
    """Too many parts a minute come last, since fewer would mend that."""
    failing = [check for check in checks if check.utilisation > 1]
    return min(failing, key=_is_of_rate, default=None)


def _is_of_rate(check: Check) -> bool:
    return check.name.endswith(".rate")


def verdicts(evaluation: Evaluation, passes: bool) -> list[OperationVerdict]:
    """The verdict on each operation.

    A drive that is too weak for its nominal force, or for another operation, may still do this one.

    Args:
        evaluation: Of one design.
        passes: Whether it passes as a whole, also when it is run in time.
    """
    press, found = evaluation.layout.press, []
    if not press.spec.operations:
        return []
    for number, (run, by_press) in enumerate(zip(press.runs, verdicts_without_drive(press), strict=True), 1):
        of_rate = f"operation_{number}.rate"
        if by_press.limited_by not in (None, of_rate):
            found.append(by_press)
            continue
        verdict = _Trial(run, evaluation.design()).verdict(of_rate, passes, is_whole=not evaluation.unchecked)
        if by_press.limited_by and verdict.allowed is not False:
            verdict = replace(verdict, allowed=False, limited_by=of_rate, reason=by_press.reason)
        found.append(verdict)
    return found


class _Trial:
    """One run on a drive, at any rate. A rate of None is continuous running."""

    def __init__(self, run: Press, design: Mapping[str, Any]) -> None:
        (operation,) = run.spec.operations
        self._design, self._own = design, None if run.continuous else run.rate * run.stroke_use
        self._press = rating.under_load_alone(
            run, operation.peak_force, operations=(replace(operation, parts_per_minute=None),)
        ).changed(reverse_load=operation.reverse_load)
        self._evaluations: dict[float | None, Evaluation] = {}

    def verdict(self, of_rate: str, passes: bool, is_whole: bool) -> OperationVerdict:
        own = None if passes else self._failing(self._own)
        if not is_whole:
            return OperationVerdict(False, own.name, _fails(own)) if own else OperationVerdict()
        single, stops = self._highest_single(known=self._own if passes else None)
        is_continuous = (passes and self._own is None) or not self._failing(None)
        highest = self._press.rate if is_continuous else single
        if own and not highest:
            # Its worst check may be one that only a lower rate would mend.
            return OperationVerdict(
                False, (stops or own).name, Message("operation.never", fails=_fails(stops or own))
            )
        if own:
            return OperationVerdict(False, own.name, _fails(own), highest, single)
        if stops is None or self._own is None:
            return OperationVerdict(True, of_rate, Message("operation.every_stroke"), highest, single)
        return OperationVerdict(
            True, stops.name, Message("operation.stops", title=stops.title), highest, single
        )

    def _failing(self, rate: float | None, *, in_time: bool = True) -> Check | None:
        """The worst check, if it fails."""
        if rate not in self._evaluations:
            use = None if rate is None else rate / self._press.rate
            press = self._press.changed(continuous=rate is None, stroke_use=use)
            self._evaluations[rate] = evaluate(press, self._design)
        evaluation = self._evaluations[rate]
        checks = [
            check
            for key, part in evaluation.parts.items()
            if key != OperationFit.name
            for check in part.checks
        ]
        if not (worst := _worst(checks)) and in_time and (test := flywheel_test(evaluation)):
            return _worst(test.checks)
        return worst

    def _highest_single(self, known: float | None) -> tuple[float | None, Check | None]:
        """The highest round rate that passes, and the check that fails above it. A ``known`` one passes."""
        most = self._press.rate
        rates = np.concatenate([np.arange(0.5, _WHOLE_FROM_RPM, 0.5), np.arange(_WHOLE_FROM_RPM, most)])
        rates = np.union1d(rates[rates < most], [most, self._own or most]).tolist()
        floor = rates.index(known) if known else -1
        passing, failing, stops = floor, len(rates), None
        while failing - passing > 1:
            middle = (passing + failing) // 2
            if check := self._failing(rates[middle], in_time=False):
                failing, stops = middle, check
            else:
                passing = middle
        while passing > floor and (check := self._failing(rates[passing])):
            lower = int(np.searchsorted(rates, _STEP_IN_TIME * rates[passing], "right")) - 1
            passing, stops = max(lower, floor), check
        return rates[passing] if passing >= 0 else None, stops


def _worst(checks: list[Check]) -> Check | None:
    return max(
        (each for each in checks if each.utilisation > 1),
        key=lambda each: each.utilisation.item(),
        default=None,
    )


def _fails(check: Check) -> Message:
    if not np.isfinite(used := check.utilisation.item()):
        return Message("operation.not_computed", title=check.title)
    return Message("operation.fails", title=check.title, percent=np.ceil(100 * used).item())
