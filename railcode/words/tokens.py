"""Cut a text into tokens, and decide what each number in it means.

A number and the words that explain it become one token: `4 pcs`, `qty: 4`, `L=1.2 m`, `Pos. 10`.
Whatever could be read in two ways, such as `1.000` or `2-3 pcs`, has no `value`.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from railcode.words.figures import Quantity, parse_number, possible_values, whole_if_possible
from railcode.words.lists import fold, split_compound, word_lists

Kind = Literal[
    "word",
    "name",  # letters with digits, such as M6x20
    "mark",  # punctuation, a line break, or the gap between two columns
    "item",  # a code that the caller has masked with ITEM
    "quantity",  # 4 pcs, 4 x, x 4, qty 4
    "count",  # the 4 of "4 flange blocks"
    "length",
    "other length",  # a stroke, a pitch or a cable
    "size",
    "position",  # Pos. 10
    "detail",  # a date, a price, a weight or a reference
    "number",  # nothing says what it is
]

ITEM = "\ufffc"  # a caller writes this over each character of a code

_LETTER = r"[^\W\d_\u2e80-\ud7ff]"  # not of the scripts that put no space before a number
_LAST_THREE_DIGITS = re.compile(r"[0-9]{3}(?:[.,][0-9]{2})?")
_WORD_AND_NUMBER = re.compile(rf"({_LETTER}{{2,}})[0-9]{{1,2}}(?:[/.][0-9]{{2,4}})?")
_PIECE = re.compile(
    rf"""(?P<item>{ITEM}+)
      | (?P<detail>[0-9]{{1,4}}[./-][0-9]{{1,2}}[./-](?:[0-9]{{2}}){{1,2}}(?![0-9]|\ ?[a-z]{{2}})
          | [0-9]{{1,2}}\.[0-9]{{1,2}}\.(?![0-9]) | [0-9]{{1,2}}:[0-9]{{2}}\b
          | [a-z0-9-]{{2,40}}\.(?:com|net|org)\b
          | (?:[\w.-]{{1,64}}@|https?://|www\.)[^\s{ITEM}]+
          | (?:\+[0-9]{{2}}|\([0-9]{{3,5}}\))[0-9\ ()/-]{{6,20}}[0-9](?:\ ?x[0-9]{{2,4}})?)
      | (?P<number>[0-9]{{1,30}}(?:[.,'’][0-9]{{1,30}}){{0,8}}
          (?:[\u00a0\u202f][0-9]{{3}}(?![0-9]))?)
      | (?P<name>(?![xXlL][1-9]){_LETTER}{{1,40}}[0-9](?:{_LETTER}|[0-9]|[-./][0-9])*)
      | (?P<word>[Qq]['’.]t\w | [A-Za-z]{{1,6}}[nN]['’][tT] | {_LETTER}+ | [^\W\d_]+)
      | (?P<mark>[\t\n|]|\ {{2,}}|\S)""",
    re.VERBOSE,
)
_DASH = re.compile("[\u2010-\u2015\u2212\ufe58\ufe63\uff0d]")
_YEAR = re.compile("20[23][0-9]")
_TIMES = ("x", "×", "*")
_CURRENCY_SIGNS = frozenset("$€£₩¥@%°")
_SIGNS_AFTER_A_FIGURE = _CURRENCY_SIGNS - {"@"}
SMALLEST_SIZE = 9  # a smaller number before "block" is a count
_SHORTEST_RAIL_MM = 200  # from here on, "x 820" may as well be a length
_SHORTEST_BARE_LENGTH_MM = 100  # a smaller number with no unit is likelier a count
_SMALLEST_PART_NUMBER = 10_000
_WORDS_BEFORE_A_NOUN = 3  # 4 long flange blocks


class Token(NamedTuple):
    """A word, a mark, or a number with the words that explain it.

    `word` is the folded word or the mark. For a count it is `rails` or `blocks`, and for a quantity
    it is how it was written: `4 x`, `x 4` or `4 pcs`. A length's `value` is in millimetres.
    """

    kind: Kind
    start: int
    end: int
    word: str = ""
    value: Quantity | None = None
    unit: str = ""  # a quantity's folded unit, such as `pcs`

    @property
    def is_gap(self) -> bool:
        """Whether this is the space between two columns."""
        return self.kind == "mark" and self.word in (" ", "\t", "|")


_NOTHING = Token("mark", 0, 0, "\0")


def tokenize(text: str) -> list[Token]:
    """Cut a text into tokens, in order. Single spaces belong to no token.

    >>> [(t.kind, t.value) for t in tokenize("Pos. 10: 4 Stk, L=1,2 m") if t.kind != "mark"]
    [('position', 10), ('quantity', 4), ('length', 1200)]
    """
    return _Tokenizer(_DASH.sub("-", text)).read()


def _pieces(text: str) -> Iterator[Token]:
    """Yield the words, marks and bare numbers of a text."""
    numbers = word_lists().numbers
    for match in _PIECE.finditer(text):
        start, end = match.span()
        if match.lastgroup == "number":
            yield Token("number", start, end, match[0], parse_number(match[0]))
        elif match.lastgroup == "name" and _is_labelled_number(match[0]):
            yield Token("detail", start, end, "")
        elif match.lastgroup != "word":
            yield Token(match.lastgroup, start, end, match[0][0])  # type: ignore[arg-type]
        elif (word := fold(match[0])) in numbers:
            yield Token("number", start, end, str(numbers[word]), numbers[word])
        else:
            yield from (Token("word", start, end, part) for part in split_compound(word))


def _is_labelled_number(name: str) -> bool:
    """Tell `KW12` and `Mar26` from a part number."""
    found, lists = _WORD_AND_NUMBER.fullmatch(name), word_lists()
    return found is not None and any(fold(found[1]) in each for each in (lists.labels, lists.times))


class _Tokenizer:
    """Goes through the pieces of a text, and joins each number with its neighbours."""

    def __init__(self, text: str) -> None:
        self._text, self._lists = text, word_lists()
        self._pieces = list(_pieces(text))
        self._next = 0  # the index of the first piece that is not yet taken
        self._tokens: list[Token] = []

    def read(self) -> list[Token]:
        while self._next < len(self._pieces):
            piece = self._take()
            if piece.kind == "number" and self._is_index_of_field(piece):
                continue
            if piece.kind == "number":
                piece = self._explain(self._with_range(piece))
            self._tokens.append(piece)
        return self._tokens

    def _is_index_of_field(self, number: Token) -> bool:
        """Tell the 1 in a web form's `Product 1: SBG25FL-K1` and `Quantity 1: 6`."""
        if len(self._tokens) != 1 or self._ahead().word != ":" or number.word[1:]:
            return False
        label, lists = self._behind().word, self._lists
        is_count = label in lists.quantity and self._ahead(1).word.isdigit()
        return is_count or (label in lists.item_headers and label not in lists.positions)

    def _take(self) -> Token:
        self._next += 1
        return self._pieces[self._next - 1]

    def _ahead(self, steps: int = 0) -> Token:
        index = self._next + steps
        return self._pieces[index] if index < len(self._pieces) else _NOTHING

    def _behind(self, steps: int = 0) -> Token:
        return self._tokens[-1 - steps] if steps < len(self._tokens) else _NOTHING

    def _label(self) -> Token:
        """Find the word before the number, past such marks as those of `Qty.:` or `No. #`."""
        for steps in range(min(4, len(self._tokens))):
            token = self._behind(steps)
            if token.kind == "word" and token.word not in ("of", "von"):
                return token
            if token.kind != "word" and token.word not in tuple(".:=# \t"):
                break
        return _NOTHING

    def _token(
        self, kind: Kind, number: Token, *, label: Token = _NOTHING, word: str = ""
    ) -> Token:
        """Make one token of a number, its label, and the pieces that were taken after it."""
        start = number.start if label is _NOTHING else label.start
        while self._tokens and self._tokens[-1].start >= start:
            self._tokens.pop()
        return Token(kind, start, self._pieces[self._next - 1].end, word, number.value)

    def _with_range(self, number: Token) -> Token:
        """Take in the rest of `2-3`, `2+1`, `2 or 3` or `1 200`, which have no one value."""
        while True:
            link, after = self._ahead(), self._ahead(1)
            is_tight = (
                link.word in tuple("-/~+") and link.start == number.end and link.end == after.start
            )
            unit, lists = self._ahead(2).word, self._lists
            has_unit = unit in lists.pieces or unit in lists.millimetres_in or unit in lists.times
            is_loose = has_unit and (
                link.word in lists.ranges
                or (link.word in lists.adding and unit in lists.times)
                or (link.word == "+" and not number.word[2:])
            )
            if after.kind == "number" and (is_tight or is_loose):
                self._take()
            elif not (
                _is_next_three_digits(number, link)
                and self._label().word not in lists.positions
                and (self._is_unit(after) or link.word[0] == "0")
            ):
                return number
            end = self._take().end
            number = Token("number", number.start, end, self._text[number.start : end])

    def _is_unit(self, piece: Token) -> bool:
        word, lists = piece.word, self._lists
        return word in lists.pieces or word in lists.currencies or word == "mm"

    def _explain(self, number: Token) -> Token:
        """Decide what a number is, from the surest sign to the weakest."""
        label = self._label()
        return (
            self._as_detail(number, label)
            or self._as_length(number, label)
            or self._as_quantity(number, label)
            or self._as_labelled(number, label)
            or self._as_count(number)
            or number
        )

    def _as_detail(self, number: Token, label: Token) -> Token | None:
        """Recognise a price, a weight or a limit."""
        lists, after = self._lists, self._ahead()
        if after.word in lists.currencies or after.word in _SIGNS_AFTER_A_FIGURE:
            self._take()
            return self._finish_price(number, _NOTHING)
        if self._text.startswith(":-", number.end):  # Swedish for whole crowns
            self._next += len(":-")
            return self._finish_price(number, _NOTHING)
        is_priced = self._behind().word in _CURRENCY_SIGNS or label.word in lists.currencies
        if is_priced or (after.word in ("ea", "each") and not number.word.isdigit()):
            return self._finish_price(number, label if is_priced else _NOTHING)
        is_ordinal = after.word == "st" and number.word.endswith("1") and after.start == number.end
        is_measure = after.word in lists.other_units and after.word not in lists.fillers
        if is_ordinal or is_measure:
            self._take()
            return self._token("detail", number)
        return None

    def _finish_price(self, number: Token, label: Token) -> Token:
        """Make a token of a price, with the `each` or `/pc` that may follow it."""
        lists = self._lists
        if self._ahead().word in lists.price_endings:
            self._take()
        elif self._ahead().word == "/" and self._ahead(1).word in lists.pieces - lists.sets:
            self._next += 2
        return self._token("detail", number, label=label)

    def _as_length(self, number: Token, label: Token) -> Token | None:
        """Recognise `1.2 m`, `1 m 20 cm`, `L=1200`, `1200L` and `1200 long`."""
        lists, after = self._lists, self._ahead()
        is_inch_mark = after.word in ('"', "″") and after.start == number.end
        scale = lists.millimetres_in.get("inch" if is_inch_mark else after.word)
        is_named = label.word in lists.length and not (
            label.word != "l" and (number.value or _SHORTEST_RAIL_MM) < _SHORTEST_BARE_LENGTH_MM
        )
        if scale:
            self._take()
        is_other_length = self._names_other_length(label)
        if not (self._take_word_for_long(number, scale) or scale or is_named or is_other_length):
            return None
        number = number._replace(value=self._millimetres(number, scale or 1))
        if label.word in lists.other_lengths:
            return self._token("other length", number, label=label)
        length = self._token("length", number, label=label if is_named else _NOTHING)
        if self._names_other_length(self._ahead()) and not self._names_next():
            return length._replace(kind="other length", end=self._take().end)
        is_other = self._behind().word in lists.other_lengths  # Hub L=800
        return length._replace(kind="other length") if is_other else length

    def _names_other_length(self, piece: Token) -> bool:
        return piece.word in self._lists.other_lengths and piece.word not in self._lists.fillers

    def _take_word_for_long(self, number: Token, scale: float | None) -> bool:
        """Take the `L` of `1200L` or the `long` of `1200 long`, but not that of `long blocks`."""
        after, following = self._ahead(), self._ahead(1)
        is_large = scale or (number.value or 0) >= _SHORTEST_BARE_LENGTH_MM
        starts_more = following.word in self._lists.blocks or following.word in ("=", ":")
        if after.word not in self._lists.length or not is_large or starts_more:
            return False
        if after.word == "l" and after.start > number.end:
            return False
        self._take()
        return True

    def _names_next(self) -> bool:
        """Whether the next word labels a number after it, as in `1000 mm stroke 500 mm`."""
        return any(self._ahead(steps).kind == "number" for steps in (1, 2))

    def _millimetres(self, number: Token, scale: float) -> Quantity | None:
        values = possible_values(number.word) if number.word.isprintable() else [number.value or 0]
        if not values or " " in number.word:
            return None
        value = values[-1] if scale == 1 else values[0]  # 1.200 is 1200 mm, or 1.2 m
        rest, unit = self._ahead(), self._ahead(1)
        is_tight = rest.start == self._pieces[self._next - 1].end
        if scale == self._lists.millimetres_in["m"] and rest.kind == "number" and rest.value:
            if unit.word == "cm":
                self._next += 2
                return round(value * scale + rest.value * 10)
            if is_tight:
                self._take()
                return round(value * scale + rest.value * 10)
        return whole_if_possible(round(value * scale, 6))

    def _as_quantity(self, number: Token, label: Token) -> Token | None:
        """Recognise `4 pcs`, `qty 4`, `4 x` and `x 4`."""
        lists, before = self._lists, self._behind()
        if label.word in lists.packs or (
            label.word in lists.not_ordered and not self._asks_for_price(label)
        ):
            return None
        if before.word == "-" and before.end == number.start and self._is_minus_sign():
            number = number._replace(value=number.value and -number.value)
        again = (self._ahead().word, self._ahead(1).value, self._ahead(2).word)
        is_repeated = again == ("(", number.value, ")") and bool(number.value)  # eight (8)
        self._next += len("(8)") * is_repeated
        unit = self._take_unit(number)
        if unit or is_repeated or label.word in lists.quantity:
            number = number._replace(value=None) if self._is_rate() else number
            if noun := self._find_korean_noun(number):
                return self._token("count", number, word=noun)
            label = label if label.word in lists.quantity or label.word in _TIMES else _NOTHING
            return self._token("quantity", number, label=label, word="4 pcs")._replace(unit=unit)
        after = self._ahead()
        if after.word in _TIMES and self._ahead(1).word not in ("-", "axis", "achse", "axel"):
            self._take()
            return self._token("quantity", number, word="4 x")
        if before.word in _TIMES:
            if (number.value or 0) >= _SHORTEST_RAIL_MM:
                return self._token("length", number, label=before, word="x 4")
            return self._token("quantity", number, label=before, word="x 4")
        return None

    def _asks_for_price(self, label: Token) -> bool:
        """Tell `cost of 4 pcs SBG25FL-K1` from the price in `SBG25FL-K1, cost 40 each`."""
        is_before_item = self._text.find(ITEM, 0, label.start) < 0
        is_each = self._ahead().word in ("ea", "each")
        return label.word in self._lists.price_headers and is_before_item and not is_each

    def _find_korean_noun(self, number: Token) -> str | None:
        """Say whether a quantity counts rails or blocks. In Korean, the noun comes before it."""
        if self._text[number.end : number.end + 2].isascii():
            return None
        for token in reversed(self._tokens[-_WORDS_BEFORE_A_NOUN:]):
            if token.kind in ("item", "mark", "count"):
                break
            is_noun = token.word in self._lists.rails or token.word in self._lists.blocks
            if is_noun and not token.word.isascii():
                return "rails" if token.word in self._lists.rails else "blocks"
        return None

    def _is_minus_sign(self) -> bool:
        """Tell the minus of `Qty: -2` from a dash after a code or at the start of a list's line."""
        before = self._behind(1)
        return before.word in tuple(":=(") or (
            before.kind != "mark" and before.end < self._behind().start
        )

    def _take_unit(self, number: Token) -> str:
        """Take and return a unit of pieces, which may stand in the next column."""
        steps = int(self._ahead().is_gap and bool(self._tokens))  # a line starts with a position
        unit, following = self._ahead(steps), self._ahead(steps + 1)
        typed = self._text[unit.start : unit.end]
        is_everyday = typed in self._lists.everyday_units and following.kind != "mark"
        name = self._ahead(steps + 2) if following.word == "." and number.word[3:] else following
        is_street = typed == "St" and self._text[name.start : name.end].istitle()
        is_a_street = is_street and name.word not in self._lists.all_words  # or St. Gallen
        # "It is 120 each" is a price, and "rails, 1500 each" a length.
        is_large = (number.value or 0) >= _SHORTEST_BARE_LENGTH_MM
        is_price = unit.word == "each" and is_large
        is_number_off = typed == "no" and self._ahead(steps + 2).kind == "item"  # British: 4 no.
        is_unit = unit.word in self._lists.pieces or (is_number_off and following.word == ".")
        if not is_unit or is_everyday or is_a_street or is_price:
            return ""
        self._next += steps + 1
        if self._ahead().word == "." and self._ahead().start == unit.end:
            self._take()
        return unit.word

    def _is_rate(self) -> bool:
        """Tell `10 pcs/box` and `2 pcs a week` from `4 pcs / 120 EUR` and `4 pcs per express`."""
        lists, word, following = self._lists, self._ahead(), self._ahead(1)
        if word.word in ("/", "a"):
            is_tight = word.word == "/" and word.end == following.start and following.kind == "word"
            return is_tight or following.word in lists.times
        is_carrier = following.word in lists.courtesy and following.word not in lists.times
        return word.word in lists.packs or (word.word in lists.per and not is_carrier)

    def _as_labelled(self, number: Token, label: Token) -> Token | None:
        """Recognise a size, a position, a date or a reference by the word beside it."""
        lists = self._lists
        if label.word in lists.size:
            return self._token("size", number, label=label)
        if label.word in lists.positions:
            return self._token("position", number, label=label)
        after = self._ahead(self._ahead().word == ".")  # 15. März
        if after.word in lists.times:
            while self._take() is not after:
                pass
            is_named = label.word in lists.date_headers
            return self._token("detail", number, label=label if is_named else _NOTHING)
        is_labelled = label.word in lists.labels and not self._counts_something(number)
        if is_labelled or label.word in lists.times or self._behind().word == "#":
            return self._token("detail", number, label=label)
        return self._token("detail", number) if self._is_part_of_reference(number) else None

    def _counts_something(self, number: Token) -> bool:
        """Tell `building five`, `building 5 of these` and `building 5 machines` from a place."""
        after = self._ahead().word
        is_of = after == "of" and self._ahead(1).kind == "word" and not number.word[2:]
        return self._text[number.start].isalpha() or is_of or after in self._lists.machines

    def _is_part_of_reference(self, number: Token) -> bool:
        """Recognise the last number of `UH-204`, `page 1 of 2`, `3 May 2026` and a Korean `6길`."""
        link, before = self._behind(), self._behind(1)
        is_attached = link.word in ("-", "/") and before.end == link.start == number.start - 1
        if _YEAR.fullmatch(number.word) and (before if link.word == "," else link).kind == "detail":
            return True
        is_page = link.word in ("of", "von", "av") and before.kind == "detail"
        is_korean = self._ahead().start == number.end and self._ahead().word[:1] in tuple(
            "길부공층동호번"
        )
        return is_page or is_korean or (is_attached and before.kind in ("word", "name", "detail"))

    def _as_count(self, number: Token) -> Token | None:
        """Recognise `2 rails` and `4 flange blocks`, but not the size in `20 flange block`."""
        lists = self._lists
        for steps in range(_WORDS_BEFORE_A_NOUN + 1):
            noun = self._ahead(steps)
            if noun.word in lists.rails or noun.word in lists.blocks:
                break
            if noun.kind not in ("word", "name", "item") or noun.word in lists.joining:
                return None
        else:
            return None
        is_sized = any(piece.word in lists.size for piece in self._pieces)
        is_next = noun.start == self._ahead().start
        is_plural = noun.word in lists.plurals and (is_next or is_sized)
        if not isinstance(number.value, int) or not (number.value < SMALLEST_SIZE or is_plural):
            return None
        if number.value >= (_SMALLEST_PART_NUMBER if is_next else _SHORTEST_RAIL_MM):
            return None
        return self._token("count", number, word="rails" if noun.word in lists.rails else "blocks")


def _is_next_three_digits(number: Token, after: Token) -> bool:
    """Whether two numbers may be one with a space in it. From 9 up, the first may be a size."""
    is_group = after.kind == "number" and _LAST_THREE_DIGITS.fullmatch(after.word) is not None
    is_small = isinstance(number.value, int) and number.value < SMALLEST_SIZE
    return is_group and is_small and after.start == number.end + 1
