"""``result.json`` as types. ``reference.py`` writes ``docs/results.md`` from them and their docstrings.

The data is strict JSON: a number that is infinite or could not be computed is null. A key's last word is its
unit. A new key needs its line here and, for stored results, its value in ``upgrade.py``.
"""

from typing import Any, NotRequired, TypedDict

from crankpress.studies.results.design_types import DesignData, MessageId, NearestDesign


class PressData(TypedDict):
    """The press with every default filled in. The brief's keys of the same names say more."""

    name: str
    """Its name; may be empty."""
    type: str
    """Its type, such as `closed`."""
    force_kn: float
    """Nominal force P_н."""
    stroke_mm: float
    """Stroke of the slide."""
    least_stroke_mm: float | None
    """The shortest stroke, if the stroke is adjustable."""
    rate_rpm: float
    """Strokes a minute."""
    nominal_angle_deg: float
    """The rating point as a crank angle before bottom dead centre."""
    nominal_underrun_mm: float
    """The rating point as a height above bottom dead centre."""
    crank_radius_mm: float
    """Radius of the crank."""
    schemes: list[str]
    """The schemes of the main shaft that the brief allows."""
    cranks: int
    """Number of cranks."""
    rod_ratio: float
    """Crank radius over the rod's length."""
    continuous: bool
    """Whether it runs without a stop between strokes."""
    stroke_use: float
    """Share of the possible strokes that are made."""
    gear_teeth: str
    """`spur`, `helical` or `herringbone`."""
    friction: float
    """Coefficient of friction in the joints."""
    method: str
    """`full` or `handbook`."""
    supports: str
    """How the main bearings hold the shaft."""
    shifts: int
    """Shifts a day."""
    gear_housing: str
    """`open` or `closed`."""
    gear_cutting: str
    """How the teeth are cut."""
    gear_grade: int
    """Accuracy grade of the gears."""
    gear_flanked: bool
    """Whether the teeth have tip relief."""
    gear_life: str
    """The class of life asked of the gears, such as `normal`."""
    machine_group: int
    """The textbook's group of machines by their load."""
    internal_gear: bool
    """Whether the slow wheel has internal teeth."""
    summing_drive: bool
    """Whether two pinions drive the slow wheel."""
    clutch: str
    """Kind of clutch."""
    safety_coupling: str
    """Kind of safety coupling, or `none`."""
    mains_frequency_hz: float
    """Frequency of the mains."""


class LoadPoints(TypedDict):
    """A force on the slide at some points, by rising travel."""

    travel_mm: list[float]
    """Height above bottom dead centre."""
    angle_deg: list[float]
    """Crank angle before bottom dead centre."""
    force_kn: list[float]
    """The force."""


class DemandData(LoadPoints):
    """A force that the shaft and the gears must permit."""

    name: str
    """Such as `nominal` or `load_graph`."""
    title: str
    """The demand in English."""


class RecordTrace(TypedDict):
    """One recorded stroke, thinned for the chart."""

    stroke: int
    """Its number, from 1."""
    travel_mm: list[float]
    """Height above bottom dead centre."""
    force_kn: list[float]
    """Recorded force."""


class RecordData(TypedDict):
    """The table or record from which the load graph was taken."""

    file: str
    """The file's name."""
    columns: list[str]
    """The columns that were read."""
    samples: int
    """Number of samples."""
    strokes: int
    """Number of strokes found."""
    heaviest_stroke: int
    """The stroke that does most work, from 1."""
    work_j: float
    """That stroke's work."""
    peak_kn: float
    """The largest force."""
    reverse_kn: float
    """The largest reverse load."""
    traces: list[RecordTrace]
    """The strokes that the chart shows."""


class SettingData(TypedDict):
    """A limit or an assumed value that was used."""

    value: float
    """Its value."""
    unit: str
    """Its unit."""
    given: bool
    """Whether the brief gives it."""
    mark: str
    """Source of its default: P printed in the textbook, D derived, S another source, A assumed."""
    section: str
    """Its table in a brief: `limits` or `assumptions`."""
    description: str
    """Its meaning in English."""


class ForceRating(TypedDict):
    """The largest nominal force."""

    force_kn: float | None
    """Null if a check fails at any force."""
    force_limited_by: str | None
    """The check that fails above it; null if none does in the range tried."""


