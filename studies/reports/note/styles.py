"""The note's page and styles. A user restyles the whole note in Word by changing these."""

from typing import Any

from docx import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from crankpress.studies.locale import language

TEXT_WIDTH_MM = 170
_FONT = "Times New Roman"
_LOCALES = {"en": "en-GB", "uk": "uk-UA", "ru": "ru-RU"}
_INDENT_MM = 10
_HEADINGS_LIST = 90
_LEFT, _CENTRE, _BOTH = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.JUSTIFY
# Size in pt, bold, alignment, space before and after in pt, and whether the first line is indented.
_STYLES = {
    "Normal": (12, False, _LEFT, 0, 0, False),
    "Body Text": (12, False, _BOTH, 3, 3, True),
    "Given": (12, False, _LEFT, 0, 1, False),
    "Equation": (12, False, _CENTRE, 1, 2, False),
    "Table Text": (10.5, False, _LEFT, 1, 1, False),
    "Caption": (12, False, _LEFT, 6, 4, False),
    "Title": (20, True, _CENTRE, 130, 12, False),
    "Subtitle": (14, False, _CENTRE, 6, 6, False),
    "Heading 1": (14, True, _LEFT, 18, 8, True),
    "Heading 2": (12, True, _LEFT, 12, 4, True),
    "Front Heading": (14, True, _CENTRE, 12, 8, False),
    "List Bullet": (12, False, _LEFT, 1, 1, False),
    "toc 1": (12, False, _LEFT, 3, 0, False),
    "toc 2": (12, False, _LEFT, 0, 0, False),
    "Footer": (11, False, _CENTRE, 0, 0, False),
}


def new_document() -> Any:
    """Empty, on A4 pages."""
    document = Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin = Mm(25), Mm(210 - 25 - TEXT_WIDTH_MM)
    page.top_margin = page.bottom_margin = Mm(20)
    page.footer_distance, page.different_first_page_header_footer = Mm(10), True
    for name, look in _STYLES.items():
        _define(document.styles, name, *look)
    document.styles["Given"].paragraph_format.left_indent = Mm(_INDENT_MM)
    document.styles["toc 2"].paragraph_format.left_indent = Mm(5)
    for level in (1, 2):
        stops = document.styles[f"toc {level}"].paragraph_format.tab_stops
        stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for name in ("Normal", "Front Heading"):
        document.styles[name].paragraph_format.keep_with_next = name != "Normal"
    for element in document.styles.element.iter(qn("w:lang")):
        element.set(qn("w:val"), _LOCALES[language()])
    _number_headings(document)
    _settle(document)
    return document


def _define(
    styles: Any, name: str, size: float, bold: bool, align: Any, before: int, after: int, indent: bool
) -> None:
    if name not in styles:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc")).base_style = styles[
            "Normal"
        ]
    style = styles[name]
    # The template's own fonts, colours and rules would win over ours.
    for element in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
        element.getparent().remove(element)
    style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), bold
    style.font.color.rgb = RGBColor(0, 0, 0)
    look = style.paragraph_format
    look.alignment, look.space_before, look.space_after = align, Pt(before), Pt(after)
    look.line_spacing = 1.1
    if indent:
        look.first_line_indent = Mm(_INDENT_MM)


def _number_headings(document: Any) -> None:
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        f'<w:pStyle w:val="Heading{level + 1}"/>'
        f'<w:suff w:val="space"/><w:lvlText w:val="{text}"/></w:lvl>'
        for level, text in enumerate(("%1", "%1.%2"))
    )
    numbering = document.part.numbering_part.element
    numbering.insert(
        0,
        parse_xml(
            f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{_HEADINGS_LIST}">{levels}</w:abstractNum>'
        ),
    )
    own = numbering.add_num(_HEADINGS_LIST)
    for level in (0, 1):
        numbered = document.styles[f"Heading {level + 1}"].element.get_or_add_pPr().get_or_add_numPr()
        numbered.get_or_add_ilvl().val, numbered.get_or_add_numId().val = level, own.numId


def _settle(document: Any) -> None:
    """Word fills in the contents' page numbers when it opens the note, and not in its mode for old files."""
    compatibility = document.settings.element.find(qn("w:compat"))
    compatibility.addprevious(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'))
    for setting in compatibility.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
