"""Read a text into an `OrderCode`. This package knows how codes are written, not which parts exist.

`spelling` normalizes the characters, and `scanner` cuts the text into the catalog's words. Each
word has a grammar terminal, and the sequence of terminals is the code's *shape*. `shapes` parses
that with lark, which gives each word a *role*, such as the size. A shape that does not parse is
read as the nearest one that does, so that all its faults are reported together. Start with
`reader.py`.
"""

from railcode.syntax.reader import Reading, read_code
from railcode.syntax.scanner import Vocabulary

__all__ = ["Reading", "Vocabulary", "read_code"]
