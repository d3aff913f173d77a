"""What the keys of a result are called in the language that is spoken: parts, materials, choices, units."""

import re
from string import ascii_uppercase

from crankpress.model.analysis.steps.quantities import check_row, variable_title
from crankpress.model.assembly import VARIABLES
from crankpress.model.basics import settings
from crankpress.model.parts.belts import SECTIONS
from crankpress.model.press.press_types import PRESS_TYPES
from crankpress.model.press.schemes import SCHEMES
from crankpress.model.press.variables import kind_of, stage_of
from crankpress.studies.locale import N_, _, is_english, pgettext
from crankpress.studies.reports.words import title, variable
from crankpress.studies.results.design_types import CheckData

# Parts, and the pieces that are weighed. # is the number of a stage, a shaft or an operation.
_PARTS = {
    "main_shaft": N_("Main shaft"),
    "eccentric_block": N_("Eccentric block"),
    "adjusting_bush": N_("Adjusting bush"),
    "bushes": N_("Bushes"),
    "rod": N_("Rod"),
    "drive": N_("Drive"),
    "gear": N_("Gear stage #"),
    "wheel": N_("Wheel #"),
    "pinion": N_("Pinion #"),
    "countershaft": N_("Countershaft #"),
    "bearings": N_("Bearings #"),
    "clutch": N_("Clutch"),
    "brake": N_("Brake"),
    "safety_coupling": N_("Safety coupling"),
    "motor": N_("Motor"),
    "motor_pulley": N_("Motor pulley"),
    "pulley_bearings": N_("Pulley bearings"),
    "belt": N_("Belt drive"),
    "belts": N_("Belts"),
    "flywheel": N_("Flywheel"),
    "wheel_bearings": N_("Wheel bearings"),
    "operation": N_("Operation #"),
}
# Pieces of a part, and the values of choices.
_WORDS = {
    "journal": N_("journal #"),
    "pin": N_("pin"),
    "eccentric": N_("eccentric"),
    "seat": N_("seat"),
    "middle": N_("middle part"),
    "extension": N_("extension"),
    "axle": N_("axle"),
    "end": N_("end"),
    "web": N_("web"),
    "rim": N_("rim"),
    "hub": N_("hub"),
    "bush": N_("bush"),
    "sleeve": N_("sleeve"),
    "bearing": N_("bearing"),
    "housing": N_("housing"),
    "big end": N_("big end"),
    "spur": N_("spur"),
    "helical": N_("helical"),
    "herringbone": N_("herringbone"),
    "open": N_("open"),
    "closed": N_("closed"),
    "disc": N_("disc"),
    "cone": N_("cone"),
    "jaw": N_("jaw"),
    "combined": N_("in one unit with the clutch"),
    "separate": N_("separate"),
    "motor": N_("the motor's shaft"),
    "own-bearings": N_("bearings of its own"),
    "keys": N_("two parallel keys"),
    "tangential-keys": N_("tangential keys"),
    "splines": N_("involute splines"),
    "straight-splines": N_("straight splines"),
    "ball": N_("ball"),
    "spherical": N_("spherical"),
    "tapered": N_("tapered"),
    "light": N_("light series"),
    "medium": N_("medium series"),
    "blanking": N_("blanking"),
    "bending": N_("bending"),
    "drawing": N_("drawing"),
    "graph": N_("given load graph"),
    "any": N_("any scheme"),
    "makers": N_("the makers' usual one"),
    "default": N_("default"),
    "full": N_("full"),
    "handbook": N_("handbook"),
    "hinged": N_("hinged"),
    "elastic": N_("elastic"),
    "generated": N_("generated"),
    "copied": N_("copied"),
    "normal": N_("normal"),
    "long": N_("long"),
    "none": N_("not fitted"),
    "shear-pin": N_("with shear pins"),
    "friction": N_("by friction"),
    "boundary": N_("boundary"),
    "deep-drawing-steel": N_("deep-drawing steel"),
    "mild-steel": N_("mild steel"),
    "medium-carbon-steel": N_("medium-carbon steel"),
    "stainless-steel": N_("stainless steel"),
    "aluminium": N_("aluminium"),
    "aluminium-magnesium": N_("aluminium-magnesium alloy"),
    "duralumin": N_("duralumin"),
    "copper": N_("copper"),
    "brass": N_("brass"),
    "v": N_("V die"),
    "channel": N_("channel die"),
    "edge": N_("over an edge"),
}
_MATERIALS = {
    "45-normalised": N_("Steel 45, normalised"),
    "45-improved": N_("Steel 45, quenched and tempered (improved)"),
    "40Kh-improved": N_("Steel 40Kh, quenched and tempered (improved)"),
    "40KhN-improved": N_("Steel 40KhN, quenched and tempered (improved)"),
    "40KhN2MA-improved": N_("Steel 40KhN2MA, quenched and tempered (improved)"),
    "35KhM-improved": N_("Steel 35KhM, quenched and tempered (improved)"),
    "35KhM-hardened": N_("Steel 35KhM, hardened"),
    "40Kh-hardened": N_("Steel 40Kh, hardened"),
    "45-hard": N_("Steel 45, hard"),
    "20Kh": N_("Steel 20Kh"),
    "30KhGT": N_("Steel 30KhGT"),
    "35L": N_("Cast steel 35L"),
    "45L": N_("Cast steel 45L"),
    "30GL": N_("Cast steel 30GL"),
    "45GL": N_("Cast steel 45GL"),
    "35KhGSL": N_("Cast steel 35KhGSL"),
    "35KhNL": N_("Cast steel 35KhNL"),
    "SCh24": N_("Cast iron SCh24"),
    "SCh32": N_("Cast iron SCh32"),
    "textolite": N_("Textolite"),
}
# The kinds of place in the textbook: one, and several.
PLACES = {
    "": (N_("equation {number}"), N_("equations {number}")),
    "table": (N_("table {number}"), N_("tables {number}")),
    "section": (N_("section {number}"),),
    "chapter": (N_("chapter {number}"),),
    "appendix": (N_("appendix {number}"),),
    "step": (N_("step {number} of section 9.1"),),
}


