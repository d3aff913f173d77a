"""One gear stage of the drive: its variables, its fit and its mass."""

from collections.abc import Iterator

import numpy as np

from crankpress.model.basics import series, table
from crankpress.model.basics.checks import Check, Declaration, Part, fit
from crankpress.model.basics.materials import GEAR_MATERIALS
from crankpress.model.basics.solids import Body, Wheel, ring
from crankpress.model.basics.units import Index, Real, surface_speed_mps
from crankpress.model.component import Component, Supply
from crankpress.model.parts import gear_strength, teeth
from crankpress.model.parts.shaft_shape import wheel_bore
from crankpress.model.parts.teeth import FAMILIES, FAMILY_OF, Pair
from crankpress.model.press.layout import Layout
from crankpress.model.press.variables import Variable, of_stages
from crankpress.model.state import Columns, State

_FEWEST_TEETH = 17
_INTERNAL_TOOTH_DIFFERENCE = 10
_DEDENDUM = 1.25


TEETH = ("module", "pinion_teeth", "wheel_teeth", "face_width")
SHIFTS = ("pinion_shift", "wheel_shift")
MATERIALS = ("pinion_material", "wheel_material")
FAMILY_NAMES = ("pinion_family", "wheel_family")
_SHIFT_SIZES = np.array([-0.6, -0.2, 0.0, 0.2, 0.4])

_BY_TEETH = Declaration(reads=("pinion_teeth", "wheel_teeth", *SHIFTS))
_BY_WIDTH = Declaration(reads=("module", "face_width", "wheel_family"))
_BY_DIAMETER = Declaration(reads=("module", "wheel_teeth"))
_BY_BLANK = Declaration(reads=("module", "wheel_teeth", "wheel_material"))
_BY_BORE = Declaration(
    reads=(*TEETH, *SHIFTS, "countershaft_diameter", "seat_diameter", "journal_diameter", "pin_diameter"),
    never_better_with=("countershaft_diameter", "seat_diameter", "journal_diameter", "pin_diameter"),
)


class GearStage(Component):
    name = "gear"
    per_stage = True
    variables = (
        Variable("module", "Module", "m", least=1, most=50, sizes=series.MODULES),
        Variable.count("pinion_teeth", "Pinion teeth", "z_p", 10, 100),
        Variable.count("wheel_teeth", "Wheel teeth", "z_w", 10, 400),
        Variable("face_width", "Face width of the wheel", "b", least=11, most=2000),
        *(
            Variable(
                f"{gear}_shift",
                f"Profile shift of the {gear}",
                f"x_{gear[0]}",
                unit="",
                least=-0.6,
                most=0.4,
                sizes=_SHIFT_SIZES,
                optional=True,
            )
            for gear in ("pinion", "wheel")
        ),
        Variable.material("pinion_material", "Pinion material", GEAR_MATERIALS),
        Variable.material("wheel_material", "Wheel material", GEAR_MATERIALS),
    )

    def needs(self) -> list[str]:
        return ["friction_arm", *ratio_names(self.stage - 1), *map(self.own, ("wheel_family", *MATERIALS))]

    def uses(self) -> list[str]:
        seat = {"seat_diameter", "seat_length"} & {*self.layout.scheme.dimensions} if self.stage == 1 else ()
        return [*seat, *of_stages(["countershaft_diameter"], self.stage, max(self.stage - 1, 1))]

    def supplies(self) -> Iterator[Supply]:
        def families(state: State) -> dict[str, Real]:
            """A gear of no given material counts as steel."""
            materials = (state.get(self.own(name)) for name in MATERIALS)
            return {
                name: 0 if each is None else FAMILY_OF[each]
                for name, each in zip(gives, materials, strict=True)
            }

        gives, needs, uses = ([*map(self.own, names)] for names in (FAMILY_NAMES, TEETH, SHIFTS + MATERIALS))
        yield Supply(gives=gives, needs=needs, uses=uses, compute=families)

    def assess(self, state: State) -> Part:
        layout, stage = self.layout, self.stage
        pair, before = pair_of(layout, stage, state), ratio(state, stage - 1)
        pinion, material = (state[self.own(name)] for name in MATERIALS)
        mesh = gear_strength.Mesh(layout, stage)
        part = mesh.strength(
            state.duty, mesh.ratings(pair, (pinion, material), before), before, state["friction_arm"]
        )
        part.checks += [
            speed_check(layout, stage, pair, before),
            blank_check(layout, stage, material, pair.wheel_diameter),
        ]
        part.checks += proportion_checks(layout, stage, pair)
        if stage == 1:
            part.checks.append(hub_clearance(layout, 1, pair, wheel_bore(self.press, layout.scheme, state)))
        all_wheels = wheels(layout, stage, pair, state)
        part.weigh(f"wheel_{stage}", all_wheels.mass_kg, self.press.price(GEAR_MATERIALS.keys, material))
        part.weigh(
            f"pinion_{stage}",
            pinions(layout, stage, pair, state).mass_kg,
            self.press.price(GEAR_MATERIALS.keys, pinion),
        )
        part.figures |= mesh.flank_figures(pair, (pinion, material), before, state["design_torque"])
        part.figures |= {
            "ratio": pair.ratio,
            "wheel_diameter_mm": pair.wheel_diameter,
            "pinion_diameter_mm": pair.pinion_diameter,
            "pinion_width_mm": pair.pinion_width,
            "centre_distance_mm": pair.centre_distance,
            "helix_angle_deg": np.degrees(pair.helix),
            "wheel_inertia_kgm2": all_wheels.inertia_kgm2,
            "wheel_count": layout.wheels(stage),
            "pinion_count": layout.pinions(stage),
        }
        return part


