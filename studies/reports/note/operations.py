"""The operations that a press is made for: their loads, and the press that was proposed for them."""

from crankpress.studies.locale import _
from crankpress.studies.reports import names, remarks, words
from crankpress.studies.reports.note import figures, text
from crankpress.studies.reports.note.note import Note
from crankpress.studies.reports.operations import proposed


def operations(note: Note) -> None:
    data, document, every = note.data, note.document, note.data["operations"]
    document.heading(_("Operations"), 2)
    rows = [
        [
            _("No."),
            _("Operation"),
            _("Largest force, kN"),
            _("Work, J"),
            _("Parts a minute"),
            _("Can be done"),
        ]
    ]
    for number, each in enumerate(every, 1):
        allowed = {True: _("yes"), False: text.alarming(_("NO")), None: words.MISSING}[each["allowed"]]
        figures_of_it = (words.number(each[key]) for key in ("peak_kn", "total_work_j", "parts_per_minute"))
        rows.append([str(number), _title(note, number), *figures_of_it, allowed])
    lead = _(
        "The press is checked for each operation of table {number}. Their formulas are not the textbook's."
    )
    document.table(lead, _("Operations"), rows, (10, 56, 28, 24, 26, 26), wordy=2)
    graphs = {
        names.part(f"operation_{number}"): (each["travel_mm"], each["force_kn"])
        for number, each in enumerate(every, 1)
    }
    lead = _("Figure {number} shows their load graphs, with the force of any holder or stripper.")
    document.figure(lead, _("Force on the slide against its height"), figures.load_graphs(data, graphs))
    reasons = data["messages"].get("proposal", {})
    document.bullets(
        _("These values of the press were proposed for the operations:"),
        [f"{proposed(key)}. {remarks.said(reasons[key]['reason'], note.quoted)}" for key in reasons],
    )
    for number in range(1, len(every) + 1):
        note.steps.forget_formulas()
        note.topics(["operation"], number)
        note.recorded(f"operation_{number}.*")
    note.steps.forget_formulas()


def _title(note: Note, number: int) -> str:
    """With its name only if the user gave it one."""
    kind = names.word(note.data["operations"][number - 1]["kind"])
    name = note.data["brief"]["operation"][number - 1].get("name")
    return f"{text.verbatim(str(name))} ({kind})" if name else kind