def _numbered(texts: dict[str, str], key: str) -> str | None:
    text = texts.get(kind_of(key))
    return text and _(text).replace("#", str(stage_of(key) or "")).strip()


def part(key: str) -> str:
    """Of a part or a piece such as ``wheel_1``, or of the part that a check's name begins with."""
    return _numbered(_PARTS, key.partition(".")[0]) or title(key)


def word(key: str) -> str:
    return _numbered(_WORDS, key) or key.replace("_", " ")


def is_part(key: str) -> bool:
    return kind_of(key) in _PARTS


def is_word(key: str) -> bool:
    return key in _WORDS


def material(key: str) -> str:
    return _(_MATERIALS.get(key, key))


def press_type(key: str) -> str:
    return _(PRESS_TYPES[key]["title"])


def unit(text: str) -> str:
    return "°" if text == "deg" else pgettext("unit", text)


def section_letter(letter: str) -> str:
    """The textbook letters its sections in its own alphabet."""
    return pgettext("letters of sections", "ABCDEFGH")[ascii_uppercase.index(letter)]


def check(name: str, stored: CheckData) -> str:
    """Without its part. One that only an earlier model had keeps its English."""
    row = check_row(name)
    return _(row["title"]) if row else stored["title"]


def of_variable(name: str) -> str:
    """Of a design variable, with its stage."""
    own = _(variable_title(name))
    return _("{title}, stage {stage}").format(title=own, stage=stage_of(name)) if stage_of(name) else own


def of_setting(name: str) -> str:
    return _(settings.definitions()[name].title)


def is_users_choice(name: str, value: object) -> bool:
    """Whether a variable's value may be a name from the user's own catalogue."""
    own = VARIABLES[name]
    return own.kind == "choice" and not own.choices and not _built_in_series(str(value))


def _built_in_series(value: str) -> re.Match[str] | None:
    return re.fullmatch("(ball|spherical|tapered)-(light|medium)", value)


def choice(name: str, value: object) -> str:
    """A design variable's value. A maker's clutch that has no name is known by its row."""
    if name == "clutch_unit" and (row := re.fullmatch(r"unit (\d+)", str(value))):
        return _("unit {number}").format(number=row[1])
    if not isinstance(value, str) or is_users_choice(name, value):
        return variable(value, name)
    if VARIABLES[name].is_material:
        return material(value)
    if name == "scheme":
        return _(SCHEMES[value].title)
    if name == "belt_section":
        return belt_section(value)
    series = _built_in_series(value)
    return ", ".join(map(word, series.groups())) if series else word(value)


def belt_section(key: str) -> str:
    """Each language has its own letters first, since Cyrillic В is Latin C."""
    if is_english():
        return variable(key, "belt_section")
    return f"{SECTIONS['cyrillic'][SECTIONS['key'].tolist().index(key)]} (ISO: {key})"


def lowered(text: str) -> str:
    """A title as it stands within a sentence."""
    return text[:1].lower() + text[1:] if text[1:2].islower() or text[1:2] in (" ", "’") else text
