"""``size``, ``check``, ``init`` and ``report`` as Python functions."""

from crankpress.studies.arguments import brief_from, refusing
from crankpress.studies.brief import BriefSource
from crankpress.studies.result import Result
from crankpress.studies.result_data import checked_data


def check(brief: BriefSource | None = None, *, example: str | None = None) -> Result:
    """Check the design in a brief, and rate it. Nothing is searched. Raises ``InputError``."""
    read = brief_from(brief, example)
    with refusing(read):
        return Result(checked_data(read))
