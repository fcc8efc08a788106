"""Format 1 has gained facts and columns. A file from before one was added means what it meant."""

from collections.abc import Mapping
from typing import Any

from railcode.catalog.manifest import Interval
from railcode.catalog.model import Table
from railcode.catalog.rows import Symbol
from railcode.support.settings import Strict, validated

# Where a catalog neither states nor inherits one of these, the packaged catalog's holds.
LATER_FACTS = ("maker", "product", "unlisted_coating")
LATER_CONSTANTS = (
    "ball_rows_share",
    "overtravel_mm",
    "noticeable_share",
    "usual_top_speed_m_s",
    "usual_top_acceleration_m_s2",
    "no_lever_share",
    "no_lever_mm",
    "trial_lever_mm",
    "trial_drive_offset_mm",
    "trial_speed_m_s",
    "trial_acceleration_m_s2",
    "trial_emergency_stop_m_s2",
)
LATER_COLUMNS = {
    "block_types": ("plural",),
    "series": ("material", "block_reference_face", "rail_reference_face", "oil"),
    "symbols": (
        "short_description",
        "position",
        "min_temperature_c",
        "max_temperature_c",
        "advice",
    ),
    "other_products": ("maker",),
    "preloads": ("uses",),
}
_FORMER_END_PLATE = ("end_plate", "HT")  # the one that `end_plate_temperature_c` describes


class FormerFacts(Strict):
    end_plate_temperature_c: Interval | None = None


def split_facts(facts: Mapping[str, Any], where: str) -> tuple[dict[str, Any], FormerFacts]:
    """A manifest's facts, and apart from them those that have since moved to a table."""
    former = {key: facts[key] for key in FormerFacts.model_fields if key in facts}
    current = {key: value for key, value in facts.items() if key not in former}
    return current, validated(FormerFacts, former, where)


def with_former_facts(symbols: Table[Symbol], former: FormerFacts) -> Table[Symbol]:
    """The symbols that a catalog starts from, before its own rows are laid over them."""
    entries = symbols.entries()
    if former.end_plate_temperature_c is None or _FORMER_END_PLATE not in entries:
        return symbols
    coldest, hottest = former.end_plate_temperature_c
    limits = {"min_temperature_c": coldest, "max_temperature_c": hottest}
    entry = entries[_FORMER_END_PLATE]
    entries[_FORMER_END_PLATE] = entry._replace(row=entry.row.model_copy(update=limits))
    return Table(entries, symbols.derived)
