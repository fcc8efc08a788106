"""Read other makers' part numbers, and find the SBC codes that replace them.

A maker is only data: tables in catalogs/makers (`rows`, `library`) and a lark grammar. A text is
split into `phrases`, one for each guide. The `parser` reads the part numbers in a phrase, and
`guides` combines them into a `ForeignGuide`. `replacing` then looks for SBC blocks with the same
height, width and hole spacings. For each one, `conversion` builds a valid code and `differences`
lists what changes. `strength` judges its load ratings, and `fit` says what to check on the machine.
Start with reading.py, and then read replacing.py.

The package is slow to load, so import it only when a text is known not to be an SBC code.
"""

from railcode.makers.guides import ForeignGuide
from railcode.makers.reading import find_guides, read_guide
from railcode.makers.replacing import Replacement, find_nearest, find_replacements

__all__ = [
    "ForeignGuide",
    "Replacement",
    "find_guides",
    "find_nearest",
    "find_replacements",
    "read_guide",
]
