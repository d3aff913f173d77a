"""Self-contained pages: no network, every value escaped, charts inline.

A template extends ``page.html``, sets the blocks ``title`` and ``body``, and may use ``parts.html``'s macros
and the filters that ``templates`` lists. A kind of value has one filter, and so one rounding.

In a template, ``_("Up to {force} kN at P_н", force=…)`` gives a sentence in the language that is spoken.
Its symbols get their subscripts, and what stands between backticks is code. The values stay as they are.
A ``<table class="sortable">`` sorts by its cells' ``data-value``, or else their text.
"""

import html
import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from crankpress.studies.locale import _, decimal, is_english, language, ngettext, pgettext
from crankpress.studies.reports import labels, names, remarks, words
from crankpress.studies.results.writing import write_text

# Matplotlib numbers its groups from 1 in each figure, and a page must not repeat an id.
_NUMBERED_GROUP = re.compile(r'<g id="[\w.]+_\d+">')
_STYLE_SHEET = re.compile(r"<style[^>]*>.*?</style>", re.DOTALL)
_CODE = re.compile("`(.*?)`")
_SIZE = re.compile(r' (?:width|height)="[^"]*"')


def templates(*folders: Path) -> jinja2.Environment:
    """The reports' templates, and those in some more folders, for the language that is spoken."""
    return _templates(language(), folders)


@cache
def _templates(_language: str, folders: tuple[Path, ...]) -> jinja2.Environment:
    """One for each language, since Jinja works out ``"mm" | unit`` once, when it compiles a template."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([Path(__file__).parent / "templates", *folders]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        # A template is filled once, so optimising it costs more than it saves.
        optimized=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "number": words.number,
        "percent": words.percent,
        "floor": words.floor,
        "permitted": words.permitted,
        "mass": words.mass,
        "figure": labels.figure,
        "words": words.title,
        "variable": labels.value,
        "label": labels.label,
        "heading": labels.heading,
        "part_title": labels.part,
        "key_title": labels.brief_key,
        "unit": lambda unit: unit if is_english() else names.unit(unit),
        "formula": labels.formula,
        "decimal": decimal,
        "code": Markup("<code>{}</code>").format,
        "part": lambda name: name.partition(".")[0],
        "symbols": words.symbols,
    }
    environment.globals |= {"split_unit": words.split_unit, "value_and_limit": words.value_and_limit}
    environment.globals |= {
        "_": _sentence,
        "ngettext": _counted,
        "pgettext": pgettext,
        "language": language,
        "labels": labels,
    }
    environment.globals |= {"is_english": is_english, "keys_in": remarks.keys_in}
    return environment


def _sentence(text: str, /, **values: object) -> Markup:
    return _set(_(text)).format(**values)


def _counted(one: str, many: str, number: int, /, **values: object) -> Markup:
    return _set(ngettext(one, many, number)).format(**{"count": number} | values)


def _set(text: str) -> Markup:
    return Markup(_CODE.sub(r"<code>\1</code>", str(words.symbols(Markup(html.escape(text, quote=False))))))


def write_page(path: Path, template: str | Path, /, **context: Any) -> Path:
    """Fill a template: one of ``templates/`` by its name, or any other by its path."""
    environment = templates()
    found = (
        environment.from_string(template.read_text(encoding="utf-8"))
        if isinstance(template, Path)
        else environment.get_template(template)
    )
    write_text(path, found.render(context))
    return path


def inline_svg(svg: str, label: object) -> Markup:
    """``style.svg_text``'s chart as part of a page, as wide as its place. ``label`` is read to the blind."""
    opening, _, rest = svg[svg.index("<svg") :].partition(">")
    rest = _NUMBERED_GROUP.sub("<g>", _STYLE_SHEET.sub("", rest, count=1))
    return Markup(f'{_SIZE.sub("", opening)} class="chart" role="img" aria-label="{escape(label)}">{rest}')
