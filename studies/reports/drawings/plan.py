"""The drive in plan, cut through its shafts. They stand in a row, and the crank points to the next."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from crankpress.studies.reports.drawings.balloons import add_balloons
from crankpress.studies.reports.drawings.cuts import loops
from crankpress.studies.reports.drawings.pieces import Piece, assembled, meshing, numbers, webs_in_wheels
from crankpress.studies.reports.drawings.sketch import Area, Box, Sketch
from crankpress.studies.reports.shaft_outline import Outline
from crankpress.studies.results.design_types import DesignData, GearData
from crankpress.studies.results.schema import present

# A hatching's angle, and its spacing in letters. Parts that touch differ in one of them.
_HATCHING = {
    "wheel": (45, 0.55),
    "flywheel": (45, 0.55),
    "pinion": (135, 0.35),
    "clutch": (135, 0.8),
    "brake": (45, 0.8),
    "bushes": (135, 0.18),
    "adjusting_bush": (45, 0.3),
    "eccentric_block": (135, 0.55),
    "motor_pulley": (45, 0.35),
}


def extent(pieces: Sequence[Piece]) -> Box:
    return Box.around(corner for piece in pieces for box in _cut(piece) for corner in box.corners)


def plan(shown: DesignData, letter: float) -> Sketch:
    """x is the distance from the main shaft's axis, and y the place along the shafts."""
    sketch, pieces, gears = Sketch(letter), assembled(shown), meshing(shown)
    targets: dict[str, list[Box]] = {}
    webs = [box for piece in webs_in_wheels(shown, pieces) for box in _cut(piece)]
    for part, same in groupby(sorted(pieces, key=lambda piece: piece.part), lambda piece: piece.part):
        own = list(same)
        boxes = targets[part] = [box for piece in own for box in _cut(piece)]
        if _is_shaft(own[0]) or part == "motor":
            targets[part] = [box._replace(right=box.middle[0]) for box in boxes]
            # Shafts are not cut. Steps of one diameter show no edge between them.
            for _, alike in groupby(sorted(boxes), lambda box: (box.left, box.right)):
                for loop in loops(list(alike)):
                    sketch.loop("OUTLINE", loop)
        elif "bearings" in part:
            _bearings(sketch, own)
        else:
            teeth = _teeth(sketch, own, gears) if part in gears else []
            _section(sketch, part, loops(boxes, [*webs, *teeth]))
            _edges_beyond(sketch, own, pieces)
    for fillet in Outline(present(shown["shaft"])).fillets:
        # The shaft's own drawing, mirrored in the diagonal.
        first = -fillet.start_deg % 360
        sketch.arcs.append(("OUTLINE", fillet.centre[::-1], fillet.radius, first, first + 90))
    bodies = [extent([each for each in pieces if each.part == "flywheel"])] if "flywheel" in targets else []
    bodies += [extent([piece]) for piece in pieces]
    if belts := _belts(sketch, shown, pieces):
        targets["belts"] = belts
    _dimension(sketch, shown, pieces)
    item = numbers(shown)
    add_balloons(sketch, {item[part]: boxes for part, boxes in targets.items()}, bodies + belts)
    return sketch


def _is_shaft(piece: Piece) -> bool:
    return piece.part.startswith(("main_shaft", "countershaft"))


def _ring(piece: Piece, outer: float, inner: float) -> list[Box]:
    """The two cut faces of a ring between two diameters, in a piece's place."""
    (low, high), axis = sorted((outer / 2, inner / 2)), piece.centre
    return [
        Box(axis + left, piece.start, axis + right, piece.end) for left, right in ((-high, -low), (low, high))
    ]


def _cut(piece: Piece) -> list[Box]:
    left, right = (piece.centre + piece.offset + side * piece.diameter / 2 for side in (-1, 1))
    hole = [piece.centre + piece.bore_offset + side * piece.bore / 2 for side in (-1, 1)]
    spans = [(left, hole[0]), (hole[1], right)] if piece.bore else [(left, right)]
    return [Box(low, piece.start, high, piece.end) for low, high in spans if high > low]


def _section(sketch: Sketch, part: str, outline: list[list[tuple[float, float]]]) -> None:
    sketch.areas.append(Area(part, outline, *_HATCHING.get(part.rstrip("_123"), (135, 0.55))))
    for loop in outline:
        sketch.loop("OUTLINE", loop)


def _bearings(sketch: Sketch, pieces: Sequence[Piece]) -> None:
    """ISO 8826-1's upright cross in each outline. A sleeve is plain."""
    for piece in pieces:
        for box in _cut(piece):
            sketch.loop("OUTLINE", box.corners)
            (x, y), across, up = box.middle, 0.3 * box.width, 0.3 * box.height
            if piece.kind == "bearing":
                sketch.lines("THIN", [((x - across, y), (x + across, y)), ((x, y - up), (x, y + up))])


