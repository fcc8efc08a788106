"""Plan how to saw an order's rails from bars that are already drilled.

Each piece must start at its own end distance before a hole of the bar, so the waste between two
pieces depends on the pitch. `packing.py` has that geometry and a simple plan, `solver.py` improves
the plan on `flow_model.py`'s graph, and `plan.py` turns order lines and `stock.py`'s bars into the
answer. Read `packing.py` first.
"""

from collections.abc import Iterable

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.cutting.plan import CutPlan, build_plan
from railcode.cutting.stock import StockBar, StockSource, load_stock
from railcode.diagnostics import wrong_key
from railcode.enquiries.quotation import build_quotation
from railcode.enquiries.sources import EnquirySource, read_enquiry
from railcode.languages import localized
from railcode.messages import msg
from railcode.support import limits

__all__ = ["CutPlan", "StockBar", "cut"]

KERF_MM = 3.0
SHORTEST_REMNANT_MM = 300.0
TIME_LIMIT_S = 10.0


def cut(
    *sources: EnquirySource | Iterable[EnquirySource],
    text: str | None = None,
    stock: StockSource | None = None,
    kerf: float = KERF_MM,
    shortest_remnant: float = SHORTEST_REMNANT_MM,
    time_limit: float = TIME_LIMIT_S,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> CutPlan:
    """Plan the sawing of an order's rails, so that every piece has its holes in the right places.

    Remnants are used first. The plan then has the fewest new bars, and leaves the longest remnants.

    Args:
        sources: Order files and enquiries, as `quote` takes them.
        text: A pasted mail or list, in place of a file or after the others.
        stock: The bars and remnants in stock: a CSV file or workbook, or a list of `StockBar` or
            of mappings with its keys. By default there is any number of each longest rail.
        kerf: The width of a saw cut, in mm.
        shortest_remnant: A shorter end of a bar is waste, in mm.
        time_limit: How many seconds the solver may take in all.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        allow_joints: Accept a rail that is too long for one piece. It comes from the factory.
        language: The texts' language, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The bars with their pieces, the lines that are not cut and why, and the stock that is left.

    Raises:
        InputError: A source, the stock or a setting cannot be used, or there are too many pieces.
        TypeError: A source is neither a file nor an enquiry.

    Example:
        >>> import railcode
        >>> plan = railcode.cut(text="2 pcs SBG20-1000L")
        >>> [piece.start_mm for piece in plan.bars[0].pieces], plan.optimal
        ([0.0, 1020.0], True)
    """
    with localized(language, units, catalog):
        _check_setting("kerf", kerf, limits.WIDEST_KERF_MM)
        _check_setting("shortest_remnant", shortest_remnant, limits.LONGEST_BAR_MM)
        _check_setting("time_limit", time_limit, limits.LONGEST_SOLVE_S)
        loaded = resolve_catalog(catalog)
        bars = None if stock is None else load_stock(stock, loaded)
        enquiry = read_enquiry(sources, loaded, text=text, allow_joints=allow_joints)
        quotation = build_quotation(enquiry, loaded, allow_joints=allow_joints)
        return build_plan(
            quotation,
            bars,
            loaded,
            kerf=kerf,
            shortest_remnant=shortest_remnant,
            time_limit=time_limit,
        )


def _check_setting(name: str, value: object, most: float) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= most:
        raise wrong_key(name, msg("should be a number from 0 to {most}", most=most))
