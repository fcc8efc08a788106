"""Describe syntax errors in the user's terms, never with a name from the grammar."""

import re
import unicodedata
from collections.abc import Sequence

from railcode.diagnostics import Span
from railcode.fields import END_DISTANCES, FIELDS, SYMBOL_FIELDS
from railcode.messages import Message, Text, all_of, any_of, catalog_text, joined, msg, plural
from railcode.messages.formatting import make_printable
from railcode.syntax.scanner import ScannedWord, Vocabulary
from railcode.syntax.shapes import END_OF_CODE, UNKNOWN_WORD

_MAX_QUOTE_LENGTH = 24

_NAME_OF_ROLE = {
    "size": msg("the size"),
    "count": msg("the number of blocks"),
    "preload": msg("the preload"),
    "length_mm": msg("the length"),
    "collapsed_mm": msg("the collapsed length"),
    "unit": msg("the L after the length"),
    "slash": msg("the / between two lengths"),
    "accuracy": msg("the accuracy"),
    "end_distance": msg("an end distance"),
}
# Listed in the order in which they appear in a code.
_NAME_OF_TERMINAL: dict[str, Text] = {
    "BLOCK_TYPE": msg("a block type"),
    "VARIANT": msg("a type"),
    "OPTION": msg("a block option"),
    "NUMBER": msg("a number"),
    "PRELOAD": msg("a preload"),
    "UNIT": "L",
    "SLASH": "/",
    "GRADE": msg("an accuracy"),
    "COATING": msg("a coating"),
    "RAIL_MOUNTING": msg("bottom mounting"),
    "ROMAN": msg("the rails per axis (I to XII)"),
    END_OF_CODE: msg("the end of the code"),
}
_NUMBER_AFTER_ROLE = {
    **dict.fromkeys(("series", "bellows", "tape", "cap"), _NAME_OF_ROLE["size"]),
    "block_type": _NAME_OF_ROLE["count"],
    "preload": msg("the rail's length"),
}
_ALPHABETS = {"CYRILLIC": msg("a Cyrillic letter"), "GREEK": msg("a Greek letter")}


def describe_non_code(
    text: str, first: ScannedWord | None, vocabulary: Vocabulary
) -> tuple[Message, Span]:
    """Return the message and the span for a text that does not start like an order code.

    `first` is the text's first word, not counting a maker's name or punctuation.
    """
    offered = any_of(vocabulary.symbols["offered_series"])
    expected = msg("an order code starts with a series: {series}", series=offered)
    if not text.strip():
        return msg("no code was given"), (0, len(text))
    whole = (len(text) - len(text.lstrip()), len(text.rstrip()))
    if first is None:
        return expected, whole
    if first.text in vocabulary.symbols["series"]:
        return msg("what follows {series} is not an order code", series=first.text), whole
    typed = text[first.span[0] : first.span[1]]
    if first.terminal != UNKNOWN_WORD:
        typed = text[first.span[0] :].split(maxsplit=1)[0].split("-", maxsplit=1)[0] or typed
    span = (first.span[0], first.span[0] + len(typed))
    return joined(
        [msg("cannot read {word}", word=_quote_naming_alphabet(typed)), expected], "; "
    ), span


def describe_unexpected_word(
    typed: str,
    word: ScannedWord,
    previous: tuple[str, str],
    expected: Sequence[str],
    vocabulary: Vocabulary,
) -> Message:
    """Say that a word is unknown or out of place, and what was expected there.

    `previous` is the role and the text of the word before it. `expected` lists terminals.
    """
    previous_role, before = previous[0], _shorten(previous[1])
    if word.text[0] in "-+":
        mark = _quote(typed.strip())
        if before:
            return msg(
                "a stray {mark} after {before}; a segment may be missing", mark=mark, before=before
            )
        return msg("a stray {mark} before the series; a segment may be missing", mark=mark)
    if not before:
        if word.terminal == UNKNOWN_WORD:
            return msg("cannot read {word} before the series", word=_quote(typed))
        return msg("did not expect {word} before the series", word=_quote(typed))
    choices = _describe_expected(expected, previous_role, vocabulary)
    values = {"word": _quote_naming_alphabet(typed), "before": before, "choices": choices}
    if word.terminal != UNKNOWN_WORD:
        return msg("did not expect {word} after {before}; expected {choices}", **values)
    message = msg("cannot read {word} after {before}; expected {choices}", **values)
    could_take_coating = "COATING" in expected and END_OF_CODE in expected
    may_be_coating = could_take_coating and re.fullmatch(r"(?![IVX]|MM$)[A-Z]+", word.text)
    if may_be_coating and vocabulary.unlisted_coating:
        return joined([message, catalog_text(vocabulary.unlisted_coating)], ". ")
    return message