def pair_of(layout: Layout, stage: int, state: Columns) -> Pair:
    return Pair(
        module=state[f"module_{stage}"],
        pinion_teeth=state[f"pinion_teeth_{stage}"],
        wheel_teeth=state[f"wheel_teeth_{stage}"],
        width=state[f"face_width_{stage}"],
        pinion_family=state[f"pinion_family_{stage}"],
        wheel_family=state[f"wheel_family_{stage}"],
        pinion_shift=state.get(f"pinion_shift_{stage}", 0.0),
        wheel_shift=state.get(f"wheel_shift_{stage}", 0.0),
        helix=layout.helix_angle(stage),
        internal=layout.internal(stage),
        pinion_extra_width=layout.press.settings.pinion_extra_width,
    )


def known_pair(layout: Layout, stage: int, state: Columns) -> Pair | None:
    return (
        pair_of(layout, stage, state) if stage <= layout.stages and f"wheel_family_{stage}" in state else None
    )


def ratio_names(shaft: int) -> list[str]:
    return of_stages(("pinion_teeth", "wheel_teeth"), shaft)


def ratio(state: Columns, shaft: int) -> Real:
    """How many times as fast as the main shaft a shaft turns."""
    total: Real = 1.0
    for stage in range(1, shaft + 1):
        total = total * (state[f"wheel_teeth_{stage}"] / state[f"pinion_teeth_{stage}"])
    return total


def speed_check(layout: Layout, stage: int, pair: Pair, ratio_before: Real) -> Check:
    speed = surface_speed_mps(pair.wheel_diameter, layout.press.rate * ratio_before)
    title, fastest = f"Gear stage {stage}: pitch-line speed", teeth.fastest_mesh_mps(layout.press)
    return fit(f"gear_{stage}.speed", title, speed, "<=", fastest, unit="m/s", origin="table 8.6")


def blank_check(layout: Layout, stage: int, wheel_material: Index, wheel_diameter: Real) -> Check:
    forged = (GEAR_MATERIALS.columns["blank"] == "forged")[wheel_material]
    title, limit = (
        f"Gear stage {stage}: diameter of a forged wheel",
        layout.press.settings.largest_forged_blank,
    )
    return fit(f"gear_{stage}.forged_blank", title, wheel_diameter * forged, "<=", limit, declares=_BY_BLANK)


def width_range(layout: Layout, stage: int, wheel_family: Index) -> tuple[Real, Real]:
    """Least and largest b/m, table 8.4."""
    printed, place = table.columns("face_widths"), "slow" if stage == 1 else "fast"
    least, most = (
        layout.press.settings.given(f"{end}_face_width") or printed[f"{place}_{end}"][wheel_family]
        for end in ("least", "most")
    )
    return least, most


