"""Judge the lines of a text, one paragraph at a time.

An item is certain if its line holds only codes, their quantities and ordinary words for ordering.
The quantity may also stand on a line of its own, such as `Quantity: 4`.
"""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from railcode.catalog import Catalog
from railcode.freetext import Item
from railcode.freetext.quantities import attach_quantities
from railcode.freetext.remarks import build_warning
from railcode.freetext.sentences import announces_change, split_off_sentences, split_sentences
from railcode.freetext.wording import check_words_beside, is_only_referred_to
from railcode.messages import msg
from railcode.orders import review
from railcode.orders.lines import Role
from railcode.orders.rule_ids import JOINED_CODE, UNCLEAR_END
from railcode.orders.search.columns import NAMING, find_role
from railcode.orders.search.context import OrderContext
from railcode.orders.search.quantities import matches_amount
from railcode.orders.search.repeats import Placed, skip_repeats
from railcode.orders.search.rows import Row
from railcode.words import Token, parse_number, word_lists

_LONGEST_QUANTITY_LINE = 80  # characters
_SHORTEST_WRAPPED_LINE = 55  # characters; a mail program breaks its lines after about 70
_MOST_TOKENS = 500  # beside the items of one line; a longer line is not read for quantities
_BRACKETED_NUMBER = re.compile(r"\s*\(([1-9][0-9]{0,2})\) ")
_COUNTS = ("quantity", "count", "position")
_MONEY = re.compile(r"(?<![0-9.,])[0-9]+(?:[.,][0-9]{3})?[.,][0-9]{2}(?![.,]?[0-9])")
_ONLY_FIGURES = re.compile(r"[0-9.,\s]*")
_FIELD = re.compile(r"[-*•>\s]*(?P<label>[^:]{1,30}):")
_END_DISTANCE = re.compile(r"[^\t\n]{0,30}?\bG[12]? ?[=:] ?[0-9]")
_POSITION_CODE_DIGIT = re.compile(r"0*[1-9][0-9]{0,2}0(?:\t|  )[^\t]+(?:\t|  )([1-9])", re.DOTALL)


def judge_paragraph(rows: Sequence[Row], catalog: Catalog, context: OrderContext) -> None:
    """Set the quantities and reasons of a paragraph's items, and read its other lines."""
    described = _attach_description_fields(rows, catalog)
    leftovers = [_attach_in_line(row, rows[i + 1 :], catalog) for i, row in enumerate(rows)]
    _attach_bracketed_numbers(rows)
    ends = _attach_across_wraps(rows, leftovers)
    own_lines = _attach_from_own_lines(rows, described)
    used, text = own_lines | _list_fields_of_other_goods(rows), ""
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
        if row.ordered or row.taken or row in used or _is_position(row):
            continue
        text = f"{text} {row.cased[: ends.get(row)].strip()}".strip()
        if not (following and not following.items and _runs_on(row, following)):
            context.read_sentences(row, text)
            text = ""


def _runs_on(row: Row, following: Row) -> bool:
    """Return whether two lines are read as one: a wrapped sentence, or a name above its firm."""
    is_name = (
        row.cased.isalpha()
        and row.cased.istitle()
        and row.text.lower() not in word_lists().closings
    )
    is_signed = is_name and following.cased.istitle() and " " in following.cased
    is_wrapped = len(row.text) > _SHORTEST_WRAPPED_LINE and row.text[-1] not in ".:!?"
    return is_signed or (is_wrapped and following.cased[:1].islower())


def _attach_across_wraps(rows: Sequence[Row], leftovers: list[list[Token]]) -> dict[Row, int]:
    """Give a code the `3 pcs of` that ends the line above. Return where each such line now ends."""
    ends = {}
    for (above, row), left in zip(pairwise(rows), leftovers, strict=False):
        item = row.ordered[0] if row.ordered else None
        if item is None or item.has_quantity or len(above.text) <= _SHORTEST_WRAPPED_LINE:
            continue
        tokens = left if above.ordered else above.tokenize()
        tail = list(takewhile(lambda each: each.kind != "item", reversed(tokens)))[::-1]
        if any(each.value for each in tail) and not above.text.endswith(("!", "?", ":")):
            head = row.tokenize((0, item.span[1]), [item.span])
            for used in set(tail) - set(attach_quantities([item], [*tail, *head])):
                ends[above] = used.start
                left[:] = [each for each in left if each != used]
    return ends


def _attach_bracketed_numbers(rows: Sequence[Row]) -> None:
    """Read each `(8) SBG25FL-K1` as a quantity, if the numbers cannot be those of a list."""
    found = [(row, int(m[1])) for row in rows if (m := _BRACKETED_NUMBER.match(row.text))]
    steps = {second - first for (_, first), (_, second) in pairwise(found)}
    is_counted_up = all(step > 0 for step in steps) and (not found or found[0][1] == 1)
    if not (is_counted_up or steps <= {1} or all(step > 0 and step % 5 == 0 for step in steps)):
        for row, number in found:
            if _lacks_quantity(row):
                row.ordered[0].quantity, row.ordered[0].has_quantity = number, True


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


