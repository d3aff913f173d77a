"""Which cases of a long test the README's command runs. `.ci/run` runs all."""

import pytest


def one_in(count, cases):
    """The cases as parameters, of which every ``count``-th is quick and the others are marked as slow."""
    return [
        pytest.param(
            *(case if isinstance(case, tuple) else [case]), marks=pytest.mark.environment if n % count else ()
        )
        for n, case in enumerate(cases)
    ]
