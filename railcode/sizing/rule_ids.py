"""The ids of the rules on an axis, and helpers that report one as an error or a warning."""

from typing import Final

from railcode.diagnostics import Diagnostic
from railcode.messages import Text

STATIC_SAFETY: Final = "static-safety"
LIFE_TOO_SHORT: Final = "life-too-short"
LOAD_OUT_OF_RANGE: Final = "load-out-of-range"
SHORT_STROKE: Final = "short-stroke"
RAIL_TOO_SHORT: Final = "rail-too-short"
BLOCKS_OVERLAP: Final = "blocks-overlap"
TEMPERATURE_LIMIT: Final = "temperature-limit"
FACTOR_NEEDED: Final = "factor-needed"
CYCLE_RATE: Final = "cycle-rate"
UNUSED_KEY: Final = "unused-key"
ROTARY_LIFE: Final = "rotary-life"
NO_LEVER_ARM: Final = "no-lever-arm"
NO_LOAD: Final = "no-load"
ACCELERATION_NEEDED: Final = "acceleration-needed"
INPUT_NEEDED: Final = "input-needed"
UNIT_SLIP: Final = "unit-slip"
DEFLECTION_UNKNOWN: Final = "deflection-unknown"


def error(rule: str, message: Text) -> Diagnostic:
    """Make a diagnostic that makes the result invalid."""
    return Diagnostic(rule=rule, severity="error", message=message)


def warning(rule: str, message: Text) -> Diagnostic:
    """Make a diagnostic that puts the result in doubt, but leaves it valid."""
    return Diagnostic(rule=rule, severity="warning", message=message)
