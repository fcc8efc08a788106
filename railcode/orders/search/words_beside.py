"""Turn the words beside a code, in its line or its cell, into warnings and reasons for review."""

import re
from collections.abc import Sequence
from itertools import takewhile

from railcode.catalog import Catalog
from railcode.freetext import Item
from railcode.freetext.remarks import build_warning
from railcode.freetext.wording import check_words_beside, is_only_referred_to
from railcode.messages import msg
from railcode.orders import review
from railcode.orders.rule_ids import UNCLEAR_END
from railcode.orders.search.rows import Row
from railcode.words import Token, word_lists

_END_DISTANCE = re.compile(r"[^\t\n]{0,30}?\bG[12]? ?[=:] ?[0-9]")


def judge_words_beside(item: Item, row: Row, tokens: Sequence[Token], catalog: Catalog) -> None:
    """Add the warnings and reasons that the other tokens of its line or cell give an item."""
    index = next(
        (i for i, t in enumerate(tokens) if t.kind == "item" and t.start == item.span[0]), -1
    )
    is_own = index >= 0 and item in row.items
    before = list(takewhile(lambda token: token.kind != "item", reversed(tokens[: max(index, 0)])))
    if is_own and not item.has_quantity and is_only_referred_to(before[::-1]):
        item.review.append(review.build_reason("not-the-subject"))
        return
    if not (item.is_valid and item.code):
        return
    if row.is_padded and len(row.ordered) > 1:
        tokens = _list_own_tokens(tokens, index)
    tokens = _drop_replaced_numbers(row, tokens)
    conflicts, unexplained = check_words_beside(
        row.cased, tokens, item.code, catalog, is_description=row.is_in_table
    )
    has_doubt = any(each.rule == UNCLEAR_END for each in item.remarks)
    if conflicts and not has_doubt:
        words = row.get_typed(conflicts[0].start, conflicts[-1].end)
        message = msg("its line also says {words}, and the code does not", words=words)
        item.remarks.append(build_warning(UNCLEAR_END, message, item.text, is_on_end=True))
    elif is_own and not has_doubt and _has_end_distance_in_words(item, row):
        message = msg("an end distance follows, and the code has none")
        item.remarks.append(build_warning(UNCLEAR_END, message, item.text, is_on_end=True))
    elif unexplained:
        item.review.append(
            review.report_words(row.cased[unexplained[0].start : unexplained[-1].end])
        )


def _list_own_tokens(tokens: Sequence[Token], index: int) -> Sequence[Token]:
    """List the tokens of the item at an index, in a line that has several.

    The words between two codes belong to the first, except those after an "and" or a comma.
    """
    places = [i for i, token in enumerate(tokens) if token.kind == "item"]
    links = word_lists().adding | {","}
    cuts = []
    for place in places[1:]:
        words = takewhile(lambda i: tokens[i].kind in ("word", "mark"), range(place - 1, 0, -1))
        cuts.append(next((i for i in words if tokens[i].word in links), place))
    start = max((cut for cut in cuts if cut <= index), default=0)
    return tokens[start : min((cut for cut in cuts if cut > index), default=len(tokens))]


def _drop_replaced_numbers(row: Row, tokens: Sequence[Token]) -> list[Token]:
    """Drop the words that bring in a skipped number, as in "(replaces HGW25CC)"."""
    starts = [item.span[0] for item in row.items if item.skipped == "repeat"]
    lists = word_lists()
    return [
        token
        for token in tokens
        if token.word not in lists.replacing or not any(start > token.start for start in starts)
    ]


def _has_end_distance_in_words(item: Item, row: Row) -> bool:
    has_room = (
        item.code is not None and item.code.kind != "block" and not item.code.end_distances_mm
    )
    return has_room and _END_DISTANCE.match(row.text, item.span[1]) is not None
