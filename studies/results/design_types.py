"""What a result says of one design, as types. ``run_types.py`` has the rules, and the whole result."""

from typing import Any, Literal, TypedDict


class MessageId(TypedDict):
    """A text of the model as data, from which it can be put into any language."""

    id: str
    """Which text it is. An id stays when the English changes."""
    args: dict[str, Any]
    """The values in the text: numbers, names, lists of names, or other messages."""


class CheckData(TypedDict):
    """One condition. The fatigue checks of the main shaft and the gears' checks compare the least
    permissible slide force up to the nominal angle, in kN."""

    value: float | None
    """What the design has."""
    limit: float | None
    """The most that the value may be, or the least."""
    relation: Literal[">=", "<="]
    """How the value must compare with the limit."""
    unit: str
    """Of the value and the limit."""
    utilisation: float | None
    """The share of the limit that is used; 1 or less passes. Null fails: the method gives no value."""
    passes: bool
    """Whether the condition is met."""
    kind: Literal["load", "geometry"]
    """`geometry` is a rule of fit or proportion, which no load enters."""
    title: str
    """The check in English. The check's name is the id of this text and of the formula."""
    equation: str
    """Its equation or table in the textbook, or `derived` or `assumed`."""
    formula: str
    """What gives the value; empty where a size is only compared."""
    terms: dict[str, float | None]
    """The value of each symbol."""
    calculation: str
    """The formula with these values filled in."""


class VariableLabel(TypedDict):
    """How a design variable is printed."""

    title: str
    """Its meaning in English."""
    symbol: str
    """The textbook's symbol; may be empty."""
    unit: str
    """Its unit; may be empty."""


class Curves(TypedDict):
    """Forces over the crank angle: at each degree up to 90° or the load's start, at the load's corners,
    and at the makers' rating point."""

    angle_deg: list[float]
    """Crank angle before bottom dead centre."""
    travel_mm: list[float]
    """Height of the slide above bottom dead centre."""
    load_kn: list[float]
    """The load graph's force."""
    permissible_kn: dict[str, list[float | None]]
    """Permissible slide force, by check."""


class SlideMotion(TypedDict):
    """The slide's motion at each degree from 0 to 180°."""

    angle_deg: list[float]
    """Crank angle before bottom dead centre."""
    travel_mm: list[float]
    """Height of the slide above bottom dead centre."""
    speed_mps: list[float]
    """Speed of the slide."""
    ideal_arm_mm: list[float]
    """Crank torque per unit of slide force, without friction."""
    torque_arm_mm: list[float | None]
    """The same with friction; null if the crank's diameters are not known."""


class ShaftSegment(TypedDict):
    """One step of the main shaft."""

    kind: str
    """Such as `journal`, `web`, `pin` or `seat`."""
    start_mm: float
    """Where it begins, from the drive's end."""
    length_mm: float
    """Its length."""
    diameter_mm: float
    """Its diameter; of a web, the height."""
    offset_mm: float
    """Distance of its middle from the shaft's axis."""
    width_mm: float | None
    """Of a web; null for a round step."""
    fillets_mm: list[float]
    """Radii of the fillets at its near and its far end."""


class ShaftSteel(TypedDict):
    """The strength that the checks count on, in a blank of this size."""

    ultimate_mpa: float | None
    """Tensile strength."""
    yield_mpa: float | None
    """Yield strength."""


class ShaftSection(TypedDict):
    """A section that is checked for fatigue."""

    name: str
    """Such as `journal`."""
    check: str
    """The name of its check."""
    x_mm: float
    """Its place along the shaft."""
    diameter_mm: float
    """The diameter that carries the load."""
    notch: str
    """Whose notch factors it takes: `fillet`, or `keyway` for any hub's joint and for a low step."""


class ShaftData(TypedDict):
    """The shape of the main shaft."""

    scheme: str
    """Its scheme."""
    title: str
    """The scheme in English."""
    figure: str
    """The scheme's figure in the textbook."""
    count: int
    """Number of main shafts."""
    length_mm: float
    """Its length, without an extension for the clutch."""
    throw_mm: float
    """Distance of the pin from the axis."""
    fillet_radius_mm: float
    """Radius of the fillets."""
    web_width_mm: float | None
    """Null without webs."""
    axle_diameter_mm: float | None
    """Null unless the eccentric turns on a fixed axle."""
    wheel_on: str
    """What carries the slow wheel, such as `seat` or `block`."""
    segments: list[ShaftSegment]
    """Its steps, from the drive's end."""
    steel: ShaftSteel | None
    """Null in a result of the first release."""
    supports_mm: list[float]
    """Places of the supports."""
    rods_mm: list[float]
    """Places of the rods."""
    drives_mm: list[float]
    """Places of the wheels that drive it."""
    sections: list[ShaftSection]
    """The checked sections."""


