"""A sketch as a DXF file: 1:1 in mm, with dimension entities that measure the geometry."""

import re
from pathlib import Path
from typing import Any

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities.dimension import Dimension
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.math import Vec2

from crankpress.studies.locale import decimal
from crankpress.studies.reports.drawings.sketch import Area, Radius, Sketch

_STYLE = "CRANKPRESS"
# Name: AutoCAD's colour number, line type, and line weight in 1/100 mm.
_LAYERS = {
    "OUTLINE": (7, "Continuous", 50),
    "HIDDEN": (8, "DASHED", 25),
    "AXES": (1, "CENTER", 18),
    "SECTIONS": (6, "DASHED", 18),
    "DIMENSIONS": (3, "Continuous", 18),
    "NOTES": (7, "Continuous", 25),
    "THIN": (7, "Continuous", 18),
    "PHANTOM": (5, "PHANTOM", 18),
    "HATCH": (8, "Continuous", 13),
    "FRAME": (7, "Continuous", 35),
}
_DIMENSIONS: dict[str, Any] = {"layer": "DIMENSIONS"}
_ANSI31_SPACING = 3.175
_UNICODE_ESCAPE = re.compile(r"\\(?=[UM]\+)", re.IGNORECASE)


def write_dxf(path: Path, sketch: Sketch) -> Path:
    document = _document(sketch.letter)
    space = document.modelspace()
    for area in sketch.areas:
        _hatch(space, area, sketch.letter)
    for layer, points in sketch.paths:
        if len(points) == 2:
            space.add_line(points[0], points[1], dxfattribs={"layer": layer})
        else:
            closed = points[0] == points[-1]
            space.add_lwpolyline(points[:-1] if closed else points, close=closed, dxfattribs={"layer": layer})
    for layer, centre, radius, first, last in sketch.arcs:
        if last - first == 360:
            space.add_circle(centre, radius, dxfattribs={"layer": layer})
        else:
            space.add_arc(centre, radius, first, last, dxfattribs={"layer": layer})
    for x, y in sketch.dots:
        size = 0.1 * sketch.letter
        dot = [(x + side * size, y, 2 * size, 2 * size, 1) for side in (-1, 1)]
        space.add_lwpolyline(dot, close=True, dxfattribs={"layer": "THIN"})
    for text in sketch.texts:
        align = TextEntityAlignment.MIDDLE_CENTER if text.centred else TextEntityAlignment.MIDDLE_LEFT
        look = {"layer": text.layer, "style": _STYLE}
        space.add_text(_literal(text.text), height=sketch.letter, dxfattribs=look).set_placement(
            text.at, align=align
        )
    _dimensions(space, sketch)
    box = sketch.bounds()
    space.reset_extents((box.left, box.bottom, 0), (box.right, box.top, 0))
    document.set_modelspace_vport(1.1 * max(box.height, 0.6 * box.width), box.middle)
    document.saveas(path)
    return path


def _document(letter: float) -> Drawing:
    document = new("R2010", units=units.MM)
    document.header["$MEASUREMENT"] = 1
    document.header["$LTSCALE"] = letter
    document.linetypes.add("CENTER", [4.0, 2.8, -0.4, 0.4, -0.4], description="Centre line")
    document.linetypes.add("DASHED", [1.2, 0.8, -0.4], description="Hidden line")
    document.linetypes.add("PHANTOM", [4.8, 2.8, -0.4, 0.4, -0.4, 0.4, -0.4], description="Adjacent part")
    for name, (colour, line_type, weight) in _LAYERS.items():
        document.layers.add(name, color=colour, linetype=line_type, lineweight=weight)
    document.styles.add(_STYLE, font="arial.ttf")
    sizes = {"dimtxt": 1.0, "dimasz": 0.9, "dimexe": 0.5, "dimexo": 0.0, "dimgap": 0.3}
    numbers = {
        "dimlfac": 1,
        "dimdec": 2,
        "dimzin": 8,
        "dimdsep": ord(decimal("0.5")[1]),
        "dimtad": 1,
        "dimtxsty": _STYLE,
    }
    numbers |= dict.fromkeys(("dimclrd", "dimclre", "dimclrt"), _LAYERS["DIMENSIONS"][0]) | {
        "dimlwd": 18,
        "dimlwe": 18,
    }
    settings = {key: size * letter for key, size in sizes.items()} | numbers
    document.dimstyles.add(_STYLE, dxfattribs=settings)
    # Some programs, such as LibreCAD, draw dimensions anew from the header alone.
    for key, value in settings.items():
        document.header[f"${key.upper()}"] = value
    return document


def _literal(text: str) -> str:
    """In a TEXT entity, %%, ^ and \\U+ begin codes for other characters."""
    text = _UNICODE_ESCAPE.sub(r"\\U+005C", text.replace("%", "%%%") if "%%" in text else text)
    return text.replace("^", "^ ")


def _hatch(space: Modelspace, area: Area, letter: float) -> None:
    hatch = space.add_hatch(color=256, dxfattribs={"layer": "HATCH"})
    if area.spacing:
        scale = 1.6 * area.spacing * letter / _ANSI31_SPACING
        hatch.set_pattern_fill("ANSI31", color=256, angle=area.angle - 45, scale=scale)
    for loop in area.loops:
        hatch.paths.add_polyline_path(loop)


def _dimensions(space: Modelspace, sketch: Sketch) -> None:
    for each in sketch.dimensions:
        dimension = space.add_linear_dim(
            each.ends[0],
            each.start,
            each.end,
            angle=90 * each.upright,
            text=each.pattern.replace("Ø", "%%c"),
            dimstyle=_STYLE,
            # The text moves, and the line stays.
            override={"dimtmove": 2, "dimtad": 0},
            dxfattribs=_DIMENSIONS,
        )
        dimension.set_location(each.at)
        dimension.render()
    for radius in sketch.radii:
        _radius(space, radius, sketch.letter)


def _radius(space: Modelspace, each: Radius, letter: float) -> None:
    """Its picture is drawn here: ezdxf's would point at the far side of a hollow fillet's circle."""
    centre, knee, at = Vec2(each.centre), Vec2(each.knee), Vec2(each.label.at)
    back = (knee - centre).normalize()
    tip, barb = centre - back * each.radius, back.orthogonal() * 0.15 * letter
    block = space.doc.blocks.new_anonymous_block("D")
    block.add_lwpolyline([tip, knee, (2 * at.x - knee.x, knee.y)], dxfattribs=_DIMENSIONS)
    base = tip + back * 0.9 * letter
    block.add_solid([tip, base + barb, base - barb], dxfattribs=_DIMENSIONS)
    look = {"style": _STYLE, "char_height": letter, "insert": at, "attachment_point": 5}
    block.add_mtext(each.label.text, dxfattribs=_DIMENSIONS | look)
    dimension = space.add_radius_dim(centre, tip, text=each.pattern, dimstyle=_STYLE, dxfattribs=_DIMENSIONS)
    dimension.dimension.dxf.geometry, dimension.dimension.dxf.text_midpoint = block.name, at
    dimension.dimension.set_flag_state(Dimension.USER_LOCATION_OVERRIDE, True, name="dimtype")
