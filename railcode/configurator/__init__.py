"""Build a valid order code step by step, and list the accessories that go with it."""

from railcode.configurator.accessory_list import Accessories, accessories
from railcode.configurator.choices import Options, options

__all__ = ["Accessories", "Options", "accessories", "options"]
