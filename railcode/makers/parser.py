"""Parse one part number of another maker, using that maker's lark grammar.

Part numbers have no separators, and one letter can mean several things: HIWIN's H is a shape, a
length and an accuracy class. So no lexer can split it before parsing. `Grammar` turns the lark
grammar into a table of states, and `parse_part_number` tries every word that may come next in each
state. Every reading has a cost, mostly for the text that it skips. The cheapest one wins.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from operator import attrgetter
from typing import Literal, NamedTuple

from lark import Lark, Token, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from railcode.makers import rows
from railcode.makers.library import WORD_CHARACTER, Maker

StartRule = Literal["guide", "rail"]  # "guide" is a block, with or without its rail
_START_RULES: tuple[StartRule, ...] = ("guide", "rail")
_ParserState = tuple[int, ...]

_END = "$END"  # lark's terminal for the end of the text

# The fields that together spell a model's name.
MODEL_FIELDS = frozenset({"series", "shape", "size", "body", "mounting", "block_type", "rail_type"})
REPEATABLE_FIELDS = frozenset({"option", "rail_option", "material", "special", "end_distance"})
UNREAD = "unread"  # the field of text that was not understood

# An unbroken run of letters and digits, which may include a decimal mark.
RUN = re.compile(rf"(?:{WORD_CHARACTER}|(?<=[0-9])[.,](?=[0-9]))+|[\u2e80-\ud7ff]+")
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_INSIDE_DIGITS = re.compile(r"(?<=[0-9])[.,]?[0-9]|(?<=[0-9][.,])[0-9]")

# The costs that rank the readings. Each word costs 1, so ZZ is read as one word if possible.
# A gap is text that is skipped in the middle of a number.
_COST_PER_SKIPPED_CHARACTER = 10
_COST_PER_GAP = 15  # above a character's, so one letter in unknown text is not read as a symbol
_COST_OF_UNKNOWN_MODEL = 20  # below a one-letter gap, so HSR15CA is not HSR15C and a stray A
_MOST_GAPS, _LONGEST_GAP = 2, 4  # beyond these limits, reading on would be guessing
_LONGEST_SYMBOL = 3  # letters, as in FCR


class TaggedWord(NamedTuple):
    """A piece of text, tagged with the field that it fills, such as `size` or `preload`.

    `start` and `end` are positions in the normalized text. `symbol` is its row in symbols.csv.
    """

    field: str
    start: int
    end: int
    text: str
    symbol: rows.MakerSymbol | None = None


class Grammar:
    """A maker's lark grammar, as a table of which terminal may follow in each parser state.

    In the grammar, a rule that wraps one terminal gives the field's name. A terminal that is only
    declared stands for that field's symbols in symbols.csv.
    """

    def __init__(self, maker: Maker) -> None:
        parser = Lark.open(str(maker.grammar), parser="lalr", start=list(_START_RULES))
        self._patterns = {
            each.name: re.compile(each.pattern.to_regexp()) for each in parser.terminals
        }
        self._fields = {
            str(rule.expansion[0].name): str(rule.alias or rule.origin.name)
            for rule in parser.rules
            if len(rule.expansion) == 1 and rule.expansion[0].is_term
        }
        self._symbols: dict[tuple[str, str], list[rows.MakerSymbol]] = {}
        for row in maker.symbols:
            if row.symbol:
                self._symbols.setdefault((row.field, row.symbol[0]), []).append(row)
        self._transitions: dict[_ParserState, dict[str, _ParserState]] = {}
        self.start_states = {
            start: self._add_states(parser.parse_interactive("", start)) for start in _START_RULES
        }

    def may_end(self, state: _ParserState) -> bool:
        """Return whether a part number may end in this state."""
        return _END in self._transitions[state]

    def match_next_words(
        self, state: _ParserState, text: str, at: int, series: str
    ) -> Iterator[tuple[TaggedWord, _ParserState]]:
        """Yield each word that matches the text at `at` and may come next, with the next state."""
        for terminal, after in self._transitions[state].items():
            if terminal == _END:
                continue
            field = self._fields[terminal]
            if pattern := self._patterns.get(terminal):
                if match := pattern.match(text, at):
                    yield TaggedWord(field, at, match.end(), match[0]), after
                continue
            for row in self._symbols.get((field, text[at]), ()):
                is_here = text.startswith(row.symbol, at) and row.after in text[:at]
                if is_here and row.applies_to(series):
                    yield TaggedWord(field, at, at + len(row.symbol), row.symbol, row), after

    def _add_states(self, parse: InteractiveParser) -> _ParserState:
        """Add the parser's current state and every later one to the table. Return its key.

        Part numbers do not nest, so there are few states.
        """
        state = tuple(parse.parser_state.state_stack)
        if state not in self._transitions:
            transitions = self._transitions[state] = {}
            for terminal in sorted(name for name in parse.choices() if name.isupper()):
                after = parse.copy(deepcopy_values=False)
                try:
                    after.feed_token(Token(terminal, ""))
                except UnexpectedToken:
                    continue
                transitions[terminal] = () if terminal == _END else self._add_states(after)
        return state


@lru_cache(maxsize=32)
def load_grammar(maker: Maker) -> Grammar:
    """Return the maker's grammar, building it on first use."""
    return Grammar(maker)