class RatingData(ForceRating):
    """What a checked design may be rated for."""

    underrun_mm: float | None
    """The largest height at which P_н may act; null if a check fails at any."""
    underrun_limited_by: str | None
    """The check that fails above it."""
    leaves_out: list[str]
    """The parts that were not checked, or whose sizes were assumed. They may permit less."""
    by_joint: dict[str, ForceRating]
    """Where a joint is assumed: the force with `keys` and with `splines`."""


class Improvement(TypedDict):
    """A lighter design found during the search."""

    evaluated: int
    """Designs and partial designs evaluated until then."""
    mass_kg: float
    """Its mass."""


class TrialData(TypedDict):
    """A finished trial of the Optuna study, and the search after it."""

    number: int
    """Its number in the study."""
    origin: str
    """Who chose it: the `search`, a `sampler`, the `queue` of enqueued trials, or the `user`'s own trial."""
    mass_kg: float | None
    """Of the design that it found; null if it found none."""
    best_kg: float | None
    """Of the lightest design so far."""
    lower_bound_kg: float | None
    """The search's bound so far; null until every layout has one."""


class AlternativeData(TypedDict):
    """The lightest design found with one variable at another value."""

    variable: str
    """The variable."""
    value: float | str
    """Its value."""
    mass_kg: float | None
    """Null if none was found."""
    design: dict[str, Any] | None
    """That design."""


class SavingData(TypedDict):
    """What one check costs."""

    check: str
    """The check."""
    saved_kg: float
    """The mass saved if it may exceed its limit by 5 %."""


class EdgeData(TypedDict):
    """A value one standard size beyond the usual ones, with which the design passes and is lighter."""

    variable: str
    """The variable."""
    value: float
    """That value."""
    saved_kg: float
    """The mass that it saves."""
    note: str
    """Which proportion or range it leaves."""
    message: NotRequired[MessageId | None]
    """That note as data."""


class SensitivityData(TypedDict):
    """What happens if an assumed value moves by 10 %."""

    name: str
    """The setting."""
    value: float
    """Its value."""
    changed_to: float
    """The value tried."""
    change_kg: float | None
    """The change of the lightest mass; null if no design was found."""


class SearchData(TypedDict):
    """How the search went."""

    sampler: str
    """The sampler's name, or the class of a sampler object."""
    prove: bool
    """Whether a proof was sought: false with `--quick`."""
    evaluated: int
    """Designs and partial designs evaluated."""
    out_of_time: bool
    """Whether the time limit stopped it."""
    lower_bound_kg: float | None
    """No design that was searched is lighter. Null if none can pass."""
    gap: float | None
    """1 − bound/mass."""
    proven: bool
    """Whether the gap is 0.1 % or less; with no design, whether it is proven that there is none."""
    explained: bool
    """Whether alternatives, savings and sensitivities were sought. `--no-explain` leaves them out."""
    unproven_by: list[str]
    """The checks or parts that prevent a proof; usually none."""
    space: dict[str, list[Any]]
    """The values that were searched, by variable. The proof is of these."""
    edges: list[EdgeData]
    """Where the end of the usual values costs mass, the dearest first."""
    binding: list[str]
    """The load checks at 95 % or more, and any check whose easing saves mass."""
    history: list[Improvement]
    """Each improvement."""
    trials: list[TrialData]
    """In the order in which they ended."""
    alternatives: list[AlternativeData]
    """Other values of the main choices."""
    savings: list[SavingData]
    """What the binding checks cost."""
    sensitivities: list[SensitivityData]
    """How the mass depends on assumed values."""


class WithinData(TypedDict):
    """With `--within`: the lightest design. The result's own design and mass are those of the simplest."""

    share: float
    """By how much the design may be heavier than the lightest: 0.02 for 2 %."""
    lightest_mass_kg: float
    """The least mass that was found."""
    lightest_design: dict[str, Any]
    """The design of that mass."""
    lightest_proven: bool
    """Whether that mass is proven the least. `search.proven` says the same of the result's own mass."""
    simplest_proven: bool
    """Whether it is proven that no design within the share is simpler, or as simple and lighter."""


class AdviceData(TypedDict):
    """A change of the brief, where nothing passes."""

    key: str
    """The brief's key."""
    text: str
    """The change in English."""
    mass_kg: float | None
    """The mass of a design that passes after it; the lightest is no heavier. Null for a reason alone."""
    message: NotRequired[MessageId | None]
    """The text as data."""


class ProposedValue(TypedDict):
    """A value of the press that was proposed for its operations."""

    value: float | str
    """As a brief would hold it."""
    reason: str
    """Why it was chosen."""


