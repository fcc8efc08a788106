"""Follow a code past its apparent end: after a comma, into other columns, onto the next lines.

A broken code is put together where that is certain. Where more of a code only may follow, the code
gets the warning `unclear-end`, which suggests the longer one.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Literal, NamedTuple

from railcode.diagnostics import Diagnostic, Span
from railcode.freetext import Item, LineReader
from railcode.freetext.mentions import build_patterns
from railcode.freetext.reader import Candidate
from railcode.freetext.remarks import build_warning, list_errors
from railcode.messages import msg
from railcode.orders.lines import Role
from railcode.orders.rule_ids import JOINED_CODE, UNCLEAR_END
from railcode.orders.search.columns import MAY_HOLD_CODE
from railcode.orders.search.rows import Row
from railcode.syntax.shapes import UNKNOWN_WORD
from railcode.syntax.spelling import normalize_text
from railcode.words import fold, word_lists

# A "wrap" is a line break inside a cell. Across a "gap" a code is never joined, only doubted.
Break = Literal["wrap", "line", "column", "gap"]

LINES_AHEAD = 6  # that a broken code may go on over

_SEPARATORS = ("-", "+", "/")
_MOST_PIECES, _MOST_READINGS = 12, 16
_LONGEST_PIECE = 80  # characters
_WRAP = re.compile(r"( ?[-+/])? *\r?\n")
_QUOTE_MARKS = re.compile(r"(?:\s*>)*\s*")
_CLAUSE = re.compile(r"[^,;:\s][^,;\n]*")
_LINE = re.compile(r"\S[^\r\n]*")
_SURNAME = re.compile(r"\. ?[^\W\d_a-z][^\W\d_A-Z]+$")
_SIZE = re.compile(r"[0-9]{1,2}(?![0-9.,]| \w{2})")


class _Piece(NamedTuple):
    text: str  # with its small letters
    row: Row
    start: int
    role: Role | None = None


class _Join(NamedTuple):
    text: str
    pieces: tuple[_Piece, ...]  # each as far as it was used
    across: Break
    rivals: tuple[str, ...] = ()  # other whole codes that the same pieces make


class Joiner:
    """Joins the pieces of codes, for one catalog."""

    def __init__(self, reader: LineReader) -> None:
        self._reader, self._edges = reader, reader.edges
        self._vocabulary = reader.rulebook.vocabulary
        words = build_patterns(reader.rulebook)
        option = rf"(?:{words.options}{{1,3}}|[IVX]{{1,4}})(?![A-Z0-9])"
        # How more of a whole code can start: an option, end distances or a length.
        self._more = re.compile(
            rf"[-+(/]? ?(?:{option}|[0-9][0-9.,]* ?/ ?[0-9]|(?P<length>[0-9]{{3,5}}(?![0-9.,])))"
            r"|[-+] ?[0-9.,]+ ?-"
        )
        self._mistyped = re.compile(
            rf"(?:[-+](?=[A-Z]|[0-9]+/)|{option}-)[A-Z0-9/.,]{{1,5}}(?:-[A-Z0-9/.,]{{1,7}})*-?"
        )
        # An option among other words, but not that of a bearing's "6204 ZZ" or a price's "€ HT".
        self._option = re.compile(rf"(?<![-+/\w])(?<![0-9€] )(?<!EUR )[-+]?({option})(?![\w'&/])")

    def complete(self, row: Row, below: Sequence[Row], candidate: Candidate) -> Item | None:
        """Return the item that a candidate makes with what follows it, or None if nothing does."""
        mention, (start, end), is_whole = candidate
        front = row.cased[start:end]
        if mention.kind == "near_miss_alone":
            return self._complete_misspelt_series(row, below, (mention.start, mention.end))
        if is_whole:
            return (
                self._extend_whole_code(row, below, candidate) if mention.kind == "series" else None
            )
        places = _list_continuations(row, end, below) if self._may_be_front(front) else ()
        join = next(filter(None, (self._join(front, *each) for each in places)), None)
        if join and _is_certain(join, front):
            return self._build_item(join, row, below, candidate.span)
        if not join and not (mention.kind == "front" and self._has_size(row, below, candidate)):
            return None
        typed = row.get_typed(start, end)
        remarks = [self._warn_of_more(typed, join)] if join else []
        return Item(candidate.span, typed, self._reader.examine(typed), remarks)

    def may_continue_any_code(self, text: str) -> bool:
        """Return whether a cell's text could be more of some whole code in its row."""
        capitals = normalize_text(text).strip()
        is_more = capitals.startswith(("-", "+")) or self._more.match(capitals)
        return bool(is_more or self._option.search(capitals))

    def may_continue_below(self, item: Item, row: Row, below: Row) -> bool:
        """Return whether the next row starts like more of a whole code that fills its cell."""
        column, ends_row = row.cell_at(item.span[0]), not row.text[item.span[1] :].strip()
        for index in (column, 0) if ends_row else (column,):
            text = below.cells[index].strip()
            is_like_more = text.startswith(("-", "+")) or self._more.match(normalize_text(text))
            if is_like_more and self._may_extend(item, _Piece(text, below, 0), "gap"):
                return True
        return False

    def _may_be_front(self, text: str) -> bool:
        """Rule out a text with a typo before its last segment, which nothing after it can fix."""
        words = self._vocabulary.locate_words(normalize_text(text).rstrip("-+/ "))
        return all(word.terminal != UNKNOWN_WORD for word in words[:-1])

    def _complete_misspelt_series(self, row: Row, below: Sequence[Row], span: Span) -> Item | None:
        """Join `SGB | 25 | FL | K1`, if a real series in its place would make a code."""
        typed, series = row.cased[slice(*span)], min(self._vocabulary.symbols["series"])
        across, pieces = next(_list_continuations(row, span[1], below), ("gap", iter(())))
        join = self._join(series, across, pieces) if across == "column" else None
        if join is None or fold(typed) in word_lists().other_prefixes:
            return None
        join = join._replace(text=typed + join.text.removeprefix(series), rivals=())
        return self._build_item(join, row, below, span)

    def _has_size(self, row: Row, below: Sequence[Row], candidate: Candidate) -> bool:
        """Return whether a series that ends its column is plainly one, with a size after it."""
        name = row.text[slice(*candidate.span)]
        if not name.startswith(self._vocabulary.symbols["series"]):
            return False
        firsts = (next(p, None) for _, p in _list_continuations(row, candidate.span[1], below))
        is_distinct = fold(name) not in word_lists().ambiguous_series or "segment" in row.roles
        return is_distinct and any(piece and _SIZE.match(piece.text) for piece in firsts)

    def _extend_whole_code(self, row: Row, below: Sequence[Row], candidate: Candidate) -> Item:
        """Check a whole code. It takes in a next line only if that starts with a hyphen."""
        typed = row.get_typed(*candidate.span)
        item = Item(candidate.span, typed, self._reader.examine(typed))
        join = self._find_longer(item, row, item.span[1], below)
        first = join.pieces[0].text if join else ""
        is_hanging = join and join.across in ("wrap", "line") and first.startswith("-")
        if join and is_hanging and (join.across == "wrap" or not first.startswith("- ")):
            longer = self._build_item(join, row, below, item.span)
            if join.across == "line":  # the hyphen may only mark a list
                longer.remarks.insert(0, warn_of_other_reading(longer.text, typed, self._reader))
            return longer
        item.remarks += self._doubt(item, join)
        return item

    def _build_item(self, join: _Join, row: Row, below: Sequence[Row], span: Span) -> Item:
        """Make an item of a join, and mark what it takes from the rows below."""
        for piece in join.pieces:
            if piece.row is row:
                span = (span[0], piece.start + len(piece.text))
            else:
                piece.row.taken = (piece.start, piece.start + len(piece.text))
        reader, last = self._reader, join.pieces[-1]
        item = Item(span, join.text, reader.examine(join.text))
        rivals = (each for each in join.rivals if reader.examine(each).valid)
        item.remarks += (warn_of_other_reading(join.text, each, reader) for each in rivals)
        rest = below if last.row is row else list(below)[below.index(last.row) + 1 :]
        longer = self._find_longer(item, last.row, last.start + len(last.text), rest)
        item.remarks += self._doubt(item, longer)
        message = (
            msg("it was put together from several columns")
            if join.across == "column"
            else msg("it was put together from several lines")
        )
        note = build_warning(JOINED_CODE, message, join.text).model_copy(
            update={"severity": "note"}
        )
        item.remarks.append(note)
        return item

    def _doubt(self, item: Item, join: _Join | None) -> list[Diagnostic]:
        """Warn of a longer reading, unless that names the same part."""
        longer = self._reader.examine(join.text) if join else None
        is_same = longer is not None and longer.valid and longer.code == item.code
        return [self._warn_of_more(item.text, join)] if join and not is_same else []

    def _warn_of_more(self, code: str, join: _Join) -> Diagnostic:
        longer, added = self._reader.examine(join.text), " ".join(each.text for each in join.pieces)
        message = msg("{added} follows, and may be more of the code", added=added)
        if not longer.valid:
            message = msg(
                "{added} follows, and may be more of the code; {longer} is invalid: {errors}",
                added=added,
                longer=join.text,
                errors=list_errors(longer),
            )
        return build_warning(UNCLEAR_END, message, code, longer, is_on_end=True)

    def _find_longer(self, item: Item, row: Row, end: int, below: Sequence[Row]) -> _Join | None:
        """Find a longer code whose front may be this whole one, which stops at `end`."""
        code = item.text
        for across, pieces in _list_continuations(row, end, below):
            first = next(pieces, None)
            if first is None or not self._may_extend(item, first, across):
                continue
            if join := self._join(code, across, chain([first], pieces), item):
                if self._adds_to(code, join):
                    return join
            elif self._mistyped.fullmatch(first.text) and across != "column":
                return _Join(_glue(code, "-", first.text), (first,), across)
        return self._find_option_further_on(code, row, end)

    def _may_extend(self, item: Item, piece: _Piece, across: Break) -> bool:
        """Return whether a piece starts like more of a code, and not like a label or a name."""
        more, code = self._more.match(normalize_text(piece.text)), item.text
        if more is None:
            return piece.text.startswith(("-", "+")) and bool(self._mistyped.fullmatch(piece.text))
        if more["length"]:
            return item.code is not None and item.code.kind == "block"
        word, rest = piece.text[: more.end()], piece.text[more.end() :]
        if word.islower() and not code.islower():
            return len(word) > 1 and not rest
        is_cut_numeral = self._vocabulary.scan(normalize_text(code))[1][
            -1
        ] == "ROMAN" and across in ("wrap", "line")
        is_label = (
            word.lstrip("- ") in ("X", "V", "I") and piece.role != "segment" and not is_cut_numeral
        )
        is_initial = len(word) == 1 and bool(_SURNAME.match(rest))
        return not is_label and not is_initial and not rest.startswith((")", ":"))

    def _adds_to(self, code: str, join: _Join) -> bool:
        """Tell more of a code from a description that only repeats what the code has."""
        is_new = not set(self._scan(code)).issuperset(self._scan(join.text))
        return is_new or join.across in ("wrap", "line")

    def _scan(self, code: str) -> tuple[str, ...]:
        return tuple(self._vocabulary.scan(normalize_text(code))[0])

    def _find_option_further_on(self, code: str, row: Row, end: int) -> _Join | None:
        """Find an option's symbol among the words after a code, as in "block with MF container"."""
        options = self._option.finditer(row.cased, end, end + _MOST_PIECES * _LONGEST_PIECE)
        for found in islice(options, _MOST_PIECES):
            word, start = found[1], found.start(1)
            column = row.column_at(start)
            role = row.roles[column]
            is_bracketed = row.text[end : found.end() + 1] == f" ({word})" and word not in "IVX"
            if not (role == "segment" or is_bracketed or (word[1:] and role in MAY_HOLD_CODE)):
                continue
            if self._reader.mentions.find_series(row.text, end, start) < start:
                break
            join = _Join(f"{code}-{word}", (_Piece(word, row, start, role),), "gap")
            is_own = row.get_group(column) == row.get_group(row.column_at(end - 1))
            if (
                is_own
                and self._edges.is_whole(normalize_text(join.text))
                and self._adds_to(code, join)
            ):
                return join
        return None

    def _join(
        self, front: str, across: Break, pieces: Iterator[_Piece], whole: Item | None = None
    ) -> _Join | None:
        """Add pieces to a front for as long as they belong, and return the whole code they make.

        A front that is no code stops at its shortest completion, and what surely follows that.
        """
        best: list[_Join] = []
        readings = [_Join(front, (), across)]
        for piece in islice(pieces, _MOST_PIECES):
            is_sure = piece.role in ("segment", "length") or (across, piece.text[:1]) == (
                "wrap",
                "-",
            )
            belongs = not best or (self._may_extend(whole, piece, across) if whole else is_sure)
            if not belongs or self._reader.mentions.starts_series(piece.row.text, piece.start):
                break
            steps = [step for each in readings for step in self._add_piece(each, piece)]
            best = [s for s in steps if self._edges.is_whole(normalize_text(s.text))] or best
            readings = [s for s in steps if s.pieces[-1] == piece][:_MOST_READINGS]
            if across in ("column", "gap"):  # no later piece can complete a word there
                readings = [s for s in readings if self._edges.is_known(normalize_text(s.text))]
            if not readings:
                break
        distinct = {self._scan(each.text): each for each in reversed(best)}
        ranked = [distinct[words] for words in sorted(distinct, key=len)]
        return ranked[0]._replace(rivals=tuple(each.text for each in ranked[1:])) if best else None

    def _add_piece(self, so_far: _Join, piece: _Piece) -> Iterator[_Join]:
        """Add a piece with a hyphen, as after a break at one, and with none, as inside a word."""
        front = so_far.text
        # Columns are cut between segments, unless one field ran over into the next.
        may_be_cut = so_far.across in ("wrap", "line") or ("-" in front and not so_far.pieces)
        has_separator = front.endswith(_SEPARATORS) or piece.text.startswith(_SEPARATORS)
        for glue in ("-", "") if may_be_cut and not has_separator else ("-",):
            cased = _glue(front, glue, piece.text)
            offset = len(cased) - len(piece.text)
            end = self._edges.find_end(normalize_text(cased), cased, 0, len(cased))
            if cased[end:].strip() in _SEPARATORS:
                end = len(cased)
            if end > offset:
                used = piece._replace(text=piece.text[: end - offset])
                yield _Join(cased[:end], (*so_far.pieces, used), so_far.across)


