"""The pairs that may serve as a partial design's next stage, ranked by the least mass that they lead to."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crankpress.model import chain, countershaft_site, energy, gears
from crankpress.model.layout import Layout
from crankpress.model.shaft_shape import wheel_bore
from crankpress.model.units import Array
from crankpress.optimizer.space import Space
from crankpress.optimizer.tree.countershafts import Countershafts
from crankpress.optimizer.tree.grids import FINE_RATIOS, RATIOS, Grid
from crankpress.optimizer.tree.outlook import Load, later_variables, outlook_of
from crankpress.optimizer.tree.pairs import pair_of, pairs_of
from crankpress.optimizer.tree.rows import Rows, groups, spread

_FRAMES = Grid(0.03)
_ENGAGEMENT_STEP = 0.02
_MOST_REMEMBERED = 1_000_000


class _Need(NamedTuple):
    """What many partial designs share, rounded so that it asks no more than any of them."""

    gear_torque: float
    design_torque: float
    work_j: float
    frame_width: float
    slowest: float
    engagement_j: float
    bore: float
    plane: float

    @property
    def load(self) -> Load:
        return Load(*self[:4])


class StageMenus:
    """One stage's menus. Each is a table of pairs, with ``kg_ahead``: their mass and that of all after them."""

    def __init__(self, space: Space, layout: Layout, stage: int) -> None:
        self.space, self.layout, self.stage = space, layout, stage
        self.pairs, self.outlook = pairs_of(space, layout, stage), outlook_of(space, layout)
        self.countershafts = Countershafts(space, layout, stage)
        self._strongest_so_far = np.maximum.accumulate(self.pairs.at_best)
        self._menus: dict[_Need, tuple[float, Rows]] = {}
        self._remembered = 0

    def least_kg(self, rows: Rows, room_kg: Array) -> Array:
        """The least mass of this stage and all after it, or the room where that is exceeded."""
        least = np.array(room_kg, dtype=float)
        for group, menu in self._menus_of(rows, room_kg):
            least[group] = np.minimum(least[group], menu["kg_ahead"][0])
        return least

    def children(self, rows: Rows, room_kg: Array) -> Rows:
        """Each row with each pair that may fit its room."""
        owners, pairs = [], []
        for group, menu in self._menus_of(rows, room_kg):
            owner, rank = spread(np.searchsorted(menu["kg_ahead"], room_kg[group]))
            owners.append(group[owner])
            pairs.append(menu.take(rank))
        own = Rows.joined(pairs)
        if not own.size:
            return own
        return rows.take(np.concatenate(owners)).beside(self.pairs.rows.take(own["pair"])).beside(own)

    def _menus_of(self, rows: Rows, room_kg: Array) -> Iterator[tuple[Array, Rows]]:
        layout, stage, press = self.layout, self.stage, self.space.press
        step, first = _ENGAGEMENT_STEP * self.space.usual_work_j, stage == 1
        bore = wheel_bore(layout.scheme, rows) if first else rows[f"countershaft_diameter_{stage - 1}"]
        needs = _Need(
            np.maximum(rows["nominal_torque"], rows["other_torque"]) / press.ease("gear_"),
            rows["design_torque"],
            rows["work_j"],
            _FRAMES.floor(rows["frame_width"]),
            np.ones(rows.size) if first else FINE_RATIOS.floor(chain.ratio(rows, stage - 1)),
            np.floor(rows["engagement_j"] / step) * step,
            bore,
            rows["plane_1"] if first else bore / 2,
        )
        for group in groups(*needs):
            need, room = _Need(*(float(column[group[0]]) for column in needs)), room_kg[group].max()
            known_room, menu = self._menus.get(need, (0.0, Rows(0)))
            if room > known_room:
                menu = self._menu(need, room)
                self._remember(need, room, menu)
            if menu.size:
                yield group, menu

    def _remember(self, need: _Need, room_kg: float, menu: Rows) -> None:
        self._remembered += menu.size + 50
        if self._remembered > _MOST_REMEMBERED:
            self._menus, self._remembered = {}, menu.size
        self._menus[need] = room_kg, menu

    def _menu(self, need: _Need, room_kg: float) -> Rows:
        layout, stage, pairs, power = self.layout, self.stage, self.pairs, self.outlook.power
        fastest = need.slowest * (FINE_RATIOS.high(0) if stage > 1 else 1.0)
        after = self.outlook.after(stage, need.load, int(power.engagement_cell(need.engagement_j)))
        torque = need.gear_torque / gears.to_main_shaft(layout, stage, fastest) * (1 - 1e-9)
        at_rest = gears.running_factors(layout, stage, need.slowest, 0.0, 1.0)
        first = np.searchsorted(self._strongest_so_far, torque * min(map(at_rest.derating, pairs.standstill)))
        window = slice(first, np.searchsorted(pairs.kg, np.nan_to_num(room_kg - after.min(), nan=0.0)))

        cell = np.clip(RATIOS.cell(need.slowest * pairs.ratio[window]), 0, power.cells)
        kept = pairs.kg[window] + after[cell] < room_kg
        for check, standstill in pairs.standstill.items():
            kept &= standstill[window] >= torque * at_rest.derating(check)
        index, cell = first + np.flatnonzero(kept), cell[kept]
        running = gears.running_factors(
            layout, stage, need.slowest, pairs.wheel_diameter[index], pairs.ratio[index]
        )
        kept = np.all(
            [each[index] >= torque * running.derating(check) for check, each in pairs.standstill.items()], 0
        )
        if not kept.any():
            return Rows(0)
        menu = self._weighed(need, fastest, index[kept], cell[kept])
        order = np.argsort(menu["kg_ahead"], kind="stable")
        return menu.take(order[: np.count_nonzero(menu["kg_ahead"] < room_kg)]).copied()

    def _weighed(self, need: _Need, fastest: float, index: Array, cell: Array) -> Rows:
        layout, stage, press = self.layout, self.stage, self.space.press
        pair = pair_of(layout, stage, self.pairs.rows.take(index))
        wheels = gears.wheel_body(layout, pair, need.bore, pair.width).times(layout.wheels(stage))
        wheels_kg, plane = wheels.mass_kg, need.plane
        if stage > 1:
            through_hub = countershaft_site.shaft_body(layout, stage - 1, need.bore, 0.0, 0.0, pair.width)
            wheels_kg, plane = wheels_kg + through_hub.mass_kg, plane + pair.width / 2
        elif not need.bore:
            wheels_kg = self.pairs.kg[index] - self.pairs.pinions_kg[index]
        if stage == 1:
            # The seat is at least as long as the wheel is wide.
            plane = np.maximum(plane, (1 - layout.scheme.drives[0].at.share) * pair.width)
        diameter, shaft_kg = self.countershafts.least(
            need.design_torque, fastest * pair.ratio, need.frame_width, pair, plane
        )
        has_room = [
            gears.hub_clearance(layout, stage, pair, need.bore),
            gears.pinion_bore_check(layout, stage, pair, diameter),
        ]
        rest_kg, fits = np.full(len(index), np.inf), press.accepts(has_room)

        started = (
            stage <= layout.clutch_shaft and press.settings.given("driven_inertia") is None and need.bore > 0
        )
        engagement_j = need.engagement_j + energy.engagement_j(
            press, wheels.inertia_kgm2 * started, need.slowest
        )
        engagement = np.where(fits, self.outlook.power.engagement_cell(engagement_j), -1)
        for each in np.unique(engagement[fits]).tolist():
            rest_kg[engagement == each] = self.outlook.after(stage, need.load, each)[cell[engagement == each]]
        masses = {f"kg_wheel_{stage}": wheels_kg, f"kg_pinion_{stage}": self.pairs.pinions_kg[index]}
        masses |= {f"kg_countershaft_{stage}": shaft_kg, "kg_rest": rest_kg}
        own = {"pair": index, f"countershaft_diameter_{stage}": diameter, "kg_ahead": sum(masses.values())}
        return Rows.of(masses | own)


def menus_of(space: Space, layout: Layout, stage: int) -> StageMenus:
    depends_on = later_variables(layout, stage - 1)
    return space.table(("menus", layout, stage), depends_on, lambda: StageMenus(space, layout, stage))