def describe_missing_segments(
    roles: Sequence[str], last_word: str, vocabulary: Vocabulary, *, is_cut: bool
) -> Message:
    """Say which segments a code lacks. `is_cut` means that they are missing from its end."""
    if not roles:
        return msg("the code stops in the middle, so it may have been cut short")
    if list(roles) == ["slash", "end_distance"] and is_cut:
        return msg(
            "{word} alone is not a segment: rails per axis are a Roman numeral, such as II, "
            "and end distances a pair, such as 20/20",
            word=last_word,
        )
    names = [
        _append_symbols(_NAME_OF_ROLE.get(role, msg("a segment")), [role], vocabulary)
        for role in dict.fromkeys(roles)
    ]
    fault = plural(
        "{segments} is missing", "{segments} are missing", count=len(names), segments=all_of(names)
    )
    return joined([fault, msg("the code may have been cut short")], "; ") if is_cut else fault


def describe_repeated_segment(field: str, word: str) -> Message:
    """Say that a word gives a field that the code has already given."""
    label = FIELDS[field].label
    return msg(
        "{word} repeats a segment: the code already gives the {field}", word=word, field=label
    )


def describe_bad_value(field: str, word: str) -> Message:
    """Say why a word is not a possible value of its field, such as a length of 0."""
    if field == "rails":
        return msg("rails per axis run from I to XII, not {word}", word=word)
    if field == END_DISTANCES:
        return msg("an end distance has two decimals at most, not {word}", word=word)
    name = _NAME_OF_ROLE[field]
    if not word.isdigit():
        return msg(
            "{segment} is a whole number with no point or comma, not {word}",
            segment=name,
            word=word,
        )
    if int(word):
        return msg("{segment} has too many digits", segment=name)
    return msg("{segment} cannot be zero", segment=name)


def _describe_expected(
    expected: Sequence[str], previous_role: str, vocabulary: Vocabulary
) -> Message:
    """List the expected terminals in words, each with its symbols."""
    is_after_length = "COATING" in expected
    names = []
    for terminal, name in _NAME_OF_TERMINAL.items():
        if terminal not in expected or (is_after_length and terminal == "OPTION"):
            continue
        if terminal == END_OF_CODE and "PRELOAD" in expected:
            continue  # a bare model parses, but nobody should be told to order one
        if terminal == "NUMBER":
            names.append(
                FIELDS[END_DISTANCES].label
                if is_after_length
                else _NUMBER_AFTER_ROLE.get(previous_role, name)
            )
        else:
            fields = [field for field in SYMBOL_FIELDS if FIELDS[field].terminal == terminal]
            names.append(
                _append_symbols(name, ["variant"] if terminal == "VARIANT" else fields, vocabulary)
            )
    return any_of(names)


def _append_symbols(name: Text, fields: Sequence[str], vocabulary: Vocabulary) -> Text:
    """Add the fields' symbols to a name, as in "a preload (K1, K2)"."""
    words = [word for field in fields for word in vocabulary.symbols.get(field, ())]
    return joined([name, f"({', '.join(words)})"], " ") if words else name


def _quote(typed: str) -> str:
    return f"'{_shorten(typed)}'"


def _shorten(typed: str) -> str:
    """Cut a long text, and make its control characters printable."""
    return make_printable(
        typed if len(typed) <= _MAX_QUOTE_LENGTH else typed[:_MAX_QUOTE_LENGTH] + "…"
    )


def _quote_naming_alphabet(typed: str) -> Text:
    """Quote a word, and point out a letter from another alphabet, which may look Latin."""
    for letter in typed:
        if letter.isalpha() and unicodedata.normalize("NFKD", letter)[0] > "\x7f":
            script = unicodedata.name(letter, "foreign").split()[0]
            kind = _ALPHABETS.get(script) or msg("a {script} letter", script=script.capitalize())
            return msg(
                "{word} (its {letter} is {kind})", word=_quote(typed), letter=letter, kind=kind
            )
    return _quote(typed)
