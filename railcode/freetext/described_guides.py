"""A guide in plain words, such as `25 flange heavy preload 1.2 m`, as a selection."""

import re
from typing import Any, NamedTuple

from railcode.catalog import Catalog
from railcode.configurator.picks import list_values
from railcode.configurator.solver import list_fields
from railcode.fields import ROMAN_NUMERALS
from railcode.freetext.vocabulary import Pick, phrase_of, phrases, plain_words, stem
from railcode.messages.units import MM_PER_INCH

_WORD = re.compile(
    r"""(?P<metres>[0-9])\ ?m\ ? (?P<centimetres>[0-9]{2}) (?:\ ?cm|(?<=m..))  # 1 m 20 cm, 1m20
          (?!\w) (?:\ long\b)?
      | (?:l\ ?[=:]?\ ?)?                                                   # L=1.2 m long
          (?P<figure>[1-8]\s[0-9]{3}(?=\s?mm)                               # 9 may be a size
            | [0-9]{1,6}(?:[.,][0-9]{1,3})?) \s?
          (?P<unit>mm|cm|m(?:et(?:er|re)s?)?|inch(?:es)?|["″]|l) (?![\w/]) (?:\ long\b)?
      | (?:l\ ?[=:]?\ ?)? (?P<number>[0-9]{1,6}) (?![.,]?[0-9]|\w)
          (?:(?<=[0-9]{3})\ long\b(?!\ (?:block|carriage)))?                # the rail is long
      | (?P<times>[0-9]{1,2}) [x×] (?!\w)
      | [0-9]+(?:[.,][0-9]+)+ | \w+(?:/\w+)*""",
    re.IGNORECASE | re.VERBOSE,
)
_GROUPED = re.compile(r"[0-9]+[.,\s][0-9]{3}")
_MILLIMETRES = {"mm": 1, "l": 1, "cm": 10, "m": 1000, "inch": MM_PER_INCH}
_SHORTEST_BARE_LENGTH = 100
_MOST_BLOCKS = 12
_LONGEST_PHRASE = 5
_BESIDE_A_COUNT = 2  # words, as in 4 blocks each, and each with 4 blocks


class Described(NamedTuple):
    picks: dict[str, Any]
    unused: list[str]  # as typed
    has_prose: bool  # a word was understood that no code has


def described(text: str, catalog: Catalog) -> Described:
    return _Reader(list(_WORD.finditer(text)), catalog).read()