def warn_of_other_reading(code: str, other: str, reader: LineReader) -> Diagnostic:
    """Warn that a code which was broken over lines can be read as another one too."""
    message = msg("it is broken over lines, and may also be read as {other}", other=other)
    return build_warning(UNCLEAR_END, message, code, reader.examine(other), is_on_end=True)


def _glue(front: str, glue: str, piece: str) -> str:
    if piece.startswith(_SEPARATORS):  # some repeat the hyphen after the break
        return front.rstrip("- ") + piece
    return front + piece if front.endswith(_SEPARATORS) else front + glue + piece


def _is_certain(join: _Join, front: str) -> bool:
    """Rule out a lone letter that may be a flag in the next column, or a word of a sentence."""
    last = join.pieces[-1]
    if join.across == "gap" or join.pieces[1:] or last.text[1:]:
        return join.across != "gap"
    if join.across == "column":
        return last.role == "segment"
    rest = last.row.text[last.start + 1 : last.start + 3]
    is_called_for = join.across == "wrap" and front.endswith("-")
    return is_called_for or not (rest[:1] == " " and rest[1:].isalpha())


def _list_continuations(
    row: Row, end: int, below: Sequence[Row]
) -> Iterator[tuple[Break, Iterator[_Piece]]]:
    """Yield each place where the code that stops at `end` may go on, the likeliest first."""
    column = row.column_at(end - 1)
    column_start, column_end = row.columns[column]
    limit = min(column_end, end + _MOST_PIECES * _LONGEST_PIECE)
    ends_column = not row.text[end : min(column_end, end + _LONGEST_PIECE)].strip(" -")
    is_last = column + 1 == len(row.columns)
    if wrap := _WRAP.match(row.text, end, column_end):
        yield "wrap", (_cut(row, *m.span()) for m in _LINE.finditer(row.text, wrap.end(), limit))
    elif not ends_column:
        yield "gap", (_cut_clause(row, *m.span()) for m in _CLAUSE.finditer(row.text, end, limit))
    if not is_last:
        yield "column" if ends_column else "gap", _list_next_columns(row, column)
    if not below or row.has_keys:
        return
    if row.is_padded:
        runs_on = ends_column and row.source.layout == "text"
        yield "line" if runs_on else "gap", _list_lines_below(below, (column_start, end), is_last)
    else:
        yield "gap", _list_cells_below(below, column)
        if row.source.delimiter and column and not row.text[end : end + _LONGEST_PIECE].strip():
            yield "gap", _list_cells_below(below, 0)  # prose that was taken for columns