def proportion_checks(layout: Layout, stage: int, pair: Pair) -> list[Check]:
    """The rules that a pair's own geometry must meet."""
    settings, key, title = layout.press.settings, f"gear_{stage}", f"Gear stage {stage}"
    least, most = width_range(layout, stage, pair.wheel_family)
    slenderness = pair.width / pair.module
    undercut = np.maximum(
        _FEWEST_TEETH * (1 - pair.pinion_shift), _FEWEST_TEETH * (1 - pair.wheel_shift) / pair.ratio
    )
    spare_teeth = _INTERNAL_TOOTH_DIFFERENCE if pair.internal else 0
    checks = [
        fit(
            f"{key}.undercut",
            f"{title}: teeth against undercut",
            pair.pinion_teeth,
            ">=",
            undercut,
            unit="",
            declares=_BY_TEETH,
        ),
        fit(
            f"{key}.interference",
            f"{title}: tips stay on the involute flanks",
            pair.interference,
            "<=",
            1.0,
            unit="",
            origin="derived",
            declares=_BY_TEETH,
        ),
        fit(
            f"{key}.contact_ratio",
            f"{title}: contact ratio",
            pair.contact_ratio,
            ">=",
            settings.contact_ratio,
            unit="",
            declares=_BY_TEETH,
        ),
        fit(
            f"{key}.ratio",
            f"{title}: ratio",
            pair.ratio,
            "<=",
            settings.gear_ratio,
            unit="",
            declares=_BY_TEETH,
        ),
        fit(
            f"{key}.wheel_teeth",
            f"{title}: teeth of the wheel",
            pair.wheel_teeth,
            ">=",
            pair.pinion_teeth + spare_teeth,
            unit="",
            declares=_BY_TEETH,
        ),
        fit(
            f"{key}.least_width",
            f"{title}: least b/m",
            slenderness,
            ">=",
            least,
            unit="",
            origin="table 8.4",
            declares=_BY_WIDTH,
        ),
        fit(
            f"{key}.most_width",
            f"{title}: largest b/m",
            slenderness,
            "<=",
            most,
            unit="",
            origin="table 8.4",
            declares=_BY_WIDTH,
        ),
    ]
    if (size := settings.given("size")) is not None:
        checks.append(
            fit(
                f"{key}.size",
                f"{title}: wheel diameter",
                pair.wheel_diameter,
                "<=",
                size,
                declares=_BY_DIAMETER,
            )
        )
    return checks


def _rim(layout: Layout, pair: Pair) -> tuple[Real, Real]:
    """The rim's outer and inner diameters."""
    depth = 2 * layout.press.settings.wheel_rim * pair.module
    outer = pair.wheel_diameter + depth if pair.internal else pair.wheel_diameter
    return outer, outer - depth


def hub_room(layout: Layout, pair: Pair) -> Real:
    """The largest hub within the rim; inside an internal wheel, it must clear the pinion too."""
    if not pair.internal:
        return _rim(layout, pair)[1]
    return 2 * (pair.centre_distance - layout.press.settings.clearance - pinion_tip_radius(pair))


def hub_clearance(layout: Layout, stage: int, pair: Pair, bore: Real) -> Check:
    title, hub = f"Gear stage {stage}: room for the wheel's hub", layout.press.settings.hub_diameter * bore
    return fit(f"gear_{stage}.hub_clearance", title, hub_room(layout, pair), ">=", hub, declares=_BY_BORE)


def pinion_tip_radius(pair: Pair) -> Real:
    return pair.pinion_diameter / 2 + pair.addenda[0] * pair.module


def root_diameter(pair: Pair, diameter: Real, shift: Real, sign: int = 1) -> Real:
    """Of a gear of the pair; ``sign`` is −1 for internal teeth."""
    return diameter - 2 * (sign * _DEDENDUM - shift) * pair.module


def pinion_bore(layout: Layout, stage: int, shaft_diameter: Real) -> Real:
    """A pinion between the bearings sits on the shaft's thicker middle."""
    return (
        layout.press.settings.shoulder_ratio * shaft_diameter
        if layout.has_inner_pinions(stage)
        else shaft_diameter
    )


def pinion_bore_check(
    layout: Layout,
    stage: int,
    pair: Pair,
    shaft_diameter: Real,
    keyway: Real = 0.0,
    declares: Declaration = _BY_BORE,
) -> Check:
    """Metal is left above the keyway, and enough of it that the wheel's teeth clear the shaft."""
    settings = layout.press.settings
    root = root_diameter(pair, pair.pinion_diameter, pair.pinion_shift)
    rim = np.maximum(settings.pinion_rim * pair.module + keyway, settings.clearance)
    title, needed = (
        f"Gear stage {stage}: pinion's root circle",
        pinion_bore(layout, stage, shaft_diameter) + 2 * rim,
    )
    return fit(f"gear_{stage}.pinion_bore", title, root, ">=", needed, declares=declares)


