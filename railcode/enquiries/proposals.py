"""Propose the lines of an enquiry from an order. Nothing that may be an item is dropped.

Only a valid SBC code with a certain quantity is ready. Every other line has a proposal, if one can
be made, and the reasons why a person must confirm it.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from railcode.catalog import Catalog
from railcode.checking import Examination, examine
from railcode.diagnostics import RAIL_TOO_LONG, Diagnostic, InvalidCode, ReviewReason
from railcode.enquiries.model import EnquiryLine, LineStatus
from railcode.freetext import Item, LineReader
from railcode.freetext.remarks import describe_assumptions
from railcode.messages import Text, joined, msg, plural
from railcode.orders.checker import OrderChecker
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.results import REASON_LABELS
from railcode.orders.review import build_reason
from railcode.orders.search import Row
from railcode.replacements import Alternatives, alternatives
from railcode.support import limits
from railcode.words import Quantity, word_lists

_MOST_SUGGESTIONS = 6
# The columns of a table that are not the customer's words for the item.
_NOT_ASKED = ("position", "price", "amount", "adjustment", "date", "reference")
# The quotation says these in words of its own, for as long as they hold.
_RESTATED = ("invalid-code", "doubtful-code", "no-quantity", "no-quantities")


class _Asked(NamedTuple):
    """An item of the order, and the customer's words for it."""

    words: str
    item: Item


def propose_lines(
    read: Iterable[OrderLine | Unread], name: str, catalog: Catalog, *, allow_joints: bool = False
) -> Iterator[EnquiryLine]:
    """Yield a line for each item of an order, and for each part of it that could not be read."""
    checker, proposer = OrderChecker(catalog, allow_joints), _Proposer(catalog, allow_joints)
    waiting: _Asked | None = None  # it may still be joined with the next item
    is_one_of_several = False  # it follows one of its kind, so their blocks or rails may be shared
    for row in chain.from_iterable(checker.search_lines(read, name)):
        for asked in (_Asked(_get_words(row), item) for item in row.ordered):
            if waiting and (
                pair := proposer.propose_pair(waiting, asked, may_join=not is_one_of_several)
            ):
                yield from pair
                waiting = None
                continue
            if waiting:
                yield proposer.propose(waiting)
            kind = _get_foreign_kind(asked.item)
            is_one_of_several = waiting is not None and _get_foreign_kind(waiting.item) == kind
            waiting = asked
        if other := _propose_other_line(row):
            yield from [proposer.propose(waiting), other] if waiting else [other]
            waiting = None
    if waiting:
        yield proposer.propose(waiting)
    for part in checker.unread:
        yield EnquiryLine(status="review", review=(build_reason("not-read", str(part)),))
    if checker.has_late_doubt:
        message = msg("a note near the end of this long order may change the lines above")
        yield EnquiryLine(status="review", review=(build_reason("late-note", message),))


def _get_words(row: Row) -> str:
    """Return a line as the customer wrote it. Of a table's row, leave out prices and references."""
    cells = row.as_read.cells
    if row.is_in_table and not row.is_padded:
        with_items = {row.cell_at(item.span[0]) for item in row.items}
        wanted = (
            i for i, role in enumerate(row.roles) if role not in _NOT_ASKED or i in with_items
        )
        cells = [cells[index] for index in wanted]
    # The cells of prose are the pieces between its commas, so those are put back.
    is_prose = row.source.delimiter == "," and not row.is_in_table
    words = ",".join(cells) if is_prose else "  ".join(filter(None, map(str.strip, cells)))
    return words.strip().encode(errors="replace").decode()[: limits.ADDRESSEE_CHARACTERS]


def _propose_other_line(row: Row) -> EnquiryLine | None:
    """Make a line of a row that has no code but may be an item.

    It is left out only if it plainly names other goods. Otherwise a person decides.
    """
    if row.ordered or row.is_header or row.is_attached or row.is_quoted or row.is_subject:
        return None
    lists = word_lists()
    tokens = row.tokenize((0, min(len(row.text), limits.ADDRESSEE_CHARACTERS)))
    words = {token.word for token in tokens if token.kind == "word"}
    kinds = {token.kind for token in tokens}
    skipped = [item for item in row.items if item.skipped not in ("repeat", "drop-down")]
    has_figure = not kinds.isdisjoint(("quantity", "count", "size", "length"))
    is_counted = bool(row.source.quantity or row.get_text("quantity") or has_figure)
    is_charge = not lists.charges.isdisjoint(words)
    is_other_goods = "other length" in kinds or bool(
        words & lists.other_products - lists.descriptive
    )
    names_guide = not lists.guide_nouns.isdisjoint(words)
    is_wanted = (
        names_guide and not is_other_goods and bool(words & lists.adding or words & lists.limits)
    )
    is_total = bool(words & lists.totals) and not (names_guide or row.get_text("position"))
    if is_total or not (is_counted or skipped or is_wanted or is_charge):
        return None
    may_be_guide = names_guide or "size" in kinds or not (is_other_goods or is_charge)
    status: LineStatus
    if is_wanted or (is_counted and may_be_guide):
        status, reason = "review", build_reason("no-code", msg("no order code was found in it"))
    else:
        message = REASON_LABELS[skipped[0].skipped or "something-else"] if skipped else None
        status = "left-out"
        reason = build_reason("other-goods", message or msg("it seems to be no rail guide"))
    return EnquiryLine(asked=_get_words(row), status=status, review=(reason,), quantity=_count(row))


