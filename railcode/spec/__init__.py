"""Build a `Spec`: every figure that the catalog gives for one order code.

A spec has sections for the block, the rail, the preload and so on, and footnotes on the figures
that are derived, assumed or disputed. Start with `models.py` for its structure, and then
`builder.py`, which collects the sections from `block.py`, `rail.py` and `accessory.py`.
"""

from railcode.spec.builder import build_spec
from railcode.spec.models import Segment, Spec

__all__ = [
    "Segment",
    "Spec",
    "build_spec",
]