def _teeth(sketch: Sketch, pieces: Sequence[Piece], gears: Mapping[str, GearData]) -> list[Box]:
    """Teeth are not cut. In the mesh, the pinion's tooth hides the wheel's. Returns where they are."""
    part, found = pieces[0].part, []
    gear, mate = gears[part], gears[part.replace("wheel", "pinion")]
    for rim in (piece for piece in pieces if piece.kind == "rim"):
        teeth = _ring(rim, gear["tip_diameter_mm"], gear["root_diameter_mm"])
        if gear["internal"]:
            # The rim goes on past its teeth, to its web.
            web = min(
                (piece for piece in pieces if piece.kind == "web"),
                key=lambda web: abs(web.middle - rim.middle),
            )
            low = rim.start if web.middle > rim.middle else rim.end - gear["width_mm"]
            teeth = [box._replace(bottom=low, top=low + gear["width_mm"]) for box in teeth]
        axis, radius = rim.centre + present(gear["centre_distance_mm"]), mate["tip_diameter_mm"] / 2
        hidden = [Box(axis - radius, rim.start, axis + radius, rim.end)] if mate is not gear else []
        for loop in loops(teeth, hidden):
            sketch.loop("OUTLINE", loop)
        beyond = 0.4 * sketch.letter
        for x in (rim.centre + side * present(gear["pitch_diameter_mm"]) / 2 for side in (-1, 1)):
            sketch.lines("AXES", [((x, teeth[0].bottom - beyond), (x, teeth[0].top + beyond))])
        found += teeth
    return found


def _edges_beyond(sketch: Sketch, own: Sequence[Piece], pieces: Sequence[Piece]) -> None:
    """A rim's faces are seen behind the cut, wherever nothing lies before them."""
    boxes = [extent([piece]) for piece in pieces if piece.kind != "rim" or piece.part.startswith("pinion")]
    for rim in (piece for piece in own if piece.kind == "rim" and piece.bore):
        for y in (rim.start, rim.end):
            x, last = rim.centre - rim.bore / 2, rim.centre + rim.bore / 2
            before = sorted(box for box in boxes if box.bottom <= y <= box.top and box.left < last)
            for left, _, right, _ in [*before, Box(last, y, last, y)]:
                if left > x:
                    sketch.lines("THIN", [((x, y), (left, y))])
                x = max(x, right)


def _belts(sketch: Sketch, shown: DesignData, pieces: Sequence[Piece]) -> list[Box]:
    """Each is cut where it passes round the pulleys, and is seen between them. Returns the spans."""
    rims = {piece.part: piece for piece in pieces if piece.kind == "rim"}
    if not (sizes := shown["belt_sizes"]) or not {"flywheel", "motor_pulley"} <= {*rims}:
        return []
    flywheel, pulley, spans = rims["flywheel"], rims["motor_pulley"], []
    count = present(shown["design"])["belt_count"]
    first, second = extent([flywheel]), extent([pulley])
    for belt in range(count):
        y, half = pulley.middle + (belt - (count - 1) / 2) * sizes["pitch_mm"], sizes["width_mm"] / 2
        spans.append(Box(first.right, y - half, second.left, y + half))
        sketch.lines("THIN", [spans[-1].corners[:2], spans[-1].corners[2:]])
        cuts = [
            Box(x - sizes["height_mm"] / 2, y - half, x + sizes["height_mm"] / 2, y + half).corners
            for x in (first.left, second.right)
        ]
        sketch.areas.append(Area("belts", cuts))
    return spans


def _dimension(sketch: Sketch, shown: DesignData, pieces: Sequence[Piece]) -> None:
    """Centre distances below; the frame's width and the gears' overhangs left, and the belts' right."""
    letter, whole = sketch.letter, extent(pieces)
    ends = []
    for centre in sorted({piece.centre for piece in pieces}):
        own = extent([piece for piece in pieces if piece.centre == centre])
        sketch.lines("AXES", [((centre, own.bottom - letter), (centre, own.top + letter))])
        ends.append((centre, own.bottom - letter))
    for piece in pieces:
        if piece.kind in ("pin", "eccentric"):
            sketch.lines("AXES", [((piece.offset, piece.start - letter), (piece.offset, piece.end + letter))])
    sketch.chain(ends, whole.bottom - 4 * letter)
    journals = [each for each in present(shown["shaft"])["segments"] if each["kind"] == "journal"]
    near = journals[0]["start_mm"]
    walls = near, near + shown["figures"]["main_shaft.frame_width_mm"]
    held = extent(
        [piece for piece in pieces if piece.part.startswith(("bushes", "bearings"))]
        + [*filter(_is_shaft, pieces)]
    )
    left, right = held.left - 2 * letter, held.right + 2 * letter
    sketch.lines("PHANTOM", [((left, y), (right, y)) for y in walls])
    column = min(whole.left, left) - 2.5 * letter
    planes = [piece for piece in pieces if piece.kind == "rim" and piece.part.startswith("pinion")]
    for part in sorted({piece.part for piece in planes}):
        wheel = extent([piece for piece in pieces if piece.part == part.replace("pinion", "wheel")])
        for plane in (piece.middle for piece in planes if piece.part == part):
            wall = min(walls, key=lambda y: abs(y - plane))
            beyond = 1 if wall > near else -1
            sketch.dimension((left, wall), (wheel.left, plane), column, upright=True, beyond=beyond)
        column -= 2.5 * letter
    sketch.dimension((left, walls[0]), (left, walls[1]), column, upright=True)
    for rim in (piece for piece in pieces if (piece.part, piece.kind) == ("flywheel", "rim")):
        wall = min(walls, key=lambda y: abs(y - rim.middle))
        edge = extent([piece for piece in pieces if piece.part in ("flywheel", "motor_pulley")]).right
        column, beyond = max(whole.right, right) + 3.5 * letter, 1 if wall > near else -1
        sketch.dimension((right, wall), (edge, rim.middle), column, upright=True, beyond=beyond)
