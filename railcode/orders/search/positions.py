"""Notice an entry that is listed under another one, as a part or as one of its deliveries."""

import re

from railcode.orders.search.rows import Row

_POSITION = re.compile(
    r"\W{0,20}(?:pos\W*)?([0-9]{1,6}(?:[./-][0-9]{1,3})*[a-w]?)\b(?!,)", re.IGNORECASE
)
_STEP = re.compile(r"[1-9][0-9]*|[a-w]", re.IGNORECASE)  # 1.0 is position 1, and 010 is 10


class PositionTracker:
    """Tracks the positions above each line, such as 1 and 1.2 above 1.2.3. Show it every line."""

    def __init__(self) -> None:
        self._parents: list[tuple[list[str], Row]] = []

    def see(self, row: Row) -> bool:
        """Return whether a row is under a position that has a code, or is ordered several times."""
        is_labelled = "position" in row.roles or row.has_keys
        found = _POSITION.match(row.get_text("position") if is_labelled else row.cased)
        if found is None:
            return False
        steps = _STEP.findall(found[1])
        if len(steps) < 2:
            self._parents = [(steps, row)] if steps else []
            return False
        self._parents = [
            (above, parent)
            for above, parent in self._parents
            if len(above) < len(steps) and above == steps[: len(above)]
        ]
        is_part = any(
            parent.ordered or parent.get_text("quantity") not in ("", "1")
            for _, parent in self._parents
        )
        self._parents.append((steps, row))
        return is_part
