"""Give each item of a line the quantity that is written beside it.

`words.tokenize` has found the quantities. This module only decides which item each belongs to. An
item gets no quantity where that is unclear, or where its quantity may have to be multiplied.
"""

from collections.abc import Sequence
from itertools import pairwise

from railcode.freetext.line import Item
from railcode.words import Token, word_lists
from railcode.words.tokens import SMALLEST_SIZE

_MOST_WORDS_BETWEEN = 5
_LARGEST_BARE_QUANTITY = 99  # a larger bare number is likelier a price or a length
_CLAUSE_MARKS = frozenset(",;+&/\n.!?")


def attach_quantities(items: Sequence[Item], tokens: Sequence[Token]) -> list[Token]:
    """Set the quantity of each item, and return the tokens that were not used for that.

    `tokens` must have an `item` token for each of the items, in the same order.
    """
    places = [index for index, token in enumerate(tokens) if token.kind == "item"]
    gaps = [tokens[start + 1 : end] for start, end in pairwise([-1, *places, len(tokens)])]
    owned: list[list[Token]] = [[] for _ in items]
    contested: list[tuple[int, Token]] = []
    # In "Price of SBG25FL-K1: 45", the number is no quantity.
    is_about_prices = any(t.word in word_lists().not_ordered or t.word == "lead" for t in gaps[0])
    for index, gap in enumerate(gaps):
        for place, token in enumerate(gap):
            before, after = gap[:place], gap[place + 1 :]
            back = index > 0 and _belongs_to_item_before(token, before, after)
            back = back and not (token.kind == "number" and is_about_prices)
            back = back or (index > 0 and not before and _counts_accessory(token, items[index - 1]))
            forth = index < len(items) and _belongs_to_item_after(
                token, before, after, items[index]
            )
            if back and forth and _is_separated(before) != _is_separated(after):
                back, forth = _is_separated(after), _is_separated(before)
            if back and forth:
                contested.append((index, token))
            elif back or forth:
                owned[index - 1 if back else index].append(token)
    # A line keeps to one style, quantity first or last, and its two ends show which.
    leads = bool(items) and any(token in gaps[0] for token in owned[0])
    trails = bool(items) and any(token in gaps[-1] for token in owned[-1])
    for index, token in contested if leads != trails else ():
        owned[index if leads else index - 1].append(token)
    is_multiplied = find_multiplier(tokens) is not None
    for index, (item, own) in enumerate(zip(items, owned, strict=True)):
        if own and item.description is None:
            is_clear = len(own) == 1 and not is_multiplied and not _adds_spares(own[0], gaps[-1])
            item.quantity, item.has_quantity = own[0].value if is_clear else None, True
            item.unit = own[0].unit
        item.likely_quantity = own[0].value if own else _find_bare_number(*gaps[index : index + 2])
    used = {token for own in owned for token in own}
    return [token for token in tokens if token not in used]


def find_multiplier(tokens: Sequence[Token]) -> Token | None:
    """Find the last word of `per machine`, `each axis`, `for 5 machines` or `left and right`."""
    lists = word_lists()
    for before, token in pairwise(each for each in tokens if each.kind != "name"):
        is_counted = before.kind in ("number", "quantity") and before.value != 1
        is_rate = before.word in lists.per or before.word in lists.each
        if token.word in lists.machines and (is_counted or is_rate):
            return token
    for first, link, last in zip(tokens, tokens[1:], tokens[2:], strict=False):
        is_joined = link.word in lists.adding or link.word in ("+", "&", "/")
        if is_joined and first.word in lists.directions and last.word in lists.directions:
            return last
    return None


def _belongs_to_item_before(token: Token, before: Sequence[Token], after: Sequence[Token]) -> bool:
    """Decide on a token that follows an item, given the tokens between and those after it."""
    ends_clause = not after or after[0].kind == "mark" or after[0].word in word_lists().fillers
    if token.kind == "number":  # SBG25FL-K1: 4
        return [each.word for each in before] in ([":"], ["="]) and ends_clause and _is_small(token)
    is_after_noun = token.kind == "count" and bool(before) and not before[-1].word.isascii()
    if not (token.kind == "quantity" or is_after_noun) or not _describes_same_item(before):
        return False
    if token.word == "x 4":
        return all(each.word in tuple(" ,(-\t") for each in before if each.kind != "word")
    following = [each for each in after[:3] if each.word not in word_lists().fillers][:2]
    names_other = any(each.word in word_lists().other_products for each in following) or (
        bool(following) and following[0].kind == "name"
    )
    return (bool(after) and after[0].kind == "mark") or not (
        names_other or (token.word == "4 x" and not ends_clause)
    )


