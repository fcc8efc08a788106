"""The SBC models that can stand in for an SBC code, and what changes with each."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railcode.catalog import rows
from railcode.checking.nearest_valid import NearestValid
from railcode.fields import FIELDS, SYMBOL_FIELDS, OrderCode
from railcode.makers.differences import Change, DifferenceKind, changes_of_figures
from railcode.makers.figures import figures_of_code, life_ratio
from railcode.makers.replacing import (
    MOST_NEAREST,
    Replacement,
    footprint,
    nearest_blocks,
    remarks_in,
)
from railcode.messages import Message, Text, msg
from railcode.messages.quantities import Length, Travel
from railcode.rules import judge
from railcode.spec import Spec, resolve

_KINDS: dict[str, DifferenceKind] = {"preload": "preload", "accuracy": "accuracy"}


class Substitute(NamedTuple):
    replacement: Replacement
    same_rail: bool
    in_brief: list[Text]


def substitutes(code: OrderCode, spec: Spec, mender: NearestValid) -> list[Substitute]:
    """Those with the same height, width, hole spacings and thread. `spec` is the code's."""
    original = mender.rulebook.subject_of(code).block
    assert original
    blocks = (
        block
        for block in mender.rulebook.catalog.blocks
        if block is not original
        and (footprint(block), block.thread) == (footprint(original), original.thread)
    )
    found = _as_each(blocks, code, spec, mender)
    return sorted(found, key=lambda s: (not s.same_rail, -round(s.replacement.life_ratio, 3)))


def nearest_substitutes(code: OrderCode, spec: Spec, mender: NearestValid) -> list[Substitute]:
    for blocks in nearest_blocks(figures_of_code(code, mender.rulebook), mender.rulebook.catalog):
        if found := list(_as_each(blocks, code, spec, mender)):
            return sorted(found, key=lambda each: each.replacement.rank)[:MOST_NEAREST]
    return []


def _as_each(
    blocks: Iterable[rows.Block], code: OrderCode, spec: Spec, mender: NearestValid
) -> Iterator[Substitute]:
    rulebook = mender.rulebook
    old = figures_of_code(code, rulebook)
    for block in blocks:
        other = mender.mended(
            code._replace(series=block.series, size=block.size, block_type=block.block_type)
        )
        if other is None or other.model != block.model:
            continue
        new = figures_of_code(other, rulebook)
        ratio = life_ratio(old, code.series, new, other.series, rulebook.catalog)
        lost = list(_lost(code, other))
        changes = sorted([*changes_of_figures(old, new, ratio), *lost], key=lambda c: c.gravity)
        remarks = remarks_in(judge(other, rulebook, allow_joints=mender.allow_joints))
        yield Substitute(
            Replacement(other, new, ratio, changes, remarks),
            same_rail=new.rail_model == old.rail_model and other.length_mm == code.length_mm,
            in_brief=[*_rail_changes(spec, resolve(other, rulebook)), *(c.message for c in lost)],
        )


def _lost(code: OrderCode, other: OrderCode) -> Iterator[Change]:
    for field in SYMBOL_FIELDS:
        symbol, instead = getattr(code, field), getattr(other, field)
        if symbol in (None, instead):
            continue
        if instead is None:
            message = msg("{symbol} is lost", symbol=symbol)
        else:
            label = FIELDS[field].label
            message = msg("{field} {old} becomes {new}", field=label, old=symbol, new=instead)
        yield Change(_KINDS.get(field, "option"), symbol, instead, message, is_worse=True)


def _rail_changes(spec: Spec, other: Spec) -> Iterator[Message]:
    old, new = spec.block, other.block
    assert old and new
    is_longer = spec.rail and other.rail and spec.rail.length_mm != other.rail.length_mm
    if new.rail_model != old.rail_model:
        yield msg("needs {new} rail in place of {old}", new=new.rail_model, old=old.rail_model)
    elif not is_longer:
        yield msg("runs on the same {rail} rail", rail=old.rail_model)
    if new.thread_depth_mm and old.thread_depth_mm and new.thread_depth_mm < old.thread_depth_mm:
        yield msg("its holes are only {depth} deep", depth=Length(new.thread_depth_mm))
    if spec.rail and other.rail and is_longer:
        length = Length(other.rail.length_mm)
        if spec.rail.end_distances_origin == "given":
            yield msg(
                "needs a new rail of {length}, without the given end distances", length=length
            )
        else:
            yield msg("needs a new rail of {length}", length=length)
    if spec.blocks_per_rail != other.blocks_per_rail:
        yield msg("the blocks on a rail become {count}", count=other.blocks_per_rail)
    if spec.max_stroke_mm and other.max_stroke_mm is not None:
        lost = spec.max_stroke_mm - other.max_stroke_mm
        if lost > 0:
            yield msg("the longest stroke is {lost} shorter", lost=Travel(lost))