def _count(row: Row) -> int | None:
    """Return the one plain quantity of a row with no code, to save typing it."""
    cell = row.source.quantity or row.get_text("quantity")
    if cell:
        return as_pieces(int(cell) if cell.isdecimal() and len(cell) < 10 else None)
    values = [token.value for token in row.tokenize() if token.kind in ("quantity", "count")]
    return as_pieces(values[0]) if len(values) == 1 else None


def as_pieces(quantity: Quantity | None) -> int | None:
    """Return the quantity if it is a whole number that can be ordered, or else None."""
    is_usable = isinstance(quantity, int) and 0 < quantity <= limits.LARGEST_QUANTITY
    return int(quantity) if quantity and is_usable else None


class _Proposer:
    """Makes enquiry lines of items, against one catalog."""

    def __init__(self, catalog: Catalog, allow_joints: bool) -> None:
        self._catalog, self._allow_joints = catalog, allow_joints
        self._examine = LineReader(catalog, allow_joints=allow_joints).examine

    def propose(self, asked: _Asked) -> EnquiryLine:
        """Propose the line for one item."""
        item, checked = asked.item, asked.item.checked
        quantity = item.likely_quantity if item.quantity is None else item.quantity
        if checked and checked.foreign:
            guide = checked.foreign
            if guide.kind == "block" and guide.count and quantity and item.has_quantity:
                quantity *= guide.count  # THK's HSR25A2 is two blocks
            rails = 1 if guide.is_pair_assumed else guide.rails
            offer = self._offer_replacement(checked)
        else:
            offer = self._offer_sbc_code(item)
            rails = (item.code.rails or 1) if item.code else 1
        reasons = [*offer.pop("review", ()), *_list_reasons(item)]
        if rails > 1 and quantity:
            quantity, doubt = count_rails(quantity, rails, self._catalog)
            reasons += filter(None, [doubt])
        return _build_line(asked.words, quantity, reasons, offer)

    def propose_pair(
        self, first: _Asked, second: _Asked, *, may_join: bool
    ) -> list[EnquiryLine] | None:
        """Propose one line for another maker's rail and its blocks. Return None for other items.

        If the blocks cannot be shared evenly among the rails, each keeps a line of its own.
        """
        by_kind = {_get_foreign_kind(each.item): each for each in (first, second)}
        if by_kind.keys() != {"rail", "block"}:
            return None
        rail, block = by_kind["rail"].item, by_kind["block"].item
        one_of_each = self._examine(f"1x {rail.text} + 1x {block.text}")
        if not _is_one_guide(one_of_each):
            return None
        rails, blocks = (as_pieces(each.quantity or each.likely_quantity) for each in (rail, block))
        together = self._examine(f"{rails}x {rail.text} + {blocks}x {block.text}")
        if may_join and rails and blocks and not blocks % rails and _is_one_guide(together):
            offer = self._offer_replacement(together)
            message = msg("the rail and the blocks of two lines were taken as one item")
            reasons = [*offer.pop("review"), build_reason("joined-lines", message)]
            reasons += (*_list_reasons(first.item), *_list_reasons(second.item))
            words = "\n".join(dict.fromkeys((first.words, second.words)))
            return [_build_line(words, rails, reasons, offer)]
        lines = {kind: self.propose(each) for kind, each in by_kind.items()}
        if (code := self._offer_replacement(one_of_each).get("code")) and (
            assembly := self._examine(code).code
        ):
            alone = self._examine(assembly.extract_part("rail").canonical)
            message = msg("SBC's blocks need an SBC rail; this one suits the blocks beside it")
            if alone.valid and alone.code:
                reasons = [build_reason("replacement", message), *_list_reasons(rail)]
                offer = {"code": alone.code.canonical, "replaces": rail.text}
                lines["rail"] = _build_line(by_kind["rail"].words, rails, reasons, offer)
        return list(lines.values())

    def _offer_sbc_code(self, item: Item) -> dict[str, Any]:
        """Return the keys of a line for an SBC code, a mistyped one, or a guide in words."""
        diagnostics = [*item.remarks, *(item.checked.diagnostics if item.checked else ())]
        if item.is_valid and item.code:
            return {"code": item.code.canonical, "suggestions": _list_suggestions(item.remarks)}
        errors = [each for each in diagnostics if each.severity == "error"]
        proposal = item.description.proposal if item.description else None
        assumed = tuple(proposal.assumed) if proposal else ()
        if jointed := self._accept_joints(proposal.code if proposal else item.text, errors):
            message = msg("the rail is too long for one piece, so it is offered with joints")
            reasons = [build_reason("jointed-rail", message)]
            if proposal and assumed:
                reasons.append(build_reason("in-words", describe_assumptions(proposal)))
            return {"code": jointed, "jointed": True, "assumed": assumed, "review": reasons}
        code, *others = _list_suggestions([*errors, *item.remarks]) or (None,)
        reason = "in-words" if item.description else "invalid-code"
        return {
            "code": code,
            "suggestions": tuple(others),
            "assumed": assumed,
            "corrects": item.text if code and not item.description else None,
            "review": [build_reason(reason, joined((each.message for each in errors), "; "))],
        }

    def _accept_joints(self, text: str, errors: list[Diagnostic]) -> str | None:
        """Return the canonical code of a text whose only fault is that its rail needs joints."""
        if self._allow_joints or not errors:
            return None
        jointed = examine(text, self._catalog, allow_joints=True)
        is_too_long = any(each.rule == RAIL_TOO_LONG for each in self._examine(text).findings)
        return jointed.code.canonical if is_too_long and jointed.valid and jointed.code else None

    def _offer_replacement(self, checked: Examination) -> dict[str, Any]:
        """Return the keys of a line for another maker's number."""
        try:
            found: Alternatives = alternatives(
                checked.input, self._catalog, allow_joints=self._allow_joints
            )
        except InvalidCode:  # its maker has no such model
            return {"review": [build_reason("no-replacement", checked.diagnostics[0].message)]}
        codes = [each.code for each in found.alternatives or found.nearest][:_MOST_SUGGESTIONS]
        offer: dict[str, Any] = {"replaces": checked.input, "suggestions": tuple(codes)}
        if not found.alternatives:
            return offer | {"review": [build_reason("no-replacement", found.summary)]}
        notes: list[Text] = [found.summary]
        if checked.foreign and checked.foreign.unread:
            notes.append(msg("not understood: {words}", words=joined(checked.foreign.unread)))
        reason = build_reason("replacement", joined(notes, "; "))
        return offer | {"code": codes[0], "suggestions": tuple(codes[1:]), "review": [reason]}


