"""Judge the lines of a text, one paragraph at a time.

An item is certain if its line holds only codes, their quantities and ordinary words for ordering.
The quantity may also stand on a line of its own, which `other_lines.py` reads.
"""

import re
from collections.abc import Sequence
from itertools import takewhile

from railcode.catalog import Catalog
from railcode.freetext import Item
from railcode.freetext.quantities import attach_quantities
from railcode.freetext.sentences import announces_change, split_off_sentences, split_sentences
from railcode.orders import review
from railcode.orders.rule_ids import JOINED_CODE
from railcode.orders.search.context import OrderContext
from railcode.orders.search.other_lines import (
    SHORTEST_WRAPPED_LINE,
    attach_across_wraps,
    attach_bracketed_numbers,
    attach_description_fields,
    attach_from_own_lines,
    is_position,
    list_fields_of_other_goods,
)
from railcode.orders.search.quantities import matches_amount
from railcode.orders.search.repeats import Placed, skip_repeats
from railcode.orders.search.rows import Row
from railcode.orders.search.words_beside import judge_words_beside
from railcode.words import Token, parse_number, word_lists

_MOST_TOKENS = 500  # beside the items of one line; a longer line is not read for quantities
_MONEY = re.compile(r"(?<![0-9.,])[0-9]+(?:[.,][0-9]{3})?[.,][0-9]{2}(?![.,]?[0-9])")
_POSITION_CODE_DIGIT = re.compile(r"0*[1-9][0-9]{0,2}0(?:\t|  )[^\t]+(?:\t|  )([1-9])", re.DOTALL)


def judge_paragraph(rows: Sequence[Row], catalog: Catalog, context: OrderContext) -> None:
    """Set the quantities and reasons of a paragraph's items, and read its other lines."""
    described = attach_description_fields(rows, catalog)
    leftovers = [_attach_in_line(row, rows[i + 1 :], catalog) for i, row in enumerate(rows)]
    ends = attach_across_wraps(rows, leftovers)
    own_lines = attach_from_own_lines(rows, described)
    attach_bracketed_numbers(rows)
    used, text = own_lines | list_fields_of_other_goods(rows), ""
    for row, following, tokens in zip(rows, [*rows[1:], None], leftovers, strict=True):
        if row.ordered:
            context.see_entry(row)
        tokens, sentences = split_off_sentences(row.cased, tokens) if tokens else ([], [])  # noqa: PLW2901
        for sentence in sentences:
            context.read_sentences(row, sentence)
        for item in row.ordered if tokens else ():
            judge_words_beside(item, row, tokens, catalog)
            context.has_quantities |= item.has_quantity
        unexplained = [
            r for item in row.ordered for r in item.review if r.reason == "unexplained-text"
        ]
        for item in row.ordered if row.ordered[1:] else ():
            item.review += unexplained[:1]  # the line is understood as a whole, or not at all
        is_remark = unexplained and not any(
            i.has_quantity or i.likely_quantity for i in row.ordered
        )
        if row.ordered and (is_remark or announces_change(tokens)):
            context.note_change(row, row.cased)
        row.is_attached |= bool(row.taken) or row in own_lines
        if row.ordered or row.taken or row in used or is_position(row):
            continue
        text = f"{text} {row.cased[: ends.get(row)].strip()}".strip()
        if not (following and not following.items and _runs_on(row, following)):
            context.read_sentences(row, text)
            text = ""


def _runs_on(row: Row, following: Row) -> bool:
    """Return whether two lines are read as one: a wrapped sentence, or a name above its firm."""
    if row.cased.isalpha() and row.text.lower() not in word_lists().closings:
        return row.cased.istitle() and following.cased.istitle() and " " in following.cased
    is_wrapped = len(row.text) > SHORTEST_WRAPPED_LINE and row.text[-1] not in ".:!?"
    return is_wrapped and following.cased[:1].islower()


