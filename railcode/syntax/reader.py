"""Read a text into the fields of an order code, and report the faults in how it is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from railcode.diagnostics import INCOMPLETE_CODE, OPTION_CONFLICT, SYNTAX, Finding, Span
from railcode.fields import END_DISTANCES, FIELDS, OPTION_FIELDS, Kind, OrderCode
from railcode.messages import Message, msg
from railcode.support.limits import CODE_CHARACTERS, PADDED_CODE_CHARACTERS
from railcode.syntax import error_messages
from railcode.syntax.scanner import FIELD_OF_ROLE, ScannedWord, Vocabulary
from railcode.syntax.shapes import UNKNOWN_WORD, Edit, find_nearest_shape, parse_shape
from railcode.syntax.spelling import list_typed_indexes, normalize_text, to_typed_span

START_TERMINALS = frozenset({"SERIES", "BELLOWS", "TAPE", "CAP", "GREASE_FITTING"})
_NO_FIELDS: frozenset[str] = frozenset()
_EMPTY_FIELDS: dict[str, Any] = dict.fromkeys(OrderCode._fields)
_ASSEMBLY_DEFAULTS = _EMPTY_FIELDS | {"count": 1, "rails": 1}


@dataclass(slots=True)  # not frozen, which would slow every check
class Reading:
    """What could be read from a text, with its syntax faults. `code` is None if nothing could."""

    text: str
    vocabulary: Vocabulary
    code: OrderCode | None
    faults: Sequence[Finding] = ()
    roles: Sequence[str] = ()  # the grammar role of each word; "" for a skipped word
    unsure: frozenset[str] = _NO_FIELDS  # fields that are missing, unreadable or perhaps cut
    words: Sequence[str] = ()
    places: Sequence[Span] = ()  # of the words; kept only if the text needed recovery

    def spans(self) -> dict[str, Span]:
        """Return the span of each field in the text as typed."""
        meanings = self.vocabulary.interpret(self.roles, self.words)
        fields, places = list(map(itemgetter(0), meanings)), self._locate()
        spans = dict(zip(fields, places, strict=False))
        if len(spans) == len(fields) and "" not in spans:
            return spans  # the fast path: each word is a field of its own
        spans.clear()
        for role, named, span in zip(self.roles, fields, places, strict=False):
            field = "length_mm" if role == "unit" else named
            if field not in spans:
                spans[field] = span
            elif field in ("length_mm", END_DISTANCES):
                spans[field] = (spans[field][0], span[1])
        spans.pop("", None)
        return spans

    def _locate(self) -> Sequence[Span]:
        if self.places or not self.words:
            return self.places
        if self.text.isascii():
            return _find_spans(self.words, self.text.upper())
        return [word.span for word in _locate_words(self.text, self.vocabulary)]


def read_code(text: str, vocabulary: Vocabulary) -> Reading:
    """Read a text as an order code.

    A faulty text gives a `Reading` with faults, never an exception.
    """
    if len(text) > CODE_CHARACTERS and is_too_long(text):
        message = msg(
            "longer than the limit of {limit} characters for a code", limit=CODE_CHARACTERS
        )
        return _make_failed_reading(text, vocabulary, message, (0, len(text)))
    words, shape = vocabulary.scan(normalize_text(text))
    if found := parse_shape(shape):
        fields, problems = _read_fields(found.roles, words, vocabulary)
        if not problems:
            code = _build_code(found.kind, fields)
            return Reading(text, vocabulary, code, (), found.roles, _NO_FIELDS, words)
    return _read_with_recovery(text, vocabulary)


def is_too_long(text: str) -> bool:
    """Tell whether a text is over the length limit for a code. Some padding is allowed."""
    return len(text) > PADDED_CODE_CHARACTERS or len(text.strip()) > CODE_CHARACTERS


def _locate_words(text: str, vocabulary: Vocabulary) -> list[ScannedWord]:
    """Return the text's words, with spans that index the text as typed."""
    words = vocabulary.locate_words(normalize_text(text))
    if text.isascii():
        return words
    origin = list_typed_indexes(text)
    return [w._replace(span=to_typed_span(w.span, origin)) for w in words]


def _find_spans(words: Sequence[str], text: str) -> list[Span]:
    """Return the span of each word in a text that has only separators between them."""
    places, end = [], 0
    for word in words:
        start = text.index(word, end)
        end = start + len(word)
        places.append((start, end))
    return places


def _read_fields(
    roles: Sequence[str], words: Sequence[str], vocabulary: Vocabulary
) -> tuple[dict[str, Any], list[tuple[int, Finding]]]:
    """Return the value of each field, and the faults with the index of the word at fault."""
    fields = dict(vocabulary.interpret(roles, words))
    if len(fields) == len(roles) and all(fields.values()) and END_DISTANCES not in fields:
        fields.pop("", None)
        return fields, []  # the fast path: each field is given once, with a valid value

    fields, problems, ends = {}, [], []
    for position, (field, value) in enumerate(vocabulary.interpret(roles, words)):
        word = words[position]
        if field in fields:
            problems.append((position, _report_repeated(field, word, fields[field])))
        elif field:
            if value is None:
                bad = Finding(
                    SYNTAX, "error", field, error_messages.describe_bad_value(field, word)
                )
                problems.append((position, bad))
            if field != END_DISTANCES:
                fields[field] = value
                continue
            ends.append(value)
            if len(ends) > 1:
                fields[field] = None if None in ends else tuple(ends)
    return fields, problems


