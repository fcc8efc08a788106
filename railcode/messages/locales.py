"""The reader's language and units, which decide how a message is rendered.

The current locale is a context variable, so each thread or task has its own.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from railcode.messages.translations import Translations

Units = Literal["mm", "inch"]

ENGLISH = "en"


class Locale(NamedTuple):
    """The reader's language and units, and where the text is shown."""

    language: str = ENGLISH
    units: Units = "mm"
    folders: tuple[Path, ...] = ()  # with the user's own .po files; the last one wins
    on_page: bool = False  # the text is for the web page, which has no flags or file keys
    in_erp: bool = False  # the text is for another program's dialog, which has none of our controls

    def translations(self) -> "Translations":
        """Load the translations into this locale's language."""
        # Imported late, because English output never needs it.
        from railcode.messages.translations import load_translations  # noqa: PLC0415

        return load_translations(self.language, self.folders)


_CURRENT = ContextVar("locale", default=Locale())  # noqa: B039 - a tuple cannot change
current_locale = _CURRENT.get


def derive_locale(**changes: object) -> Locale:
    """Return a copy of the current locale with the given fields changed. None changes nothing."""
    given = {name: value for name, value in changes.items() if value is not None}
    return current_locale()._replace(**given)  # type: ignore[arg-type]


@contextmanager
def use_locale(locale: Locale) -> Iterator[None]:
    """Make a locale the current one inside a `with` block, in this thread or task alone."""
    token = _CURRENT.set(locale)
    try:
        yield
    finally:
        _CURRENT.reset(token)
