"""Where a formula or a value is from, in words."""

from crankpress.studies.locale import N_, _
from crankpress.studies.reports.names import PLACES
from crankpress.studies.reports.note.text import marked

_KNOWN = {
    "derived": N_("derived"),
    "printed": N_("by the textbook"),
    "brief": N_("given"),
    "given values": N_("with given values"),
    "press": N_("initial data"),
    "design": N_("from the design"),
    "searched": N_("chosen by the search"),
    "operation": N_("from the operation"),
    "layout": N_("from the layout"),
    "volume": N_("from the volumes of the parts"),
    "graph": N_("from the load graph"),
    "standard": N_("standard"),
    "catalogue": N_("the maker's figure"),
    "numerical": N_("found numerically"),
    "response": N_("found numerically, from the motor's response to the load of a cycle"),
    "slope": N_("found numerically, by integrating the bending line"),
    "simulation": N_("from the motion in time"),
    "below": N_("found below"),
    "as above": N_("by the formulas above"),
    "rounded up": N_("rounded up to a standard size"),
    "rounded down": N_("rounded down to a standard size"),
    "stored": "",
    "": "",
}
_NOT_THE_TEXTBOOKS = {
    "assumed": N_("assumed"),
    "assumed values": N_("with assumed values"),
    "usual": N_("assumed, as usual for such a press"),
    "proposed": N_("proposed"),
    "literature": N_("assumed from other literature"),
    "material": N_("assumed for this material"),
    "finite elements": N_("assumed: a law fitted to finite elements"),
    "fitted": N_("assumed: a law fitted to a maker's catalogue"),
    "belt law": N_("assumed: a law fitted to GOST 1284.3, in place of the textbook's figure 9.1"),
}


def source_text(source: str) -> str:
    """The textbook's places first, and then the marks. One that only an earlier model had is left out."""
    numbers: dict[str, list[str]] = {}
    marks = []
    for each in source.split(";"):
        if each in _NOT_THE_TEXTBOOKS:
            marks.append(marked(_(_NOT_THE_TEXTBOOKS[each])))
        elif each in _KNOWN:
            marks.append(_(_KNOWN[each]))
        elif (place := each.rpartition(" "))[0] in PLACES:
            numbers.setdefault(place[0], []).append(place[2])
    places = []
    for kind, own in numbers.items():
        is_several = len(own) > 1 or "–" in own[0]
        places.append(_(PLACES[kind][-1 if is_several else 0]).format(number=", ".join(own)))
    cited = _("textbook, {places}").format(places=", ".join(places)) if places else ""
    return "; ".join(filter(None, [cited, *marks]))