def _attach_from_own_lines(rows: Sequence[Row], described: set[Row]) -> set[Row]:
    """Give items the quantities that have lines of their own, and return the lines so used.

    The paragraph must keep to one order, quantity above or below, which its first item shows.
    """
    quantities = {row: token for row in rows if not row.ordered and (token := _read_own_line(row))}
    used = set(described)
    first = next((row for row in rows if row in quantities or _lacks_quantity(row)), None)
    if first in quantities and first is not rows[0]:
        return used
    for index, row in enumerate(rows if quantities else ()):
        if not _lacks_quantity(row):
            continue
        if first in quantities:
            nearby = list(rows[max(index - 1, 0) : index])
        else:
            nearby = list(
                takewhile(
                    lambda r: r in quantities or r in described or _is_of_same_item(r),
                    rows[index + 1 :],
                )
            )
        stated = [each for each in nearby if each in quantities]
        if len(stated) != 1:
            break
        row.ordered[0].quantity, row.ordered[0].has_quantity = quantities[stated[0]].value, True
        used.update(nearby)
        for each in nearby:
            if each not in quantities and announces_change(each.tokenize()):
                used.remove(each)
    return used


def _is_position(row: Row) -> bool:
    """Return whether a line only numbers the item below it, as `Pos. 10` does."""
    tokens = row.tokenize() if _may_be_label_and_number(row) else []
    return [token.kind for token in tokens if token.kind != "mark"] == ["position"]


def _may_be_label_and_number(row: Row) -> bool:
    return len(row.text) <= _LONGEST_QUANTITY_LINE and not _ONLY_FIGURES.fullmatch(row.text)


def _lacks_quantity(row: Row) -> bool:
    return len(row.ordered) == 1 and not row.ordered[0].has_quantity


def _read_own_line(row: Row) -> Token | None:
    """Return the quantity of a line that holds nothing else, such as `Quantity: 4` or `4 pcs`."""
    if not _may_be_label_and_number(row):
        return None
    # A price and a date may stand beside it, under labels of their own.
    spans = (
        [(0, len(row.text))]
        if _get_field_role(row) == "quantity" and not row.is_padded
        else row.columns
    )
    fields = (row.tokenize(span) for span in spans)
    tokens = [t for each in fields if not _is_price_or_date(each) for t in each]
    lists = word_lists()
    allowed = (lists.quantity_qualifiers - lists.totals) | lists.quantity | lists.before_a_price
    tokens = [t for t in tokens if t.kind not in ("mark", "detail") and t.word not in allowed]
    return tokens[0] if len(tokens) == 1 and tokens[0].word == "4 pcs" else None


def _is_price_or_date(field: Sequence[Token]) -> bool:
    lists = word_lists()
    labels = lists.price_headers | lists.date_headers
    words = [token.word for token in field if token.kind not in ("mark", "detail", "number")]
    return not labels.isdisjoint(words) and (labels | lists.unit_headers).issuperset(words)


def _get_field_role(row: Row) -> Role | None:
    """Return the role of a line's label, as in `Description: Flange block`."""
    if len(row.cells) == 2:  # a form that is laid out as a table
        return find_role(row.get_column(0).removesuffix(":"))
    field = _FIELD.match(row.cased)
    return find_role(field["label"]) if field else None


def _is_of_same_item(row: Row) -> bool:
    """Return whether a line is the rest of a code, or a field such as its price or its date."""
    is_field = _get_field_role(row) in ("price", "amount", "date", "maker")
    return not row.ordered and (bool(row.taken) or is_field)


def _attach_description_fields(rows: Sequence[Row], catalog: Catalog) -> set[Row]:
    """Read each description as part of the code above it. Return the lines so read."""
    described = set()
    for above, row in pairwise(rows):
        if len(above.ordered) != 1 or (start := _find_description(above, row)) is None:
            continue
        found = [Placed(item, each) for each in (above, row) for item in each.ordered]
        if len(skip_repeats(found, catalog)) == 1 and above.ordered:
            tokens = row.tokenize((start, len(row.text)), [item.span for item in row.items])
            judge_words_beside(above.ordered[0], row, tokens, catalog)
            described.add(row)
    return described


def _find_description(above: Row, row: Row) -> int | None:
    """Return where a description starts that is labelled, indented or under a bare code."""
    if _get_field_role(row) == "description":
        return row.columns[1][0] if len(row.cells) == 2 else row.cased.index(":") + 1
    if any(item.is_valid for item in row.items):
        return None
    indent, indent_above = (len(r.text) - len(r.text.lstrip()) for r in (row, above))
    if indent <= indent_above and any(
        t.value for t in above.tokenize(None, [above.ordered[0].span])
    ):
        return None
    tokens = row.tokenize()
    names_guide = any(token.word in word_lists().guide_nouns for token in tokens)
    return indent if names_guide and all(t.kind not in _COUNTS for t in tokens) else None


def _list_fields_of_other_goods(rows: Sequence[Row]) -> set[Row]:
    """List the fields of a paragraph that orders something else, with an item and a quantity."""
    roles = {row: _get_field_role(row) for row in rows}
    is_other = not any(row.items for row in rows) and {"item", "quantity"} <= set(roles.values())
    return {row for row, role in roles.items() if is_other and role in (*NAMING, "quantity")}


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
