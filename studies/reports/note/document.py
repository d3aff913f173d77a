"""A Word document that is written from top to bottom: headings, text, equations, tables and figures."""

import io
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import Any, TypeAlias

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from crankpress.studies.locale import _
from crankpress.studies.reports.note import text as texts
from crankpress.studies.reports.note.equations import Math
from crankpress.studies.reports.note.styles import TEXT_WIDTH_MM, new_document

# A table's cell is a text, or lines of an equation.
Cell: TypeAlias = str | Sequence[Math]

_TWIPS_IN_MM = 56.69
_NUMBER_WIDTH_MM = 12
_DOTS_IN_INCH = 170
_TITLE_INCHES = 0.32
_KEEP = "<w:keepNext/>"
_CENTRED, _RIGHT = '<w:jc w:val="center"/>', '<w:jc w:val="right"/>'
# A table of up to so many rows stays on one page.
_SHORT_TABLE = 14


def _paragraph(content: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def _display(line: Math, properties: str = "") -> str:
    return _paragraph(f"<m:oMathPara><m:oMath>{line.xml}</m:oMath></m:oMathPara>", "Equation", properties)


def _grid(rows: Sequence[Sequence[str]], widths_mm: Sequence[float], *, ruled: bool) -> str:
    """A ``ruled`` one has lines, and repeats its first row on each page."""
    widths = [round(width * _TWIPS_IN_MM) for width in widths_mm]
    body = []
    for number, row in enumerate(rows):
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
            f"{cell}</w:tc>"
            for cell, width in zip(row, widths, strict=True)
        )
        header = "<w:tblHeader/>" if ruled and not number else ""
        body.append(f"<w:tr><w:trPr><w:cantSplit/>{header}</w:trPr>{cells}</w:tr>")
    style = '<w:tblStyle w:val="TableGrid"/>' if ruled else ""
    margins = "".join(f'<w:{side} w:w="{70 if ruled else 0}" w:type="dxa"/>' for side in ("left", "right"))
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr>{style}<w:tblW w:w="{sum(widths)}" w:type="dxa"/>{_CENTRED}'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{''.join(body)}</w:tbl>"
    )


