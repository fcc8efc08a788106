"""Build a valid order code step by step, and list the accessories that go with it.

A selection, or `Picks`, maps some of a code's fields to chosen values. The `solver` searches for a
valid code that has all of those values, using the same rules as `check`. `choices` asks it about
every value of every field, so that the user is never offered a dead end. `picks` converts a
selection to and from text and codes. Start with solver.py.

`accessory_list` takes the finished code, and lists its caps, tape, grease fittings and bellows.
"""

from railcode.configurator.accessory_list import Accessories, accessories
from railcode.configurator.choices import Options, options

__all__ = ["Accessories", "Options", "accessories", "options"]