def _attach_in_line(row: Row, below: Sequence[Row], catalog: Catalog) -> list[Token]:
    """Give a line's items the quantities beside them, and return the tokens that are left."""
    if not row.ordered:
        return []
    originals = [each.item for each in skip_repeats([Placed(i, row) for i in row.ordered], catalog)]
    rest = [Item(row.taken, "")] if row.taken else []  # it has words of its own
    items = sorted([*rest, *originals], key=lambda item: item.span)
    tokens = row.tokenize(masked=[item.span for item in (*rest, *row.items)])
    starts = {item.span[0] for item in items}
    tokens = [t for t in tokens if t.kind != "item" or t.start in starts]
    tokens += _list_tokens_after_wrap(originals[-1], below)
    if len(tokens) > _MOST_TOKENS or sum(t.kind == "item" for t in tokens) != len(items):
        for item in originals:
            item.review.append(review.report_words(row.cased))
        return []
    is_cut = row.text[-1:].isdigit() and any(each.text.strip().isdigit() for each in below[:2])
    left = attach_quantities(items, tokens[:-1] if is_cut and tokens[-1].value else tokens)
    if len(originals) == 1 and not originals[0].has_quantity:
        left = _use_bare_figures(originals[0], row, left)
    elif len(originals) == 1 and _has_other_amount(originals[0], row):
        originals[0].review.append(review.build_reason("amount-differs"))
    first = next((token for token in left if token.kind != "mark"), None)
    if first and _is_list_number(first, tokens, has_quantity=originals[0].has_quantity):
        left.remove(first)
    return left


def _is_list_number(token: Token, tokens: Sequence[Token], *, has_quantity: bool) -> bool:
    """Tell the number of a list's line from the start of a quantity, as in `12 500 pcs`."""
    following = next((each for each in tokens if each.start >= token.end), token)
    is_set_off = following.is_gap or following.kind in ("item", "word")
    is_marked = following.word in (".", ")", ":")
    is_letter = len(token.word) == 1 and following.word == ")"
    return is_letter or (token.kind == "number" and (is_marked or (has_quantity and is_set_off)))


def _list_tokens_after_wrap(item: Item, below: Sequence[Row]) -> list[Token]:
    """List the quantity that follows the end of a code which was wrapped onto a later line."""
    is_wrapped = any(each.rule == JOINED_CODE for each in item.remarks)
    ends = list(takewhile(lambda row: row.taken, below)) if is_wrapped else []
    last = ends[-1] if ends else None
    if last is None or last.taken is None:
        return []
    stop = min((each.span[0] for each in last.ordered), default=len(last.text))
    tokens = last.tokenize((last.taken[1], stop))
    found = list(takewhile(lambda token: token.word not in (",", ";"), tokens))
    words = [each for each in found if each.kind != "quantity" and each.kind != "mark"]
    if words:
        item.review.append(review.report_words(last.cased[words[0].start : words[-1].end]))
    end = item.span[1]  # they are placed there, since their own places are in another line
    return [each._replace(start=end, end=end) for each in found if each.kind == "quantity"]


def _has_other_amount(item: Item, row: Row) -> bool:
    """Return whether a line has a price and an amount that its quantity does not account for."""
    sentence = split_sentences(row.cased[item.span[1] :] or " ")[0]
    sums = [parse_number(each) or 0 for each in _MONEY.findall(sentence)]
    if len(sums) != 2 or not item.quantity or "%" in row.text:
        return False
    return not matches_amount(item.quantity, [[sums[0]], [sums[1]]])


def _use_bare_figures(item: Item, row: Row, tokens: list[Token]) -> list[Token]:
    """Find a quantity with no unit: by its price and amount, or in `10  SBG25FL-K1  2`."""
    figures = [token for token in tokens if token.kind in ("number", "detail") and token.value]
    for count in (each for each in figures if each.word.isdigit()):
        prices = [each.value for each in figures if each.start > count.start and each.value]
        is_priced = any(not each.word.isdigit() for each in figures if each.start > count.start)
        if is_priced and prices[1:] and abs((count.value or 0) * prices[-2] - prices[-1]) < 0.01:
            item.quantity, item.has_quantity = count.value, True
            return [token for token in tokens if token is not count]
    digit = _POSITION_CODE_DIGIT.fullmatch(row.text.strip())
    if (
        digit
        and len(row.columns) == 3
        and item.code
        and item.code.kind not in ("model", "accessory")
    ):
        item.quantity, item.has_quantity = int(digit[1]), True
        item.review.append(review.build_reason("unlabelled-quantity"))
        return [token for token in tokens if token.kind != "number"]
    return tokens