class PartNumber(NamedTuple):
    """A parsed part number of a block, an assembly or a rail.

    `rule` is the grammar rule that matched, and `words` are the pieces of the number in order.
    """

    maker: Maker
    rule: StartRule
    words: tuple[TaggedWord, ...]

    def find_word(self, field: str) -> TaggedWord | None:
        """Return the first word that fills this field, or None."""
        return next((word for word in self.words if word.field == field), None)

    @property
    def series(self) -> str:
        """The symbol of the series, such as HG."""
        return next(word.text for word in self.words if word.field == "series")

    @property
    def size(self) -> int:
        """The nominal size, or 0 if the number has none."""
        word = self.find_word("size")
        return int(parse_numeric_value(word)) if word else 0

    @property
    def name(self) -> str:
        """The model's name as the tables spell it: with no options and no leading zeros."""
        named = (word for word in self.words if word.field in MODEL_FIELDS)
        return "".join(word.text.lstrip("0") or "0" for word in named)

    @property
    def is_bare(self) -> bool:
        """Whether the number is only a model's name, with no options, count or length."""
        return all(word.field in MODEL_FIELDS for word in self.words)

    @property
    def block(self) -> rows.MakerBlock | None:
        """The block's row in the maker's table, or None for a rail or an unknown model."""
        return self.maker.blocks.get(self.name) if self.rule == "guide" else None

    @property
    def rail(self) -> str | None:
        """The rail's name without its variant, or None if the tables do not have this part."""
        if self.rule == "guide":
            return self.block.rail if self.block else None
        return self.maker.find_rail_name(self.name, self.series, self.size)


def parse_numeric_value(word: TaggedWord) -> float:
    """Return the first number in the word's text, such as 1200 for `R1200`."""
    return float(_DIGITS.findall(word.text)[0].replace(",", "."))


def looks_like_symbols(word: str) -> bool:
    """Return whether a word looks like a piece of a part number, not like ordinary language."""
    is_short = len(word) <= _LONGEST_SYMBOL
    return not word.isalpha() or (word.isascii() and (is_short or not set(word) & set("AEIOUY")))


def parse_part_number(maker: Maker, text: str, start: int) -> PartNumber | None:
    """Parse the part number that begins at `start`, or return None if the grammar does not fit.

    The number may run to the end of the text.
    """
    readings = []
    # Load it once: two threads may each build a grammar on first use, with other state numbers.
    grammar = load_grammar(maker)
    for rule in _START_RULES:
        search = _ReadingSearch(maker, grammar, rule, text)
        if found := search.find_cheapest(start, grammar.start_states[rule], ()):
            cost, words = found
            part = PartNumber(maker, rule, words)
            # If both rules fit equally well, as IKO's can, a number with a length is a rail.
            is_likelier = (rule == "rail") == bool(part.find_word("length_mm"))
            readings.append((cost, not is_likelier, part))
    return min(readings, key=lambda each: each[:2])[2] if readings else None


class _Continuation(NamedTuple):
    """One way to read the rest of a part number, and what that way costs."""

    cost: int
    words: tuple[TaggedWord, ...]


