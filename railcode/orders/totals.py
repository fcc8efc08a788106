"""Sum an order by canonical code. No total is ever silently short."""

from dataclasses import dataclass
from typing import Literal

from railcode.messages import Message, joined, msg, plural
from railcode.messages.quantities import Number
from railcode.orders.checker import OrderChecker
from railcode.orders.results import FoundCode, Localized
from railcode.orders.rule_ids import DOUBTS, MAY_BE_CUT, UNCLEAR_END
from railcode.syntax.spelling import normalize_text
from railcode.words import Quantity

Doubt = Literal["invalid", "unknown-quantity", "doubtful-line", "other-lines", "unread"]

# Of the whole order, and so the same for every total.
ORDER_DOUBTS: dict[Doubt, Message] = {
    "other-lines": msg("any total may be short, as the order has invalid or unclear codes"),
    "unread": msg("any total may be short, as a part of the order was not read"),
}


class Total(Localized):
    """All the lines of one canonical code, or of one invalid text.

    `quantity` is None if that of any line is unknown; `known_quantity` sums the others. The total
    is `certain` if it has no `doubts`.
    """

    canonical: str | None
    input: str
    quantity: Quantity | None
    known_quantity: Quantity
    lines: int
    lines_without_quantity: int
    doubtful_lines: int
    certain: bool
    doubts: tuple[Doubt, ...]

    @property
    def shown_quantity(self) -> str:
        """The quantity as people see it: 3, or 3 + ? if a line's quantity is unknown."""
        known = Number(self.known_quantity)
        if self.quantity is not None:
            return self._render(known)
        parts = [known, "?"] if self.lines > self.lines_without_quantity else ["?"]
        return self._render(joined(parts, " + "))

    @property
    def remark(self) -> str:
        """Why this total is not certain, or nothing. Doubts on the whole order are left out."""
        texts = {
            "invalid": msg("the code is invalid"),
            "unknown-quantity": plural(
                "{count} line has no sure quantity",
                "{count} lines have no sure quantity",
                self.lines_without_quantity,
            ),
            "doubtful-line": plural(
                "{count} line is in doubt", "{count} lines are in doubt", self.doubtful_lines
            ),
        }
        return self._render(joined((texts[each] for each in self.doubts if each in texts), "; "))


def list_order_doubts(totals: tuple[Total, ...]) -> list[Message]:
    """List the sentences for the doubts that concern the whole order, and not one total."""
    return [text for id_, text in ORDER_DOUBTS.items() if any(id_ in t.doubts for t in totals)]


@dataclass(slots=True)
class _Sum:
    canonical: str | None
    input: str
    quantity: Quantity = 0
    lines: int = 0
    unknown: int = 0
    doubtful: int = 0


class TotalsBuilder:
    """Sums codes as they are found. It holds one small record for each distinct code."""

    def __init__(self) -> None:
        self._sums: dict[str, _Sum] = {}
        self._unsettled: set[str] = set()  # whose lines may belong to another total

    def add(self, code: FoundCode) -> None:
        """Add one line to the total of its code."""
        key = code.canonical or "?" + "".join(normalize_text(code.input).split())
        if (total := self._sums.get(key)) is None:
            total = self._sums[key] = _Sum(code.canonical, code.input)
        total.lines += 1
        if code.quantity is None:
            total.unknown += 1
        else:
            total.quantity += code.quantity
        rules = [remark.rule for remark in code.diagnostics]
        is_in_review = bool(code.review) and code.valid and code.quantity is not None
        total.doubtful += is_in_review or not DOUBTS.isdisjoint(rules)
        if not code.valid or UNCLEAR_END in rules or MAY_BE_CUT in rules:
            self._unsettled.add(key)

    def build(self, checker: OrderChecker) -> tuple[Total, ...]:
        """Return the totals of what the checker has read, in the order of each one's first line."""
        unsettled, has_unread = self._unsettled, bool(checker.unread)
        return tuple(
            _build_total(
                each, checker.has_late_doubt or any(other != key for other in unsettled), has_unread
            )
            for key, each in self._sums.items()
        )


def _build_total(each: _Sum, may_lack_lines: bool, has_unread: bool) -> Total:
    applies: dict[Doubt, object] = {
        "invalid": each.canonical is None,
        "unknown-quantity": each.unknown,
        "doubtful-line": each.doubtful,
        "other-lines": may_lack_lines and each.canonical,
        "unread": has_unread,
    }
    doubts = tuple(doubt for doubt, holds in applies.items() if holds)
    quantity = round(each.quantity, 6)
    return Total(
        canonical=each.canonical,
        input=each.input,
        quantity=None if each.unknown else quantity,
        known_quantity=quantity,
        lines=each.lines,
        lines_without_quantity=each.unknown,
        doubtful_lines=each.doubtful,
        certain=not doubts,
        doubts=doubts,
    )