def overlap(pair: Pair) -> Real:
    """How far the pinion stands out past each face of its wheel."""
    return np.maximum(pair.pinion_width - pair.width, 0) / 2


def _rim_width(layout: Layout, pair: Pair) -> Real:
    """An internal wheel's rim goes on past the pinion, to where its web is."""
    settings = layout.press.settings
    if not pair.internal:
        return pair.width
    return (1 + settings.wheel_disc) * pair.width + overlap(pair) + settings.clearance


def slow_plane(layout: Layout, pair: Pair) -> Real:
    """How far outside the wall an overhung slow pair lies: as near as it clears it."""
    return layout.press.settings.clearance + overlap(pair) + pair.width / 2


def least_seat(layout: Layout, pair: Pair) -> Real:
    margin = layout.press.settings.clearance + overlap(pair)
    if not layout.scheme.wheel_overhung:
        return _rim_width(layout, pair) + 2 * margin
    # The shafts are alike, so each must hold the wheel of the pinion that stands furthest from the wall.
    return _rim_width(layout, pair) + margin + (layout.pinions_in_a_row(1) - 1) * pair.pinion_width


def seated_length(layout: Layout, seat_length: Real) -> Real:
    """The hub on the main shaft's seat. An overhung one stands clear of the wall."""
    return seat_length - layout.press.settings.hub_gap if layout.scheme.wheel_overhung else seat_length


def least_hub_length(layout: Layout, stage: int, pair: Pair, bore: Real) -> Real:
    """On a countershaft that is the hub's length; on the main shaft a seat may be longer."""
    if stage == 1:
        return seated_length(layout, least_seat(layout, pair))
    return np.maximum(pair.width, layout.press.settings.hub_length * bore)


def _density(layout: Layout, family: Index) -> Real:
    settings, counts = layout.press.settings, np.bincount(np.ravel(family)).tolist()
    return np.array(
        [settings.density(name) if count else 0 for name, count in zip(FAMILIES, counts, strict=False)]
    )[family]


def has_hub(layout: Layout, stage: int) -> bool:
    """A slow wheel that is made in one with a web of the crank has that web for its hub."""
    return stage > 1 or layout.scheme.drives[0].at.segment not in layout.scheme.webs


def wheel(layout: Layout, stage: int, pair: Pair, bore: Real, hub_length: Real) -> Wheel:
    settings, (outside, inside) = layout.press.settings, _rim(layout, pair)
    width, web = _rim_width(layout, pair), settings.wheel_disc * pair.width
    return Wheel(
        density=_density(layout, pair.wheel_family),
        outside=outside,
        inside=inside,
        width=width,
        web=web,
        hub=settings.hub_diameter * bore if has_hub(layout, stage) else bore,
        bore=bore,
        hub_length=hub_length,
        face=pair.width / 2,
        web_shift=width - (pair.width + web) / 2 if pair.internal else 0.0,
        teeth=pair.addenda[1] * pair.module,
    )


def wheel_of(layout: Layout, stage: int, pair: Pair, state: Columns) -> Wheel:
    """One wheel of a stage. Until its shaft is known, it is solid."""
    if stage > 1:
        bore = state.get(f"countershaft_diameter_{stage - 1}", 0.0)
    else:
        bore = wheel_bore(layout.press, layout.scheme, state)
        if "seat_length" in state:
            return wheel(layout, stage, pair, bore, seated_length(layout, state["seat_length"]))
    return wheel(layout, stage, pair, bore, least_hub_length(layout, stage, pair, bore))


def wheels(layout: Layout, stage: int, pair: Pair, state: Columns) -> Body:
    return wheel_of(layout, stage, pair, state).body.times(layout.wheels(stage))


def pinions(layout: Layout, stage: int, pair: Pair, state: Columns) -> Body:
    """All pinions of a stage: each is its pitch cylinder less its bore."""
    bore = pinion_bore(layout, stage, state.get(f"countershaft_diameter_{stage}", 0.0))
    return ring(_density(layout, pair.pinion_family), pair.pinion_diameter, bore, pair.pinion_width).times(
        layout.pinions(stage)
    )
