"""The choices left for a partial selection, and the models that can stand in for another."""

from railcode.configure.choices import Options, options
from railcode.configure.substitutes import Alternatives, alternatives

__all__ = ["Alternatives", "Options", "alternatives", "options"]