def _cut(row: Row, start: int, end: int, role: Role | None = None) -> _Piece:
    marks = _QUOTE_MARKS.match(row.text, start, end)
    start = marks.end() if marks else start
    return _Piece(row.cased[start : min(end, start + _LONGEST_PIECE)].rstrip(), row, start, role)


def _cut_clause(row: Row, start: int, end: int) -> _Piece:
    """Cut out a clause, without the "with" that may bring in an option."""
    first, space, _ = row.cased[start:end].partition(" ")
    is_having = space and fold(first) in word_lists().having
    return _cut(row, start + len(first) if is_having else start, end)


def _list_next_columns(row: Row, column: int) -> Iterator[_Piece]:
    """Yield the columns after one, up to the first whose header says that it is something else."""
    group, roles = row.get_group(column), row.roles
    for index in islice(range(column + 1, len(roles)), 2 * _MOST_PIECES):
        if roles[index] not in MAY_HOLD_CODE or row.get_group(index) != group:
            return
        if (piece := _cut(row, *row.columns[index], roles[index])).text:
            yield piece


def _list_lines_below(below: Sequence[Row], span: Span, ends_line: bool) -> Iterator[_Piece]:
    """Yield from each line the column under `span`, or else its first column."""
    for row in below:
        pieces = [p for each in row.columns[:_MOST_PIECES] if (p := _cut(row, *each)).text]
        under = [p for p in pieces if p.start < span[1] and span[0] < p.start + len(p.text)]
        if pieces[1:] and not under and not ends_line:
            return
        yield from (under or pieces)[:1]


def _list_cells_below(below: Sequence[Row], column: int) -> Iterator[_Piece]:
    for row in below:
        if column >= len(row.cells) or not row.cells[column].strip():
            return
        yield _cut(row, *row.cell_spans[column])
