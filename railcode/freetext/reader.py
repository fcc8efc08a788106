"""Find the items in a line: SBC codes, other makers' numbers and guides in words.

Every mention of a series with a number ends up in exactly one item. It is checked as a code, or it
gets an error of its own, or it is skipped for a named reason.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from railcode.catalog import Catalog, per_catalog
from railcode.checking import Examination, examine
from railcode.configurator.solver import Solver
from railcode.diagnostics import Span
from railcode.freetext import remarks
from railcode.freetext.descriptions import Description, propose_code, read_description
from railcode.freetext.edges import EdgeFinder
from railcode.freetext.foreign_numbers import (
    REST_OF_A_WORD,
    add_foreign_numbers,
    get_start_pattern,
)
from railcode.freetext.line import Item, Line
from railcode.freetext.lookalikes import LookalikeFilter, find_link_or_file
from railcode.freetext.mentions import Mention, MentionFinder, build_patterns
from railcode.freetext.quantities import attach_quantities
from railcode.rules import get_rulebook
from railcode.words import Token, fold, word_lists, words_in

_REMEMBERED_CODES = 1024  # an order repeats the same few parts; each costs 5 KB
_CONTEXT = 200  # characters each way
_MOST_UNKNOWN_WORDS = 3  # in a description that has no series to show that it is of a guide
_CAPITALS_AT_THE_END = re.compile(r"[A-Z]{1,20}\Z")
_ONE_WORD = re.compile(r"[A-Z0-9]+(?:[-+/][A-Z0-9]+)*")
_REST_OF_A_CODE = re.compile(r"(?:[-)]?[A-Z0-9]){0,60}")


class Candidate(NamedTuple):
    """A mention, and the span that it would have as a code. `is_whole` is about its shape alone."""

    mention: Mention
    span: Span
    is_whole: bool


# Lets the order search put a code together from what stands in other columns and lines.
Completer = Callable[[Candidate], Item | None]


class Starts(NamedTuple):
    """A line's first mention, and whether anything in it starts like another maker's number."""

    mention: Mention | None
    may_be_foreign: bool


class _Finders(NamedTuple):
    mentions: MentionFinder
    edges: EdgeFinder
    lookalikes: LookalikeFilter
    bare_model: re.Pattern[str]  # a series and a size, with nothing of a code after them


@per_catalog
def _build_finders(catalog: Catalog) -> _Finders:
    rulebook = get_rulebook(catalog)
    mentions, words = MentionFinder(rulebook), build_patterns(rulebook)
    bare_model = re.compile(
        rf"({words.series})(?:[-_ ]{{0,3}}|[- ][^\W\d]+\.? )([0-9]{{1,2}})"
        rf"(?![0-9]| ?-? ?{words.types}\b|[A-KM-WYZ]|[LX][A-Z]|-[0-9.,]+[-L]|\S*{words.preload}"
        r"| ?[-+ ] ?[0-9]{3,}(?![0-9.,]| ?(?:MM|㎜)))"
    )
    return _Finders(mentions, EdgeFinder(rulebook, mentions), LookalikeFilter(rulebook), bare_model)


class LineReader:
    """Reads lines against one catalog. It remembers verdicts, so use one for each language."""

    def __init__(self, catalog: Catalog, *, allow_joints: bool = False) -> None:
        self.catalog, self.rulebook = catalog, get_rulebook(catalog)
        self.mentions, self.edges, self._lookalikes, self.bare_model = _build_finders(catalog)
        self.examine = lru_cache(maxsize=_REMEMBERED_CODES)(
            partial(examine, catalog=catalog, allow_joints=allow_joints)
        )
        self._series = self.rulebook.vocabulary.symbols["series"]
        self._solver = Solver(self.rulebook, allow_joints)

    def read(self, text: str) -> tuple[list[Item], list[Token]]:
        """Return the items of a text with their quantities, and the tokens that are left over."""
        line = Line([text])
        items = self.find_codes(line)
        items = self.add_descriptions(line, items)
        kept = [item for item in items if not item.skipped]
        return kept, attach_quantities(kept, line.tokenize(masked=[item.span for item in kept]))

    def find_starts(self, line: Line) -> Starts:
        """Take a first look at a line. One with no start of either kind has no code."""
        return Starts(self.mentions.find(line.text), bool(get_start_pattern().search(line.text)))

    def find_codes(
        self,
        line: Line,
        complete: Completer | None = None,
        taken: Span | None = None,
        starts: Starts | None = None,
    ) -> list[Item]:
        """Find the codes and other makers' numbers.

        `taken` is the end of a code from above. Pass the line's `starts` if they are known.
        """
        mention, may_be_foreign = starts or self.find_starts(line)
        items = list(self._find_sbc_codes(mention, line, complete, taken or (0, 0)))
        if may_be_foreign:
            items = add_foreign_numbers(items, line, self.examine, [taken] if taken else [])
        return items

    def _find_sbc_codes(
        self, mention: Mention | None, line: Line, complete: Completer | None, taken: Span
    ) -> Iterator[Item]:
        done = 0
        while mention:
            position = mention.end
            if taken[0] <= mention.start < taken[1]:
                position = done = taken[1]
            elif item := self._read_mention(mention, line, complete, done):
                position = done = max(item.span[1], mention.start + 1)
                yield item
            mention = self.mentions.find(line.text, position)

    def _read_mention(
        self, mention: Mention, line: Line, complete: Completer | None, done: int
    ) -> Item | None:
        """Make an item of a mention. `done` is where the item before it ends."""
        if whole := self._find_whole_cell(mention, line):
            item = complete(whole) if complete else None
            return item or self._judge(whole, line, is_glued=False)
        letters = self._find_letters_before(mention, line, done)
        if len(letters) == 1:  # a typo, as in SSBG20
            mention, letters = Mention("near_miss", mention.start - 1, mention.end), ""
        candidate = self._find_candidate(mention, line)
        if reason := find_link_or_file(line.text, *candidate.span):
            is_mention = mention.kind not in ("front", "near_miss_alone")
            skipped = Item(candidate.span, line.get_typed(*candidate.span), skipped=reason)
            return skipped if is_mention else None
        item = complete(candidate) if complete else None
        if item is None and mention.kind not in ("front", "near_miss_alone"):
            item = self._judge(candidate, line, is_glued=bool(letters))
        if item and letters and not item.skipped:
            item.remarks.append(remarks.warn_of_letters_before(item.text, letters))
        return item

    def _find_whole_cell(self, mention: Mention, line: Line) -> Candidate | None:
        """Return the mention's cell if it holds a valid code, written as one word, and no more.

        Such a code needs no search for its end, and is no part of a link or of a file's name.
        """
        span = line.cell_spans[line.cell_at(mention.start)]
        is_whole = mention.start == span[0] and self.examine_whole_cell(line.get_typed(*span))
        return Candidate(mention, span, is_whole=True) if is_whole else None

    def examine_whole_cell(self, text: str) -> Examination | None:
        """Check a text directly. Return None unless it is a guide's valid code, as one word."""
        capitals = text.upper()
        is_one_word = capitals.startswith(self._series) and _ONE_WORD.fullmatch(capitals)
        return checked if is_one_word and (checked := self.examine(text)).valid else None

    def _find_candidate(self, mention: Mention, line: Line) -> Candidate:
        start, limit = mention.start, line.cell_spans[line.cell_at(mention.start)][1]
        end = max(self.edges.find_end(line.text, line.cased, start, limit), start + 1)
        if mention.kind in ("series", "spaced") and line.text[start:end].replace(" ", "").isalpha():
            rest = _REST_OF_A_CODE.match(line.text, mention.end, limit)  # as in "SBG size 25"
            end = rest.end() if rest else end
        return Candidate(mention, (start, end), self.edges.is_whole(line.text[start:end]))

    def _judge(self, candidate: Candidate, line: Line, *, is_glued: bool) -> Item:
        """Check a candidate as a code, unless it is likelier to be something else."""
        mention, (start, end), is_whole = candidate
        typed = line.get_typed(start, end)
        is_sure = is_whole and mention.kind == "series"
        confidence = "strong" if is_sure else self._lookalikes.rate(mention, line, end)
        if confidence == "none" or (is_glued and confidence == "faint"):
            word = REST_OF_A_WORD.match(line.text, mention.end, max(end, mention.end))
            shown = line.get_typed(start, word.end() if word else mention.end).strip()
            stop = self.mentions.find_series(line.text, start + 2, mention.end)  # never swallow one
            return Item((start, stop), shown, skipped="something-else")
        checked = self.examine(typed)
        if confidence == "faint" and not is_whole:
            errors = [each.model_copy(update={"suggestions": ()}) for each in checked.diagnostics]
            return Item((start, end), typed, remarks=errors)
        return Item((start, end), typed, checked)

    def _find_letters_before(self, mention: Mention, line: Line, done: int) -> str:
        """Return the capitals that touch a series, except the maker's name and the unit in 2EA."""
        if mention.kind != "series" or not line.text[mention.start - 1 : mention.start].isalpha():
            return ""
        before = line.cased[max(mention.start - _CONTEXT, done) : mention.start]
        if line.cased[mention.start].islower():
            before = before.upper()
        found = _CAPITALS_AT_THE_END.search(before)
        letters = found[0] if found else ""
        is_counted = before[: -len(letters)][-1:].isdigit()
        is_unit = is_counted and (letters == "X" or fold(letters) in word_lists().pieces)
        return "" if is_unit or letters == self.catalog.facts.maker.upper() else letters

    @staticmethod
    def names_guide(text: str) -> bool:
        """Return whether a text has a word for a rail, a block or a guide."""
        return not word_lists().guide_nouns.isdisjoint(words_in(text[: 2 * _CONTEXT]))

    def add_descriptions(
        self, line: Line, items: list[Item], unread: Sequence[Span] = ()
    ) -> list[Item]:
        """Return the items together with the guides that the line's words describe.

        A bare model such as SBG25 becomes part of its description. The `unread` spans, such as a
        table's prices, are left out.
        """
        codes = [item for item in items if not item.skipped]
        found, span = list(items), (0, len(line.text))
        for index, item in enumerate(codes):
            model = self.bare_model.match(line.text, item.span[0]) if not item.is_valid else None
            if model:
                start = codes[index - 1].span[1] if index else span[0]
                end = min((i.span[0] for i in items if i.span > item.span), default=span[1])
                self._describe_model(item, model, line, (start, end), unread)
        start = codes[-1].span[1] if codes else span[0]
        words = words_in(line.text[start : min(span[1], start + 2 * _CONTEXT)])
        lists = word_lists()
        may_be_item = not codes or (not lists.adding.isdisjoint(words[:4]) and line.is_padded)
        if may_be_item and not lists.guide_nouns.isdisjoint(words):
            start = max([start, *(item.span[1] for item in items)])
            found += self._describe_words(line, (start, span[1]), unread)
        return sorted(found, key=lambda item: item.span)

    def _describe_model(
        self, item: Item, model: re.Match[str], line: Line, span: Span, unread: Sequence[Span]
    ) -> None:
        """Turn a bare model into a guide in words, if the words around it say more."""
        span = (max(span[0], model.start() - _CONTEXT), min(span[1], model.end() + _CONTEXT))
        tokens = line.tokenize(span, masked=[model.span(), *unread])
        code = self.examine(model[1] + model[2]).code  # without a word between, such as "size"
        if code is None or code.size is None:
            return
        known = {"series": code.series, "size": code.size}
        found = read_description(line.cased, tokens, self.catalog, known)
        if found.picks != known:
            column_end = line.columns[line.column_at(model.end() - 1)][1]
            ends = (token.end for token in found.used if token.end <= column_end)
            item.span = (model.start(), max(model.end(), *ends, 0))
            self._fill_in_words(item, found, line)

    def _describe_words(self, line: Line, span: Span, unread: Sequence[Span]) -> list[Item]:
        """Make an item of words with no series, if they plainly describe a guide."""
        lists = word_lists()
        tokens = line.tokenize((span[0], min(span[1], span[0] + 2 * _CONTEXT)), masked=unread)
        found = read_description(line.cased, tokens, self.catalog)
        words = {token.word for token in tokens}
        signs = (
            any(token.kind == "size" for token in tokens),
            not lists.guides.isdisjoint(words),
            "block_type" in found.picks or "series" in found.picks,
            "length_mm" in found.picks,
            found.quantity is not None,
        )
        is_other_product = not lists.other_goods.isdisjoint(words)
        is_plain = len(found.unused) <= _MOST_UNKNOWN_WORDS and not is_other_product
        if "size" not in found.picks or not (is_plain and (signs[0] or sum(signs) > 1)):
            return []
        item = Item((min(t.start for t in found.used), max(t.end for t in found.used)), "")
        self._fill_in_words(item, found, line)
        return [item]

    def _fill_in_words(self, item: Item, found: Description, line: Line) -> None:
        item.text, item.checked, item.description = line.get_typed(*item.span), None, found
        item.quantity, item.has_quantity = found.quantity, found.quantity is not None
        found.proposal = propose_code(found.picks, self._solver)
        proposed = self.examine(found.proposal.code) if found.proposal else None
        item.remarks = [remarks.report_guide_in_words(item.text, found, proposed)]