def _report_repeated(field: str, word: str, first: object) -> Finding:
    """Report a field that is given twice: a conflict if it is two different block options."""
    if field in OPTION_FIELDS and FIELDS[field].part == "block" and word != first:
        values = {"option": FIELDS[field].label, "first": first, "second": word}
        message = msg("a block takes one {option}, not both {first} and {second}", **values)
        return Finding(OPTION_CONFLICT, "error", field, message, second_symbol=word)
    second_symbol = "".join(word.split()) if isinstance(first, str) else None
    return Finding(
        SYNTAX,
        "error",
        field,
        error_messages.describe_repeated_segment(field, word),
        second_symbol=second_symbol,
    )


def _build_code(kind: Kind, fields: dict[str, Any]) -> OrderCode:
    """Build an `OrderCode`. An assembly has one block and one rail unless it says otherwise."""
    in_order = (_ASSEMBLY_DEFAULTS if kind == "assembly" else _EMPTY_FIELDS) | fields
    in_order["kind"] = kind
    return OrderCode._make(in_order.values())


def _make_failed_reading(
    text: str, vocabulary: Vocabulary, message: Message, span: Span
) -> Reading:
    """Return a reading with no code and one syntax error."""
    return Reading(text, vocabulary, None, [Finding(SYNTAX, "error", "", message, span=span)])


def _read_with_recovery(text: str, vocabulary: Vocabulary) -> Reading:
    """Read a text that did not parse as the nearest shape that does, and report each fault."""
    words = _locate_words(text, vocabulary)
    dangling = words.pop() if _ends_in_half_a_word(words, vocabulary) else None
    first = next((w for w in words if w.terminal != "MAKER" and w.text[0].isalnum()), None)
    starts_with_series = first is not None and first.terminal in START_TERMINALS
    nearest = (
        find_nearest_shape(tuple(word.terminal for word in words)) if starts_with_series else None
    )
    kind, edits = nearest or ("model", ())
    roles = [edit.role if edit.action == "keep" else "" for edit in edits if edit.action != "add"]
    texts, places = [word.text for word in words], [word.span for word in words]
    fields, problems = _read_fields(roles, texts, vocabulary)
    if "series" not in fields:
        return _make_failed_reading(
            text, vocabulary, *error_messages.describe_non_code(text, first, vocabulary)
        )

    faults = [finding._replace(span=words[position].span) for position, finding in problems]
    faults += _report_unexpected_words(text, edits, words, vocabulary)
    if kind == "model" and faults:
        kind = "block"
    if missing := _report_missing_words(edits, words, dangling, vocabulary):
        faults.append(missing)
    faults.sort(key=lambda fault: fault.span or (0, 0))

    unsure = {FIELD_OF_ROLE.get(edit.role, edit.role) for edit in edits if edit.action != "keep"}
    unsure |= {field for field, value in fields.items() if value is None}
    if "preload" not in fields:
        unsure.add("preload")
    if edits[-1].action == "add" and not dangling and words[-1].terminal == "NUMBER":
        unsure.add(FIELD_OF_ROLE.get(roles[-1], roles[-1]))  # the last number may have lost digits
    if edits[1:] and edits[1].action == "skip" and words[1].text[0].isalnum():
        unsure.add("size")  # the size was in the unreadable word; a later number was taken for it
        fields.pop("size", None)
    if any(edit.action == "skip" and edit.terminal == "NUMBER" for edit in edits):
        unsure.add("length_mm")  # the wrong number may have been read as the length
    code, unsure_fields = _build_code(kind, fields), frozenset(unsure if faults else ())
    return Reading(text, vocabulary, code, faults, roles, unsure_fields, texts, places)


def _ends_in_half_a_word(words: list[ScannedWord], vocabulary: Vocabulary) -> bool:
    """Tell whether the last word looks like the start of a longer one, cut short.

    In the place of the accuracy, a letter such as M is a wrong grade and not the start of MF.
    """
    is_after_length = [word.terminal for word in words[-3:-1]] == ["PRELOAD", "NUMBER"]
    is_wrong_grade = is_after_length and words[-1].text.isalpha()
    return len(words) > 1 and vocabulary.is_cut_short(words[-1]) and not is_wrong_grade


def _report_unexpected_words(
    text: str, edits: Sequence[Edit], words: list[ScannedWord], vocabulary: Vocabulary
) -> list[Finding]:
    """Return a syntax error for each word that the recovery had to skip or replace."""
    faults = []
    previous_role, previous = "", ""
    for edit in edits:
        if edit.action == "add":
            continue
        word = words[edit.position]
        typed = text[word.span[0] : word.span[1]]
        if edit.action != "keep":
            message = error_messages.describe_unexpected_word(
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


def _report_missing_words(
    edits: Sequence[Edit],
    words: list[ScannedWord],
    dangling: ScannedWord | None,
    vocabulary: Vocabulary,
) -> Finding | None:
    """Return one finding for all the segments that the code lacks, or None if it lacks none.

    `dangling` is the half word that the text ends in, if any.
    """
    # An unreadable word may contain the segment that seems to be missing next to it.
    missing = [
        edit
        for edit in edits
        if edit.action == "add"
        and not any(
            word.terminal == UNKNOWN_WORD and word.text[0].isalnum()
            for word in words[max(edit.position - 1, 0) : edit.position + 1]
        )
    ]
    if not missing and dangling is None:
        return None
    is_cut = not missing or missing[-1].position == len(words)
    roles = [edit.role for edit in missing]
    position = min(missing[0].position, len(words) - 1) if missing else -1
    span = dangling.span if dangling and is_cut else words[position].span
    message = error_messages.describe_missing_segments(
        roles, words[-1].text, vocabulary, is_cut=is_cut
    )
    return Finding(INCOMPLETE_CODE, "error", "", message, span=span)
