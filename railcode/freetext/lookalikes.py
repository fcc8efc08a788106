"""Decide whether a mention is meant as a rail code. Belts, steels and links can look like one."""

import re
from typing import Literal, NamedTuple

from railcode.freetext.line import Line
from railcode.freetext.mentions import Mention, build_patterns
from railcode.rules import Rulebook
from railcode.support.patterns import build_alternation
from railcode.words import fold, word_lists, words_in

# What is "faint" is reported, but with no suggestion: nobody should turn a shaft into a rail.
Confidence = Literal["strong", "faint", "none"]

_CONTEXT = 200  # characters each way
_NEARBY = 12  # characters
_SIZE_DIGITS = 2
_SHORT_PREFIX = 2  # letters; SR and NR stand for many things
_DASH = r" ?[-+] ?"
_NAME_AND_NUMBER = re.compile(r"(?P<name>[^-_./:#( 0-9]+)(?P<gap>[^0-9]*)(?P<number>[0-9]+)")
_COMPOUND = re.compile(r"-(\w{5,}) ")  # SPS-Programmierung 20 h
_UNIT = re.compile(r"(?:[-/.,][0-9]+)* ?(?:([A-Z]+)\b|[%°])")
_LISTED_NUMBER = re.compile(r"[0-9]?(?P<prefix>[A-Z]+)(?P<gap>[- ]?)(?P<size>[0-9]+)(?P<rest>.*)")
_RAIL_LENGTH_OR_SEALS = re.compile(r"[A-Z0-9 ]*\+ ?[0-9]+L|[A-Z]{1,3}[0-9]?(?:UU|SS|DD|ZZ|KK)")
_BLOCK_TYPE = re.compile(r"(?!X[0-9])[A-Z]")  # SHS40X40 is a steel tube

_LINK = re.compile(
    r"://|\bWWW\.|\w@[\w.-]+\.[A-Z]{2}|[A-Z]:\\|^\\\\|^\.{1,2}[/\\]|^/[A-Z_]+/|"
    r"\.(?:COM|NET|ORG|[A-Z]{2}(?<!NR|NO))/"
)
_REST_OF_A_FILE_NAME = re.compile(
    r"[^\s,;|()<>\"]*(?: ?\([0-9]\))?\.(?:PDF|STE?P|IGE?S|D[XW][FG]|SLD[A-Z]{3}|IPT|IAM|PRT|PAR|"
    r"ASM|STL|X_T|CAT[A-Z]+|JPE?G|PNG|GIF|SVG|TIFF?|XLS[XMB]?|ODS|CSV|DOCX?|HWP|TXT|XML|JSON|HTML?|"
    r"ZIP|RAR|7Z|JT|SAT|MSG|EML)\b"
)
_BETWEEN_WORDS = re.compile(r"[\s,;|()<>\"]")


def find_link_or_file(text: str, start: int, end: int) -> Literal["link", "file-name"] | None:
    """Say whether a span of normalized text is only a part of a link or of a file's name."""
    before = _BETWEEN_WORDS.split(text[max(start - _CONTEXT, 0) : start])[-1]
    after = text[end : end + _CONTEXT]
    if _LINK.search(before + text[start:end] + _BETWEEN_WORDS.split(after)[0]):
        return "link"
    last_word = _BETWEEN_WORDS.split(text[start:end])[-1]
    return "file-name" if _REST_OF_A_FILE_NAME.match(last_word + after) else None


def list_words_around(line: Line, start: int, end: int) -> list[str]:
    """List the folded words in and near a span."""
    return words_in(line.text[max(start - _CONTEXT, 0) : end + _CONTEXT])


class _Context(NamedTuple):
    """What the words around a mention say that it is."""

    words: list[str]
    names_guide: bool
    names_other_product: bool
    is_called_other_product: bool  # "SPS30 dust sensor", but not "SBS25 for the motor"


def _read_context(line: Line, start: int, end: int) -> _Context:
    lists, words = word_lists(), list_words_around(line, start, end)
    column_end = line.columns[line.column_at(start)][1]
    after = words_in(line.text[end : min(column_end, end + _CONTEXT)])
    names_guide = not lists.guide_nouns.isdisjoint(words)
    is_called = bool(after) and not after[2:] and after[-1] in lists.other_products
    return _Context(
        words,
        names_guide,
        not lists.other_products.isdisjoint(words),
        is_called and not names_guide and after[0] not in lists.joining,
    )