class _Reader:
    """Figures are taken first, so that one in the middle of a phrase does not part it."""

    def __init__(self, words: list[re.Match[str]], catalog: Catalog) -> None:
        self._words, self._catalog, self._known = words, catalog, plain_words()
        self._stems = [stem(word[0]) for word in words]
        self._picks: dict[str, Any] = {}
        self._places: dict[str, list[int]] = {}  # of the words that made each pick
        self._unused: set[int] = set()
        self._has_prose = False

    def read(self) -> Described:
        left = [index for index in range(len(self._words)) if not self._took_a_figure(index)]
        self._take_phrases([i for i in left if self._stems[i] not in self._known.fillers])
        self._settle_the_kind()
        has_prose = self._has_prose or not self._known.field_names.isdisjoint(self._stems)
        unused = [self._words[index][0] for index in sorted(self._unused)]
        return Described(self._picks, unused, has_prose)

    def _choose(self, pick: Pick | None, *places: int) -> None:
        """Of two choices for one field, the first holds."""
        if pick is None or self._picks.setdefault(*pick) != pick[1]:
            self._unused.update(places)
        else:
            self._places.setdefault(pick[0], []).extend(places)

    def _took_a_figure(self, index: int) -> bool:
        word, known = self._words[index], self._known
        whole = word["number"] or word["times"] or known.counts.get(self._stems[index])
        if not (whole or word["figure"] or word["metres"]):
            return self._took_a_model(index)
        if self._is_another_figure(index):
            self._choose(None, index)
        elif whole:
            self._choose(self._of_a_number(int(whole), index), index)
        elif word["metres"]:
            self._choose(self._of_a_length(word["metres"] + word["centimetres"], "cm"), index)
        else:
            self._choose(self._of_a_length(word["figure"], word["unit"].lower()), index)
        return True

    def _is_another_figure(self, index: int) -> bool:
        """As in 200 kg, 500 mm stroke and a stroke of 500."""
        known = self._known
        before = [each for each in self._stems[:index] if each not in known.fillers]
        is_named_before = bool(before) and before[-1] in known.other_names
        after = self._stems[index + 1 : index + 2]
        return is_named_before or not (known.other_names | known.other_units).isdisjoint(after)

    def _of_a_number(self, number: int, index: int) -> Pick | None:
        known = self._known
        is_size = number in list_values("size", self._catalog)
        if number >= _SHORTEST_BARE_LENGTH and not is_size:
            return "length_mm", number
        counted = (s for s in self._stems[index + 1 :] if s in known.blocks | known.rails)
        what = next(counted, None)
        is_next = what is not None and self._stems[index + 1] == what
        is_plural = is_next and self._words[index + 1][0].casefold() != what
        is_a_count = is_plural and (number <= _MOST_BLOCKS or self._is_sized_elsewhere(index))
        if is_size and not is_a_count and not self._words[index]["times"]:
            return "size", number
        if what is None or not 0 < number <= _MOST_BLOCKS:
            return None
        return ("rails" if what in known.rails else "count"), number

    def _is_sized_elsewhere(self, index: int) -> bool:
        """As 20 blocks of size 25 are."""
        sizes = {str(size) for size in list_values("size", self._catalog)}
        return any(w["number"] in sizes for at, w in enumerate(self._words) if at != index)

    def _of_a_length(self, figure: str, unit: str) -> Pick | None:
        if " " in figure:
            return None  # 2 800 mm may be one length, or two rails of 800
        unit = unit if unit in _MILLIMETRES else "m" if unit.startswith("m") else "inch"
        is_grouped = unit == "mm" and _GROUPED.fullmatch(figure)
        length = float(re.sub(r"[.,\s]", "" if is_grouped else ".", figure)) * _MILLIMETRES[unit]
        if (
            unit == "mm"
            and length in list_values("size", self._catalog)
            and "size" not in self._picks
        ):
            return "size", int(length)
        return ("length_mm", round(length)) if round(length) else None

    def _took_a_model(self, index: int) -> bool:
        """SBG25 or SBG25FL."""
        name = self._words[index][0].upper()
        for block in self._catalog.blocks:
            if name in (block.model, block.model.removesuffix(block.block_type or "")):
                self._choose(("series", block.series), index)
                self._choose(("size", block.size), index)
                if block.block_type and name == block.model:
                    self._choose(("block_type", block.block_type), index)
                return True
        if is_numeral := name in ROMAN_NUMERALS[1:4]:
            self._choose(("rails", ROMAN_NUMERALS.index(name) + 1), index)
        return is_numeral

    def _take_phrases(self, left: list[int]) -> None:
        """From the front, and the longest first."""
        meanings, is_negated = phrases(self._catalog), False
        while left:
            fronts = (left[:count] for count in range(_LONGEST_PHRASE, 0, -1))
            taken = next((f for f in fronts if self._phrase(f) in meanings), left[:1])
            phrase, left = self._phrase(taken), left[len(taken) :]
            meant = meanings.get(phrase)
            pick = None if is_negated else meant
            if pick or not self._known.field_names.issuperset(phrase):
                self._choose(pick, *taken)
            if meant and phrase != phrase_of([str(meant[1])]):
                self._has_prose = True
            is_negated = self._known.negations.issuperset(phrase)

    def _phrase(self, places: list[int]) -> tuple[str, ...]:
        return phrase_of(self._words[index][0] for index in places)

    def _settle_the_kind(self) -> None:
        picks, known = self._picks, self._known
        names_rails = not known.rails.isdisjoint(self._stems)
        names_blocks = not known.blocks.isdisjoint(self._stems)
        self._has_prose |= bool(picks) and (names_rails or names_blocks)
        if (
            picks
            and names_rails
            and not names_blocks
            and list_fields("rail") | {"rails"} >= set(picks)
        ):
            picks["kind"] = "rail"
            picks.pop("rails", None)  # how many is no part of a lone rail's code
            self._unused.update(self._places.get("rails", ()))
        # Two rails and four blocks are two on each, and so are two rails with two blocks.
        count, rails = picks.get("count", 0), picks.get("rails", 1)
        is_for_all = count > rails and not self._is_count_for_each()
        if is_for_all and count % rails == 0:
            picks["count"] = count // rails

    def _is_count_for_each(self) -> bool:
        """Not where the each is a length's, as in 4 blocks on 2 rails, 1500 each."""
        count, lengths = self._places["count"][0], self._places.get("length_mm", ())
        return any(
            abs(index - count) <= _BESIDE_A_COUNT or {index - 1, index + 1}.isdisjoint(lengths)
            for index, word in enumerate(self._stems)
            if word in ("each", "per")
        )
