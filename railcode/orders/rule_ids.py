"""The ids of the rules on how a code stands in an order."""

from typing import Final

from railcode.diagnostics import UNCLEAR_START

MAY_BE_CUT: Final = "may-be-cut"
JOINED_CODE: Final = "joined-code"
UNCLEAR_END: Final = "unclear-end"
STRUCK_OUT: Final = "struck-out"
HIDDEN_CONTENT: Final = "hidden-content"
OUTSIDE_THE_LINES: Final = "outside-the-lines"
ODD_QUANTITY: Final = "odd-quantity"

# Those that leave it open whether this code, in this quantity, is what was ordered.
DOUBTS: Final = frozenset(
    {
        MAY_BE_CUT,
        UNCLEAR_START,
        UNCLEAR_END,
        STRUCK_OUT,
        HIDDEN_CONTENT,
        OUTSIDE_THE_LINES,
        ODD_QUANTITY,
    }
)
