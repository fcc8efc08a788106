"""Reading a text: its fields, where each stands, and the faults in how it is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from railcode.diagnostics import INCOMPLETE_CODE, OPTION_CONFLICT, SYNTAX, Finding, Span
from railcode.fields import (
    ENDS,
    FIELDS,
    OPTION_FIELDS,
    Kind,
    OrderCode,
)
from railcode.messages import Message, msg
from railcode.support.limits import CODE_CHARACTERS, PADDED_CODE_CHARACTERS
from railcode.syntax import error_messages
from railcode.syntax.meanings import FIELD_OF_ROLE
from railcode.syntax.recovery import STRAY, Edit, nearest_shape
from railcode.syntax.scanner import Vocabulary, Word
from railcode.syntax.shapes import layout
from railcode.syntax.spelling import as_typed, origins, plain

FIRST_WORDS = frozenset({"SERIES", "BELLOWS", "TAPE", "CAP", "GREASE_FITTING"})
_NO_FIELDS: frozenset[str] = frozenset()
_BLANK: dict[str, Any] = dict.fromkeys(OrderCode._fields)
_ASSEMBLY = _BLANK | {"count": 1, "rails": 1}


@dataclass(slots=True)  # not frozen, which would slow every check
class Reading:
    """All that could be read from a text. `code` is None when nothing could."""

    text: str
    vocabulary: Vocabulary
    code: OrderCode | None
    faults: Sequence[Finding] = ()
    roles: Sequence[str] = ()  # of each word; "" for a word that was not used
    unsure: frozenset[str] = _NO_FIELDS  # fields that are missing, unreadable or perhaps cut
    words: Sequence[str] = ()  # only of a text that the grammar took at once

    def spans(self) -> dict[str, Span]:
        """Where each field stands in the text as typed."""
        spans: dict[str, Span] = {}
        if self.words and self.text.isascii():
            words, places = self.words, _places(self.words, self.text.upper())
        else:
            found = _words(self.text, self.vocabulary)
            words, places = [word.text for word in found], [word.span for word in found]
        meanings = self.vocabulary.meanings(self.roles, words)
        for role, (named, _), span in zip(self.roles, meanings, places, strict=False):
            field = "length_mm" if role == "unit" else named
            if field not in spans:
                spans[field] = span
            elif field in ("length_mm", ENDS):
                spans[field] = (spans[field][0], span[1])
        spans.pop("", None)
        return spans


def read(text: str, vocabulary: Vocabulary) -> Reading:
    if len(text) > CODE_CHARACTERS and _is_too_long(text):
        message = msg(
            "longer than the limit of {limit} characters for a code", limit=CODE_CHARACTERS
        )
        return _unreadable(text, vocabulary, message, (0, len(text)))
    words, shape = vocabulary.scan(plain(text))
    if found := layout(shape):
        fields, problems = _fields(found.roles, words, vocabulary)
        if not problems:
            code = _code(found.kind, fields)
            return Reading(text, vocabulary, code, (), found.roles, _NO_FIELDS, words)
    return _read_with_care(text, vocabulary)


def _is_too_long(text: str) -> bool:
    return len(text) > PADDED_CODE_CHARACTERS or len(text.strip()) > CODE_CHARACTERS


def _words(text: str, vocabulary: Vocabulary) -> list[Word]:
    words = vocabulary.words(plain(text))
    if text.isascii():
        return words
    origin = origins(text)
    return [w._replace(span=as_typed(w.span, origin)) for w in words]


def _places(words: Sequence[str], text: str) -> list[Span]:
    """Of words that have only separators between them."""
    places, end = [], 0
    for word in words:
        start = text.index(word, end)
        end = start + len(word)
        places.append((start, end))
    return places


def _fields(
    roles: Sequence[str], words: Sequence[str], vocabulary: Vocabulary
) -> tuple[dict[str, Any], list[tuple[int, Finding]]]:
    """The value of each field, and the problems, each with the position of its word."""
    fields = dict(vocabulary.meanings(roles, words))
    if len(fields) == len(roles) and all(fields.values()) and ENDS not in fields:
        fields.pop("", None)
        return fields, []  # as most codes are: each field once, with a good value

    fields, problems, ends = {}, [], []
    for position, (field, value) in enumerate(vocabulary.meanings(roles, words)):
        word = words[position]
        if field in fields:
            problems.append((position, _repeated(field, word, fields[field])))
        elif field:
            if value is None:
                bad = Finding(SYNTAX, "error", field, error_messages.bad(field, word))
                problems.append((position, bad))
            if field != ENDS:
                fields[field] = value
                continue
            ends.append(value)
            if len(ends) > 1:
                fields[field] = None if None in ends else tuple(ends)
    return fields, problems


def _repeated(field: str, word: str, first: object) -> Finding:
    if field in OPTION_FIELDS and FIELDS[field].part == "block" and word != first:
        told = {"option": FIELDS[field].label, "first": first, "second": word}
        message = msg("a block takes one {option}, not both {first} and {second}", **told)
        return Finding(OPTION_CONFLICT, "error", field, message, rival=word)
    rival = "".join(word.split()) if isinstance(first, str) else None
    return Finding(SYNTAX, "error", field, error_messages.repeated(field, word), rival=rival)


def _code(kind: Kind, fields: dict[str, Any]) -> OrderCode:
    in_order = (_ASSEMBLY if kind == "assembly" else _BLANK) | fields
    in_order["kind"] = kind
    return OrderCode._make(in_order.values())


def _unreadable(text: str, vocabulary: Vocabulary, message: Message, span: Span) -> Reading:
    return Reading(text, vocabulary, None, [Finding(SYNTAX, "error", "", message, span=span)])


def _read_with_care(text: str, vocabulary: Vocabulary) -> Reading:
    """Read what the grammar did not take at once, as the nearest shape that it does take."""
    words = _words(text, vocabulary)
    dangling = words.pop() if _ends_in_half_a_word(words, vocabulary) else None
    first = next((w for w in words if w.terminal != "MAKER" and w.text[0].isalnum()), None)
    is_ours = first is not None and first.terminal in FIRST_WORDS
    nearest = nearest_shape(tuple(word.terminal for word in words)) if is_ours else None
    kind, edits = nearest or ("model", ())
    roles = [edit.role if edit.action == "keep" else "" for edit in edits if edit.action != "add"]
    fields, problems = _fields(roles, [word.text for word in words], vocabulary)
    if "series" not in fields:
        return _unreadable(text, vocabulary, *error_messages.not_a_code(text, first, vocabulary))

    faults = [finding._replace(span=words[position].span) for position, finding in problems]
    faults += _unexpected_words(text, edits, words, vocabulary)
    if kind == "model" and faults:
        kind = "block"
    if missing := _missing_words(edits, words, dangling, vocabulary):
        faults.append(missing)
    faults.sort(key=lambda fault: fault.span or (0, 0))

    unsure = {FIELD_OF_ROLE.get(edit.role, edit.role) for edit in edits if edit.action != "keep"}
    unsure |= {field for field, value in fields.items() if value is None}
    if "preload" not in fields:
        unsure.add("preload")
    if edits[-1].action == "add" and not dangling and words[-1].terminal == "NUMBER":
        unsure.add(FIELD_OF_ROLE.get(roles[-1], roles[-1]))  # its digits may be cut
    if edits[1:] and edits[1].action == "skip" and words[1].text[0].isalnum():
        unsure.add("size")  # it was in the unreadable word, and a later number stood in for it
        fields.pop("size", None)
    if any(edit.action == "skip" and edit.terminal == "NUMBER" for edit in edits):
        unsure.add("length_mm")  # the wrong number may have been taken for it
    code = _code(kind, fields)
    return Reading(text, vocabulary, code, faults, roles, frozenset(unsure if faults else ()))


def _ends_in_half_a_word(words: list[Word], vocabulary: Vocabulary) -> bool:
    """Where the accuracy belongs, a letter such as M is a wrong grade and not the front of MF."""
    is_after_length = [word.terminal for word in words[-3:-1]] == ["PRELOAD", "NUMBER"]
    is_wrong_grade = is_after_length and words[-1].text.isalpha()
    return len(words) > 1 and vocabulary.is_cut_short(words[-1]) and not is_wrong_grade


def _unexpected_words(
    text: str, edits: Sequence[Edit], words: list[Word], vocabulary: Vocabulary
) -> list[Finding]:
    faults = []
    previous_role, previous = "", ""
    for edit in edits:
        if edit.action == "add":
            continue
        word = words[edit.position]
        typed = text[word.span[0] : word.span[1]]
        if edit.action != "keep":
            message = error_messages.unexpected(
                typed, word, (previous_role, previous), edit.expected, vocabulary
            )
            field = "block_type" if previous_role == "size" else edit.role
            if word.terminal == "BLOCK_TYPE" and edit.terminal in edit.expected:
                field = "kind"
                message = msg(
                    "a rail's code has no block type, so {word} does not belong", word=typed
                )
            faults.append(Finding(SYNTAX, "error", field, message, span=word.span))
        previous_role, previous = edit.role if edit.action == "keep" else "", typed
    return faults


def _missing_words(
    edits: Sequence[Edit], words: list[Word], dangling: Word | None, vocabulary: Vocabulary
) -> Finding | None:
    # An unreadable word may well hold the segment that seems to be missing beside it.
    missing = [
        edit
        for edit in edits
        if edit.action == "add"
        and not any(
            word.terminal == STRAY and word.text[0].isalnum()
            for word in words[max(edit.position - 1, 0) : edit.position + 1]
        )
    ]
    if not missing and dangling is None:
        return None
    is_cut = not missing or missing[-1].position == len(words)
    roles = [edit.role for edit in missing]
    position = min(missing[0].position, len(words) - 1) if missing else -1
    span = dangling.span if dangling and is_cut else words[position].span
    message = error_messages.missing(roles, words[-1].text, vocabulary, is_cut=is_cut)
    return Finding(INCOMPLETE_CODE, "error", "", message, span=span)
