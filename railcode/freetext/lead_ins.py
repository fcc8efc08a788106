"""Decide whether what stands directly above an entry shows that the entry is wanted.

A sentence of everyday words changes no order. But as a lead-in, it says what the entries under it
are: "Our saw runs on". So a lead-in, or the key that holds an entry, needs evidence of its own.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from railcode.freetext.sentences import (
    drop_harmless_phrases,
    is_address,
    list_purpose_words,
    split_sentences,
)
from railcode.words import Token, tokenize, word_lists, words_in_key

_LONGEST_NAME = 2  # words, in a greeting such as "Sam,"
_LONGEST_VALUE = 4  # words, in a field such as "Supplier: Acme Linear Ltd"


def find_unexplained_lead_in(text: str, *, may_be_letterhead: bool) -> str | None:
    """Return the last sentence of a text above an entry, unless it orders or is harmless."""
    lists, sentence = word_lists(), split_sentences(text)[-1]
    has_colon, written = sentence.endswith(":"), tokenize(sentence)
    tokens = [each for each in drop_harmless_phrases(sentence, written) if each.kind == "word"]
    words = {token.word for token in (written if has_colon else tokens)}
    words |= {one.word + two.word for one, two in pairwise(tokens)} & lists.background  # wish list
    purposes = {token.word for token in list_purpose_words(written)}
    is_name_or_polite = (sentence.istitle() and not has_colon) or words <= lists.courtesy | {":"}
    if words & lists.greetings and is_name_or_polite:
        return None
    if words & lists.background or "reference" in purposes:
        return sentence
    is_no_lead_in = not has_colon and (may_be_letterhead or _stands_alone(sentence, written))
    if is_no_lead_in or words & lists.asking:
        return None
    may_have_names = bool(words & lists.labels or words & lists.topics)
    others = {t.word for t in tokens if not (may_have_names and sentence[t.start].isupper())}
    return None if _is_heading(others - purposes - lists.topics) else sentence


def _stands_alone(text: str, tokens: Sequence[Token]) -> bool:
    """Tell a whole sentence, a greeting, a field, an address or other goods from a lead-in."""
    lists, words = word_lists(), {token.word for token in tokens}
    is_field = ":" in text and len(text.partition(":")[2].split()) <= _LONGEST_VALUE
    is_entry = words & lists.other_goods or any(token.kind == "quantity" for token in tokens)
    is_harmless = words & lists.harmless_topics and not words & lists.everyday - lists.paperwork
    is_greeting = words & lists.greetings or (
        text[-1] == "," and len(text.split()) <= _LONGEST_NAME
    )
    is_whole = text[-1] in ".!?"
    return bool(is_whole or is_greeting or is_field or is_address(text) or is_entry or is_harmless)


def _is_heading(words: set[str]) -> bool:
    return not any(word[1:] for word in words - word_lists().heading_words)


@lru_cache(maxsize=256)
def is_known_key(key: str) -> bool:
    """Return whether a JSON key or an XML element is known to hold what is ordered."""
    lists, words = word_lists(), set(words_in_key(key))
    if words & lists.background or words & lists.changes or words & lists.limits:
        return False
    return bool(words & lists.asking) or _is_heading(words)
