"""The count of an order's rows and codes, as they go by."""

from collections import Counter
from collections.abc import Sequence

from railcode.orders.results import CheckedRow, PassedOver, Reason, Status, Summary, UnreadPart

LISTED_AS_PASSED_OVER = 1_000


class Tally:
    def __init__(self) -> None:
        self._statuses: Counter[Status] = Counter()
        self._listed: list[PassedOver] = []
        self.codes = self.passed_over = 0
        self.passed_over_by_reason: Counter[Reason] = Counter()  # also of those past the list's end

    @property
    def rows(self) -> int:
        return self._statuses.total()

    def count(self, row: CheckedRow) -> CheckedRow:
        self._statuses[row.status] += 1
        self.codes += len(row.codes)
        if row.passed_over:
            self.passed_over += len(row.passed_over)
            self.passed_over_by_reason.update(each.reason for each in row.passed_over)
            self._listed += row.passed_over[: LISTED_AS_PASSED_OVER - len(self._listed)]
        return row

    def summary(self, unread: Sequence[UnreadPart]) -> Summary:
        return Summary(
            rows=self.rows,
            valid=self._statuses["valid"],
            with_warnings=self._statuses["warning"],
            invalid=self._statuses["invalid"],
            not_a_rail_code=self._statuses["not a rail code"],
            codes=self.codes,
            unread_formulas=sum(each.cause == "formula" for each in unread),
            unread=tuple(unread),
            passed_over=tuple(self._listed),
            passed_over_count=self.passed_over,
        )
