"""Find the words that could change an order: beside a code, and in the sentences around it.

A text is explained only if we know its words, or know that it is about something harmless such as
the delivery address. Anything else is returned, so that a person can look at it.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from railcode.catalog import Catalog
from railcode.fields import OrderCode
from railcode.freetext.descriptions import Phrase, find_phrases
from railcode.freetext.quantities import find_multiplier
from railcode.support.patterns import build_alternation
from railcode.words import Token, tokenize, word_lists

_LONGEST_BLOCK_MM = 300  # a shorter length beside a block may be the block's own
_SMALLEST_REFERENCE = 10_000  # a larger bare number is a part's or an order's
_SMALLEST_YEAR_OR_POSTCODE = 1000
_LONGEST_LABEL = 4  # words, as in a signature or on a form
_UNKNOWN_IN_A_LEAD_IN = 2  # words, in a sentence such as "Please put these on order for us:"
_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W\d]{4}[.!?])|(?<=[-\w]{4}[0-9A-Z][.!?]))\s+(?=[^\W\d])|(?<=[다요][.!?])\s*"
)
_KOREAN_SENTENCE_END = re.compile(r"[다요음함것][.!?]?\s*$")
_POSTCODE_AND_TOWN = re.compile(r"(?:^|, )(?:[A-Z]{1,2}-)?[0-9]{3} ?[0-9]{1,2} [^\W\d_a-z][^\d]*$")
_FIGURES = ("quantity", "count", "length", "size")


class Findings(NamedTuple):
    """The tokens beside a code that ask for another part, and those that are not understood."""

    conflicts: list[Token]
    unexplained: list[Token]


@cache
def _get_harmless_pattern() -> re.Pattern[str]:
    phrases = (re.escape(each).replace(r"\ ", "[ -]") for each in word_lists().harmless_phrases)
    return re.compile(rf"\b{build_alternation(phrases)}\b", re.IGNORECASE)


def _drop_harmless_phrases(text: str, tokens: Sequence[Token]) -> list[Token]:
    """Drop the words of set phrases such as "do not hesitate" and "no later"."""
    if not tokens:
        return []
    found = _get_harmless_pattern().finditer(text, tokens[0].start, tokens[-1].end)
    spans = [match.span() for match in found]
    return [
        token
        for token in tokens
        if token.kind != "word" or not any(start <= token.start < end for start, end in spans)
    ]


def check_words_beside(
    text: str, tokens: Sequence[Token], code: OrderCode, catalog: Catalog
) -> Findings:
    """Compare the tokens of `text` with the valid code that they stand beside.

    They are explained if they describe this very part, or are ordinary words for ordering it.
    """
    tokens = _drop_harmless_phrases(text, tokens)
    conflicts = [token for token in tokens if _is_other_length(token, tokens, code)]
    unexplained = [token for token in tokens if _is_loose_figure(token, code)]
    tolerated = {*_list_purpose_words(tokens), *_list_words_before_noun(tokens)}
    tolerated.update(_list_polite_words_after(tokens))
    for phrase in find_phrases(text, tokens, catalog):
        if _contradicts(phrase, code):
            is_sure = phrase.tokens[0].kind == "name" or bool(phrase.tokens[1:])
            is_grade = phrase.pick is not None and phrase.pick[0] in ("preload", "accuracy")
            (conflicts if is_sure and is_grade else unexplained).extend(phrase.tokens)
        elif not phrase.pick:
            unexplained += (t for t in phrase.tokens if not _is_ordinary(t, code, t in tolerated))
    unexplained += filter(None, [find_multiplier(tokens), _find_other_part(tokens, code)])
    return Findings(conflicts, sorted(set(unexplained) - set(conflicts), key=lambda t: t.start))


def _is_other_length(token: Token, tokens: Sequence[Token], code: OrderCode) -> bool:
    if token.kind != "length" or not token.value or code.kind == "accessory":
        return False
    if token.value in (code.length_mm, code.size):
        return False
    # The length of a stroke is "other length" already. That of the stock is named on either side.
    index, lists = tokens.index(token), word_lists()
    if any(each.word in lists.other_lengths for each in tokens[max(index - 1, 0) : index + 2]):
        return False
    return token.value > _LONGEST_BLOCK_MM or (code.kind != "block" and token.value > 100)


def _is_loose_figure(token: Token, code: OrderCode) -> bool:
    """Return whether a number says something that the code does not."""
    if token.kind == "number":
        is_price = isinstance(token.value, float) or bool(re.search(r"[.,][0-9]{2}$", token.word))
        is_reference = len(token.word) >= len(str(_SMALLEST_REFERENCE)) or token.word[0] == "0"
        return not (is_price or is_reference or token.value in (code.size, code.length_mm, 0))
    if token.kind == "count":
        return token.value != (code.count if token.word == "blocks" else code.rails) or (
            token.word == "rails" and token.value != 1
        )
    if token.kind == "size":
        return token.value != code.size
    return token.kind == "quantity" or (token.kind == "length" and token.value is None)


def _contradicts(phrase: Phrase, code: OrderCode) -> bool:
    """Return whether a phrase chooses a symbol that the code lacks. Block types do not count."""
    if phrase.pick is None or phrase.pick[0] in ("series", "block_type"):
        return False
    name, value = phrase.pick
    return bool(getattr(code, name) != value) and not (name == "accuracy" and code.kind == "rail")


def _is_ordinary(token: Token, code: OrderCode, is_tolerated: bool) -> bool:
    lists, word = word_lists(), token.word
    if token.kind == "name" or (code.kind == "accessory" and word in lists.accessories):
        return True
    if word in lists.ordering or word in lists.descriptive or word in lists.field_names:
        return True
    if word in lists.changes or word in lists.limits or word in lists.packs:
        return False
    return is_tolerated or word in lists.times or word in lists.labels or len(word) == 1


def _list_purpose_words(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield what a part is for, as in "for the new gantry". It cannot come before the code."""
    lists = word_lists()
    after_code = max((i for i, token in enumerate(tokens) if token.kind == "item"), default=-1)
    for index, token in enumerate(tokens):
        if token.word in lists.purpose and index > after_code:
            yield from takewhile(lambda each: each.kind != "mark", tokens[index + 1 : index + 5])


