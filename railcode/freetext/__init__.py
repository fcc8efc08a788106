"""Read one line of free text into items, each with its quantity.

An item is an SBC code, another maker's number or a guide that is described in words. The page's box
and the order search both use this package, so they cannot disagree. `mentions.py` notices whatever
may start a code, `edges.py` finds where it ends, and `lookalikes.py` rules out belts and steels.
`wording.py` says which of the other words are not understood. Read `reader.py` first.
"""

from railcode.freetext.line import Item, Line
from railcode.freetext.reader import LineReader

__all__ = ["Item", "Line", "LineReader"]
