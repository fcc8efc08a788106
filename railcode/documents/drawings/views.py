"""Chooses the drawings that suit a spec, and shares the width of the page between them."""

from dataclasses import replace

from railcode.documents.drawings.accessory import draw_accessory
from railcode.documents.drawings.block import draw_block_views
from railcode.documents.drawings.canvas import Drawing, align_in_row
from railcode.documents.drawings.rail import draw_rail_plan, draw_rail_section
from railcode.documents.drawings.shaded import draw_shaded_view
from railcode.geometry.block import BlockShape, build_block_shape
from railcode.geometry.rail import build_rail_shape
from railcode.spec import Spec

# All in mm of paper.
_FULL_WIDTH = 180
_WIDE, _NARROW = 129, 50  # side by side
_LONE_BLOCK_HEIGHT = 32
_MIN_SHADED_WIDTH = 20
_GAP = 4
_THIRD_FIGURE_MARGIN = 3  # the margin that style.css gives each figure after the second


def draw_spec_views(spec: Spec, *, on_paper: bool = False) -> list[Drawing]:
    """Draw the dimensioned views of the spec's block, rail or accessory.

    With `on_paper` they are set closer together, and a block gets a shaded view too.
    """
    if spec.accessory:
        view = draw_accessory(spec.accessory)
        return [view] if view else []
    rail = build_rail_shape(spec.rail) if spec.rail else None
    if not spec.block:
        assert rail
        if on_paper:
            section = draw_rail_section(rail, _NARROW)
            extra = max(section.bounds.right - section.bounds.left + 1 - _NARROW, 0)  # for inches
            plan = draw_rail_plan(rail, None, 0, _WIDE - extra)
            return align_in_row(replace(section, width=_NARROW + extra), plan)
        return [
            *align_in_row(draw_rail_section(rail, _FULL_WIDTH)),
            draw_rail_plan(rail, None, 0, _FULL_WIDTH),
        ]
    block, count = build_block_shape(spec), spec.blocks_per_rail or 1
    drawings = draw_block_views(block)
    if rail is None:
        return _add_shaded_view(drawings, block) if on_paper else drawings
    drawings.append(draw_rail_plan(rail, block, count, _WIDE if on_paper else _FULL_WIDTH))
    if on_paper:
        drawings.append(draw_shaded_view(block, rail, count, (_NARROW, drawings[-1].height)))
    return drawings


def _add_shaded_view(row: list[Drawing], block: BlockShape) -> list[Drawing]:
    """Return a lone block's drawings with a shaded view added.

    It goes in the same row if the others leave it room, which keeps the datasheet to one page.
    """
    needed = [drawing.bounds.right - drawing.bounds.left + _GAP for drawing in row]
    room = _WIDE + _NARROW - sum(needed)
    if room < _MIN_SHADED_WIDTH:
        return [*row, draw_shaded_view(block, None, 1, (_FULL_WIDTH, _LONE_BLOCK_HEIGHT))]
    width = min(room, _NARROW)
    spare = (room - width) / len(row)
    row = align_in_row(*(replace(d, width=own + spare) for d, own in zip(row, needed, strict=True)))
    return [*row, draw_shaded_view(block, None, 1, (width, row[0].height - _THIRD_FIGURE_MARGIN))]
