"""The note's sentences as Word's runs: with their subscripts, their marks, and users' text left as it is."""

import re
from xml.sax.saxutils import escape

from crankpress.studies.reports.drawings.sheet import printable

# Each kind of span stands between two of its own control characters, which no user's text keeps.
_VERBATIM, _ITALIC, _SUBSCRIPT, _SUPERSCRIPT, _MARK, _ALARM, _BOLD, _REFERENCE = map(chr, range(1, 9))
_LOOKS = {
    _VERBATIM: "",
    _ITALIC: "<w:i/>",
    _SUBSCRIPT: '<w:vertAlign w:val="subscript"/>',
    _SUPERSCRIPT: '<w:vertAlign w:val="superscript"/>',
    _MARK: '<w:i/><w:u w:val="single"/>',
    _ALARM: '<w:b/><w:color w:val="B3261E"/>',
    _BOLD: "<w:b/>",
}
_SPAN = re.compile("([\x01-\x08])(.*?)\\1")
_SYMBOL = re.compile(r"(?<![^\W\d])([A-Za-zΑ-ω])_([^\W_]+)")


def verbatim(text: str) -> str:
    """What a user has typed."""
    return f"{_VERBATIM}{printable(text)}{_VERBATIM}"


def letter(base: str, subscript: str = "") -> str:
    return (f"{_ITALIC}{base}{_ITALIC}" if base else "") + (
        f"{_SUBSCRIPT}{subscript}{_SUBSCRIPT}" if subscript else ""
    )


def raised(text: str) -> str:
    return f"{_SUPERSCRIPT}{text}{_SUPERSCRIPT}"


def marked(text: str) -> str:
    """For what is assumed."""
    return f"{_MARK}{text}{_MARK}"


def alarming(text: str) -> str:
    """For what fails."""
    return f"{_ALARM}{text}{_ALARM}"


def bold(text: str) -> str:
    return f"{_BOLD}{text}{_BOLD}"


def reference(counter: str, number: int) -> str:
    """The number of a formula, a table or a figure, which Word keeps up to date."""
    return f"{_REFERENCE}{counter}_{number}{_REFERENCE}"


def run(text: str, look: str = "") -> str:
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>' if text else ""


def field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(code: str) -> str:
    instruction = f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return field_mark("begin") + instruction + field_mark("separate")


def field(code: str, shown: object) -> str:
    return field_start(code) + run(str(shown)) + field_mark("end")


def runs(text: str, look: str = "") -> str:
    """Outside any span, ``P_н`` becomes a letter with a subscript."""
    pieces, found = _SPAN.split(text), []
    for index in range(0, len(pieces), 3):
        own = _SYMBOL.sub(lambda match: letter(*match.groups()), pieces[index])
        found.append(run(own, look) if own == pieces[index] else runs(own, look))
        if index + 1 < len(pieces):
            kind, inner = pieces[index + 1 : index + 3]
            if kind == _REFERENCE:
                found.append(field(rf"REF _Ref{inner} \h", inner.partition("_")[2]))
            elif kind in (_ALARM, _BOLD):
                found.append(runs(inner, _LOOKS[kind]))
            else:
                found.append(run(inner, _with(look, _LOOKS[kind])))
    return "".join(found)


def _with(look: str, more: str) -> str:
    """Word wants a run's properties in its own order."""
    order = ("<w:b/", "<w:i/", "<w:co", "<w:u ", "<w:ve")
    return "".join(sorted(re.findall("<[^>]+>", look + more), key=lambda tag: order.index(tag[:5])))
