"""Find the items of an order, and decide whether each one's quantity is certain.

An item is certain only if its line has a plain shape and everything near it is accounted for. Any
other item gets its best quantity and a reason for review. So when an order is misread, do not add
a rule for it: find what was wrongly taken as understood.

`searcher.py` drives the search and is the file to read first. It makes a `Row` of each line, which
`columns.py` gives its roles and `freetext` its items. `continuations.py` joins broken codes.
`entries.py` gathers the rows of a table for `tables.py` to judge, `prose.py` judges the lines of a
text, and `context.py` adds what the rest of the input says about them. In a long table,
`plain_rows.py` spares most rows the search.
"""

from railcode.orders.search.rows import Row
from railcode.orders.search.searcher import Searcher

__all__ = ["Row", "Searcher"]
