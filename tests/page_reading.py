"""What a reader sees of a page or a workbook."""

import re
from html.parser import HTMLParser

import openpyxl

# Functions, standards, programs, options, files and symbols, which no language translates.
_NOT_WORDS = re.compile(
    r"--\w+( mass,force)?|\[design\]|crankpress( size| check)?|\w+\.(toml|csv)"
    r"|\b(cos|max|min|th|ISO|Excel)\b|(?<![A-Za-z])[A-Z]_?D?(min|max)\b|\bEO\b"
)
# A point is right in the number of an equation, a table, a figure, a standard or a version.
_NUMBERED = re.compile(
    r"(формул|табл|рисун|розділ|раздел|гост|crankpress)\w* [\d.–]+|\b\d+\.\d+\.\d+\S*", re.IGNORECASE
)
_VOID = ("meta", "link", "input", "br")


class _Page(HTMLParser):
    """``texts`` are in the page's language. ``english`` are those that it marks as not being so."""

    def __init__(self):
        super().__init__()
        self.open, self.texts, self.english = [], [], []

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "html":
            self.language = attributes.pop("lang")
        if label := attributes.get("aria-label"):
            self.texts.append(label)
        if tag not in _VOID:
            self.open.append("english" if attributes.get("lang") == "en" else tag)

    def handle_endtag(self, tag):
        if tag not in _VOID:
            self.open.pop()

    def handle_data(self, data):
        # Code and the brief hold keys.
        if data.strip() and not {"style", "script", "code", "pre"} & set(self.open):
            (self.english if "english" in self.open else self.texts).append(data)


def read_page(path):
    page = _Page()
    page.feed(path.read_text("utf-8"))
    return page


def workbook_texts(path):
    """Without the columns of keys, and the hidden sheet."""
    found = []
    for sheet in openpyxl.load_workbook(path):
        if sheet.sheet_state == "visible":
            columns = [cells for cells in sheet.iter_cols(values_only=True) if cells[0] != "Ключ"]
            found += [sheet.title, *(cell for cells in columns for cell in cells if isinstance(cell, str))]
    return found


def foreign(texts, typed=()):
    """The texts that hold an English word or a decimal point. What the user has ``typed`` may."""
    found = []
    for text in dict.fromkeys(texts):
        rest = text
        for own in typed:
            rest = rest.replace(own, "")
        if re.search("[A-Za-z]{2}", _NOT_WORDS.sub("", rest)) or re.search(
            r"\d\.\d", _NUMBERED.sub("", rest)
        ):
            found.append(text)
    return found