class LookalikeFilter:
    """Rates how likely it is that a text which is no whole code is meant as one."""

    def __init__(self, rulebook: Rulebook) -> None:
        words, catalog = build_patterns(rulebook), rulebook.catalog
        self._makers = {p.maker.lower() for p in catalog.other_products if p.is_rail and p.maker}
        self._series = rulebook.vocabulary.symbols["series"]
        self._size = re.compile(words.sizes)
        self._like_a_block = re.compile(
            rf"\w{{2,5}}?[- ]?(?:[0-9]\w|\w[0-9]|[0-9]) ?-? ?{words.types}(?:\b|[0-9])"
            rf"|(?:{words.series}|\w{{2,5}}[- ]?{words.sizes}(?![0-9])|.*[0-9]{words.types})"
            rf".*?{words.preload}|{words.series}{words.types}{words.sizes}"
        )
        self._like_a_rail = re.compile(
            rf"\w{{3,5}}(?<![0-9])[- ]?{words.sizes}{_DASH}[0-9]{{2,}}"
            rf"(?: ?L\b|(?:{_DASH}[0-9]+){{2}})"
            rf"|(?:{words.series}\w{{1,3}}|\w{{2}}{words.sizes}){_DASH}[0-9]{{3,}} ?L\b"
        )
        self._with_a_size = re.compile(rf"[^-\s0-9]{{3,4}}{words.sizes}(?![0-9])")
        self._like_an_accessory = re.compile(
            rf"{words.bellows} ?[0-9]{{2}} ?[A-Z]{{0,2}} ?- ?[0-9]+ ?/"
            rf"|{words.bellows}{words.sizes}{words.variant} ?- ?[0-9]"
            rf"|{words.tape} ?{words.sizes} ?[A-Z]? ?- ?[0-9](?:\w+ ?L|[0-9]{{2,}})\b(?!X)"
            rf"|(?:{words.cap}{words.sizes}|(?=\w{{4}}){words.fittings})\b(?![-.,/]\w)"
        )
        # A tape's name alone, such as ST35, is a grade of steel.
        models = (m for m in rulebook.accessories if not re.fullmatch(f"{words.tape}[0-9]+", m))
        self._accessory = re.compile(build_alternation(models))

    def rate(self, mention: Mention, line: Line, end: int) -> Confidence:
        """Rate a mention. `end` is where it would end if it were a code."""
        code = line.text[mention.start : end]
        if mention.kind == "accessory":
            return "strong" if self._is_accessory(code, line, mention.start) else "none"
        if mention.kind in ("spaced", "tail") or (
            mention.kind != "listed_maker" and self._like_a_block.match(code)
        ):
            return "strong"
        context = _read_context(line, mention.start, end)
        if mention.kind == "listed_maker":
            return "strong" if self._is_listed_makers_guide(code, context) else "none"
        if mention.kind == "near_miss":
            return self._rate_near_miss(code, context)
        return self._rate_series(code, line.text[mention.start : end + _CONTEXT], context)

    def _rate_series(self, code: str, rest: str, context: _Context) -> Confidence:
        """Rate a correctly spelt series. Only a common abbreviation can be something else."""
        lists, found = word_lists(), _NAME_AND_NUMBER.match(rest)
        if self._like_a_rail.match(code) and not (context.names_other_product and " " in code):
            return "strong"
        if found is None or found["name"] not in self._series or found.start("number") >= len(code):
            return "none"
        is_size = bool(self._size.fullmatch(found["number"]))
        if fold(found["name"]) not in lists.ambiguous_series:
            return "strong" if is_size else "faint"
        compound = _COMPOUND.match(found["gap"])
        if compound and fold(compound[1]) not in lists.field_names and not context.names_guide:
            return "none"
        unit = _UNIT.match(rest, found.end())
        if unit and (not unit[1] or fold(unit[1]) in lists.other_units):
            return "none"
        if context.names_guide:
            return "strong" if is_size else "faint"
        is_tight = not found["gap"] and len(found["number"]) <= _SIZE_DIGITS
        if is_size and is_tight and not context.is_called_other_product:
            return "faint" if context.names_other_product else "strong"
        return "faint" if (is_size or is_tight) and not context.names_other_product else "none"

    def _rate_near_miss(self, code: str, context: _Context) -> Confidence:
        """Rate a misspelt series. Swapped letters are a typo; other letters may be other goods."""
        found = _NAME_AND_NUMBER.match(code)
        name = found["name"] if found else ""
        if fold(name) in word_lists().other_prefixes:
            return "none"
        is_typo = not name.isascii() or any(sorted(name) == sorted(each) for each in self._series)
        if not self._like_a_rail.match(code):
            is_meant = is_typo and context.names_guide and self._with_a_size.match(code)
            return "strong" if is_meant else "none"
        if is_typo or not name:
            return "strong"
        if context.names_other_product:
            return "faint" if context.names_guide else "none"
        return "strong" if context.names_guide else "faint"

    def _is_accessory(self, code: str, line: Line, start: int) -> bool:
        if not word_lists().hardness.isdisjoint(
            words_in(line.text[max(start - _NEARBY, 0) : start])
        ):
            return False  # RC 45 is a hardness there
        column = line.get_column(line.column_at(start)).upper().replace(" ", "")
        return bool(self._like_an_accessory.match(code) or self._accessory.fullmatch(column))

    def _is_listed_makers_guide(self, code: str, context: _Context) -> bool:
        """Decide on a number of which the catalog lists only the prefix."""
        number = _LISTED_NUMBER.match(code)
        if not number or len(number["size"]) > _SIZE_DIGITS or context.is_called_other_product:
            return False
        rest, is_distinct = number["rest"], len(number["prefix"]) > _SHORT_PREFIX
        if _RAIL_LENGTH_OR_SEALS.match(rest):
            return True
        if is_distinct and not number["gap"] and _BLOCK_TYPE.match(rest):
            return True
        is_announced = context.names_guide or not self._makers.isdisjoint(context.words)
        return is_announced and (is_distinct or not number["gap"]) and not rest.startswith("X")
