"""Deciding the fate of each mention in a line."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from railcode.checking import Result
from railcode.diagnostics import Diagnostic, Span
from railcode.orders.search import remarks
from railcode.orders.search.disagreements import Disagreements
from railcode.orders.search.edges import Edges
from railcode.orders.search.fates import Checked, Fate, Passed, Questioned, with_remarks
from railcode.orders.search.joining import Join, Joiner
from railcode.orders.search.likeness import Resemblance
from railcode.orders.search.line_text import LineText
from railcode.orders.search.links import naming
from railcode.orders.search.mentions import Mention, Mentions
from railcode.orders.search.rails_in_words import RailsInWords
from railcode.orders.search.sequels import sequels
from railcode.orders.search.words import REST_OF_A_WORD, folded, known_words
from railcode.rules import Rulebook
from railcode.syntax.spelling import normalize_text

_CAPITALS_AT_THE_END = re.compile(r"[A-Z]{1,20}\Z")
_ONE_WORD = re.compile(r"[A-Z]+[0-9]+[A-Z]*(?:-[A-Z0-9/.]+)+(?<![/.])")
_REST_OF_A_CODE = re.compile(r"(?:[-)]?[A-Z0-9]){0,60}")
_END_DISTANCE = re.compile(r"[^\t\n]{0,30}?\bG[12]? ?[=:] ?[0-9]")
_LENGTH = re.compile(
    r"[ ,]*(?:L ?[=:]? ?[0-9]{3}|[0-9]{3,5} ?MM\b|[X×*/] ?(?:[2-9][0-9]{2}|[0-9]{4})\b)"
)
_SIZE = re.compile(r"[0-9]{1,2}(?![0-9.,]| \w{2})")


class Toolkit:
    """The parts of the search that depend on the catalog alone, and are costly to build."""

    def __init__(self, rulebook: Rulebook) -> None:
        self.series = rulebook.vocabulary.symbols["series"]
        self.maker = rulebook.catalog.facts.maker.upper()
        self.mentions = Mentions(rulebook)
        self.edges = Edges(rulebook, self.mentions)
        self.joiner = Joiner(rulebook, self.edges, self.mentions)
        self.disagreements = Disagreements(rulebook, self.mentions)
        self.resemblance = Resemblance(rulebook)
        self.rails_in_words = RailsInWords(rulebook, self.mentions)


kit_of = lru_cache(maxsize=16)(Toolkit)


class Judge:
    def __init__(self, kit: Toolkit, check: Callable[[str], Result]) -> None:
        self._kit, self._check = kit, check

    def fates(self, text: LineText, first: Mention, below: Sequence[LineText]) -> Iterator[Fate]:
        """Of `first` and each later mention. One that lies within a code is a part of that code."""
        mention: Mention | None = first
        done = 0
        while mention:
            taken, position = text.taken or (0, 0), mention.end
            if taken[0] <= mention.start < taken[1]:
                position = done = taken[1]
            elif mention.kind == "in_columns":
                if joined := self._mistyped_in_columns(mention, text, below):
                    position = done = joined.span[1]
                    yield joined
            elif mention.kind != "front" or self._has_a_number(mention, text, below):
                fate = self._fate_of(mention, text, below, done)
                position = done = max(fate.span[1], mention.start + 1)
                yield fate
            mention = self._kit.mentions.first(text.text, position)

    def _fate_of(
        self, mention: Mention, text: LineText, below: Sequence[LineText], done: int
    ) -> Fate:
        kit, cell = self._kit, text.cells[text.cell_at(mention.start)]
        # The commonest case needs no search for its edges: a valid code is all of its cell.
        is_alone = mention.kind == "series" and mention.start == cell[0]
        if (
            is_alone
            and _ONE_WORD.fullmatch(text.text, *cell)
            and self._check(text.as_typed(*cell)).valid
        ):
            return self._whole_code(text, *cell, below)
        glued = self._letters_before(mention, text, done)
        if len(glued) == 1:  # a slip of the finger, as in SSBG20
            mention, glued = Mention("near_miss", mention.start - 1, mention.end), ""
        start, cell_end = mention.start, cell[1]
        end = max(kit.edges.end(text.text, text.cased, start, cell_end), start + 1)
        if mention.kind in ("series", "spaced") and text.text[start:end].replace(" ", "").isalpha():
            rest = _REST_OF_A_CODE.match(text.text, mention.end, cell_end)  # as in SBG size 25
            end = rest.end() if rest else end
        typed = text.as_typed(start, end)
        if reason := naming(text.text, start, end):
            return Passed((start, end), typed, reason)
        if kit.edges.is_whole(text.text[start:end]) and mention.kind == "series":
            fate: Fate = self._whole_code(text, start, end, below)
        else:
            fate = self._fate_of_a_fragment(mention, text, end, below, is_glued=bool(glued))
        if glued and not isinstance(fate, Passed):
            return with_remarks(fate, remarks.is_glued(fate.text, glued))
        return fate

    def _fate_of_a_fragment(
        self,
        mention: Mention,
        text: LineText,
        end: int,
        below: Sequence[LineText],
        *,
        is_glued: bool,
    ) -> Fate:
        """Of all but the whole code of a guide."""
        kit, start = self._kit, mention.start
        typed, front = text.as_typed(start, end), text.cased[start:end]
        is_whole = kit.edges.is_whole(normalize_text(front))
        join = None if is_whole else kit.joiner.completion(front, text, end, below)
        if join and _is_certain(join, front):
            return self._joined_code(join, text, start, end, below)
        likeness = "strong" if join else kit.resemblance.of(mention, text, end)
        if mention.kind == "front" and not join and self._is_distinct(front, text):
            likeness = "strong"
        if likeness == "none" or (is_glued and likeness == "faint"):
            rest = REST_OF_A_WORD.match(text.text, mention.end, max(end, mention.end))
            shown = text.as_typed(start, rest.end() if rest else mention.end).strip()
            # What is passed over must not take a series with it.
            stop = kit.mentions.next_series(text.text, start + 2, mention.end)
            return Passed((start, stop), shown, "something-else")
        if is_whole:
            return self._whole_code(text, start, end, below)
        if not join and (rail := kit.rails_in_words.at(text, start, end)):
            typed = text.as_typed(start, rail.end)
            coded = self._check(rail.code) if rail.code else None
            return Questioned(
                (start, rail.end), typed, (remarks.in_words(typed, rail, coded),), coded
            )
        result = self._check(typed)
        if likeness == "faint":
            bare = tuple(each.model_copy(update={"suggestions": ()}) for each in result.diagnostics)
            return Questioned((start, end), typed, bare)
        doubts = (remarks.may_go_on(typed, join.added, self._check(join.text)),) if join else ()
        return Checked((start, end), typed, result, doubts)

    def _whole_code(
        self, text: LineText, start: int, end: int, below: Sequence[LineText]
    ) -> Checked:
        typed = text.as_typed(start, end)
        result = self._check(typed)
        join = self._kit.joiner.extension(text.cased[start:end], text, end, below)
        if join and join.across in ("wrap", "line") and _hangs_on_a_hyphen(join):
            code = self._joined_code(join, text, start, end, below)
            if join.across == "wrap":
                return code
            doubt = remarks.may_be_otherwise(code.text, result)  # the hyphen may mark a list
            return code._replace(remarks=(doubt, *code.remarks))
        doubts = self._doubts(typed, result, join)
        if result.kind == "block" and _LENGTH.match(text.text, end):
            doubts += (remarks.length_follows(typed),)
        if result.kind != "block" and "/" not in typed and _END_DISTANCE.match(text.text, end):
            doubts += (remarks.end_distances_follow(typed),)
        doubts = doubts or self._disagreement(result, text, (start, end))
        return Checked((start, end), typed, result, doubts)

    def _disagreement(self, code: Result, text: LineText, span: Span) -> tuple[Diagnostic, ...]:
        words = self._kit.disagreements.beside(code, text, span)
        return (remarks.disagrees(code.input, words),) if words else ()

    def _mistyped_in_columns(
        self, name: Mention, text: LineText, below: Sequence[LineText]
    ) -> Checked | None:
        """A near miss alone in its column, where a series would make a code with the next ones."""
        typed, series = text.cased[name.start : name.end], min(self._kit.series)
        join = self._kit.joiner.completion(series, text, name.end, below)
        if join is None or join.across != "column" or folded(typed) in known_words().other_prefixes:
            return None
        join = join._replace(text=typed + join.text.removeprefix(series), rivals=())
        return self._joined_code(join, text, name.start, name.end, below)

    def _joined_code(
        self, join: Join, text: LineText, start: int, end: int, below: Sequence[LineText]
    ) -> Checked:
        for piece in join.pieces:
            if piece.line is text:
                end = piece.end
            else:
                piece.line.taken = (piece.start, piece.end)
        last, result = join.pieces[-1], self._check(join.text)
        after = ""
        if last.line is not text:
            below = list(below)[below.index(last.line) + 1 :]
            after = last.line.cased[
                last.end : last.line.columns[last.line.column_at(last.start)][1]
            ]
        more = self._kit.joiner.extension(join.text, last.line, last.end, below)
        valid = (each for each in map(self._check, join.rivals) if each.valid)
        rivals = (remarks.may_be_otherwise(join.text, each) for each in valid)
        told = (*rivals, *self._doubts(join.text, result, more), remarks.was_joined(join))
        return Checked((start, end), join.text, result, told, after)

    def _doubts(self, code: str, result: Result, join: Join | None) -> tuple[Diagnostic, ...]:
        if join is None:
            return ()
        longer = self._check(join.text)
        is_same_part = longer.valid and longer.canonical == result.canonical
        return () if is_same_part else (remarks.may_go_on(code, join.added, longer),)

    def _letters_before(self, mention: Mention, text: LineText, done: int) -> str:
        """Capitals that touch a series, other than the maker's name or the unit in 2EA."""
        if mention.kind != "series" or not text.text[mention.start - 1 : mention.start].isalpha():
            return ""
        before = text.cased[max(mention.start - 21, done) : mention.start]
        if text.cased[mention.start].islower():
            before = before.upper()
        found = _CAPITALS_AT_THE_END.search(before)
        letters = found[0] if found else ""
        is_counted = before[: -len(letters)][-1:].isdigit()
        is_unit = is_counted and (letters == "X" or folded(letters) in known_words().pieces)
        return "" if is_unit or letters == self._kit.maker else letters

    def _has_a_number(self, front: Mention, text: LineText, below: Sequence[LineText]) -> bool:
        """Whether the letters that end a line or a column are a mention at all."""
        name = text.cased[front.start : front.end]
        if name.upper().startswith(tuple(self._kit.series)):
            pieces = (next(each.pieces, None) for each in sequels(text, front.end, below))
            if any(piece and _SIZE.match(piece.text) for piece in pieces):
                return True
        return self._kit.joiner.completion(name, text, front.end, below) is not None

    def _is_distinct(self, series: str, text: LineText) -> bool:
        """Whether a series in a column of its own can be nothing else."""
        return folded(series) not in known_words().ambiguous_series or "segment" in text.roles


def _is_certain(join: Join, front: str) -> bool:
    """A lone letter in the next column may be a flag, and one before more words may be a word."""
    last = join.pieces[-1]
    if join.across == "gap":
        return False
    if len(join.added) > 1:
        return True
    rest = last.line.text[last.end : last.end + 2]
    if join.across == "column":
        return last.role == "segment"
    is_called_for = join.across == "wrap" and front.endswith("-")
    return is_called_for or not (rest[:1] == " " and rest[1:].isalpha())


def _hangs_on_a_hyphen(join: Join) -> bool:
    piece = join.pieces[0].text
    return piece.startswith("-") and (join.across == "wrap" or not piece.startswith("- "))
