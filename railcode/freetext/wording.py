"""Compare the words beside a code with the code itself.

They are explained if they describe this very part, or are ordinary words for ordering it. Anything
else is returned, so that a person can look at it. `sentences.py` reads the text further away.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from railcode.catalog import Catalog
from railcode.fields import OrderCode
from railcode.freetext.descriptions import Phrase, find_phrases
from railcode.freetext.quantities import find_multiplier
from railcode.freetext.sentences import (
    drop_harmless_phrases,
    find_offer,
    list_polite_words,
    list_purpose_words,
)
from railcode.words import Token, word_lists

_LONGEST_BLOCK_MM = 300  # a shorter length beside a block may be the block's own
_PUNCTUATION = frozenset(" \t\r\n|.,:;!?-_/\\()[]\"'`„“”‘’«»#&+=*×•·○●▶►■□▪※>@%°$€£₩¥®™")
_LONGEST_OWN_NAME = 5  # tokens
_EMPTY_BOX = re.compile(r"[\[(][ _]{1,3}[)\]]")  # on a form where wanted items are ticked
_SMALLEST_REFERENCE = 10_000  # a larger bare number is a part's or an order's


class Findings(NamedTuple):
    """The tokens beside a code that ask for another part, and those that are not understood."""

    conflicts: list[Token]
    unexplained: list[Token]


def check_words_beside(
    text: str, tokens: Sequence[Token], code: OrderCode, catalog: Catalog, *, is_description: bool
) -> Findings:
    """Compare the tokens of `text` with the valid code that they stand beside.

    In a table's description, the buyer's own name for the part is explained too.
    """
    own_name = set(_list_own_name(tokens) if is_description else ())
    tolerated = own_name.union(_list_names(text, tokens))
    tokens = drop_harmless_phrases(text, tokens)
    conflicts = [token for token in tokens if _is_other_length(token, tokens, code)]
    unexplained = [t for t in tokens if _is_loose_figure(t, code) or _is_odd_mark(t, text)]
    tolerated.update(list_purpose_words(tokens), _list_words_before_noun(tokens))
    tolerated.update(_list_polite_words_before(tokens), _list_polite_words_after(tokens))
    for phrase in find_phrases(text, tokens, catalog):
        if _contradicts(phrase, code):
            is_sure = phrase.tokens[0].kind == "name" or bool(phrase.tokens[1:])
            is_grade = phrase.pick is not None and phrase.pick[0] in ("preload", "accuracy")
            if is_sure or not (is_grade and phrase.tokens[0] in own_name):  # a "heavy carriage"
                (conflicts if is_sure and is_grade else unexplained).extend(phrase.tokens)
        elif not phrase.pick:
            unexplained += (t for t in phrase.tokens if not _is_ordinary(t, code, t in tolerated))
    unexplained += filter(
        None, [find_multiplier(tokens), find_offer(tokens), _find_other_part(tokens, code)]
    )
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
    if token.word == "4 x" and token.value == code.size and code.kind == "rail":
        return False  # Rail 20 x 1600
    return token.kind == "quantity" or (token.kind == "length" and token.value is None)


def _is_odd_mark(token: Token, text: str) -> bool:
    """Return whether a mark is more than punctuation, as `~`, a cross and an empty box are."""
    if token.kind != "mark":
        return False
    return token.word not in _PUNCTUATION or _EMPTY_BOX.match(text, token.start) is not None


def _contradicts(phrase: Phrase, code: OrderCode) -> bool:
    """Return whether a phrase chooses a symbol that the code lacks. Block types do not count."""
    if phrase.pick is None or phrase.pick[0] in ("series", "block_type"):
        return False
    name, value = phrase.pick
    return bool(getattr(code, name) != value) and not (name == "accuracy" and code.kind == "rail")


def _is_ordinary(token: Token, code: OrderCode, is_tolerated: bool) -> bool:
    lists, word = word_lists(), token.word
    if token.kind == "name" or (
        word in lists.accessories and (code.kind == "accessory" or code.seal)
    ):
        return True
    if word in lists.approximately or word in lists.stainless or word in lists.accessories:
        return False
    if word in lists.ordering or word in lists.descriptive or word in lists.field_names:
        return True
    if any(word in each for each in (lists.changes, lists.limits, lists.packs, lists.background)):
        return False
    is_label = word in lists.labels or word in lists.item_headers or word in lists.maker_headers
    is_tolerated = is_tolerated and not word.endswith(tuple(lists.bundles))
    return is_tolerated or is_label or word in lists.times or len(word) == 1


def _list_polite_words_before(tokens: Sequence[Token]) -> list[Token]:
    """List the polite words before a code, if they also ask for it: "as agreed, please send"."""
    lists = word_lists()
    before = list(takewhile(lambda token: token.kind != "item", tokens))
    front = list(takewhile(lambda token: token.word not in lists.ordering_verbs, before))
    is_request = front != before or any(token.word in lists.please for token in before)
    # In "For our router we need", all before the verb says what the part is for.
    is_purpose = front != before and 1 < len(front) <= _LONGEST_OWN_NAME
    purpose = front if is_purpose and front[0].word in lists.meant_for else []
    polite = [t for t in before if t.word in lists.courtesy or t.word in lists.first_names]
    return purpose + polite if is_request else []


def _list_polite_words_after(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield the words after a code that are polite, or are in a clause on a harmless topic."""
    topics = word_lists().harmless_topics
    last = max((i for i, token in enumerate(tokens) if token.kind == "item"), default=-1)
    for clause in _split_clauses(tokens[last + 1 :]):
        has_topic = any(token.word in topics for token in clause)
        yield from (token for token in clause if has_topic or token.word in list_polite_words())


