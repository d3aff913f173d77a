"""Why nothing passes. This needs no search, so it is said even where no change that helps was found."""

from collections.abc import Iterable

from crankpress.model.basics.messages import Message
from crankpress.model.evaluation import evaluate
from crankpress.model.parts.drive import flywheel_speeds
from crankpress.model.parts.operation_fit import fit_checks, misfit_reason
from crankpress.optimizer.outcome import Advice, Design
from crankpress.optimizer.space.space import Space

_PRESS_KEYS = {"force": "force", "stroke": "stroke", "rate": "rate", "contact_speed": "rate"}


def with_reason(space: Space, nearest: Design | None, advice: list[Advice]) -> list[Advice]:
    """The advice, after any plain cause. It is never empty."""
    found = [*_misfits(space), *_too_fast(space), *advice]
    if found:
        return found
    checks = evaluate(space.press, nearest).checks.values() if nearest else ()
    if failing := [check for check in checks if check.utilisation.max() > 1]:
        worst = max(failing, key=lambda check: check.utilisation.max())
        return [Advice.of(worst.name, Message("advice.nearest_fails", title=worst.title, check=worst.name))]
    if nearest:
        return [Advice.of("flywheel_width", Message("advice.wider_rim"))]
    if names := list(space.narrowing):
        return [Advice.of(names[0], Message("advice.leave_some", keys=names))]
    return [Advice.of("time_limit", Message("advice.more_time"))]


def _misfits(space: Space) -> list[Advice]:
    """No drive helps an operation that the press's force, stroke or rate does not allow."""
    press = space.press
    return [
        Advice.of(
            _PRESS_KEYS[kind], Message(f"advice.misfit.{kind}", misfit=misfit_reason(press, operation, check))
        )
        for operation, checks in zip(press.spec.operations, fit_checks(press), strict=True)
        for check in checks
        if check.utilisation > 1
        for kind in [check.name.partition(".")[2]]
    ]


def _too_fast(space: Space) -> list[Advice]:
    """Belts and gears only slow the motor down."""
    press, speeds = space.press, space.motors()[1]
    if (
        not len(speeds)
        or (fastest := speeds.max() * (1 - press.settings.belt_slip)) >= flywheel_speeds(press, 1.0)[0]
    ):
        return []
    too_slow = Message("advice.faster_motor", speed_rpm=float(speeds.max()), rate_rpm=float(fastest))
    return [Advice.of("motor_speed", too_slow)]


def causes_first(checks: Iterable[str], advice: list[Advice]) -> list[str]:
    """Failing checks, with those first that belong to a key which the advice would change."""

    def words(name: str) -> set[str]:
        return set(name.replace(".", "_").split("_")) - {"main", "diameter", "length", "1", "2", "3"}

    keys = [words("rate" if each.key == "motor_speed" else each.key) for each in advice]
    return sorted(checks, key=lambda name: [-len(key & words(name)) for key in keys])
