"""Faults of syntax in the user's words. No name from the grammar gets past this module."""

import re
import unicodedata
from collections.abc import Sequence

from railcode.diagnostics import Span
from railcode.fields import ENDS, FIELDS, SYMBOL_FIELDS
from railcode.messages import Message, Text, all_of, any_of, catalog_text, joined, msg, plural
from railcode.messages.formatting import printable
from railcode.syntax.recovery import END, STRAY
from railcode.syntax.scanner import Vocabulary, Word

_LONGEST_QUOTE = 24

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
# In the order of a code.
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
    END: msg("the end of the code"),
}
_NUMBER_AFTER_ROLE = {
    **dict.fromkeys(("series", "bellows", "tape", "cap"), _NAME_OF_ROLE["size"]),
    "block_type": _NAME_OF_ROLE["count"],
    "preload": msg("the rail's length"),
}
_SCRIPTS = {"CYRILLIC": msg("a Cyrillic letter"), "GREEK": msg("a Greek letter")}


def not_a_code(text: str, first: Word | None, vocabulary: Vocabulary) -> tuple[Message, Span]:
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
    if first.terminal != STRAY:
        typed = text[first.span[0] :].split(maxsplit=1)[0].split("-", maxsplit=1)[0] or typed
    span = (first.span[0], first.span[0] + len(typed))
    return joined([msg("cannot read {word}", word=_with_script(typed)), expected], "; "), span


def unexpected(
    typed: str,
    word: Word,
    previous: tuple[str, str],
    expected: Sequence[str],
    vocabulary: Vocabulary,
) -> Message:
    previous_role, before = previous[0], _shortened(previous[1])
    if word.text[0] in "-+":
        mark = _quoted(typed.strip())
        if before:
            return msg(
                "a stray {mark} after {before}; a segment may be missing", mark=mark, before=before
            )
        return msg("a stray {mark} before the series; a segment may be missing", mark=mark)
    if not before:
        if word.terminal == STRAY:
            return msg("cannot read {word} before the series", word=_quoted(typed))
        return msg("did not expect {word} before the series", word=_quoted(typed))
    choices = _choices(expected, previous_role, vocabulary)
    told = {"word": _with_script(typed), "before": before, "choices": choices}
    if word.terminal != STRAY:
        return msg("did not expect {word} after {before}; expected {choices}", **told)
    message = msg("cannot read {word} after {before}; expected {choices}", **told)
    is_in_a_coatings_place = "COATING" in expected and END in expected
    may_be_coating = is_in_a_coatings_place and re.fullmatch(r"(?![IVX]|MM$)[A-Z]+", word.text)
    if may_be_coating and vocabulary.unlisted_coating:
        return joined([message, catalog_text(vocabulary.unlisted_coating)], ". ")
    return message


def missing(
    roles: Sequence[str], last_word: str, vocabulary: Vocabulary, *, is_cut: bool
) -> Message:
    if not roles:
        return msg("the code stops in the middle, so it may have been cut short")
    if list(roles) == ["slash", "end_distance"] and is_cut:
        return msg(
            "{word} alone is not a segment: rails per axis are a Roman numeral, such as II, "
            "and end distances a pair, such as 20/20",
            word=last_word,
        )
    names = [
        _with_words(_NAME_OF_ROLE.get(role, msg("a segment")), [role], vocabulary)
        for role in dict.fromkeys(roles)
    ]
    fault = plural(
        "{segments} is missing", "{segments} are missing", count=len(names), segments=all_of(names)
    )
    return joined([fault, msg("the code may have been cut short")], "; ") if is_cut else fault


def repeated(field: str, word: str) -> Message:
    label = FIELDS[field].label
    return msg(
        "{word} repeats a segment: the code already gives the {field}", word=word, field=label
    )


def bad(field: str, word: str) -> Message:
    if field == "rails":
        return msg("rails per axis run from I to XII, not {word}", word=word)
    if field == ENDS:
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


def _choices(expected: Sequence[str], previous_role: str, vocabulary: Vocabulary) -> Message:
    in_tail = "COATING" in expected
    names = []
    for terminal, name in _NAME_OF_TERMINAL.items():
        if terminal not in expected or (in_tail and terminal == "OPTION"):
            continue
        if terminal == END and "PRELOAD" in expected:
            continue  # a bare model parses, but nobody should be told to order one
        if terminal == "NUMBER":
            names.append(
                FIELDS[ENDS].label if in_tail else _NUMBER_AFTER_ROLE.get(previous_role, name)
            )
        else:
            fields = [field for field in SYMBOL_FIELDS if FIELDS[field].terminal == terminal]
            names.append(
                _with_words(name, ["variant"] if terminal == "VARIANT" else fields, vocabulary)
            )
    return any_of(names)


def _with_words(name: Text, fields: Sequence[str], vocabulary: Vocabulary) -> Text:
    words = [word for field in fields for word in vocabulary.symbols.get(field, ())]
    return joined([name, f"({', '.join(words)})"], " ") if words else name


def _quoted(typed: str) -> str:
    return f"'{_shortened(typed)}'"


def _shortened(typed: str) -> str:
    return printable(typed if len(typed) <= _LONGEST_QUOTE else typed[:_LONGEST_QUOTE] + "…")


def _with_script(typed: str) -> Text:
    """Quoted, naming any letter from another script, since on screen it looks right."""
    for letter in typed:
        if letter.isalpha() and unicodedata.normalize("NFKD", letter)[0] > "\x7f":
            script = unicodedata.name(letter, "foreign").split()[0]
            kind = _SCRIPTS.get(script) or msg("a {script} letter", script=script.capitalize())
            return msg(
                "{word} (its {letter} is {kind})", word=_quoted(typed), letter=letter, kind=kind
            )
    return _quoted(typed)