def count_rails(
    quantity: Quantity, rails: int, catalog: Catalog
) -> tuple[Quantity, ReviewReason | None]:
    """Turn the quantity of a code that ends in -II into rails, by the seller's own rule."""
    counts = catalog.facts.quantity_counts
    if counts:
        return quantity * (rails if counts == "axes" else 1), None
    message = plural(
        "this is taken as {count} rail; if it counts axes, it is {total} rails",
        "this is taken as {count} rails; if it counts axes, it is {total} rails",
        quantity,
        total=quantity * rails,
    )
    return quantity, build_reason("rails-or-axes", message)


def _get_foreign_kind(item: Item) -> str | None:
    return item.checked.foreign.kind if item.checked and item.checked.foreign else None


def _is_one_guide(checked: Examination) -> bool:
    guide = checked.foreign
    return guide is not None and guide.kind == "assembly" and not guide.unread


def _list_suggestions(diagnostics: Iterable[Diagnostic]) -> tuple[str, ...]:
    codes = dict.fromkeys(code for each in diagnostics for code in each.suggestions)
    return tuple(codes)[:_MOST_SUGGESTIONS]


def _list_reasons(item: Item) -> list[ReviewReason]:
    """List the order search's reasons for an item, with each of its warnings spelt out."""
    warnings = (each for each in item.remarks if each.severity == "warning")
    reasons = [build_reason(each.rule, each.message) for each in warnings]
    reasons += (each for each in item.review if each.reason not in _RESTATED)
    return reasons


def _build_line(
    asked: str, quantity: Quantity | None, reasons: list[ReviewReason], offer: dict[str, Any]
) -> EnquiryLine:
    pieces = as_pieces(quantity)
    return EnquiryLine(
        asked=asked[: limits.ADDRESSEE_CHARACTERS],
        quantity=pieces,
        status="review" if reasons or pieces is None else "ready",
        review=tuple(dict.fromkeys(reasons)),
        **offer,
    )
