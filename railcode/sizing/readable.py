# SHIM
from railcode.sizing.result_text import format_capped as capped  # noqa
from railcode.sizing.result_text import format_life as lifetime
from railcode.sizing.result_text import format_years as years_text

__all__ = ["capped", "lifetime", "years_text"]
