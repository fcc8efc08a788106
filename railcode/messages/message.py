"""Messages: text that is stored as a template and its values, and rendered later.

A message becomes a string only when `str` is called on it, in the locale of that moment. Babel
extracts the literal templates of `msg`, `msg_in` and `plural` for translation. A value is a
quantity, a whole number, another message, or a string that is the same in every language, such as a
code.
"""

import difflib
from collections.abc import Iterable, Mapping
from typing import Any

from railcode.messages.locales import ENGLISH, current_locale


class Message:
    """A text that is rendered in the current locale by `str`. Subclasses define `__str__`."""

    __slots__ = ()

    def __format__(self, spec: str) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {str(self)!r}>"


Text = Message | str


class _Template(Message):
    """An English template and its values. `forms` holds one text, or a singular and a plural."""

    __slots__ = ("context", "forms", "values")

    def __init__(
        self, forms: tuple[str, ...], values: Mapping[str, Any] | None, context: str | None = None
    ) -> None:
        self.forms, self.values, self.context = forms, values, context

    def __str__(self) -> str:
        values, locale = self.values, current_locale()
        count = values["count"] if values and len(self.forms) > 1 else 1
        template = self.forms[0 if count == 1 else 1]
        if locale.language == ENGLISH:
            return template if values is None else template.format_map(values)
        translations = locale.translations()
        template = translations.template((self.context, self.forms[0]), count) or template
        return template if values is None else translations.vformat(template, (), values)


def msg(template: str, /, **values: object) -> Message:
    """Make a translatable message from a whole English sentence or label and its values.

    For example: `msg("{length} is too long", length=Length(4200))`.
    """
    return _Template((template,), values)


def msg_in(context: str, template: str, /, **values: object) -> Message:
    """Make a message whose translation depends on where it is used, which `context` names."""
    return _Template((template,), values, context)


def plural(one: str, many: str, /, count: float, **values: object) -> Message:
    """Make a message that has a singular and a plural form, chosen by `count`.

    Each form is a whole text, its verb included.
    """
    return _Template((one, many), {"count": count, **values})


def catalog_text(text: str, values: Mapping[str, object] | None = None) -> Message:
    """Make a translatable message from text in a catalog's files.

    Without `values` the text is not treated as a template, so it may hold braces.
    """
    return _Template((text,), values)


class _Joined(Message):
    __slots__ = ("items", "separator")

    def __init__(self, items: Iterable[object], separator: str) -> None:
        self.items, self.separator = tuple(items), separator

    def __str__(self) -> str:
        return self.separator.join(map(str, self.items))


def joined(items: Iterable[object], separator: str = ", ") -> Message:
    """Join independent items into one message. `separator` is punctuation, never a word."""
    return _Joined(items, separator)


def any_of(items: Iterable[object]) -> Message:
    """List items as alternatives in the reader's language: "K1, K2 or K3"."""
    *front, last = list(items) or [""]
    return msg("{front} or {last}", front=joined(front), last=last) if front else joined([last])


def all_of(items: Iterable[object]) -> Message:
    """List items that all apply, in the reader's language: "K1, K2 and K3"."""
    *front, last = list(items) or [""]
    return msg("{front} and {last}", front=joined(front), last=last) if front else joined([last])


class _Capitalized(Message):
    __slots__ = ("text",)

    def __init__(self, text: Text) -> None:
        self.text = text

    def __str__(self) -> str:
        text = str(self.text)
        return text[:1].upper() + text[1:]


def capitalized(text: Text) -> Message:
    """Make a message that starts with a capital letter, and is otherwise unchanged."""
    return _Capitalized(text)


def render_sentence(text: Text) -> str:
    """Render a text now as a sentence: a capital first, and a full stop unless it is a question."""
    words = str(capitalized(text)).rstrip(".")
    return words if words.endswith("?") else f"{words}."


class _PageVariant(Message):
    __slots__ = ("elsewhere", "in_erp", "on_page")

    def __init__(self, elsewhere: Text, on_page: Text, in_erp: Text) -> None:
        self.elsewhere, self.on_page, self.in_erp = elsewhere, on_page, in_erp

    def __str__(self) -> str:
        locale = current_locale()
        if locale.in_erp:
            return str(self.in_erp)
        return str(self.on_page if locale.on_page else self.elsewhere)


def with_page_variant(elsewhere: Text, *, on_page: Text, in_erp: Text | None = None) -> Message:
    """Make a message that reads `on_page` on the web page, and `elsewhere` in all other output.

    Use it to name a setting, which is a form field on the page but a flag or a file's key
    elsewhere. An ERP's dialog has neither, so it shows `in_erp`, or else the page's text.
    """
    return _PageVariant(elsewhere, on_page, in_erp or on_page)


def with_suggestion(
    problem: Text, word: str, choices: Iterable[str], otherwise: Text | None = None
) -> Text:
    """Add "did you mean ...?" to a problem if one of `choices` is close to the mistyped `word`.

    If none is close, `otherwise` is added instead, if it is given.
    """
    if close := difflib.get_close_matches(word, list(choices), n=1):
        return joined([problem, msg("did you mean {choice}?", choice=close[0])], "; ")
    return problem if otherwise is None else joined([problem, otherwise], "; ")
