# SHIM
from railcode.documents.drawings.rail import draw_rail_section as rail_section

__all__ = ["rail_section"]
