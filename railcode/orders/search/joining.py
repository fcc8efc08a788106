"""Putting a broken code together where that is certain, and finding what casts doubt on it."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from railcode.orders.search.edges import Edges
from railcode.orders.search.headers import EXPLAINED
from railcode.orders.search.line_text import LineText
from railcode.orders.search.mentions import Alphabet, Mentions
from railcode.orders.search.sequels import MOST_PIECES, Break, Piece, Sequel, sequels
from railcode.rules import Rulebook
from railcode.syntax.spelling import normalize_text

_SEPARATORS = ("-", "+", "/")
_MOST_READINGS = 16
_LOOK_AHEAD = 500  # characters
_SURNAME = re.compile(r"\. ?[^\W\d_a-z][^\W\d_A-Z]+$")
_SEGMENTS = r"[A-Z0-9/.,]{1,5}(?:-[A-Z0-9/.,]{1,7})*-?"


class Join(NamedTuple):
    text: str
    pieces: tuple[Piece, ...]  # each as far as it was used
    across: Break
    rivals: tuple[str, ...] = ()  # other whole codes that the same pieces make

    @property
    def added(self) -> str:
        return " ".join(piece.text for piece in self.pieces)


class Joiner:
    def __init__(self, rulebook: Rulebook, edges: Edges, mentions: Mentions) -> None:
        abc = Alphabet.of(rulebook)
        self._edges, self._mentions, self._vocabulary = edges, mentions, rulebook.vocabulary
        extra = rf"(?:{abc.extras}{{1,3}}|[IVX]{{1,4}})(?![A-Z0-9])"
        # How more of a code that is already whole can start: an option, end distances or a length.
        self._more = re.compile(
            rf"[-+(/]? ?(?:{extra}|[0-9][0-9.,]* ?/ ?[0-9]|(?P<length>[0-9]{{3,5}}(?![0-9.,])))"
            r"|[-+] ?[0-9.,]+ ?-"
        )
        self._as_a_block = re.compile(rf".*{abc.preload}[^0-9]*")
        self._mistyped = re.compile(rf"(?:[-+](?=[A-Z]|[0-9]+/)|{extra}-){_SEGMENTS}")
        # Among other words, but not as in a bearing's 6204 ZZ or a French price's € HT.
        self._option = re.compile(rf"(?<![-+/\w])(?<![0-9€] )(?<!EUR )[-+]?({extra})(?![\w'&/])")

    def completion(
        self, front: str, text: LineText, end: int, below: Sequence[LineText]
    ) -> Join | None:
        """The whole code that a front which is none makes with what follows it."""
        for sequel in sequels(text, end, below):
            if join := self._longest(front, sequel, is_whole=False):
                return join
        return None

    def extension(
        self, code: str, text: LineText, end: int, below: Sequence[LineText]
    ) -> Join | None:
        """A longer code that a whole one may be the front of."""
        for across, pieces in sequels(text, end, below):
            first = next(pieces, None)
            if first is None or not self._may_extend(code, first, across):
                continue
            sequel = Sequel(across, iter([first, *islice(pieces, MOST_PIECES)]))
            if join := self._longest(code, sequel, is_whole=True):
                if self._adds_to(code, join):
                    return join
                continue
            if self._mistyped.fullmatch(first.text) and across != "column":
                return Join(_glued(code, "-", first.text), (first,), across)
        return self._with_an_option_further_on(code, text, end)

    def _may_extend(self, code: str, piece: Piece, across: Break) -> bool:
        more = self._more.match(normalize_text(piece.text))
        if more is None:
            return piece.text.startswith(("-", "+")) and bool(self._mistyped.fullmatch(piece.text))
        if more["length"]:
            return bool(self._as_a_block.fullmatch(normalize_text(code)))
        word, rest = piece.text[: more.end()], piece.text[more.end() :]
        if word.islower() and not code.islower():
            return len(word) > 1 and not rest
        is_cut_numeral = code[-1] in "XVI" and across in ("wrap", "line")
        # An axis, a tick or the writer.
        is_label = word in ("X", "V", "I") and piece.role != "segment" and not is_cut_numeral
        is_an_initial = len(word) == 1 and bool(_SURNAME.match(rest))
        return not is_label and not is_an_initial and not rest.startswith((")", ":"))

    def _adds_to(self, code: str, join: Join) -> bool:
        """A description, or a column of options, may well repeat what the code has."""
        had = self._words(code)
        return not set(had).issuperset(self._words(join.text)) or join.across in ("wrap", "line")

    def _with_an_option_further_on(self, code: str, text: LineText, end: int) -> Join | None:
        limit = min(end + _LOOK_AHEAD, len(text.text))
        for found in islice(self._option.finditer(text.cased, end, limit), MOST_PIECES):
            word, start = found[1], found.start(1)
            column = text.column_at(start)
            role = text.roles[column]
            is_bracketed = text.text[end : found.end() + 1] == f" ({word})" and word not in "IVX"
            if not (role == "segment" or is_bracketed or (word[1:] and role not in EXPLAINED)):
                continue
            if self._mentions.next_series(text.text, end, start) < start:
                break
            join = Join(f"{code}-{word}", (Piece(word, text, start, role),), "gap")
            is_own = text.group_of(column) == text.group_of(text.column_at(end - 1))
            if (
                is_own
                and self._edges.is_whole(normalize_text(join.text))
                and self._adds_to(code, join)
            ):
                return join
        return None

    def _longest(self, front: str, sequel: Sequel, *, is_whole: bool) -> Join | None:
        """Of a front that is no whole code, the shortest completion and what surely follows it."""
        best: list[Join] = []
        open_ends = [Join(front, (), sequel.across)]
        for piece in islice(sequel.pieces, MOST_PIECES):
            if self._mentions.starts_a_series(piece.line.text, piece.start):
                break
            if best and not is_whole and not _is_sure_to_follow(piece, best[0]):
                break
            if best and is_whole and not self._may_extend(front, piece, sequel.across):
                break
            steps = [step for each in open_ends for step in self._steps(each, piece)]
            whole = [step for step in steps if self._edges.is_whole(normalize_text(step.text))]
            best = whole or best
            open_ends = [s for s in steps if s.pieces[-1] == piece][:_MOST_READINGS]
            if sequel.across in ("column", "gap"):  # where no later piece can mend a word
                open_ends = [
                    each for each in open_ends if self._edges.is_known(normalize_text(each.text))
                ]
            if not open_ends:
                break
        if not best:
            return None
        readings = {self._words(each.text): each for each in reversed(best)}
        first, *rivals = (readings[words] for words in sorted(readings, key=len))
        return first._replace(rivals=tuple(each.text for each in rivals))

    def _words(self, code: str) -> tuple[str, ...]:
        return tuple(self._vocabulary.scan(normalize_text(code))[0])

    def _steps(self, so_far: Join, piece: Piece) -> Iterator[Join]:
        """With a hyphen, as where a line is broken at one, and with none, as inside a word."""
        front = so_far.text
        # Columns are parted at segments, unless one field ran over into the next.
        may_be_cut = so_far.across in ("wrap", "line") or ("-" in front and not so_far.pieces)
        is_parted = front.endswith(_SEPARATORS) or piece.text.startswith(_SEPARATORS)
        for glue in ("-", "") if may_be_cut and not is_parted else ("-",):
            cased = _glued(front, glue, piece.text)
            offset = len(cased) - len(piece.text)
            end = self._edges.end(normalize_text(cased), cased, 0, len(cased))
            if cased[end:].strip() in _SEPARATORS:
                end = len(cased)
            if end > offset:
                used = piece._replace(text=piece.text[: end - offset])
                yield Join(cased[:end], (*so_far.pieces, used), so_far.across)


def _glued(front: str, glue: str, piece: str) -> str:
    if piece.startswith(_SEPARATORS):  # some repeat the hyphen after the break
        return front.rstrip("- ") + piece
    return front + piece if front.endswith(_SEPARATORS) else front + glue + piece


def _is_sure_to_follow(piece: Piece, join: Join) -> bool:
    return piece.role in ("segment", "length") or (
        join.across == "wrap" and piece.text.startswith("-")
    )
