"""The languages of what is drawn and written, by gettext catalogues: ``uk.po`` and ``ru.po``.

Inside ``with speaking("uk"):`` the functions here translate, and numbers get their decimal comma. Outside it
all is English, so the terminal and the JSON need no care. ``update`` writes the catalogues anew.
"""

import gettext
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import resources

ENGLISH = "en"
LANGUAGES = (ENGLISH, "uk", "ru")

_language = ContextVar("language", default=ENGLISH)
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def language() -> str:
    return _language.get()


def is_english() -> bool:
    return language() == ENGLISH


@cache
def _translations(language: str) -> gettext.NullTranslations:
    """Compiled when it is first needed, so that no compiled copy can be stale."""
    if language == ENGLISH:
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (resources.files(__name__) / f"{language}.po").open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))


def _(text: str) -> str:
    """A text in the language that is spoken; in English if it has no translation."""
    return text and _translations(language()).gettext(text)


def pgettext(context: str, text: str) -> str:
    """For a text that needs a context to be understood, such as a unit."""
    return _translations(language()).pgettext(context, text)


def ngettext(one: str, many: str, count: int) -> str:
    return _translations(language()).ngettext(one, many, count)


def N_(text: str) -> str:
    """Marks a text for the catalogues where it is defined. ``_`` translates it where it is used."""
    return text


@cache
def _decimal_sign(language: str) -> str:
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(language)


def decimal(number: str) -> str:
    """A number that Python has formatted, with the language's decimal sign."""
    return number if is_english() else _DECIMAL_POINT.sub(_decimal_sign(language()), number)
