"""The user's description of an axis: its layout, loads, motion and required life.

`model.py` defines `Axis`, whose fields are the keys of an axis file; read it first. `tables.py`
defines the file's TOML tables, and `files.py` reads and writes the file. `units.py` parses a number
that is typed with its unit, `given_load.py` the `load` key, and `directions.py` a direction that is
given as a word.
"""

from railcode.sizing.axis.files import AxisLike, load_axis
from railcode.sizing.axis.model import Axis
from railcode.sizing.axis.tables import Guide, Motion

__all__ = ["Axis", "AxisLike", "Guide", "Motion", "load_axis"]
