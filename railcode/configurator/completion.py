# SHIM
from railcode.configurator.picks import drop_conflicts as consistent  # noqa
from railcode.configurator.picks import draft_code as draft
from railcode.configurator.picks import extract_picks as picks_of

__all__ = ["consistent", "draft", "picks_of"]