def _split_clauses(tokens: Sequence[Token]) -> list[list[Token]]:
    groups = groupby(tokens, key=lambda token: token.word in tuple(",;()\n"))
    return [list(group) for is_mark, group in groups if not is_mark]


def _list_names(text: str, tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield each name of a place, a job or a person: "our Leeds site", "job Huber", "Hi Tom"."""
    lists = word_lists()
    labels = lists.labels.union(lists.greetings, lists.numbered_documents, lists.before_a_place)
    for before, token in pairwise(tokens):
        is_unknown = token.word not in lists.all_words or text.startswith("-", token.end)  # AL-664
        is_name = text[token.start].isupper() and is_unknown
        if is_name and before.word in labels:
            yield token


def _list_own_name(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield the words that qualify a guide and its axis, as in "Bridge saw carriage, lift axis".

    What follows the noun may be a remark, as in "Block free issue".
    """
    lists = word_lists()
    nouns = lists.guide_nouns
    for clause in _split_clauses(tokens):
        front = takewhile(lambda each: each.word not in lists.joining, clause[:_LONGEST_OWN_NAME])
        ends = [index for index, token in enumerate(front) if token.word in nouns]
        name = clause[: max(ends, default=0)]
        yield from (t for t in name if t.word not in lists.options and t.word not in lists.courtesy)
        nouns |= lists.machines if ends else frozenset()


def _list_words_before_noun(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield each word that qualifies a guide, as "gantry" does in "gantry block"."""
    lists = word_lists()
    for token, noun in pairwise(tokens):
        is_other = token.word in lists.other_products or token.word in lists.options
        if noun.word in lists.guide_nouns and not is_other:
            yield token


def _find_other_part(tokens: Sequence[Token], code: OrderCode) -> Token | None:
    """Find a word that calls a block a rail or a rail a block, or counts by one: "per rail"."""
    lists, purposes = word_lists(), set(list_purpose_words(tokens))
    nouns = [each for each in tokens if each.word in lists.guide_nouns and each not in purposes]
    rates = (b for a, b in pairwise(tokens) if a.word in lists.per and b.word in lists.guide_nouns)
    if code.kind != "assembly" and (rate := next(rates, None)):
        return rate
    if code.kind == "rail":
        return next((each for each in nouns if each.word in lists.blocks), None)
    is_only_rail = bool(nouns) and all(each.word in lists.rails for each in nouns)
    return nouns[0] if code.kind == "block" and is_only_rail else None


def is_only_referred_to(before: Sequence[Token]) -> bool:
    """Return whether the tokens before a code order something for it: "grease nipple for"."""
    lists = word_lists()
    words = [token.word for token in before if token.kind in ("word", "name")]
    purposes = [index for index, word in enumerate(words) if word in lists.purpose]
    if not purposes or any(token.kind == "quantity" for token in before[-2:]):
        return False
    subject, rest = set(words[: purposes[-1]]), set(words[purposes[-1] + 1 :])
    names_goods = bool(subject - lists.ordering - lists.fillers - lists.courtesy)
    return names_goods and rest - lists.fillers <= lists.guide_nouns