def _belongs_to_item_after(
    token: Token, before: Sequence[Token], after: Sequence[Token], item: Item
) -> bool:
    """Decide on a token that precedes an item, given the tokens before it and those between."""
    lists = word_lists()
    if token.kind == "number":  # please send 4 SBG25FL-K1
        return (
            _is_asked_for(before)
            and _is_small(token)
            and all(
                each.word in ("of", "the")
                or (each.word in lists.guides and int(token.word) < SMALLEST_SIZE)
                for each in after
            )
        )
    if token.kind == "count":  # 4 blocks SBG25FL-K1, but not the position in "10 Rails SBG25-820L"
        is_position = not before and token.value is not None and token.value % 10 == 0
        is_assembly = item.code is not None and item.code.kind == "assembly"
        is_next = _describes_same_item(after) and not _is_separated(after)
        return is_next and not (is_position or is_assembly)
    if token.kind != "quantity" or token.word == "x 4" or (after and after[-1].kind == "number"):
        return False
    words = {each.word for each in after if each.kind == "word" and each.word[1:]}  # not P/N
    if words and _has_clause_mark(after) and lists.guide_nouns.isdisjoint(words):
        return False
    is_in_own_column = token.word == "4 x" and not before and any(each.is_gap for each in after)
    return _describes_same_item(after) and not (is_in_own_column and token.end - token.start > 4)


def _is_asked_for(before: Sequence[Token]) -> bool:
    """Tell "need 4", "bestellen wir 4", "an order for 4" and "and 4" from "Order 4"."""
    lists, words = word_lists(), [each.word for each in before]
    if not words:
        return False
    if words[-1] in lists.adding:
        return before[0].start > 0 and (lists.guide_nouns | lists.descriptive).issuperset(
            words[:-1]
        )
    if len(words) == 1 or words[-2] in lists.possessives:
        return words[-1] in lists.ordering_verbs - lists.numbered_documents
    is_linked = words[-1] in lists.we or words[-1] in lists.meant_for or words[-1] in ("us", "me")
    return words[-2 if is_linked else -1] in lists.ordering_verbs


def _counts_accessory(token: Token, item: Item) -> bool:
    """Tell `RC20 x 200`. After any other code, so large a number may be a length."""
    code = item.code if item.is_valid else None
    return token.word == "x 4" and bool(code and code.kind == "accessory" and not code.length_mm)


def _is_small(token: Token) -> bool:
    return token.word.isdigit() and 0 < int(token.word) <= _LARGEST_BARE_QUANTITY


def _describes_same_item(between: Sequence[Token]) -> bool:
    """Return whether the words between an item and a quantity can only be about that item."""
    lists, words = word_lists(), [each.word for each in between if each.kind == "word"]
    ends_sentence = bool(words) and any(each.word in (";", "!", "?", "\n") for each in between)
    return (
        len(words) <= _MOST_WORDS_BETWEEN
        and not ends_sentence
        and lists.joining.isdisjoint(words)
        and lists.other_goods.intersection(words) <= lists.accessories
    )


def _has_clause_mark(tokens: Sequence[Token]) -> bool:
    return any(each.word in _CLAUSE_MARKS and each.word != "." for each in tokens)


def _is_separated(tokens: Sequence[Token]) -> bool:
    return any(each.word in _CLAUSE_MARKS or each.word in word_lists().joining for each in tokens)


def _adds_spares(quantity: Token, last_gap: Sequence[Token]) -> bool:
    """Return whether more pieces follow the line's last quantity, as in `2 pcs (+1 spare)`."""
    after = [each for each in last_gap if each.start >= quantity.end and each.word != "("]
    return quantity in last_gap and len(after) > 1 and after[0].word == "+" and bool(after[1].value)


def _find_bare_number(before: Sequence[Token], after: Sequence[Token]) -> int | None:
    """Return the small whole number that stands next to an item, for a person to confirm."""
    following = [each for each in after if each.kind != "mark"][:1]
    for token in (*following, *[each for each in before if not each.is_gap][-1:]):
        if token.kind == "number" and _is_small(token):
            return int(token.word)
    return None
