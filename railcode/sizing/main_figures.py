# SHIM
from railcode.sizing.result_text import format_deflection as deflection_text  # noqa
from railcode.sizing.result_text import find_max_emergency_load_n as emergency_load_n
from railcode.sizing.result_text import list_main_figures as main_figures
from railcode.sizing.result_text import format_regrease_interval as regrease_text

__all__ = ["deflection_text", "emergency_load_n", "main_figures", "regrease_text"]