class _ReadingSearch:
    """A memoized search for the cheapest reading of a text under one grammar rule."""

    def __init__(self, maker: Maker, grammar: Grammar, rule: StartRule, text: str) -> None:
        self._maker, self._rule, self._text = maker, rule, text
        self._grammar = grammar
        self._runs = {at: run for run in RUN.finditer(text) for at in range(*run.span())}
        self._positions = list(self._runs)
        self._cache: dict[tuple[object, ...], _Continuation | None] = {}

    def find_cheapest(
        self, at: int, state: _ParserState, before: tuple[TaggedWord, ...]
    ) -> _Continuation | None:
        """Return the cheapest reading of the text from `at`, given the words `before` it.

        Return None if no reading ends at the end of a run of letters and digits.
        """
        model = tuple(word.text for word in before if word.field in MODEL_FIELDS)
        key = (at, state, model, _count_gaps(before), frozenset(word.field for word in before))
        if key not in self._cache:
            continuations = self._list_continuations(at, state, before)
            self._cache[key] = min(continuations, key=attrgetter("cost"), default=None)
        return self._cache[key]

    def _list_continuations(
        self, at: int, state: _ParserState, before: tuple[TaggedWord, ...]
    ) -> Iterator[_Continuation]:
        """Yield each way to go on from here: stop, read one more word, or skip a gap."""
        ahead = self._positions[bisect_left(self._positions, at) :]
        may_end = self._grammar.may_end(state)
        if may_end and (at not in self._runs or self._runs[at].start() == at):
            is_known = PartNumber(self._maker, self._rule, before).rail is not None
            cost = _COST_PER_SKIPPED_CHARACTER * len(ahead)
            yield _Continuation(cost if is_known else cost + _COST_OF_UNKNOWN_MODEL, ())
        if not ahead:
            return
        series = next((word.text for word in before if word.field == "series"), "")
        has_perfect_reading = False
        for word, after in self._grammar.match_next_words(state, self._text, ahead[0], series):
            if not self._may_follow(word, before):
                continue
            if rest := self.find_cheapest(word.end, after, (*before, word)):
                # A perfect reading skips nothing, so it costs only 1 for each word.
                has_perfect_reading |= rest.cost == len(rest.words)
                yield _Continuation(1 + rest.cost, (word, *rest.words))
        for gap in self._list_gaps(ahead[0], before) if may_end and not has_perfect_reading else ():
            if rest := self.find_cheapest(gap.end, state, (*before, gap)):
                cost = _COST_PER_GAP + _COST_PER_SKIPPED_CHARACTER * len(gap.text)
                yield _Continuation(cost + rest.cost, (gap, *rest.words))

    def _list_gaps(self, at: int, before: tuple[TaggedWord, ...]) -> list[TaggedWord]:
        """Return what may be skipped at `at`: the rest of the run, or a few characters in it."""
        text, run = self._text, self._runs[at]
        is_inside = at > run.start()
        # A run with no digit is read whole or not at all: TOP does not end in the class P.
        if not looks_like_symbols(run[0]) or (is_inside and run[0].isalpha()):
            return []
        ends = [run.end()]
        if _count_gaps(before) >= _MOST_GAPS:
            ends = ends if is_inside else []
        elif is_inside:
            ends += range(at + 1, min(at + _LONGEST_GAP + 1, run.end()))
        valid_ends = (end for end in ends if not _INSIDE_DIGITS.match(text, end))
        return [TaggedWord(UNREAD, at, end, text[at:end]) for end in valid_ends]

    def _may_follow(self, word: TaggedWord, before: tuple[TaggedWord, ...]) -> bool:
        """Return whether the word may come after the words `before`.

        It must not split a run of digits, repeat a field, or continue the model's name after a gap.
        """
        fields = [each.field for each in before]
        if _INSIDE_DIGITS.match(self._text, word.end):
            return False
        if word.field in fields and word.field not in REPEATABLE_FIELDS:
            return False
        return word.field not in MODEL_FIELDS or UNREAD not in fields


def _count_gaps(words: tuple[TaggedWord, ...]) -> int:
    return sum(word.field == UNREAD for word in words)