class Diagrams(TypedDict):
    """The main shaft's loads under P_н at the nominal angle."""

    x_mm: list[float]
    """Place along the shaft."""
    bending_knm: list[float | None]
    """Bending moment, of both planes together."""
    torque_knm: list[float | None]
    """Torque."""


class JointSize(TypedDict):
    """The standard size of a hub's joint."""

    joint: str
    """`keys`, `tangential-keys`, `splines` or `straight-splines`."""
    designation: str
    """How to order it."""
    count: int
    """Number of keys or teeth."""
    diameter_mm: float
    """Diameter of the shaft."""
    width_mm: float
    """Width of a groove; for straight splines, of a tooth."""
    depth_mm: float
    """Depth of a groove in the shaft."""
    length_mm: float
    """The length that the check counts on."""


class GearData(TypedDict):
    """What one gear is cut to."""

    part: str
    """Its key in `masses_kg`, such as `wheel_1`."""
    internal: bool
    """Whether its teeth are internal."""
    module_mm: float
    """Normal module."""
    teeth: float
    """Number of teeth."""
    shift: float
    """Profile shift."""
    pressure_angle_deg: float
    """Normal pressure angle."""
    helix_angle_deg: float
    """Zero for spur teeth."""
    reference_diameter_mm: float
    """Diameter of the reference circle."""
    pitch_diameter_mm: float | None
    """Diameter of the circle on which it rolls; null if the pair cannot mesh."""
    tip_diameter_mm: float
    """Diameter over the tips."""
    root_diameter_mm: float
    """Diameter at the roots."""
    width_mm: float
    """Face width."""
    centre_distance_mm: float | None
    """Distance between the pair's axes; null if it cannot mesh."""


class BeltSizes(TypedDict):
    """One belt as a rectangle of the same area."""

    width_mm: float
    """Mean width."""
    height_mm: float
    """Height."""
    pitch_mm: float
    """Distance from one groove to the next."""


class RollingBearing(TypedDict):
    """The two rolling bearings of a shaft or a wheel."""

    shaft: int
    """The shaft's number; 0 is the main shaft."""
    series: str
    """Its series, as a brief names it."""
    kind: str
    """Such as `ball`."""
    designation: str
    """Empty for a size beyond the built-in table."""
    bore_mm: float
    """Bore."""
    outside_mm: float
    """Outside diameter."""
    width_mm: float
    """Width."""
    dynamic_rating_kn: float
    """Dynamic load rating C."""
    static_rating_kn: float
    """Static load rating C_0."""
    generic: bool
    """Whether the ratings are estimates, and not from a maker's table."""


class BoughtUnitData(TypedDict):
    """A clutch with its brake, as the maker's table gives it."""

    name: str
    """Its name, as `clutch_unit` has it."""
    torque_knm: float
    """Static torque of the clutch."""
    brake_torque_knm: float
    """Torque of the brake."""
    diameter_mm: float
    """Outside diameter."""
    length_mm: float
    """Length along the shaft."""
    bore_mm: float
    """Largest bore."""
    inertia_kgm2: float
    """Inertia of its parts that turn with the shaft."""
    mass_kg: float
    """Mass."""
    speed_rpm: float
    """Highest speed."""
    faces: int
    """Friction faces of the clutch; 2 if the table gives none."""


class PlainBearing(TypedDict):
    """Friction in a journal or in the pin."""

    name: str
    """Such as `journal_1` or `pin`."""
    regime: str
    """`boundary`: no oil film is claimed."""
    peak_power_kw: float | None
    """Largest loss in a stroke."""
    mean_power_w: float | None
    """Mean loss."""
    temperature_c: float | None
    """Steady temperature if air alone cools it."""
    oil_flow_l_per_min: float | None
    """Oil needed to keep it cool; zero if air is enough."""


class SweptBody(TypedDict):
    """The ring that one piece sweeps. One copy of each shaft is placed."""

    part: str
    """Its key in `masses_kg`."""
    centre_mm: list[float | None]
    """Its axis in the end view, as x and y."""
    from_mm: float
    """Where it begins along the shafts, counted as for the main shaft."""
    to_mm: float
    """Where it ends."""
    diameter_mm: float
    """Outside diameter."""
    bore_mm: float
    """Inside diameter."""