class OperationData(TypedDict):
    """One operation, and whether the press can do it."""

    name: str
    """The brief's name for it, or else its kind and number."""
    kind: str
    """`blanking`, `bending`, `drawing` or `graph`."""
    forming_kn: float
    """The largest force of the forming alone."""
    peak_kn: float
    """The largest force on the slide, with the holder, the pad or the stripper."""
    work_j: float
    """The work of the forming alone."""
    total_work_j: float
    """The work with the holder, the pad or the stripper. The drive is checked for this."""
    least_stroke_mm: float
    """The shortest stroke with which the part goes in and comes out."""
    parts_per_minute: float
    """As asked; or else as the press usually runs."""
    continuous: bool
    """Whether the clutch stays engaged."""
    formula: str
    """What gives `forming_kn`, in N; empty where the force is given."""
    calculation: str
    """The same with its numbers."""
    values: dict[str, float]
    """Each value that was used, given or not, by its key in a brief; in mm, N and MPa."""
    travel_mm: list[float]
    """Its load graph: heights above bottom dead centre, from the first touch down."""
    force_kn: list[float]
    """The force on the slide at each."""
    allowed: bool | None
    """Whether the press can do it at that rate. Null if nothing fails, but no whole drive is known."""
    limited_by: str | None
    """The check that fails most; where it is allowed, the one that stops a higher rate."""
    reason: str | None
    """That check in English."""
    highest_rate_rpm: float | None
    """The most parts a minute; the press's rate if it can run continuously. Null if none is known to do."""
    highest_single_rate_rpm: float | None
    """The most in single strokes."""


class ProposedShaft(DesignData):
    """The design with the shaft's missing sizes proposed. It decides neither verdict nor rating."""

    proposed: list[str]
    """The variables that were proposed."""
    ranges_mm: dict[str, list[float]]
    """The least and the most that table 1.1 gives for each."""
    settings: dict[str, SettingData]
    """Each limit and assumed value that this design used."""


class ResultHead(TypedDict):
    """What every result begins with."""

    format: int
    """1. It changes only if a key is removed or changes its meaning."""
    verdict: str
    """`passes`, `partial`, `fails`, `infeasible` or `not-found`."""
    feasible: bool
    """True for `passes` and `partial`."""
    press: PressData
    """The press."""


class RunData(ResultHead):
    """What `size`, `check` and `pareto` say of their run."""

    version: str
    """The version of crankpress."""
    model_version: int
    """It rises whenever a computed number changes."""
    fingerprint: str
    """A digest of the version, and of the model's and the search's code and tables."""
    outdated: NotRequired[str]
    """Only in a stored result with another fingerprint, once it is read: a sentence that says so."""
    seed: int | None
    """Null for a check."""
    brief: dict[str, Any]
    """The brief as it was understood, with any attached table inside it."""
    taken: dict[str, list[str]]
    """For each key that named a file, and for `standards`: sentences on what was taken and what was not."""
    record: RecordData | None
    """Null unless the load graph came from a file."""
    advice: list[AdviceData]
    """What to relax if nothing passes."""
    proposal: dict[str, ProposedValue]
    """Each key of `[press]` that the brief leaves to its operations."""
    operations: list[OperationData]
    """The brief's operations. A front's points pass them all, and have no verdict on each."""


class DesignResult(RunData, DesignData):
    """The result of `size` or `check`."""

    command: str
    """`size` or `check`."""
    load_graph: LoadPoints
    """The load graph that was used; of operations, the one that does most work."""
    demands: list[DemandData]
    """What the shaft and the gears must permit, `nominal` first."""
    settings: dict[str, SettingData]
    """Each limit and assumed value that was used."""
    out_of_scope: list[str]
    """What is never checked."""
    rating_point_note: str | None
    """A remark, if the brief gives no rating point."""
    rating: RatingData | None
    """Of a check that covers the main shaft or a gear."""
    search: SearchData | None
    """Null for a check."""
    nearest: NearestDesign | None
    """Only where a search found nothing."""
    proposed_shaft: ProposedShaft | None
    """Of a check whose brief gives `journal_diameter`, but too little of the main shaft to check it."""
    lower_bound_kg: NotRequired[float | None]
    """As in `search`; left out with `--quick`."""
    gap: NotRequired[float | None]
    """As in `search`; left out with `--quick`."""
    within: NotRequired[WithinData]
    """Only with `--within`, where a design was found."""