class NoteDocument:
    """Its texts are those of ``text``. ``word`` is python-docx's document."""

    def __init__(self) -> None:
        self.word = new_document()
        self._end, self._counts, self._bookmarks = self.word.element.body[-1], Counter[str](), count(1)
        self._headings: list[tuple[int, str, str]] = []
        self._chapter = self._section = 0
        self._contents: Any = None
        footer = self.word.sections[0].footer.paragraphs[0]._p
        footer.extend(self._parsed(texts.field("PAGE", 2)))

    @staticmethod
    def _parsed(xml: str) -> list[Any]:
        return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{xml}</w:body>"))

    def _add(self, xml: str) -> None:
        for element in self._parsed(xml):
            self._end.addprevious(element)

    def _bookmark(self, name: str, content: str) -> str:
        own = next(self._bookmarks)
        return f'<w:bookmarkStart w:id="{own}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{own}"/>'

    def _numbered(self, counter: str) -> tuple[str, str]:
        """The next number of a counter: as a field, and as a reference to that."""
        self._counts[counter] += 1
        number = self._counts[counter]
        own = self._bookmark(f"_Ref{counter}_{number}", texts.field(rf"SEQ {counter} \* ARABIC", number))
        return own, texts.reference(counter, number)

    def paragraph(
        self, text: str, style: str = "BodyText", *, keep: bool = False, properties: str = ""
    ) -> None:
        """With ``keep`` it stays on one page with what follows."""
        self._add(_paragraph(texts.runs(text), style, (_KEEP if keep else "") + properties))

    def bullets(self, lead: str, items: Sequence[str]) -> None:
        """Nothing, if there are no items."""
        if items:
            self.paragraph(lead, keep=True)
        for item in items:
            self.paragraph(item, "ListBullet")

    def heading(self, text: str, level: int = 1, *, new_page: bool = False) -> None:
        self._chapter, self._section = (
            (self._chapter + 1, 0) if level == 1 else (self._chapter, self._section + 1)
        )
        number = f"{self._chapter}.{self._section}" if self._section else str(self._chapter)
        name = f"_Toc{len(self._headings) + 1:06}"
        self._headings.append((level, f"{number} {text}", name))
        content = self._bookmark(name, texts.runs(text))
        self._add(_paragraph(content, f"Heading{level}", "<w:pageBreakBefore/>" if new_page else ""))

    def equation(self, lines: Sequence[Math]) -> str:
        """A numbered one. Returns the reference to its number."""
        number, reference = self._numbered("Equation")
        label = _paragraph(texts.run("(") + number + texts.run(")"), "Equation", _RIGHT)
        row = "".join(map(_display, lines)), label
        self._add(_grid([row], (TEXT_WIDTH_MM - _NUMBER_WIDTH_MM, _NUMBER_WIDTH_MM), ruled=False))
        return reference

    def display(self, lines: Sequence[Math]) -> None:
        """An equation with no number, on one page with what follows."""
        self._add("".join(_display(line, _KEEP) for line in lines))

    def _caption(self, pattern: str, counter: str, title: str) -> tuple[str, str]:
        number, reference = self._numbered(counter)
        before, after = pattern.split("{number}")
        return texts.runs(before) + number + texts.runs(after.format(title=title)), reference

    def table(
        self, lead: str, title: str, rows: Sequence[Sequence[Cell]], widths: Sequence[float], wordy: int = 1
    ) -> None:
        """``lead`` is the sentence that names its ``{number}``. The first row is the head.

        ``widths`` are shares of the page's. The first ``wordy`` columns are set left, and the others centred.
        """
        caption, reference = self._caption(_("Table {number} – {title}"), "Table", title)
        self.paragraph(lead.replace("{number}", reference), keep=True)
        self._add(_paragraph(caption, "Caption", _KEEP))

        def cell(content: Cell, row: int, column: int) -> str:
            keep = _KEEP if row < (len(rows) - 1 if len(rows) <= _SHORT_TABLE else 2) else ""
            if not isinstance(content, str):
                return "".join(_display(line, keep) for line in content)
            own = texts.runs(content if row else texts.bold(content))
            return _paragraph(own, "TableText", keep + ("" if row and column < wordy else _CENTRED))

        cells = [[cell(each, row, column) for column, each in enumerate(own)] for row, own in enumerate(rows)]
        self._add(_grid(cells, [TEXT_WIDTH_MM * each / sum(widths) for each in widths], ruled=True))
        self._add(_paragraph("", "TableText", '<w:spacing w:line="120" w:lineRule="exact"/>'))

    def figure(self, lead: str, title: str, figure: Figure) -> None:
        caption, reference = self._caption(_("Figure {number} – {title}"), "Figure", title)
        self.paragraph(lead.replace("{number}", reference))
        picture = io.BytesIO()
        width, height = figure.get_size_inches()
        without_title = Bbox.from_bounds(0, 0, width, height - _TITLE_INCHES)
        figure.savefig(
            picture, format="png", dpi=_DOTS_IN_INCH, bbox_inches=without_title, metadata={"Software": None}
        )
        paragraph = self.word.add_paragraph(style="Equation")
        paragraph.paragraph_format.keep_with_next = True
        shape = paragraph.add_run().add_picture(
            picture, width=Mm(min(25.4 * figure.get_figwidth(), TEXT_WIDTH_MM))
        )
        shape._inline.docPr.set("descr", title)
        self._add(_paragraph(caption, "Caption", _CENTRED))

    def contents(self) -> None:
        """Their place. ``finish`` fills it."""
        self.paragraph(_("Contents"), "FrontHeading")
        self._contents = self._end.getprevious()

    def finish(self) -> None:
        """Only a program that lays the pages out knows their numbers. The hint goes when it fills them in."""
        hint = texts.run(
            _("To fill in the page numbers, right-click here and update the contents."), "<w:i/>"
        )
        entries = [_paragraph(texts.field_start(r'TOC \o "1-2" \h \z') + hint, "TableText")]
        for index, (level, text, name) in enumerate(self._headings, 1):
            entry = f'<w:hyperlink w:anchor="{name}">{texts.runs(text)}</w:hyperlink>'
            entries.append(
                _paragraph(
                    entry + (texts.field_mark("end") if index == len(self._headings) else ""), f"toc{level}"
                )
            )
        for element in reversed(self._parsed("".join(entries))):
            self._contents.addnext(element)
