"""Find a sentence that could change an order, among those that have no code.

A sentence is harmless only on evidence: we know its words, or know that it is about something such
as the invoice. The words that can limit or change an order (not, only, each, instead) are few in
any language, so they are listed, and a sentence with one is returned for a person to read.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, takewhile

from railcode.freetext.quantities import find_multiplier
from railcode.support.patterns import build_alternation
from railcode.words import Token, fold, tokenize, word_lists

_DIGITS_OF_A_YEAR = 4
_LONGEST_LABEL = 4  # words, as in a signature or on a form
_MOST_UNKNOWN = 2  # words, in a sentence that is not about the order, or only asks for it
_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W\d]{4}[.!?])|(?<=[-\w]{4}[0-9A-Z][.!?]))\s+(?=[^\W\d])|(?<=[다요][.!?])\s*"
)
_KOREAN_SENTENCE_END = re.compile(r"[다요음함것][.!?]?\s*$")
_POSTCODE_AND_TOWN = re.compile(r"(?:^|, )(?:[A-Z]{1,2}-)?[0-9]{3} ?[0-9]{1,2} [^\W\d_a-z][^\d]*$")
_FIGURES = ("quantity", "count", "length", "size")


def find_unexplained_sentence(
    text: str, *, is_strict: bool, is_signature: bool = False
) -> str | None:
    """Return the first sentence of a text without codes that could change the order, if any.

    A letter is read strictly: each sentence must be known to be harmless. On a printed form, with
    its addresses and terms, only sentences about the items or about a change count.
    """
    for sentence in _SENTENCE_END.split(text):
        tokens = drop_harmless_phrases(sentence, tokenize(sentence))
        if not _is_harmless(sentence, tokens, is_strict=is_strict, is_signature=is_signature):
            return sentence.strip()
    return None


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
    if announces_change(tokens) or _is_title_of_other_document(text, words):
        return False
    has_figure = any(token.kind in _FIGURES for token in tokens)
    is_total = not words.isdisjoint(lists.totals) and len(words) <= _LONGEST_LABEL
    if _is_other_item(tokens, words) or (is_total and not (is_strict and has_figure)):
        return True
    if has_figure or not (words or is_strict):
        return not has_figure
    is_about_items = not words.isdisjoint(lists.item_words | lists.guide_nouns | lists.quantity)
    is_about_items |= any(token.kind == "position" for token in tokens)
    has_topic = not words.isdisjoint(lists.topics | lists.paperwork | lists.greetings)
    is_address = _POSTCODE_AND_TOWN.search(text) and words.isdisjoint(lists.ordering_verbs)
    if not is_about_items and (is_address or (has_topic and not is_strict)):
        return True
    is_paperwork = not words.isdisjoint(lists.paperwork) and words.isdisjoint(lists.ordering_verbs)
    limiting = lists.limits - lists.negations if is_paperwork else lists.limits
    limits = (token for token in tokens if token.word in limiting)
    if any(is_about_items or not _is_name(text, each, tokens) for each in limits):
        return False
    if _has_loose_number(text, tokens, is_about_items=is_about_items):
        return False
    is_title = not is_strict and text.rstrip()[-1:] not in ".!"
    is_label = is_title or (len(words) <= _LONGEST_LABEL and (is_signature or not is_strict))
    if not is_about_items and (has_topic or is_label):
        return True
    return _has_few_unknown_words(text, tokens, is_about_items=is_about_items)


def _has_few_unknown_words(text: str, tokens: list[Token], *, is_about_items: bool) -> bool:
    """Allow a few unknown words, but none in a statement about the order or its items."""
    lists, purposes = word_lists(), set(list_purpose_words(tokens))
    words = [token for token in tokens if token.kind == "word"]
    unknown = [
        each
        for each in words
        if not (is_polite(each.word) or each in purposes or _is_name(text, each, tokens))
    ]
    ending = text.rstrip()[-1:]
    is_lead_in = ending == ":" and any(each.word in lists.ordering_verbs for each in words)
    is_about_order = is_about_items or any(each.word in lists.order_words for each in words)
    is_all_unknown = len(unknown) == len(words) and ending != ","  # a greeting ends in a comma
    is_tolerated = is_lead_in or not (is_about_order or is_all_unknown)
    return len(unknown) <= (_MOST_UNKNOWN if is_tolerated else 0)


def _is_title_of_other_document(text: str, words: set[str]) -> bool:
    """Return whether a line is a title such as "Invoice no. 4711" or "Delivery note"."""
    lists = word_lists()
    named = words & lists.other_documents - {"delivery", "despatch", "dispatch", "packing", "note"}
    is_two_words = len(words & lists.other_documents) > 1
    is_title = ":" not in text and words <= lists.other_documents | lists.labels | {"order"}
    return fold("".join(text.split())) in lists.other_documents - words or (
        is_title and (bool(named) or is_two_words)
    )


def is_polite(word: str) -> bool:
    """Return whether a word is in one of the lists that leave an order as it stands."""
    polite = _list_polite_words()
    return len(word) == 1 or word in polite or word.removesuffix("s") in polite


@cache
def _list_polite_words() -> frozenset[str]:
    lists = word_lists()
    return lists.fillers.union(
        *(lists.ordering, lists.courtesy, lists.owning, lists.topics, lists.paperwork, lists.times),
        *(lists.descriptive, lists.guide_nouns, lists.item_words, lists.field_names, lists.labels),
        lists.quantity,
    )


@cache
def _get_harmless_pattern() -> re.Pattern[str]:
    phrases = (re.escape(each).replace(r"\ ", "[ -]") for each in word_lists().harmless_phrases)
    return re.compile(rf"\b{build_alternation(phrases)}\b", re.IGNORECASE)


def drop_harmless_phrases(text: str, tokens: Sequence[Token]) -> list[Token]:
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


def list_purpose_words(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield what a part is for, as in "for the new gantry". It cannot come before the code."""
    lists = word_lists()
    after_code = max((i for i, token in enumerate(tokens) if token.kind == "item"), default=-1)
    for index, token in enumerate(tokens):
        if token.word in lists.purpose and index > after_code:
            yield from takewhile(lambda each: each.kind != "mark", tokens[index + 1 : index + 5])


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
        is_long = len(token.word) >= _DIGITS_OF_A_YEAR  # or a price, a postcode or a reference
        if token.kind != "number" or token.word[0] == "0" or is_long:
            continue
        beside = [each for each in figures[max(index - 1, 0) : index + 2] if each is not token]
        is_address = text[token.start].isdigit() and any(
            each.kind in ("number", "name", "detail")
            or (each.word not in word_lists().ordering and _is_name(text, each, tokens))
            for each in beside
        )
        if is_about_items or not is_address:
            return True
    return False


def _is_other_item(tokens: Sequence[Token], words: set[str]) -> bool:
    """Return whether a line orders other goods, as "100 pcs screws M6x20" does."""
    lists = word_lists()
    names_goods = not words.isdisjoint(lists.other_products - lists.descriptive) or any(
        token.kind in ("name", "other length") for token in tokens
    )
    has_figure = any(token.kind in (*_FIGURES, "number") for token in tokens)
    refers_back = not words.isdisjoint(lists.limits | lists.blocks | lists.rails)
    return names_goods and has_figure and not refers_back