class SolidData(SweptBody):
    """The same piece as it is made, with the crank up and gears at their pitch circles."""

    kind: str
    """Such as `hub` or `rim`."""
    shaft: int
    """The number of its shaft."""
    width_mm: float | None
    """Of a block; null for a round piece."""
    offset_mm: float
    """Distance of its middle from the shaft's axis."""
    bore_offset_mm: float
    """The same, of its bore."""
    teeth_mm: float | None
    """How far its teeth stand out."""


class RealRange(TypedDict):
    """What real presses of the same type have."""

    least: float
    """The smallest value."""
    most: float
    """The largest value."""
    presses: int
    """How many presses were counted."""
    forces_mn: str
    """The range of their forces."""


class Comparison(TypedDict):
    """One quantity beside real presses, scaled by the force."""

    name: str
    """`motor`, `journal` or `stored_energy`."""
    title: str
    """The quantity in English."""
    unit: str
    """Its unit."""
    value: float | None
    """This design's value."""
    real: RealRange | None
    """Null if no real press of this type is known."""
    note: str | None
    """A sentence, if the value lies outside the real range."""


class SimulationData(TypedDict):
    """The drive run in time. The report draws its charts from this."""

    run_up_s: float | None
    """Time from rest to the flywheel's rated speed. The figure `flywheel.run_up_s` is a rougher estimate."""
    allowed_drop: float
    """The permitted drop of speed δ, as a share."""
    drive: dict[str, Any]
    """The motor, the belts and the flywheel as the simulation takes them. These keys may change."""
    stroke: dict[str, Any]
    """The load of one stroke as the simulation takes it. These keys may change."""


class Capacity(TypedDict):
    """What the drive permits besides P_н. The works are null where the flywheel's rim was assumed."""

    continuous_work_j: float | None
    """The largest useful work of a stroke that motor and flywheel permit in continuous running."""
    single_work_j: float | None
    """The same in single strokes."""
    single_rate_rpm: float | None
    """The single strokes a minute for which that holds."""
    makers_underrun_mm: float | None
    """The makers' usual rating point; null if none is known for this type and stroke."""
    makers_force_kn: float | None
    """The force that may act from that height: at most P_н."""
    note: str | None
    """A sentence, if the built-in work of a fast press is thin strip."""


class Passport(TypedDict):
    """What the passport's two charts need besides `curves` and `capacity`."""

    force_kn: float | None
    """The top of the passport curve: P_н, or less if a bearing or another part is too weak for that."""
    torque_knm: float | None
    """The torque that caps it: the design torque, or less if a clutch, hub or countershaft is too weak."""
    single_rate_rpm: list[float]
    """Some rates of single strokes, up to the most that the clutch and the brake can cool."""
    single_work_j: list[float]
    """The useful work of a stroke that is permitted at each."""


class BearingLoad(TypedDict):
    """The largest load of one main bearing on the frame."""

    name: str
    """Such as `journal_1`."""
    x_mm: float
    """Its place along the shaft."""
    along_kn: float | None
    """Along the rod's line; positive the way that the rod pushes the shaft."""
    across_kn: float | None
    """Square to that line and to the shaft; it may act either way."""
    overload_along_kn: float | None
    """The first at the overload."""
    overload_across_kn: float | None
    """The second at the overload."""


class CountershaftLoad(TypedDict):
    """The largest load of a countershaft's bearing on the frame. It may act in any direction."""

    shaft: int
    """The countershaft's number."""
    side: str
    """`near` is the wall at the main shaft's driven end, and `far` the other."""
    radial_kn: float | None
    """At the design torque."""
    overload_kn: float | None
    """At the overload."""


class JamData(TypedDict):
    """A jam at mid-stroke, in which the clutch slips before the slide's overload device acts."""

    torque_knm: float
    """The torque that the clutch's shaft then carries: the slip torque, unless a safety device acts first."""
    torque_ratio: float
    """The same, over that shaft's design torque."""
    force_kn: float
    """The force on the slide."""
    check: str
    """The check of the part that is loaded most."""
    utilisation: float | None
    """Of that check in the jam, with no margin of safety. Above 1, the part is damaged."""


