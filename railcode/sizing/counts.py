"""Read what an axis's `code` says about the layout, whichever maker's number it is."""

from railcode.catalog import Catalog
from railcode.checking import examine
from railcode.sizing.axis import Axis


def fill_in_counts(axis: Axis, code: str, catalog: Catalog) -> Axis:
    """Give an axis the numbers of rails and blocks that a code has, where it gives none itself."""
    examined, counts = examine(code, catalog, allow_joints=True), {}
    if spec := examined.spec:
        counts = {"rails": spec.rails_per_axis, "blocks_per_rail": spec.blocks_per_rail}
    elif foreign := examined.foreign:
        # Other makers' rails are often used in pairs with no mark, so only a mark is believed.
        rails = foreign.rails if foreign.rails > 1 else None
        counts = {"rails": rails, "blocks_per_rail": foreign.count if foreign.length_mm else None}
    if axis.block_positions_mm:
        counts.pop("blocks_per_rail", None)
    missing = {key: n for key, n in counts.items() if n and getattr(axis, key) is None}
    return axis.model_copy(update=missing)
