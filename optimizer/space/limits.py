"""Which designs a search keeps. It may ease some checks, to learn what limits cost; a verdict never does."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from crankpress.model.assembly import assembly_of
from crankpress.model.basics.checks import Check, Declaration, covers, worst_utilisation
from crankpress.model.basics.units import Array
from crankpress.model.evaluation import Evaluation


def declaring(checks: Iterable[Check], needed: Declaration) -> list[Check]:
    return [check for check in checks if covers(check.declares, needed)]


@dataclass(frozen=True)
class Limits:
    """The utilisation that each ``eased`` check may reach, and the largest of those in each part."""

    eased: Mapping[str, float] = field(default_factory=dict)
    by_part: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def easing(cls, result: Evaluation, eased: Mapping[str, float]) -> "Limits":
        by_part: dict[str, float] = {}
        for key, part in result.parts.items():
            for name in (key, assembly_of(result.layout).components[key].name):
                by_part[name] = max(
                    [by_part.get(name, 1.0), *(eased.get(each.name, 1.0) for each in part.checks)]
                )
        return cls(eased, by_part)

    def of(self, check: str) -> float:
        return self.eased.get(check, 1.0)

    def of_part(self, key: str) -> float:
        """A component's name stands for all its stages."""
        return self.by_part.get(key, 1.0)

    def met(self, checks: Iterable[Check]) -> Array:
        """Which complete designs meet all the checks."""
        met = np.ones((), dtype=bool)
        for check in checks:
            met = met & check.is_within(self.of(check.name))
        return met

    def used(self, checks: Iterable[Check], needed: Declaration) -> Array:
        """The largest share of what it may reach that is used by any check that declares what is needed."""
        return worst_utilisation(declaring(checks, needed), self.eased)

    def may_meet(self, checks: Iterable[Check], needed: Declaration) -> Array:
        """Which partial designs meet those checks that declare what is needed to judge them."""
        return self.met(declaring(checks, needed))


AS_GIVEN = Limits()
