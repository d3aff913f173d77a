"""The main shaft that a check proposes where its brief gives the journal's diameter, but not all the rest."""

from collections.abc import Mapping
from typing import Any

from crankpress.model import Press
from crankpress.model.designs import layout_of
from crankpress.model.press import proportions
from crankpress.model.press.schemes import SCHEMES
from crankpress.studies.results.design import no_design


def proposed_values(press: Press, given: Mapping[str, Any]) -> dict[str, Any]:
    """Nothing without d_0, or where the shaft can be checked as it is given."""
    scheme = layout_of(press, given).scheme
    needed = {*scheme.dimensions, "shaft_steel"} - {*proportions.SECONDARY}
    if "journal_diameter" not in given or needed <= given.keys():
        return {}
    sizes = proportions.proposed_sizes(
        press, scheme, {name: given[name] for name in scheme.dimensions if name in given}
    )
    return sizes | ({} if "shaft_steel" in given else {"shaft_steel": proportions.PROPOSED_STEEL})


def proposed_shaft(checked: Mapping[str, Any], proposed: Mapping[str, Any]) -> dict[str, Any]:
    """From the full result of the design with the ``proposed`` values in it."""
    design, keys = checked["design"], no_design()
    scheme, bases = SCHEMES[design["scheme"]], (design["journal_diameter"], design["pin_diameter"])
    ranges = {
        name: [round(float(end), 9) for end in proportions.usual_range(scheme, name, *bases)]
        for name in proposed
        if name not in ("seat_diameter", "shaft_steel")
    }
    return {key: checked[key] for key in (*keys, "settings")} | {
        "messages": {key: ids for key, ids in checked["messages"].items() if key in keys},
        "filled_in": [*proposed, *checked["filled_in"]],
        "proposed": list(proposed),
        "ranges_mm": ranges,
    }
