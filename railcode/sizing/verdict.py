# SHIM
from railcode.sizing.result_text import format_amount as amount  # noqa
from railcode.sizing.result_text import format_static_safety as safety_text
from railcode.sizing.result_text import classify_result as tone_of

__all__ = ["amount", "safety_text", "tone_of"]
