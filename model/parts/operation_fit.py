"""Whether a press's force, stroke and rate allow its operations. No design can help where they do not."""

import math

from crankpress.model.basics.checks import Check, Declaration, Part
from crankpress.model.basics.messages import Message
from crankpress.model.basics.units import KN, METRE, RPM
from crankpress.model.component import Component
from crankpress.model.press.operation_load import OperationLoad
from crankpress.model.press.press import Press
from crankpress.model.state import State

_BY_PRESS = Declaration(reads=())


class OperationFit(Component):
    name = "operations"

    def is_fitted(self) -> bool:
        return bool(self.press.spec.operations)

    def needs(self) -> list[str]:
        return []

    def assess(self, state: State) -> Part:
        return Part([check for checks in fit_checks(self.press) for check in checks])


def fit_checks(press: Press) -> list[list[Check]]:
    """Those of each operation."""
    return [_checks(press, each, number) for number, each in enumerate(press.spec.operations, 1)]


def misfits(press: Press) -> list[Check]:
    return [check for checks in fit_checks(press) for check in checks if check.utilisation > 1]


def misfit_reason(press: Press, operation: OperationLoad, check: Check) -> Message:
    """Why the press does not allow an operation, for one of its checks that fails."""
    highest_rpm = math.floor(10 * press.rate / check.utilisation.item()) / 10
    facts = {"name": operation.name, "needs": check.value, "has": check.limit, "highest_rpm": highest_rpm}
    return Message(f"misfit.{check.name.partition('.')[2]}", **facts)


def _checks(press: Press, operation: OperationLoad, number: int) -> list[Check]:
    name, title = f"operation_{number}", f"Operation {number}"
    checks = [
        Check(
            f"{name}.force",
            f"{title}: peak force",
            operation.peak_force / KN,
            press.force / KN,
            unit="kN",
            declares=_BY_PRESS,
        ),
        Check(
            f"{name}.stroke",
            f"{title}: stroke that lets the part out",
            operation.least_stroke,
            press.stroke,
            unit="mm",
            equation="assumed",
            geometry=True,
            declares=_BY_PRESS,
        ),
    ]
    if operation.parts_per_minute:
        checks.append(
            Check(
                f"{name}.rate",
                f"{title}: parts a minute",
                operation.parts_per_minute,
                press.rate,
                unit="1/min",
                geometry=True,
                declares=_BY_PRESS,
            )
        )
    if operation.contact_speed:
        checks.append(
            Check(
                f"{name}.contact_speed",
                f"{title}: speed of the slide at the first touch",
                operation.contact_arm(press.linkage) * press.rate * RPM / METRE,
                operation.contact_speed,
                unit="m/s",
                equation="assumed",
                geometry=True,
                declares=_BY_PRESS,
            )
        )
    return checks