class FrameLoads(TypedDict):
    """For the designer of the frame, the rod and the slide: the largest loads over the press's work."""

    rods: int
    """Number of connecting rods."""
    rod_length_mm: float
    """Length of a rod."""
    rod_force_kn: float | None
    """Force in the most loaded rod."""
    rod_reverse_kn: float | None
    """Its pull at snap-through."""
    overload: float
    """The overload, as a multiple of the load."""
    bearings: list[BearingLoad]
    """Each bearing of one main shaft, from the drive's end."""
    countershaft_bearings: list[CountershaftLoad]
    """Those of each countershaft that is checked."""
    guide_force_kn: float | None
    """Side force on all the slide's guides together."""
    slide_mass_kg: float
    """Mass of the slide with the rod and the upper die."""
    counterbalance_kn: float | None
    """The pull on the slide that keeps the rod from changing sides in its joints."""
    stiffness_mn_per_mm: float
    """The stiffness of the press that the energy assumes."""
    shaft_share: float | None
    """The main shaft's share of the stretch that this stiffness gives."""


class DesignSummary(TypedDict):
    """What every result says of its design. Where a search found nothing, the values are null or empty."""

    mass_kg: float | None
    """Mass of the parts described."""
    masses_kg: dict[str, float | None]
    """The same by piece."""
    cost: float | None
    """Each piece's mass times its material's price index."""
    least_permissible_force_kn: float | None
    """P_Dmin: the least force that any shaft section or gear permits up to the nominal angle."""
    reserve: float | None
    """P_Dmin/P_н."""
    design: dict[str, Any] | None
    """Every variable. Put under `[design]`, it makes `check` give the same result."""
    checks: dict[str, CheckData]
    """Each check, by name."""
    unchecked: dict[str, str]
    """Each part that was not checked, with what it needs."""
    flywheel_warnings: list[str]
    """A sentence for each check that fails in the simulation."""
    messages: dict[str, Any]
    """The model's sentences as `MessageId`, each at the place that its English has in the result:
    `messages["warnings"][0]` belongs to `warnings[0]`."""


class DesignData(DesignSummary):
    """What `size` and `check` add about the design."""

    variables: dict[str, VariableLabel]
    """The title, symbol and unit of each variable."""
    filled_in: list[str]
    """The variables that the brief left out and the model assumed."""
    outside: list[str]
    """The variables whose values lie outside the usual space. No proof of that space covers this design."""
    outside_notes: list[str]
    """For each of them, the proportion or the range that it leaves."""
    costs: dict[str, float | None]
    """The cost by piece."""
    warnings: list[str]
    """What is unusual, although no check fails on it."""
    specification: list[str]
    """What the builder must provide, such as rolled fillets and circulating oil."""
    practice: list[Comparison]
    """The motor, the journal and the stored energy beside real presses."""
    capacity: Capacity | None
    """The permitted work of a stroke, and the force at the makers' rating point."""
    passport: Passport | None
    """The permitted work against the rate, and what caps the permitted force."""
    energy_j: dict[str, float | None]
    """The figure `drive.energy_per_stroke_j` by its uses, such as `useful_work` and `engagement`."""
    frame_loads: FrameLoads | None
    """Null if the main shaft is not checked."""
    jam: JamData | None
    """Null without a clutch or a coupling that can slip."""
    figures: dict[str, Any]
    """Intermediate numbers, such as `gear_1.wheel_diameter_mm`."""
    curves: Curves | None
    """The load and the permissible forces."""
    motion: SlideMotion | None
    """The slide's motion."""
    simulation: SimulationData | None
    """Null without a flywheel that could be computed."""
    shaft: ShaftData | None
    """Null if the main shaft is not checked."""
    diagrams: Diagrams | None
    """Null if the main shaft is not checked."""
    deflections_mm: dict[str, float | None]
    """At the pin under P_н, on `hinged` and on `elastic` supports."""
    empirical_journal_diameter_mm: float | None
    """The textbook's first estimate of d_0, for comparison."""
    joints: dict[str, str]
    """The kind of each hub's joint in English, by its check."""
    joint_sizes: dict[str, JointSize]
    """The size of each hub's joint, by its check."""
    gears: list[GearData]
    """Each gear, from the slow wheel on."""
    belt_sizes: BeltSizes | None
    """Null if the belts are not checked."""
    bearings: list[RollingBearing]
    """Those of each countershaft."""
    bought_unit: BoughtUnitData | None
    """The clutch with its brake, if it is from a maker's table."""
    wheel_bearings: RollingBearing | None
    """Those of the wheel or flywheel that holds the clutch."""
    plain_bearings: list[PlainBearing]
    """Each journal, and the pin."""
    bodies: list[SweptBody]
    """The room that each piece needs."""
    solids: list[SolidData]
    """The shape of each piece."""


class NearestDesign(DesignData):
    """The design that came nearest to passing. It must not be built."""

    failing: list[str]
    """The checks that it fails, the worst first."""
