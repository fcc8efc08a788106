"""Lays out a code for a CAD file, at an axis's spacings and within the size limits of one file."""

from railcode.catalog import Catalog
from railcode.diagnostics import InputError
from railcode.geometry.layout import GuideLayout, lay_out_guide
from railcode.geometry.shapes import Point2
from railcode.messages import msg
from railcode.sizing import life
from railcode.sizing.axis import Axis
from railcode.spec import Spec
from railcode.support.limits import CAD_BLOCKS, CAD_RAIL_HOLES

_BLOCK_KEYS = {"blocks_per_rail", "block_spacing_mm", "block_positions_mm"}
_LAYOUT_KEYS = {"rails", "rail_spacing_mm", *_BLOCK_KEYS}
# `life` needs some guide, but the blocks' positions do not depend on which.
_ANY_GUIDE = {"dynamic_load_n": 1, "static_load_n": 1}


def lay_out_for_cad(spec: Spec, axis: Axis | None, catalog: Catalog) -> GuideLayout:
    """Lay out the spec's parts, at the rail and block spacings of `axis` if one is given.

    Raises InputError if they do not fit, or if there are too many blocks or holes for one file.
    """
    places = None if axis is None or spec.accessory else _find_block_places(spec, axis, catalog)
    rails = len({y for _, y in places}) if places else 1
    blocks = len(places) if places else spec.blocks_per_rail or 1
    if blocks > CAD_BLOCKS:
        raise InputError(
            msg(
                "a CAD file holds up to {limit:,} blocks, not {given:,}",
                limit=CAD_BLOCKS,
                given=blocks,
            )
        )
    holes = rails * spec.rail.holes * spec.rail.hole_rows if spec.rail else 0
    if holes > CAD_RAIL_HOLES:
        raise InputError(
            msg(
                "a CAD file holds up to {limit:,} rail holes, not {given:,}",
                limit=CAD_RAIL_HOLES,
                given=holes,
            )
        )
    return lay_out_guide(spec, places)


def _find_block_places(spec: Spec, axis: Axis, catalog: Catalog) -> list[Point2]:
    """Return the (x, y) of each block, as the life calculation places them.

    Only the axis's layout keys are passed on, so that its loads cannot cause an error.
    """
    keys = axis.model_dump(include=_LAYOUT_KEYS, exclude_none=True)
    code = spec.code if spec.kind == "assembly" else axis.code  # for its counts of rails and blocks
    keys |= {"code": code} if code else {"guide": _ANY_GUIDE}
    if not (code or spec.block):  # for a rail alone, the axis need not describe any blocks
        keys = {"blocks_per_rail": 1} | {k: v for k, v in keys.items() if k not in _BLOCK_KEYS}
    blocks = life(axis=keys, catalog=catalog, allow_joints=True).blocks
    return [(block.x_mm, block.y_mm) for block in blocks]