def _list_polite_words_after(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield the words after a code that are polite, or are in a clause on a harmless topic."""
    last = max((i for i, token in enumerate(tokens) if token.kind == "item"), default=-1)
    for is_mark, group in groupby(
        tokens[last + 1 :], key=lambda token: token.word in tuple(",;()\n")
    ):
        clause = [] if is_mark else list(group)
        has_topic = any(token.word in word_lists().topics for token in clause)
        yield from (token for token in clause if has_topic or _is_polite(token.word))


def _list_words_before_noun(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield each word that qualifies a guide, as "gantry" does in "gantry block"."""
    lists = word_lists()
    for token, noun in pairwise(tokens):
        if noun.word in lists.guide_nouns and token.word not in lists.other_products:
            yield token


def _find_other_part(tokens: Sequence[Token], code: OrderCode) -> Token | None:
    """Find a word that calls a block a rail, or a rail a block."""
    lists, purposes = word_lists(), set(_list_purpose_words(tokens))
    nouns = [each for each in tokens if each.word in lists.guide_nouns and each not in purposes]
    if code.kind == "rail":
        return next((each for each in nouns if each.word in lists.blocks), None)
    is_only_rail = bool(nouns) and all(each.word in lists.rails for each in nouns)
    return nouns[0] if code.kind == "block" and is_only_rail else None


def split_off_sentences(text: str, tokens: Sequence[Token]) -> tuple[list[Token], list[str]]:
    """Split off a line's sentences that have no item. Return the other tokens and those."""
    kept, sentences = [], []
    ends = [match.end() for match in _SENTENCE_END.finditer(text)]
    for start, end in pairwise([0, *ends, len(text)]):
        inside = [token for token in tokens if start <= token.start < end]
        if ends and not any(token.kind == "item" for token in inside):
            sentences.append(text[start:end])
        else:
            kept += inside
    return kept, sentences


def is_only_referred_to(before: Sequence[Token]) -> bool:
    """Return whether the tokens before a code order something for it: "grease nipple for"."""
    lists = word_lists()
    words = [token.word for token in before if token.kind in ("word", "name")]
    purposes = [index for index, word in enumerate(words) if word in lists.purpose]
    if not purposes or any(token.kind == "quantity" for token in before[-2:]):
        return False
    subject, rest = words[: purposes[-1]], words[purposes[-1] + 1 :]
    names_goods = any(
        word not in lists.ordering | lists.fillers | lists.courtesy for word in subject
    )
    return names_goods and (lists.fillers | lists.guide_nouns).issuperset(rest)


def find_unexplained_sentence(
    text: str, *, is_strict: bool, is_signature: bool = False
) -> str | None:
    """Return the first sentence of a text without codes that could change the order, if any.

    A letter is read strictly: each sentence must be known to be harmless. On a printed form, with
    its addresses and terms, only sentences about the items or about a change count.
    """
    for sentence in _SENTENCE_END.split(text):
        tokens = _drop_harmless_phrases(sentence, tokenize(sentence))
        if not _is_harmless(sentence, tokens, is_strict=is_strict, is_signature=is_signature):
            return sentence.strip()
    return None


def announces_change(tokens: Sequence[Token]) -> bool:
    """Return whether the tokens speak of cancelling, correcting or multiplying an order."""
    changes = word_lists().changes
    return any(token.word in changes for token in tokens) or find_multiplier(tokens) is not None


def _is_harmless(text: str, tokens: list[Token], *, is_strict: bool, is_signature: bool) -> bool:
    """Decide on one sentence, from the strongest sign to the weakest."""
    lists = word_lists()
    words = {token.word for token in tokens if token.kind == "word"}
    if not words.isdisjoint(lists.small_print):
        return True
    if announces_change(tokens):
        return False
    has_figure = any(token.kind in _FIGURES for token in tokens)
    if _is_other_item(tokens, words) or not (words or has_figure or is_strict):
        return True
    is_total = not words.isdisjoint(lists.totals) and words.isdisjoint(lists.limits)
    if is_total and not (is_strict and has_figure) and len(words) <= _LONGEST_LABEL:
        return True
    is_about_items = not words.isdisjoint(lists.item_words | lists.guide_nouns | lists.quantity)
    is_about_items |= any(token.kind == "position" for token in tokens)
    has_topic = not words.isdisjoint(lists.topics | lists.greetings) and not is_about_items
    is_address = _POSTCODE_AND_TOWN.search(text) and words.isdisjoint(lists.ordering_verbs)
    if ((has_topic and not is_strict) or (is_address and not is_about_items)) and not has_figure:
        return True
    limits = [token for token in tokens if token.word in lists.limits]
    if has_figure or any(not _is_name(text, each, tokens) or is_about_items for each in limits):
        return False
    if _has_loose_number(text, tokens, is_about_items=is_about_items):
        return False
    unknown = [token for token in tokens if token.kind == "word" and not _is_polite(token.word)]
    purposes = set(_list_purpose_words(tokens))
    unknown = [each for each in unknown if not (each in purposes or _is_name(text, each, tokens))]
    is_lead_in = text.rstrip().endswith(":") and not words.isdisjoint(lists.ordering_verbs)
    is_label = (
        len(words) <= _LONGEST_LABEL and not is_about_items and (is_signature or not is_strict)
    )
    return has_topic or is_label or len(unknown) <= _UNKNOWN_IN_A_LEAD_IN * is_lead_in


def _is_polite(word: str) -> bool:
    lists = word_lists()
    known = (lists.fillers, lists.ordering, lists.courtesy, lists.topics, lists.descriptive)
    others = (lists.guide_nouns, lists.item_words, lists.field_names, lists.times, lists.labels)
    return len(word) == 1 or any(word in each for each in (*known, *others, lists.quantity))


def _is_name(text: str, token: Token, tokens: Sequence[Token]) -> bool:
    """Return whether a word is a name: one with a capital, in a sentence or among other names.

    Korean has no capitals, so there it is any word of a line that does not end like a sentence.
    """
    first = text[token.start]
    if not (first.isupper() or first.islower()):
        return not _KOREAN_SENTENCE_END.search(text)
    others = [each for each in tokens if each.kind != "mark" and each.start != token.start]
    if token.word in word_lists().limits:  # such as the first name Per
        return bool(others) and text.istitle()
    is_first = all(each.start > token.start for each in others)
    is_among_names = bool(others) and not text[others[0].start].islower()
    return first.isupper() and (not is_first or is_among_names)


def _has_loose_number(text: str, tokens: Sequence[Token], *, is_about_items: bool) -> bool:
    """Find a bare number that is not a house number, a postcode, a phone number or a reference."""
    figures = [each for each in tokens if each.kind != "mark"]
    for index, token in enumerate(figures):
        is_long = (token.value or _SMALLEST_YEAR_OR_POSTCODE) >= _SMALLEST_YEAR_OR_POSTCODE
        if token.kind != "number" or token.word[0] == "0" or (is_long and token.word[2:]):
            continue
        beside = [each for each in figures[max(index - 1, 0) : index + 2] if each is not token]
        is_address = any(
            each.kind in ("number", "name", "detail")
            or (not text[each.start].islower() and each.word not in word_lists().ordering)
            for each in beside
        )
        if is_about_items or not is_address:
            return True
    return False


def _is_other_item(tokens: Sequence[Token], words: set[str]) -> bool:
    """Return whether a line orders other goods, as "100 pcs screws M6x20" does."""
    lists = word_lists()
    names_goods = not words.isdisjoint(lists.other_products - lists.descriptive) or any(
        token.kind == "name" for token in tokens
    )
    has_figure = any(token.kind in (*_FIGURES, "number") for token in tokens)
    refers_back = not words.isdisjoint(lists.limits | lists.blocks | lists.rails)
    return names_goods and has_figure and not refers_back
